//! The shortest path by which one event happens before another.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Link, Relation};
use crate::model::graph::{EventId, Graph, Kind};
use crate::model::release_sequence::{Precision, consumed_stores, synchronizations};
use crate::program::Order;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strength {
    HappensBefore,
    Strongly,
}

/// What the part of a path that has been found, from the end backwards, lets come before it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Tail {
    Empty,
    /// It starts with sequenced-before.
    Sequenced,
    /// It starts by crossing from one thread to another.
    Crossing,
}

impl Strength {
    fn extend(self, graph: &Graph, tail: Tail, link: &Link) -> Option<Tail> {
        let is_seq_cst = |id: EventId| graph[id].order == Order::SeqCst;
        match (self, link.relation, tail) {
            // Dependency-ordered-before followed by nothing but sequenced-before orders nothing.
            (Self::HappensBefore, Relation::DependencyOrderedBefore(_), Tail::Sequenced) => None,
            (Self::HappensBefore, Relation::SequencedBefore, Tail::Empty | Tail::Sequenced) => Some(Tail::Sequenced),
            (Self::HappensBefore, ..) => Some(Tail::Crossing),
            // A synchronization counts if it joins two seq_cst operations, or has sequenced-before on both sides.
            (_, Relation::DependencyOrderedBefore(_), _) => None,
            (_, Relation::SynchronizesWith(_), _) if is_seq_cst(link.from) && is_seq_cst(link.to) => Some(tail),
            (_, Relation::SynchronizesWith(_) | Relation::IsJoinedBy, Tail::Empty) => None,
            (_, Relation::SequencedBefore | Relation::IsJoinedBy, _) => Some(Tail::Sequenced),
            _ => Some(Tail::Crossing),
        }
    }
}

/// The edges into `to` from other threads, and from those events of its own thread that lead somewhere.
fn incoming(graph: &Graph, to: EventId, start: EventId, scanned: &mut u32) -> Vec<Link> {
    let event = &graph[to];
    let is_useful = |&id: &EventId| {
        id == start
            || graph[id].order.acquires()
            || matches!(graph[id].kind, Kind::Join(_))
            || graph[id].order == Order::Consume
            || !graph[id].dependencies.is_empty()
    };
    let unscanned = graph.before(event).get(*scanned as usize..).unwrap_or_default();
    *scanned = event.index.max(*scanned);
    let mut links: Vec<Link> = unscanned
        .iter()
        .copied()
        .filter(is_useful)
        .map(|from| Link::new(from, Relation::SequencedBefore, to))
        .collect();
    links.extend(
        synchronizations(graph, to, usize::MAX).map(|how| Link::new(how.release, Relation::SynchronizesWith(how), to)),
    );
    links.extend(graph.threads()[event.thread()].spawned_by.map(|spawn| Link::new(spawn, Relation::Starts, to)));
    if let Kind::Join(child) = event.kind {
        let child = &graph.threads()[usize::from(child)];
        links.extend(
            child.events.iter().copied().filter(is_useful).map(|from| Link::new(from, Relation::IsJoinedBy, to)),
        );
    }
    let (mut carriers, mut seen) = (vec![to], FxHashSet::default());
    while let Some(carrier) = carriers.pop().filter(|_| graph.model.has_consume()) {
        links.extend(
            consumed_stores(graph, carrier, Precision::Exact)
                .into_iter()
                .map(|store| Link::new(store, Relation::DependencyOrderedBefore(carrier), to)),
        );
        let own_store = graph[carrier].source_event().filter(|&store| graph[store].thread == event.thread);
        carriers.extend(graph.dependencies_of(&graph[carrier]).chain(own_store).filter(|&id| seen.insert(id)));
    }
    links
}

/// With `from` equal to `to`, a cycle.
pub fn shortest(graph: &Graph, from: EventId, to: EventId, strength: Strength) -> Option<Vec<Link>> {
    let mut onward: FxHashMap<(EventId, Tail), (Link, Tail)> = FxHashMap::default();
    let (mut queue, mut scanned) = (VecDeque::from([(to, Tail::Empty)]), FxHashMap::default());
    while let Some((event, tail)) = queue.pop_front() {
        for link in incoming(graph, event, from, scanned.entry((graph[event].thread, tail)).or_insert(0)) {
            let Some(longer) = strength.extend(graph, tail, &link) else { continue };
            if link.from == from && (strength == Strength::HappensBefore || longer != Tail::Crossing) {
                let next = |(link, tail): &(Link, Tail)| {
                    onward.get(&(link.to, *tail)).copied().filter(|_| (link.to, *tail) != (to, Tail::Empty))
                };
                return Some(std::iter::successors(Some((link, tail)), next).map(|(link, _)| link).collect());
            } else if (link.from, longer) != (to, Tail::Empty) && !onward.contains_key(&(link.from, longer)) {
                onward.insert((link.from, longer), (link, tail));
                queue.push_back((link.from, longer));
            }
        }
    }
    None
}

/// Empty if the two are the same event.
pub fn between(graph: &Graph, from: EventId, to: EventId) -> Vec<Link> {
    if from == to { Vec::new() } else { shortest(graph, from, to, Strength::HappensBefore).unwrap_or_default() }
}

/// A path of sequenced-before and reads-from, with each run inside one thread as one edge.
pub fn causal(graph: &Graph, events: &[EventId]) -> Vec<Link> {
    let mut links: Vec<Link> = Vec::new();
    for (&from, &to) in events.iter().zip(events.iter().skip(1)) {
        let relation = match graph[from].kind {
            _ if graph[from].thread == graph[to].thread && from < to => Relation::SequencedBefore,
            _ if graph[to].source_event() == Some(from) => Relation::IsReadBy,
            Kind::Spawn(child) if child == graph[to].thread || graph[to].kind == Kind::Join(child) => Relation::Starts,
            _ => Relation::IsJoinedBy,
        };
        match links.last_mut() {
            Some(last)
                if relation == Relation::SequencedBefore
                    && matches!(last.relation, Relation::SequencedBefore | Relation::Starts) =>
            {
                last.to = to
            }
            _ => links.push(Link::new(from, relation, to)),
        }
    }
    links
}
