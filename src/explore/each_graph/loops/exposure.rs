//! What earlier rounds have shown about the program's loops, and so what this round does about them.

use rustc_hash::FxHashSet;

use super::hazards::{Hazard, Hazards, for_each_vulnerability};
use crate::machine::Machine;
use crate::model::graph::EventId;

const MOST_ITERATIONS: usize = 3;

#[derive(Default)]
pub struct Exposure {
    /// Threats are noted only once some iteration is known to be vulnerable. In most programs none is.
    watches: bool,
    /// The hazards that have been met.
    hazards: FxHashSet<Hazard>,
    /// How many iterations with one of them a thread may go on after.
    iterations: usize,
}

impl Exposure {
    /// Whether a round has seen a vulnerable iteration while it noted no threats, which makes it of no use.
    pub fn overlooks(&self, seen: &Hazards) -> bool {
        seen.has_vulnerable() && !self.watches
    }

    /// Takes in what a round has seen. True if the next one would keep more iterations.
    pub fn widen(&mut self, seen: &Hazards) -> bool {
        let hazards_before = self.hazards.len();
        let iterations_before = self.iterations;

        self.watches |= seen.has_vulnerable();
        self.hazards.extend(seen.met());
        if seen.may_need_more_iterations() {
            self.iterations = MOST_ITERATIONS.min(self.iterations + 1);
        } else if !self.hazards.is_empty() {
            self.iterations = self.iterations.max(1);
        }

        self.hazards.len() > hazards_before || self.iterations > iterations_before
    }

    pub(super) fn watches(&self) -> bool {
        self.watches
    }

    pub(super) fn iterations(&self) -> usize {
        self.iterations
    }

    pub(super) fn includes(&self, machine: &Machine, iteration: &[EventId]) -> bool {
        let mut is_exposed = false;
        for_each_vulnerability(machine, iteration, |hazard| is_exposed |= self.hazards.contains(&hazard));
        is_exposed
    }
}
