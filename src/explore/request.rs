//! What a search is asked: the program, the rules, where to start and how much work to spend.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use super::guessable::Guessable;
use crate::machine::{FindingKind, Machine, Move};
use crate::model::{LoadBuffering, Rules};
use crate::program::{Condition, Program};

/// What a lawless search looks for.
#[derive(Clone, Copy)]
pub enum Aim<'s> {
    Values(&'s Condition),
    /// A thread fails in this way.
    Failure(FindingKind),
}

/// Looks for executions that would get somewhere, but break a rule.
#[derive(Clone, Copy)]
pub struct Lawless<'s> {
    pub aim: Aim<'s>,
    /// How many moves of one execution may break a rule.
    pub forbidden_moves: u32,
}

#[derive(Clone)]
pub struct Search<'s> {
    pub program: &'s Arc<Program>,
    pub rules: Rules,
    /// The walk to start from.
    pub from: &'s [Move],
    /// How many threads may work on it.
    pub jobs: usize,
    pub deadline: Option<Instant>,
    /// A limit on work that, unlike the deadline, gives the same results every time.
    pub steps: u64,
    pub cancel: Option<&'s AtomicBool>,
    /// Whether to keep the moves that lead to each outcome and finding.
    pub witnesses: bool,
    /// What an earlier search has learnt.
    pub guessable: Guessable,
    /// More values to guess among, for thin air.
    pub constants: Vec<u64>,
    pub lawless: Option<Lawless<'s>>,
    /// Told the numbers of executions and findings now and then.
    pub progress: Option<&'s (dyn Fn(u64, usize) + Sync)>,
}

impl<'s> Search<'s> {
    /// The whole program, on one thread and without a limit.
    pub fn new(program: &'s Arc<Program>, rules: Rules) -> Self {
        Self {
            program,
            rules,
            from: &[],
            jobs: 1,
            deadline: None,
            steps: u64::MAX,
            cancel: None,
            witnesses: true,
            guessable: Guessable::default(),
            constants: Vec::new(),
            lawless: None,
            progress: None,
        }
    }

    /// A lawless search may guess anything, whatever the rules say.
    pub(super) fn guessing(&self) -> LoadBuffering {
        if self.lawless.is_some() { LoadBuffering::ThinAir } else { self.rules.guessing() }
    }

    pub(super) fn new_machine(&self) -> Machine {
        Machine::for_search(self.program.clone(), self.rules)
    }
}
