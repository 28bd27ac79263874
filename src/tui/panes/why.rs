//! An explanation, one edge to a line.

use ratatui::layout::Rect;

use crate::tui::canvas::{Canvas, Spans, plain, wrap};
use crate::tui::pane::Pane;
use crate::tui::stepper::Stepper;
use crate::tui::theme::Role;

pub fn draw(stepper: &mut Stepper, canvas: &mut Canvas<'_>, area: Rect) {
    let (inner, Some(why)) = (canvas.frame(area, "Why", true), &stepper.why) else { return };
    let columns = usize::from(inner.width);
    let mut lines: Vec<Spans> =
        wrap(&why.explanation.title, columns).into_iter().map(|line| plain(Role::Strong, line)).collect();
    for sentence in &why.explanation.sentences {
        let indent = 1 + 2 * usize::from(sentence.depth);
        let wrapped = wrap(&sentence.text, columns.saturating_sub(indent + 2)).into_iter().enumerate();
        lines.extend(
            wrapped.map(|(row, line)| plain(Role::Plain, " ".repeat(indent + if row > 0 { 2 } else { 0 }) + &line)),
        );
    }
    lines.extend(why.awaited.as_ref().map(|_| plain(Role::Dim, " searching…")));
    let starts = lines.len().saturating_sub(inner.height.into()) + 1;
    canvas.scrolled(inner, &lines, stepper.cursors.place(Pane::Why, 0, starts));
}
