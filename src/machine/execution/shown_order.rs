//! One order S that meets the constraints, changed as little as each step requires.
//!
//! The rules need only that some S exists. A person is shown one, and it should not jump about from step to step.

use crate::model::graph::{EventId, Graph};
use crate::model::total_order::Walk;

/// What a rearrangement replaced.
struct Replaced {
    cause: EventId,
    tail: Vec<EventId>,
}

pub struct ShownOrder {
    order: Vec<EventId>,
    replaced: Vec<Replaced>,
}

impl ShownOrder {
    pub fn new(order: Vec<EventId>) -> Self {
        Self { order, replaced: Vec::new() }
    }

    /// In the order of the steps.
    pub fn of(graph: &Graph) -> Self {
        Self::new(graph.ids().filter(|&id| graph.is_ordered(&graph[id])).collect())
    }

    pub fn events(&self) -> &[EventId] {
        &self.order
    }

    pub fn into_events(self) -> Vec<EventId> {
        self.order
    }

    pub fn push(&mut self, graph: &Graph, id: EventId) {
        if graph.is_ordered(&graph[id]) {
            self.order.push(id);
        }
    }

    pub fn pop(&mut self, id: EventId) {
        while let Some(Replaced { tail, .. }) = self.replaced.pop_if(|replaced| replaced.cause == id) {
            self.order.truncate(self.order.len() - tail.len());
            self.order.extend(tail);
        }
        self.order.pop_if(|last| *last == id);
    }

    /// What the walk has reached must follow its start, so it goes after everything else.
    pub fn move_reached_to_end(&mut self, cause: EventId, walk: &Walk) {
        let reached = self.order.iter().enumerate().rev().filter(|(_, id)| walk.has_reached(**id));
        let Some((first, _)) = reached.take(walk.reached_count()).last() else { return };
        self.replaced.push(Replaced { cause, tail: self.order[first..].to_vec() });
        self.order[first..].sort_by_key(|id| walk.has_reached(*id));
    }
}
