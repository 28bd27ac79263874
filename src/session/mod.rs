//! A walk through one program: its commands, its history tree and its trace files.

pub mod catalog;
mod claim;
mod command;
pub mod files;
mod guesses;
mod history;
mod migration;
mod notation;
pub mod recovery;
mod script;
mod trace;
mod transcript;

use std::sync::Arc;

pub use self::claim::Claim;
pub use self::command::{Command, Question};
pub use self::history::{Branch, History};
pub use self::script::Script;
pub use self::trace::{Trace, TraceError};
pub use self::transcript::{Told, Transcript};
use crate::compile;
use crate::explain::{self, Explanation};
use crate::explore;
use crate::machine::{Machine, Move};
use crate::model::Rules;
use crate::program::Program;
use crate::text::count;

pub struct Session {
    /// What to call the program.
    pub name: String,
    pub machine: Machine,
    pub history: History,
}

/// Why a command was not carried out.
pub struct Refused {
    pub explanation: Explanation,
    /// The move whose graph the explanation is about.
    pub forced: Option<Move>,
}

impl From<String> for Box<Refused> {
    fn from(reason: String) -> Self {
        Box::new(Refused { explanation: Explanation::titled(reason), forced: None })
    }
}

pub type Done<T = ()> = Result<T, Box<Refused>>;

impl Session {
    pub fn new(name: &str, program: Arc<Program>, rules: Rules) -> Self {
        Self { name: name.into(), machine: Machine::new(program, rules), history: History::default() }
    }

    /// Takes the whole step that the move begins.
    pub fn take(&mut self, next: Move) -> Done {
        self.try_move(next)?;
        self.machine.finish_step();
        self.history.advance(next);
        Ok(())
    }

    fn try_move(&mut self, next: Move) -> Done {
        explore::take(&mut self.machine, next).map_err(|objection| {
            let forced = (!matches!(objection, explore::Objection::Misfit(_))).then_some(next);
            Box::new(Refused { explanation: explain::objection(&mut self.machine, next, &objection), forced })
        })
    }

    /// One step back.
    pub fn undo(&mut self) -> bool {
        self.machine.undo_step();
        self.history.retreat()
    }

    /// False if there is nothing to redo.
    pub fn redo(&mut self) -> Done<bool> {
        self.history.redo_move().map_or(Ok(false), |next| self.take(next).map(|()| true))
    }

    pub fn rewind(&mut self, steps: usize) {
        while self.machine.step_count() > steps && self.undo() {}
    }

    /// Goes to the end of a walk that is given move by move, keeping what the two have in common.
    pub fn walk_to(&mut self, moves: &[Move]) -> Done {
        let shared = self.machine.shared_depth(moves);
        while self.machine.depth() > shared && self.undo() {}
        while let Some(&next) = moves.get(self.machine.depth()) {
            self.take(next)?;
        }
        Ok(())
    }

    /// Goes to the end of another branch of the history.
    pub fn walk_along(&mut self, branch: &Branch) -> Done {
        self.rewind(branch.shared);
        branch.moves[branch.shared..].iter().try_for_each(|&next| self.take(next))
    }

    /// Changes the program or the rules, and keeps the walk as far as it stays legal. The error says where it stops.
    pub fn switch(&mut self, program: Arc<Program>, rules: Rules) -> Done {
        let moves = self.machine.step_moves();
        self.rewind(0);
        self.machine = Machine::new(program, rules);
        moves.iter().try_for_each(|&next| self.take(next)).map_err(|mut refused| {
            let (kept, mut story) = (self.machine.step_count(), std::mem::take(&mut refused.explanation));
            let stop =
                format!("The walk keeps {kept} of its {}, and stops at step {}.", count(moves.len(), "step"), kept + 1);
            story.title = format!("{stop} {}", story.title);
            Box::new(Refused { explanation: story, ..*refused })
        })
    }

    pub fn set_text(&mut self, text: &str) -> Done {
        let program = compile::compile_in(text, self.machine.program.edition)
            .map_err(|error| format!("The new text does not compile, so the old one stays: {}", error.one_line()))?;
        self.switch(Arc::new(program), self.machine.rules)
    }

    /// Carries out a command. One that only says something is kept with the current step.
    pub fn execute(&mut self, command: &Command) -> Done {
        let (program, rules) = (self.machine.program.clone(), self.machine.rules);
        match command {
            Command::Step(step) => step.resolve(&mut self.machine).map_err(Into::into).and_then(|next| self.take(next)),
            Command::Undo(moves) => {
                let depth = self
                    .machine
                    .step_count()
                    .checked_sub(*moves)
                    .ok_or_else(|| format!("there are not {} to undo", count(*moves, "step")))?;
                self.rewind(depth);
                Ok(())
            }
            Command::Restart => {
                self.rewind(0);
                Ok(())
            }
            Command::Model(model) => self.switch(program, Rules { model: *model, ..rules }),
            Command::LoadBuffering(load_buffering) => {
                self.switch(program, Rules { load_buffering: *load_buffering, ..rules })
            }
            Command::Order(line, order) => {
                let site = program.order_sites.iter().find(|site| program.line_of(site.operation) == *line);
                let site =
                    site.ok_or_else(|| format!("line {line} has no atomic operation whose order can be rewritten"))?;
                self.set_text(&compile::with_orders(&program, &[(site, *order)]))
            }
            _ => {
                self.history.annotate(command.clone());
                Ok(())
            }
        }
    }

    /// The walk up to here, with its notes.
    pub fn trace(&self) -> Trace {
        self.history.line_trace(&self.name, &self.machine.program, self.machine.rules)
    }
}
