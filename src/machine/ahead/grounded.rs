//! Tells load buffering from thin air ([atomics.order]: no value should depend on its own computation).
//!
//! An execution is grounded if its stores can be justified one after another. A store is justified if its thread, run
//! alone, still stores that value there when each load whose source is already justified returns what it really read,
//! and each other load returns some justified value of its location that coherence would let it read. Starting and
//! ending a thread are justified in the same way, so that a cycle cannot hide in them.

use super::justified::Justified;
use super::trial::{Doubts, Gain, Trial};
use crate::machine::execution::Machine;
use crate::model::graph::{EventId, ThreadId};

pub struct Ungrounded {
    /// The stores that nothing justifies.
    pub stores: Vec<EventId>,
    /// Every way to justify them was tried.
    pub is_certain: bool,
}

impl Machine {
    pub fn ungrounded(&mut self) -> Ungrounded {
        let mut justified = Justified::nothing(&self.graph);
        loop {
            // Running in program order justifies most, at no cost.
            justified.extend_in_program_order(&self.graph);
            let is_pending = |&id: &EventId| self.graph[id].writes() && !justified.has(id);
            let stores: Vec<EventId> = self.graph.ids().filter(is_pending).collect();

            let mut doubts = Doubts::default();
            if stores.is_empty() || !self.justify_one_more(&mut justified, &mut doubts) {
                return Ungrounded { stores, is_certain: !doubts.has_given_up };
            }
        }
    }

    /// False if no thread can be run to justify anything.
    fn justify_one_more(&mut self, justified: &mut Justified, doubts: &mut Doubts) -> bool {
        let Some((thread, gain)) = self.find_gain(justified, doubts) else { return false };
        match gain {
            Gain::Event(id) => justified.add(id),
            Gain::End => justified.add_end(thread),
        }
        true
    }

    fn find_gain(&mut self, justified: &Justified, doubts: &mut Doubts) -> Option<(ThreadId, Gain)> {
        for thread in self.thread_ids() {
            if let Some(gain) = Trial::run(self, thread, justified, doubts) {
                return Some((thread, gain));
            }
        }
        // A load that had no value may have one if the other threads have made only their stores that need no guess.
        for thread in doubts.cornered.clone() {
            let fewer = justified.only_settled_beside(&self.graph, thread);
            if let Some(gain) = Trial::run(self, thread, &fewer, doubts) {
                return Some((thread, gain));
            }
        }
        None
    }
}
