//! Subtrees that wait for a worker.
//!
//! A job is the way down from the root to a subtree, which any worker can replay on its own machine. The first job is
//! the whole tree. More are made only when a worker has nothing to do.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::sleeping::{Claim, Sleep};
use crate::explore::budget::Budget;
use crate::machine::Move;

/// One branch of a node.
#[derive(Clone, Copy)]
pub enum Decision {
    Move(Move),
    Sleep(Sleep),
}

/// One level of the way down to a subtree.
pub struct Turn {
    pub decision: Decision,
    /// Its number among the node's branches.
    pub ordinal: u32,
    /// For a load that could still turn out to be worth a sleep instead.
    pub sleep_claim: Option<Claim>,
}

pub type Job = Vec<Turn>;

struct Queue {
    jobs: Vec<Job>,
    /// Workers that hold a job, and so may yet give one.
    busy: usize,
}

pub struct Jobs {
    queue: Mutex<Queue>,
    changed: Condvar,
    /// Workers that wait for a job. It can be read without the lock.
    idle: AtomicUsize,
    heavy_work: Mutex<()>,
}

/// A worker's hold on a job. It ends in a panic too, or the other workers would wait for that job for ever.
pub struct Hold<'r> {
    jobs: &'r Jobs,
    budget: &'r Budget<'r>,
}

/// While it lasts, no other worker goes on with a heavy machine.
pub type HeavyTurn<'r> = MutexGuard<'r, ()>;

impl Jobs {
    pub fn whole_tree() -> Self {
        Self {
            queue: Mutex::new(Queue { jobs: vec![Job::new()], busy: 0 }),
            changed: Condvar::new(),
            idle: AtomicUsize::new(0),
            heavy_work: Mutex::default(),
        }
    }

    /// Waits for a job. `None` when there will be no more.
    pub fn take<'r>(&'r self, budget: &'r Budget<'r>) -> Option<(Job, Hold<'r>)> {
        let mut queue = lock(&self.queue);
        self.idle.fetch_add(1, Relaxed);
        while queue.jobs.is_empty() && queue.busy > 0 {
            queue = self.changed.wait(queue).unwrap_or_else(PoisonError::into_inner);
        }
        self.idle.fetch_sub(1, Relaxed);

        let job = queue.jobs.pop()?;
        if budget.is_stopped() {
            return None;
        }
        queue.busy += 1;
        Some((job, Hold { jobs: self, budget }))
    }

    pub fn give(&self, job: Job) {
        lock(&self.queue).jobs.push(job);
        self.changed.notify_all();
    }

    /// Whether a worker waits, and there is nothing for it.
    pub fn are_wanted(&self) -> bool {
        self.idle.load(Relaxed) > 0 && lock(&self.queue).jobs.is_empty()
    }

    /// Workers with a heavy machine take turns, so that memory does not grow with the number of cores.
    pub fn wait_for_heavy_turn(&self) -> HeavyTurn<'_> {
        lock(&self.heavy_work)
    }
}

impl Drop for Hold<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.budget.abandon();
        }
        lock(&self.jobs.queue).busy -= 1;
        self.jobs.changed.notify_all();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
