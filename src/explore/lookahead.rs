//! A person's move, which is refused if it leaves no way to finish without breaking a rule.
//!
//! Some rules can be judged only on a whole execution, and a later store may mend what a move has broken. So a move
//! that looks wrong is refused only once a short search has found no execution that goes on from it.

use super::request::Search;
use crate::machine::{Machine, Move, Needs, Refusal};
use crate::model::{LoadBuffering, Violation};

const LOOKAHEAD_STEPS: u64 = 20_000;
/// A walk of more moves than this is not judged whole at each of them.
const LONG_WALK: usize = 200;

/// Why a person may not make a move. The events are those of the graph with the move forced.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Objection {
    Rule(Violation),
    ThinAir,
    /// The move does not fit what its thread is about to do.
    Misfit(String),
}

impl From<Refusal> for Objection {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Rule(violation) => Self::Rule(violation),
            Refusal::Misfit(reason) => Self::Misfit(reason),
        }
    }
}

/// Makes the move unless it is illegal, now or in every continuation.
pub fn take(machine: &mut Machine, next: Move) -> Result<(), Objection> {
    machine.apply(next)?;
    // Only a choice can be at fault.
    if machine.depth() > LONG_WALK && !machine.has_guessed() && has_taken_newest(machine) {
        return Ok(());
    }

    let Some(objection) = objection_so_far(machine) else { return Ok(()) };
    if may_go_on(machine) {
        return Ok(());
    }
    machine.undo();
    Err(objection)
}

/// Whether the last event has done what an interleaving would.
fn has_taken_newest(machine: &Machine) -> bool {
    let graph = &machine.graph;
    match graph.events.last() {
        Some(event) if event.is_access() && !event.is_on_object() => {
            graph.observed_position(event) == Some(graph.locations[event.location()].last_position())
        }
        _ => true,
    }
}

/// What would be wrong with the execution if it ended here.
fn objection_so_far(machine: &mut Machine) -> Option<Objection> {
    if let Err(violation) = machine.judge() {
        return Some(Objection::Rule(violation));
    }
    let must_be_grounded = machine.rules.guessing() == LoadBuffering::On && machine.debts().is_empty();
    let is_ungrounded = must_be_grounded && machine.needs() == Some(Needs::ThinAir);
    is_ungrounded.then_some(Objection::ThinAir)
}

/// False only if no legal execution starts with the machine's moves.
fn may_go_on(machine: &Machine) -> bool {
    let from: Vec<Move> = machine.moves().collect();
    let whole = Search::new(&machine.program, machine.rules);
    let rest = Search { from: &from, steps: LOOKAHEAD_STEPS, witnesses: false, ..whole }.run();
    rest.has_any() || rest.incomplete.is_some()
}
