//! An execution that reaches a goal: its steps, its order S, what it needs, and its findings.

use super::goal::{Goal, Witness};
use crate::explain::explanation::Explanation;
use crate::explain::finding::finding;
use crate::explain::forced::forced;
use crate::explain::repair::repair;
use crate::explain::step::narrate;
use crate::explain::thin_air::thin_air;
use crate::explain::{path, total_order};
use crate::explore::Search;
use crate::machine::{FindingKind, Machine, Needs};
use crate::model::load_buffering;
use crate::text::count;

const MOST_STEPS: usize = 200;
const MOST_FINDINGS: usize = 8;

pub fn tell_execution(search: &Search<'_>, goal: &Goal, witness: Witness<'_>, story: &mut Explanation) {
    let mut machine = forced(search.program, search.rules, witness.moves);
    tell_steps(&machine, story);
    tell_total_order(&mut machine, story);

    if witness.needs == Needs::ThinAir {
        story.quote(0, thin_air(&mut machine));
    } else {
        tell_load_buffering(&machine, story);
    }

    for found in machine.findings().iter().take(MOST_FINDINGS) {
        story.quote(0, finding(&machine, found));
        if found.kind == FindingKind::DataRace && goal.is_about(found) {
            story.say(0, repair(&machine.program, machine.rules, found, search.cancel));
        }
    }
}

fn tell_steps(machine: &Machine, story: &mut Explanation) {
    story.say(0, "One execution that gets there:");
    for (number, &id) in (1..=MOST_STEPS).zip(machine.step_starts()) {
        story.say(1, format!("{number}. {}", narrate(machine, id)));
    }

    let untold = machine.step_count().saturating_sub(MOST_STEPS);
    if untold > 0 {
        story.say(1, format!("and {} more", count(untold, "step")));
    }
}

fn tell_total_order(machine: &mut Machine, story: &mut Explanation) {
    let order = machine.total_order();
    if (2..=MOST_STEPS).contains(&order.len()) {
        story.say(0, format!("One seq_cst order S for it: {}.", total_order::sequence(machine, order)));
    }
}

fn tell_load_buffering(machine: &Machine, story: &mut Explanation) {
    let Some(load) = load_buffering::buffered_load(&machine.graph) else { return };
    story.say(
        0,
        "It needs load buffering. No value depends on itself, so a compiler or a processor may make a store early:",
    );
    for link in path::causal_cycle(&machine.graph, load) {
        story.say(1, link.sentence(machine));
    }
}
