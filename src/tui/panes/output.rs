//! Warnings, what the program has printed, and findings.

use ratatui::layout::Rect;

use super::emphasis::finding_text;
use crate::scene::{Cursor, Scene};
use crate::text::truncate;
use crate::tui::pane::Pane;
use crate::tui::sheet::{Border, Line, Sheet, wrapped};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

/// One line of output is wrapped to about this many rows at most.
const MOST_ROWS_EACH: usize = 20;

pub fn layout(scene: &Scene, view: &View, area: Rect) -> Sheet {
    let border = Border::active_if(view.focus() == Pane::Output);
    let mut sheet = Sheet::framed(area, "Output and findings", border);
    let lines = lines(scene, sheet.width());
    if lines.is_empty() {
        sheet.paragraph(Role::Dim, "nothing printed, nothing found");
        return sheet;
    }

    // The cursor is the first line in sight.
    let last_start = lines.len().saturating_sub(sheet.height());
    let cursor = Cursor::new(view.window(Pane::Output, sheet.height()), last_start, last_start + 1);
    sheet.report(Scroll::Rows(Pane::Output, cursor));
    sheet.scrolled(lines, cursor.row());
    sheet
}

fn lines(scene: &Scene, columns: usize) -> Vec<Line> {
    let output = &scene.output;
    let fitted = |role, text: &str| wrapped(role, &truncate(text, MOST_ROWS_EACH * columns), columns);

    let mut lines = Vec::new();
    for warning in &output.warnings {
        lines.extend(fitted(Role::Warning, &format!("Warning, {warning}")));
    }
    if output.earlier_prints > 0 {
        let remark = format!("… {} earlier prints; `memorder replay` shows all", output.earlier_prints);
        lines.extend(fitted(Role::Dim, &remark));
    }
    for line in &output.printed {
        lines.extend(fitted(Role::Plain, line));
    }
    if let Some(print) = &output.previewed {
        lines.extend(fitted(Role::Preview, &format!("? {}", print.trim_end())));
    }
    for finding in &scene.overview.findings {
        lines.extend(fitted(Role::Bad, &finding_text(finding)));
    }
    lines
}
