//! The names of threads and events, and the way back from a name.
//!
//! An event goes by the name of its step: the label of its line, or else a letter for the thread and a number, as `a2`.

use crate::machine::execution::Machine;
use crate::model::graph::{EventId, LocationId, Store, ThreadId};
use crate::text::Place;
use crate::text::Span;

const INITIAL: &str = "init";

/// `m` is for the main thread, and `l` would look like a digit.
const LETTERS: &[u8] = b"abcdefghijknopqrstuvwxyz";

fn letters(thread: ThreadId) -> String {
    let Some(number) = thread.checked_sub(1) else { return "m".into() };
    let prefix = if number >= LETTERS.len() { letters(number / LETTERS.len()) } else { String::new() };
    format!("{prefix}{}", LETTERS[number % LETTERS.len()] as char)
}

impl Machine {
    pub fn thread_name(&self, thread: ThreadId) -> String {
        let Some(number) = thread.checked_sub(1) else { return "main".into() };
        let given = &self.program.root_threads;
        if let Some(name) = given.get(number) {
            return name.clone();
        }
        let name = format!("T{thread}");
        if given.contains(&name) { name + "+" } else { name }
    }

    /// What the names of the thread's events begin with, unless their lines have labels.
    pub fn thread_letters(&self, thread: ThreadId) -> String {
        letters(thread)
    }

    pub fn find_thread(&self, name: &str) -> Option<ThreadId> {
        self.thread_ids().find(|&thread| self.thread_name(thread).eq_ignore_ascii_case(name))
    }

    /// The function that a thread runs, if it has a name.
    pub fn thread_title(&self, thread: ThreadId) -> &str {
        match self.state(thread).title {
            Some(function) if thread != 0 => &self.program.functions[function].name,
            _ => "",
        }
    }

    /// The text of that function.
    pub fn thread_span(&self, thread: ThreadId) -> Option<Span> {
        self.state(thread).title.map(|function| self.program.functions[function].span)
    }

    pub fn event_name(&self, id: EventId) -> String {
        self.labelled_name(id).unwrap_or_else(|| self.plain_event_name(id))
    }

    /// A letter for its thread and the number of its step in that thread. No other thread's steps can change it.
    pub fn plain_event_name(&self, id: EventId) -> String {
        format!("{}{}", letters(self.graph[id].thread()), self.grouping_of(id).number)
    }

    /// The label of its line. Later steps on the line are counted, as `label.2`.
    fn labelled_name(&self, id: EventId) -> Option<String> {
        let start = self.step_of(id)[0];
        let line = self.line_of(start);
        let label = self.program.labels.get(&line)?;
        let earlier = self.labelled_steps_on(line).binary_search(&start).ok()?;
        Some(if earlier == 0 { label.clone() } else { format!("{label}.{}", earlier + 1) })
    }

    pub fn store_name(&self, store: Store) -> String {
        match store {
            Store::Initial => INITIAL.into(),
            Store::Event(id) => self.event_name(id),
        }
    }

    /// The event that stands for the step of that name.
    pub fn find_event(&self, name: &str) -> Option<EventId> {
        self.find_step(name).map(|id| self.principal(id))
    }

    /// The last store to the location in the step of that name, or else the event that stands for the step.
    pub fn find_store(&self, name: &str, location: Option<LocationId>) -> Option<Store> {
        if name == INITIAL {
            return Some(Store::Initial);
        }
        let principal = self.find_event(name)?;
        let is_meant = |&id: &EventId| self.graph[id].writes() && Some(self.graph[id].location()) == location;
        let meant = self.step_of(principal).iter().copied().rfind(is_meant);
        Some(Store::Event(meant.unwrap_or(principal)))
    }

    /// Some event of the step of that name.
    fn find_step(&self, name: &str) -> Option<EventId> {
        let (label, count) = name.split_once('.').unwrap_or((name, "1"));
        let Some((&line, _)) = self.program.labels.iter().find(|(_, own)| *own == label) else {
            return self.find_by_plain_name(name);
        };
        let earlier = count.parse::<usize>().ok()?.checked_sub(1)?;
        self.labelled_steps_on(line).get(earlier).copied()
    }

    fn find_by_plain_name(&self, name: &str) -> Option<EventId> {
        let first_digit = name.find(|c: char| c.is_ascii_digit())?;
        let (prefix, number) = name.split_at(first_digit);
        let thread = self.thread_ids().find(|&thread| letters(thread) == prefix)?;
        let number: u32 = number.parse().ok()?;

        let events = &self.graph.threads()[thread].events;
        let index = events.binary_search_by_key(&number, |&id| self.grouping_of(id).number).ok()?;
        Some(events[index])
    }
}

impl Machine {
    /// `line 7`, or `line 7 of queue.h`.
    pub fn place(&self, line: u32) -> Place<'_> {
        self.program.source.place(line)
    }
}
