//! `memorder run`

use std::io::ErrorKind;

use super::args::Run;
use super::output::{Output, complain, warn};
use super::report::finding_on_source;
use super::{Ended, Exit, Settings, unusable};
use crate::explore;
use crate::machine::{Machine, Status};
use crate::session::Trace;
use crate::session::files::{self, Existing};

pub fn run(arguments: &Run, settings: Settings, output: &mut Output) -> Ended {
    let (document, rules) = settings.open(&arguments.file)?;
    let (name, program) = (&document.name, document.program()?);
    warn(name, &program);
    let seed = arguments.seed.unwrap_or_else(|| fastrand::u64(..1_000_000));
    let mut machine = Machine::for_search(program.clone(), rules);
    let status = explore::run(&mut machine, &mut fastrand::Rng::with_seed(seed));
    // The trace is saved even if nobody reads the output.
    let printed = output.verbatim(&machine.output()).and_then(|()| output.flush());

    let findings = machine.findings();
    findings.iter().for_each(|finding| complain(&finding_on_source(finding, name, &program)));
    let trouble = match status {
        Status::DeadEnd => Some("no run that was tried reads the values that the program asks for".into()),
        Status::Endless => Some("a thread keeps working for ever".into()),
        _ => machine.limit_met(),
    };
    trouble.iter().for_each(|trouble| complain(&format!("{name}: the run was cut short: {trouble}")));
    if !findings.is_empty() && arguments.seed.is_none() {
        complain(&format!("`--seed {seed}` repeats this run."));
    }
    if let Some(path) = &arguments.save {
        let moves: Vec<_> = machine.moves().collect();
        drop(machine);
        let trace = Trace::witness(files::short_name(name), &program, rules, &moves);
        files::save(path, &trace.to_string(), if arguments.force { Existing::Replace } else { Existing::Keep })
            .map_err(|error| match error.kind() {
                ErrorKind::AlreadyExists => unusable(format!(
                    "{} exists; add --force to replace it (this run has --seed {seed})",
                    path.display()
                )),
                _ => unusable(format!("cannot save {}: {error} (this run has --seed {seed})", path.display())),
            })?;
    }
    printed?;
    Ok(match (findings.is_empty(), trouble) {
        (false, _) => Exit::Found,
        (true, Some(_)) => Exit::CutShort,
        (true, None) => Exit::Clean,
    })
}
