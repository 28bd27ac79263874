//! What each operation does to a mutex, a condition variable or another synchronisation object.
//!
//! An object's state is one number, and an operation is a function of it. In the graph, an operation that changes the
//! state is a read-modify-write of the newest one, with the order that gives just the synchronization of its clause.

use smallvec::SmallVec;

use crate::model::graph::ThreadId;
use crate::program::address::INDETERMINATE;
use crate::program::sync::{Family, MutexKind, Queue, SyncOp};
use crate::program::{Interned, Order};

/// The state after one of POSIX's `_destroy` functions.
const RETIRED: u64 = 1 << 62;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Blocks,
    /// It is undefined behaviour.
    Misuse(&'static str),
    /// `new` is `None` if it only looks.
    Proceeds {
        new: Option<u64>,
        answer: u64,
        order: Order,
    },
}

fn changes(new: u64, answer: impl Into<u64>, order: Order) -> Effect {
    Effect::Proceeds { new: Some(new), answer: answer.into(), order }
}

fn looks(answer: impl Into<u64>, order: Order) -> Effect {
    Effect::Proceeds { new: None, answer: answer.into(), order }
}

/// A mutex, or a once flag while its function runs.
#[derive(Clone, Copy)]
pub struct Ownership {
    pub owner: Option<ThreadId>,
    /// How often the owner has locked it again.
    depth: u64,
}

impl Ownership {
    pub fn of(state: u64) -> Self {
        Self { owner: (state as usize & 0xFFFF).checked_sub(1), depth: (state & !RETIRED) >> 16 }
    }

    fn by(owner: ThreadId, depth: u64) -> u64 {
        depth << 16 | (owner as u64 + 1)
    }
}

/// A once flag whose function has returned.
const DONE: u64 = 1 << 16;

/// The threads in a queue, in the order of their numbers. Low numbers are bits of the state; others need a table.
pub struct Waiters(pub SmallVec<[ThreadId; 4]>);

impl Waiters {
    const BITS: usize = 40;

    pub fn of(state: u64, interned: &Interned) -> Self {
        if state >> Self::BITS != 0 {
            let listed = interned.tuple(state).unwrap_or_default();
            return Self(listed.iter().map(|&thread| thread as ThreadId).collect());
        }
        let highest = (u64::BITS - state.leading_zeros()) as usize;
        Self((0..highest).filter(|thread| state >> thread & 1 == 1).collect())
    }

    fn state(mut self, interned: &Interned) -> u64 {
        if self.0.iter().all(|&thread| thread < Self::BITS) {
            return self.0.iter().map(|thread| 1 << thread).sum();
        }
        self.0.sort_unstable();
        interned.intern_tuple(&self.0.iter().map(|&thread| thread as u64).collect::<Vec<_>>())
    }
}

/// A semaphore's state is its greatest count, then 31 bits for its count.
pub fn permits(state: u64) -> u64 {
    state & 0x7FFF_FFFF
}

#[derive(Clone, Copy)]
pub struct Barrier {
    pub phase: u64,
    expected: u64,
    pub missing: u64,
}

impl Barrier {
    const FIELD: u64 = (1 << 20) - 1;

    pub fn of(state: u64) -> Self {
        Self { phase: state >> 40 & Self::FIELD, expected: state >> 20 & Self::FIELD, missing: state & Self::FIELD }
    }

    fn state(self) -> u64 {
        (self.phase & Self::FIELD) << 40 | self.expected << 20 | self.missing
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
        Family::Mutex => if state == 0 { "free" } else { "locked" }.into(),
        Family::Queue(_) if state == 0 => "empty".into(),
        Family::Queue(_) => Waiters::of(state, interned).0.into_iter().map(name).collect::<Vec<_>>().join(","),
        Family::Semaphore => permits(state).to_string(),
        Family::Latch | Family::Owners => state.to_string(),
        Family::Barrier => Barrier::of(state).missing.to_string(),
        Family::Once if state == DONE => "done".into(),
        Family::Once => if state == 0 { "new" } else { "running" }.into(),
    }
}

