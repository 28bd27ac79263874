//! What stands today for an event of format 1.
//!
//! The old library built its objects from atomics. So the function that made an event, and what the event read, tell
//! which of today's operations it amounts to.

use crate::machine::Machine;
use crate::model::graph::EventId;
use crate::program::sync::{Queue, SyncOp};

/// What an old `once_flag` holds while its function runs.
const ONCE_RUNNING: u64 = 1;

#[derive(Clone, Copy)]
pub enum Counterpart {
    /// The same action at the same place.
    Same,
    Operation {
        is_one: fn(SyncOp) -> bool,
        /// What it must tell its thread, if that matters.
        answer: Option<u64>,
    },
    /// The event begins a call into the library, which may be a step of plain accesses.
    Call,
    Nothing,
}

impl Counterpart {
    pub fn of(old: &Machine, id: EventId) -> Self {
        let request = old.request_of(id);
        let grouping = old.grouping_of(id);
        if !grouping.in_library {
            return Self::Same;
        }
        if request.is_plain() {
            return if grouping.is_same_call { Self::Nothing } else { Self::Call };
        }

        let calls = old.library_calls(id);
        let function = calls.first().copied().unwrap_or("");
        match request.sync() {
            Some(op) if is_locking(op) => Self::answering(is_locking, old.answer_of(id)),
            Some(SyncOp::Unlock) if calls.contains(&"pthread_cond_wait") => {
                Self::operation(|op| op == SyncOp::Enqueue(Queue::Condition))
            }
            Some(SyncOp::Unlock) => Self::operation(|op| op == SyncOp::Unlock),
            None if function == "pthread_cond_broadcast" => Self::operation(SyncOp::notifies),
            _ => Self::of_atomic(old, id, function, &calls),
        }
    }

    /// For an event of `function`, which is one of the library's `calls` that the thread was in.
    fn of_atomic(old: &Machine, id: EventId, function: &str, calls: &[&str]) -> Self {
        let event = &old.graph[id];
        let is_zero = event.read == 0;
        let finds_no_permit = old.request_of(id).compares() || event.read.cast_signed() <= 0;

        match function {
            "pthread_cond_broadcast" | "pthread_cond_wait" | "lock" | "unlock" => Self::Nothing,
            "release" => Self::operation(|op| op == SyncOp::Release),
            "try_acquire" if event.writes() => {
                Self::answering(|op| matches!(op, SyncOp::Acquire | SyncOp::TryAcquire { .. }), 1)
            }
            "try_acquire" if finds_no_permit && !calls.contains(&"acquire") => {
                Self::answering(|op| matches!(op, SyncOp::TryAcquire { .. }), 0)
            }
            "count_down" => Self::operation(|op| op == SyncOp::CountDown),
            "try_wait" if is_zero || !calls.contains(&"wait") => {
                Self::answering(|op| matches!(op, SyncOp::AwaitZero | SyncOp::TestZero), is_zero.into())
            }
            "__once_begin" if event.read != ONCE_RUNNING => {
                Self::answering(|op| op == SyncOp::BeginOnce, event.writes().into())
            }
            "__once_end" => Self::operation(|op| op == SyncOp::EndOnce),
            "shared_ptr" => Self::operation(|op| op == SyncOp::AddOwner),
            "~shared_ptr" if event.writes() => Self::operation(|op| op == SyncOp::DropOwner),
            "use_count" => Self::answering(|op| op == SyncOp::CountOwners, event.read),
            "try_acquire" | "try_wait" | "__once_begin" | "~shared_ptr" => Self::Nothing,
            _ => Self::Same,
        }
    }

    fn operation(is_one: fn(SyncOp) -> bool) -> Self {
        Self::Operation { is_one, answer: None }
    }

    fn answering(is_one: fn(SyncOp) -> bool, answer: u64) -> Self {
        Self::Operation { is_one, answer: Some(answer) }
    }
}

fn is_locking(op: SyncOp) -> bool {
    matches!(op, SyncOp::Lock(_) | SyncOp::TryLock { .. })
}
