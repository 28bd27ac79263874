//! Every rule on a whole graph. A step in program order needs less; this is for when older events are affected.

use super::graph::{EventId, Graph};
use super::happens_before::HappensBefore;
use super::total_order::Walk;
use super::{Violation, coherence};

/// The rules that no later step can mend.
pub fn check(graph: &Graph, hb: &HappensBefore, walk: &mut Walk) -> Result<(), Violation> {
    no_cycle(graph, hb)?;
    for id in graph.ids() {
        coherence::atomicity(graph, id)?;
    }
    for id in graph.ids().filter(|&id| graph[id].is_access()) {
        coherence::coherence(graph, hb, id)?;
    }
    for id in looking_back(graph).into_iter().rev() {
        walk.single_total_order(graph, hb, id)?;
    }
    Ok(())
}

/// Happens-before has no cycle. A load on one makes the plainest witness.
fn no_cycle(graph: &Graph, hb: &HappensBefore) -> Result<(), Violation> {
    let mut on_cycle = graph.ids().filter(|&id| hb.is_on_cycle(graph, id));
    let Some(first) = on_cycle.next() else { return Ok(()) };
    let load = std::iter::once(first).chain(on_cycle).find(|&id| graph[id].reads());
    Err(Violation::HappensBeforeCycle(load.unwrap_or(first)))
}

/// The events of S that may have to precede an earlier step. The last step of any cycle is one of them.
fn looking_back(graph: &Graph) -> Vec<EventId> {
    let ordered = graph.ids().filter(|&id| graph.is_ordered(&graph[id]));
    if graph.ordered_events == 0 || graph.ids().any(|id| graph.reads_ahead(id)) {
        return ordered.collect();
    }
    let stale = stale_accesses(graph);
    let looks_back =
        |id: &EventId| if graph[*id].is_fence() { stale.last() > Some(id) } else { stale.binary_search(id).is_ok() };
    ordered.filter(looks_back).collect()
}

/// The accesses that are coherence-ordered before an earlier step.
fn stale_accesses(graph: &Graph) -> Vec<EventId> {
    let mut highest_ranks = vec![0; graph.locations.len()];
    let mut stale = Vec::new();
    for id in graph.ids().filter(|&id| graph[id].is_access()) {
        let Some(rank) = graph.rank(&graph[id]) else { continue };
        let highest = &mut highest_ranks[graph[id].location()];
        if rank < *highest {
            stale.push(id);
        } else {
            *highest = rank;
        }
    }
    stale
}
