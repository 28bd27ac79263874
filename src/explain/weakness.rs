//! What an allowed execution has that no interleaving would.
//!
//! Its moves are forced under plain interleaving. The rule that they break there names the loads that miss a store.

use super::explanation::Explanation;
use super::forced::forced;
use super::link::{Link, Relation};
use super::mention::{as_sentence, mention};
use super::missing_link::tell_missing_link;
use super::{path, total_order};
use crate::machine::{Machine, Move};
use crate::model::graph::{EventId, Graph};
use crate::model::total_order::{Constraint, Reason};
use crate::model::{Model, Rules, Violation, load_buffering};
use crate::text::list;

/// A longer execution is not judged a second time.
const MOST_MOVES: usize = 2_000;

/// It has no title, and no cause either if nothing can be said.
pub fn weakness(machine: &Machine) -> Explanation {
    let mut story = Explanation::default();
    if let Some(load) = load_buffering::buffered_load(&machine.graph) {
        load_buffering(machine, load, &mut story);
    } else if machine.depth() <= MOST_MOVES {
        let moves: Vec<Move> = machine.moves().collect();
        let mut interleaved = forced(&machine.program, Rules { model: Model::Sc, ..machine.rules }, &moves);
        match interleaved.first_violation() {
            Some(Violation::Coherence { earlier, later }) => stale_access(machine, earlier, later, &mut story),
            Some(Violation::TotalOrder(cycle)) => cycle_of_misses(machine, &cycle, &mut story),
            Some(_) => {}
            None => story.cause = "An ordinary interleaving of the threads gets there, whatever the orders.".into(),
        }
    }
    story
}

fn load_buffering(machine: &Machine, load: EventId, story: &mut Explanation) {
    story.cause = format!(
        "It needs load buffering: {} reads a store that comes after it. A compiler or a processor may make that store \
         early.",
        mention(machine, load)
    );
    story.cite(machine, path::causal_cycle(&machine.graph, load));
}

fn stale_access(machine: &Machine, earlier: EventId, later: EventId, story: &mut Explanation) {
    let graph = &machine.graph;
    let fault = tell_missing_link(machine, earlier, later, story).unwrap_or_default();
    story.cite(machine, [Link::new(later, Relation::CoherenceOrderedBefore, earlier)]);

    let liberty = match (graph[later].writes(), graph[earlier].writes()) {
        (false, true) => "may miss",
        (false, false) => "may read an older store than",
        (true, _) => "may come, in the modification order, before",
    };
    let clause = format!("{} {liberty} {}", mention(machine, later), mention(machine, earlier));
    story.cause = format!("{} {fault}", as_sentence(&clause)).trim_end().into();
}

fn cycle_of_misses(machine: &Machine, cycle: &[Constraint], story: &mut Explanation) {
    let graph = &machine.graph;
    for constraint in total_order::from_the_top(graph, cycle) {
        story.cite(machine, edges(graph, &constraint));
    }
    story.say(0, format!("No interleaving has such a cycle, but with these orders {} allows it.", machine.rules.model));

    let misses = story.links.iter().filter(|link| link.is_miss(graph));
    let missing: Vec<String> = misses.map(|link| mention(machine, link.from)).collect();
    story.cause = match missing.len() {
        0 => "Stores to different locations need not take effect in one order.".into(),
        1 => as_sentence(&format!("{} may miss a store, since that does not happen before it", missing[0])),
        _ => as_sentence(&format!("{} may each miss a store, since it does not happen before them", list(missing))),
    };
}

/// Under interleaving every load synchronizes, so happens-before there is only a chain of causes here.
fn edges(graph: &Graph, constraint: &Constraint) -> Vec<Link> {
    let causes = |from, to| match load_buffering::causal_path(graph, from, to) {
        Some(events) if from != to => path::causal(graph, &events),
        _ => Vec::new(),
    };
    let Reason::Coherence { first, second } = constraint.reason else { return causes(constraint.from, constraint.to) };
    let coherence = vec![Link::new(first, Relation::CoherenceOrderedBefore, second)];
    [causes(constraint.from, first), coherence, causes(second, constraint.to)].concat()
}
