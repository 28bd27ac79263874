//! `memorder why` and `memorder compare`

use std::collections::hash_map::{Entry, HashMap};
use std::path::Path;

use serde_json::json;

use super::args::{Effort, Format};
use super::output::{CAUTION, HEADING, Output, warn};
use super::{Ended, Exit, Settings, exit_of, unusable};
use crate::explain::{self, Comparison, Goal, Verdict};
use crate::explore::Search;
use crate::model::Rules;
use crate::session::Trace;
use crate::session::files::short_name;
use crate::text::{count, printable};

const MOST_ROWS: usize = 60;

pub fn why(
    path: &Path,
    condition: &str,
    format: Format,
    effort: &Effort,
    settings: Settings,
    output: &mut Output,
) -> Ended {
    let (document, rules) = settings.open(path)?;
    let (name, program) = (path.to_string_lossy(), document.program()?);
    let goal = Goal::parse(condition).and_then(|goal| goal.check_names(&program).map(|()| goal)).map_err(unusable)?;
    warn(&name, &program);
    let answer = effort.search(&name, &program, rules, |search| explain::why(&search, &goal, condition));
    match format {
        Format::Text => output.line(&answer.explanation.text()),
        Format::Json => output.json(&json!({
            "file": name, "model": rules.model.name(), "condition": condition, "verdict": answer.verdict.name(), "explanation": answer.explanation.text(),
            "trace": answer.witness.filter(|_| answer.verdict == Verdict::Allowed).map(|moves| Trace::witness(short_name(&name), &program, rules, &moves).to_string()),
        })),
    }?;
    Ok(if answer.verdict == Verdict::Unknown { Exit::CutShort } else { Exit::Clean })
}

pub fn compare(path: &Path, effort: &Effort, settings: Settings, output: &mut Output) -> Ended {
    let (document, rules) = settings.open(path)?;
    let (name, program) = (path.to_string_lossy(), document.program()?);
    warn(&name, &program);
    let Comparison { results, rows } = effort.search(&name, &program, rules, |search| {
        explain::compare(|model| Search { rules: Rules { model, ..rules }, ..search.clone() })
    });
    let (differing, total) = (rows.iter().filter(|row| row.differs()).count(), rows.len());
    let shown: Vec<_> = rows.iter().filter(|row| row.differs() || total <= MOST_ROWS).take(MOST_ROWS).collect();
    let mut table =
        vec![std::iter::once("").chain(Comparison::COLUMNS).chain([""]).map(String::from).collect::<Vec<_>>()];
    for row in &shown {
        let cells = row.present.iter().map(|present| present.map_or("?", |has| if has { "yes" } else { "no" }));
        table.push(
            [&*printable(&row.label)]
                .into_iter()
                .chain(cells)
                .chain([if row.differs() { "<- differs" } else { "" }])
                .map(String::from)
                .collect(),
        );
    }
    output.styled(HEADING, &format!("{name}: load buffering {}\n", rules.load_buffering.name()))?;
    output.table(&table)?;
    let is_complete = results.iter().all(|results| results.incomplete.is_none());
    let doubt = if is_complete { "" } else { " so far; whether they differ on more is unknown" };
    output.line(&format!("\nThe models differ on {differing} of {}{doubt}.", count(total, "result")))?;
    for (column, reason) in Comparison::COLUMNS
        .iter()
        .zip(&results)
        .filter_map(|(column, results)| Some((column, results.incomplete.as_ref()?)))
    {
        output.styled(CAUTION, &format!("The search under {column} is INCOMPLETE: {reason}."))?;
    }
    let mut first_told = HashMap::new();
    for row in shown.iter().filter(|row| !row.reasons.is_empty()) {
        output.styled(HEADING, &format!("\n{}", row.label))?;
        for reason in &row.reasons {
            match first_told.entry(reason.text()) {
                Entry::Occupied(told) => output.line(&format!("  {}, as for {}.", reason.title, told.get()))?,
                Entry::Vacant(untold) => {
                    output.line(&textwrap::indent(untold.key(), "  "))?;
                    untold.insert(&row.label);
                }
            }
        }
    }
    Ok(results.iter().map(exit_of).max().unwrap_or(Exit::Clean))
}
