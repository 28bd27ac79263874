//! The moves for one thread's next step, forbidden ones included, and the one that is highlighted.

use rustc_hash::FxHashMap;

use super::survey::Survey;
use crate::explain::{self, Consequence};
use crate::explore;
use crate::machine::{Activity, Machine, Move, Scope};
use crate::model::graph::{LocationId, ThreadId};

/// A load may have very many values to guess among.
const MOST_GUESSES: usize = 24;

pub struct Description {
    pub action: String,
    /// What comes of it, or the rule that forbids it.
    pub remark: Result<Consequence, String>,
}

#[derive(Default)]
pub struct Menu {
    /// The newest store first, then the guesses.
    moves: Vec<Move>,
    guesses: Vec<Move>,
    selected: usize,
    /// Describing a move means trying it, so only those that come into sight are described, and only once.
    described: FxHashMap<usize, Description>,
}

impl Menu {
    /// Lists the thread's moves afresh, and highlights `keep` if it is among them.
    pub fn rebuild(&mut self, machine: &mut Machine, thread: ThreadId, survey: &Survey, keep: Option<Move>) {
        let mut moves = Vec::new();
        self.guesses.clear();
        if machine.can_step(thread) && machine.activity(thread) != Activity::Blocked && !machine.is_full() {
            machine.choices(thread, Scope { forbidden: true, ..Scope::LEGAL }, &mut moves);
            for value in survey.values_to_guess(machine, thread).into_iter().take(MOST_GUESSES) {
                machine.guesses(thread, value, &mut self.guesses);
            }
            self.guesses.truncate(MOST_GUESSES);
        }

        let mut ranked = self.guesses.clone();
        ranked.sort_by_key(|&guess| match survey.can_be_paid(guess) {
            Some(true) => 0,
            None => 1,
            Some(false) => 2,
        });
        moves.extend(ranked);

        if keep.is_none() || moves != self.moves {
            self.described.clear();
        }
        self.selected = moves.iter().position(|&next| Some(next) == keep).unwrap_or(0);
        self.moves = moves;
    }

    pub fn moves(&self) -> &[Move] {
        &self.moves
    }

    pub fn guesses(&self) -> &[Move] {
        &self.guesses
    }

    pub fn selected(&self) -> usize {
        self.selected
    }

    pub fn select(&mut self, index: usize) {
        self.selected = index.min(self.moves.len().saturating_sub(1));
    }

    pub fn highlighted(&self) -> Option<Move> {
        self.moves.get(self.selected).copied()
    }

    pub fn legal_highlight(&self, machine: &mut Machine) -> Option<Move> {
        let next = self.highlighted()?;
        let is_legal = match self.described.get(&self.selected) {
            Some(description) => description.remark.is_ok(),
            None => explore::take(machine, next).map(|()| machine.undo()).is_ok(),
        };
        is_legal.then_some(next)
    }

    /// `locations` are those whose views the description may mention.
    pub fn describe(&mut self, machine: &mut Machine, index: usize, locations: &[LocationId]) -> &Description {
        let next = self.moves[index];
        self.described.entry(index).or_insert_with(|| describe(machine, next, locations))
    }
}

fn describe(machine: &mut Machine, next: Move, locations: &[LocationId]) -> Description {
    let action = explain::choice(machine, next);
    let remark = match explore::take(machine, next) {
        Ok(()) => {
            machine.undo();
            Ok(explain::consequence(machine, next, locations))
        }
        Err(objection) => Err(explain::objection_in_brief(machine, next, &objection)),
    };
    Description { action, remark }
}
