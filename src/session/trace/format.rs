//! A trace as a file: its version, a header, the program, commands and `end`.
//!
//! The last line is there so that a file which has been cut off cannot pass as a shorter walk.

use std::fmt;
use std::iter::Peekable;

use super::command::{Command, split_word};
use super::contents::{NO_LINE, Trace, TraceError};
use crate::program::Edition;
use crate::text;

const MAGIC: &str = "memorder trace";
const VERSION: u32 = 2;
/// How many bytes of a text are looked at to tell whether it is a trace.
const SNIFFED_BYTES: usize = 400;
/// A shorter start of the first line could as well be the start of a program.
const SHORTEST_MAGIC: usize = 4;

/// A line that is not blank.
#[derive(Clone, Copy)]
struct Line<'t> {
    number: usize,
    /// Without its indentation.
    text: &'t str,
}

impl Line<'_> {
    fn error(self, message: impl Into<String>) -> TraceError {
        TraceError::new(self.number, message)
    }
}

impl Trace {
    /// Also true of one that has been cut off inside its first line.
    pub fn is_trace(text: &str) -> bool {
        let start = text::clean(&text[..text.floor_char_boundary(SNIFFED_BYTES)]);
        let first = lines(&start).next().map_or("", |line| line.text);
        let first = first.trim_start_matches(|c: char| !c.is_alphabetic() && c != '/');

        let words: Vec<&str> = first.split_whitespace().collect();
        let first = words.join(" ");
        first.starts_with(MAGIC) || (first.len() >= SHORTEST_MAGIC && MAGIC.starts_with(&first))
    }

    pub fn parse(text: &str) -> Result<Self, TraceError> {
        let text = text::clean(text);
        let mut lines = lines(&text).peekable();
        let first = lines.next().unwrap_or(Line { number: 1, text: "" });
        let mut trace = Self { edition: read_edition(first, &text)?, ..Self::default() };

        while let Some(line) = lines.next() {
            if line.text.starts_with("//") || line.text.starts_with('#') {
                continue;
            }
            if let Some(code) = line.text.strip_prefix('|')
                && trace.commands.is_empty()
            {
                trace.add_code(line.number, code);
            } else if trace.source_line == NO_LINE {
                trace.read_header(line.text).map_err(|message| line.error(message))?;
            } else if line.text.trim_end() == "end" {
                check_nothing_follows(lines)?;
                return Ok(trace);
            } else {
                let command = read_command(line, &mut lines)?;
                trace.commands.push((line.number, command));
            }
        }
        Err(cut_short(&text))
    }

    fn add_code(&mut self, number: usize, code: &str) {
        if self.source_line == NO_LINE {
            self.source_line = number;
        }
        self.source += code.strip_prefix(' ').unwrap_or(code);
        self.source.push('\n');
    }

    fn read_header(&mut self, line: &str) -> Result<(), String> {
        const USAGE: &str =
            "expected `name`, `title`, `model`, `load-buffering`, or the program with `|` before each line";

        let (word, value) = split_word(line);
        match word {
            "name" => self.name = value.into(),
            "title" => self.title = value.into(),
            "model" => self.rules.model = value.parse()?,
            "load-buffering" => self.rules.load_buffering = value.parse()?,
            _ => return Err(USAGE.into()),
        }
        Ok(())
    }
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let all = (1..).zip(text.lines()).map(|(number, text)| Line { number, text: text.trim_start() });
    all.filter(|line| !line.text.is_empty())
}

/// A newer format is named before anything else, since it need not end as this one does.
fn read_edition(first: Line<'_>, whole: &str) -> Result<Edition, TraceError> {
    let words: Vec<&str> = first.text.split_whitespace().collect();
    let version = match words[..] {
        ["memorder", "trace", version] => version,
        _ => "",
    };
    if version.parse::<u32>().is_ok_and(|version| version > VERSION) {
        return Err(first.error(format!(
            "this trace is in format {version}, from a newer memorder; this one reads up to format {VERSION}"
        )));
    }

    let has_end = whole.lines().any(|line| line.trim() == "end");
    if !has_end && Trace::is_trace(whole) {
        return Err(cut_short(whole));
    }
    match version {
        "1" => Ok(Edition::Format1),
        "2" => Ok(Edition::Current),
        _ => Err(first.error(format!("this is not a trace: one starts with `{MAGIC} {VERSION}`"))),
    }
}

/// A command goes on over the following lines that start with `+`.
fn read_command<'t>(
    first: Line<'t>,
    rest: &mut Peekable<impl Iterator<Item = Line<'t>>>,
) -> Result<Command, TraceError> {
    let mut whole = first.text.trim_end().to_owned();
    while let Some(more) = rest.peek().and_then(|next| next.text.strip_prefix('+')) {
        whole.push(' ');
        whole += more.trim();
        rest.next();
    }
    Command::parse(&whole).map_err(|message| first.error(message))
}

fn check_nothing_follows<'t>(mut rest: impl Iterator<Item = Line<'t>>) -> Result<(), TraceError> {
    match rest.find(|line| !line.text.starts_with(['#', '/'])) {
        Some(extra) => Err(extra.error("there is more after `end`")),
        None => Ok(()),
    }
}

fn cut_short(whole: &str) -> TraceError {
    TraceError::new(whole.lines().count(), "the trace is cut short: its last line, `end`, is missing")
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let version = match self.edition {
            Edition::Format1 => 1,
            Edition::Current => VERSION,
        };
        writeln!(f, "{MAGIC} {version}")?;
        if !self.name.is_empty() {
            writeln!(f, "name {}", text::printable(&self.name))?;
        }
        if !self.title.is_empty() {
            writeln!(f, "title {}", text::printable(&self.title))?;
        }
        writeln!(f, "model {}", self.rules.model.name())?;
        writeln!(f, "load-buffering {}", self.rules.load_buffering.name())?;

        writeln!(f)?;
        for line in self.source.lines() {
            let margin = if line.is_empty() { "|" } else { "| " };
            writeln!(f, "{margin}{line}")?;
        }

        writeln!(f)?;
        for (_, command) in &self.commands {
            writeln!(f, "{command}")?;
        }
        writeln!(f, "end")
    }
}
