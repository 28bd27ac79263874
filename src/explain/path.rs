//! The edges by which one event happens before another, or leads to it.
//!
//! The machine's clocks say only that there is a path. To show one, a breadth-first search goes back from the later
//! event, so the path is a shortest. Not every chain of edges counts, so the search also keeps how its path starts.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::link::{Link, Relation};
use crate::model::graph::{EventId, Graph, Kind, ThreadId};
use crate::model::load_buffering;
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
    /// The tail with the link put before it, if that can still be part of a path.
    fn extend(self, graph: &Graph, tail: Tail, link: &Link) -> Option<Tail> {
        let is_seq_cst = |id: EventId| graph[id].order == Order::SeqCst;
        match self {
            Self::HappensBefore => match (link.relation, tail) {
                // Dependency-ordered-before followed by nothing but sequenced-before orders nothing.
                (Relation::DependencyOrderedBefore(_), Tail::Sequenced) => None,
                (Relation::SequencedBefore, Tail::Empty | Tail::Sequenced) => Some(Tail::Sequenced),
                _ => Some(Tail::Crossing),
            },
            // A synchronization counts if it joins two seq_cst operations, or has sequenced-before on both sides.
            Self::Strongly => match (link.relation, tail) {
                (Relation::DependencyOrderedBefore(_), _) => None,
                (Relation::SynchronizesWith(_), _) if is_seq_cst(link.from) && is_seq_cst(link.to) => Some(tail),
                (Relation::SynchronizesWith(_) | Relation::IsJoinedBy, Tail::Empty) => None,
                (Relation::SequencedBefore | Relation::IsJoinedBy, _) => Some(Tail::Sequenced),
                _ => Some(Tail::Crossing),
            },
        }
    }

    fn may_start_with(self, tail: Tail) -> bool {
        self == Self::HappensBefore || tail != Tail::Crossing
    }
}

/// An event from which a path with this tail goes to the end.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    event: EventId,
    tail: Tail,
}

/// One edge on the way to the end, and where it leads.
#[derive(Clone, Copy)]
struct Hop {
    link: Link,
    next: Node,
}

/// With `from` equal to `to`, a cycle.
pub fn shortest(graph: &Graph, from: EventId, to: EventId, strength: Strength) -> Option<Vec<Link>> {
    let end = Node { event: to, tail: Tail::Empty };
    let mut onward: FxHashMap<Node, Hop> = FxHashMap::default();
    let mut scanned: FxHashMap<(ThreadId, Tail), u32> = FxHashMap::default();
    let mut queue = VecDeque::from([end]);

    while let Some(node) = queue.pop_front() {
        let scanned = scanned.entry((graph[node.event].thread(), node.tail)).or_insert(0);
        for link in incoming(graph, node.event, from, scanned) {
            let Some(tail) = strength.extend(graph, node.tail, &link) else { continue };
            let hop = Hop { link, next: node };
            if link.from == from && strength.may_start_with(tail) {
                let hops = std::iter::successors(Some(hop), |hop| onward.get(&hop.next).copied());
                return Some(hops.map(|hop| hop.link).collect());
            }

            let earlier = Node { event: link.from, tail };
            if earlier != end && !onward.contains_key(&earlier) {
                onward.insert(earlier, hop);
                queue.push_back(earlier);
            }
        }
    }
    None
}

/// By happens-before. Empty if the two are the same event.
pub fn between(graph: &Graph, from: EventId, to: EventId) -> Vec<Link> {
    if from == to {
        return Vec::new();
    }
    shortest(graph, from, to, Strength::HappensBefore).unwrap_or_default()
}

/// The edges into `to` from other threads, and from those events of its own thread that lead somewhere. The first
/// `scanned` of those have been given before.
fn incoming(graph: &Graph, to: EventId, start: EventId, scanned: &mut u32) -> Vec<Link> {
    let event = &graph[to];
    let links_from = |events: &[EventId], relation: Relation| -> Vec<Link> {
        let useful = events.iter().filter(|&&id| id == start || has_way_in(graph, id));
        useful.map(|&from| Link::new(from, relation, to)).collect()
    };

    let unscanned = graph.before(event).get(*scanned as usize..).unwrap_or_default();
    *scanned = event.index.max(*scanned);
    let mut links = links_from(unscanned, Relation::SequencedBefore);

    for how in synchronizations(graph, to, usize::MAX) {
        links.push(Link::new(how.release, Relation::SynchronizesWith(how), to));
    }
    if let Some(spawn) = graph.threads()[event.thread()].spawned_by {
        links.push(Link::new(spawn, Relation::Starts, to));
    }
    if let Kind::Join(child) = event.kind {
        let child = &graph.threads()[usize::from(child)];
        links.extend(links_from(&child.events, Relation::IsJoinedBy));
    }
    if graph.model.has_consume() {
        links.extend(dependency_orders(graph, to));
    }
    links
}

/// Whether an edge from another thread can end at the event.
fn has_way_in(graph: &Graph, id: EventId) -> bool {
    let event = &graph[id];
    event.order.acquires()
        || event.order == Order::Consume
        || matches!(event.kind, Kind::Join(_))
        || !event.dependencies.is_empty()
}

/// The edges into `to` through the consume loads that carry a dependency to it.
fn dependency_orders(graph: &Graph, to: EventId) -> Vec<Link> {
    let mut links = Vec::new();
    let mut carriers = vec![to];
    let mut seen = FxHashSet::default();

    while let Some(carrier) = carriers.pop() {
        for store in consumed_stores(graph, carrier, Precision::Exact) {
            links.push(Link::new(store, Relation::DependencyOrderedBefore(carrier), to));
        }

        let own_store = graph[carrier].source_event().filter(|&store| graph[store].thread == graph[to].thread);
        for earlier in graph.dependencies_of(&graph[carrier]).chain(own_store) {
            if seen.insert(earlier) {
                carriers.push(earlier);
            }
        }
    }
    links
}

/// A path of sequenced-before and reads-from, with each run inside one thread as one edge.
pub fn causal(graph: &Graph, events: &[EventId]) -> Vec<Link> {
    let mut links: Vec<Link> = Vec::new();
    for (&from, &to) in events.iter().zip(events.iter().skip(1)) {
        let relation = causal_relation(graph, from, to);
        if relation == Relation::SequencedBefore
            && let Some(last) = links.last_mut()
            && matches!(last.relation, Relation::SequencedBefore | Relation::Starts)
        {
            last.to = to;
        } else {
            links.push(Link::new(from, relation, to));
        }
    }
    links
}

/// The cycle of sequenced-before and reads-from through a load.
pub fn causal_cycle(graph: &Graph, load: EventId) -> Vec<Link> {
    let mut events = load_buffering::cycle_through(graph, load).unwrap_or_default();
    events.push(load);
    causal(graph, &events)
}

fn causal_relation(graph: &Graph, from: EventId, to: EventId) -> Relation {
    if graph[from].thread == graph[to].thread && from < to {
        Relation::SequencedBefore
    } else if graph[to].source_event() == Some(from) {
        Relation::IsReadBy
    } else if let Kind::Spawn(child) = graph[from].kind
        && (child == graph[to].thread || graph[to].kind == Kind::Join(child))
    {
        Relation::Starts
    } else {
        Relation::IsJoinedBy
    }
}
