//! One order S, with the neighbours that every S has that way round.

use super::spotlight::Spotlight;
use crate::machine::Machine;
use crate::model::graph::EventId;
use crate::scene::order::{Joint, Operation, TotalOrder};
use crate::scene::{Cursor, Listing, Window};

/// `order` is the machine's.
pub fn build(machine: &mut Machine, order: &[EventId], spotlight: &Spotlight, window: Window) -> TotalOrder {
    let newest = order.iter().rposition(|&id| Some(id) == spotlight.newest());
    let natural = newest.unwrap_or(order.len().saturating_sub(1));
    let cursor = Cursor::new(window, natural, order.len());

    let operation_at = |index: usize| {
        let id = order[index];
        Operation {
            joint: joint(machine, order[..index].last().copied(), id),
            name: machine.event_name(id),
            action: machine.sketch(id).0,
            standing: spotlight.standing(id),
        }
    };
    let operations = Listing::around(cursor.row(), window.rows, order.len(), operation_at);
    TotalOrder { operations, cursor, coming: None }
}

/// The machine has taken the previewed step.
pub fn add_preview(present: &mut TotalOrder, machine: &mut Machine, spotlight: &Spotlight, window: Window) {
    let order = machine.total_order();
    let coming = build(machine, &order, spotlight, window).operations;
    let outline = |operations: &Listing<Operation>| -> Vec<(String, Joint)> {
        operations.items().iter().map(|operation| (operation.name.clone(), operation.joint)).collect()
    };
    let has_changed = coming.total() != present.operations.total()
        || (coming.range() == present.operations.range() && outline(&coming) != outline(&present.operations));
    present.coming = has_changed.then_some(coming);
}

fn joint(machine: &mut Machine, previous: Option<EventId>, id: EventId) -> Joint {
    match previous {
        None => Joint::First,
        Some(previous) if machine.is_forced(previous, id) => Joint::Forced,
        Some(_) => Joint::Free,
    }
}
