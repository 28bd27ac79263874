//! `memorder replay` and `memorder export`

use std::io;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::args::{ExportFormat, Format};
use super::output::{BAD, GOOD, HEADING, Output, warn};
use super::report::{finding_json, finding_on_source, heading, values_json};
use super::{Ended, Exit, Settings, each_file};
use crate::export;
use crate::machine::Status;
use crate::program::Edition;
use crate::scene::Scene;
use crate::session::files::{Content, OpenError};
use crate::session::{Told, Trace, Transcript};
use crate::text::count;

fn play(path: &Path, settings: Settings, in_words: bool) -> Result<(Trace, Transcript), OpenError> {
    let name = path.to_string_lossy();
    let Content::Trace(trace) = settings.open(path)?.0.content else {
        return Err(OpenError::new(
            &name,
            "this is a program, not a trace: save one from the stepper, or with `memorder run FILE --save TRACE`",
        ));
    };
    let transcript = Transcript::of(&trace, in_words).map_err(|error| OpenError::new(&name, error))?;
    if trace.edition == Edition::Format1 && transcript.refusal.is_none() {
        warn(&name, &transcript.session.machine.program);
    }
    Ok((trace, transcript))
}

pub fn replay(paths: &[PathBuf], format: Format, settings: Settings, output: &mut Output) -> Ended {
    each_file(paths, format == Format::Json, output, |path, output| {
        let name = path.to_string_lossy();
        let (trace, mut transcript) = play(path, settings, format == Format::Text)?;
        let exit = tell(&name, &trace, &mut transcript, format, output)?;
        transcript.refusal.map_or(Ok(exit), |error| Err(OpenError::new(&name, error).into()))
    })
}

fn tell(
    name: &str,
    trace: &Trace,
    transcript: &mut Transcript,
    format: Format,
    output: &mut Output,
) -> io::Result<Exit> {
    let machine = &mut transcript.session.machine;
    let (findings, outcome, is_finished) = (machine.findings(), machine.outcome(), machine.status() != Status::Running);
    let exit = if findings.is_empty() && transcript.failures.is_empty() { Exit::Clean } else { Exit::Found };
    if format == Format::Text {
        output.styled(HEADING, &heading(name, trace.rules))?;
        transcript.told.iter().try_for_each(|told| output.line(&told_text(told)))?;
    }
    if transcript.refusal.is_some() {
        return Ok(exit);
    } else if format == Format::Json {
        output.json(&json!({
            "file": name, "model": machine.rules.model.name(), "steps": machine.step_count(), "finished": is_finished,
            "values": values_json(&outcome), "output": outcome.output, "findings": findings.iter().map(finding_json).collect::<Vec<_>>(),
            "expectations": transcript.checks, "failed": transcript.failures.iter().map(ToString::to_string).collect::<Vec<_>>(),
        }))?;
        return Ok(exit);
    }
    findings.iter().try_for_each(|finding| output.line(&finding_on_source(finding, &trace.name, &machine.program)))?;
    let state = match machine.status() {
        Status::Running => "Stops, unfinished,",
        Status::Endless => "Goes round for ever",
        Status::DeadEnd => "Comes to a dead end",
        _ => "Ends",
    };
    let values = if outcome.values.is_empty() && outcome.output.is_empty() {
        ".".into()
    } else {
        format!(": {}", outcome.summary())
    };
    output.line(&format!("{state} after {}{values}", count(machine.step_count(), "step")))?;
    transcript.failures.iter().try_for_each(|failure| output.styled(BAD, &format!("FAILED {failure}")))?;
    if transcript.failures.is_empty() && transcript.checks > 0 {
        output.styled(GOOD, &format!("{} checked, none failed.", count(transcript.checks, "expectation")))?;
    }
    Ok(exit)
}

fn told_text(told: &Told) -> String {
    let wrapped = |text: &str| {
        textwrap::fill(text, textwrap::Options::new(100).initial_indent("      ").subsequent_indent("      "))
    };
    match told {
        Told::Step(number, text) => format!("{number:4}  {text}"),
        Told::Change(text) => format!("  --  {text}"),
        Told::Note(text) => wrapped(text),
        Told::Question(text, yes) => wrapped(&format!("Question: {text} Answer: {}.", if *yes { "yes" } else { "no" })),
        Told::Reasons(explanation) => textwrap::indent(&explanation.text(), "      "),
    }
}

pub fn export(path: &Path, format: ExportFormat, settings: Settings, output: &mut Output) -> Ended {
    let (trace, mut transcript) = play(path, settings, matches!(format, ExportFormat::Markdown))?;
    if let Some(error) = transcript.refusal {
        return Err(OpenError::new(&path.to_string_lossy(), error).into());
    }
    let scene = match format {
        ExportFormat::Markdown => Scene::of_trace(&trace, &mut transcript),
        _ => Scene::of(&mut transcript.session.machine, &trace.name),
    };
    let text = match format {
        ExportFormat::Dot => export::dot(&scene),
        ExportFormat::Svg => export::svg(&scene),
        ExportFormat::Tikz => export::tikz(&scene),
        ExportFormat::Markdown => export::markdown(&scene),
    };
    output.line(text.trim_end())?;
    Ok(Exit::Clean)
}
