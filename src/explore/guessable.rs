//! Which loads guess, and what.
//!
//! A load guesses only if, in some execution, it leads to a store that it could have read but for that cycle. It then
//! guesses what that store stores in grounded executions. Each round of the search works from a fixed table and fills
//! the next one, until nothing is new.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::machine::{Machine, Request};
use crate::model::graph::{EventId, LocationId, ThreadId};
use crate::model::{LoadBuffering, load_buffering};
use crate::program::arithmetic::wrap;
use crate::program::types::Scalar;
use crate::text::Span;

pub const MOST_VALUES: usize = 1024;

/// An access in the source, with the address that it uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    span: Span,
    address: u64,
}

impl Site {
    pub fn of(machine: &Machine, id: EventId) -> Self {
        Self { span: machine.span_of(id), address: machine.request_of(id).address }
    }

    pub fn next_of(machine: &Machine, thread: ThreadId) -> Self {
        Self { span: machine.span(thread), address: machine.request(thread).address }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Guessable {
    /// By address, then by the place of the atomic store.
    stored: FxHashMap<u64, FxHashMap<Span, BTreeSet<u64>>>,
    /// For each load on a cycle, the places of the stores that close it.
    cycles: FxHashMap<Site, FxHashSet<Span>>,
    /// Loads that a guess may let read a store which, in program order, a lock keeps from them.
    exposed: FxHashSet<Site>,
    /// By address, the most stores that one execution makes.
    most_stores: FxHashMap<u64, usize>,
    /// Of the stored values that are no numbers.
    names: BTreeMap<u64, String>,
}

impl Guessable {
    /// Whether load buffering can make any difference to the program.
    pub fn is_needed(&self) -> bool {
        !self.cycles.is_empty()
    }

    pub fn name_of(&self, value: u64) -> Option<&str> {
        self.names.get(&value).map(String::as_str)
    }

    pub fn values_named(&self, name: &str) -> Vec<u64> {
        self.names.iter().filter(|(_, own)| *own == name).map(|(value, _)| *value).collect()
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.names.extend(other.names);
        self.exposed.extend(other.exposed);
        for (address, count) in other.most_stores {
            let most = self.most_stores.entry(address).or_default();
            *most = count.max(*most);
        }
        for (address, stores) in other.stored {
            let own = self.stored.entry(address).or_default();
            stores.into_iter().for_each(|(span, values)| own.entry(span).or_default().extend(values));
        }
        other.cycles.into_iter().for_each(|(load, stores)| self.cycles.entry(load).or_default().extend(stores));
    }

    /// Grows whenever a search would have more to try.
    pub(super) fn size(&self, guessing: LoadBuffering) -> usize {
        match guessing {
            LoadBuffering::Off => 0,
            _ => {
                let values = self.stored.values().flat_map(|stores| stores.values().map(BTreeSet::len));
                let sites = self.cycles.values().map(FxHashSet::len).chain([self.exposed.len()]);
                values.chain(sites).chain(self.most_stores.values().copied()).sum()
            }
        }
    }

    pub(super) fn is_on_cycle(&self, load: Site) -> bool {
        self.cycles.contains_key(&load)
    }

    pub(super) fn is_exposed(&self, load: Site) -> bool {
        self.exposed.contains(&load)
    }

    pub(super) fn has_cycle(&self, load: Site, store: Site) -> bool {
        self.cycles.get(&load).is_some_and(|stores| stores.contains(&store.span))
    }

    fn on_cycle(&self, load: Site) -> BTreeSet<u64> {
        let stores = self.cycles.get(&load).into_iter().flatten();
        stores.filter_map(|span| self.stored.get(&load.address)?.get(span)).flatten().copied().collect()
    }

    pub(super) fn has(&self, address: u64, value: u64) -> bool {
        self.stored.get(&address).is_some_and(|stores| stores.values().any(|values| values.contains(&value)))
    }

    pub(super) fn at(&self, address: u64) -> BTreeSet<u64> {
        self.stored.get(&address).into_iter().flat_map(|stores| stores.values().flatten()).copied().collect()
    }

    /// All that the thread's next load may guess, in ascending order. `constants` are added for thin air.
    pub fn values(&self, machine: &Machine, thread: ThreadId, guessing: LoadBuffering, constants: &[u64]) -> Vec<u64> {
        let is_offered = guessing == LoadBuffering::ThinAir || (guessing == LoadBuffering::On && self.is_needed());
        let Some(location) = machine.location(thread).filter(|_| is_offered && machine.could_guess(thread)) else {
            return Vec::new();
        };
        let mut values = self.at(machine.address(location));
        let integer = machine.program.types.arithmetic(machine.location_type(location)).filter(|ty| !ty.is_float());
        if let (LoadBuffering::ThinAir, Some(scalar)) = (guessing, integer) {
            let fits = |value: &u64| if scalar == Scalar::Bool { *value < 2 } else { wrap(*value, scalar) == *value };
            values.extend(machine.program.constants.iter().chain(constants).chain(&[0, 1]).copied().filter(fits));
        }
        values.into_iter().collect()
    }

    /// Whether the thread's open guesses at the location, with one more, need more stores than any execution makes.
    pub(super) fn is_overdrawn(&self, machine: &Machine, thread: ThreadId, value: u64) -> bool {
        let debts = machine.debts().iter().map(|&load| &machine.graph[load]);
        let own = debts.filter(|load| load.thread() == thread && Some(load.location()) == machine.location(thread));
        let mut values: Vec<u64> = own.map(|load| load.read).chain([value]).collect();
        values.dedup();
        values.len() > self.most_stores.get(&machine.request(thread).address).copied().unwrap_or(0).max(1)
    }

    /// What the stores on its cycles store.
    pub(super) fn narrow_values(&self, machine: &Machine, thread: ThreadId) -> Vec<u64> {
        if !machine.could_guess(thread) {
            return Vec::new();
        }
        let mut values = self.on_cycle(Site::next_of(machine, thread));
        // Once a guess has read a store, coherence may leave this load nothing older.
        let debts = machine.debts().iter().map(|&load| &machine.graph[load]);
        values.extend(debts.filter(|load| Some(load.location()) == machine.location(thread)).map(|load| load.read));
        values.into_iter().collect()
    }
}

/// What one worker adds to the next round's table.
#[derive(Default)]
pub(super) struct Learner {
    pub learnt: Guessable,
    /// By location. Spares the table most lookups.
    recorded: Vec<FxHashSet<(Span, u64)>>,
    most_stores: Vec<usize>,
}

impl Learner {
    /// The store is in a grounded execution.
    #[inline]
    pub fn record(&mut self, machine: &Machine, store: EventId) {
        let event = &machine.graph[store];
        if event.is_on_atomic() {
            self.record_value(machine, event.location(), machine.span_of(store), event.written);
            let count = machine.graph.locations[event.location()].stores.len();
            if count > self.most_stores[event.location()] {
                self.most_stores[event.location()] = count;
                self.learnt.most_stores.insert(machine.address(event.location()), count);
            }
        }
    }

    #[inline]
    fn record_value(&mut self, machine: &Machine, location: LocationId, span: Span, value: u64) {
        if self.recorded.len() <= location {
            self.recorded.resize_with(location + 1, FxHashSet::default);
            self.most_stores.resize(location + 1, 0);
        }
        if self.recorded[location].contains(&(span, value)) {
            return;
        }
        let values = self.learnt.stored.entry(machine.address(location)).or_default().entry(span).or_default();
        if values.len() <= MOST_VALUES {
            values.insert(value);
            self.recorded[location].insert((span, value));
            if !machine.is_number(location, value) {
                self.learnt.names.extend(machine.lasting_name(location, value).map(|name| (value, name)));
            }
        }
    }

    /// A read-modify-write that closes a cycle moves ahead of the load in modification order, and so stores what it
    /// makes of an older value.
    pub fn record_if_earlier(&mut self, machine: &Machine, load: EventId, update: &Request, span: Span) {
        if update.reads() {
            for value in machine.values_if_earlier(load, update) {
                self.record_value(machine, machine.graph[load].location(), span, value);
            }
        }
    }

    /// The execution is grounded, and has a guess. Any load on its cycle may have to be the one that guesses, for the
    /// prints on the way to come out in another order.
    pub fn record_execution(&mut self, machine: &Machine, known: &Guessable) {
        let graph = &machine.graph;
        for id in graph.ids() {
            if graph[id].writes() {
                self.record(machine, id);
            }
            if let Some(store) = graph[id].source_event().filter(|_| machine.request_of(id).may_guess()) {
                let (load, store) = (Site::of(machine, id), Site::of(machine, store));
                if !known.has_cycle(load, store)
                    && !self.learnt.has_cycle(load, store)
                    && load_buffering::cycle_through(graph, id).is_some()
                {
                    self.record_cycle(load, store);
                }
                let accesses = graph.locations[graph[id].location()].lanes.iter().flat_map(|lane| &lane.accesses);
                for other in
                    accesses.map(|access| access.event).filter(|&other| known.has_cycle(load, Site::of(machine, other)))
                {
                    self.record_if_earlier(machine, id, machine.request_of(other), machine.span_of(other));
                }
            }
        }
    }

    /// With another value, the load's thread might make its later stores without a lock or a release.
    pub fn record_readers_after(&mut self, machine: &Machine, load: EventId) {
        let (graph, thread) = (&machine.graph, machine.graph[load].thread);
        let reads_later_store = |&id: &EventId| {
            let is_later = |store: EventId| store >= load && graph[store].thread == thread;
            graph[id].thread != thread && graph[id].is_atomic() && graph[id].source_event().is_some_and(is_later)
        };
        let readers = graph.ids().filter(reads_later_store).filter(|&id| machine.request_of(id).may_guess());
        self.learnt.exposed.extend(readers.map(|id| Site::of(machine, id)));
    }

    pub fn record_cycle(&mut self, load: Site, store: Site) {
        self.learnt.cycles.entry(load).or_default().insert(store.span);
    }
}
