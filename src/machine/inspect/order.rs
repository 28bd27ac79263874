//! The order S as it is shown: one that meets the constraints, with the pairs that every S has.

use crate::machine::execution::{Machine, ShownOrder};
use crate::model::graph::EventId;
use crate::model::total_order::Walk;
use crate::model::total_order_17;

/// Past this many events S is not adjusted for the rules that need the whole graph.
const REPAIRABLE: usize = 400;

impl Machine {
    pub fn total_order(&mut self) -> Vec<EventId> {
        let kept = self.shown_order();
        let may_need_repair = self.has_guessed() || self.rules.model.is_before_cpp20();
        if may_need_repair && kept.len() <= REPAIRABLE { self.repaired(kept) } else { kept.to_vec() }
    }

    /// The order that was kept step by step, adjusted for the constraints that only the whole graph shows.
    fn repaired(&self, kept: &[EventId]) -> Vec<EventId> {
        let hb = self.exact_hb();
        let mut walk = Walk::default();
        if self.rules.model.is_before_cpp20()
            && total_order_17::reads_unhidden_stores(&self.graph, &hb, &mut walk).is_err()
        {
            walk.chosen.clear();
        }

        let mut order = ShownOrder::new(kept.to_vec());
        for &start in kept {
            walk.reaches(&self.graph, &hb, start, start);
            let mut earlier = order.events().iter().take_while(|&&id| id != start);
            if earlier.any(|&id| walk.has_reached(id)) {
                order.move_reached_to_end(start, &walk);
            }
        }
        order.into_events()
    }

    /// For neighbours in S: whether every S has them this way round.
    pub fn is_forced(&mut self, first: EventId, second: EventId) -> bool {
        // The common case in a long run, which a walk would take long over.
        let follows_directly = self.graph[first].writes() && self.graph[second].source_event() == Some(first);
        follows_directly || self.with_walk(|machine, walk| walk.is_direct(&machine.graph, &machine.hb, first, second))
    }
}
