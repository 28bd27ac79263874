//! A search's results as text and as JSON.

use std::borrow::Cow;
use std::io;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde_json::{Value, json};

use super::check::Checked;
use super::output::{BAD, CAUTION, GOOD, HEADING, Output};
use crate::machine::{Finding, FindingKind, Needs, Outcome};
use crate::model::Rules;
use crate::program::Program;
use crate::text::{count, printable, truncate};

const MOST_ROWS: usize = 200;

pub fn heading(name: &str, rules: Rules) -> String {
    format!("{name}: {}, load buffering {}", rules.model, rules.guessing().name())
}

pub fn finding_on_source(finding: &Finding, name: &str, program: &Program) -> String {
    let marks = finding.lines.iter().map(|&line| AnnotationKind::Primary.span(program.source.code_span(line).range()));
    let snippet = Snippet::source(program.source.text()).path(name).annotations(marks);
    Renderer::plain()
        .render(&[Level::ERROR.with_name(finding.kind.title()).primary_title(&finding.message).element(snippet)])
}

fn needs_text(needs: Needs) -> &'static str {
    ["", "needs load buffering", "out of thin air: should not happen"][needs as usize]
}

pub fn text(checked: &Checked, output: &mut Output) -> io::Result<()> {
    let Checked { name, program, results, .. } = checked;
    output.styled(HEADING, &heading(name, checked.rules))?;
    outcome_table(checked, output)?;
    for (index, found) in results.findings.values().enumerate() {
        output.line(&format!("\n{}", finding_on_source(&found.what, name, program)))?;
        let notes = Some(needs_text(found.needs).to_owned())
            .filter(|note| !note.is_empty())
            .into_iter()
            .chain(checked.finding_witnesses.get(index).map(|path| format!("witness: {path}")));
        notes.into_iter().try_for_each(|note| output.line(&format!("  = {note}")))?;
    }
    output.line("")?;
    if let Some(test) = &program.litmus {
        let (satisfying, others) = checked.tally();
        let so_far = if results.incomplete.is_some() { " so far" } else { "" };
        output.line(&format!(
            "The condition {} (marked *) holds {}{so_far}: in {satisfying} of {}.",
            test.condition,
            checked.observation(),
            count(satisfying + others, "execution")
        ))?;
    }
    let totals = format!("{}, {}", count(results.executions, "execution"), count(results.outcomes.len(), "outcome"));
    match (results.findings.len(), &results.incomplete) {
        (0, None) => output.styled(
            GOOD,
            &format!(
                "{totals}. The search is complete: no data race, failed assertion, deadlock or undefined behaviour."
            ),
        ),
        (0, Some(reason)) => output.styled(
            CAUTION,
            &format!("{totals} so far. INCOMPLETE: {reason}. There may be more outcomes, and findings."),
        ),
        (findings, None) => {
            output.styled(BAD, &format!("{totals}, {}. The search is complete.", count(findings, "finding")))
        }
        (findings, Some(reason)) => {
            output.styled(BAD, &format!("{totals}, {} so far. INCOMPLETE: {reason}.", count(findings, "finding")))
        }
    }?;
    if results.is_complete_in_order {
        output.line("The search in program order is complete: only what needs load buffering can be missing.")?;
    }
    if results.never_ends() {
        output.styled(CAUTION, "No execution ends: some thread always keeps working for ever.")?;
    }
    results.notes.iter().try_for_each(|note| output.line(&format!("Note: {note}.")))?;
    if results.findings.keys().any(|(kind, _)| *kind == FindingKind::DataRace) {
        output.line(&format!(
            "A data race is undefined behaviour, so the outcomes promise nothing. See `memorder why {} data-race`.",
            shell_words::quote(name)
        ))?;
    }
    output.line("")
}

fn outcome_table(checked: &Checked, output: &mut Output) -> io::Result<()> {
    let outcomes = &checked.results.outcomes;
    let names: IndexSet<&str, FxBuildHasher> =
        outcomes.keys().flat_map(|outcome| outcome.values.iter().map(|(name, _)| &**name)).collect();
    let prints = outcomes.keys().any(|outcome| !outcome.output.is_empty());
    if outcomes.is_empty() || (names.is_empty() && !prints && checked.outcome_witnesses.is_empty()) {
        return Ok(());
    }
    let header = names.iter().copied().chain(prints.then_some("output")).chain(["executions", ""]);
    let mut rows = vec![header.map(Cow::from).collect::<Vec<_>>()];
    for (index, (outcome, found)) in outcomes.iter().enumerate().take(MOST_ROWS) {
        let values = names.iter().map(|name| printable(outcome.value(name).unwrap_or("-")));
        let is_asked = checked.program.litmus.as_ref().is_some_and(|test| outcome.satisfies(&test.condition));
        let notes = [
            if is_asked { "*" } else { "" },
            needs_text(found.needs),
            if outcome.aborted { "aborts" } else { "" },
            checked.outcome_witnesses.get(index).map_or("", String::as_str),
        ];
        let notes = notes.into_iter().filter(|note| !note.is_empty()).collect::<Vec<_>>().join("  ");
        let printed = prints.then(|| truncate(&format!("{:?}", outcome.output), 200).into_owned().into());
        rows.push(values.chain(printed).chain([found.executions.to_string().into(), notes.into()]).collect());
    }
    output.line("")?;
    output.table(&rows)?;
    outcomes
        .len()
        .checked_sub(MOST_ROWS + 1)
        .map_or(Ok(()), |more| output.line(&format!("  and {} more, which --format json lists", more + 1)))
}

pub fn values_json(outcome: &Outcome) -> Value {
    outcome.values.iter().map(|(name, value)| (name.to_string(), Value::from(value.as_str()))).collect()
}

pub fn finding_json(finding: &Finding) -> Value {
    json!({"kind": finding.kind.name(), "lines": finding.lines, "message": finding.message})
}

pub fn json(checked: &Checked) -> Value {
    let Checked { name, program, rules, results, .. } = checked;
    let completed = |mut entry: Value, needs: Needs, witness: Option<&String>| {
        entry["needs"] = needs.name().into();
        witness.into_iter().for_each(|path| entry["witness"] = path.as_str().into());
        entry
    };
    let outcomes = results.outcomes.iter().enumerate().map(|(index, (outcome, found))| {
        let entry = json!({"values": values_json(outcome), "output": outcome.output, "executions": found.executions, "aborted": outcome.aborted});
        completed(entry, found.needs, checked.outcome_witnesses.get(index))
    });
    let findings =
        results.findings.values().enumerate().map(|(index, found)| {
            completed(finding_json(&found.what), found.needs, checked.finding_witnesses.get(index))
        });
    let mut report = json!({"file": name, "model": rules.model.name(), "load_buffering": rules.guessing().name(), "complete": results.incomplete.is_none(), "executions": results.executions});
    if let Some(reason) = &results.incomplete {
        report["incomplete_because"] = reason.to_string().into();
    }
    if results.is_complete_in_order {
        report["complete_in_order"] = true.into();
    }
    if results.never_ends() {
        report["never_ends"] = true.into();
    }
    if program.litmus.is_some() {
        report["observation"] = checked.observation().into();
    }
    report["outcomes"] = outcomes.collect();
    report["findings"] = findings.collect();
    report["notes"] = results.notes.iter().map(String::as_str).collect();
    report["warnings"] = program.warnings.iter().map(|warning| warning.one_line(&program.source)).collect();
    report
}
