//! One order S that meets the constraints, changed as little as each step requires.

use super::Machine;
use crate::model::graph::{EventId, Graph};
use crate::model::total_order::Walk;
use crate::model::total_order_17;

/// Past this many events S is not adjusted for the rules that need the whole graph.
const REPAIRABLE: usize = 400;

#[derive(Clone, Default)]
pub struct ShownOrder {
    order: Vec<EventId>,
    /// The tail that each rearrangement replaced, with the step that caused it.
    replaced: Vec<(EventId, Vec<EventId>)>,
}

impl ShownOrder {
    pub fn of(graph: &Graph) -> Self {
        Self { order: graph.ids().filter(|&id| graph.is_ordered(&graph[id])).collect(), replaced: Vec::new() }
    }

    pub fn push(&mut self, graph: &Graph, id: EventId) {
        self.order.extend(graph.is_ordered(&graph[id]).then_some(id));
    }

    pub fn pop(&mut self, id: EventId) {
        while let Some((_, tail)) = self.replaced.pop_if(|(cause, _)| *cause == id) {
            self.order.truncate(self.order.len() - tail.len());
            self.order.extend(tail);
        }
        self.order.pop_if(|last| *last == id);
    }

    /// What the walk has reached must follow its start, so it goes after everything else.
    pub fn move_reached_to_end(&mut self, cause: EventId, walk: &Walk) {
        let reached = self.order.iter().enumerate().rev().filter(|(_, id)| walk.has_reached(**id));
        let Some((first, _)) = reached.take(walk.reached_count()).last() else { return };
        self.replaced.push((cause, self.order[first..].to_vec()));
        self.order[first..].sort_by_key(|id| walk.has_reached(*id));
    }
}

impl Machine {
    pub fn total_order(&mut self) -> Vec<EventId> {
        let mut shown = ShownOrder {
            order: self.shown.as_ref().map(|(shown, _)| shown.order.clone()).unwrap_or_default(),
            replaced: Vec::new(),
        };
        if (self.guesses > 0 || self.rules.model.is_before_cpp20()) && shown.order.len() <= REPAIRABLE {
            let (hb, mut walk) = (self.exact_hb(), Walk::default());
            if self.rules.model.is_before_cpp20()
                && total_order_17::reads_unhidden_stores(&self.graph, &hb, &mut walk).is_err()
            {
                walk.chosen.clear();
            }
            for start in shown.order.clone() {
                walk.reaches(&self.graph, &hb, start, start);
                let at = shown.order.iter().position(|&id| id == start).unwrap_or(0);
                if shown.order[..at].iter().any(|&id| walk.has_reached(id)) {
                    shown.move_reached_to_end(start, &walk);
                }
            }
        }
        shown.order
    }

    /// For neighbours in S: whether every S has them this way round.
    pub fn is_forced(&mut self, first: EventId, second: EventId) -> bool {
        let (earlier, later) = (&self.graph[first], &self.graph[second]);
        // The common case in a long run, which a walk would take long over.
        let follows_directly = earlier.writes() && later.source_event() == Some(first);
        follows_directly || self.walk.is_direct(&self.graph, &self.hb, first, second)
    }
}
