//! Cycles of sequenced-before and reads-from: a load that reads a store which comes after it.

use std::collections::VecDeque;

use super::Violation;
use super::graph::{EventId, Graph, Kind};
use super::happens_before::HappensBefore;

/// What must have run for `id` to run, in a machine that keeps program order.
fn causes(graph: &Graph, id: EventId) -> impl Iterator<Item = EventId> {
    let event = &graph[id];
    let last_of = |thread: usize, count: usize| {
        graph.threads()[thread].events[..count].last().copied().or(graph.threads()[thread].spawned_by)
    };
    let joined = if let Kind::Join(child) = event.kind {
        last_of(child.into(), graph.threads()[usize::from(child)].events.len())
    } else {
        None
    };
    [last_of(event.thread(), event.index as usize), event.source_event(), joined].into_iter().flatten()
}

/// The events from `load` round to the store that it reads, if it leads there.
pub fn cycle_through(graph: &Graph, load: EventId) -> Option<Vec<EventId>> {
    causal_path(graph, load, graph[load].source_event()?)
}

/// The events from `first` to `last`, each of which the next needs to have run.
pub fn causal_path(graph: &Graph, first: EventId, last: EventId) -> Option<Vec<EventId>> {
    let (mut leads_to, mut queue) = (vec![None; graph.events.len()], VecDeque::from([last]));
    while let Some(effect) = queue.pop_front() {
        if effect == first {
            return Some(std::iter::successors(Some(first), |id| leads_to[id.number()]).collect());
        }
        for cause in causes(graph, effect).filter(|&cause| cause != last) {
            if leads_to[cause.number()].is_none() {
                leads_to[cause.number()] = Some(effect);
                queue.push_back(cause);
            }
        }
    }
    None
}

/// A load on such a cycle. Every cycle has one that reads a later step's store.
pub fn buffered_load(graph: &Graph) -> Option<EventId> {
    graph.ids().find(|&id| graph[id].source_event() > Some(id) && cycle_through(graph, id).is_some())
}

/// [intro.races]: a plain access communicates only through happens-before. One that does not is a race, and a race
/// cannot be its own cause.
pub fn visible_side_effect(graph: &Graph, hb: &HappensBefore) -> Result<(), Violation> {
    let races = |load: EventId| {
        graph[load].source_event().is_some_and(|store| {
            let both_atomic = graph[load].is_atomic() && graph[store].is_atomic();
            !both_atomic && !hb.holds(graph, store, load)
        })
    };
    let is_print = |id: EventId| graph[id].location() == super::graph::OUTPUT;
    graph
        .ids()
        .find(|&load| races(load) && !is_print(load) && cycle_through(graph, load).is_some())
        .map_or(Ok(()), |load| Err(Violation::RacingCause(load)))
}
