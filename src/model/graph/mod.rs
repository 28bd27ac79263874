//! An execution graph: events, reads-from and modification order.
//!
//! An `event` knows its thread, its source and its position among the stores of its `location`. The [`Graph`] also
//! lists the events by thread and by location, as the rules need them, and keeps those lists in step as events are
//! added and removed, last in, first out.

mod event;
mod location;

use std::ops::Index;

pub use self::event::{Event, EventId, Kind, LocationId, Medium, ObjectId, Store, ThreadId};
pub use self::location::{Access, Lane, Location, Moment, Object, Origin};
use super::Model;
use crate::program::Order;

#[derive(Clone, Debug, Default)]
pub struct Thread {
    pub events: Vec<EventId>,
    pub fences: Vec<EventId>,
    /// Those of its events that S orders.
    pub ordered: Vec<EventId>,
    pub ordered_fences: Vec<EventId>,
    pub spawned_by: Option<EventId>,
}

/// Standard output is a location that each print updates, so that prints have an order. It orders nothing else.
pub const OUTPUT: LocationId = 0;

#[derive(Clone, Debug)]
pub struct Graph {
    pub model: Model,
    pub events: Vec<Event>,
    /// Only the first `thread_count` exist; the others keep their buffers for reuse.
    threads: Vec<Thread>,
    thread_count: usize,
    pub locations: Vec<Location>,
    pub objects: Vec<Object>,
    /// For each event, the indices of the loads in its thread that its address or operands are computed from.
    pub dependencies: Vec<u32>,
    /// How many events S orders, and how many of those are fences.
    pub ordered_events: usize,
    pub ordered_fences: usize,
}

impl Index<EventId> for Graph {
    type Output = Event;

    fn index(&self, id: EventId) -> &Event {
        &self.events[id.number()]
    }
}

impl Graph {
    pub fn new(model: Model) -> Self {
        let threads = vec![Thread::default()];
        Self {
            model,
            events: Vec::new(),
            threads,
            thread_count: 1,
            locations: Vec::new(),
            objects: Vec::new(),
            dependencies: Vec::new(),
            ordered_events: 0,
            ordered_fences: 0,
        }
    }

    pub fn threads(&self) -> &[Thread] {
        &self.threads[..self.thread_count]
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = EventId> + use<> {
        (0..self.events.len() as u32).map(EventId)
    }

    pub fn next_id(&self) -> EventId {
        EventId(self.events.len() as u32)
    }

    pub fn position(&self, store: Store) -> u32 {
        store.event().map_or(0, |id| self[id].position)
    }

    pub fn value(&self, location: LocationId, store: Store) -> u64 {
        store.event().map_or(self.locations[location].initial, |id| self[id].written)
    }

    pub fn newest(&self, location: LocationId) -> Store {
        self.locations[location].store_at(self.locations[location].last_position())
    }

    pub fn newest_value(&self, location: LocationId) -> u64 {
        self.value(location, self.newest(location))
    }

    /// The object that a location is in.
    pub fn object_at(&self, location: LocationId) -> &Object {
        &self.objects[self.locations[location].object]
    }

    /// The position of the store that an access writes or reads.
    pub fn observed_position(&self, event: &Event) -> Option<u32> {
        if event.writes() { Some(event.position) } else { event.source.map(|source| self.position(source)) }
    }

    /// One access is coherence-ordered before another to the same location exactly when its rank is lower
    /// ([atomics.order]): each store is followed by the loads that read it.
    pub fn rank(&self, event: &Event) -> Option<u32> {
        self.observed_position(event).map(|position| 2 * position + u32::from(!event.writes()))
    }

    /// Whether it has a place in S.
    pub fn is_ordered(&self, event: &Event) -> bool {
        event.order == Order::SeqCst || (self.model == Model::Sc && event.is_access())
    }

    /// Whether it reads the store of a later step, as only a load that has guessed can.
    pub fn reads_ahead(&self, id: EventId) -> bool {
        self[id].source_event() > Some(id)
    }

    /// The events of its thread that are sequenced before it.
    pub fn before(&self, event: &Event) -> &[EventId] {
        &self.threads[event.thread()].events[..event.index as usize]
    }

    pub fn after(&self, event: &Event) -> &[EventId] {
        &self.threads[event.thread()].events[event.index as usize + 1..]
    }

    pub fn dependencies_of(&self, event: &Event) -> impl Iterator<Item = EventId> {
        let own = &self.threads[event.thread()].events;
        let indices = &self.dependencies[event.dependencies.start as usize..event.dependencies.end as usize];
        indices.iter().map(|&index| own[index as usize])
    }

    /// A write goes in at its `position`, moving later ones along.
    pub fn push(&mut self, event: Event) -> EventId {
        let id = self.next_id();
        let is_ordered = self.is_ordered(&event);
        let thread = &mut self.threads[event.thread()];
        thread.events.push(id);
        if is_ordered {
            self.ordered_events += 1;
            thread.ordered.push(id);
            if event.is_fence() {
                self.ordered_fences += 1;
                thread.ordered_fences.push(id);
            }
        }

        match event.kind {
            Kind::Load | Kind::Store | Kind::Update => self.push_access(id, &event),
            Kind::Fence => self.threads[event.thread()].fences.push(id),
            Kind::Destroy(object) => self.objects[object as usize].destroyed = Some(id),
            Kind::Spawn(_) => {
                self.thread_count += 1;
                self.threads.resize_with(self.threads.len().max(self.thread_count), Thread::default);
                self.threads[self.thread_count - 1].spawned_by = Some(id);
            }
            _ => {}
        }
        self.events.push(event);
        id
    }

    fn push_access(&mut self, id: EventId, event: &Event) {
        let location = &mut self.locations[event.location()];
        location.push_access(id, event);
        if event.writes() {
            let at = event.position as usize - 1;
            for later in &location.stores[at..] {
                self.events[later.number()].position += 1;
            }
            location.stores.insert(at, id);
        }
    }

    pub fn pop(&mut self) {
        let Some(event) = self.events.pop() else { return };
        let is_ordered = self.is_ordered(&event);
        let thread = &mut self.threads[event.thread()];
        thread.events.pop();
        if is_ordered {
            self.ordered_events -= 1;
            thread.ordered.pop();
            if event.is_fence() {
                self.ordered_fences -= 1;
                thread.ordered_fences.pop();
            }
        }
        self.dependencies.truncate(event.dependencies.start as usize);

        match event.kind {
            Kind::Load | Kind::Store | Kind::Update => self.pop_access(&event),
            Kind::Fence => {
                self.threads[event.thread()].fences.pop();
            }
            Kind::Destroy(object) => self.objects[object as usize].destroyed = None,
            Kind::Spawn(_) => self.thread_count -= 1,
            _ => {}
        }
    }

    fn pop_access(&mut self, event: &Event) {
        let location = &mut self.locations[event.location()];
        location.pop_access(event);
        if event.writes() {
            let at = event.position as usize - 1;
            location.stores.remove(at);
            for later in &location.stores[at..] {
                self.events[later.number()].position -= 1;
            }
        }
    }
}
