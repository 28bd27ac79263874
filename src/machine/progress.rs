//! Whether threads can go on: spinning, blocking and the end of an execution.

use super::objects::Ownership;
use super::prospects::Prospect;
use super::words::quoted;
use super::{Action, Machine, Stop};
use crate::limits;
use crate::model::graph::{OUTPUT, ThreadId};
use crate::program::code::Failure;
use crate::program::sync::{Family, Queue, SyncOp};
use crate::text::list;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Ready,
    Stopped(Stop),
    Joining(ThreadId),
    /// It waits for a mutex, a semaphore or the like, and has no move.
    Blocked,
    /// It waits to be notified. Its only move is to wake spuriously.
    Waiting,
    /// Its last iteration was idle, and the newest stores would make it go the same way again.
    Spinning,
    /// It follows a guessed pointer to an object that does not exist yet.
    Ahead,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Running,
    Finished,
    /// A thread has failed an assertion or done something undefined, and the others have gone as far as they can.
    Aborted,
    Deadlock,
    /// Some thread keeps working for ever, and the others have ended or wait to join it.
    Endless,
    /// `readsvalue` or a debt that cannot be paid has ruled this execution out.
    DeadEnd,
    /// It has met one of memorder's limits.
    CutShort,
}

impl Machine {
    pub fn is_full(&self) -> bool {
        self.records.len() >= limits::EVENTS
            || self.records.len() * self.threads.len() >= limits::CLOCK_ENTRIES
            || self.history_bytes > limits::HISTORY_BYTES
    }

    /// Whether it takes so much memory that one machine like it is enough.
    pub fn is_heavy(&self) -> bool {
        self.history_bytes > limits::HISTORY_BYTES / 16
    }

    /// The thread that the program knows by this id.
    pub(super) fn thread_with_id(&self, id: u64) -> Option<ThreadId> {
        let likely = (id as usize).wrapping_sub(1);
        let is_likely = self.threads.get(likely).is_some_and(|slot| slot.id == id);
        if is_likely { Some(likely) } else { self.threads.iter().position(|slot| slot.id == id) }
    }

    /// Whether it has a next action that waits for no other thread to end.
    #[inline]
    pub fn can_step(&self, thread: ThreadId) -> bool {
        let request = self.request(thread);
        match request.action {
            Action::Stopped(_) => false,
            _ if self.threads[thread].fault.is_some() => false,
            Action::Join => self
                .thread_with_id(request.operand)
                .is_none_or(|target| self.has_finished(target) || self.fault(thread).is_some()),
            _ => {
                self.debts.is_empty()
                    || self
                        .location(thread)
                        .is_none_or(|location| self.contents_at(location).is_some() || location == OUTPUT)
            }
        }
    }

    pub fn has_finished(&self, thread: ThreadId) -> bool {
        self.request(thread).action == Action::Stopped(Stop::Finished)
    }

    pub fn activity(&self, thread: ThreadId) -> Activity {
        let request = self.request(thread);
        match (request.action, self.threads[thread].fault) {
            (_, Some((failure, _))) => Activity::Stopped(Stop::Failed(failure)),
            (Action::Stopped(stop), _) => Activity::Stopped(stop),
            (Action::Join, _) if !self.can_step(thread) => {
                Activity::Joining(self.thread_with_id(request.operand).unwrap_or(thread))
            }
            _ if !self.can_step(thread) => Activity::Ahead,
            (Action::Sync(SyncOp::Wake(_)), _) if self.is_blocked(thread) => Activity::Waiting,
            (Action::Sync(_), _) if self.is_blocked(thread) => Activity::Blocked,
            _ if self.idle_iteration(thread).is_some_and(|events| self.would_repeat(events)) => Activity::Spinning,
            _ => Activity::Ready,
        }
    }

    /// Returning from `main` ends the process, whatever other threads are doing. So does `exit`.
    pub(super) fn has_exited(&self) -> bool {
        let has_returned = self.program.has_main() && self.has_finished(0) && !self.state(0).extras.has_left;
        has_returned
            || (0..self.threads.len()).any(|thread| self.request(thread).action == Action::Stopped(Stop::Exited))
    }

    pub fn status(&self) -> Status {
        let (mut ready, mut stuck, mut failed, mut cut) = (false, false, false, self.is_full());
        for thread in (0..self.threads.len()).filter(|&thread| !self.has_finished(thread)) {
            match self.activity(thread) {
                Activity::Ready => ready = true,
                Activity::Stopped(Stop::Discarded) => return Status::DeadEnd,
                Activity::Stopped(Stop::Exited) => {}
                Activity::Stopped(Stop::Failed(Failure::Unsupported)) => cut = true,
                Activity::Stopped(Stop::Failed(_)) => failed = true,
                _ => stuck = true,
            }
        }
        let prospect = (stuck && !ready && !cut).then(|| self.prospect());
        ready |= matches!(prospect, Some(Prospect::Open | Prospect::Unknown));
        match prospect {
            _ if cut && (!ready || self.is_full()) => Status::CutShort,
            _ if !self.debts.is_empty() && (!ready || self.unpayable_debt().is_some()) => Status::DeadEnd,
            _ if ready => Status::Running,
            _ if failed => Status::Aborted,
            Some(Prospect::Closed { working }) if !self.has_exited() => {
                if self.stuck_beside(&working).is_empty() {
                    Status::Endless
                } else {
                    Status::Deadlock
                }
            }
            _ => Status::Finished,
        }
    }

