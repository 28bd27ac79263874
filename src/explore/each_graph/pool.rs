//! One round, shared among threads.
//!
//! The calling thread starts alone, on the caller's machine. If the round lasts, it starts helpers, each of which makes
//! a machine of its own. What they have found is put together at the end.

use std::thread::{self, Scope, ScopedJoinHandle};
use std::time::{Duration, Instant};

use super::jobs::Jobs;
use super::loops::Hazards;
use super::plan::Plan;
use super::round::Round;
use super::worker::{Share, Worker};
use crate::explore::budget::Budget;
use crate::explore::incomplete::Incomplete;
use crate::explore::request::Search;
use crate::explore::results::Results;
use crate::machine::Machine;

/// Small searches end before more threads would have started.
const ALONE_FOR: Duration = Duration::from_millis(3);

pub struct Finished {
    pub results: Results,
    pub hazards: Hazards,
    pub steps: u64,
    /// Why a bound has kept some thread from going on.
    pub cut: Option<Incomplete>,
}

type Helper<'scope> = ScopedJoinHandle<'scope, Option<Share>>;

pub fn run(search: &Search<'_>, plan: &Plan, step_limit: u64, machine: Machine) -> (Finished, Machine) {
    let budget = Budget::new(search, step_limit);
    let jobs = Jobs::whole_tree();
    let round = Round { search, plan, budget: &budget, jobs: &jobs };
    let (Share { mut results, hazards }, machine) = thread::scope(|scope| lead(scope, round, machine));

    let spent = budget.into_spent();
    results.incomplete = spent.stop.or(results.incomplete);
    (Finished { results, hazards, steps: spent.steps, cut: spent.cut }, machine)
}

/// The calling thread's part. It gives all the workers' shares as one.
fn lead<'scope, 'r>(scope: &'scope Scope<'scope, 'r>, round: Round<'r>, machine: Machine) -> (Share, Machine) {
    let started = Instant::now();
    let mut helpers = Vec::new();
    let mut may_hire = round.search.jobs > 1;
    let mut hire_if_due = || {
        if may_hire && started.elapsed() > ALONE_FOR {
            may_hire = false;
            helpers = hire(scope, round);
        }
    };

    let mut worker = Worker::new(round, machine);
    work(round, &mut worker, &mut hire_if_due);
    let (mut all, machine) = worker.finish();

    for helper in helpers {
        match helper.join() {
            Ok(Some(share)) => all.merge(share),
            Ok(None) => {}
            Err(panic) => std::panic::resume_unwind(panic),
        }
    }
    (all, machine)
}

fn hire<'scope, 'r>(scope: &'scope Scope<'scope, 'r>, round: Round<'r>) -> Vec<Helper<'scope>> {
    let mut helpers = Vec::new();
    for _ in 1..round.search.jobs {
        // If the system refuses a thread, the others do its share.
        if let Ok(helper) = thread::Builder::new().spawn_scoped(scope, move || help(round)) {
            helpers.push(helper);
        }
    }
    helpers
}

/// A helper that never gets a job makes no machine, and has no share.
fn help(round: Round<'_>) -> Option<Share> {
    let mut worker = {
        let (job, _hold) = round.jobs.take(round.budget)?;
        let mut worker = Worker::new(round, round.search.new_machine());
        worker.explore(job, &mut || {});
        worker
    };
    work(round, &mut worker, &mut || {});

    let (share, _) = worker.finish();
    Some(share)
}

fn work(round: Round<'_>, worker: &mut Worker<'_>, on_report: &mut dyn FnMut()) {
    while let Some((job, _hold)) = round.jobs.take(round.budget) {
        worker.explore(job, on_report);
    }
}
