//! One order S, with the neighbours that every S has that way round.

use super::spotlight::Spotlight;
use crate::machine::Machine;
use crate::model::graph::EventId;
use crate::scene::order::{Joint, Operation, TotalOrder};
use crate::scene::{Cursor, Listing, OrderExtent};

pub fn build(machine: &mut Machine, spotlight: &Spotlight, extent: OrderExtent) -> TotalOrder {
    let mut order = machine.total_order();
    if !extent.has_preview {
        order.retain(|&id| Some(id) != spotlight.preview());
    }

    let newest = order.iter().rposition(|&id| Some(id) == spotlight.newest());
    let natural = newest.unwrap_or(order.len().saturating_sub(1));
    let cursor = Cursor::new(extent.operations, natural, order.len());

    let operation_at = |index: usize| {
        let id = order[index];
        Operation {
            joint: joint(machine, order[..index].last().copied(), id),
            name: machine.event_name(id),
            thread_name: machine.thread_name(machine.graph[id].thread()),
            label: machine.event_label(id),
            standing: spotlight.standing(id),
        }
    };
    TotalOrder { operations: Listing::around(cursor.row(), extent.operations.rows, order.len(), operation_at), cursor }
}

fn joint(machine: &mut Machine, previous: Option<EventId>, id: EventId) -> Joint {
    match previous {
        None => Joint::First,
        Some(previous) if machine.is_forced(previous, id) => Joint::Forced,
        Some(_) => Joint::Free,
    }
}
