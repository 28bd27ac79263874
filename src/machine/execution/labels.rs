//! The steps that were made on labelled lines, so that a step can be named by its label and found by it.

use rustc_hash::FxHashMap;

use crate::model::graph::EventId;
use crate::program::Program;
use crate::text::Span;

#[derive(Default)]
pub struct Labels {
    by_line: FxHashMap<u32, Vec<EventId>>,
    /// The same events with their lines, oldest first.
    lines: Vec<(EventId, u32)>,
}

impl Labels {
    /// The first event of each step on a line, oldest first. Empty unless the line has a label.
    pub fn steps_on(&self, line: u32) -> &[EventId] {
        self.by_line.get(&line).map_or(&[], Vec::as_slice)
    }

    pub fn push(&mut self, program: &Program, id: EventId, span: Span) {
        if program.labels.is_empty() {
            return;
        }
        let line = program.line_of(span);
        if program.labels.contains_key(&line) {
            self.by_line.entry(line).or_default().push(id);
            self.lines.push((id, line));
        }
    }

    pub fn pop(&mut self, id: EventId) {
        if let Some((_, line)) = self.lines.pop_if(|(last, _)| *last == id)
            && let Some(steps) = self.by_line.get_mut(&line)
        {
            steps.pop();
        }
    }
}
