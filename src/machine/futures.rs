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

/// Addresses with values, sorted.
type Stores = Arc<[(u64, u64)]>;

#[derive(Default)]
pub struct Futures {
    /// `None` if there is no telling.
    known: FxHashMap<NodeId, Option<Stores>>,
    states_left: usize,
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
        machine.may_store(thread, location)
            && match self.known.get(&node) {
                Some(stores) => holds(stores),
                None if self.failures >= MOST_FAILURES => true,
                None => {
                    self.states_left = STATES_PER_LOOK;
                    let stores = self.look(machine, node, 0, values).map(|(stores, _)| stores);
                    self.known.insert(node, stores.clone());
                    self.failures += u32::from(stores.is_none());
                    holds(&stores)
                }
            }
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
            Action::Access(_) if step.request.reads() => {
                [values(step.request.address), vec![machine.initial_value(step.request.address)?]].concat()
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
                let (later, is_later_cut) = self.look(machine, next, depth + 1, values)?;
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
