//! The four coherence rules ([intro.races]) and the atomicity of read-modify-writes ([atomics.order]).

use super::Violation;
use super::graph::{EventId, Graph, Kind, LocationId, ThreadId};
use super::happens_before::HappensBefore;

/// The oldest store of a location that a thread may still read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct View {
    pub position: u32,
    /// The access that wrote or read that store, and happens before the viewer.
    pub witness: Option<EventId>,
}

/// The view of an event that the first `known(t)` events of each thread `t` happen before.
///
/// All four rules say one thing: what an access that happens earlier wrote or read is a lower bound.
pub fn view(graph: &Graph, location: LocationId, known: impl Fn(ThreadId) -> u32) -> View {
    let mut view = View::default();
    for lane in graph.locations[location].lanes.iter().filter(|lane| !lane.accesses.is_empty()) {
        let covered = known(lane.thread);
        let count = match lane.accesses[..] {
            [first, ..] if first.index >= covered => continue,
            [.., last] if last.index < covered => lane.accesses.len(),
            _ => lane.accesses.partition_point(|access| access.index < covered),
        };
        let latest = lane.accesses[..count]
            .iter()
            .rev()
            .find_map(|access| Some((graph.observed_position(&graph[access.event])?, access.event)));
        // Of two accesses that give the same bound, the store makes the plainer argument.
        if let Some((position, event)) = latest.filter(|&(position, event)| {
            position > view.position || (position == view.position && graph[event].writes())
        }) {
            view = View { position, witness: Some(event) };
        }
    }
    view
}

/// The view of an access that has been made.
pub fn view_of(graph: &Graph, hb: &HappensBefore, id: EventId) -> View {
    let event = &graph[id];
    view(graph, event.location(), |thread| {
        if thread == event.thread() { event.index } else { hb.clocks.get(hb.clock(id), thread) }
    })
}

/// A load reads no store older than its view, and a store goes after its view.
pub fn coherence(graph: &Graph, hb: &HappensBefore, id: EventId) -> Result<(), Violation> {
    let event = &graph[id];
    let view = view_of(graph, hb, id);
    match (graph.observed_position(event), view.witness) {
        (Some(position), Some(earlier)) if position < view.position + u32::from(event.writes()) => {
            Err(Violation::Coherence { earlier, later: id })
        }
        _ => Ok(()),
    }
}

/// The read-modify-write that must stay right after the store at `position`, if there is one.
pub fn update_after(graph: &Graph, location: LocationId, position: u32) -> Option<EventId> {
    graph.locations[location]
        .stores
        .get(position as usize)
        .copied()
        .filter(|&next| graph[next].kind == Kind::Update && graph[next].source.is_some())
}

/// A read-modify-write reads the last value before its own write.
pub fn atomicity(graph: &Graph, id: EventId) -> Result<(), Violation> {
    let event = &graph[id];
    match event.source.filter(|_| event.kind == Kind::Update).map(|source| graph.position(source)) {
        Some(read) if read + 1 != event.position => Err(Violation::Atomicity {
            update: id,
            intruder: graph.locations[event.location()].stores[read.min(event.position) as usize],
        }),
        _ => Ok(()),
    }
}
