//! The branches of the history tree.

use ratatui::layout::Rect;

use crate::explain;
use crate::text::count;
use crate::tui::canvas::{Canvas, Hit, window};
use crate::tui::pane::Pane;
use crate::tui::stepper::{MOST_BRANCHES, Stepper};
use crate::tui::theme::Role;

pub fn draw(stepper: &mut Stepper, canvas: &mut Canvas<'_>, area: Rect) {
    let is_focused = stepper.focus == Pane::History;
    let (inner, branches) = (
        canvas.frame(area, "History: every branch is kept", is_focused),
        stepper.session.history.branches(MOST_BRANCHES),
    );
    if branches.is_empty() {
        return canvas.paragraph(inner, Role::Dim, "no step yet");
    }
    let (machine, height) = (&stepper.session.machine, usize::from(inner.height));
    let natural = branches.iter().rposition(|branch| branch.shared == machine.step_count()).unwrap_or(0);
    let cursor = stepper.cursors.place(Pane::History, natural, branches.len());
    let first = window(branches.len(), height, cursor);
    for (row, (index, branch)) in branches.iter().enumerate().skip(first).take(height).enumerate() {
        let relation = match branch.moves.get(branch.shared) {
            None => "you are here".into(),
            Some(&next) => {
                let how = explain::move_in_brief(machine, next);
                if branch.shared == machine.step_count() {
                    format!("goes on from here: {how}")
                } else {
                    format!("differs at step {}: {how}", branch.shared + 1)
                }
            }
        };
        let (mark, role) = if is_focused && index == cursor {
            ('▶', Role::Selected)
        } else {
            (' ', if branch.shared == machine.step_count() { Role::Strong } else { Role::Plain })
        };
        canvas.put(
            inner,
            0,
            row,
            role,
            &format!(
                "{mark}{} {}, {relation}",
                if index + 1 == branches.len() { '└' } else { '├' },
                count(branch.moves.len(), "step")
            ),
        );
        canvas.hit_row(inner, row, Hit::Row(Pane::History, index));
    }
    canvas.overflow(inner, first, branches.len().saturating_sub(first + height));
}
