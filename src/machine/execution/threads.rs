//! The threads of an execution: where each is in the tree, and the little about it that it cannot know itself.

use std::ops::Index;

use crate::machine::thread::NodeId;
use crate::model::graph::ThreadId;
use crate::program::code::Failure;

/// Why an action fails for a reason that only the machine can see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub failure: Failure,
    pub message: &'static str,
}

impl Fault {
    pub fn undefined(message: &'static str) -> Self {
        Self { failure: Failure::Undefined, message }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Thread {
    pub node: NodeId,
    /// What the program knows it by.
    pub id: u64,
    pub is_joined: bool,
    /// Its last action has failed, and it stays paused there.
    pub fault: Option<Fault>,
}

#[derive(Default)]
pub struct Threads(Vec<Thread>);

impl Index<ThreadId> for Threads {
    type Output = Thread;

    fn index(&self, thread: ThreadId) -> &Thread {
        &self.0[thread]
    }
}

impl Threads {
    pub fn all(&self) -> &[Thread] {
        &self.0
    }

    /// The thread that the program knows by this id.
    pub fn with_id(&self, id: u64) -> Option<ThreadId> {
        let likely = (id as usize).wrapping_sub(1);
        if self.0.get(likely).is_some_and(|thread| thread.id == id) {
            return Some(likely);
        }
        self.0.iter().position(|thread| thread.id == id)
    }

    pub fn push(&mut self, node: NodeId, id: u64) {
        self.0.push(Thread { node, id, is_joined: false, fault: None });
    }

    pub fn pop(&mut self) -> Option<Thread> {
        self.0.pop()
    }

    pub fn move_to(&mut self, thread: ThreadId, node: NodeId) {
        self.0[thread].node = node;
    }

    pub fn join(&mut self, thread: ThreadId) {
        self.0[thread].is_joined = true;
    }

    pub fn undo_join(&mut self, thread: ThreadId) {
        self.0[thread].is_joined = false;
    }

    pub fn fail(&mut self, thread: ThreadId, fault: Fault) {
        self.0[thread].fault = Some(fault);
    }

    pub fn undo_failure(&mut self, thread: ThreadId) {
        self.0[thread].fault = None;
    }
}
