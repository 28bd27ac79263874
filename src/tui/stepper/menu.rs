//! The choices for the current thread's next step, forbidden ones included.

use rustc_hash::FxHashMap;

use super::Stepper;
use crate::explain;
use crate::explore;
use crate::machine::{Activity, Machine, Move, Scope};
use crate::model::graph::LocationId;

/// A load may have very many values to guess among.
const MOST_GUESSES: usize = 24;

#[derive(Clone)]
pub struct Entry {
    pub value: String,
    pub source: String,
    /// What comes of it, or the rule that forbids it.
    pub remark: Result<String, String>,
}

#[derive(Default)]
pub struct Menu {
    /// The newest store first, then the guesses.
    pub moves: Vec<Move>,
    pub guesses: Vec<Move>,
    pub selected: usize,
    /// Only the rows that come into sight are put into words.
    described: FxHashMap<usize, Entry>,
}

impl Menu {
    pub fn highlighted(&self) -> Option<Move> {
        self.moves.get(self.selected).copied()
    }

    pub fn legal_highlight(&self, machine: &mut Machine) -> Option<Move> {
        let is_legal = |&next: &Move| {
            self.described.get(&self.selected).map_or_else(
                || explore::take(machine, next).map(|()| machine.undo()).is_ok(),
                |entry| entry.remark.is_ok(),
            )
        };
        self.highlighted().filter(is_legal)
    }

    pub fn entry(&mut self, machine: &mut Machine, index: usize, locations: &[LocationId]) -> &Entry {
        let next = self.moves[index];
        self.described.entry(index).or_insert_with(|| {
            let (value, source) = explain::choice(machine, next);
            let remark = match explore::take(machine, next).map(|()| machine.undo()) {
                Ok(()) => Ok(explain::consequence(machine, next, locations)),
                Err(objection) => Err(explain::objection_in_brief(machine, next, &objection)),
            };
            Entry { value, source, remark }
        })
    }
}

impl Stepper {
    pub(super) fn rebuild_menu(&mut self, keep: Option<Move>) {
        let (machine, thread) = (&mut self.session.machine, self.thread);
        let (mut moves, mut guesses) = (Vec::new(), Vec::new());
        if machine.can_step(thread) && machine.activity(thread) != Activity::Blocked && !machine.is_full() {
            machine.choices(thread, Scope { forbidden: true, ..Scope::LEGAL }, &mut moves);
            for value in self
                .outcomes
                .guessable
                .values(machine, thread, machine.rules.guessing(), &[])
                .into_iter()
                .take(MOST_GUESSES)
            {
                machine.guesses(thread, value, &mut guesses);
            }
            guesses.truncate(MOST_GUESSES);
        }
        let mut ranked = guesses.clone();
        ranked.sort_by_key(|&guess| self.outcomes.can_be_paid(guess).map_or(1, |payable| if payable { 0 } else { 2 }));
        moves.extend(ranked);
        let selected = moves.iter().position(|&next| Some(next) == keep).unwrap_or(0);
        let described = if keep.is_some() && moves == self.menu.moves {
            std::mem::take(&mut self.menu.described)
        } else {
            FxHashMap::default()
        };
        self.menu = Menu { moves, guesses, selected, described };
    }

    /// Makes it the highlighted choice.
    pub(super) fn select_move(&mut self, next: Move) {
        if self.machine().visible_threads().contains(&next.thread()) {
            self.thread = next.thread();
            self.menu = Menu::default();
            self.rebuild_menu(Some(next));
        }
    }
}
