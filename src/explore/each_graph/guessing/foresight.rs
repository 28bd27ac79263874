//! Gives up a guess whose store can no longer come.
//!
//! Suppose that at each address which the threads' futures read, all that has been stored and all that those futures
//! store is in the table of values. Guesses come from that table too. Then by induction every later load gets a value
//! that its future has allowed for, so no store is made that the futures lack.

use rustc_hash::FxHashMap;

use crate::explore::guessable::Guessable;
use crate::machine::{Future, Machine, Place};
use crate::model::graph::{Event, ThreadId};
use crate::program::code::StoreFilter;

/// The store that a load waits for.
#[derive(Clone, Copy)]
pub struct Awaited {
    pub reader: ThreadId,
    pub address: u64,
    /// `None` if any will do.
    pub value: Option<u64>,
}

impl Awaited {
    fn may_be_in(self, future: &Future) -> bool {
        let is_it =
            |&(address, value): &(u64, u64)| address == self.address && self.value.is_none_or(|own| own == value);
        future.unforeseen.meets(StoreFilter::of(self.address)) || future.stores.iter().any(is_it)
    }
}

pub struct Foresight<'r> {
    table: &'r Guessable,
    futures: FxHashMap<Place, Future>,
}

impl<'r> Foresight<'r> {
    /// Every guess must come from the table.
    pub fn new(table: &'r Guessable) -> Self {
        Self { table, futures: FxHashMap::default() }
    }

    pub fn forget(&mut self) {
        self.futures.clear();
    }

    /// False only if no thread but the reader will make the store.
    pub fn may_come(&mut self, machine: &mut Machine, store: Awaited) -> bool {
        let mut reads = StoreFilter::default();
        let mut unforeseen = StoreFilter::default();
        for thread in 0..machine.thread_count() {
            let future = self.future(machine, thread);
            if thread != store.reader && store.may_be_in(future) {
                return true;
            }
            reads = reads | future.reads;
            unforeseen = unforeseen | future.unforeseen;
        }

        // The futures prove nothing if one of their loads may get a value that the table lacks.
        reads.meets(unforeseen) || machine.graph.events.iter().any(|event| self.is_surprise(machine, event, reads))
    }

    fn future(&mut self, machine: &mut Machine, thread: ThreadId) -> &Future {
        let place = machine.place_of(thread);
        let values_at = |address| self.table.values_at(address).into_iter().collect();
        self.futures.entry(place).or_insert_with(|| machine.future(place, values_at))
    }

    /// Whether the event has stored, where the futures read, a value that is not in the table.
    fn is_surprise(&self, machine: &Machine, event: &Event, reads: StoreFilter) -> bool {
        if !event.writes() || event.is_on_object() {
            return false;
        }
        let address = machine.address(event.location());
        reads.meets(StoreFilter::of(address)) && !self.table.has_value(address, event.written)
    }
}
