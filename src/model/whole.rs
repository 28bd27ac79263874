//! Every rule on a whole graph. A step in program order needs less; this is for when older events are affected.

use super::graph::Graph;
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
    graph
        .ids()
        .rev()
        .filter(|&id| graph.is_ordered(&graph[id]))
        .try_for_each(|id| walk.single_total_order(graph, hb, id))
}
