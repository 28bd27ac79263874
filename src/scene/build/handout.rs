//! A played trace, and the end of an execution, for a page.

use crate::machine::Machine;
use crate::scene::handout::{Ending, Handout, Passage};
use crate::session::{Told, Trace};

pub fn build(trace: &Trace, told: &[Told]) -> Handout {
    Handout {
        title: trace.title.clone(),
        source: trace.source.clone(),
        model: trace.rules.model.to_string(),
        load_buffering: trace.rules.guessing().name(),
        passages: told.iter().map(passage).collect(),
    }
}

fn passage(told: &Told) -> Passage {
    match told {
        Told::Step(number, text) => Passage::Step { number: *number, text: text.clone() },
        Told::Change(text) => Passage::Change(text.clone()),
        Told::Note(text) => Passage::Note(text.clone()),
        Told::Question(text, answer) => Passage::Question { text: text.clone(), answer: *answer },
        Told::Reasons(explanation) => Passage::Reasons(explanation.text()),
    }
}

pub fn ending(machine: &mut Machine) -> Ending {
    let outcome = machine.outcome();
    let order = machine.total_order();
    Ending {
        values: outcome.values.into_iter().map(|(name, value)| (name.to_string(), value)).collect(),
        output: outcome.output,
        order: order.into_iter().map(|id| machine.event_name(id)).collect(),
    }
}
