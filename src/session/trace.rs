//! The trace format: a header, the program, commands and `end`. `docs/traces.md` describes it.

use std::fmt;
use std::sync::Arc;

use super::notation::StepText;
use super::{Claim, Command, Session};
use crate::compile;
use crate::machine::{Machine, Move};
use crate::model::Rules;
use crate::program::Edition;
use crate::program::Program;
use crate::text;
use crate::text::{Diagnostic, Span};

const MAGIC: &str = "memorder trace";
const UNMIGRATED: &str = "this trace of format 1 cannot be told in the steps of format 2, so it is played with the \
    library that it was saved with; `memorder check` on it gives today's answer";
const VERSION: u32 = 2;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trace {
    /// Which library its steps are counted in, and so which format it has.
    pub edition: Edition,
    pub name: String,
    pub title: String,
    pub rules: Rules,
    pub source: String,
    /// The line of the file on which the program starts.
    pub source_line: usize,
    /// Each with its line, or 0 if it has not been read from a file.
    pub commands: Vec<(usize, Command)>,
}

#[derive(Debug)]
pub struct TraceError {
    pub line: usize,
    pub message: String,
}

impl fmt::Display for TraceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

impl Trace {
    pub fn new(name: &str, program: &Program, rules: Rules) -> Self {
        Self {
            edition: program.edition,
            name: name.into(),
            rules,
            source: program.source.text().into(),
            ..Self::default()
        }
    }

    /// A walk that ends by expecting what it reaches.
    pub fn witness(name: &str, program: &Arc<Program>, rules: Rules, moves: &[Move]) -> Self {
        let (mut trace, mut machine) = (Self::new(name, program, rules), Machine::new(program.clone(), rules));
        while let Some(step) = moves.get(machine.depth()).and_then(|&next| StepText::record(&mut machine, next)) {
            trace.push(Command::Step(step));
        }
        let mut claims: Vec<String> = machine.findings().iter().map(|finding| finding.kind.name().into()).collect();
        claims.dedup();
        if machine.has_outcome(machine.status()) {
            let outcome = machine.outcome();
            claims.extend(outcome.as_condition());
            claims
                .extend((!outcome.output.is_empty()).then(|| format!("output {}", text::json(&outcome.output.into()))));
        }
        claims
            .iter()
            .filter_map(|claim| Claim::parse(claim).ok())
            .for_each(|claim| trace.push(Command::Expect(true, claim)));
        trace
    }

    /// This trace, then another walk of the same program. One of another program cannot follow, and is left out.
    pub fn followed_by(mut self, other: Self) -> Self {
        if (&self.source, self.edition) == (&other.source, other.edition)
            && self.commands.iter().all(|(_, command)| !matches!(command, Command::Order(..)))
        {
            let rules = [
                Command::Restart,
                Command::Model(other.rules.model),
                Command::LoadBuffering(other.rules.load_buffering),
            ];
            self.commands.extend(rules.map(|command| (0, command)).into_iter().chain(other.commands));
        }
        self
    }

    pub fn push(&mut self, command: Command) {
        self.commands.push((0, command));
    }

    /// Also true of one that has been cut off inside its first line.
    pub fn is_trace(text: &str) -> bool {
        let start = text::clean(&text[..text.floor_char_boundary(400)]);
        let first = start
            .lines()
            .find(|line| !line.trim().is_empty())
            .unwrap_or("")
            .trim_start_matches(|c: char| !c.is_alphabetic() && c != '/');
        let first = first.split_whitespace().collect::<Vec<_>>().join(" ");
        first.starts_with(MAGIC) || (first.len() > 3 && MAGIC.starts_with(&first))
    }

