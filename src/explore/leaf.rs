//! What to do when no thread is left to step: count the execution, confirm a deadlock, or let a sleeping load guess.

use std::hash::BuildHasher;
use std::sync::atomic::Ordering::Relaxed;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::results::merge_into;
use super::worker::{Sleep, Worker};
use super::{Found, Incomplete, Results};
use crate::limits;
use crate::machine::{Activity, Machine, Needs, Outcome, Status};
use crate::model::LoadBuffering;
use crate::model::graph::{Event, Store};

const MOST_IMPOSSIBLE: usize = 64;

#[derive(Default)]
pub struct Tally {
    results: Results,
    /// By [`Machine::outcome_key`], with the job that last offered a witness. `None` if a filter rejects it.
    outcomes: IndexMap<Vec<u64>, (Found<Option<Outcome>>, u64), FxBuildHasher>,
    key: Vec<u64>,
    /// Within a job the first witness is the earliest, so later ones need no comparing.
    pub job: u64,
    reported: u64,
}

impl Tally {
    pub fn take_unreported(&mut self) -> u64 {
        self.results.executions - std::mem::replace(&mut self.reported, self.results.executions)
    }

    pub fn finding_count(&self) -> usize {
        self.results.findings.len()
    }

    pub fn into_results(mut self) -> Results {
        for (Found { what, executions, needs, witness, rank }, _) in self.outcomes.into_values() {
            if let Some(outcome) = what {
                merge_into(&mut self.results.outcomes, outcome, Found { what: (), executions, needs, witness, rank });
            }
        }
        self.results
    }
}

/// The same for the same graph, in whatever order its events ran.
fn fingerprint(machine: &Machine, counts: impl Fn(&Event) -> bool, with_order: bool) -> u64 {
    let graph = &machine.graph;
    let place = |event: &Event| (event.thread, event.index);
    let describe = |event: &Event| {
        (
            place(event),
            event.source.and_then(Store::event).map(|id| place(&graph[id])),
            event.read,
            with_order.then_some(event.position),
        )
    };
    let hasher = std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::default();
    graph
        .events
        .iter()
        .filter(|event| counts(event))
        .fold(0, |sum, event| sum.wrapping_add(hasher.hash_one(describe(event))))
}

