//! Why one seq_cst operation must precede another in the single total order S.

use super::explanation::Explanation;
use super::link::{Link, Relation};
use super::path::{self, Strength};
use crate::machine::Machine;
use crate::model::Model;
use crate::model::graph::{EventId, Graph};
use crate::model::total_order::{Constraint, Reason};

/// "a1 < b2 < a3".
pub fn sequence(machine: &Machine, events: impl IntoIterator<Item = EventId>) -> String {
    let names: Vec<String> = events.into_iter().map(|id| machine.event_name(id)).collect();
    names.join(" < ")
}

/// The sequence that a chain of constraints asks for.
pub fn demanded(machine: &Machine, chain: &[Constraint]) -> String {
    let starts = chain.iter().map(|constraint| constraint.from);
    let end = chain.last().map(|last| last.to);
    sequence(machine, starts.chain(end))
}

/// Says why each of the constraints holds.
pub fn tell_constraints(machine: &Machine, constraints: &[Constraint], story: &mut Explanation) {
    for constraint in constraints {
        let from = machine.event_name(constraint.from);
        let to = machine.event_name(constraint.to);
        let because = clause(machine.graph.model, constraint);
        story.say(0, format!("{from} must precede {to} in S, because {because}:"));
        story.cite(machine, 1, edges(&machine.graph, constraint));
    }
}

/// C++20 has reworded the rules for S.
fn has_new_wording(model: Model) -> bool {
    matches!(model, Model::Cpp20 | Model::Cpp23 | Model::Cpp26)
}

fn clause(model: Model, constraint: &Constraint) -> &'static str {
    match constraint.reason {
        Reason::SequencedBefore => "S follows sequenced-before",
        Reason::HappensBefore if has_new_wording(model) => "it strongly happens before it",
        Reason::HappensBefore => "it happens before it",
        Reason::Visibility => "that is where the load's store is visible",
        Reason::Coherence { first, second } if first != constraint.from || second != constraint.to => {
            "a seq_cst fence stands for the accesses on its far side"
        }
        Reason::Coherence { .. } if has_new_wording(model) => "it is coherence-ordered before it",
        Reason::Coherence { .. } => "S must agree with what is read and with the modification order",
    }
}

fn edges(graph: &Graph, constraint: &Constraint) -> Vec<Link> {
    let &Constraint { from, to, reason } = constraint;
    match reason {
        Reason::SequencedBefore => vec![Link::new(from, Relation::SequencedBefore, to)],
        Reason::HappensBefore if has_new_wording(graph.model) => {
            path::shortest(graph, from, to, Strength::Strongly).unwrap_or_default()
        }
        Reason::HappensBefore => path::between(graph, from, to),
        Reason::Visibility => Vec::new(),
        Reason::Coherence { first, second } => {
            let mut links = path::between(graph, from, first);
            links.push(Link::new(first, Relation::CoherenceOrderedBefore, second));
            links.extend(path::between(graph, second, to));
            links
        }
    }
}
