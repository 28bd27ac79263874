//! The values that a load may guess: those that grounded executions store to its location.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::worker::Worker;
use crate::machine::{Action, Futures, Machine};
use crate::model::LoadBuffering;
use crate::model::graph::{EventId, LocationId, OUTPUT, ThreadId};
use crate::program::arithmetic::wrap;
use crate::program::code::{Atomic, StoreFilter};
use crate::program::types::Scalar;

pub const MOST_VALUES: usize = 1024;

#[derive(Clone, Debug, Default)]
pub struct Guessable {
    /// Some load leads to a store that it could read but for that cycle. Until then nothing guesses.
    pub needed: bool,
    /// By address.
    values: FxHashMap<u64, BTreeSet<u64>>,
}

impl Guessable {
    pub(super) fn merge(&mut self, other: Self) {
        self.needed |= other.needed;
        other.values.into_iter().for_each(|(address, values)| self.values.entry(address).or_default().extend(values));
    }

    pub(super) fn count(&self, address: u64) -> usize {
        self.values.get(&address).map_or(0, BTreeSet::len)
    }

    /// What the thread's next load may guess, in ascending order. `constants` are added for thin air.
    pub fn values(&self, machine: &Machine, thread: ThreadId, guessing: LoadBuffering, constants: &[u64]) -> Vec<u64> {
        let Some(location) =
            machine.location(thread).filter(|_| guessing != LoadBuffering::Off && machine.can_guess(thread))
        else {
            return Vec::new();
        };
        let mut values = self
            .values
            .get(&machine.address(location))
            .filter(|_| self.needed || guessing == LoadBuffering::ThinAir)
            .cloned()
            .unwrap_or_default();
        if let (LoadBuffering::ThinAir, Some(scalar)) = (
            guessing,
            machine.program.types.arithmetic(machine.location_type(location)).filter(|scalar| !scalar.is_float()),
        ) {
            let fits = |value: &u64| if scalar == Scalar::Bool { *value < 2 } else { wrap(*value, scalar) == *value };
            values.extend(machine.program.constants.iter().chain(constants).chain(&[0, 1]).copied().filter(fits));
        }
        values.into_iter().collect()
    }
}

/// One worker's growing table, with how much of it each guess has seen.
pub(super) struct Learner {
    pub known: Guessable,
    /// Spares the table most lookups.
    recorded: Vec<FxHashSet<u64>>,
    /// For each address at which a load has guessed, how many values there were the first time.
    pub consulted: FxHashMap<u64, usize>,
    pub futures: Futures,
    /// In the current execution, after a guess: the first store of a value that the table lacks.
    first_unknown_store: Option<EventId>,
}

impl Learner {
    pub fn new(known: Guessable) -> Self {
        Self {
            known,
            recorded: Vec::new(),
            consulted: FxHashMap::default(),
            futures: Futures::default(),
            first_unknown_store: None,
        }
    }

    /// A store has been made. Before any guess its value is grounded.
    #[inline]
    pub fn meet(&mut self, machine: &Machine, store: EventId) {
        let (location, value) = (machine.graph[store].location(), machine.graph[store].written);
        if !machine.has_guessed() {
            self.record(machine, location, value);
        } else if self.first_unknown_store.is_none()
            && location != OUTPUT
            && self.known.values.get(&machine.address(location)).is_none_or(|values| !values.contains(&value))
        {
            self.first_unknown_store = Some(store);
        }
    }

    pub fn unmeet(&mut self, store: EventId) {
        self.first_unknown_store.take_if(|first| *first == store);
    }

    #[inline]
    pub fn record(&mut self, machine: &Machine, location: LocationId, value: u64) {
        if self.recorded.len() <= location {
            self.recorded.resize_with(location + 1, FxHashSet::default);
        }
        if self.recorded[location].len() <= MOST_VALUES && self.recorded[location].insert(value) {
            self.known.values.entry(machine.address(location)).or_default().insert(value);
            self.futures.forget();
        }
    }
}

impl Worker<'_> {
    /// Whether another thread may still make the store that `reader` has guessed.
    pub fn may_be_paid(&mut self, reader: ThreadId, location: LocationId, value: u64) -> bool {
        self.may_be_stored(reader, location, Some(value), StoreFilter::default())
    }

    /// Whether another thread may still store there. `unnamed` are stores that count whatever their address.
    fn may_be_stored(
        &mut self,
        reader: ThreadId,
        location: LocationId,
        value: Option<u64>,
        unnamed: StoreFilter,
    ) -> bool {
        let stores = StoreFilter::of(self.machine.address(location)) | unnamed;
        (0..self.machine.thread_count()).any(|thread| {
            thread != reader
                && self.machine.may_store(thread, stores)
                && self.may_come_to_store(thread, location, value)
        })
    }

    /// For a thread whose code has such a store: whether the values that it could read lead there.
    fn may_come_to_store(&mut self, thread: ThreadId, location: LocationId, value: Option<u64>) -> bool {
        let Learner { known, consulted, futures, first_unknown_store, .. } = &mut self.learner;
        let mut values = |address| {
            consulted.entry(address).or_insert(known.count(address));
            known.values.get(&address).into_iter().flatten().copied().collect()
        };
        // Nothing can be foreseen from a value that is in no table, such as one out of thin air.
        self.guessing != LoadBuffering::On
            || first_unknown_store.is_some()
            || futures.may_store(&mut self.machine, thread, location, value, &mut values)
    }

    pub fn has_unpayable_debt(&mut self) -> bool {
        (0..self.machine.debts().len()).any(|index| {
            let load = &self.machine.graph[self.machine.debts()[index]];
            let (location, value, reader) = (load.location(), load.read, load.thread());
            self.machine.is_overtaken(self.machine.debts()[index]) || !self.may_be_paid(reader, location, value)
        })
    }

    /// A store that runs only after a guess cannot be counted on to show itself, so a read that it could serve sleeps
    /// anyway. That goes for a plain read, a lock and a print too, although they cannot guess themselves.
    #[inline]
    pub fn may_be_served_by_guess(&mut self, reader: ThreadId) -> bool {
        let is_guessing = self.guessing == LoadBuffering::ThinAir
            || (self.guessing == LoadBuffering::On && (self.learner.known.needed || self.machine.has_guessed()));
        let Some(location) = self.machine.location(reader).filter(|_| is_guessing) else { return false };
        let request = *self.machine.request(reader);
        let may_follow_guess = self.machine.has_guessed()
            || (self.guessing == LoadBuffering::ThinAir && request.may_guess())
            || (0..self.machine.thread_count()).any(|thread| thread != reader && self.sleepers[thread].is_some());
        let is_plain = request.action == Action::Access(Atomic::Load) && !request.order.is_atomic();
        let unnamed = if is_plain { StoreFilter::PLAIN_THROUGH_POINTER } else { StoreFilter::default() };
        request.reads() && may_follow_guess && self.may_be_stored(reader, location, None, unnamed)
    }
}
