//! The search's guesses: which sleeping loads make them, and which reads wait for them.

use super::Incomplete;
use super::guessable::{MOST_VALUES, Site};
use super::worker::{Sleep, Worker};
use crate::model::LoadBuffering;
use crate::model::graph::{EventId, ThreadId};

/// A sleeping load that could have guessed when a later thread did. Its own guesses are other branches, so in this one
/// it reads none of those values.
pub struct PassedOver {
    thread: ThreadId,
    /// The load's index in its thread.
    index: usize,
    values: Vec<u64>,
    /// The guess that was made instead.
    pub by: EventId,
}

impl Worker<'_> {
    /// Every sleeper waits for a store that only another sleeper can make, and any that has a value to guess may break
    /// the circle. A graph is reached through the first that knows the value which it reads there, and so only once.
    pub fn guess(&mut self) {
        let first = self.moves.len();
        for thread in 0..self.machine.thread_count() {
            if self.sleepers[thread].is_none() {
                continue;
            }
            let values = self.values_to_guess(thread);
            if values.len() > MOST_VALUES {
                self.tally.may_have_lost(Incomplete::TooManyValues);
            }
            if self.machine.has_room_for_debt() {
                for value in values {
                    if self.may_come(thread, self.machine.request(thread).address, Some(value)) {
                        self.machine.guesses(thread, value, &mut self.moves);
                    }
                }
            } else if !values.is_empty() {
                self.tally.may_have_lost(Incomplete::TooManyDebts);
            }
        }
        self.push_frame(0, first, Sleep::Impossible);
    }

    pub fn pass_over(&mut self, threads: std::ops::Range<ThreadId>, by: EventId) {
        for thread in threads.filter(|&thread| self.sleepers[thread].is_some()) {
            let index = self.machine.graph.threads()[thread].events.len();
            let values = self.values_to_guess(thread);
            if !values.is_empty() {
                self.passed_over.push(PassedOver { thread, index, values, by });
            }
        }
    }

    /// What the thread's load may not read, because guessing it is another branch.
    pub fn values_passed_over(&self, thread: ThreadId) -> Vec<u64> {
        let index = self.machine.graph.threads()[thread].events.len();
        let own = self.passed_over.iter().filter(|load| (load.thread, load.index) == (thread, index));
        own.flat_map(|load| load.values.iter().copied()).collect()
    }

    fn values_to_guess(&self, thread: ThreadId) -> Vec<u64> {
        let plan = &self.round.plan;
        let mut values = if plan.guessing == LoadBuffering::On && !self.is_debtor_held_up() {
            plan.guessable.narrow_values(&self.machine, thread)
        } else {
            plan.guessable.values(&self.machine, thread, plan.guessing, &self.round.search.constants)
        };
        let passed_over = self.values_passed_over(thread);
        let is_overdrawn =
            |value| plan.guessing == LoadBuffering::On && plan.guessable.is_overdrawn(&self.machine, thread, value);
        values.retain(|&value| !passed_over.contains(&value) && !is_overdrawn(value));
        values
    }

    /// A guess can send its thread a way on which it waits for another. That makes a second cycle, which no execution
    /// shows without the guess, so any load may be the one to break it.
    fn is_debtor_held_up(&self) -> bool {
        let mut debtors = self.machine.debts().iter().map(|&load| self.machine.graph[load].thread());
        debtors.any(|thread| {
            self.sleepers[thread].is_some_and(|sleeper| sleeper.spins || !self.machine.request(thread).may_guess())
        })
    }

    /// A store that runs only after a guess cannot be counted on to show itself, so a read that it could serve sleeps
    /// anyway. That goes for a plain read, a lock and a print too, although they cannot guess themselves.
    #[inline]
    pub fn may_be_served_by_guess(&mut self, reader: ThreadId) -> bool {
        let (machine, plan, request) = (&self.machine, &self.round.plan, self.machine.request(reader));
        if plan.guessing == LoadBuffering::Off && !machine.has_guessed() {
            return false;
        }
        let is_free = plan.guessing == LoadBuffering::ThinAir;
        let others = || (0..machine.thread_count()).filter(|&thread| thread != reader);
        let is_exposed = |thread: ThreadId| plan.guessable.is_exposed(Site::next_of(machine, thread));
        let may_guess = |thread: ThreadId| is_free || plan.guessable.is_on_cycle(Site::next_of(machine, thread));
        // A thread that sleeps may be the one whose store would show this load's cycle.
        let mut sleepers = others().filter(|&thread| self.sleepers[thread].is_some());
        let may_follow_guess = machine.has_guessed()
            || (is_free && request.may_guess())
            || is_exposed(reader)
            || sleepers.any(|thread| may_guess(thread) || is_exposed(thread) || may_guess(reader));
        let (address, is_atomic_load) = (request.address, request.may_guess());
        may_follow_guess
            && others().any(|thread| machine.may_store(thread, request.stores_that_serve()))
            && (!is_atomic_load || self.may_come(reader, address, None))
    }
}
