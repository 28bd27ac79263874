//! What the searches have found: all outcomes, those still in reach, and those that a choice rules out.
//!
//! The survey runs no search. It gives an [`Order`] for what it does not know yet, and takes each [`Report`] that comes
//! back while it still applies. Nothing is concluded from what an incomplete search has not found.

use std::sync::Arc;

use indexmap::IndexSet;

use crate::explore::{Guessable, Incomplete, Results};
use crate::machine::{FindingKind, Machine, Move, Needs, Outcome};
use crate::model::Rules;
use crate::model::graph::ThreadId;
use crate::program::Program;
use crate::scene::outcomes::{Change, Reach};
use crate::session::Session;
use crate::text::Source;

const MOST_LISTED: usize = 2_000;

/// Where a search starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    Beginning,
    Here,
    After(Move),
}

pub struct Order {
    /// Changes with the program or the rules.
    pub edition: u64,
    pub position: usize,
    pub program: Arc<Program>,
    pub rules: Rules,
    pub walk: Vec<Move>,
    /// What is not known yet for this position.
    pub wanted: Vec<Start>,
}

pub struct Report {
    pub edition: u64,
    pub position: usize,
    pub start: Start,
    pub results: Results,
    /// No longer search from this start will follow.
    pub is_final: bool,
}

/// Something that a search can find.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Key {
    Finding(FindingKind, Vec<u32>),
    Outcome(Outcome),
}

/// How a search got to a [`Key`].
struct Way<'r> {
    needs: Needs,
    moves: &'r [Move],
}

impl Key {
    pub fn label(&self, source: &Source) -> String {
        match self {
            Self::Finding(kind, lines) => format!("{}, {}", kind.title(), source.places(lines)),
            Self::Outcome(outcome) => outcome.summary(),
        }
    }

    fn all_in(results: &Results) -> impl Iterator<Item = Self> {
        let findings = results.findings.keys().map(|(kind, lines)| Self::Finding(*kind, lines.clone()));
        let outcomes = results.outcomes.keys().take(MOST_LISTED).cloned().map(Self::Outcome);
        findings.chain(outcomes)
    }

    fn way_in<'r>(&self, results: &'r Results) -> Option<Way<'r>> {
        match self {
            Self::Finding(kind, lines) => {
                let found = results.findings.get(&(*kind, lines.clone()))?;
                Some(Way { needs: found.needs, moves: &found.witness })
            }
            Self::Outcome(outcome) => {
                let found = results.outcomes.get(outcome)?;
                Some(Way { needs: found.needs, moves: &found.witness })
            }
        }
    }
}

#[derive(Default)]
pub struct Survey {
    surveyed: Option<(Arc<Program>, Rules)>,
    edition: u64,
    position: usize,
    /// The search from the beginning.
    all: Option<Results>,
    is_final: bool,
    /// Searches from the current position.
    local: Vec<(Start, Results)>,
    /// What the latest order for this position asked for.
    ordered: Option<Vec<Start>>,
    /// The complete list before the program or the rules last changed.
    previous: Option<IndexSet<Key>>,
    rows: IndexSet<Key>,
    guessable: Guessable,
}

impl Survey {
    /// Forgets what no longer applies.
    pub fn follow(&mut self, session: &Session) {
        let machine = &session.machine;
        let is_same = |(program, rules): &(Arc<Program>, Rules)| {
            Arc::ptr_eq(program, &machine.program) && *rules == machine.rules
        };
        let is_new_edition = !self.surveyed.as_ref().is_some_and(is_same);
        if is_new_edition {
            self.begin_edition(machine);
        }
        if is_new_edition || self.position != session.history.position() {
            self.position = session.history.position();
            self.ordered = None;
            self.local.clear();
        }
    }

    fn begin_edition(&mut self, machine: &Machine) {
        let is_listed_whole = |all: &Results| all.incomplete.is_none() && all.outcomes.len() <= MOST_LISTED;
        let whole = self.all.take().filter(is_listed_whole);
        self.previous = whole.map(|all| Key::all_in(&all).collect());
        self.surveyed = Some((machine.program.clone(), machine.rules));
        self.edition += 1;
        self.is_final = false;
        self.guessable = Guessable::default();
        self.rows.clear();
    }

