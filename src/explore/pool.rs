//! One pass over the search tree, shared among threads.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::loops::Hazards;
use super::rounds::Plan;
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
    pub plan: &'s Plan,
    queue: Mutex<Queue>,
    changed: Condvar,
    waiting: AtomicUsize,
    pub stopped: AtomicBool,
    /// Why a bound has kept some thread from going on.
    cut: OnceLock<Incomplete>,
    reason: Mutex<Option<Incomplete>>,
    steps: AtomicU64,
    step_limit: u64,
    steps_after_cut: AtomicU64,
    executions: AtomicU64,
    started: Instant,
    heavy_work: Mutex<()>,
}

/// What one worker has found.
pub struct Share {
    pub results: Results,
    pub hazards: Hazards,
}

pub struct Finished {
    pub results: Results,
    pub machine: Machine,
    pub steps: u64,
    pub cut: Option<Incomplete>,
    pub hazards: Hazards,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A worker's hold on a job. It ends in a panic too, or the other workers would wait for that job for ever.
struct Busy<'r, 's>(&'r Round<'s>);

impl Drop for Busy<'_, '_> {
    fn drop(&mut self) {
        self.0.stopped.fetch_or(std::thread::panicking(), Relaxed);
        lock(&self.0.queue).busy -= 1;
        self.0.changed.notify_all();
    }
}

impl<'s> Round<'s> {
    pub fn new(search: &'s Search<'s>, plan: &'s Plan, step_limit: u64) -> Self {
        Self {
            search,
            plan,
            queue: Mutex::new(Queue { jobs: vec![Vec::new()], busy: 0 }),
            changed: Condvar::new(),
            waiting: 0.into(),
            stopped: false.into(),
            cut: OnceLock::new(),
            reason: None.into(),
            steps: 0.into(),
            step_limit,
            steps_after_cut: 0.into(),
            executions: 0.into(),
            started: Instant::now(),
            heavy_work: Mutex::default(),
        }
    }

    /// The calling thread works on `machine`. Each helper makes its own.
    pub fn run(self, machine: Machine) -> Finished {
        let (own, machine, shares) = std::thread::scope(|scope| {
            let mut helpers = Vec::new();
            let mut hired = self.search.jobs <= 1;
            let mut lead = Worker::new(&self, machine);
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
        let Share { mut results, mut hazards } = own;
        results.incomplete = lock(&self.reason).take().or(results.incomplete);
        for share in shares {
            results.merge(share.results);
            hazards.merge(share.hazards);
        }
        Finished { results, machine, steps: self.steps.into_inner(), cut: self.cut.into_inner(), hazards }
    }

    fn help(&self) -> Option<Share> {
        let first = self.take()?;
        let mut helper = Worker::new(self, self.search.new_machine());
        self.work(&mut helper, Some(first), &mut || {});
        Some(helper.finish().0)
    }

    fn work(&self, worker: &mut Worker<'_>, mut next: Option<Vec<Turn>>, on_poll: &mut dyn FnMut()) {
        while let Some(job) = next {
            let busy = Busy(self);
            worker.explore(job, on_poll);
            drop(busy);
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

    pub fn cut_short(&self, reason: Incomplete) {
        self.cut.get_or_init(|| reason);
    }

    pub fn stop(&self, reason: Incomplete) {
        lock(&self.reason).get_or_insert(reason);
        self.stopped.store(true, Relaxed);
    }

    /// The round so far has not watched the loops, so it is of no use to go on.
    pub fn restart(&self) {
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
        } else if self.cut.get().is_some() && self.steps_after_cut.fetch_add(steps, Relaxed) > STEPS_AFTER_CUT {
            self.stopped.store(true, Relaxed);
        }
    }
}
