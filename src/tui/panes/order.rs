//! One order S of the seq_cst operations, with the neighbours that every S has that way round.

use ratatui::layout::Rect;

use super::Scene;
use crate::tui::canvas::{Canvas, Hit, window};
use crate::tui::pane::Pane;
use crate::tui::stepper::Stepper;
use crate::tui::theme::Role;

pub fn draw(stepper: &mut Stepper, scene: &Scene, canvas: &mut Canvas<'_>, area: Rect) {
    let is_focused = stepper.focus == Pane::Order;
    let inner = canvas.frame(area, "seq_cst order S", is_focused);
    let (machine, height) = (&mut stepper.session.machine, usize::from(inner.height));
    let mut order = machine.total_order();
    // The cursor counts only real events.
    order.retain(|&id| !is_focused || Some(id) != scene.preview);
    if order.is_empty() {
        return canvas.paragraph(inner, Role::Dim, "no seq_cst operation yet");
    }
    let natural = order.iter().rposition(|&id| Some(id) == scene.preview.or(scene.last)).unwrap_or(order.len() - 1);
    let cursor = stepper.cursors.place(Pane::Order, natural, order.len());
    let first = window(order.len(), height, cursor);
    for (row, index) in (first..order.len()).take(height).enumerate() {
        let (id, is_selected) = (order[index], is_focused && index == cursor);
        let (role, mark) = if stepper.cursors.marked == Some(id) { (Role::Lit, '●') } else { scene.emphasis(id) };
        let joint = if index == 0 {
            ' '
        } else if machine.is_forced(order[index - 1], id) {
            '↓'
        } else {
            '┆'
        };
        let label = machine.event_label(id).replace(" seq_cst", "");
        let text = format!("{} {} {label}", machine.event_name(id), machine.thread_name(machine.graph[id].thread()));
        canvas.line(
            inner,
            row,
            &[
                (Role::Synchronized, joint.into()),
                (role, if is_selected { '▶' } else { mark }.into()),
                (if is_selected { Role::Selected } else { role }, text),
            ],
        );
        canvas.hit_row(inner, row, Hit::Row(Pane::Order, index));
    }
    if order.len() > height {
        canvas.overflow(inner, first, order.len() - first - height)
    } else {
        canvas.footer(inner, "↓ forced ┆ free")
    }
}
