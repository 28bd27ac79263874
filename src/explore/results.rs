//! What a search has found.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt;
use std::hash::{BuildHasher, Hash};

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;

use super::Guessable;
use crate::machine::{Finding, FindingKind, Move, Needs, Outcome};

/// An outcome or a finding, with the simplest execution that has it.
#[derive(Clone, Debug)]
pub struct Found<T> {
    pub what: T,
    pub executions: u64,
    pub needs: Needs,
    /// How many of the witness's moves are spurious failures or wake-ups.
    pub(super) spurious: u32,
    pub witness: Vec<Move>,
    /// Where the witness comes in a search by one thread. Keeping the first makes the results the same for any number.
    pub(super) rank: Vec<u32>,
}

impl<T> Found<T> {
    /// The less luck a witness takes, the plainer it is.
    pub(super) fn cost(&self) -> (Needs, u32) {
        (self.needs, self.spurious)
    }

    pub(super) fn merge(&mut self, mut other: Self) {
        other.executions += self.executions;
        self.executions = other.executions;
        if (other.cost(), &other.rank) < (self.cost(), &self.rank) {
            *self = other;
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Incomplete {
    TimeLimit,
    StepLimit,
    Interrupted,
    TooManyOutcomes,
    Unbounded,
    SpuriousFailures,
    ExposedLoop,
    TooManySpinners,
    TooManyValues,
    TooManyDebts,
    Unjustified,
    /// An execution met one of memorder's limits.
    Limit(String),
}

impl Incomplete {
    pub(super) fn ends_search(&self) -> bool {
        matches!(self, Self::TimeLimit | Self::StepLimit | Self::Interrupted | Self::TooManyOutcomes)
    }
}

impl fmt::Display for Incomplete {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TimeLimit => "the time limit was reached",
            Self::StepLimit => "there are too many executions to try them all here",
            Self::Interrupted => "it was interrupted",
            Self::TooManyOutcomes => "there are too many outcomes to keep",
            Self::Unbounded => "a loop keeps changing something and seems to have no bound",
            Self::SpuriousFailures => "a loop counts its spurious failures, and they have no bound",
            Self::ExposedLoop => "other threads can see any number of a loop's iterations, out of order",
            Self::TooManySpinners => "spinning threads have too many states to tell whether they are stuck",
            Self::TooManyDebts => "an execution would need over 16 guesses unpaid at a time",
            Self::Unjustified => "a thread has too many ways to run to tell load buffering from thin air",
            Self::TooManyValues => "a load could guess among too many values",
            Self::Limit(limit) => limit,
        })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Results {
    pub outcomes: IndexMap<Outcome, Found<()>, FxBuildHasher>,
    pub findings: IndexMap<(FindingKind, Vec<u32>), Found<Finding>>,
    /// Distinct finished graphs.
    pub executions: u64,
    pub incomplete: Option<Incomplete>,
    /// The search is incomplete, but only as far as load buffering goes.
    pub is_complete_in_order: bool,
    /// In some execution a thread works for ever.
    pub has_endless: bool,
    /// What is no finding, but worth knowing.
    pub notes: BTreeSet<String>,
    pub guessable: Guessable,
    /// From a lawless search: executions that reach the goal by breaking a rule, by what their loads read.
    pub impossible: IndexMap<u64, Vec<Move>>,
}

pub(super) fn merge_into<K: Hash + Eq, T>(map: &mut IndexMap<K, Found<T>, impl BuildHasher>, key: K, found: Found<T>) {
    match map.entry(key) {
        Entry::Occupied(mut known) => known.get_mut().merge(found),
        Entry::Vacant(new) => drop(new.insert(found)),
    }
}

/// For two searches over the same executions, whose counts must not be added.
fn keep_plainer<K: Hash + Eq, T>(map: &mut IndexMap<K, Found<T>, impl BuildHasher>, key: K, found: Found<T>) {
    if map.get(&key).is_none_or(|known| found.cost() < known.cost()) {
        map.insert(key, found);
    }
}

/// Numbers by size, then other values by spelling.
fn natural_order(first: &str, second: &str) -> Ordering {
    match (first.parse::<i128>(), second.parse::<i128>()) {
        (Ok(left), Ok(right)) => left.cmp(&right),
        (left, right) => (left.is_err(), first).cmp(&(right.is_err(), second)),
    }
}

impl Results {
    /// No execution ends, and none deadlocks.
    pub fn never_ends(&self) -> bool {
        let deadlocks = self.findings.keys().any(|(kind, _)| *kind == FindingKind::Deadlock);
        self.has_endless && self.incomplete.is_none() && self.outcomes.is_empty() && !deadlocks
    }

    /// Adds another thread's share of the same round.
    pub(super) fn merge(&mut self, other: Self) {
        other.outcomes.into_iter().for_each(|(outcome, found)| merge_into(&mut self.outcomes, outcome, found));
        other.findings.into_iter().for_each(|(key, found)| merge_into(&mut self.findings, key, found));
        self.executions += other.executions;
        self.incomplete = self.incomplete.take().or(other.incomplete);
        self.has_endless |= other.has_endless;
        self.notes.extend(other.notes);
        self.guessable.merge(other.guessable);
        self.impossible.extend(other.impossible);
    }

    /// Keeps what only an earlier round got as far as.
    pub(super) fn absorb(&mut self, earlier: Self) {
        earlier.outcomes.into_iter().for_each(|(outcome, found)| keep_plainer(&mut self.outcomes, outcome, found));
        earlier.findings.into_iter().for_each(|(key, found)| keep_plainer(&mut self.findings, key, found));
        earlier.impossible.into_iter().for_each(|(key, moves)| _ = self.impossible.entry(key).or_insert(moves));
        self.notes.extend(earlier.notes);
        self.executions = self.executions.max(earlier.executions);
    }

    pub(super) fn sort(&mut self) {
        self.outcomes.sort_by(|first, _, second, _| {
            let by_values = first
                .values
                .iter()
                .zip(&second.values)
                .filter(|(first, second)| first != second)
                .map(|((left_name, left), (right_name, right))| {
                    left_name.cmp(right_name).then_with(|| natural_order(left, right))
                })
                .find(|order| order.is_ne())
                .unwrap_or(Ordering::Equal);
            by_values.then_with(|| {
                (first.values.len(), &first.output, first.aborted).cmp(&(
                    second.values.len(),
                    &second.output,
                    second.aborted,
                ))
            })
        });
        self.findings.sort_keys();
    }
}
