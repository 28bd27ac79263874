//! Gives up a guess whose store can no longer come.
//!
//! Suppose that at each address which the threads' futures read, all that has been stored and all that those futures
//! store is in the table of values. Guesses come from that table too. Then by induction every later load gets a value
//! that its future has allowed for, so no store is made that the futures lack.

use rustc_hash::FxHashMap;

use super::worker::Worker;
use crate::machine::{Future, Place};
use crate::model::LoadBuffering;
use crate::model::graph::ThreadId;
use crate::program::code::StoreFilter;

pub type Futures = FxHashMap<Place, Future>;

impl Worker<'_> {
    pub fn has_unpayable_debt(&mut self) -> bool {
        self.machine.unpayable_debt().is_some()
            || (0..self.machine.debts().len()).any(|index| {
                let load = &self.machine.graph[self.machine.debts()[index]];
                !self.may_come(load.thread(), self.machine.address(load.location()), Some(load.read))
            })
    }

    /// False only if no thread but the reader will store at the address, or not that value.
    pub fn may_come(&mut self, reader: ThreadId, address: u64, value: Option<u64>) -> bool {
        if self.round.plan.guessing != LoadBuffering::On || self.round.search.lawless.is_some() {
            return true;
        }
        let (table, target) = (&self.round.plan.guessable, StoreFilter::of(address));
        let (mut reads, mut unforeseen) = (StoreFilter::default(), StoreFilter::default());
        for thread in 0..self.machine.thread_count() {
            let place = self.machine.place_of(thread);
            let values_at = |address| table.at(address).into_iter().collect();
            let future = self.futures.entry(place).or_insert_with(|| self.machine.future(place, values_at));
            let is_it = |store: &(u64, u64)| store.0 == address && value.is_none_or(|value| store.1 == value);
            if thread != reader && (future.unforeseen.meets(target) || future.stores.iter().any(is_it)) {
                return true;
            }
            (reads, unforeseen) = (reads | future.reads, unforeseen | future.unforeseen);
        }
        let machine = &self.machine;
        let is_new = |id| {
            let event = &machine.graph[id];
            event.writes() && !event.is_on_object() && {
                let address = machine.address(event.location());
                reads.meets(StoreFilter::of(address)) && !table.has(address, event.written)
            }
        };
        reads.meets(unforeseen) || machine.graph.ids().any(is_new)
    }
}
