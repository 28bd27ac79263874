//! The values that a load may guess: those that grounded executions store to its location.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::machine::Machine;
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
}

impl Learner {
    pub fn new(known: Guessable) -> Self {
        Self { known, recorded: Vec::new(), consulted: FxHashMap::default() }
    }

    #[inline]
    pub fn record(&mut self, machine: &Machine, location: LocationId, value: u64) {
        if self.recorded.len() <= location {
            self.recorded.resize_with(location + 1, FxHashSet::default);
        }
        if self.recorded[location].len() <= MOST_VALUES && self.recorded[location].insert(value) {
            self.known.values.entry(machine.address(location)).or_default().insert(value);
        }
    }
}
