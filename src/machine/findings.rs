//! What is wrong with an execution, and the rules that can be judged only on a whole graph.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::{Action, Activity, Machine, Status, Stop};
use crate::limits;
use crate::model::graph::{EventId, Kind, ThreadId};
use crate::model::happens_before::HappensBefore;
use crate::model::race::{self, Race, Rival};
use crate::model::release_sequence::{self, Precision};
use crate::model::{LoadBuffering, Violation, load_buffering, total_order_17, whole};
use crate::program::code::{Failure, Op};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum FindingKind {
    DataRace,
    Assertion,
    Deadlock,
    Undefined,
}

impl FindingKind {
    pub const ALL: [Self; 4] = [Self::DataRace, Self::Assertion, Self::Deadlock, Self::Undefined];

    pub fn name(self) -> &'static str {
        ["data-race", "assertion", "deadlock", "undefined"][self as usize]
    }

    pub fn title(self) -> &'static str {
        ["data race", "failed assertion", "deadlock", "undefined behaviour"][self as usize]
    }
}

/// Findings of one kind on the same lines count as the same.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub kind: FindingKind,
    pub lines: Vec<u32>,
    pub message: String,
    pub race: Option<Race>,
}

impl Finding {
    pub fn key(&self) -> (FindingKind, Vec<u32>) {
        (self.kind, self.lines.clone())
    }
}

