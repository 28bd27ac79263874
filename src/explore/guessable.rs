//! The table of which loads guess, and what.
//!
//! A load guesses only if, in some execution, it leads to a store that it could have read but for that cycle. It then
//! guesses what that store stores in grounded executions. The table speaks of places in the source and of addresses,
//! never of events, so it holds for every execution of its program, and the stepper offers its guesses from it too.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::machine::Machine;
use crate::model::LoadBuffering;
use crate::model::graph::{EventId, ThreadId};
use crate::program::arithmetic::wrap;
use crate::program::types::Scalar;
use crate::text::Span;

/// A load with more values than this to guess among makes a search incomplete.
pub const MOST_VALUES: usize = 1024;

/// An access in the source, with the address that it uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    span: Span,
    address: u64,
}

impl Site {
    pub fn of(machine: &Machine, id: EventId) -> Self {
        Self { span: machine.span_of(id), address: machine.request_of(id).address }
    }

    pub fn next_of(machine: &Machine, thread: ThreadId) -> Self {
        Self { span: machine.span(thread), address: machine.request(thread).address }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Guessable {
    /// By address, then by the place of the atomic store.
    stored: FxHashMap<u64, FxHashMap<Span, BTreeSet<u64>>>,
    /// For each load on a cycle, the places of the stores that close it.
    cycles: FxHashMap<Site, FxHashSet<Span>>,
    /// Loads that a guess may let read a store which, in program order, a lock keeps from them.
    exposed: FxHashSet<Site>,
    /// By address, the most stores that one execution makes.
    most_stores: FxHashMap<u64, usize>,
    /// Of the stored values that are no numbers.
    names: BTreeMap<u64, String>,
}

/// Reading the table.
impl Guessable {
    /// Whether load buffering can make any difference to the program.
    pub fn is_needed(&self) -> bool {
        !self.cycles.is_empty()
    }

    pub fn name_of(&self, value: u64) -> Option<&str> {
        self.names.get(&value).map(String::as_str)
    }

    pub fn values_named(&self, name: &str) -> Vec<u64> {
        self.names.iter().filter(|(_, own)| *own == name).map(|(value, _)| *value).collect()
    }

    /// All that the thread's next load may guess, in ascending order. `constants` are added for thin air.
    pub fn values(&self, machine: &Machine, thread: ThreadId, guessing: LoadBuffering, constants: &[u64]) -> Vec<u64> {
        let is_offered = match guessing {
            LoadBuffering::Off => false,
            LoadBuffering::On => self.is_needed(),
            LoadBuffering::ThinAir => true,
        };
        let Some(location) = machine.location(thread) else { return Vec::new() };
        if !is_offered || !machine.could_guess(thread) {
            return Vec::new();
        }

        let mut values = self.values_at(machine.address(location));
        if guessing == LoadBuffering::ThinAir
            && let Some(scalar) = machine.program.types.arithmetic(machine.location_type(location))
            && !scalar.is_float()
        {
            let offered = machine.program.constants.iter().chain(constants).chain(&[0, 1]);
            values.extend(offered.filter(|&&value| fits(value, scalar)));
        }
        values.into_iter().collect()
    }

    /// Grows whenever a search would have more to try.
    pub(super) fn size(&self) -> usize {
        let values: usize = self.stored.values().flat_map(FxHashMap::values).map(BTreeSet::len).sum();
        let cycles: usize = self.cycles.values().map(FxHashSet::len).sum();
        let stores: usize = self.most_stores.values().sum();
        values + cycles + stores + self.exposed.len()
    }

    pub(super) fn is_on_cycle(&self, load: Site) -> bool {
        self.cycles.contains_key(&load)
    }

    pub(super) fn is_exposed(&self, load: Site) -> bool {
        self.exposed.contains(&load)
    }

    pub(super) fn has_cycle(&self, load: Site, store: Site) -> bool {
        self.cycles.get(&load).is_some_and(|stores| stores.contains(&store.span))
    }

    pub(super) fn has_value(&self, address: u64, value: u64) -> bool {
        self.stored.get(&address).is_some_and(|stores| stores.values().any(|values| values.contains(&value)))
    }

    pub(super) fn values_at(&self, address: u64) -> BTreeSet<u64> {
        let Some(stores) = self.stored.get(&address) else { return BTreeSet::new() };
        stores.values().flatten().copied().collect()
    }

    /// What the stores that close the load's cycles store.
    pub(super) fn values_on_cycles(&self, load: Site) -> BTreeSet<u64> {
        let Some(closing) = self.cycles.get(&load) else { return BTreeSet::new() };
        let Some(stores) = self.stored.get(&load.address) else { return BTreeSet::new() };
        closing.iter().filter_map(|span| stores.get(span)).flatten().copied().collect()
    }

    pub(super) fn most_stores_at(&self, address: u64) -> usize {
        self.most_stores.get(&address).copied().unwrap_or(0)
    }
}

/// Filling the table.
impl Guessable {
    /// False if that store has too many values already. One too many is kept, which shows that it has.
    pub(super) fn add_value(&mut self, address: u64, store: Span, value: u64) -> bool {
        let values = self.stored.entry(address).or_default().entry(store).or_default();
        let has_room = values.len() <= MOST_VALUES;
        if has_room {
            values.insert(value);
        }
        has_room
    }

    pub(super) fn add_name(&mut self, value: u64, name: String) {
        self.names.insert(value, name);
    }

    pub(super) fn add_cycle(&mut self, load: Site, store: Site) {
        self.cycles.entry(load).or_default().insert(store.span);
    }

    pub(super) fn add_exposed(&mut self, load: Site) {
        self.exposed.insert(load);
    }

    pub(super) fn set_most_stores(&mut self, address: u64, count: usize) {
        self.most_stores.insert(address, count);
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.names.extend(other.names);
        self.exposed.extend(other.exposed);
        for (address, count) in other.most_stores {
            let most = self.most_stores.entry(address).or_default();
            *most = count.max(*most);
        }
        for (address, stores) in other.stored {
            let own = self.stored.entry(address).or_default();
            for (span, values) in stores {
                own.entry(span).or_default().extend(values);
            }
        }
        for (load, stores) in other.cycles {
            self.cycles.entry(load).or_default().extend(stores);
        }
    }
}

fn fits(value: u64, integer: Scalar) -> bool {
    if integer == Scalar::Bool { value <= 1 } else { wrap(value, integer) == value }
}
