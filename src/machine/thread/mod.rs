//! One thread on its own: it runs until it needs shared memory, and goes on when it is given the answer.
//!
//! A thread is a pure function of those answers. Its states are therefore kept in a tree and never change, which makes
//! undo free and lets the search run each stretch of thread-local work only once.

mod access;
mod dependencies;
mod grouping;
mod interpreter;
mod memory;
mod repetition;
mod services;
mod state;
mod tree;

pub use grouping::Grouping;
pub use memory::{Header, Published};
pub use state::{Frame, State};
pub use tree::{NodeId, Reply, Step, Tree};

use crate::program::Order;
use crate::program::code::{Atomic, Failure, StoreFilter};
use crate::program::sync::{Family, Queue, SyncOp};

/// What a thread is about to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// A plain access is a load or a store with [`Order::Plain`].
    Access(Atomic),
    Sync(SyncOp),
    Print,
    Fence,
    Spawn,
    Join,
    /// With the way that it was freed, or `Automatic` when it goes out of scope.
    Destroy(crate::program::Storage),
    /// `delete[]` asks how many elements a shared array has.
    Measure,
    Stopped(Stop),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Finished,
    /// It called `exit`.
    Exited,
    Failed(Failure),
    Discarded,
    /// It loops for ever without touching shared memory.
    Hung,
}

/// An action with its operands.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub action: Action,
    pub order: Order,
    pub failure_order: Order,
    pub address: u64,
    /// The value to store, the text to print, the id of the thread to join or the thread's result.
    pub operand: u64,
    pub expected: u64,
}

impl Request {
    pub fn new(action: Action) -> Self {
        Self { action, order: Order::Plain, failure_order: Order::Plain, address: 0, operand: 0, expected: 0 }
    }

    pub fn atomic(&self) -> Option<Atomic> {
        match self.action {
            Action::Access(atomic) => Some(atomic),
            Action::Print => Some(Atomic::Exchange),
            _ => None,
        }
    }

    pub fn sync(&self) -> Option<SyncOp> {
        if let Action::Sync(op) = self.action { Some(op) } else { None }
    }

    /// What tells its location from all others. An atomic's queue of waiters is a location beside it.
    pub fn cell(&self) -> u64 {
        self.address | u64::from(self.sync().is_some_and(|op| op.family() == Family::Queue(Queue::Atomic)))
    }

    /// Whether it is an ordinary use of memory, which orders nothing.
    pub fn is_plain(&self) -> bool {
        matches!(self.action, Action::Access(_) | Action::Destroy(_) | Action::Measure) && self.order == Order::Plain
    }

    pub fn reads(&self) -> bool {
        self.sync().is_some() || self.atomic().is_some_and(|atomic| atomic != Atomic::Store)
    }

    pub fn may_write(&self) -> bool {
        match self.sync() {
            Some(op) => !op.awaits() && !matches!(op, SyncOp::TestZero | SyncOp::CountOwners),
            None => self.atomic().is_some_and(|atomic| !matches!(atomic, Atomic::Load | Atomic::Wait)),
        }
    }

    /// The stores that could give this read another value.
    pub fn stores_that_serve(&self) -> StoreFilter {
        match self.sync() {
            Some(op) => StoreFilter::of_objects(op.family()),
            None if self.is_plain() => StoreFilter::of(self.address) | StoreFilter::PLAIN_THROUGH_POINTER,
            None => StoreFilter::of(self.address),
        }
    }

    pub fn compares(&self) -> bool {
        matches!(self.action, Action::Access(Atomic::CompareExchange { .. }))
    }

    /// Whether it may fail spuriously.
    pub fn is_weak(&self) -> bool {
        self.action == Action::Access(Atomic::CompareExchange { weak: true })
            || self.sync().is_some_and(SyncOp::is_weak)
    }

    /// Only a program's own atomic loads may read a store that has not run yet.
    pub fn may_guess(&self) -> bool {
        use Atomic::*;
        self.order.is_atomic()
            && matches!(self.action, Action::Access(Load | Wait | Exchange | Fetch(..) | CompareExchange { .. }))
    }

    /// What an access to memory stores if it reads `old`.
    pub fn stores(&self, old: u64) -> Option<u64> {
        match self.atomic()? {
            Atomic::Load | Atomic::Wait => None,
            Atomic::Store | Atomic::Exchange => Some(self.operand),
            Atomic::Fetch(fetch, ty) => Some(fetch.apply(ty, old, self.operand)),
            Atomic::CompareExchange { .. } => (old == self.expected).then_some(self.operand),
        }
    }
}
