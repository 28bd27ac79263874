//! One pass over the search tree, shared among threads.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};

use super::guessing::{Guessable, Learner, MOST_VALUES};
use super::worker::{Decision, Worker};
use super::{Incomplete, Results, Search};
use crate::machine::Machine;

/// Small searches end before more threads would have started.
const ALONE_FOR: Duration = Duration::from_millis(3);
/// Once a thread has been cut off the round cannot be complete, so it gets only this much more work.
const STEPS_AFTER_CUT: u64 = 1_500_000;

/// One level of the way down to a subtree.
#[derive(Clone)]
pub struct Turn {
    pub decision: Decision,
    pub ordinal: u32,
    /// For a load that could sleep instead: whether that subtree has been handed out.
    pub sleep_claimed: Option<Arc<AtomicBool>>,
}

#[derive(Default)]
struct Queue {
    jobs: Vec<Vec<Turn>>,
    busy: usize,
}

pub struct Round<'s> {
    pub search: &'s Search<'s>,
    pub thread_bound: usize,
    guessable: Guessable,
    queue: Mutex<Queue>,
    changed: Condvar,
    waiting: AtomicUsize,
    pub stopped: AtomicBool,
    pub cut: AtomicBool,
    guessing_needed: AtomicBool,
    reason: Mutex<Option<Incomplete>>,
    steps: AtomicU64,
    step_limit: u64,
    steps_after_cut: AtomicU64,
    executions: AtomicU64,
    /// With thin air a graph can be reached in several ways.
    seen: Mutex<FxHashSet<u64>>,
    started: Instant,
    heavy_work: Mutex<()>,
}

/// What one worker has found.
pub struct Share {
    pub results: Results,
    /// See [`Learner::consulted`].
    pub consulted: FxHashMap<u64, usize>,
}

pub struct Finished {
    pub results: Results,
    pub machine: Machine,
    pub steps: u64,
    pub cut: bool,
    /// Values were learnt after a load had needed them.
    pub missed_guesses: bool,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'s> Round<'s> {
    pub fn new(search: &'s Search<'s>, thread_bound: usize, guessable: Guessable, step_limit: u64) -> Self {
        Self {
            search,
            thread_bound,
            guessing_needed: guessable.needed.into(),
            guessable,
            queue: Mutex::new(Queue { jobs: vec![Vec::new()], busy: 0 }),
            changed: Condvar::new(),
            waiting: 0.into(),
            stopped: false.into(),
            cut: false.into(),
            reason: None.into(),
            steps: 0.into(),
            step_limit,
            steps_after_cut: 0.into(),
            executions: 0.into(),
            seen: Mutex::default(),
            started: Instant::now(),
            heavy_work: Mutex::default(),
        }
    }

    /// The calling thread works on `machine`. Each helper makes its own.
    pub fn run(self, machine: Machine) -> Finished {
        let (own, machine, shares) = std::thread::scope(|scope| {
            let mut helpers = Vec::new();
            let mut hired = self.search.jobs <= 1;
            let mut lead = self.worker(machine);
            self.work(&mut lead, self.take(), &mut || {
                if !hired && self.started.elapsed() > ALONE_FOR {
                    hired = true;
                    // If the system refuses a thread, the others do its share.
                    helpers.extend(
                        (1..self.search.jobs)
                            .filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, || self.help()).ok()),
                    );
                }
            });
            let (own, machine) = lead.finish();
            let joined = helpers
                .into_iter()
                .map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            (own, machine, joined.flatten().collect::<Vec<_>>())
        });
        let (mut results, mut tables) = (own.results, vec![own.consulted]);
        results.incomplete = lock(&self.reason).take().or(results.incomplete);
        for share in shares {
            results.merge(share.results);
            tables.push(share.consulted);
        }
        results.guessable.needed = self.guessing_needed.load(Relaxed);
        let consulted = || tables.iter().flatten().map(|(address, seen)| (*seen, results.guessable.count(*address)));
        let missed_guesses = consulted().any(|(seen, known)| seen < known.min(MOST_VALUES));
        if consulted().any(|(_, known)| known > MOST_VALUES) {
            results.incomplete.get_or_insert(Incomplete::TooManyValues);
        }
        Finished { results, machine, steps: self.steps.into_inner(), cut: self.cut.into_inner(), missed_guesses }
    }

    fn worker(&self, machine: Machine) -> Worker<'_> {
        Worker::new(self, machine, Learner::new(self.guessable.clone()))
    }

    fn help(&self) -> Option<Share> {
        let first = self.take()?;
        let mut helper = self.worker(self.search.new_machine());
        self.work(&mut helper, Some(first), &mut || {});
        Some(helper.finish().0)
    }

    fn work(&self, worker: &mut Worker<'_>, mut next: Option<Vec<Turn>>, on_poll: &mut dyn FnMut()) {
        while let Some(job) = next {
            worker.explore(job, on_poll);
            lock(&self.queue).busy -= 1;
            self.changed.notify_all();
            next = self.take();
        }
    }

    /// Workers with a heavy machine take turns, so that memory does not grow with the number of cores.
    pub fn wait_for_heavy_turn(&self) -> MutexGuard<'_, ()> {
        lock(&self.heavy_work)
    }

    fn take(&self) -> Option<Vec<Turn>> {
        let mut queue = lock(&self.queue);
        self.waiting.fetch_add(1, Relaxed);
        while queue.jobs.is_empty() && queue.busy > 0 {
            queue = self.changed.wait(queue).unwrap_or_else(PoisonError::into_inner);
        }
        self.waiting.fetch_sub(1, Relaxed);
        let job = queue.jobs.pop().filter(|_| !self.stopped.load(Relaxed))?;
        queue.busy += 1;
        Some(job)
    }

    pub fn give(&self, job: Vec<Turn>) {
        lock(&self.queue).jobs.push(job);
        self.changed.notify_all();
    }

    pub fn is_hungry(&self) -> bool {
        self.waiting.load(Relaxed) > 0 && lock(&self.queue).jobs.is_empty()
    }

    pub fn is_new(&self, graph: u64) -> bool {
        lock(&self.seen).insert(graph)
    }

    pub fn stop(&self, reason: Incomplete) {
        lock(&self.reason).get_or_insert(reason);
        self.stopped.store(true, Relaxed);
    }

    /// The round so far has not allowed for guesses, so it is of no use to go on.
    pub fn restart_with_guessing(&self) {
        self.guessing_needed.store(true, Relaxed);
        self.stopped.store(true, Relaxed);
    }

    /// Takes a worker's report, and stops the round if a limit has been reached.
    pub fn report(&self, steps: u64, executions: u64, findings: usize) {
        let executions = self.executions.fetch_add(executions, Relaxed) + executions;
        self.search.progress.into_iter().for_each(|progress| progress(executions, findings));
        if self.steps.fetch_add(steps, Relaxed) + steps > self.step_limit {
            self.stop(Incomplete::StepLimit);
        } else if self.search.cancel.is_some_and(|cancel| cancel.load(Relaxed)) {
            self.stop(Incomplete::Interrupted);
        } else if self.search.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.stop(Incomplete::TimeLimit);
        } else if self.cut.load(Relaxed) && self.steps_after_cut.fetch_add(steps, Relaxed) > STEPS_AFTER_CUT {
            self.stopped.store(true, Relaxed);
        }
    }
}
