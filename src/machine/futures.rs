//! Which stores a thread may still make, found by running it ahead on its own with every value that its loads could get.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::thread::{NodeId, Reply};
use super::{Action, Machine};
use crate::model::graph::{LocationId, ThreadId};
use crate::program::code::Atomic;

const STATES_PER_LOOK: usize = 2_000;
const DEEPEST: usize = 100;
const MOST_STORES: usize = 256;
/// A program whose threads are too long to see through is not worth looking at again and again.
const MOST_FAILURES: u32 = 16;
/// A look that fails within this many states, as at a join, does not count.
const CHEAP_LOOK: usize = 8;

/// Addresses with values, sorted.
type Stores = Arc<[(u64, u64)]>;

#[derive(Default)]
pub struct Futures {
    /// `None` if there is no telling.
    known: FxHashMap<NodeId, Option<Stores>>,
    states_left: usize,
    /// What the thread that is looked at has stored on the way. It can read that back, known value or not.
    own_stores: Vec<(u64, u64)>,
    failures: u32,
}

/// The values that have been stored at an address.
pub type Values<'v> = dyn FnMut(u64) -> Vec<u64> + 'v;

impl Futures {
    /// For when thread states have been dropped, or there are new values.
    pub fn forget(&mut self) {
        if !self.known.is_empty() {
            self.known.clear();
        }
    }

    /// False only if the thread will not store there, or not that value.
    pub fn may_store(
        &mut self,
        machine: &mut Machine,
        thread: ThreadId,
        location: LocationId,
        value: Option<u64>,
        values: &mut Values<'_>,
    ) -> bool {
        let (address, node) = (machine.address(location), machine.threads[thread].node);
        let holds = |stores: &Option<Stores>| {
            stores.as_ref().is_none_or(|stores| {
                stores.iter().any(|store| store.0 == address && value.is_none_or(|value| store.1 == value))
            })
        };
        if let Some(stores) = self.known.get(&node) {
            return holds(stores);
        } else if self.failures >= MOST_FAILURES {
            return true;
        }
        self.states_left = STATES_PER_LOOK;
        self.own_stores.clear();
        let stores = self.look(machine, node, 0, values).map(|(stores, _)| stores);
        self.failures += u32::from(stores.is_none() && STATES_PER_LOOK - self.states_left >= CHEAP_LOOK);
        holds(self.known.entry(node).insert_entry(stores).get())
    }

    /// Also says whether a loop was cut short below, in which case the list is whole only for the look's first state.
    fn look(
        &mut self,
        machine: &mut Machine,
        node: NodeId,
        depth: usize,
        values: &mut Values<'_>,
    ) -> Option<(Stores, bool)> {
        if let Some(stores) = self.known.get(&node) {
            return Some((stores.clone()?, false));
        }
        let (step, mut stores, mut is_cut) = (*machine.tree.step(node), Vec::new(), false);
        self.states_left = self.states_left.checked_sub(1).filter(|_| depth < DEEPEST)?;
        let read = match step.request.action {
            _ if step.may_store == Default::default() => Vec::new(),
            Action::Spawn | Action::Join | Action::Measure => return None,
            Action::Access(Atomic::Lock) => vec![step.request.expected],
            Action::Access(Atomic::Unlock) => vec![machine.tree.detail(node).state.thread_id()],
            Action::Access(_) if step.request.reads() => {
                let address = step.request.address;
                let own = self.own_stores.iter().rfind(|store| store.0 == address).map(|store| store.1);
                let mut read = values(address);
                read.extend(own.into_iter().chain([machine.initial_value(address)?]));
                read.sort_unstable();
                read.dedup();
                read
            }
            _ => vec![0],
        };
        let first_event = machine.tree.detail(node).state.events - depth as u32;
        for value in read {
            let stored = step.request.stores(value);
            stores.extend(stored.map(|stored| (step.request.address, stored)));
            for spurious in [false, true].into_iter().filter(|&spurious| {
                !spurious || (stored.is_some() && step.request.is_weak() && !step.failed_spuriously)
            }) {
                let next = machine.tree.advance(node, Reply { value, spurious });
                // A thread that is back in a state of this look can do nothing that the look will not see.
                if machine.tree.step(next).repeats.is_some_and(|since| since >= first_event) {
                    is_cut = true;
                    continue;
                }
                let stores_before = self.own_stores.len();
                self.own_stores.extend(stored.filter(|_| !spurious).map(|stored| (step.request.address, stored)));
                let (later, is_later_cut) = self.look(machine, next, depth + 1, values)?;
                self.own_stores.truncate(stores_before);
                stores.extend(later.iter());
                is_cut |= is_later_cut;
            }
        }
        stores.sort_unstable();
        stores.dedup();
        let stores: Arc<[_]> = (stores.len() <= MOST_STORES).then(|| stores.into())?;
        if !is_cut {
            self.known.insert(node, Some(stores.clone()));
        }
        Some((stores, is_cut))
    }
}
