//! The branches of the history tree.

use ratatui::layout::Rect;

use super::emphasis::{border, has_keys, title};
use crate::scene::Scene;
use crate::scene::history::Branch;
use crate::text::count;
use crate::tui::pane::Pane;
use crate::tui::sheet::{Hit, Sheet};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

pub fn layout(scene: &Scene, view: &View, area: Rect) -> Sheet {
    let is_focused = has_keys(scene, view, Pane::History);
    let mut sheet = Sheet::ruled(area, title("History: every branch is kept"), border(scene, view, Pane::History));
    let history = &scene.history;
    if history.branches.total() == 0 {
        sheet.put(1, 0, Role::Dim, "no step yet");
        return sheet;
    }

    let shown = history.branches.narrowed(sheet.height());
    for (row, (index, branch)) in shown.indexed().enumerate() {
        let passes_here = branch.shared == scene.overview.steps;
        let (mark, role) = if is_focused && index == history.cursor.row() {
            ('▶', Role::Selected)
        } else if passes_here {
            (' ', Role::Strong)
        } else {
            (' ', Role::Plain)
        };
        let twig = if index + 1 == history.branches.total() { '└' } else { '├' };
        sheet.put(0, row, role, format!("{mark}{twig} {}", summary(branch, scene.overview.steps)));
        sheet.hit_row(row, Hit::Row(Pane::History, index));
    }
    sheet.overflow_of(&shown);
    sheet.report(Scroll::Rows(Pane::History, history.cursor));
    sheet
}

fn summary(branch: &Branch, steps_taken: usize) -> String {
    let length = count(branch.steps, "step");
    match &branch.departure {
        None => format!("{length}, you are here"),
        Some(how) if branch.shared == steps_taken => format!("{length}, goes on from here: {how}"),
        Some(how) => format!("{length}, differs at step {}: {how}", branch.shared + 1),
    }
}
