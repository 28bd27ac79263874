//! Every execution, or a random one, from any state.
//!
//! The search is stateless and finishes each execution graph exactly once. It steps the first thread that can
//! move. A load reads one of the stores that have run, or else sleeps until a new one comes, so the graph decides every
//! choice. A load is put to sleep only once the executions below it have shown a store that it could have read.
//! All of this is done with the machine's own `attempt` and `undo`. `docs/architecture.md` has the argument.

mod cycles;
mod foresight;
mod guessable;
mod guesses;
mod leaf;
mod lookahead;
mod loops;
mod opening;
mod pool;
mod postponing;
mod random;
mod results;
mod rounds;
mod worker;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

pub use self::guessable::Guessable;
pub use self::lookahead::{Objection, take};
pub use self::random::{random_move, run};
pub use self::results::{Found, Incomplete, Results};
use crate::machine::{Machine, Move};
use crate::model::{LoadBuffering, Rules};
use crate::program::Condition;
use crate::program::Program;

/// Looks for executions that would satisfy a condition, but break a rule.
#[derive(Clone, Copy)]
pub struct Lawless<'s> {
    pub goal: &'s Condition,
    pub forbidden_moves: u32,
}

#[derive(Clone)]
pub struct Search<'s> {
    pub program: &'s Arc<Program>,
    pub rules: Rules,
    /// The walk to start from.
    pub from: &'s [Move],
    pub jobs: usize,
    pub deadline: Option<Instant>,
    /// A limit on work that, unlike the deadline, gives the same results every time.
    pub steps: u64,
    pub cancel: Option<&'s AtomicBool>,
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

    fn guessing(&self) -> LoadBuffering {
        if self.lawless.is_some() { LoadBuffering::ThinAir } else { self.rules.guessing() }
    }

    pub fn run(&self) -> Results {
        self.run_on(self.new_machine()).0
    }

    fn new_machine(&self) -> Machine {
        Machine::for_search(self.program.clone(), self.rules)
    }

    /// Uses a machine for the same program and rules, and gives it back in any state. The nearer it is to
    /// [`Self::from`], the less has to be replayed.
    pub fn run_on(&self, machine: Machine) -> (Results, Machine) {
        rounds::run(self, machine)
    }
}
