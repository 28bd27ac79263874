//! Which stores a thread may still make, found by running it alone with each value that its atomic loads could get.

use super::thread::{NodeId, Reply};
use super::{Action, Machine};
use crate::model::graph::ThreadId;
use crate::program::address::Address;
use crate::program::code::StoreFilter;

const MOST_STATES: usize = 500;

/// Holds as long as the loads get none but the given values and the initial ones.
#[derive(Default)]
pub struct Future {
    /// Addresses, with values that are among the given ones.
    pub stores: Vec<(u64, u64)>,
    /// Where it may store any value.
    pub unforeseen: StoreFilter,
    /// The addresses of its loads. A plain store through a pointer reaches one only by a race, or by way of an
    /// atomic store that one of them reads.
    pub reads: StoreFilter,
}

/// Names a thread's state until [`Machine::trim_cache`] drops states.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place(NodeId);

impl Machine {
    pub fn place_of(&self, thread: ThreadId) -> Place {
        Place(self.threads[thread].node)
    }

    fn is_in_global(&self, pointer: u64) -> bool {
        let object = Address::from_bits(pointer).map(Address::object);
        self.program.globals.iter().any(|&(global, _)| Some(global.object()) == object)
    }

    pub fn future(&mut self, Place(start): Place, values_at: impl Fn(u64) -> Vec<u64>) -> Future {
        let (mut future, first_event) = (Future::default(), self.tree.detail(start).state.events);
        let (mut pending, mut states) = (vec![start], 0);
        while let Some(node) = pending.pop() {
            let step = *self.tree.step(node);
            let (request, is_repeat) = (step.request, step.repeats.is_some_and(|since| since >= first_event));
            if is_repeat || matches!(request.action, Action::Stopped(_)) {
                continue;
            }
            states += 1;
            let known = values_at(request.address);
            let read = match request.action {
                _ if states > MOST_STATES => None,
                Action::Fence => Some(vec![0]),
                Action::Access(_) if !request.reads() => Some(vec![0]),
                // Only a global starts with the same value in every execution.
                Action::Access(_) if !request.is_plain() && self.is_in_global(request.address) => {
                    future.reads = future.reads | StoreFilter::of(request.address);
                    self.initial_value(request.address).map(|initial| known.iter().copied().chain([initial]).collect())
                }
                _ => None,
            };
            let Some(read) = read else {
                future.unforeseen = future.unforeseen | step.may_store;
                continue;
            };
            for value in read {
                let stored = request.stores(value);
                match stored {
                    Some(stored) if known.contains(&stored) => future.stores.push((request.address, stored)),
                    Some(_) => future.unforeseen = future.unforeseen | StoreFilter::of(request.address),
                    None => {}
                }
                pending.push(self.tree.advance(node, Reply { value, spurious: false }));
                if stored.is_some() && request.is_weak() {
                    pending.push(self.tree.advance(node, Reply { value, spurious: true }));
                }
            }
        }
        future.stores.sort_unstable();
        future.stores.dedup();
        future
    }
}
