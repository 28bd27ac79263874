//! Standard output and standard error. Whatever goes through here cannot act on a terminal.

use std::io::{self, BufWriter, IsTerminal, Write};

use anstyle::{AnsiColor, Style};

use crate::program::Program;
use crate::text::{Severity, json, printable_lines, width};

pub const HEADING: Style = Style::new().bold();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const CAUTION: Style = AnsiColor::Yellow.on_default();

/// A longer cell pushes its own row out of line, and not all the others.
const WIDEST_COLUMN: usize = 60;
const MOST_WARNINGS: usize = 20;

pub struct Output {
    stream: BufWriter<Box<dyn Write>>,
    has_colour: bool,
}

impl Output {
    pub fn new() -> Self {
        let has_colour = anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
        let stream: Box<dyn Write> = if has_colour { Box::new(anstream::stdout()) } else { Box::new(io::stdout()) };
        Self { stream: BufWriter::new(stream), has_colour }
    }

    pub fn line(&mut self, text: &str) -> io::Result<()> {
        writeln!(self.stream, "{}", printable_lines(text))
    }

    pub fn styled(&mut self, style: Style, text: &str) -> io::Result<()> {
        if self.has_colour {
            writeln!(self.stream, "{style}{}{style:#}", printable_lines(text))
        } else {
            self.line(text)
        }
    }

    pub fn json(&mut self, value: &serde_json::Value) -> io::Result<()> {
        writeln!(self.stream, "{}", json(value))
    }

    /// Byte for byte, unless a terminal would get it.
    pub fn verbatim(&mut self, bytes: &[u8]) -> io::Result<()> {
        if io::stdout().is_terminal() {
            self.stream.write_all(printable_lines(&String::from_utf8_lossy(bytes)).as_bytes())
        } else {
            self.stream.write_all(bytes)
        }
    }

    /// Columns that line up, under a heading.
    pub fn table(&mut self, rows: &[Vec<impl AsRef<str>>]) -> io::Result<()> {
        let Some((heading, body)) = rows.split_first() else { return Ok(()) };
        let widest = |column: usize| rows.iter().map(|row| width(row[column].as_ref())).max().unwrap_or(0);
        let widths: Vec<usize> = (0..heading.len()).map(|column| widest(column).min(WIDEST_COLUMN)).collect();

        self.styled(HEADING, padded(heading, &widths).trim_end())?;
        for row in body {
            self.line(padded(row, &widths).trim_end())?;
        }
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

fn padded(row: &[impl AsRef<str>], widths: &[usize]) -> String {
    const GAP: &str = "  ";
    let mut line = String::with_capacity(widths.iter().map(|column_width| GAP.len() + column_width).sum());
    for (cell, column_width) in row.iter().zip(widths) {
        let cell = cell.as_ref();
        line.push_str(GAP);
        line.push_str(cell);
        line.extend(std::iter::repeat_n(' ', column_width.saturating_sub(width(cell))));
    }
    line
}

pub fn complain(message: &str) {
    // There is nowhere left to report a failure to report.
    writeln!(io::stderr(), "{}", printable_lines(message)).ok();
}

pub fn warn(name: &str, program: &Program) {
    for warning in program.warnings.iter().take(MOST_WARNINGS) {
        complain(&warning.render(Severity::Warning, name, &program.source));
    }
}
