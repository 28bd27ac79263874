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

/// The sequence that a cycle of constraints asks for.
pub fn demanded(machine: &Machine, chain: &[Constraint]) -> String {
    let chain = from_the_top(&machine.graph, chain);
    let starts = chain.iter().map(|constraint| constraint.from);
    let end = chain.last().map(|last| last.to);
    sequence(machine, starts.chain(end))
}

/// The same cycle, starting where a reader would: at the first event of the first thread.
pub fn from_the_top(graph: &Graph, cycle: &[Constraint]) -> Vec<Constraint> {
    let place = |&index: &usize| (graph[cycle[index].from].thread, cycle[index].from);
    let mut turned = cycle.to_vec();
    turned.rotate_left((0..cycle.len()).min_by_key(place).unwrap_or(0));
    turned
}

/// Says why each of the constraints holds, in a sentence for each edge.
pub fn tell_constraints(machine: &Machine, constraints: &[Constraint], story: &mut Explanation) {
    let graph = &machine.graph;
    for constraint in constraints {
        let from = machine.event_name(constraint.from);
        let to = machine.event_name(constraint.to);
        let told = story.links.len();
        match edges(graph, constraint)[..] {
            [only] if only.is_miss(graph) => {
                story.cite_as(machine, only, format!("{from} misses {to}, so precedes it in S."));
            }
            [only] if only.relation == Relation::SequencedBefore => story.cite(machine, [only]),
            [] => story.say(0, format!("{from} precedes {to} in S, for that is where the load's store is visible.")),
            ref links => {
                story.cite(machine, links.iter().copied());
                if story.links.len() > told {
                    story.conclude(&conclusion(graph.model, constraint, &from, &to));
                }
            }
        }
    }
}

/// C++20 has reworded the rules for S.
fn has_new_wording(model: Model) -> bool {
    matches!(model, Model::Cpp20 | Model::Cpp23 | Model::Cpp26)
}

fn conclusion(model: Model, constraint: &Constraint, from: &str, to: &str) -> String {
    match constraint.reason {
        Reason::HappensBefore if has_new_wording(model) => {
            format!("{from} strongly happens before {to}, and precedes it in S")
        }
        Reason::HappensBefore => format!("{from} happens before {to}, and precedes it in S"),
        _ => format!("{from} precedes {to} in S"),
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
