//! The lines under the panes: the reply to the last key, or else the scene's notice.

use ratatui::layout::Rect;

use crate::scene::overview::{Notice, Overview};
use crate::tui::keys::{Action, Keymap};
use crate::tui::panes::context::Context;
use crate::tui::panes::emphasis::finding_text;
use crate::tui::sheet::{Line, Sheet, Span, span, wrap};
use crate::tui::theme::Role;

const MOST_LINES: usize = 3;
/// The status may have one line for so many of the screen's.
const SCREEN_ROWS_PER_LINE: usize = 8;

pub fn lines(overview: &Overview, context: Context<'_>, screen: Rect) -> Vec<Line> {
    let allowed = (usize::from(screen.height) / SCREEN_ROWS_PER_LINE).clamp(1, MOST_LINES);
    let (Span { role, text }, most) = match (context.view.message(), &overview.notice) {
        (Some(message), _) => (span(message.role, &message.text), allowed),
        // There is one after every step, and it must not make the panes jump.
        (None, Some(notice @ Notice::LastStep(_))) => (notice_text(notice, context.keys), 1),
        (None, Some(notice)) => (notice_text(notice, context.keys), allowed),
        (None, None) => (span(Role::Plain, ""), allowed),
    };

    let mut pieces = wrap(&text, usize::from(screen.width).saturating_sub(1));
    if most == 1 && pieces.len() > 1 {
        // Unwrapped, it is cut with an ellipsis.
        pieces = vec![text];
    }
    pieces.iter().take(most).map(|piece| vec![span(role, format!(" {piece}"))]).collect()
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
        Notice::LastStep(story) => span(Role::Changed, format!("* {story}")),
    }
}

pub fn layout(lines: Vec<Line>, area: Rect) -> Sheet {
    let mut sheet = Sheet::new(area);
    sheet.scrolled(lines, 0);
    sheet
}
