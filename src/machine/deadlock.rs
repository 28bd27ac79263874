//! Which threads can never go on.
//!
//! A deadlock is a state from which some threads can never go on, although spinning ones read the newest stores and no
//! wake-up is spurious. It counts while other threads still run, and when `main` has returned without joining. To join a
//! thread that works for ever is no deadlock, and neither is it if a detached thread merely waits at exit.

use super::prospects::Prospect;
use super::{Activity, Machine, Stop};
use crate::model::graph::ThreadId;
use crate::program::code::StoreFilter;
use crate::text::list;

impl Machine {
    fn is_held_up(&self, thread: ThreadId) -> bool {
        use Activity::*;
        matches!(self.activity(thread), Joining(_) | Blocked | Waiting | Spinning | Stopped(Stop::Hung))
    }

    /// The threads that can never go on, with those that only wait at exit.
    fn stuck_threads(&self) -> Vec<ThreadId> {
        let threads = 0..self.threads.len();
        let is_quiet = threads.clone().all(|thread| self.has_finished(thread) || self.is_held_up(thread));
        if let Some(Prospect::Closed { working }) = is_quiet.then(|| self.prospect()) {
            return self.stuck_beside(&working);
        }
        // Whatever the running threads do, these are out of their reach.
        let mut is_stuck: Vec<bool> =
            threads.clone().map(|thread| self.is_held_up(thread) && !self.stirs(thread)).collect();
        let mut changed = is_stuck.contains(&true);
        while std::mem::take(&mut changed) {
            let running = threads.clone().filter(|&thread| !is_stuck[thread] && !self.has_finished(thread));
            let may_store = running.fold(StoreFilter::default(), |all, thread| all | self.reach_of(thread));
            for thread in threads.clone() {
                let may_be_freed = || match self.awaited_thread(thread) {
                    Some(other) => !is_stuck[other] && !self.has_finished(other),
                    None => may_store.meets(self.watched_by(thread)),
                };
                if is_stuck[thread] && may_be_freed() {
                    is_stuck[thread] = false;
                    changed = true;
                }
            }
        }
        threads.filter(|&thread| is_stuck[thread]).collect()
    }

    /// A thread that has failed, or ended the process, counts with all that it would have done otherwise.
    fn reach_of(&self, thread: ThreadId) -> StoreFilter {
        let frame = &self.state(thread).frame;
        self.step(thread).may_store | frame.may_store(&self.program, frame.next)
    }

    fn watched_by(&self, thread: ThreadId) -> StoreFilter {
        let iteration = self.idle_iteration(thread).unwrap_or_default().iter().map(|&id| self.request_of(id));
        let reads = iteration.chain([self.request(thread)]).filter(|request| request.reads());
        reads.fold(StoreFilter::default(), |all, request| all | request.stores_that_serve())
    }

    /// In a state that can only come back to itself: the threads that neither work nor join one that does.
    pub(super) fn stuck_beside(&self, working: &[ThreadId]) -> Vec<ThreadId> {
        let joined =
            |&thread: &ThreadId| if let Activity::Joining(other) = self.activity(thread) { Some(other) } else { None };
        let follows_work = |thread| {
            std::iter::successors(Some(thread), joined).take(self.threads.len()).any(|other| working.contains(&other))
        };
        (0..self.threads.len()).filter(|&thread| self.is_held_up(thread) && !follows_work(thread)).collect()
    }

    fn is_detached(&self, thread: ThreadId) -> bool {
        // The library of format 1 does not tell the machine.
        self.program.edition.is_frozen()
            || (0..self.threads.len()).any(|other| self.state(other).extras.detached.contains(&self.threads[thread].id))
    }

    /// Whether the chain of threads that it waits for ends in a circle, or at a thread that has finished.
    fn waits_in_vain(&self, thread: ThreadId) -> bool {
        let mut chain = std::iter::successors(Some(thread), |&waiter| self.awaited_thread(waiter));
        chain.clone().nth(self.threads.len()).is_some() || chain.any(|other| self.has_finished(other))
    }

    /// The deadlocked threads, and the detached ones that merely wait while the process ends without them.
    pub(super) fn deadlocked_and_abandoned(&self) -> (Vec<ThreadId>, Vec<ThreadId>) {
        let stuck = self.stuck_threads();
        let can_exit = self.program.has_main() && !stuck.contains(&0) && !self.state(0).extras.has_left;
        stuck.iter().partition(|&&thread| !can_exit || !self.is_detached(thread) || self.waits_in_vain(thread))
    }

    /// A loop has one line, wherever in it the thread is.
    pub(super) fn waiting_line(&self, thread: ThreadId) -> u32 {
        let iteration = self.idle_iteration(thread).filter(|_| self.activity(thread) == Activity::Spinning);
        iteration.and_then(|events| events.iter().map(|&id| self.line_of(id)).min()).unwrap_or(self.line(thread))
    }

    pub(super) fn describe_wait(&self, thread: ThreadId) -> String {
        format!("{} (line {}) {}", self.thread_name(thread), self.waiting_line(thread), self.what_it_does(thread))
    }

    fn outlives_main(&self, thread: ThreadId) -> bool {
        thread != 0 && !self.threads[thread].joined && self.program.has_main()
    }

    /// Whether an execution that has ended leaves a thread waiting or not joined, or a mutex locked.
    pub fn has_loose_ends(&self) -> bool {
        (0..self.threads.len())
            .any(|thread| !self.has_finished(thread) || self.step(thread).owns_mutex || self.outlives_main(thread))
    }

    /// What is no finding, but worth knowing about an execution that goes no further.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.has_exited() {
            let (_, abandoned) = self.deadlocked_and_abandoned();
            let note = |thread| format!("when the program exits, the detached thread {}", self.describe_wait(thread));
            notes.extend(abandoned.into_iter().map(note));
            let unjoined = (0..self.threads.len()).filter(|&thread| self.outlives_main(thread));
            let names: Vec<String> = unjoined.map(|thread| self.thread_name(thread)).collect();
            if !names.is_empty() {
                let names = list(names);
                notes.push(format!(
                    "nothing joins {names}, which the program's exit may stop at any point; the outcomes are those in \
                     which every thread goes as far as it can"
                ));
            }
        } else if let Prospect::Closed { working } = self.prospect() {
            let note = |thread| {
                format!(
                    "{} can go round the loop on line {} for ever",
                    self.thread_name(thread),
                    self.waiting_line(thread)
                )
            };
            notes.extend(working.into_iter().filter(|&thread| self.activity(thread) == Activity::Spinning).map(note));
        }
        notes
    }
}
