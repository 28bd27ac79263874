//! The branch of a node in which its load sleeps.
//!
//! A sleep that no store ends is wasted work, so most are tried only once an execution below the node has shown a
//! reason. When several workers are below one node, any of them may be the first to see one, and a [`Claim`] picks that
//! one.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::model::graph::ThreadId;

/// The decision that a thread's load will read a store that has not run yet.
#[derive(Clone, Copy)]
pub struct Sleep {
    pub thread: ThreadId,
    /// The newest store would only make it spin or block.
    pub spins: bool,
}

/// Whether some worker has made a job of the sleep.
#[derive(Clone, Default)]
pub struct Claim(Arc<AtomicBool>);

impl Claim {
    /// True for the first caller only.
    fn win(&self) -> bool {
        !self.0.swap(true, Relaxed)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// No store has been seen that would wake it.
    AwaitsReason,
    Wanted,
    /// Impossible, explored already, or another job's.
    Closed,
}

pub struct SleepBranch {
    sleep: Sleep,
    state: State,
    /// `Some` once other workers are below the node.
    claim: Option<Claim>,
}

impl SleepBranch {
    /// For a node that cannot sleep.
    pub const CLOSED: Self = Self { sleep: Sleep { thread: 0, spins: false }, state: State::Closed, claim: None };

    pub fn wanted(sleep: Sleep) -> Self {
        Self { sleep, state: State::Wanted, claim: None }
    }

    pub fn awaiting_reason(sleep: Sleep) -> Self {
        Self { sleep, state: State::AwaitsReason, claim: None }
    }

    /// For a node that another worker has opened.
    pub fn shared(thread: ThreadId, claim: Claim) -> Self {
        Self { sleep: Sleep { thread, spins: false }, state: State::AwaitsReason, claim: Some(claim) }
    }

    pub fn awaits_reason(&self) -> bool {
        self.state == State::AwaitsReason
    }

    pub fn is_wanted(&self) -> bool {
        self.state == State::Wanted
    }

    pub fn claim(&self) -> Option<Claim> {
        self.claim.clone()
    }

    pub fn note_spinning(&mut self) {
        self.sleep.spins = true;
    }

    /// Other workers are about to go below the node.
    pub fn share(&mut self) {
        if self.state != State::Closed {
            self.claim.get_or_insert_default();
        }
    }

    /// There is a reason to try it. Gives the sleep if the caller must make a job of it, because the node is shared.
    pub fn want(&mut self) -> Option<Sleep> {
        if self.state == State::Closed {
            return None;
        }
        let Some(claim) = &self.claim else {
            self.state = State::Wanted;
            return None;
        };

        self.state = State::Closed;
        let is_first = claim.win();
        is_first.then_some(self.sleep)
    }

    /// Closes the branch, and gives the sleep if it is to be tried.
    pub fn take(&mut self) -> Option<Sleep> {
        let was_wanted = self.is_wanted();
        self.state = State::Closed;
        was_wanted.then_some(self.sleep)
    }
}
