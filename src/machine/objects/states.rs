//! How the state of each kind of object is packed into one number. A fresh mutex, queue or once flag is 0.

use smallvec::SmallVec;

use crate::model::graph::ThreadId;
use crate::program::Interned;
use crate::program::address::INDETERMINATE;
use crate::program::sync::{Family, Queue};

/// The state after [`SyncOp::Retire`](crate::program::sync::SyncOp::Retire).
pub const RETIRED: u64 = 1 << 62;

/// A once flag whose function has returned.
pub const DONE: u64 = 1 << Ownership::OWNER_BITS;

/// A mutex, or a once flag while its function runs.
#[derive(Clone, Copy)]
pub struct Ownership {
    pub owner: Option<ThreadId>,
    /// How often the owner has locked it again.
    pub depth: u64,
}

impl Ownership {
    /// The low bits hold the owner's number plus one.
    const OWNER_BITS: u32 = 16;

    pub fn of(state: u64) -> Self {
        let owner = state as usize & ((1 << Self::OWNER_BITS) - 1);
        Self { owner: owner.checked_sub(1), depth: (state & !RETIRED) >> Self::OWNER_BITS }
    }

    /// The state in which `owner` holds it.
    pub fn by(owner: ThreadId, depth: u64) -> u64 {
        depth << Self::OWNER_BITS | (owner as u64 + 1)
    }
}

pub type ThreadList = SmallVec<[ThreadId; 4]>;

/// A queue whose threads all have lower numbers is a set of bits. Any other is an interned tuple.
const WAITER_BITS: usize = 40;

/// The threads in a queue, in the order of their numbers.
pub fn waiters(state: u64, interned: &Interned) -> ThreadList {
    if state >> WAITER_BITS != 0 {
        let listed = interned.tuple(state).unwrap_or_default();
        return listed.iter().map(|&thread| thread as ThreadId).collect();
    }
    let highest = (u64::BITS - state.leading_zeros()) as usize;
    (0..highest).filter(|thread| state >> thread & 1 == 1).collect()
}

/// The state of a queue that holds these threads.
pub fn queue_of(mut waiters: ThreadList, interned: &Interned) -> u64 {
    if waiters.iter().all(|&thread| thread < WAITER_BITS) {
        return waiters.iter().map(|thread| 1 << thread).sum();
    }
    waiters.sort_unstable();
    let listed: Vec<u64> = waiters.iter().map(|&thread| thread as u64).collect();
    interned.intern_tuple(&listed)
}

/// The count is in the low bits, so that adding to the state adds to the count.
#[derive(Clone, Copy)]
pub struct Semaphore {
    pub count: u64,
    pub greatest: u64,
}

impl Semaphore {
    const COUNT_BITS: u32 = 31;

    pub fn of(state: u64) -> Self {
        Self { count: state & ((1 << Self::COUNT_BITS) - 1), greatest: state >> Self::COUNT_BITS }
    }
}

#[derive(Clone, Copy)]
pub struct Barrier {
    pub phase: u64,
    /// How many arrivals a phase takes.
    pub expected: u64,
    /// How many of them this phase still lacks.
    pub missing: u64,
}

impl Barrier {
    const FIELD_BITS: u32 = 20;
    const FIELD: u64 = (1 << Self::FIELD_BITS) - 1;

    pub fn of(state: u64) -> Self {
        Self {
            phase: state >> (2 * Self::FIELD_BITS) & Self::FIELD,
            expected: state >> Self::FIELD_BITS & Self::FIELD,
            missing: state & Self::FIELD,
        }
    }

    pub fn state(self) -> u64 {
        (self.phase & Self::FIELD) << (2 * Self::FIELD_BITS) | self.expected << Self::FIELD_BITS | self.missing
    }
}

/// Why an object in this state may not be destroyed.
pub fn destruction_fault(family: Family, state: u64) -> Option<&'static str> {
    match family {
        _ if state == 0 || state == RETIRED => None,
        Family::Mutex => Some("a mutex is destroyed while it is locked"),
        Family::Queue(Queue::Condition) => Some("a condition variable is destroyed while a thread waits on it"),
        Family::Queue(Queue::Atomic) => Some("an atomic is destroyed while a thread waits on it"),
        _ => None,
    }
}

/// The state in a word or two.
pub fn describe_state(family: Family, state: u64, interned: &Interned, name: impl Fn(ThreadId) -> String) -> String {
    match family {
        _ if state == RETIRED => "destroyed".into(),
        _ if state == INDETERMINATE => "?".into(),
        Family::Mutex if state == 0 => "free".into(),
        Family::Mutex => "locked".into(),
        Family::Queue(_) if state == 0 => "empty".into(),
        Family::Queue(_) => {
            let names: Vec<String> = waiters(state, interned).into_iter().map(name).collect();
            names.join(",")
        }
        Family::Semaphore => Semaphore::of(state).count.to_string(),
        Family::Latch | Family::Owners => state.to_string(),
        Family::Barrier => Barrier::of(state).missing.to_string(),
        Family::Once if state == 0 => "new".into(),
        Family::Once if state == DONE => "done".into(),
        Family::Once => "running".into(),
    }
}
