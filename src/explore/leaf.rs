//! What to do when no thread is left to step: count the execution, confirm a deadlock, or let a sleeping load guess.

use std::hash::BuildHasher;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::results::merge_into;
use super::worker::Worker;
use super::{Found, Incomplete, Results};
use crate::limits;
use crate::machine::{Activity, Machine, Needs, Outcome, Prospect, Status};
use crate::model::LoadBuffering;
use crate::model::graph::Event;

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

    /// The search goes on, but cannot be complete.
    pub fn may_have_lost(&mut self, reason: Incomplete) {
        self.results.incomplete = Some(reason);
    }

    pub fn finding_count(&self) -> usize {
        self.results.findings.len()
    }

    pub fn into_results(mut self) -> Results {
        for (Found { what, executions, needs, spurious, witness, rank }, _) in self.outcomes.into_values() {
            if let Some(outcome) = what {
                merge_into(
                    &mut self.results.outcomes,
                    outcome,
                    Found { what: (), executions, needs, spurious, witness, rank },
                );
            }
        }
        self.results
    }
}

/// The same wherever the loads read the same stores, in whatever order the events ran.
fn reads_fingerprint(machine: &Machine) -> u64 {
    let graph = &machine.graph;
    let place = |event: &Event| (event.thread, event.index);
    let describe = |event: &Event| (place(event), event.source_event().map(|id| place(&graph[id])), event.read);
    let hasher = std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::default();
    let loads = graph.events.iter().filter(|event| event.reads());
    loads.fold(0, |sum, event| sum.wrapping_add(hasher.hash_one(describe(event))))
}

impl Worker<'_> {
    pub fn leaf(&mut self) {
        let (depth, threads) = (self.machine.depth(), 0..self.machine.thread_count());
        let (mut status, mut is_cut) = (self.machine.status(), false);
        let has_all_finished = status == Status::Finished && !self.machine.has_loose_ends();
        if !has_all_finished {
            let parked = threads.clone().filter_map(|thread| self.spared.parked(&self.machine, thread));
            parked.for_each(|iteration| self.hazards.note_left_out(&self.machine, iteration));
        }
        if self.hazards.has_vulnerable() && !self.round.plan.watches_loops {
            return self.round.restart();
        } else if status == Status::Running {
            is_cut = threads.clone().any(|thread| self.machine.can_step(thread) && self.is_cut(thread));
            if is_cut {
                self.round.cut_short(Incomplete::Unbounded);
            }
            status = self.status_after_last_tries();
        } else if status == Status::CutShort {
            self.tally.results.incomplete = self.machine.limit_met().map(Incomplete::Limit);
            if self.machine.is_full() {
                self.round.cut_short(Incomplete::Unbounded);
            }
        }
        if status != Status::DeadEnd && self.machine.debts().is_empty() {
            // Threads that are stuck while others run stay stuck, so an execution that goes on shows them later.
            self.record(status, is_cut || (status != Status::Running && !has_all_finished));
        }
        self.machine.undo_to(depth);
        let may_guess = self.round.plan.guessing != LoadBuffering::Off && !has_all_finished && !self.machine.is_full();
        if may_guess && !self.has_unpayable_debt() {
            self.guess();
        }
    }

    /// A spinning thread's last try was left out. Making it shows whether the thread is really stuck.
    fn status_after_last_tries(&mut self) -> Status {
        let (depth, threads) = (self.machine.depth(), 0..self.machine.thread_count());
        let only_spin = threads.clone().filter_map(|thread| self.sleepers[thread]).all(|sleeper| sleeper.spins);
        if !only_spin || !self.try_once_more() {
            self.machine.undo_to(depth);
            return Status::Running;
        }
        let status = self.machine.status();
        let is_quiet = || threads.into_iter().all(|thread| self.machine.activity(thread) != Activity::Ready);
        if status == Status::Running && is_quiet() && self.machine.prospect() == Prospect::Unknown {
            self.tally.may_have_lost(Incomplete::TooManySpinners);
        }
        status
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

    fn found<T>(&self, what: T, needs: Needs) -> Found<T> {
        let witness = if self.round.search.witnesses { self.machine.moves_in_whole_steps() } else { Vec::new() };
        let rank = self.frames.iter().map(|frame| frame.ordinal).collect();
        Found { what, executions: 0, needs, spurious: self.machine.spurious_moves(), witness, rank }
    }

    /// `None` if the execution does not count under the rules of the search.
    fn needs(&mut self) -> Option<Needs> {
        let Some(needs) = self.machine.needs() else {
            self.tally.may_have_lost(Incomplete::Unjustified);
            return (self.round.search.guessing() == LoadBuffering::ThinAir).then_some(Needs::ThinAir);
        };
        if self.machine.has_guessed() && needs != Needs::ThinAir && self.round.plan.learns {
            self.learner.record_execution(&self.machine, &self.round.plan.guessable);
        }
        (needs != Needs::ThinAir || self.round.search.guessing() == LoadBuffering::ThinAir).then_some(needs)
    }

    fn record(&mut self, status: Status, may_deadlock: bool) {
        if status == Status::Running && !may_deadlock && !self.machine.may_have_findings() {
            return;
        }
        let judged = if self.broken_rules == 0 { self.machine.judge().ok() } else { None };
        let Some(races) = judged else { return self.record_impossible(status) };
        let Some(needs) = self.needs() else { return };
        let counts = if self.machine.has_outcome(status) {
            self.record_outcome(status, needs)
        } else {
            self.machine.program.litmus.as_ref().is_none_or(|test| test.filter.is_none())
        };
        if may_deadlock && matches!(status, Status::Finished | Status::Endless) {
            self.tally.results.has_endless |= status == Status::Endless;
            self.tally.results.notes.extend(self.machine.notes());
        }
        if counts && (status != Status::Finished || may_deadlock || !races.is_empty()) {
            let is_new = |kind, lines: &[u32]| {
                let known = self.tally.results.findings.iter().find(|((other, at), _)| *other == kind && at == lines);
                known.is_none_or(|(_, known)| {
                    (needs, self.machine.spurious_moves())
                        .cmp(&known.cost())
                        .then_with(|| self.frames.iter().map(|frame| &frame.ordinal).cmp(&known.rank))
                        .is_lt()
                })
            };
            self.steps += races.len() as u64;
            for finding in self.machine.findings_with(&races, may_deadlock, is_new) {
                let found = self.found(finding, needs);
                merge_into(&mut self.tally.results.findings, found.what.key(), found);
            }
        }
    }

    /// False if a filter rejects it.
    fn record_outcome(&mut self, status: Status, needs: Needs) -> bool {
        self.machine.outcome_key(status, &mut self.tally.key);
        let (index, job) = (self.tally.outcomes.get_index_of(&self.tally.key), self.tally.job);
        let cost = (needs, self.machine.spurious_moves());
        let index = match index.map(|index| (index, &self.tally.outcomes[index])) {
            Some((index, (known, offered))) if known.cost() < cost || (known.cost() == cost && *offered == job) => {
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
            impossible.entry(reads_fingerprint(&self.machine)).or_insert_with(|| self.machine.moves().collect());
        }
    }
}
