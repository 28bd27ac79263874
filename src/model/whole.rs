//! Every rule on a whole graph. A step in program order needs less; this is for when older events are affected.

use super::graph::{EventId, Graph};
use super::happens_before::HappensBefore;
use super::total_order::Walk;
use super::{Violation, coherence};

/// The rules that no later step can mend.
pub fn check(graph: &Graph, hb: &HappensBefore, walk: &mut Walk) -> Result<(), Violation> {
    if let Some(id) = graph
        .ids()
        .find(|&id| graph[id].reads() && hb.is_on_cycle(graph, id))
        .or_else(|| graph.ids().find(|&id| hb.is_on_cycle(graph, id)))
    {
        return Err(Violation::HappensBeforeCycle(id));
    }
    graph.ids().try_for_each(|id| coherence::atomicity(graph, id))?;
    graph.ids().filter(|&id| graph[id].is_access()).try_for_each(|id| coherence::coherence(graph, hb, id))?;
    looking_back(graph).into_iter().rev().try_for_each(|id| walk.single_total_order(graph, hb, id))
}

/// The events of S that may have to precede an earlier step. The last step of any cycle is one of them.
fn looking_back(graph: &Graph) -> Vec<EventId> {
    let ordered = graph.ids().filter(|&id| graph.is_ordered(&graph[id]));
    if graph.ordered_events == 0 || graph.ids().any(|id| graph[id].source_event() > Some(id)) {
        return ordered.collect();
    }
    let mut highest_ranks = vec![0; graph.locations.len()];
    let is_stale = |id: &EventId| {
        let (rank, highest) = (graph.rank(&graph[*id]), &mut highest_ranks[graph[*id].location()]);
        *highest = rank.unwrap_or(0).max(*highest);
        rank.is_some_and(|rank| rank < *highest)
    };
    let stale: Vec<EventId> = graph.ids().filter(|&id| graph[id].is_access()).filter(is_stale).collect();
    ordered
        .filter(|id| if graph[*id].is_fence() { stale.last() > Some(id) } else { stale.binary_search(id).is_ok() })
        .collect()
}
