//! Source text and places in it. A place is kept as a byte offset, and gets its line and column only to be shown.

use std::ops::Range;

use super::attachment::{Attachment, Place, attachments};
use super::wording::list;

/// A range of bytes in the user's text, or in the built-in library.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The library's text is numbered from here, far past any user's.
    pub const LIBRARY_START: usize = 1 << 31;

    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of a later one.
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start, end: other.end.max(self.end) }
    }

    pub fn last_byte(self) -> Self {
        Self { start: self.end.saturating_sub(1).max(self.start), ..self }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn in_library(self) -> bool {
        self.start as usize >= Self::LIBRARY_START
    }
}

#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    line_starts: Vec<u32>,
    attachments: Vec<Attachment>,
}

impl Source {
    pub fn new(text: String) -> Self {
        let after_breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let mut line_starts = vec![0];
        line_starts.extend(after_breaks.filter(|&at| at < text.len()).map(|at| at as u32));
        Self { attachments: attachments(&text), text, line_starts }
    }

    /// With the attachments. Spans and the numbers of lines count through all of it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Without the attachments.
    pub fn own_text(&self) -> &str {
        &self.text[..self.attachments.first().map_or(self.text.len(), |first| first.heading)]
    }

    pub fn attachments(&self) -> &[Attachment] {
        &self.attachments
    }

    pub fn attachment_at(&self, offset: u32) -> Option<&Attachment> {
        self.attachments.iter().find(|attachment| attachment.bytes.contains(&(offset as usize)))
    }

    pub fn place(&self, line: u32) -> Place<'_> {
        match self.line_start(line).and_then(|start| self.attachment_at(start as u32)) {
            Some(file) => Place { file: Some(&file.name), line: line - self.line_of(file.heading as u32) },
            None => Place { file: None, line },
        }
    }

    /// `line 7`, or `lines 7 and 9`.
    pub fn places(&self, lines: &[u32]) -> String {
        let is_mixed = lines.iter().any(|&line| self.place(line).file.is_some());
        let number = |&line: &u32| match self.place(line) {
            Place { file: None, line } if is_mixed => format!("{line} of the program"),
            place => place.number(),
        };
        let noun = if lines.len() == 1 { "line" } else { "lines" };
        format!("{noun} {}", list(lines.iter().map(number)))
    }

    /// The name of the file that the offset is in, unless that is the program's own, and its bytes.
    pub fn file_at(&self, offset: u32) -> (Option<&str>, Range<usize>) {
        match self.attachment_at(offset) {
            Some(file) => (Some(&file.name), file.bytes.clone()),
            None => (None, 0..self.own_text().len()),
        }
    }

    /// Empty for a span that is not in this text.
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or("")
    }

    /// Lines count from 1.
    pub fn line_of(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    /// Columns count characters, from 1.
    pub fn column_of(&self, offset: u32) -> usize {
        let start = self.line_starts[self.line_of(offset) as usize - 1];
        self.slice(Span { start, end: offset }).chars().count() + 1
    }

    /// Empty if there is no such line.
    pub fn line(&self, number: u32) -> &str {
        let Some(start) = self.line_start(number) else { return "" };
        self.text[start..].lines().next().unwrap_or("")
    }

    /// A line without its indentation or a comment at its end.
    pub fn code_span(&self, number: u32) -> Span {
        let start = self.line_start(number).unwrap_or(0);
        let line = self.line(number);
        let code = line.split(" //").next().unwrap_or(line).trim_end();
        let indentation = code.len() - code.trim_start().len();
        Span::new(start + indentation, start + code.len())
    }

    pub fn line_count(&self) -> u32 {
        self.line_starts.len() as u32
    }

    pub fn line_start(&self, number: u32) -> Option<usize> {
        let index = number.checked_sub(1)? as usize;
        self.line_starts.get(index).map(|&start| start as usize)
    }
}