impl Worker<'_> {
    pub fn leaf(&mut self) {
        let (depth, threads) = (self.machine.depth(), 0..self.machine.thread_count());
        let mut status = self.machine.status();
        if status == Status::Running {
            if threads.clone().any(|thread| self.machine.can_step(thread) && self.is_cut(thread)) {
                self.round.cut.store(true, Relaxed);
            }
            // A spinning thread's last try was left out. Making it shows whether the thread is really stuck.
            if threads.clone().filter_map(|thread| self.sleepers[thread]).all(|sleeper| sleeper.spins)
                && self.try_once_more()
            {
                status = self.machine.status();
            } else {
                self.machine.undo_to(depth);
            }
        }
        if status == Status::CutShort {
            self.round.cut.fetch_or(self.machine.is_full(), Relaxed);
            self.tally.results.incomplete = self.machine.limit_met().map(Incomplete::Limit);
        }
        let has_sleepers = status != Status::Finished && threads.clone().any(|thread| self.sleepers[thread].is_some());
        if status != Status::DeadEnd && self.machine.debts().is_empty() {
            self.record(status);
        }
        self.machine.undo_to(depth);
        let may_guess = self.guessing == LoadBuffering::ThinAir
            || (self.guessing == LoadBuffering::On && self.learner.known.needed);
        if has_sleepers && may_guess && !self.has_unpayable_debt() && !self.machine.is_full() {
            self.guess();
        }
    }

    fn try_once_more(&mut self) -> bool {
        (0..self.machine.thread_count()).filter(|&thread| self.sleepers[thread].is_some()).all(|thread| {
            self.machine.default_move(thread).is_none_or(|next| {
                self.machine.attempt(next).is_ok()
                    && self.machine.activity(thread) != Activity::Ready
                    && self.machine.idle_iteration(thread).is_some()
            })
        })
    }

    /// Every sleeper waits for a store that only another sleeper can make. Any of them may break the circle, so the first
    /// does, and each graph is still reached once. With thin air the value may be known for only one of them.
    fn guess(&mut self) {
        let first = self.moves.len();
        for thread in (0..self.machine.thread_count()).filter(|&thread| self.sleepers[thread].is_some()) {
            let Some(address) = self
                .machine
                .location(thread)
                .filter(|_| self.machine.can_guess(thread))
                .map(|location| self.machine.address(location))
            else {
                continue;
            };
            self.learner.consulted.entry(address).or_insert(self.learner.known.count(address));
            for value in self.learner.known.values(&self.machine, thread, self.guessing, &self.round.search.constants) {
                self.machine.guesses(thread, value, &mut self.moves);
            }
            if self.guessing == LoadBuffering::On {
                break;
            }
        }
        self.push_frame(0, first, Sleep::Impossible);
    }

    fn found<T>(&self, what: T, needs: Needs) -> Found<T> {
        let witness = if self.round.search.witnesses { self.machine.moves().collect() } else { Vec::new() };
        Found { what, executions: 0, needs, witness, rank: self.frames.iter().map(|frame| frame.ordinal).collect() }
    }

    fn record(&mut self, status: Status) {
        if status == Status::Running && !self.machine.may_have_findings() {
            return;
        }
        let judged = if self.broken_rules == 0 { self.machine.judge().ok() } else { None };
        let Some(races) = judged else { return self.record_impossible(status) };
        let (needs, has_outcome) = (self.machine.needs(), self.machine.has_outcome(status));
        if self.machine.has_guessed() {
            if needs != Needs::ThinAir {
                self.machine
                    .graph
                    .events
                    .iter()
                    .filter(|event| event.writes())
                    .for_each(|store| self.learner.record(&self.machine, store.location(), store.written));
            }
            let is_repeated = || {
                self.guessing == LoadBuffering::ThinAir
                    && has_outcome
                    && !self.round.is_new(fingerprint(&self.machine, |_| true, true))
            };
            if (needs == Needs::ThinAir && self.guessing == LoadBuffering::On) || is_repeated() {
                return;
            }
        }
        let counts = if has_outcome {
            self.record_outcome(status, needs)
        } else {
            self.machine.program.litmus.as_ref().is_none_or(|test| test.filter.is_none())
        };
        if counts && (status != Status::Finished || !races.is_empty()) {
            let is_new = |kind, lines: &[u32]| {
                let known = self.tally.results.findings.iter().find(|((other, at), _)| *other == kind && at == lines);
                known.is_none_or(|(_, known)| {
                    needs
                        .cmp(&known.needs)
                        .then_with(|| self.frames.iter().map(|frame| &frame.ordinal).cmp(&known.rank))
                        .is_lt()
                })
            };
            self.steps += races.len() as u64;
            for finding in self.machine.findings_with(&races, status, is_new) {
                let found = self.found(finding, needs);
                merge_into(&mut self.tally.results.findings, found.what.key(), found);
            }
        }
    }

    /// False if a filter rejects it.
    fn record_outcome(&mut self, status: Status, needs: Needs) -> bool {
        self.machine.outcome_key(status, &mut self.tally.key);
        let (index, job) = (self.tally.outcomes.get_index_of(&self.tally.key), self.tally.job);
        let index = match index.map(|index| (index, &self.tally.outcomes[index])) {
            Some((index, (known, offered))) if known.needs < needs || (known.needs == needs && *offered == job) => {
                index
            }
            _ => {
                let found = self.found(self.machine.passes_filter().then(|| self.machine.outcome()), needs);
                match index {
                    Some(index) => {
                        let (known, offered) = &mut self.tally.outcomes[index];
                        known.merge(found);
                        *offered = job;
                        index
                    }
                    None => self.tally.outcomes.insert_full(self.tally.key.clone(), (found, job)).0,
                }
            }
        };
        if self.tally.outcomes.len() > limits::OUTCOMES {
            self.round.stop(Incomplete::TooManyOutcomes);
        }
        let known = &mut self.tally.outcomes[index].0;
        known.executions += 1;
        self.tally.results.executions += u64::from(known.what.is_some());
        known.what.is_some()
    }

    fn record_impossible(&mut self, status: Status) {
        let Some(lawless) = self.round.search.lawless else { return };
        let impossible = &mut self.tally.results.impossible;
        if self.machine.has_outcome(status)
            && impossible.len() < MOST_IMPOSSIBLE
            && self.machine.outcome().satisfies(lawless.goal)
        {
            impossible
                .entry(fingerprint(&self.machine, Event::reads, false))
                .or_insert_with(|| self.machine.moves().collect());
        }
    }
}
