//! A trace's notes and questions, above the panes.

use ratatui::layout::Rect;

use crate::scene::overview::{Overview, Paragraph};
use crate::tui::keys::{Action, Keymap};
use crate::tui::sheet::{Border, Line, Sheet, Span, span, wrap};
use crate::tui::theme::Role;

/// Longer lines are hard to follow from the back of a room.
const MEASURE: usize = 100;
const BORDERS: usize = 2;
const PADDING: usize = 2;
/// A screen this tall gives a lesson's words room, and keeps the panes still from one stop to the next.
const TALL: u16 = 36;
const FEWEST_LINES_IF_TALL: usize = 5;

/// Centred in the frame.
pub fn lines(overview: &Overview, keys: &Keymap, screen: Rect) -> Vec<Line> {
    let room = usize::from(screen.width).saturating_sub(BORDERS);
    let columns = room.saturating_sub(PADDING).min(MEASURE);
    let margin = " ".repeat((room - columns) / 2);

    let mut lines: Vec<Line> = Vec::new();
    for paragraph in &overview.narration {
        let Span { role, text } = paragraph_text(paragraph, keys);
        for piece in wrap(&text, columns) {
            lines.push(vec![span(role, format!("{margin}{piece}"))]);
        }
    }

    let is_narrated = overview.lesson.as_ref().is_some_and(|lesson| lesson.is_narrated);
    if is_narrated && screen.height >= TALL {
        lines.insert(0, Line::new());
        lines.push(Line::new());
        lines.resize(lines.len().max(FEWEST_LINES_IF_TALL), Line::new());
    }
    lines
}

fn paragraph_text(paragraph: &Paragraph, keys: &Keymap) -> Span {
    let forward = keys.label(Action::Forward);
    match paragraph {
        Paragraph::Note(text) | Paragraph::Question(text) => span(Role::Strong, text),
        Paragraph::EarlierNote(text) => span(Role::Dim, text),
        Paragraph::Answer(text) => span(Role::Synchronized, text),
        Paragraph::AnswerWithheld => span(Role::Dim, format!("{forward} shows the answer.")),
        Paragraph::Strayed => {
            span(Role::Warning, format!("You have left the script to try something. {forward} goes back to it."))
        }
    }
}

/// With the frame, and at most two fifths of the screen.
pub fn rows(lines: &[Line], screen: Rect) -> u16 {
    if lines.is_empty() {
        return 0;
    }
    let most = usize::from(screen.height) * 2 / 5;
    (lines.len() + BORDERS).min(most) as u16
}

pub fn layout(overview: &Overview, lines: Vec<Line>, area: Rect) -> Sheet {
    if lines.is_empty() {
        return Sheet::new(area);
    }
    let title = overview.lesson.as_ref().map(|lesson| lesson.title.as_str()).filter(|title| !title.is_empty());
    let mut sheet = Sheet::framed(area, title.unwrap_or("Notes"), Border::Quiet);
    sheet.scrolled(lines, 0);
    sheet
}
