//! The commands. They parse arguments and present results; no rule of the memory model lives here.

mod args;
mod check;
mod effort;
mod herd;
mod output;
mod reasons;
mod replay;
mod report;
mod run;
mod setup;

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use serde_json::json;

use self::args::{Arguments, Command, Format};
use self::output::{Output, complain};
use crate::config::{self, Config, ThemeName};
use crate::crash;
use crate::model::{LoadBuffering, Model, Rules};
use crate::session::files::{Document, OpenError};
use crate::tui;

/// In order of precedence, when several files are given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Clean,
    CutShort,
    Found,
    Unusable,
}

enum Failure {
    /// A message that is ready to be shown.
    Input(String),
    File(OpenError),
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<OpenError> for Failure {
    fn from(error: OpenError) -> Self {
        Self::File(error)
    }
}

fn unusable(message: impl std::fmt::Display) -> Failure {
    Failure::Input(format!("error: {message}"))
}

type Ended = Result<Exit, Failure>;

/// Does the work on one file. A panic in it is an error for that file alone.
fn guarded<T>(path: &Path, work: impl FnOnce() -> T) -> Result<T, OpenError> {
    crash::guard(work).map_err(|crash| OpenError::new(&path.to_string_lossy(), crash))
}

/// Says that a file gave no answer: in JSON, as that file's line.
fn refuse(path: &Path, error: &OpenError, in_json: bool, output: &mut Output) -> Ended {
    output.flush()?;
    if in_json {
        output.json(&json!({"file": path.to_string_lossy(), "error": error.brief}))?;
    } else {
        complain(&error.full);
    }
    Ok(Exit::Unusable)
}

/// One bad file does not stop the others.
fn each_file(
    paths: &[impl AsRef<Path>],
    in_json: bool,
    output: &mut Output,
    mut work: impl FnMut(&Path, &mut Output) -> Ended,
) -> Ended {
    let mut exit = Exit::Clean;
    for path in paths.iter().map(AsRef::as_ref) {
        let ended = match guarded(path, || work(path, output)) {
            Err(error) | Ok(Err(Failure::File(error))) => refuse(path, &error, in_json, output),
            Ok(ended) => ended,
        };
        exit = exit.max(ended?);
        output.flush()?;
    }
    Ok(exit)
}

/// Flags beat a trace's own rules, which beat the config file.
#[derive(Clone, Copy)]
struct Settings {
    model: Option<Model>,
    load_buffering: Option<LoadBuffering>,
    defaults: Rules,
}

impl Settings {
    fn over(self, base: Rules) -> Rules {
        Rules {
            model: self.model.unwrap_or(base.model),
            load_buffering: self.load_buffering.unwrap_or(base.load_buffering),
        }
    }

    fn rules(self) -> Rules {
        self.over(self.defaults)
    }

    fn open(self, path: &Path) -> Result<(Document, Rules), OpenError> {
        let (mut document, mut rules) = (Document::open(path)?, self.rules());
        if let crate::session::files::Content::Trace(trace) = &mut document.content {
            trace.rules = self.over(trace.rules);
            rules = trace.rules;
        }
        Ok((document, rules))
    }
}

pub fn main() -> ExitCode {
    crash::report_through_guards();
    // One deep stack for the whole command spares each file a thread of its own.
    crate::stack::on_deep_stack(command).unwrap_or_else(|_| command())
}

fn command() -> ExitCode {
    let mut output = Output::new();
    let ended = crash::guard(|| dispatch(Arguments::parse(), &mut output)).unwrap_or_else(|crash| Err(unusable(crash)));
    let ended = ended.and_then(|exit| Ok(output.flush().map(|()| exit)?));
    let message = match ended {
        Ok(exit) => return ExitCode::from([0, 3, 1, 2][exit as usize]),
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) => format!("error: cannot write the output: {error}"),
        Err(Failure::File(error)) => error.full,
        Err(Failure::Input(message)) => message,
    };
    complain(&message);
    ExitCode::from(2)
}

