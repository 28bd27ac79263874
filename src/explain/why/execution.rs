//! An execution that reaches a goal: the cause, the argument, the mend for a finding, and the steps that matter.

use super::goal::{Goal, Witness};
use crate::explain::explanation::Explanation;
use crate::explain::finding::finding;
use crate::explain::forced::forced;
use crate::explain::repair::repair;
use crate::explain::step::narrate;
use crate::explain::thin_air::thin_air;
use crate::explain::total_order;
use crate::explain::weakness::weakness;
use crate::explore::Search;
use crate::machine::{Finding, Machine, Needs};
use crate::model::graph::{EventId, Kind};
use crate::text::count;

const MOST_STEPS: usize = 60;
const MOST_FINDINGS: usize = 8;

pub fn tell_execution(search: &Search<'_>, goal: &Goal, witness: Witness<'_>, story: &mut Explanation) {
    let mut machine = forced(search.program, search.rules, witness.moves);
    let (asked_for, others): (Vec<Finding>, _) = machine.findings().into_iter().partition(|found| goal.is_about(found));
    let mut argument = match asked_for.first() {
        _ if witness.needs == Needs::ThinAir => thin_air(&mut machine),
        Some(found) => finding(&machine, found),
        None => weakness(&machine),
    };

    let mend = asked_for.first().and_then(|found| repair(&machine.program, machine.rules, found, search.cancel));
    if let Some(mend) = mend {
        argument.say(0, mend);
    }
    if asked_for.is_empty() {
        tell_total_order(&mut machine, &mut argument);
    }
    for found in others.iter().take(MOST_FINDINGS) {
        argument.say(0, format!("This execution also has a finding, {}: {}.", found.kind.title(), found.message));
    }
    tell_steps(&machine, &mut argument);

    story.cause.clone_from(&argument.cause);
    story.go_on_with(0, argument.about(&machine, true));
}

/// Those that the argument names. Where it names none, all but the starting and joining of threads.
fn tell_steps(machine: &Machine, argument: &mut Explanation) {
    let named = argument.events(machine);
    let matters = |id: &EventId| match machine.graph[*id].kind {
        _ if !named.is_empty() => named.contains(id),
        Kind::Spawn(_) | Kind::Join(_) => false,
        _ => true,
    };
    let all = machine.step_starts().iter().map(|&start| machine.principal(start));
    argument.steps = all.filter(matters).take(MOST_STEPS).map(|id| narrate(machine, id)).collect();

    let untold = machine.step_count() - argument.steps.len();
    if untold > 0 && !argument.steps.is_empty() {
        argument.steps.insert(format!("(and {})", count(untold, "other step")));
    }
}

fn tell_total_order(machine: &mut Machine, story: &mut Explanation) {
    let order = machine.total_order();
    if (2..=MOST_STEPS).contains(&order.len()) {
        story.say(0, format!("One seq_cst order S for it: {}.", total_order::sequence(machine, order)));
    }
}
