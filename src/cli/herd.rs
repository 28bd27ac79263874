//! A search's results in the layout of herd7's log.

use std::io;
use std::sync::Arc;

use indexmap::IndexSet;

use super::check::Checked;
use super::output::Output;
use crate::machine::{FindingKind, Outcome};
use crate::program::Quantifier;
use crate::session::files::safe_stem;

fn state(outcome: &Outcome) -> String {
    let pair = |(name, value): &(Arc<str>, String)| {
        if name.contains(':') { format!("{name}={value};") } else { format!("[{name}]={value};") }
    };
    outcome.values.iter().map(pair).collect::<Vec<_>>().join(" ")
}

pub fn log(checked: &Checked, output: &mut Output) -> io::Result<()> {
    let (name, quantifier, condition) = match &checked.program.litmus {
        Some(test) => (test.name.clone(), test.quantifier, test.condition.to_string()),
        None => (safe_stem(&checked.name), Quantifier::ForAll, "true".into()),
    };
    let (satisfying, others) = checked.tally();
    let (kind, word, is_met, positive, negative) = match quantifier {
        Quantifier::Exists => ("Allowed", "exists", satisfying > 0, satisfying, others),
        Quantifier::NotExists => ("Forbidden", "~exists", satisfying == 0, others, satisfying),
        Quantifier::ForAll => ("Required", "forall", others == 0, satisfying, others),
    };
    let states: IndexSet<String> = checked.results.outcomes.keys().map(state).collect();
    let flag = |kind| {
        if matches!(kind, FindingKind::DataRace | FindingKind::Undefined) { "*undef*" } else { FindingKind::name(kind) }
    };
    let mut flags: IndexSet<&str> = checked.results.findings.keys().map(|(kind, _)| flag(*kind)).collect();
    flags.extend(checked.results.incomplete.as_ref().map(|_| "incomplete"));
    let verdict = if flags.contains("*undef*") {
        "Undef"
    } else if is_met {
        "Ok"
    } else {
        "No"
    };
    let (initial, rest) = checked.observation().split_at(1);

    output.line(&format!("Test {name} {kind}\nStates {}", states.len()))?;
    states.iter().try_for_each(|state| output.line(state))?;
    output.line(&format!("{verdict}\nWitnesses\nPositive: {positive} Negative: {negative}"))?;
    flags.iter().try_for_each(|flag| output.line(&format!("Flag {flag}")))?;
    output.line(&format!(
        "Condition {word} ({condition})\nObservation {name} {}{rest} {satisfying} {others}\n",
        initial.to_uppercase()
    ))
}
