//! `memorder check`

use std::collections::HashSet;
use std::io;
use std::path::Path;
use std::sync::Arc;

use super::args::{Check, CheckFormat};
use super::output::{Output, complain, warn};
use super::{Ended, Exit, Settings, each_file, herd, report, unusable};
use crate::explore::{Results, Search};
use crate::machine::Move;
use crate::model::Rules;
use crate::program::Program;
use crate::session::Trace;
use crate::session::files::{self, Existing, OpenError};

/// Marks the traces that a later check may replace.
const WITNESS_TITLE: &str = "Witness from memorder check";

pub struct Checked {
    pub name: String,
    pub program: Arc<Program>,
    pub rules: Rules,
    pub results: Results,
    /// The files written, in the order of the results.
    pub outcome_witnesses: Vec<String>,
    pub finding_witnesses: Vec<String>,
}

impl Checked {
    /// How many executions satisfy a litmus test's condition, and how many do not.
    pub fn tally(&self) -> (u64, u64) {
        let satisfies = |outcome: &crate::machine::Outcome| {
            self.program.litmus.as_ref().is_none_or(|test| outcome.satisfies(&test.condition))
        };
        let satisfying = self
            .results
            .outcomes
            .iter()
            .filter(|(outcome, _)| satisfies(outcome))
            .map(|(_, found)| found.executions)
            .sum();
        (satisfying, self.results.executions.saturating_sub(satisfying))
    }

    pub fn observation(&self) -> &'static str {
        match self.tally() {
            (0, _) => "never",
            (_, 0) => "always",
            _ => "sometimes",
        }
    }
}

pub fn check(arguments: &Check, settings: Settings, output: &mut Output) -> Ended {
    if let Some(folder) = &arguments.witnesses {
        std::fs::create_dir_all(folder)
            .map_err(|error| unusable(format!("cannot create {}: {error}", folder.display())))?;
    }
    let mut written = HashSet::new();
    let in_json = matches!(arguments.format, CheckFormat::Json);
    each_file(&arguments.files, in_json, output, |path, output| {
        let mut checked = search(path, arguments, settings)?;
        let mut exit = super::exit_of(&checked.results);
        if let Some(Err(error)) =
            arguments.witnesses.as_ref().map(|folder| write_witnesses(&mut checked, folder, &mut written))
        {
            complain(&format!("error: {}: cannot write a witness: {error}", checked.name));
            exit = Exit::Unusable;
        }
        match arguments.format {
            CheckFormat::Text => report::text(&checked, output),
            CheckFormat::Json => output.json(&report::json(&checked)),
            CheckFormat::Herd => herd::log(&checked, output),
        }?;
        Ok(exit)
    })
}

fn search(path: &Path, arguments: &Check, settings: Settings) -> Result<Checked, OpenError> {
    let (document, rules) = settings.open(path)?;
    let (name, program) = (path.to_string_lossy().into_owned(), document.program()?);
    warn(&name, &program);
    let results = arguments
        .effort
        .search(&name, &program, rules, |search| Search { witnesses: arguments.witnesses.is_some(), ..search }.run());
    Ok(Checked { name, program, rules, results, outcome_witnesses: Vec::new(), finding_witnesses: Vec::new() })
}

fn write_witnesses(checked: &mut Checked, folder: &Path, written: &mut HashSet<String>) -> io::Result<()> {
    let mut write = |what: &str, number: usize, moves: &[Move]| {
        let trace = Trace {
            title: WITNESS_TITLE.into(),
            ..Trace::witness(files::short_name(&checked.name), &checked.program, checked.rules, moves)
        };
        let is_free = |name: &String| {
            let is_old_witness = |text: String| {
                Trace::parse(&text).is_ok_and(|old| {
                    old.title == WITNESS_TITLE && old.commands.iter().all(|(_, command)| !command.is_narration())
                })
            };
            !written.contains(name)
                && (!folder.join(name).exists() || std::fs::read_to_string(folder.join(name)).is_ok_and(is_old_witness))
        };
        let stem = files::safe_stem(&checked.name);
        let numbered = |copy: u64| {
            if copy == 1 {
                format!("{stem}-{what}-{number}.trace")
            } else {
                format!("{stem}.{copy}-{what}-{number}.trace")
            }
        };
        let name = (1..).map(numbered).find(is_free).unwrap_or_default();
        let path = folder.join(&name);
        written.insert(name);
        files::save(&path, &trace.to_string(), Existing::Replace).map(|()| path.to_string_lossy().into_owned())
    };
    checked.outcome_witnesses = (1..)
        .zip(checked.results.outcomes.values())
        .map(|(number, found)| write("outcome", number, &found.witness))
        .collect::<io::Result<_>>()?;
    checked.finding_witnesses = (1..)
        .zip(checked.results.findings.values())
        .map(|(number, found)| write(found.what.kind.name(), number, &found.witness))
        .collect::<io::Result<_>>()?;
    Ok(())
}
