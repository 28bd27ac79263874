//! A trace's notes and questions, above the panes.

use ratatui::layout::Rect;

use crate::scene::overview::{Overview, Paragraph};
use crate::tui::keys::{Action, Keymap};
use crate::tui::panes::emphasis::prose;
use crate::tui::sheet::{Line, Sheet, Span, span, wrap};
use crate::tui::theme::Role;

/// Longer lines are hard to follow from the back of a room.
const MEASURE: usize = 100;
const PADDING: usize = 2;
/// A screen this tall gives a lesson's words room, and keeps the panes still from one stop to the next.
const TALL: u16 = 36;
const FEWEST_LINES_IF_TALL: usize = 5;
const FEWEST_LINES: usize = 2;

/// Centred on the screen.
pub fn lines(overview: &Overview, keys: &Keymap, screen: Rect) -> Vec<Line> {
    let room = usize::from(screen.width);
    let columns = room.saturating_sub(PADDING).min(MEASURE);
    let margin = " ".repeat((room - columns) / 2);

    let mut lines: Vec<Line> = Vec::new();
    for paragraph in &overview.narration {
        let Span { role, text } = paragraph_text(paragraph, keys);
        for piece in wrap(&text, columns) {
            lines.push(prose(role, &format!("{margin}{piece}"), &overview.cast));
        }
    }

    let is_tall = screen.height >= TALL;
    if overview.lesson.as_ref().is_some_and(|lesson| lesson.is_narrated) && (is_tall || !lines.is_empty()) {
        if is_tall {
            lines.insert(0, Line::new());
            lines.push(Line::new());
        }
        lines.resize(lines.len().max(if is_tall { FEWEST_LINES_IF_TALL } else { FEWEST_LINES }), Line::new());
    }
    lines
}

fn paragraph_text(paragraph: &Paragraph, keys: &Keymap) -> Span {
    let forward = keys.label(Action::Forward);
    match paragraph {
        Paragraph::Note(text) | Paragraph::Question(text) => span(Role::Strong, text),
        Paragraph::Step(text) => span(Role::Plain, text),
        Paragraph::Answer(text) => span(Role::Synchronized, text),
        Paragraph::AnswerWithheld => span(Role::Dim, format!("{forward} shows the answer.")),
        Paragraph::Strayed => {
            span(Role::Warning, format!("You have left the script to try something. {forward} goes back to it."))
        }
    }
}

/// At most two fifths of the screen.
pub fn rows(lines: &[Line], screen: Rect) -> u16 {
    lines.len().min(usize::from(screen.height) * 2 / 5) as u16
}

pub fn layout(mut lines: Vec<Line>, area: Rect) -> Sheet {
    let mut sheet = Sheet::new(area);
    if let Some(last) = sheet.height().checked_sub(1).filter(|_| lines.len() > sheet.height()) {
        let hidden = lines.len() - last;
        lines[last] = vec![span(Role::Dim, format!(" … {hidden} more lines, for which the terminal is too small"))];
    }
    sheet.lines(lines);
    sheet
}
