//! Source text and places in it.

use std::ops::Range;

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
}

impl Source {
    pub fn new(text: String) -> Self {
        let after_breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(after_breaks.filter(|&at| (at as usize) < text.len())).collect();
        Self { text, line_starts }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or("")
    }

    /// Lines count from 1.
    pub fn line_of(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    pub fn column_of(&self, offset: u32) -> usize {
        let start = self.line_starts[self.line_of(offset) as usize - 1];
        self.slice(Span { start, end: offset }).chars().count() + 1
    }

    pub fn line(&self, number: u32) -> &str {
        let start = self.line_starts.get((number as usize).wrapping_sub(1));
        start.and_then(|&start| self.text[start as usize..].lines().next()).unwrap_or("")
    }

    /// A line without its indentation or a comment at its end.
    pub fn code_span(&self, number: u32) -> Span {
        let (line, start) = (
            self.line(number),
            self.line_starts.get((number as usize).wrapping_sub(1)).map_or(0, |&start| start as usize),
        );
        let code = line.split(" //").next().unwrap_or(line).trim_end();
        Span::new(start + code.len() - code.trim_start().len(), start + code.len())
    }

    pub fn line_count(&self) -> u32 {
        self.line_starts.len() as u32
    }
}
