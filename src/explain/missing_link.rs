//! One event leads to another, yet does not happen before it: which edge on the way fails to synchronize, and why.

use super::explanation::Explanation;
use super::link::{Link, Relation};
use super::mention::{as_sentence, mention};
use super::path;
use crate::machine::Machine;
use crate::model::graph::{EventId, Graph, Kind};
use crate::model::{load_buffering, release_sequence};
use crate::program::Order;
use crate::program::sync::SyncOp;

/// Tells the way from `first` to `second`, and gives what is wrong with it. `None` if there is no way.
pub fn tell_missing_link(
    machine: &Machine,
    first: EventId,
    second: EventId,
    story: &mut Explanation,
) -> Option<String> {
    let links = way_between(&machine.graph, first, second)?;
    let mut faults = Vec::new();
    let mut arrival = first;
    for (index, &link) in links.iter().enumerate() {
        let leaves_thread = |later: &&Link| later.relation != Relation::SequencedBefore;
        let departure = links[index + 1..].iter().find(leaves_thread).map_or(second, |later| later.from);
        let handover = Handover { machine, arrival, store: link.from, load: link.to, departure, target: second };
        let own_faults = if link.relation == Relation::IsReadBy { handover.faults() } else { Vec::new() };

        let relation = if own_faults.is_empty() { link.relation } else { Relation::IsOnlyReadBy };
        story.cite(machine, [Link { relation, ..link }]);
        faults.extend(own_faults);
        if link.relation != Relation::SequencedBefore {
            arrival = link.to;
        }
    }
    let sentences: Vec<String> = faults.iter().take(2).map(|fault| as_sentence(fault)).collect();
    Some(sentences.join(" "))
}

fn way_between(graph: &Graph, first: EventId, second: EventId) -> Option<Vec<Link>> {
    // What `second` itself reads is no way for the two to be ordered.
    let before_second = *graph.before(&graph[second]).last()?;
    let mut events = load_buffering::causal_path(graph, first, before_second)?;
    events.push(second);
    Some(path::causal(graph, &events))
}

/// Where the way goes from one thread to another, because `load` reads `store`.
struct Handover<'m> {
    machine: &'m Machine,
    /// Where the way begins in the storing thread.
    arrival: EventId,
    store: EventId,
    load: EventId,
    /// Where it ends in the loading thread.
    departure: EventId,
    /// Where it ends altogether.
    target: EventId,
}

impl Handover<'_> {
    fn faults(&self) -> Vec<String> {
        let graph = &self.machine.graph;
        if graph[self.load].is_on_object() {
            return self.fault_of_object().into_iter().collect();
        }
        if !graph[self.store].is_atomic() || !graph[self.load].is_atomic() {
            let plain = if graph[self.load].is_atomic() { self.store } else { self.load };
            return vec![format!("{} is not atomic, and plain accesses never synchronize", self.mention(plain))];
        }
        self.fault_of_release().into_iter().chain(self.fault_of_acquire()).collect()
    }

    fn mention(&self, id: EventId) -> String {
        mention(self.machine, id)
    }

    fn fault_of_object(&self) -> Option<String> {
        let machine = self.machine;
        if machine.graph[self.load].order.acquires() || machine.sync_of(self.load).is_some_and(SyncOp::is_exclusive) {
            return None;
        }
        Some(format!("a thread that {} synchronizes with nothing by that", machine.describe_operation(self.load)))
    }

    fn fault_of_release(&self) -> Option<String> {
        let graph = &self.machine.graph;
        let releaser = release_sequence::releaser(graph, self.store);
        let mut heads = release_sequence::releases_read_by(graph, self.load, usize::MAX).map(|how| how.release);
        let covers = |release: EventId| graph[release].thread != graph[self.arrival].thread || release >= self.arrival;
        let passes_on = self.arrival == self.store && graph[self.store].reads();
        if releaser.is_some_and(covers) || (passes_on && self.continues_way()) || heads.any(|head| self.is_own(head)) {
            return None;
        }

        let store = self.mention(self.store);
        if let Some(fence) = releaser {
            let data = self.mention(self.arrival);
            return Some(format!(
                "{} stands before {data}, so it does not publish it. It belongs between that and {store}",
                self.mention(fence)
            ));
        }
        let Some(head) = self.earlier_release_store() else {
            return Some(format!("{store} is not a release, and no release fence precedes it"));
        };
        let head_name = self.machine.event_name(head);
        Some(match self.intruder_since(head) {
            Some(intruder) if graph.model.is_before_cpp20() => {
                format!("{} ends the release sequence of {head_name}, so {store} is not in it", self.mention(intruder))
            }
            _ => format!(
                "{store} is not a release. Since C++20 only read-modify-writes continue the release sequence of \
                 {head_name}"
            ),
        })
    }

    /// A read-modify-write that the way only passes through needs no order of its own.
    fn continues_way(&self) -> bool {
        let graph = &self.machine.graph;
        graph[self.store].source_event().is_some_and(|source| graph[source].thread != graph[self.store].thread)
    }

    /// Whether it is a release that the storing thread has made since the way came to it.
    fn is_own(&self, release: EventId) -> bool {
        let graph = &self.machine.graph;
        graph[release].thread == graph[self.arrival].thread && release >= self.arrival
    }

    /// The storing thread's last release store to the same location, if the way passes it.
    fn earlier_release_store(&self) -> Option<EventId> {
        let graph = &self.machine.graph;
        let store = &graph[self.store];
        let releases = |&id: &EventId| graph[id].writes() && graph[id].order.releases();
        let on_the_way = graph.before(store).iter().copied().rev().take_while(|&id| id >= self.arrival);
        on_the_way.filter(releases).find(|&id| graph[id].shares_location(store))
    }

    /// Another thread's store between the head and this one in the modification order.
    fn intruder_since(&self, head: EventId) -> Option<EventId> {
        let graph = &self.machine.graph;
        let store = &graph[self.store];
        let stores = &graph.locations[store.location()].stores;
        let between = stores.get(graph[head].position as usize..store.position as usize)?;
        between.iter().copied().find(|&id| graph[id].thread != store.thread && graph[id].kind == Kind::Store)
    }

    fn fault_of_acquire(&self) -> Option<String> {
        let graph = &self.machine.graph;
        let load = &graph[self.load];
        let is_acquire_fence = |id: &EventId| graph[*id].is_fence() && graph[*id].order.acquires();
        let next_fence = graph.after(load).iter().copied().find(is_acquire_fence);
        let passes_on = self.departure == self.load && self.departure != self.target && load.writes();
        if load.order.acquires() || passes_on || next_fence.is_some_and(|fence| fence <= self.departure) {
            return None;
        }

        let own = self.mention(self.load);
        let data = self.mention(self.departure);
        let last_fence = graph.before(load).iter().copied().rfind(is_acquire_fence);
        Some(match (next_fence, last_fence) {
            _ if load.order == Order::Consume => {
                format!(
                    "{own} is a consume, which orders only what carries a dependency from it, and {data} carries none"
                )
            }
            (Some(fence), _) => {
                format!("{} stands after {data}, too late. It belongs between {own} and that", self.mention(fence))
            }
            (None, Some(fence)) => format!(
                "{} stands before {own}, so it acquires nothing from it. It belongs between that and {data}",
                self.mention(fence)
            ),
            (None, None) => format!("{own} is not an acquire, and no acquire fence follows it"),
        })
    }
}
