//! A machine and the history of its walk, kept in step, and what each command does to them.

use std::sync::Arc;

use super::trace::{Command, Trace, TraceError};
use super::{Branch, History};
use crate::compile;
use crate::explain::{self, Explanation};
use crate::explore::{self, Objection};
use crate::machine::{Machine, Move};
use crate::model::Rules;
use crate::program::{Order, Program};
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

impl Refused {
    /// With a sentence before its title.
    pub(super) fn after(mut self: Box<Self>, preface: &str) -> Box<Self> {
        self.explanation.title = format!("{preface} {}", self.explanation.title);
        self
    }
}

impl From<String> for Box<Refused> {
    fn from(reason: String) -> Self {
        Box::new(Refused { explanation: Explanation::titled(reason), forced: None })
    }
}

pub type Done<T = ()> = Result<T, Box<Refused>>;

impl Trace {
    /// A session at the trace's start.
    pub fn open(&self) -> Result<Session, TraceError> {
        Ok(Session::new(&self.name, self.compile()?, self.rules))
    }
}

impl Session {
    pub fn new(name: &str, program: Arc<Program>, rules: Rules) -> Self {
        Self { name: name.into(), machine: Machine::new(program, rules), history: History::default() }
    }

    /// Carries out a command. One that only says something is kept with the current step.
    pub fn execute(&mut self, command: &Command) -> Done {
        let rules = self.machine.rules;
        match *command {
            Command::Step(ref step) => {
                let next = step.resolve(&mut self.machine)?;
                self.take(next)?;
            }
            Command::Undo(steps) => self.undo_steps(steps)?,
            Command::Restart => self.rewind(0),
            Command::Model(model) => self.set_rules(Rules { model, ..rules })?,
            Command::LoadBuffering(load_buffering) => self.set_rules(Rules { load_buffering, ..rules })?,
            Command::Order(line, order) => self.set_order(line, order)?,
            Command::Note(_) | Command::Ask(_) | Command::Expect(..) | Command::Why(_) | Command::Show(_) => {
                self.history.annotate(command.clone());
            }
        }
        Ok(())
    }

    /// The walk up to here, with its notes.
    pub fn trace(&self) -> Trace {
        self.history.line_trace(&self.name, &self.machine.program, self.machine.rules)
    }
}

/// Moving about.
impl Session {
    /// Takes the whole step that the move begins.
    pub fn take(&mut self, next: Move) -> Done {
        self.try_move(next)?;
        self.machine.finish_step();
        self.history.advance(next);
        Ok(())
    }

    /// Makes one move on the machine alone. The caller must undo it, or tell the history.
    pub(super) fn try_move(&mut self, next: Move) -> Done {
        let Err(objection) = explore::take(&mut self.machine, next) else { return Ok(()) };
        let forced = match objection {
            Objection::Rule(_) | Objection::ThinAir => Some(next),
            Objection::Misfit(_) => None,
        };
        let explanation = explain::objection(&mut self.machine, next, &objection);
        Err(Box::new(Refused { explanation, forced }))
    }

    /// One step back. False at the start.
    pub fn undo(&mut self) -> bool {
        self.machine.undo_step();
        self.history.retreat()
    }

    /// False if there is nothing to redo.
    pub fn redo(&mut self) -> Done<bool> {
        let Some(next) = self.history.redo_move() else { return Ok(false) };
        self.take(next)?;
        Ok(true)
    }

    /// Goes back until the walk has this many steps.
    pub fn rewind(&mut self, steps: usize) {
        self.undo_while(|machine| machine.step_count() > steps);
    }

    /// Goes to the end of a walk that is given move by move, keeping what the two have in common.
    pub fn walk_to(&mut self, moves: &[Move]) -> Done {
        let shared = self.machine.shared_depth(moves);
        self.undo_while(|machine| machine.depth() > shared);
        while let Some(&next) = moves.get(self.machine.depth()) {
            self.take(next)?;
        }
        Ok(())
    }

    /// Goes to the end of another branch of the history.
    pub fn walk_along(&mut self, branch: &Branch) -> Done {
        self.rewind(branch.shared);
        self.take_all(&branch.moves[branch.shared..])
    }

    fn take_all(&mut self, steps: &[Move]) -> Done {
        for &next in steps {
            self.take(next)?;
        }
        Ok(())
    }

    fn undo_while(&mut self, is_too_far: impl Fn(&Machine) -> bool) {
        while is_too_far(&self.machine) {
            if !self.undo() {
                break;
            }
        }
    }

    fn undo_steps(&mut self, steps: usize) -> Done {
        let Some(kept) = self.machine.step_count().checked_sub(steps) else {
            return Err(format!("there are not {} to undo", count(steps, "step")).into());
        };
        self.rewind(kept);
        Ok(())
    }
}

/// Asking "what if?".
impl Session {
    /// Changes the program or the rules, and keeps the walk as far as it stays legal. The error says where it stops.
    pub fn switch(&mut self, program: Arc<Program>, rules: Rules) -> Done {
        let steps = self.machine.step_moves();
        self.rewind(0);
        self.machine = Machine::new(program, rules);

        let Err(refused) = self.take_all(&steps) else { return Ok(()) };
        let kept = self.machine.step_count();
        let all = count(steps.len(), "step");
        Err(refused.after(&format!("The walk keeps {kept} of its {all}, and stops at step {}.", kept + 1)))
    }

    pub fn set_text(&mut self, text: &str) -> Done {
        let program = compile::compile_in(text, self.machine.program.edition)
            .map_err(|error| format!("The new text does not compile, so the old one stays: {}", error.one_line()))?;
        self.switch(Arc::new(program), self.machine.rules)
    }

    fn set_rules(&mut self, rules: Rules) -> Done {
        self.switch(self.machine.program.clone(), rules)
    }

    fn set_order(&mut self, line: u32, order: Order) -> Done {
        let program = &self.machine.program;
        let Some(site) = program.order_sites.iter().find(|site| program.line_of(site.operation) == line) else {
            return Err(format!("line {line} has no atomic operation whose order can be rewritten").into());
        };
        let text = compile::with_orders(program, &[(site, order)]);
        self.set_text(&text)
    }
}
