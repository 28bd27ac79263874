//! Whether threads can go on: spinning, blocking, deadlock and the end of an execution.

use super::{Action, Choice, Machine, Stop};
use crate::limits;
use crate::model::graph::{EventId, Kind, OUTPUT, ThreadId};
use crate::program::code::{Atomic, Failure};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Ready,
    Stopped(Stop),
    Joining(ThreadId),
    /// It wants a mutex that is held.
    Locked,
    /// It is in `wait`, and no notify is eligible to unblock it.
    Waiting,
    /// Its last iteration changed nothing, although it read the newest stores.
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

    /// Whether it has a next action that waits for no other thread to end.
    #[inline]
    pub fn can_step(&self, thread: ThreadId) -> bool {
        let request = self.request(thread);
        match request.action {
            Action::Stopped(_) => false,
            _ if self.threads[thread].fault.is_some() => false,
            Action::Join => self
                .threads
                .get(request.operand as usize)
                .is_none_or(|_| self.has_finished(request.operand as usize) || self.fault(thread).is_some()),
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

    /// The events of the loop iteration that the thread has just ended, if it changed nothing.
    #[inline]
    pub fn idle_iteration(&self, thread: ThreadId) -> Option<&[EventId]> {
        let events = &self.graph.threads()[thread].events[self.step(thread).repeats? as usize..];
        self.changes_nothing(events).then_some(events)
    }

    fn changes_nothing(&self, events: &[EventId]) -> bool {
        let mut held = 0_i64;
        let is_harmless = |&id: &EventId| {
            let event = &self.graph[id];
            let previous = || {
                self.graph.value(event.location(), self.graph.locations[event.location()].store_at(event.position - 1))
            };
            match (event.kind, self.request_of(id).action) {
                // Taking a mutex and giving it back cancel out.
                (Kind::Update, Action::Access(atomic @ (Atomic::Lock | Atomic::TryLock { .. } | Atomic::Unlock))) => {
                    held += if atomic == Atomic::Unlock { -1 } else { 1 } * (event.location as i64).pow(2);
                    true
                }
                (Kind::Update, action) => event.written == event.read && action != Action::Print,
                (Kind::Store, _) => event.written == previous(),
                (kind, _) => matches!(kind, Kind::Load | Kind::Fence | Kind::Notify),
            }
        };
        events.iter().all(is_harmless) && held == 0
    }

    /// Whether another try could not read anything newer.
    fn read_newest(&self, id: EventId) -> bool {
        let event = &self.graph[id];
        let Some(source) = event.source else { return !event.reads() };
        let later = &self.graph.locations[event.location()].stores[self.graph.position(source) as usize..];
        match self.request_of(id).action {
            _ if matches!(self.move_of(id).choice, Choice::Read { spurious: true, .. }) => false,
            Action::Access(Atomic::Lock | Atomic::TryLock { .. } | Atomic::Unlock) if event.writes() => true,
            _ => later.iter().all(|&store| self.graph[store].written == event.read),
        }
    }

    /// [atomics.wait]: a later store than the one that the wait saw happens before some notify.
    pub fn is_eligible_to_wake(&self, wait: EventId) -> bool {
        let (event, graph) = (&self.graph[wait], &self.graph);
        let later = &graph.locations[event.location()].stores
            [event.source.map_or(0, |source| graph.position(source)) as usize..];
        self.notifies.iter().rev().any(|&notify| {
            graph[notify].location == event.location && later.iter().any(|&store| self.hb.holds(graph, store, notify))
        })
    }

    pub fn activity(&self, thread: ThreadId) -> Activity {
        let request = self.request(thread);
        let is_held = |location| {
            self.graph.value(location, self.graph.newest(location)) != request.expected && self.fault(thread).is_none()
        };
        match (request.action, self.threads[thread].fault) {
            (_, Some((failure, _))) => Activity::Stopped(Stop::Failed(failure)),
            (Action::Stopped(stop), _) => Activity::Stopped(stop),
            (Action::Join, _) if !self.can_step(thread) => Activity::Joining(request.operand as usize),
            _ if !self.can_step(thread) => Activity::Ahead,
            (Action::Access(Atomic::Lock), _) if self.location(thread).is_some_and(is_held) => Activity::Locked,
            _ => match self.idle_iteration(thread) {
                Some(&[wait])
                    if self.request_of(wait).action == Action::Access(Atomic::Wait)
                        && !self.is_eligible_to_wake(wait) =>
                {
                    Activity::Waiting
                }
                Some(events) if events.iter().all(|&id| self.read_newest(id)) => Activity::Spinning,
                _ => Activity::Ready,
            },
        }
    }

    pub fn status(&self) -> Status {
        let (mut ready, mut stuck, mut failed, mut cut, mut exited) = (false, false, false, self.is_full(), false);
        for thread in (0..self.threads.len()).filter(|&thread| !self.has_finished(thread)) {
            match self.activity(thread) {
                Activity::Ready => ready = true,
                Activity::Stopped(Stop::Discarded) => return Status::DeadEnd,
                Activity::Stopped(Stop::Exited) => exited = true,
                Activity::Stopped(Stop::Failed(Failure::Unsupported)) => cut = true,
                Activity::Stopped(Stop::Failed(_)) => failed = true,
                _ => stuck = true,
            }
        }
        // Returning from `main` ends the process, whatever detached threads are still waiting for.
        exited |= self.program.has_main() && self.has_finished(0);
        match () {
            () if cut && (!ready || self.is_full()) => Status::CutShort,
            () if !self.debts.is_empty() && (!ready || self.unpayable_debt().is_some()) => Status::DeadEnd,
            () if ready => Status::Running,
            () if failed => Status::Aborted,
            () if stuck && !exited => Status::Deadlock,
            () => Status::Finished,
        }
    }

    /// Whether the final values mean anything: no thread is left waiting for one that failed.
    pub fn has_outcome(&self, status: Status) -> bool {
        status == Status::Finished
            || status == Status::Aborted
                && (0..self.threads.len()).all(|thread| matches!(self.activity(thread), Activity::Stopped(_)))
    }

    pub fn describe_activity(&self, thread: ThreadId) -> String {
        let location = || self.location(thread).map(|location| self.location_name(location)).unwrap_or_default();
        match self.activity(thread) {
            Activity::Ready if self.is_full() => "the execution has reached memorder's limit on steps".into(),
            Activity::Ready => "it is ready".into(),
            Activity::Stopped(Stop::Finished | Stop::Exited) => "it has finished".into(),
            Activity::Stopped(Stop::Hung) => "it loops for ever without touching shared memory".into(),
            Activity::Stopped(Stop::Discarded) => "it read a value that the program rules out".into(),
            Activity::Stopped(Stop::Failed(_)) => {
                self.failure(thread).map(|(_, message)| message.to_owned()).unwrap_or_default()
            }
            Activity::Joining(other) => format!("it waits for {} to finish", self.thread_name(other)),
            Activity::Locked => format!("it waits for the mutex {}", location()),
            Activity::Waiting => format!("it waits on {}, and no notify can wake it", location()),
            Activity::Spinning => format!("it spins, and has read the newest value of {}", location()),
            Activity::Ahead => "it follows a guessed pointer to an object that does not exist yet".into(),
        }
    }
}