    pub fn parse(text: &str) -> Result<Self, TraceError> {
        let text = text::clean(text);
        let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()).peekable();
        let error = |line, message: &str| TraceError { line, message: message.into() };
        let (number, first) = lines.next().unwrap_or((1, ""));
        let is_whole = text.lines().any(|line| line.trim() == "end");
        let edition = match first.split_whitespace().collect::<Vec<_>>()[..] {
            ["memorder", "trace", version] if version.parse::<u32>().is_ok_and(|version| version > VERSION) => {
                return Err(error(
                    number,
                    &format!(
                        "this trace is in format {version}, from a newer memorder; this one reads up to format {VERSION}"
                    ),
                ));
            }
            _ if !is_whole && Self::is_trace(&text) => {
                return Err(error(text.lines().count(), "the trace is cut short: its last line, `end`, is missing"));
            }
            ["memorder", "trace", "1"] => Edition::Format1,
            ["memorder", "trace", "2"] => Edition::Current,
            _ => return Err(error(number, &format!("this is not a trace: one starts with `{MAGIC} {VERSION}`"))),
        };
        let mut trace = Self { edition, ..Self::default() };
        while let Some((number, line)) = lines.next() {
            let line = line.trim_start();
            let (word, rest) =
                line.split_once(char::is_whitespace).map_or((line, ""), |(word, rest)| (word, rest.trim()));
            let in_header = trace.source_line == 0;
            match (word, rest) {
                _ if line.starts_with("//") || line.starts_with('#') => {}
                _ if let Some(code) = line.strip_prefix('|').filter(|_| trace.commands.is_empty()) => {
                    trace.source_line = if in_header { number } else { trace.source_line };
                    trace.source.extend([code.strip_prefix(' ').unwrap_or(code), "\n"]);
                }
                ("name", _) if in_header => trace.name = rest.into(),
                ("title", _) if in_header => trace.title = rest.into(),
                ("model", _) if in_header => {
                    trace.rules.model = rest.parse().map_err(|message| TraceError { line: number, message })?
                }
                ("load-buffering", _) if in_header => {
                    trace.rules.load_buffering = rest.parse().map_err(|message| TraceError { line: number, message })?
                }
                _ if in_header => {
                    return Err(error(
                        number,
                        "expected `name`, `title`, `model`, `load-buffering`, or the program with `|` before each line",
                    ));
                }
                ("end", "") => {
                    return lines
                        .find(|(_, line)| !line.trim_start().starts_with(['#', '/']))
                        .map_or(Ok(trace), |(number, _)| Err(error(number, "there is more after `end`")));
                }
                _ => {
                    let mut whole = line.trim_end().to_owned();
                    while let Some((_, more)) = lines.next_if(|(_, next)| next.trim_start().starts_with('+')) {
                        whole.extend([" ", more.trim()[1..].trim_start()]);
                    }
                    trace.commands.push((
                        number,
                        Command::parse(&whole).map_err(|message| TraceError { line: number, message })?,
                    ));
                }
            }
        }
        Err(error(text.lines().count(), "the trace is cut short: its last line, `end`, is missing"))
    }

    /// A session at the trace's start.
    pub fn open(&self) -> Result<Session, TraceError> {
        let mut program = compile::compile_in(&self.source, self.edition).map_err(|error| TraceError {
            line: self.source_line + error.source.line_of(error.diagnostic.span.start) as usize - 1,
            message: format!("the program does not compile: its {}", error.one_line()),
        })?;
        if self.edition == Edition::Format1 {
            program.warnings.insert(0, Diagnostic::new(Span::default(), UNMIGRATED));
        }
        Ok(Session::new(&self.name, Arc::new(program), self.rules))
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{MAGIC} {}", if self.edition == Edition::Format1 { 1 } else { VERSION })?;
        for (word, value) in
            [("name", &self.name), ("title", &self.title)].into_iter().filter(|(_, value)| !value.is_empty())
        {
            writeln!(f, "{word} {}", text::printable(value))?;
        }
        writeln!(f, "model {}\nload-buffering {}\n", self.rules.model.name(), self.rules.load_buffering.name())?;
        self.source.lines().try_for_each(|line| writeln!(f, "|{}{line}", if line.is_empty() { "" } else { " " }))?;
        writeln!(f)?;
        self.commands.iter().try_for_each(|(_, command)| writeln!(f, "{command}"))?;
        writeln!(f, "end")
    }
}
