//! What the background search has found: all outcomes, those still in reach, and those that a choice rules out.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use indexmap::IndexSet;

use super::searcher::{Order, Report, Searcher, Start};
use crate::explore::{Guessable, Incomplete, Results};
use crate::machine::{FindingKind, Move, Needs, Outcome};
use crate::model::Rules;
use crate::program::Program;
use crate::session::Session;
use crate::text::list;
use crate::tui::event::Event;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Key {
    Finding(FindingKind, Vec<u32>),
    Outcome(Outcome),
}

impl Key {
    pub fn label(&self) -> String {
        match self {
            Self::Finding(kind, lines) => {
                format!("{}, {} {}", kind.title(), if lines.len() == 1 { "line" } else { "lines" }, list(lines))
            }
            Self::Outcome(outcome) => outcome.summary(),
        }
    }

    fn all_in(results: &Results) -> impl Iterator<Item = Self> {
        let findings = results.findings.keys().map(|(kind, lines)| Self::Finding(*kind, lines.clone()));
        findings.chain(results.outcomes.keys().take(MOST_LISTED).cloned().map(Self::Outcome))
    }

    fn find<'r>(&self, results: &'r Results) -> Option<(Needs, &'r [Move])> {
        match self {
            Self::Finding(kind, lines) => {
                results.findings.get(&(*kind, lines.clone())).map(|found| (found.needs, &found.witness[..]))
            }
            Self::Outcome(outcome) => results.outcomes.get(outcome).map(|found| (found.needs, &found.witness[..])),
        }
    }
}

const MOST_LISTED: usize = 2_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Reachable,
    /// Reachable, but not after the highlighted choice.
    RuledOutByChoice,
    Lost,
    Unknown,
}

/// Since the program or the rules last changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Same,
    Appeared,
    Went,
}

pub struct Outcomes {
    searcher: Searcher,
    subject: Option<(Arc<Program>, Rules)>,
    edition: u64,
    position: usize,
    all: Option<Results>,
    is_final: bool,
    /// Searches from the current position.
    local: Vec<(Start, Results)>,
    ordered: Option<Vec<Start>>,
    /// The complete list before the last change.
    previous: Option<IndexSet<Key>>,
    pub rows: IndexSet<Key>,
    pub guessable: Guessable,
}

impl Outcomes {
    pub fn new(events: Sender<Event>) -> Self {
        let (searcher, rows, guessable) = (Searcher::new(events), IndexSet::new(), Guessable::default());
        Self {
            searcher,
            subject: None,
            edition: 0,
            position: 0,
            all: None,
            is_final: false,
            local: Vec::new(),
            ordered: None,
            previous: None,
            rows,
            guessable,
        }
    }

    /// Forgets what no longer applies.
    pub fn follow(&mut self, session: &Session) {
        let (program, rules) = (&session.machine.program, session.machine.rules);
        let is_same = self.subject.as_ref().is_some_and(|(known, own)| Arc::ptr_eq(known, program) && *own == rules);
        if !is_same {
            let is_listed_whole = |all: &Results| all.incomplete.is_none() && all.outcomes.len() <= MOST_LISTED;
            self.previous = self.all.take().filter(is_listed_whole).map(|all| Key::all_in(&all).collect());
            (self.subject, self.edition, self.is_final, self.guessable) =
                (Some((program.clone(), rules)), self.edition + 1, false, Guessable::default());
            self.rows.clear();
        }
        if !is_same || self.position != session.history.position() {
            (self.position, self.ordered) = (session.history.position(), None);
            self.local.clear();
        }
    }

    fn from(&self, start: Start) -> Option<&Results> {
        let is_at_beginning = start == Start::Here && self.position == 0;
        if is_at_beginning {
            self.all.as_ref()
        } else {
            self.local.iter().find(|(own, _)| *own == start).map(|(_, results)| results)
        }
    }