    /// The searches from here and after each of `moves`, unless all are known or on order.
    pub fn next_order(&mut self, machine: &Machine, moves: impl Iterator<Item = Move>) -> Option<Order> {
        let here = (self.position != 0).then_some(Start::Here);
        let mut wanted = Vec::new();
        for start in here.into_iter().chain(moves.map(Start::After)) {
            if self.results_from(start).is_none() && !wanted.contains(&start) {
                wanted.push(start);
            }
        }

        let has_all = |ordered: &Vec<Start>| wanted.iter().all(|start| ordered.contains(start));
        if self.ordered.as_ref().is_some_and(has_all) {
            return None;
        }
        self.ordered = Some(wanted.clone());
        Some(Order {
            edition: self.edition,
            position: self.position,
            program: machine.program.clone(),
            rules: machine.rules,
            walk: machine.moves().collect(),
            wanted,
        })
    }

    /// False if it is about a state that has been left.
    pub fn receive(&mut self, report: Report) -> bool {
        let is_from_beginning = report.start == Start::Beginning;
        if report.edition != self.edition || (!is_from_beginning && report.position != self.position) {
            return false;
        }

        let results = report.results;
        if is_from_beginning {
            self.rows = Key::all_in(&results).collect();
            if results.incomplete.is_none() {
                self.rows.extend(self.previous.iter().flatten().cloned());
            }
            self.guessable = results.guessable.clone();
            self.is_final = report.is_final;
            self.all = Some(results);
        } else {
            let room = MOST_LISTED.saturating_sub(self.rows.len());
            self.rows.extend(Key::all_in(&results).take(room));
            self.local.push((report.start, results));
        }
        true
    }

    fn results_from(&self, start: Start) -> Option<&Results> {
        if start == Start::Here && self.position == 0 {
            return self.all.as_ref();
        }
        let (_, results) = self.local.iter().find(|(own, _)| *own == start)?;
        Some(results)
    }

    /// Whether `is_there` holds of the search from `start`. `None` if that cannot be told yet.
    fn finds(&self, start: Start, is_there: impl Fn(&Results) -> bool) -> Option<bool> {
        let results = self.results_from(start)?;
        let is_found = is_there(results);
        (is_found || results.incomplete.is_none()).then_some(is_found)
    }

    pub fn is_searching(&self) -> bool {
        let is_answered = |ordered: &Vec<Start>| ordered.iter().all(|&start| self.results_from(start).is_some());
        !self.is_final || !self.ordered.as_ref().is_some_and(is_answered)
    }

    pub fn incomplete(&self) -> Option<&Incomplete> {
        self.all.as_ref()?.incomplete.as_ref()
    }

    /// What has been found, and what the last change took away.
    pub fn rows(&self) -> &IndexSet<Key> {
        &self.rows
    }

    pub fn reach(&self, key: &Key, choice: Option<Move>) -> Reach {
        let has_key = |results: &Results| key.way_in(results).is_some();
        let from_here = self.finds(Start::Here, has_key);
        let after_choice = choice.and_then(|next| self.finds(Start::After(next), has_key));
        match (from_here, after_choice) {
            (Some(true), Some(false)) => Reach::RuledOutByChoice,
            (Some(true), _) | (_, Some(true)) => Reach::Reachable,
            (Some(false), _) => Reach::Lost,
            (None, _) => Reach::Unknown,
        }
    }

    pub fn change(&self, key: &Key) -> Change {
        let (Some(previous), Some(all)) = (&self.previous, &self.all) else { return Change::Same };
        let was_there = previous.contains(key);
        let is_there = key.way_in(all).is_some();
        if is_there && !was_there {
            Change::Appeared
        } else if was_there && !is_there && all.incomplete.is_none() {
            Change::Went
        } else {
            Change::Same
        }
    }

    pub fn least_needs(&self, key: &Key) -> Option<Needs> {
        Some(key.way_in(self.all.as_ref()?)?.needs)
    }

    /// A walk that gets there, from here if that can be done.
    pub fn witness(&self, key: &Key) -> Option<&[Move]> {
        let local = self.local.iter().map(|(_, results)| results);
        let mut searches = self.results_from(Start::Here).into_iter().chain(&self.all).chain(local);
        Some(searches.find_map(|results| key.way_in(results))?.moves)
    }

    pub fn values_to_guess(&self, machine: &Machine, thread: ThreadId) -> Vec<u64> {
        self.guessable.values(machine, thread, machine.rules.guessing(), &[])
    }

    pub fn can_be_paid(&self, guess: Move) -> Option<bool> {
        self.finds(Start::After(guess), leads_somewhere)
    }

    pub fn is_dead_end(&self) -> bool {
        self.finds(Start::Here, leads_somewhere) == Some(false)
    }
}

fn leads_somewhere(results: &Results) -> bool {
    results.executions > 0 || !results.findings.is_empty()
}