    /// The threads that a run should step: those that are ready, or else the spinning ones, if that leads anywhere.
    pub fn movable_threads(&self) -> Vec<ThreadId> {
        let those = |activity| (0..self.threads.len()).filter(|&thread| self.activity(thread) == activity).collect();
        let ready: Vec<ThreadId> = those(Activity::Ready);
        match () {
            () if self.is_full() => Vec::new(),
            () if ready.is_empty() && self.status() == Status::Running => those(Activity::Spinning),
            () => ready,
        }
    }

    /// Whether the final values mean anything: no thread is left waiting for one that failed.
    pub fn has_outcome(&self, status: Status) -> bool {
        status == Status::Finished
            || status == Status::Aborted
                && (0..self.threads.len()).all(|thread| matches!(self.activity(thread), Activity::Stopped(_)))
    }

    /// The one thread whose next steps alone can unblock this one, if there is such a one.
    pub(super) fn awaited_thread(&self, thread: ThreadId) -> Option<ThreadId> {
        match (self.activity(thread), self.request(thread).sync().map(SyncOp::family)) {
            (Activity::Joining(target), _) => Some(target),
            (Activity::Blocked, Some(Family::Mutex | Family::Once)) => {
                Ownership::of(self.state_of(self.location(thread)?)).owner
            }
            _ => None,
        }
    }

    pub fn describe_activity(&self, thread: ThreadId) -> String {
        match self.activity(thread) {
            Activity::Ready if self.is_full() => "the execution has reached memorder's limit on steps".into(),
            Activity::Stopped(Stop::Failed(_)) => {
                self.failure(thread).map(|(_, message)| message.to_owned()).unwrap_or_default()
            }
            _ => format!("it {}", self.what_it_does(thread)),
        }
    }

    /// With the thread as the subject.
    pub(super) fn what_it_does(&self, thread: ThreadId) -> String {
        match self.activity(thread) {
            Activity::Ready => "is ready".into(),
            Activity::Stopped(Stop::Finished | Stop::Exited) => "has finished".into(),
            Activity::Stopped(Stop::Hung) => "loops for ever without touching shared memory".into(),
            Activity::Stopped(Stop::Discarded) => "read a value that the program rules out".into(),
            Activity::Stopped(Stop::Failed(_)) => "has failed".into(),
            Activity::Joining(other) => format!("waits for {} to finish", self.thread_name(other)),
            Activity::Blocked | Activity::Waiting => self.what_it_waits_for(thread),
            Activity::Spinning => {
                let events = self.idle_iteration(thread).unwrap_or_default().iter().map(|&id| &self.graph[id]);
                let reads = events.filter(|event| event.reads() && !(event.is_on_object() && event.writes()));
                let names: indexmap::IndexSet<String> =
                    reads.map(|event| quoted(&self.location_name(event.location()))).collect();
                if names.is_empty() {
                    "spins".into()
                } else {
                    format!("spins, and has read the newest value of {}", list(names))
                }
            }
            Activity::Ahead => "follows a guessed pointer to an object that does not exist yet".into(),
        }
    }

    fn what_it_waits_for(&self, thread: ThreadId) -> String {
        let object = self.location(thread).map(|location| quoted(&self.location_name(location))).unwrap_or_default();
        let holder = self.awaited_thread(thread).map(|holder| match self.thread_name(holder) {
            _ if holder == thread => "it itself".into(),
            name if self.has_finished(holder) => format!("{name}, now finished,"),
            name => name,
        });
        let holder = holder.unwrap_or_default();
        match self.request(thread).sync().map(SyncOp::family) {
            Some(Family::Mutex) => format!("waits for the mutex {object}, which {holder} holds"),
            Some(Family::Once) => format!("waits for {object}, which {holder} is in the middle of"),
            Some(Family::Semaphore) => format!("waits for a release of the semaphore {object}"),
            Some(Family::Latch) => format!("waits for the latch {object} to reach zero"),
            Some(Family::Barrier) => format!("waits for others to arrive at the barrier {object}"),
            Some(Family::Queue(Queue::Atomic)) => format!("waits for {object} to be changed and notified"),
            _ => format!("waits for a notify on {object}"),
        }
    }
}
