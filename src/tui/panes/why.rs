//! An explanation: the diagnosis, then one edge to a sentence, each with the number that it has in the diagram.

use ratatui::layout::Rect;

use super::emphasis::{prose, title};
use super::rows::Need;
use crate::scene::{Cursor, Scene};
use crate::tui::pane::Pane;
use crate::tui::sheet::{Border, Line, Sheet, span, wrap};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

/// For each level of a sentence's depth.
const INDENT: usize = 2;
const FEWEST_LINES: usize = 6;

pub fn need(scene: &Scene, columns: usize) -> Need {
    Need::of_lines(lines(scene, columns).len(), FEWEST_LINES)
}

pub fn layout(scene: &Scene, view: &View, area: Rect) -> Sheet {
    let mut sheet = Sheet::ruled(area, title("Why"), Border::Active);
    let lines = lines(scene, sheet.width());

    // The cursor is the first line in sight.
    let last_start = lines.len().saturating_sub(sheet.height());
    let cursor = Cursor::new(view.window(Pane::Why, sheet.height()), 0, last_start + 1);
    sheet.report(Scroll::Rows(Pane::Why, cursor));
    sheet.scrolled(lines, cursor.row());
    sheet
}

fn lines(scene: &Scene, columns: usize) -> Vec<Line> {
    let mut lines = Vec::new();
    let Some(explanation) = &scene.overview.explanation else { return lines };
    let mut add = |role, head: String, text: &str| {
        let mut head = Some(span(Role::Warning, head));
        let indent = head.as_ref().map_or(0, |head| head.text.len());
        for piece in wrap(text, columns.saturating_sub(indent)) {
            let mut line = vec![head.take().unwrap_or_else(|| span(Role::Plain, " ".repeat(indent)))];
            line.extend(prose(role, &piece, &scene.overview.cast));
            lines.push(line);
        }
    };

    add(Role::Strong, " ".into(), &explanation.diagnosis);
    for sentence in &explanation.sentences {
        let number = sentence.number.map(|number| format!("{number} ")).unwrap_or_default();
        add(Role::Plain, format!(" {}{number}", " ".repeat(INDENT * sentence.depth)), &sentence.text);
    }
    for step in &explanation.steps {
        add(Role::Dim, " ".into(), step);
    }
    if explanation.is_unfinished {
        add(Role::Dim, " ".into(), "searching…");
    }
    lines
}