fn load_config(arguments: &Arguments) -> Result<Config, Failure> {
    let path = arguments.config.clone().or_else(|| config::user_path().filter(|path| path.exists()));
    let loaded = path.as_deref().map_or_else(Config::defaults, |path| {
        Config::load(path).and_then(|config| tui::Keymap::new(&config.bindings).map(|_| config))
    });
    let mut config = loaded.map_err(|reason| unusable(format!("{}: {reason}", path.unwrap_or_default().display())))?;
    if std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()) {
        config.theme = ThemeName::Mono;
    }
    config.theme = arguments.theme.unwrap_or(config.theme);
    config.ascii |= arguments.ascii;
    Ok(config)
}

fn dispatch(arguments: Arguments, output: &mut Output) -> Ended {
    let config = load_config(&arguments);
    // These must work while the config file is broken.
    match (&arguments.file, &arguments.command) {
        (Some(file), Some(_)) => return Err(unusable(format!("`{}` must come after the command", file.display()))),
        (_, Some(Command::Samples { name })) => return setup::samples(name.as_deref(), output),
        (_, Some(Command::Config { init })) => {
            return setup::config(arguments.config.clone(), *init, output)
                .and_then(|exit| if *init { Ok(exit) } else { config.map(|_| exit) });
        }
        (_, Some(Command::Completions { shell })) => return setup::completions(*shell, output),
        (_, Some(Command::Man)) => return setup::manual(output),
        _ => {}
    }
    let config = config?;
    let settings =
        Settings { model: arguments.model, load_buffering: arguments.load_buffering, defaults: config.rules };
    match arguments.command {
        Some(Command::Run(run)) => guarded(&run.file, || run::run(&run, settings, output))?,
        Some(Command::Replay { traces, format }) => replay::replay(&traces, format, settings, output),
        Some(Command::Check(check)) => check::check(&check, settings, output),
        Some(Command::Why { file, condition, format, effort }) => {
            guarded(&file, || reasons::why(&file, &condition, format, &effort, settings, output))
                .unwrap_or_else(|error| refuse(&file, &error, format == Format::Json, output))
        }
        Some(Command::Compare { file, effort }) => {
            guarded(&file, || reasons::compare(&file, &effort, settings, output))?
        }
        Some(Command::Export { trace, format }) => {
            guarded(&trace, || replay::export(&trace, format, settings, output))?
        }
        _ => stepper(arguments.file.as_deref(), Config { rules: settings.rules(), ..config }, settings),
    }
}

fn stepper(file: Option<&Path>, config: Config, settings: Settings) -> Ended {
    let document = file.map(|file| settings.open(file)).transpose()?.map(|(document, _)| document);
    if !io::stdout().is_terminal() || (!io::stdin().is_terminal() && file != Some(Path::new("-"))) {
        return Err(unusable(
            "the stepper needs a terminal. Without one, use `memorder run`, `memorder check` or `memorder replay`.",
        ));
    }
    tui::run(document, config).map_err(unusable)?.iter().for_each(|farewell| complain(farewell));
    Ok(Exit::Clean)
}

fn exit_of(results: &crate::explore::Results) -> Exit {
    match (results.findings.is_empty(), &results.incomplete) {
        (false, _) => Exit::Found,
        (true, Some(_)) => Exit::CutShort,
        (true, None) => Exit::Clean,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_an_error_for_its_file_and_spares_the_others() {
        let mut finished = Vec::new();
        let ended = each_file(&["first", "fatal", "last"], false, &mut Output::new(), |path, _| {
            assert_ne!(path, Path::new("fatal"));
            finished.push(path.to_owned());
            Ok(Exit::Found)
        });
        assert!(matches!(ended, Ok(Exit::Unusable)));
        assert_eq!(finished, ["first", "last"].map(Path::new));
        let error = guarded(Path::new("fatal"), || panic!("no clock")).err().unwrap();
        assert!(error.full.starts_with("error: fatal: internal error") && error.brief.ends_with("no clock"));
    }
}
