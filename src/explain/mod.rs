//! Turns what a rule has found, a path or a cycle in the graph, into the argument that a lecturer would give.

mod compare;
mod link;
mod outcome;
mod pair;
mod path;
mod race;
mod step;
mod violation;
mod walk;

pub use self::compare::{Comparison, compare};
pub use self::link::{Link, Relation};
pub use self::outcome::{Goal, Verdict, why};
pub use self::pair::relate;
pub use self::race::{finding, repair};
pub use self::step::{allowed, choice, consequence, move_in_brief, narrate};
pub use self::violation::{objection, objection_in_brief, thin_air, thin_air_verdict};
pub use self::walk::why_in_walk;
use crate::machine::Machine;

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

    /// One sentence for each edge.
    fn cite(&mut self, machine: &Machine, depth: u8, links: impl IntoIterator<Item = Link>) {
        for link in links.into_iter().filter(|link| link.from == link.to || !machine.are_one_step(link.from, link.to)) {
            self.say(depth, link.sentence(machine));
            self.lines.extend([link.from, link.to].map(|id| machine.line_of(id)));
            self.links.push(link);
        }
    }

    /// Says what each event that the edges mention is.
    fn add_key(&mut self, machine: &Machine) {
        let mut events: Vec<_> =
            self.links.iter().flat_map(|link| link.events(&machine.graph)).map(|id| machine.principal(id)).collect();
        events.sort_by_key(|&id| (machine.graph[id].thread, id));
        events.dedup();
        if !events.is_empty() {
            self.say(0, "Here:");
        }
        for id in events {
            let place = format!("{} line {}", machine.thread_name(machine.graph[id].thread()), machine.line_of(id));
            self.say(1, format!("{} is {place}: {}", machine.event_name(id), machine.describe_operation(id)));
        }
    }

    /// Another explanation as a part of this one. Its edges belong to another graph, so they are left out.
    pub fn quote(&mut self, depth: u8, other: Self) {
        self.say(depth, other.title);
        self.sentences.extend(
            other.sentences.into_iter().map(|sentence| Sentence { depth: depth + 1 + sentence.depth, ..sentence }),
        );
    }

    pub fn text(&self) -> String {
        let body = self
            .sentences
            .iter()
            .map(|sentence| format!("\n{}{}", "  ".repeat(usize::from(sentence.depth) + 1), sentence.text));
        self.title.clone() + &body.collect::<String>()
    }
}
