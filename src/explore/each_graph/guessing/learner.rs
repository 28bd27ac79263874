//! What one worker adds to the next round's table of guesses.
//!
//! Values are taken from grounded executions only, so that no guess can supply its own value.

use rustc_hash::FxHashSet;

use crate::explore::guessable::{Guessable, Site};
use crate::machine::{Machine, Request};
use crate::model::graph::{EventId, LocationId};
use crate::model::load_buffering;
use crate::text::Span;

/// What the table has for one location. Looking here spares it most lookups.
#[derive(Default)]
struct Recorded {
    /// Each with the place of its store.
    values: FxHashSet<(Span, u64)>,
    most_stores: usize,
}

#[derive(Default)]
pub struct Learner {
    learnt: Guessable,
    by_location: Vec<Recorded>,
}

impl Learner {
    pub fn into_learnt(self) -> Guessable {
        self.learnt
    }

    /// The store is in a grounded execution.
    #[inline]
    pub fn record_store(&mut self, machine: &Machine, store: EventId) {
        let event = &machine.graph[store];
        if !event.is_on_atomic() {
            return;
        }
        let location = event.location();
        self.record_value(machine, location, machine.span_of(store), event.written);

        let stores = machine.graph.locations[location].stores.len();
        let recorded = &mut self.by_location[location];
        if stores > recorded.most_stores {
            recorded.most_stores = stores;
            self.learnt.set_most_stores(machine.address(location), stores);
        }
    }

    /// The execution is grounded, and has a guess. `known` is this round's table.
    pub fn record_execution(&mut self, machine: &Machine, known: &Guessable) {
        for id in machine.graph.ids() {
            let event = &machine.graph[id];
            if event.writes() {
                self.record_store(machine, id);
            }
            if let Some(store) = event.source_event()
                && machine.request_of(id).may_guess()
            {
                self.record_read(machine, id, store, known);
            }
        }
    }

    pub(super) fn has_cycle(&self, load: Site, store: Site) -> bool {
        self.learnt.has_cycle(load, store)
    }

    pub(super) fn record_cycle(&mut self, load: Site, store: Site) {
        self.learnt.add_cycle(load, store);
    }

    /// A read-modify-write that closes a cycle moves ahead of the load in modification order, and so stores what it
    /// makes of an older value.
    pub(super) fn record_if_earlier(&mut self, machine: &Machine, load: EventId, update: &Request, span: Span) {
        if !update.reads() {
            return;
        }
        for value in machine.values_if_earlier(load, update) {
            self.record_value(machine, machine.graph[load].location(), span, value);
        }
    }

    /// With another value, the load's thread might make its later stores without a lock or a release.
    pub(super) fn record_readers_after(&mut self, machine: &Machine, load: EventId) {
        let graph = &machine.graph;
        let thread = graph[load].thread;
        let is_later_store = |store: EventId| store >= load && graph[store].thread == thread;

        for id in graph.ids() {
            let reader = &graph[id];
            let reads_later_store = reader.thread != thread && reader.source_event().is_some_and(is_later_store);
            if reads_later_store && reader.is_atomic() && machine.request_of(id).may_guess() {
                self.learnt.add_exposed(Site::of(machine, id));
            }
        }
    }

    /// Any load on a cycle may have to be the one that guesses, for the prints on the way to come out in another order.
    fn record_read(&mut self, machine: &Machine, load: EventId, store: EventId, known: &Guessable) {
        let graph = &machine.graph;
        let load_site = Site::of(machine, load);
        let store_site = Site::of(machine, store);
        let is_new = !known.has_cycle(load_site, store_site) && !self.has_cycle(load_site, store_site);
        if is_new && load_buffering::cycle_through(graph, load).is_some() {
            self.record_cycle(load_site, store_site);
        }

        let lanes = &graph.locations[graph[load].location()].lanes;
        for access in lanes.iter().flat_map(|lane| &lane.accesses) {
            let other = access.event;
            if known.has_cycle(load_site, Site::of(machine, other)) {
                self.record_if_earlier(machine, load, machine.request_of(other), machine.span_of(other));
            }
        }
    }

    #[inline]
    fn record_value(&mut self, machine: &Machine, location: LocationId, store: Span, value: u64) {
        if self.by_location.len() <= location {
            self.by_location.resize_with(location + 1, Recorded::default);
        }
        let recorded = &mut self.by_location[location].values;
        if recorded.contains(&(store, value)) {
            return;
        }

        let was_added = self.learnt.add_value(machine.address(location), store, value);
        if !was_added {
            return;
        }
        recorded.insert((store, value));
        if !machine.is_number(location, value)
            && let Some(name) = machine.lasting_name(location, value)
        {
            self.learnt.add_name(value, name);
        }
    }
}