/// An operation, with all that its effect depends on besides the object's state.
#[derive(Clone, Copy)]
pub struct Operation<'o> {
    pub op: SyncOp,
    operand: u64,
    thread: ThreadId,
    interned: &'o Interned,
    /// It fails, or wakes, for no reason.
    spurious: bool,
    /// The waiters that a notify takes off the queue.
    wakes: &'o [ThreadId],
    /// A notify that has already run is eligible to unblock this wait on an atomic, which therefore does not block.
    is_notified: bool,
}

impl<'o> Operation<'o> {
    pub fn new(op: SyncOp, operand: u64, thread: ThreadId, interned: &'o Interned) -> Self {
        Self { op, operand, thread, interned, spurious: false, wakes: &[], is_notified: false }
    }

    pub fn waking(self, wakes: &'o [ThreadId]) -> Self {
        Self { wakes, ..self }
    }

    pub fn spuriously(self, spurious: bool) -> Self {
        Self { spurious, ..self }
    }

    pub fn notified(self, is_notified: bool) -> Self {
        Self { is_notified, ..self }
    }

    pub fn effect(&self, state: u64) -> Effect {
        match self.op {
            SyncOp::Wake(_) => self.on_queue(state),
            _ if state == INDETERMINATE => Effect::Misuse("a mutex or the like is used before it has been initialised"),
            _ if state == RETIRED => Effect::Misuse("a mutex or the like is used after it has been destroyed"),
            SyncOp::Retire(family) => {
                destruction_fault(family, state).map_or(changes(RETIRED, false, Order::Relaxed), Effect::Misuse)
            }
            op if op.is_weak() && self.spurious => looks(false, Order::Relaxed),
            op => match op.family() {
                Family::Mutex => self.on_mutex(state),
                Family::Queue(_) => self.on_queue(state),
                Family::Semaphore => self.on_semaphore(state),
                Family::Latch => self.on_latch(state),
                Family::Barrier => self.on_barrier(Barrier::of(state)),
                Family::Once => self.on_once(state),
                Family::Owners => self.on_owners(state),
            },
        }
    }

    /// [thread.mutex.requirements.mutex]: all earlier unlocks synchronize with a lock. A failed try orders nothing.
    fn on_mutex(&self, state: u64) -> Effect {
        let Ownership { owner, depth } = Ownership::of(state);
        let is_own = owner == Some(self.thread);
        match self.op {
            SyncOp::Lock(_) | SyncOp::TryLock { .. } if owner.is_none() => {
                changes(Ownership::by(self.thread, 0), true, Order::Acquire)
            }
            SyncOp::Lock(MutexKind::Recursive) | SyncOp::TryLock { kind: MutexKind::Recursive, .. } if is_own => {
                changes(Ownership::by(self.thread, depth + 1), true, Order::Relaxed)
            }
            SyncOp::Lock(_) => Effect::Blocks,
            SyncOp::TryLock { kind: MutexKind::Standard, .. } if is_own => {
                Effect::Misuse("a thread tries to lock a mutex that it owns")
            }
            SyncOp::TryLock { .. } => looks(false, Order::Relaxed),
            _ if !is_own => Effect::Misuse("a mutex is unlocked by a thread that does not hold it"),
            _ if depth > 0 => changes(Ownership::by(self.thread, depth - 1), false, Order::Relaxed),
            _ => changes(0, false, Order::Release),
        }
    }

