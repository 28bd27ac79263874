//! Whether the release that follows a load depends on what the load reads.

use super::thread::Reply;
use super::{Action, Machine, Request};
use crate::model::clock::Clock;
use crate::model::graph::{Event, EventId, Kind, ThreadId};
use crate::program::code::StoreFilter;

/// How many more steps than it really took a thread is run between two releases, before it counts as having strayed.
const EXTRA_STEPS: usize = 16;

/// Whether it may order its thread's earlier steps before another thread's.
fn is_gate(request: &Request) -> bool {
    let releases = request.order.releases() && (request.action == Action::Fence || request.may_write());
    releases || request.sync().is_some() || matches!(request.action, Action::Spawn | Action::Join)
}

fn is_alike(one: &Request, other: &Request) -> bool {
    (one.action, one.address, one.order) == (other.action, other.address, other.order)
}

impl Machine {
    /// What the request would store if it came after the load's source, or after any later store.
    pub fn values_if_earlier(&self, load: EventId, store: &Request) -> Vec<u64> {
        let (graph, location) = (&self.graph, self.graph[load].location());
        let Some(source) = graph[load].source else { return Vec::new() };
        let positions = graph.position(source)..=graph.locations[location].last_position();
        let olds = positions.map(|position| graph.value(location, graph.locations[location].store_at(position)));
        let mut values: Vec<u64> = olds.filter_map(|old| store.stores(old)).collect();
        values.dedup();
        values
    }

    /// Whether the joining of `other` happens before the next action of the thread, which knows this much.
    pub fn has_joined(&self, known: Clock, thread: ThreadId, other: ThreadId) -> bool {
        let is_known = |event: &Event| event.thread() == thread || self.hb.clocks.covers(known, event);
        self.threads.get(other).is_some_and(|slot| slot.joined)
            && self.graph.events.iter().rev().any(|event| event.kind == Kind::Join(other as u16) && is_known(event))
    }

    /// Whether the load's thread goes on to operate on a mutex or the like.
    pub fn leads_to_object(&self, load: EventId) -> bool {
        self.graph.after(&self.graph[load]).iter().any(|&id| self.graph[id].is_on_object())
    }

    /// Whether, had the load read `value`, its thread might have made one of its stores without the releases and locks
    /// that it really made. In doubt, it might.
    pub fn may_skip_release(&mut self, load: EventId, value: u64) -> bool {
        let first = &self.graph[load];
        let later = &self.graph.threads()[first.thread()].events[first.index as usize..];
        let uses_object = self.leads_to_object(load);
        let may_be_unreleased = |&id: &EventId| {
            self.graph[id].writes()
                && self.graph[id].is_atomic()
                && !self.graph[id].is_on_object()
                && (uses_object || self.program.unreleased_stores.meets(StoreFilter::of(self.request_of(id).address)))
        };
        if value == first.read || !later.iter().any(may_be_unreleased) {
            return false;
        } else if first.writes() && first.order.releases() && self.request_of(load).stores(value).is_none() {
            return true;
        }
        let real: Vec<(Request, Reply)> =
            later[1..].iter().map(|&id| (*self.request_of(id), self.records[id.number()].reply)).collect();
        let mut node = self.tree.advance(self.records[load.number()].node, Reply { value, spurious: false });
        let length = real.iter().rposition(|(request, _)| is_gate(request)).map_or(0, |last| last + 1);
        for stretch in real[..length].split_inclusive(|(request, _)| is_gate(request)) {
            let mut unmatched = stretch.to_vec();
            for steps in 0.. {
                let step = *self.tree.step(node);
                if matches!(step.request.action, Action::Stopped(_)) {
                    return false;
                }
                let counterpart = unmatched.iter().position(|(request, _)| is_alike(request, &step.request));
                let is_harmless = step.request.is_plain() && !step.request.reads();
                let reply = match counterpart.map(|index| unmatched.remove(index)) {
                    Some((request, reply))
                        if request.stores(reply.value).is_some() == step.request.stores(reply.value).is_some() =>
                    {
                        reply
                    }
                    None if is_harmless && steps < stretch.len() + EXTRA_STEPS => Reply::default(),
                    _ => return true,
                };
                node = self.tree.advance(node, reply);
                if is_gate(&step.request) {
                    break;
                }
            }
        }
        false
    }
}
