//! An argument as plain data: a title, indented sentences, and the edges that they speak of.

use super::link::Link;
use crate::machine::Machine;
use crate::model::graph::EventId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sentence {
    pub text: String,
    /// How far it is indented.
    pub depth: u8,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Explanation {
    pub title: String,
    pub sentences: Vec<Sentence>,
    /// The edges that the sentences speak of, in order.
    pub links: Vec<Link>,
    /// The source lines of their events.
    pub lines: Vec<u32>,
}

impl Explanation {
    pub fn titled(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub fn say(&mut self, depth: u8, text: impl Into<String>) {
        self.sentences.push(Sentence { text: text.into(), depth });
    }

    /// Another explanation as a part of this one. Its edges belong to another graph, so they are left out.
    pub fn quote(&mut self, depth: u8, other: Self) {
        self.say(depth, other.title);
        for sentence in other.sentences {
            self.say(depth + 1 + sentence.depth, sentence.text);
        }
    }

    pub fn text(&self) -> String {
        let mut text = self.title.clone();
        for sentence in &self.sentences {
            let indent = "  ".repeat(usize::from(sentence.depth) + 1);
            text += &format!("\n{indent}{}", sentence.text);
        }
        text
    }

    /// One sentence for each edge. One that stays inside a step would only show how the library works.
    pub(super) fn cite(&mut self, machine: &Machine, depth: u8, links: impl IntoIterator<Item = Link>) {
        for link in links {
            if link.from != link.to && machine.are_one_step(link.from, link.to) {
                continue;
            }
            self.say(depth, link.sentence(machine));
            self.lines.extend([machine.line_of(link.from), machine.line_of(link.to)]);
            self.links.push(link);
        }
    }

    /// Says what each event that the edges mention is.
    pub(super) fn add_key(&mut self, machine: &Machine) {
        let mentioned = self.links.iter().flat_map(|link| link.events(&machine.graph));
        let mut events: Vec<EventId> = mentioned.map(|id| machine.principal(id)).collect();
        events.sort_by_key(|&id| (machine.graph[id].thread, id));
        events.dedup();

        if !events.is_empty() {
            self.say(0, "Here:");
        }
        for id in events {
            let name = machine.event_name(id);
            let thread = machine.thread_name(machine.graph[id].thread());
            let line = machine.line_of(id);
            self.say(1, format!("{name} is {thread} line {line}: {}", machine.describe_operation(id)));
        }
    }
}
