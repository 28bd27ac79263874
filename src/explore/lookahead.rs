//! Moves that break no rule yet, but leave no way to finish without breaking one.

use super::Search;
use crate::machine::{Machine, Move, Needs, Refusal};
use crate::model::{LoadBuffering, Violation};

const LOOKAHEAD_STEPS: u64 = 20_000;

/// Why a person may not make a move. The events are those of the graph with the move forced.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Objection {
    Rule(Violation),
    ThinAir,
    Misfit(String),
}

/// Makes the move unless it is illegal, now or in every continuation.
pub fn take(machine: &mut Machine, next: Move) -> Result<(), Objection> {
    machine.apply(next).map_err(|refusal| match refusal {
        Refusal::Rule(violation) => Objection::Rule(violation),
        Refusal::Misfit(reason) => Objection::Misfit(reason),
    })?;
    // Only a choice can be at fault, which also keeps a long walk from being judged whole at each step.
    let event = &machine.graph[machine.graph.ids().next_back().unwrap_or(crate::model::graph::EventId(0))];
    let is_newest = !event.is_access()
        || event.is_on_object()
        || machine.graph.observed_position(event) == Some(machine.graph.locations[event.location()].last_position());
    if is_newest && !machine.has_guessed() && machine.depth() > 200 {
        return Ok(());
    }
    let is_ungrounded = |machine: &mut Machine| {
        machine.rules.guessing() == LoadBuffering::On
            && machine.debts().is_empty()
            && machine.needs() == Some(Needs::ThinAir)
    };
    let objection = match machine.judge() {
        Err(violation) => Objection::Rule(violation),
        Ok(_) if is_ungrounded(machine) => Objection::ThinAir,
        Ok(_) => return Ok(()),
    };
    let (program, from): (_, Vec<Move>) = (machine.program.clone(), machine.moves().collect());
    let rest =
        Search { from: &from, steps: LOOKAHEAD_STEPS, witnesses: false, ..Search::new(&program, machine.rules) }.run();
    if rest.executions > 0 || !rest.findings.is_empty() || rest.incomplete.is_some() {
        return Ok(());
    }
    machine.undo();
    Err(objection)
}
