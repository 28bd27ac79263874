//! The operations on synchronisation objects: mutexes, condition variables and the rest.
//!
//! Such an object is one cell, whose value only the machine interprets. The library is a thin layer of names over these
//! operations, and the machine says what each of them does.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MutexKind {
    /// Its owner may not try to lock it, nor end.
    Standard,
    Recursive,
    Posix,
}

/// Who sleeps in a queue of waiters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Queue {
    Condition,
    /// The threads that are blocked in `wait` on an atomic. The queue lies beside the atomic's value.
    Atomic,
}

/// Each takes the object's address, then the operand that its comment names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SyncOp {
    Lock(MutexKind),
    /// A weak one may fail although the mutex is free.
    TryLock {
        kind: MutexKind,
        weak: bool,
    },
    Unlock,
    /// The unlock inside a wait on a condition variable.
    UnlockToWait,
    /// the mutex. Joins the queue, and answers whether it has.
    Enqueue(Queue),
    /// Goes on once a notify has taken the thread off the queue, or spuriously.
    Wake(Queue),
    NotifyOne(Queue),
    NotifyAll(Queue),
    Acquire,
    TryAcquire {
        weak: bool,
    },
    /// how many permits
    Release,
    /// by how much
    CountDown,
    AwaitZero,
    TestZero,
    /// how many arrivals. Answers twice the phase, plus 1 for the last arrival.
    Arrive {
        drops: bool,
    },
    EndPhase,
    /// the phase
    AwaitPhase,
    /// Answers whether this thread is the one to run the function.
    BeginOnce,
    EndOnce,
    /// the owned object
    AddOwner,
    /// the owned object. Answers whether this was the last owner.
    DropOwner,
    /// the owned object
    CountOwners,
    /// POSIX's `_destroy` functions, after which the object may only be initialised again.
    Retire(Family),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Mutex,
    Queue(Queue),
    Semaphore,
    Latch,
    Barrier,
    Once,
    Owners,
}

impl SyncOp {
    pub fn family(self) -> Family {
        use SyncOp::*;
        match self {
            Lock(_) | TryLock { .. } | Unlock | UnlockToWait => Family::Mutex,
            Enqueue(queue) | Wake(queue) | NotifyOne(queue) | NotifyAll(queue) => Family::Queue(queue),
            Acquire | TryAcquire { .. } | Release => Family::Semaphore,
            CountDown | AwaitZero | TestZero => Family::Latch,
            Arrive { .. } | EndPhase | AwaitPhase => Family::Barrier,
            BeginOnce | EndOnce => Family::Once,
            AddOwner | DropOwner | CountOwners => Family::Owners,
            Retire(family) => family,
        }
    }

    /// Whether it may fail for no reason.
    pub fn is_weak(self) -> bool {
        matches!(self, Self::TryLock { weak: true, .. } | Self::TryAcquire { weak: true } | Self::TestZero)
    }

    /// Whether it may find the object as it was earlier. What it learns so orders nothing.
    pub fn may_be_stale(self) -> bool {
        matches!(self, Self::TryLock { .. } | Self::TryAcquire { .. } | Self::TestZero | Self::CountOwners)
    }

    /// Whether what it finds there is more than a spurious failure would tell the program.
    pub fn observes(self) -> bool {
        self.may_be_stale() && !self.is_weak()
    }

    /// Whether it only waits for one particular operation of another thread.
    pub fn awaits(self) -> bool {
        matches!(self, Self::Wake(_) | Self::AwaitZero | Self::AwaitPhase)
    }

    /// Whether only this thread can change the object next, so that no other order is worth trying.
    pub fn is_exclusive(self) -> bool {
        matches!(self, Self::Unlock | Self::UnlockToWait | Self::EndOnce | Self::EndPhase)
    }

    pub fn notifies(self) -> bool {
        matches!(self, Self::NotifyOne(_) | Self::NotifyAll(_))
    }

    /// Whether it never blocks, and has one way to go.
    pub fn is_immediate(self) -> bool {
        use SyncOp::*;
        self.is_exclusive()
            || matches!(self, Enqueue(_) | NotifyAll(_) | Release | CountDown | AddOwner | DropOwner | Retire(_))
    }

    /// Whether it is the second half of what the thread did last.
    pub fn completes_step(self) -> bool {
        matches!(self, Self::UnlockToWait | Self::Enqueue(Queue::Atomic))
    }
}
