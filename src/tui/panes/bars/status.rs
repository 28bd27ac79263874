//! The lines under the panes: the reply to the last key, or else the scene's notice.

use ratatui::layout::Rect;

use crate::scene::overview::{Notice, Overview};
use crate::tui::keys::{Action, Keymap};
use crate::tui::panes::context::Context;
use crate::tui::panes::emphasis::{finding_text, prose, shortened};
use crate::tui::sheet::{Line, Sheet, Span, span, wrap};
use crate::tui::theme::Role;

const MOST_LINES: usize = 3;
/// The status may have one line for so many of the screen's.
const SCREEN_ROWS_PER_LINE: usize = 8;

pub fn lines(overview: &Overview, context: Context<'_>, screen: Rect) -> Vec<Line> {
    let allowed = (usize::from(screen.height) / SCREEN_ROWS_PER_LINE).clamp(1, MOST_LINES);
    let is_narrated = overview.lesson.as_ref().is_some_and(|lesson| lesson.is_narrated && !lesson.has_strayed);
    let (Span { role, text }, most) = match (context.view.message(), &overview.notice) {
        (Some(message), _) => (span(message.role, &message.text), allowed),
        // A lesson tells of its steps itself, and an explanation says all that a notice would.
        (None, Some(Notice::LastStep(_)) | None) if is_narrated => return Vec::new(),
        (None, _) if overview.explanation.is_some() => return Vec::new(),
        // There is one after every step, and it must not make the panes jump.
        (None, Some(notice @ Notice::LastStep(_))) => (notice_text(notice, context.keys), 1),
        (None, Some(notice)) => (notice_text(notice, context.keys), allowed),
        (None, None) => (span(Role::Dim, invitation(context.keys)), 1),
    };

    let columns = usize::from(screen.width).saturating_sub(1);
    let mut pieces = wrap(&text, columns);
    if pieces.len() > most {
        let rest = pieces.split_off(most - 1).join(" ");
        pieces.push(shortened(&rest, columns));
    }
    pieces.iter().map(|piece| prose(role, &format!(" {piece}"), &overview.cast)).collect()
}

/// Before the first step.
fn invitation(keys: &Keymap) -> String {
    format!("▶ marks each thread's next step. {} takes the highlighted choice.", keys.label(Action::Step))
}

fn notice_text(notice: &Notice, keys: &Keymap) -> Span {
    match notice {
        Notice::DeadEnd { owed } => {
            let cause = match owed {
                Some(owed) => format!("{owed}, which can no longer come"),
                None => "no execution goes on from here".into(),
            };
            span(Role::Bad, format!("Dead end: {cause}. {} undoes.", keys.label(Action::Undo)))
        }
        Notice::Debt { owed } => span(Role::Warning, format!("Debt: {owed}.")),
        Notice::ThinAir { verdict } => {
            span(Role::Bad, format!("OUT OF THIN AIR: {verdict} ({} explains)", keys.label(Action::Why)))
        }
        Notice::Limit(limit) => span(Role::Bad, limit),
        Notice::Finding(finding) => span(Role::Bad, finding_text(finding)),
        Notice::LastStep(story) => span(Role::Plain, story),
    }
}

pub fn layout(lines: Vec<Line>, area: Rect) -> Sheet {
    let mut sheet = Sheet::new(area);
    sheet.lines(lines);
    sheet
}
