//! Makes the search's moves, of which a lawless search may let a few break a rule.

use crate::explore::request::Lawless;
use crate::machine::{Machine, Move, Scope};
use crate::model::graph::EventId;

pub struct Breaches {
    /// `None` unless the search is lawless.
    allowed: Option<usize>,
    /// The events of the current execution that have broken a rule.
    made: Vec<EventId>,
}

impl Breaches {
    pub fn new(lawless: Option<Lawless<'_>>) -> Self {
        Self { allowed: lawless.map(|lawless| lawless.forbidden_moves as usize), made: Vec::new() }
    }

    pub fn any(&self) -> bool {
        !self.made.is_empty()
    }

    /// Which moves are worth listing.
    pub fn scope(&self) -> Scope {
        Scope { forbidden: self.allows_another(), ..Scope::LEGAL }
    }

    /// Makes the move, unless it would break more rules than the search allows.
    #[inline]
    pub fn attempt(&mut self, machine: &mut Machine, next: Move) -> bool {
        if self.allowed.is_some() { self.attempt_lawlessly(machine, next) } else { machine.attempt(next).is_ok() }
    }

    pub fn undo(&mut self, id: EventId) {
        self.made.pop_if(|breach| *breach == id);
    }

    fn allows_another(&self) -> bool {
        self.allowed.is_some_and(|allowed| self.made.len() < allowed)
    }

    fn attempt_lawlessly(&mut self, machine: &mut Machine, next: Move) -> bool {
        if machine.quick_violation(next).is_none() {
            // Once a rule is broken, the fuller checks would blame every later move for it.
            if self.any() {
                machine.force(next);
                return true;
            }
            if machine.attempt(next).is_ok() {
                return true;
            }
        }

        if !self.allows_another() {
            return false;
        }
        let breach = machine.force(next);
        self.made.push(breach);
        true
    }
}
