//! A move: which thread goes next, and which way its action goes. A list of moves fixes an execution.

use crate::model::graph::{Store, ThreadId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Choice {
    /// The action has only one way to go.
    Proceed,
    /// A weak compare-exchange may fail although it reads the expected value.
    Read { from: Store, spurious: bool },
    /// The store goes right after this one in the modification order.
    Write { after: Store },
    /// Reads a store that has not run yet. If it writes too, that goes `after` this store.
    Guess { value: u64, after: Option<Store> },
    /// The waiter that a `notify_one` wakes.
    Wake { waiter: u16 },
}

impl Choice {
    pub fn read(from: Store) -> Self {
        Self::Read { from, spurious: false }
    }

    pub fn read_spuriously(from: Store) -> Self {
        Self::Read { from, spurious: true }
    }

    pub fn is_spurious_read(self) -> bool {
        matches!(self, Self::Read { spurious: true, .. })
    }

    pub fn is_guess(self) -> bool {
        matches!(self, Self::Guess { .. })
    }

    /// The store that it reads, or writes after.
    pub fn store(self) -> Option<Store> {
        match self {
            Self::Read { from, .. } => Some(from),
            Self::Write { after } => Some(after),
            Self::Guess { after, .. } => after,
            Self::Proceed | Self::Wake { .. } => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub thread: u16,
    pub choice: Choice,
    /// Bit `i` is set if this store is what the `i`th open debt reads.
    pub pays: u64,
}

impl Move {
    pub fn new(thread: ThreadId, choice: Choice) -> Self {
        Self { thread: thread as u16, choice, pays: 0 }
    }

    pub fn thread(self) -> ThreadId {
        self.thread.into()
    }
}
