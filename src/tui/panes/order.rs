//! One order S of the seq_cst operations, with the neighbours that every S has that way round.

use ratatui::layout::Rect;

use super::emphasis::Emphasis;
use crate::scene::order::{Joint, Operation};
use crate::scene::{OrderExtent, Scene};
use crate::tui::pane::Pane;
use crate::tui::sheet::{Border, Hit, Sheet, inside, span};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

pub fn extent(view: &View, area: Rect) -> OrderExtent {
    let operations = view.window(Pane::Order, inside(area).height.into());
    OrderExtent { operations, has_preview: view.focus() != Pane::Order }
}

pub fn layout(scene: &Scene, view: &View, area: Rect) -> Sheet {
    let is_focused = view.focus() == Pane::Order;
    let mut sheet = Sheet::framed(area, "seq_cst order S", Border::active_if(is_focused));
    let order = &scene.order;
    if order.operations.total() == 0 {
        sheet.paragraph(Role::Dim, "no seq_cst operation yet");
        return sheet;
    }

    for (row, (index, operation)) in order.operations.indexed().enumerate() {
        let Emphasis { role, mark } = Emphasis::of_event(operation.standing);
        let is_selected = is_focused && index == order.cursor.row();
        let (mark, text_role) = if is_selected { ("▶", Role::Selected) } else { (mark, role) };
        let joint = span(Role::Synchronized, joint_mark(operation.joint));
        sheet.spans(0, row, [joint, span(role, mark), span(text_role, text(operation))]);
        sheet.hit_row(row, Hit::Row(Pane::Order, index));
    }

    if order.operations.is_whole() {
        sheet.footer("↓ forced ┆ free");
    } else {
        sheet.overflow_of(&order.operations);
    }
    sheet.report(Scroll::Rows(Pane::Order, order.cursor));
    sheet
}

fn joint_mark(joint: Joint) -> char {
    match joint {
        Joint::First => ' ',
        Joint::Forced => '↓',
        Joint::Free => '┆',
    }
}

/// Here the order goes without saying.
fn text(operation: &Operation) -> String {
    let label = operation.label.replace(" seq_cst", "");
    format!("{} {} {label}", operation.name, operation.thread_name)
}
