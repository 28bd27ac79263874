//! Cycles of sequenced-before and reads-from: a load that reads a store which comes after it.

use std::collections::VecDeque;

use super::Violation;
use super::graph::{EventId, Graph, Kind, OUTPUT};
use super::happens_before::HappensBefore;

/// What must have run for `id` to run, in a machine that keeps program order. One print is no cause of the next.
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
    let source = event.source_event().filter(|_| event.location() != OUTPUT);
    [last_of(event.thread(), event.index as usize), source, joined].into_iter().flatten()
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
    let is_print = |id: EventId| graph[id].location() == OUTPUT;
    graph
        .ids()
        .find(|&load| races(load) && !is_print(load) && cycle_through(graph, load).is_some())
        .map_or(Ok(()), |load| Err(Violation::RacingCause(load)))
}

/// The standard gives output no order beyond happens-before. Here a print also follows any that leads to it, unless each
/// leads to the other, so that output alone never makes an execution need load buffering.
pub fn prints_follow_causes(graph: &Graph) -> Result<(), Violation> {
    let prints = &graph.locations[OUTPUT].stores;
    let causes: Vec<Vec<bool>> =
        prints.iter().filter(|_| prints.len() > 1).map(|&print| all_causes(graph, print)).collect();
    let leads_to = |from: usize, to: usize| causes[to][prints[from].number()];
    let mut pairs = (0..causes.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
    pairs
        .find(|&(earlier, later)| leads_to(later, earlier) && !leads_to(earlier, later))
        .map_or(Ok(()), |(earlier, later)| {
            Err(Violation::PrintedEarly { cause: prints[later], effect: prints[earlier] })
        })
}

/// For each event, whether it leads to `effect`.
fn all_causes(graph: &Graph, effect: EventId) -> Vec<bool> {
    let (mut is_cause, mut pending) = (vec![false; graph.events.len()], vec![effect]);
    while let Some(next) = pending.pop() {
        pending.extend(causes(graph, next).filter(|cause| !std::mem::replace(&mut is_cause[cause.number()], true)));
    }
    is_cause
}
