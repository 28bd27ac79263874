//! A search's results in the layout of herd7's log.

use std::io;
use std::sync::Arc;

use indexmap::IndexSet;

use super::checked::{Checked, Tally};
use crate::cli::output::Output;
use crate::explore::Results;
use crate::machine::{FindingKind, Outcome};
use crate::program::Quantifier;
use crate::session::files::safe_stem;

/// herd7's flag for undefined behaviour.
const UNDEFINED: &str = "*undef*";

/// What a test claims of its condition, in herd7's words, and how the executions bear on that.
struct Claim {
    kind: &'static str,
    quantifier: &'static str,
    holds: bool,
    positive: u64,
    negative: u64,
}

impl Claim {
    fn new(quantifier: Quantifier, Tally { satisfying, others }: Tally) -> Self {
        match quantifier {
            Quantifier::Exists => Self {
                kind: "Allowed",
                quantifier: "exists",
                holds: satisfying > 0,
                positive: satisfying,
                negative: others,
            },
            Quantifier::NotExists => Self {
                kind: "Forbidden",
                quantifier: "~exists",
                holds: satisfying == 0,
                positive: others,
                negative: satisfying,
            },
            Quantifier::ForAll => Self {
                kind: "Required",
                quantifier: "forall",
                holds: others == 0,
                positive: satisfying,
                negative: others,
            },
        }
    }
}

pub fn print(checked: &Checked, output: &mut Output) -> io::Result<()> {
    let test = checked.program.litmus.as_ref();
    let name = test.map_or_else(|| safe_stem(&checked.name), |test| test.name.clone());
    let condition = test.map_or_else(|| "true".into(), |test| test.condition.to_string());
    let tally = checked.tally();
    let claim = Claim::new(test.map_or(Quantifier::ForAll, |test| test.quantifier), tally);

    let states: IndexSet<String> = checked.results.outcomes.keys().map(state).collect();
    output.line(&format!("Test {name} {}\nStates {}", claim.kind, states.len()))?;
    for state in &states {
        output.line(state)?;
    }

    let flags = flags(&checked.results);
    let verdict = if flags.contains(UNDEFINED) {
        "Undef"
    } else if claim.holds {
        "Ok"
    } else {
        "No"
    };
    output.line(&format!("{verdict}\nWitnesses\nPositive: {} Negative: {}", claim.positive, claim.negative))?;
    for flag in flags {
        output.line(&format!("Flag {flag}"))?;
    }

    let observation = capitalized(tally.observation());
    output.line(&format!("Condition {} ({condition})", claim.quantifier))?;
    output.line(&format!("Observation {name} {observation} {} {}\n", tally.satisfying, tally.others))
}

/// A register is written bare, and a location in brackets.
fn state(outcome: &Outcome) -> String {
    let assignment = |(name, value): &(Arc<str>, String)| {
        if name.contains(':') { format!("{name}={value};") } else { format!("[{name}]={value};") }
    };
    let assignments: Vec<String> = outcome.values.iter().map(assignment).collect();
    assignments.join(" ")
}

fn flags(results: &Results) -> IndexSet<&'static str> {
    let flag = |kind| match kind {
        FindingKind::DataRace | FindingKind::Undefined => UNDEFINED,
        other => other.name(),
    };
    let mut flags: IndexSet<_> = results.findings.keys().map(|(kind, _)| flag(*kind)).collect();
    if results.incomplete.is_some() {
        flags.insert("incomplete");
    }
    flags
}

fn capitalized(word: &str) -> String {
    let (initial, rest) = word.split_at(1);
    initial.to_uppercase() + rest
}
