//! The one place that decides which search answers a request. Callers say what they want to know, never how.

use super::each_graph;
use super::request::Search;
use super::results::Results;
use crate::machine::Machine;

impl Search<'_> {
    pub fn run(&self) -> Results {
        let (results, _) = self.run_on(self.new_machine());
        results
    }

    /// Uses a machine for the same program and rules, and gives it back in any state. The nearer it is to
    /// [`Self::from`], the less has to be replayed.
    pub fn run_on(&self, machine: Machine) -> (Results, Machine) {
        let (mut results, machine) = each_graph::run(self, machine);
        results.sort();
        (results, machine)
    }
}
