//! An execution graph: events, reads-from and modification order. Events are added and removed last in, first out.

use std::ops::{Index, Range};

use super::Model;
use crate::program::Order;
use crate::text::Span;

pub type ThreadId = usize;
pub type LocationId = usize;
pub type ObjectId = usize;

/// Events are numbered in the order of their steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EventId(pub u32);

impl EventId {
    pub fn number(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Store {
    Initial,
    Event(EventId),
}

impl Store {
    pub fn event(self) -> Option<EventId> {
        if let Self::Event(id) = self { Some(id) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Load,
    Store,
    /// A read-modify-write is one event.
    Update,
    Fence,
    Spawn(u16),
    Join(u16),
    /// The end of an object's lifetime, which counts as a plain write to all of it.
    Destroy(u32),
    /// A step that the rules have nothing to say about.
    Silent,
    /// An access that is undefined behaviour. Its thread goes no further.
    Fault,
}

/// What an access is to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Memory,
    /// A mutex, a condition variable or the like. Its operations are ordered as read-modify-writes are, but they give
    /// only the synchronization of their own clause: no fence acts through them.
    Object,
    /// A waiter goes on. That is no use of the object, which may be gone by now ([thread.condition.condvar]).
    Wakeup,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event {
    pub thread: u16,
    pub kind: Kind,
    pub medium: Medium,
    /// The order that it acts with under the graph's model.
    pub order: Order,
    /// Its place in its thread.
    pub index: u32,
    pub location: u32,
    /// Its place in the modification order, where the initial value is 0.
    pub position: u32,
    /// `None` in a load that has guessed its value and waits for the store.
    pub source: Option<Store>,
    pub read: u64,
    pub written: u64,
    pub dependencies: Range<u32>,
}

impl Event {
    pub fn thread(&self) -> ThreadId {
        self.thread.into()
    }

    pub fn location(&self) -> LocationId {
        self.location as usize
    }

    pub fn reads(&self) -> bool {
        matches!(self.kind, Kind::Load | Kind::Update)
    }

    pub fn writes(&self) -> bool {
        matches!(self.kind, Kind::Store | Kind::Update)
    }

    pub fn is_access(&self) -> bool {
        matches!(self.kind, Kind::Load | Kind::Store | Kind::Update)
    }

    pub fn is_fence(&self) -> bool {
        self.kind == Kind::Fence
    }

    pub fn is_atomic(&self) -> bool {
        self.order.is_atomic()
    }

    pub fn is_on_object(&self) -> bool {
        self.medium != Medium::Memory
    }

    /// Whether the rules on fences and on S speak of it.
    pub fn is_on_atomic(&self) -> bool {
        self.is_atomic() && !self.is_on_object()
    }

    pub fn shares_location(&self, other: &Self) -> bool {
        self.is_access() && other.is_access() && self.location == other.location
    }

    /// The event that it reads from, if that is not the initial value.
    pub fn source_event(&self) -> Option<EventId> {
        self.source?.event()
    }
}

/// One access, with the latest accesses of each sort up to it, which is what a race check needs.
#[derive(Clone, Copy, Debug)]
pub struct Access {
    pub event: EventId,
    pub index: u32,
    pub last_write: Option<EventId>,
    pub last_plain: Option<EventId>,
    pub last_plain_write: Option<EventId>,
}

/// One thread's accesses to one location.
#[derive(Clone, Debug)]
pub struct Lane {
    pub thread: ThreadId,
    pub accesses: Vec<Access>,
}

/// An access that a thread made while only it could reach the object.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Moment {
    /// How many events the thread had made by then.
    pub events: u32,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub thread: ThreadId,
    pub written: Moment,
    pub accessed: Moment,
}

#[derive(Clone, Debug, Default)]
pub struct Location {
    pub object: ObjectId,
    pub initial: u64,
    /// `None` for a global, whose initial value happens before everything.
    pub origin: Option<Origin>,
    /// Modification order, after the initial value.
    pub stores: Vec<EventId>,
    pub lanes: Vec<Lane>,
    pub plain_accesses: u32,
}

impl Location {
    pub fn store_at(&self, position: u32) -> Store {
        position.checked_sub(1).map_or(Store::Initial, |index| Store::Event(self.stores[index as usize]))
    }

    pub fn last_position(&self) -> u32 {
        self.stores.len() as u32
    }

    pub fn is_accessed(&self) -> bool {
        self.lanes.iter().any(|lane| !lane.accesses.is_empty())
    }

    pub fn lane(&self, thread: ThreadId) -> &[Access] {
        self.lanes.iter().find(|lane| lane.thread == thread).map_or(&[], |lane| &lane.accesses)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Object {
    pub locations: Vec<LocationId>,
    pub origin: Option<Origin>,
    pub destroyed: Option<EventId>,
}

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

    pub fn is_ordered(&self, event: &Event) -> bool {
        event.order == Order::SeqCst || (self.model == Model::Sc && event.is_access())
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
        self.dependencies[event.dependencies.start as usize..event.dependencies.end as usize]
            .iter()
            .map(|&index| own[index as usize])
    }

    /// A write goes in at its `position`, moving later ones along.
    pub fn push(&mut self, event: Event) -> EventId {
        let (id, is_ordered) = (self.next_id(), self.is_ordered(&event));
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
        let lane = location.lanes.iter().position(|lane| lane.thread == event.thread()).unwrap_or_else(|| {
            // In order of threads, so that what a rule finds first does not depend on earlier executions.
            let at = location.lanes.partition_point(|lane| lane.thread < event.thread());
            location.lanes.insert(at, Lane { thread: event.thread(), accesses: Vec::new() });
            at
        });
        let accesses = &mut location.lanes[lane].accesses;
        let (previous, is_plain) = (accesses.last(), !event.is_atomic());
        let latest = |is_one: bool, earlier: fn(&Access) -> Option<EventId>| {
            if is_one { Some(id) } else { previous.and_then(earlier) }
        };
        accesses.push(Access {
            event: id,
            index: event.index,
            last_write: latest(event.writes(), |access| access.last_write),
            last_plain: latest(is_plain, |access| access.last_plain),
            last_plain_write: latest(is_plain && event.writes(), |access| access.last_plain_write),
        });
        location.plain_accesses += u32::from(is_plain);
        if event.writes() {
            let at = event.position as usize - 1;
            location.stores[at..].iter().for_each(|later| self.events[later.number()].position += 1);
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
            Kind::Fence => drop(self.threads[event.thread()].fences.pop()),
            Kind::Destroy(object) => self.objects[object as usize].destroyed = None,
            Kind::Spawn(_) => self.thread_count -= 1,
            _ => {}
        }
    }

    fn pop_access(&mut self, event: &Event) {
        let location = &mut self.locations[event.location()];
        location.lanes.iter_mut().find(|lane| lane.thread == event.thread()).and_then(|lane| lane.accesses.pop());
        location.plain_accesses -= u32::from(!event.is_atomic());
        if event.writes() {
            let at = event.position as usize - 1;
            location.stores.remove(at);
            location.stores[at..].iter().for_each(|later| self.events[later.number()].position -= 1);
        }
    }
}