    pub fn request(&mut self, session: &Session, highlighted: Option<Move>, guesses: &[Move]) {
        let starts = (self.position != 0)
            .then_some(Start::Here)
            .into_iter()
            .chain(highlighted.iter().chain(guesses).map(|&next| Start::After(next)));
        let mut wanted = Vec::new();
        starts
            .filter(|&start| self.from(start).is_none())
            .for_each(|start| wanted.extend((!wanted.contains(&start)).then_some(start)));
        if self.ordered.as_ref().is_none_or(|ordered| wanted.iter().any(|start| !ordered.contains(start))) {
            self.ordered = Some(wanted.clone());
            let (machine, edition, position) = (&session.machine, self.edition, self.position);
            self.searcher.order(Order {
                edition,
                position,
                program: machine.program.clone(),
                rules: machine.rules,
                walk: machine.moves().collect(),
                wanted,
            });
        }
    }

    /// False if it is about a state that has been left.
    pub fn receive(&mut self, report: Report) -> bool {
        if report.edition != self.edition || (report.start != Start::Beginning && report.position != self.position) {
            return false;
        }
        if report.start == Start::Beginning {
            self.rows = Key::all_in(&report.results)
                .chain(self.previous.iter().flatten().filter(|_| report.results.incomplete.is_none()).cloned())
                .collect();
            (self.guessable, self.is_final) = (report.results.guessable.clone(), report.is_final);
            self.all = Some(report.results);
        } else {
            self.rows.extend(Key::all_in(&report.results).take(MOST_LISTED.saturating_sub(self.rows.len())));
            self.local.push((report.start, report.results));
        }
        true
    }

    pub fn is_searching(&self) -> bool {
        !self.is_final
            || self.ordered.as_ref().is_none_or(|ordered| ordered.iter().any(|&start| self.from(start).is_none()))
    }

    pub fn incomplete(&self) -> Option<&Incomplete> {
        self.all.as_ref()?.incomplete.as_ref()
    }

    fn is_in(&self, key: &Key, start: Start) -> Option<bool> {
        let results = self.from(start)?;
        Some(key.find(results).is_some()).filter(|&found| found || results.incomplete.is_none())
    }

    pub fn reach(&self, key: &Key, choice: Option<Move>) -> Reach {
        match (self.is_in(key, Start::Here), choice.and_then(|next| self.is_in(key, Start::After(next)))) {
            (Some(true), Some(false)) => Reach::RuledOutByChoice,
            (Some(true), _) | (_, Some(true)) => Reach::Reachable,
            (Some(false), _) => Reach::Lost,
            (None, _) => Reach::Unknown,
        }
    }

    pub fn change(&self, key: &Key) -> Change {
        match (&self.previous, self.all.as_ref().map(|all| key.find(all).is_some())) {
            (Some(previous), Some(true)) if !previous.contains(key) => Change::Appeared,
            (Some(previous), Some(false)) if previous.contains(key) && self.incomplete().is_none() => Change::Went,
            _ => Change::Same,
        }
    }

    pub fn least_needs(&self, key: &Key) -> Option<Needs> {
        key.find(self.all.as_ref()?).map(|(needs, _)| needs)
    }

    /// A walk that gets there, from here if that can be done.
    pub fn witness(&self, key: &Key) -> Option<(Needs, &[Move])> {
        self.from(Start::Here)
            .into_iter()
            .chain(&self.all)
            .chain(self.local.iter().map(|(_, results)| results))
            .find_map(|results| key.find(results))
    }

    /// Whether some execution can be finished from there.
    fn leads_somewhere(&self, start: Start) -> Option<bool> {
        let results = self.from(start)?;
        Some(results.executions > 0 || !results.findings.is_empty())
            .filter(|&found| found || results.incomplete.is_none())
    }

    pub fn can_be_paid(&self, guess: Move) -> Option<bool> {
        self.leads_somewhere(Start::After(guess))
    }

    pub fn is_dead_end(&self) -> bool {
        self.leads_somewhere(Start::Here) == Some(false)
    }
}