    /// [thread.condition.general], [atomics.wait]: waits and notifies have one order, and synchronize with nothing.
    fn on_queue(&self, state: u64) -> Effect {
        let Waiters(mut waiters) = Waiters::of(state, self.interned);
        match self.op {
            SyncOp::Enqueue(_) if self.is_notified => return changes(state, false, Order::Relaxed),
            SyncOp::Enqueue(_) => waiters.push(self.thread),
            SyncOp::Wake(_) if !waiters.contains(&self.thread) => return looks(false, Order::Relaxed),
            SyncOp::Wake(_) if !self.spurious => return Effect::Blocks,
            SyncOp::Wake(_) => waiters.retain(|waiter| *waiter != self.thread),
            _ => waiters.retain(|waiter| !self.wakes.contains(waiter)),
        }
        changes(Waiters(waiters).state(self.interned), matches!(self.op, SyncOp::Enqueue(_)), Order::Relaxed)
    }

    /// [thread.sema.cnt]: a release happens before each acquire that observes its effect.
    fn on_semaphore(&self, state: u64) -> Effect {
        let (count, most) = (permits(state), state >> 31);
        match self.op {
            SyncOp::Release if self.operand > most.saturating_sub(count) => {
                Effect::Misuse("a semaphore is released past its greatest count, or by a negative number")
            }
            SyncOp::Release => changes(state + self.operand, false, Order::Release),
            _ if count > 0 => changes(state - 1, true, Order::Acquire),
            SyncOp::Acquire => Effect::Blocks,
            _ => looks(false, Order::Relaxed),
        }
    }

    /// [thread.latch.class]: a count down happens before the return of each wait.
    fn on_latch(&self, count: u64) -> Effect {
        match self.op {
            SyncOp::CountDown if self.operand > count => Effect::Misuse("a latch is counted down below zero, or up"),
            SyncOp::CountDown => changes(count - self.operand, false, Order::Release),
            _ if count == 0 => looks(true, Order::Acquire),
            SyncOp::AwaitZero => Effect::Blocks,
            _ => looks(false, Order::Relaxed),
        }
    }

    /// [thread.barrier.class]: the arrivals happen before the completion step, and that before the waits return.
    fn on_barrier(&self, barrier: Barrier) -> Effect {
        let Barrier { phase, expected, missing } = barrier;
        match self.op {
            SyncOp::Arrive { .. } if missing == 0 && expected > 0 => Effect::Blocks,
            SyncOp::Arrive { .. } if self.operand == 0 || self.operand > missing => {
                Effect::Misuse("a barrier gets more arrivals than it expects, or none")
            }
            SyncOp::Arrive { drops } => {
                let expected = expected.saturating_sub(drops.into());
                let arrived = Barrier { phase, expected, missing: missing - self.operand };
                let is_last = arrived.missing == 0;
                changes(arrived.state(), phase << 1 | u64::from(is_last), last_acquires(is_last))
            }
            SyncOp::EndPhase => {
                changes(Barrier { phase: phase + 1, expected, missing: expected }.state(), false, Order::Release)
            }
            _ if phase == self.operand => Effect::Blocks,
            _ => looks(false, Order::Acquire),
        }
    }

    /// [thread.once.callonce], [stmt.dcl]: the function's return synchronizes with each call that does not run it.
    fn on_once(&self, state: u64) -> Effect {
        match (self.op, state) {
            (SyncOp::EndOnce, _) => changes(DONE, false, Order::Release),
            (_, 0) => changes(Ownership::by(self.thread, 0), true, Order::Relaxed),
            (_, DONE) => looks(false, Order::Acquire),
            _ => Effect::Blocks,
        }
    }

    /// [util.smartptr.shared]: destroying the object does not race with its owners. The count orders nothing else.
    fn on_owners(&self, count: u64) -> Effect {
        match self.op {
            SyncOp::AddOwner => changes(count.wrapping_add(1), false, Order::Relaxed),
            SyncOp::DropOwner => changes(count.wrapping_sub(1), count == 1, last_acquires(count == 1)),
            _ => looks(count, Order::Relaxed),
        }
    }
}

fn last_acquires(is_last: bool) -> Order {
    if is_last { Order::AcqRel } else { Order::Release }
}
