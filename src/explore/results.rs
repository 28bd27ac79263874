//! What a search has found, and how the results of several workers or rounds become one.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::found::Found;
use super::guessable::Guessable;
use super::incomplete::Incomplete;
use crate::machine::{Finding, FindingKind, Move, Outcome};

const MOST_IMPOSSIBLE: usize = 512;

#[derive(Clone, Debug, Default)]
pub struct Results {
    pub outcomes: IndexMap<Outcome, Found<()>, FxBuildHasher>,
    /// By [`Finding::key`].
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
    /// From a lawless search: executions that reach the goal by breaking a rule, by a hash of their graphs.
    pub impossible: IndexMap<u64, Vec<Move>>,
}

impl Results {
    /// No execution ends, and none deadlocks.
    pub fn never_ends(&self) -> bool {
        let deadlocks = self.findings.keys().any(|(kind, _)| *kind == FindingKind::Deadlock);
        self.has_endless && self.incomplete.is_none() && self.outcomes.is_empty() && !deadlocks
    }

    /// False once a lawless search has found more than it keeps.
    pub fn has_every_impossible_way(&self) -> bool {
        self.impossible.len() < MOST_IMPOSSIBLE
    }

    /// Some execution has come to an outcome or a finding.
    pub fn has_any(&self) -> bool {
        self.executions > 0 || !self.findings.is_empty()
    }

    /// The search has had to stop, so no more of it can follow.
    pub(super) fn was_stopped(&self) -> bool {
        self.incomplete.as_ref().is_some_and(Incomplete::ends_search)
    }

    /// Adds another worker's share of the same round.
    pub(super) fn merge(&mut self, other: Self) {
        for (outcome, found) in other.outcomes {
            found.add_to(&mut self.outcomes, outcome);
        }
        for (key, found) in other.findings {
            found.add_to(&mut self.findings, key);
        }
        self.executions += other.executions;
        self.incomplete = self.incomplete.take().or(other.incomplete);
        self.has_endless |= other.has_endless;
        self.notes.extend(other.notes);
        self.guessable.merge(other.guessable);
        self.impossible.extend(other.impossible);
    }

    /// Keeps what only an earlier round got as far as.
    pub(super) fn absorb(&mut self, earlier: Self) {
        for (outcome, found) in earlier.outcomes {
            found.offer_to(&mut self.outcomes, outcome);
        }
        for (key, found) in earlier.findings {
            found.offer_to(&mut self.findings, key);
        }
        for (way, moves) in earlier.impossible {
            self.impossible.entry(way).or_insert(moves);
        }
        self.notes.extend(earlier.notes);
        self.executions = self.executions.max(earlier.executions);
    }

    /// Puts the outcomes and findings in the order in which they are shown.
    pub(super) fn sort(&mut self) {
        self.outcomes.sort_by(|first, _, second, _| outcome_order(first, second));
        self.findings.sort_keys();
    }
}

/// By the first value that differs, then by what was printed.
fn outcome_order(first: &Outcome, second: &Outcome) -> Ordering {
    let differing = first.values.iter().zip(&second.values).filter(|(left, right)| left != right);
    for ((left_name, left), (right_name, right)) in differing {
        let order = left_name.cmp(right_name).then_with(|| natural_order(left, right));
        if order.is_ne() {
            return order;
        }
    }

    let by_length = first.values.len().cmp(&second.values.len());
    by_length.then_with(|| first.output.cmp(&second.output)).then(first.aborted.cmp(&second.aborted))
}

/// Numbers by size, then other values by spelling.
fn natural_order(first: &str, second: &str) -> Ordering {
    match (first.parse::<i128>(), second.parse::<i128>()) {
        (Ok(left), Ok(right)) => left.cmp(&right),
        (Ok(_), Err(_)) => Ordering::Less,
        (Err(_), Ok(_)) => Ordering::Greater,
        (Err(_), Err(_)) => first.cmp(second),
    }
}
