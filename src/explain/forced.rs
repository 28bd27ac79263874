//! The graph that an explanation is about often breaks a rule, so its moves have to be forced.

use std::sync::Arc;

use crate::machine::{Machine, Move};
use crate::model::Rules;
use crate::program::Program;

/// A new machine at the end of these moves.
pub fn forced(program: &Arc<Program>, rules: Rules, moves: &[Move]) -> Machine {
    let mut machine = Machine::new(program.clone(), rules);
    machine.force_all(moves);
    machine
}

/// Runs `body` on the graph that the move would make.
pub fn with_forced<T>(machine: &mut Machine, next: Move, body: impl FnOnce(&mut Machine) -> T) -> T {
    machine.force(next);
    let result = body(machine);
    machine.undo();
    result
}
