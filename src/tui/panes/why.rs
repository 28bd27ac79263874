//! An explanation, one edge to a line.

use ratatui::layout::Rect;

use crate::scene::overview::Explanation;
use crate::scene::{Cursor, Scene};
use crate::tui::pane::Pane;
use crate::tui::sheet::{Border, Line, Sheet, span, wrap, wrapped};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

/// For each level of a sentence's depth, and for its lines after the first.
const INDENT: usize = 2;

pub fn layout(scene: &Scene, view: &View, area: Rect) -> Sheet {
    let mut sheet = Sheet::framed(area, "Why", Border::Active);
    let Some(explanation) = &scene.overview.explanation else { return sheet };
    let lines = lines(explanation, sheet.width());

    // The cursor is the first line in sight.
    let last_start = lines.len().saturating_sub(sheet.height());
    let cursor = Cursor::new(view.window(Pane::Why, sheet.height()), 0, last_start + 1);
    sheet.report(Scroll::Rows(Pane::Why, cursor));
    sheet.scrolled(lines, cursor.row());
    sheet
}

fn lines(explanation: &Explanation, columns: usize) -> Vec<Line> {
    let mut lines: Vec<Line> = wrapped(Role::Strong, &explanation.title, columns).collect();
    for sentence in &explanation.sentences {
        let first_indent = 1 + INDENT * sentence.depth;
        let later_indent = first_indent + INDENT;
        for (row, text) in wrap(&sentence.text, columns.saturating_sub(later_indent)).iter().enumerate() {
            let indent = if row == 0 { first_indent } else { later_indent };
            lines.push(vec![span(Role::Plain, " ".repeat(indent) + text)]);
        }
    }
    if explanation.is_unfinished {
        lines.push(vec![span(Role::Dim, " searching…")]);
    }
    lines
}
