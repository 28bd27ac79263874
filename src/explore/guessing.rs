//! The values that a load may guess: those that grounded executions store to its location.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::worker::Worker;
use crate::machine::{Futures, Machine};
use crate::model::LoadBuffering;
use crate::model::graph::{LocationId, ThreadId};
use crate::program::arithmetic::wrap;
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
}

impl Learner {
    pub fn new(known: Guessable) -> Self {
        Self { known, recorded: Vec::new(), consulted: FxHashMap::default(), futures: Futures::default() }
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
    /// Whether one of the threads that `counts` may still make such a store.
    pub fn may_be_stored(
        &mut self,
        location: LocationId,
        value: Option<u64>,
        counts: impl Fn(&Self, ThreadId) -> bool,
    ) -> bool {
        (0..self.machine.thread_count()).any(|thread| {
            if !counts(self, thread) {
                return false;
            }
            let Learner { known, consulted, futures, .. } = &mut self.learner;
            let mut values = |address| {
                consulted.entry(address).or_insert(known.count(address));
                known.values.get(&address).into_iter().flatten().copied().collect()
            };
            // A value out of thin air is in no table, so nothing can be foreseen from one.
            match self.guessing {
                LoadBuffering::On => futures.may_store(&mut self.machine, thread, location, value, &mut values),
                _ => self.machine.may_store(thread, location),
            }
        })
    }

    pub fn has_unpayable_debt(&mut self) -> bool {
        (0..self.machine.debts().len()).any(|index| {
            let load = &self.machine.graph[self.machine.debts()[index]];
            let (location, value, reader) = (load.location(), load.read, load.thread());
            self.machine.is_overtaken(self.machine.debts()[index])
                || !self.may_be_stored(location, Some(value), |_, thread| thread != reader)
        })
    }

    /// A store that runs only after a guess cannot be counted on to show itself, so a load that it could serve sleeps anyway.
    #[inline]
    pub fn may_be_served_by_guess(&mut self, reader: ThreadId) -> bool {
        let is_free = self.guessing == LoadBuffering::ThinAir || self.machine.has_guessed();
        let may_guess = self.guessing != LoadBuffering::Off
            && (is_free || self.learner.known.needed)
            && self.machine.request(reader).may_guess();
        let location = self.machine.location(reader).filter(|_| may_guess);
        location.is_some_and(|location| {
            self.may_be_stored(location, None, |this, thread| {
                thread != reader && (is_free || this.sleepers[thread].is_some())
            })
        })
    }
}
