//! An argument as plain data, in the order in which it is told: the diagnosis, the reasons, and the steps that matter.
//!
//! A sentence that states an edge has a number, which the edge carries in the diagram.

use std::sync::Arc;

use indexmap::IndexSet;

use super::forced::forced;
use super::link::Link;
use crate::machine::{Machine, Move};
use crate::model::Rules;
use crate::model::graph::EventId;
use crate::program::Program;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sentence {
    pub text: String,
    /// How far it is indented.
    pub depth: u8,
    pub number: Option<usize>,
}

/// An execution other than the walk at hand.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    pub rules: Rules,
    pub moves: Vec<Move>,
    pub is_allowed: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Explanation {
    /// The verdict or the rule.
    pub title: String,
    /// What is behind it, in a sentence or two.
    pub cause: String,
    pub sentences: Vec<Sentence>,
    /// What each of the steps that matter is.
    pub steps: IndexSet<String>,
    /// The edges of the sentences numbered 1, 2 and so on. Later sentences may be about other executions.
    pub links: Vec<Link>,
    /// Two accesses that race.
    pub rivals: Option<(EventId, EventId)>,
    /// The source lines of all those events.
    pub lines: Vec<u32>,
    /// The execution that those events are of, unless it is the walk at hand.
    pub example: Option<Example>,
}

impl Explanation {
    pub fn titled(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub fn say(&mut self, depth: u8, text: impl Into<String>) {
        self.sentences.push(Sentence { text: text.into(), depth, number: None });
    }

    /// The first line.
    pub fn diagnosis(&self) -> String {
        if self.cause.is_empty() {
            return self.title.clone();
        }
        let joint = if self.cause.starts_with(char::is_lowercase) { ':' } else { '.' };
        format!("{}{joint} {}", self.title.trim_end_matches('.'), self.cause)
    }

    /// Whether its edges and one diagram tell of every event that it names.
    pub fn is_drawn_whole(&self) -> bool {
        self.last_number() == self.links.len()
    }

    /// At the end of the execution that it is about, unless that is the walk at hand.
    pub fn example_machine(&self, program: &Arc<Program>) -> Option<Machine> {
        self.example.as_ref().map(|example| forced(program, example.rules, &example.moves))
    }

    pub fn text(&self) -> String {
        let mut text = self.diagnosis();
        for sentence in &self.sentences {
            let indent = "  ".repeat(usize::from(sentence.depth) + 1);
            let number = sentence.number.map(|number| format!("{number}. ")).unwrap_or_default();
            text += &format!("\n{indent}{number}{}", sentence.text);
        }
        if !self.steps.is_empty() {
            text += "\n  The steps that matter:";
        }
        for step in &self.steps {
            text += &format!("\n    {step}");
        }
        text
    }

    fn last_number(&self) -> usize {
        self.sentences.iter().rev().find_map(|sentence| sentence.number).unwrap_or(0)
    }

    /// Goes on with another argument, less its diagnosis. The first that has an example is the one that is drawn.
    pub(super) fn go_on_with(&mut self, depth: u8, other: Self) {
        let numbered = self.last_number();
        if numbered == 0 && self.example.is_none() {
            self.links = other.links;
            self.rivals = other.rivals;
            self.lines = other.lines;
            self.example = other.example;
        }
        for sentence in other.sentences {
            let number = sentence.number.map(|number| numbered + number);
            self.sentences.push(Sentence { depth: depth + sentence.depth, number, ..sentence });
        }
        self.steps.extend(other.steps);
    }

    /// The same, as an argument about this machine's execution and not the walk at hand.
    pub(super) fn about(self, machine: &Machine, is_allowed: bool) -> Self {
        let example = Example { rules: machine.rules, moves: machine.moves().collect(), is_allowed };
        Self { example: Some(example), ..self }
    }

    /// One sentence for each edge. One that stays inside a step would only show how the library works.
    pub(super) fn cite(&mut self, machine: &Machine, links: impl IntoIterator<Item = Link>) {
        for link in links {
            if link.from == link.to || !machine.are_one_step(link.from, link.to) {
                self.cite_as(machine, link, link.sentence(machine));
            }
        }
    }

    pub(super) fn cite_as(&mut self, machine: &Machine, link: Link, text: String) {
        self.lines.extend([machine.line_of(link.from), machine.line_of(link.to)]);
        self.links.push(link);
        self.sentences.push(Sentence { text, depth: 0, number: Some(self.links.len()) });
    }

    /// Ends the last sentence with what follows from it.
    pub(super) fn conclude(&mut self, conclusion: &str) {
        if let Some(last) = self.sentences.last_mut() {
            last.text = format!("{}, so {conclusion}.", last.text.trim_end_matches('.'));
        }
    }

    /// The steps that the edges and the race mention, thread by thread.
    pub(super) fn events(&self, machine: &Machine) -> Vec<EventId> {
        let linked = self.links.iter().flat_map(|link| link.events(&machine.graph));
        let racing = self.rivals.into_iter().flat_map(<[EventId; 2]>::from);
        let mut events: Vec<EventId> = linked.chain(racing).map(|id| machine.principal(id)).collect();
        events.sort_by_key(|&id| (machine.graph[id].thread, id));
        events.dedup();
        events
    }

    /// Says what each of those steps is.
    pub(super) fn add_key(&mut self, machine: &Machine) {
        for id in self.events(machine) {
            let name = machine.event_name(id);
            let thread = machine.thread_name(machine.graph[id].thread());
            let place = machine.place(machine.line_of(id));
            self.steps.insert(format!("{thread} {name}, {place}: {}", machine.describe_operation(id)));
        }
    }
}