impl Machine {
    /// Happens-before with the release sequences that a later store could still break.
    pub fn exact_hb(&self) -> Cow<'_, HappensBefore> {
        if release_sequence::may_be_extended(&self.graph) {
            Cow::Owned(self.hb.recomputed(&self.graph, Precision::Exact))
        } else {
            Cow::Borrowed(&self.hb)
        }
    }

    /// Tries the rules that later steps can still change, as if there were none, and gives the data races.
    pub fn judge(&mut self) -> Result<Vec<Race>, Violation> {
        if self.guesses == 0 && !self.rules.model.is_before_cpp20() {
            return Ok(self.races.clone());
        }
        let mut walk = std::mem::take(&mut self.walk);
        let (graph, hb) = (&self.graph, self.exact_hb());
        let is_recomputed = matches!(hb, Cow::Owned(_));
        let mut verdict = if is_recomputed { whole::check(graph, &hb, &mut walk) } else { Ok(()) };
        if self.guesses > 0 && self.debts.is_empty() {
            let buffered =
                (self.rules.guessing() == LoadBuffering::Off).then(|| load_buffering::buffered_load(graph)).flatten();
            verdict = verdict
                .and(buffered.map_or(Ok(()), |load| Err(Violation::LoadBuffering(load))))
                .and_then(|()| load_buffering::visible_side_effect(graph, &hb))
                .and_then(|()| load_buffering::prints_follow_causes(graph));
        }
        if self.rules.model.is_before_cpp20() {
            verdict = verdict.and_then(|()| total_order_17::reads_unhidden_stores(graph, &hb, &mut walk));
            walk.chosen.clear();
        }
        let mut races = Vec::new();
        if !is_recomputed && self.guesses == 0 {
            races.clone_from(&self.races);
        } else if self.debts.is_empty() {
            graph.ids().for_each(|id| race::races(graph, &hb, id, &mut |race| races.push(race)));
        }
        self.walk = walk;
        verdict.map(|()| races)
    }

    /// The first rule that the graph breaks, however it was made.
    pub fn first_violation(&mut self) -> Option<Violation> {
        whole::check(&self.graph, &self.hb, &mut self.walk).and_then(|()| self.judge().map(drop)).err()
    }

    /// False only if an unfinished execution certainly has none.
    pub fn may_have_findings(&self) -> bool {
        !self.races.is_empty()
            || self.guesses > 0
            || (0..self.threads.len()).any(|thread| self.failure(thread).is_some())
    }

    /// The races met step by step, before any whole-graph rule has its say.
    pub fn race_count(&self) -> usize {
        self.races.len()
    }

    pub fn failure(&self, thread: ThreadId) -> Option<(Failure, &str)> {
        match self.request(thread).action {
            Action::Stopped(Stop::Failed(failure)) => {
                Some((failure, self.tree.detail(self.threads[thread].node).message.as_deref()?))
            }
            _ => self.threads[thread].fault,
        }
    }

    /// The limit that has stopped the execution, with its place.
    pub fn limit_met(&self) -> Option<String> {
        let stopped = (0..self.threads.len()).find_map(|thread| {
            Some((thread, self.failure(thread).filter(|(kind, _)| *kind == Failure::Unsupported)?.1))
        });
        let size = || {
            if self.history_bytes > limits::HISTORY_BYTES {
                format!("an execution takes more memory than the limit of {} MiB", limits::HISTORY_BYTES >> 20)
            } else {
                format!("an execution has more steps than the limit of {} (fewer with over 80 threads)", limits::EVENTS)
            }
        };
        stopped
            .map(|(thread, message)| format!("line {}: {message}", self.line(thread)))
            .or_else(|| self.is_full().then(size))
    }

    pub fn line(&self, thread: ThreadId) -> u32 {
        self.program.line_of(self.span(thread))
    }

    pub fn line_of(&self, id: EventId) -> u32 {
        self.program.line_of(self.span_of(id))
    }

    /// Those that `is_new` lets through, by their key. Nothing is certain while a debt is open.
    pub fn findings_with(
        &self,
        races: &[Race],
        may_deadlock: bool,
        mut is_new: impl FnMut(FindingKind, &[u32]) -> bool,
    ) -> Vec<Finding> {
        let mut findings: Vec<Finding> = Vec::new();
        let mut add = |kind, lines: &mut [u32], race, message: &dyn Fn() -> String| {
            lines.sort_unstable();
            if !findings.iter().any(|known| known.kind == kind && known.lines == lines)
                && is_new(kind, lines)
                && self.debts.is_empty()
            {
                findings.push(Finding { kind, lines: lines.to_vec(), message: message(), race });
            }
        };
        for race in races {
            add(
                FindingKind::DataRace,
                &mut [self.rival_line(race.first), self.line_of(race.second)],
                Some(*race),
                &|| self.describe_race(race),
            );
        }
        for (thread, (failure, message)) in
            (0..self.threads.len()).filter_map(|thread| Some((thread, self.failure(thread)?)))
        {
            let kind = match failure {
                Failure::Assertion => FindingKind::Assertion,
                Failure::Undefined => FindingKind::Undefined,
                Failure::Unsupported => continue,
            };
            add(kind, &mut [self.line(thread)], None, &|| format!("{message} in {}", self.thread_name(thread)));
        }
        // A thread of a fragment is only part of one, and may give its mutex up later.
        let has_ended = |thread: &ThreadId| self.program.has_main() && self.has_finished(*thread);
        for thread in (0..self.threads.len()).filter(has_ended) {
            for &(mutex, locked) in &self.state(thread).extras.owned {
                add(FindingKind::Undefined, &mut [self.program.line_of(locked)], None, &|| {
                    let name = self.shared.find_location(mutex).map(|location| self.location_name(location));
                    format!("{} ends while it owns the mutex `{}`", self.thread_name(thread), name.unwrap_or_default())
                });
            }
        }
        let stuck = if may_deadlock { self.deadlocked_and_abandoned().0 } else { Vec::new() };
        if !stuck.is_empty() {
            // One that waits to join is held up by another, unless all are.
            let mut blamed = stuck.clone();
            blamed.retain(|&thread| !matches!(self.activity(thread), Activity::Joining(_)));
            let blamed = if blamed.is_empty() { stuck } else { blamed };
            let lines: BTreeSet<u32> = blamed.iter().map(|&thread| self.waiting_line(thread)).collect();
            add(FindingKind::Deadlock, &mut Vec::from_iter(lines), None, &|| {
                let waits: Vec<String> = blamed.iter().map(|&thread| self.describe_wait(thread)).collect();
                format!(
                    "{} for ever: {}",
                    if waits.len() == 1 { "a thread is stuck" } else { "threads are stuck" },
                    waits.join("; ")
                )
            });
        }
        findings
    }

    pub fn findings(&mut self) -> Vec<Finding> {
        let mut races = self.judge().unwrap_or_default();
        races.truncate(1_000);
        self.findings_with(&races, self.status() != Status::DeadEnd, |_, _| true)
    }

    pub fn rival_line(&self, rival: Rival) -> u32 {
        match rival {
            Rival::Event(id) => self.line_of(id),
            Rival::Private { moment, .. } => self.program.line_of(moment.span),
        }
    }

    pub fn describe_rival(&self, rival: Rival) -> String {
        let (thread, what) = match rival {
            Rival::Private { thread, writes, .. } => (thread, if writes { "initialisation" } else { "read" }),
            Rival::Event(id) => {
                let event = &self.graph[id];
                let what = match (event.kind, event.is_atomic(), event.writes()) {
                    _ if let Some(call) = self.call_text(id) => {
                        return format!("{}'s `{call}` on line {}", self.thread_name(event.thread()), self.line_of(id));
                    }
                    _ if event.is_on_object() => "use",
                    (Kind::Destroy(_), ..) => "destruction",
                    (_, true, true) => "atomic write",
                    (_, true, false) => "atomic read",
                    (_, false, true) => "write",
                    (_, false, false) => "read",
                };
                (event.thread(), what)
            }
        };
        format!("{}'s {what} on line {}", self.thread_name(thread), self.rival_line(rival))
    }

    fn describe_race(&self, race: &Race) -> String {
        let is_volatile = |id: EventId| {
            let instruction = self.tree.detail(self.records[id.number()].node).state.frame.instruction(&self.program);
            matches!(instruction.op, Op::Load { volatile: true, .. } | Op::Store { volatile: true })
        };
        let volatile = is_volatile(race.second) || matches!(race.first, Rival::Event(first) if is_volatile(first));
        let is_inner = |id: EventId| self.grouping_of(id).is_inner;
        let is_in_library = is_inner(race.second) || matches!(race.first, Rival::Event(first) if is_inner(first));
        let subject = match race.location {
            None => self.object_name(self.graph[race.second].location()),
            Some(location) if is_in_library => self.container_name(location),
            Some(location) => self.location_name(location),
        };
        format!(
            "{} and {} race on {subject}: neither happens before the other{}",
            self.describe_rival(race.first),
            self.describe_rival(Rival::Event(race.second)),
            if volatile { " (volatile is plain memory: it is not atomic and orders nothing)" } else { "" }
        )
    }
}
