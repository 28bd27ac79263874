//! The objects that threads have published, and the numbering of their cells as locations.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::objects::destruction_fault;
use super::thread::Published;
use super::{Action, Fault, Machine};
use crate::limits;
use crate::model::graph::{Graph, Location, LocationId, Object, ObjectId, ThreadId};
use crate::program::address::Address;
use crate::program::code::Failure;
use crate::program::sync::{Family, SyncOp};
use crate::program::{Holder, Program};

pub struct SharedObject {
    pub contents: Rc<Published>,
    /// Tells it from earlier objects of the same name, from 1.
    pub number: u32,
}

/// A location keeps its number from one execution to the next, whether or not its object exists in this one.
#[derive(Default)]
pub struct SharedMemory {
    location_ids: FxHashMap<u64, LocationId>,
    object_ids: FxHashMap<Option<Address>, ObjectId>,
    pub addresses: Vec<Option<Address>>,
    /// Whether each location is the queue of waiters beside an atomic, and not the cell itself.
    pub is_queue: Vec<bool>,
    /// Whether each location is inside an object that has been published.
    pub exists: Vec<bool>,
    objects: Vec<Option<SharedObject>>,
    names_used: FxHashMap<String, u32>,
    /// The location of each value that outcomes report, unless it is a register.
    pub observed: Vec<Option<LocationId>>,
}

impl SharedMemory {
    pub fn new(graph: &mut Graph, program: &Program) -> Self {
        let mut shared = Self::default();
        let output = shared.location(graph, Address::OUTPUT.bits());
        shared.exists[output] = true;
        for observed in &program.observed {
            let location = if let Holder::Memory(address) = observed.holder {
                Some(shared.location(graph, address.bits()))
            } else {
                None
            };
            shared.observed.push(location);
        }
        shared
    }

    fn object_id(&mut self, graph: &mut Graph, object: Option<Address>) -> ObjectId {
        *self.object_ids.entry(object).or_insert_with(|| {
            graph.objects.push(Object::default());
            self.objects.push(None);
            self.objects.len() - 1
        })
    }

    pub fn find_location(&self, pointer: u64) -> Option<LocationId> {
        self.location_ids.get(&pointer).copied()
    }

    /// By [`Request::cell`](super::Request::cell).
    pub fn location(&mut self, graph: &mut Graph, pointer: u64) -> LocationId {
        self.find_location(pointer).unwrap_or_else(|| {
            let (address, id) = (Address::from_bits(pointer & !1), graph.locations.len());
            let object = self.object_id(graph, address.map(Address::object));
            graph.objects[object].locations.push(id);
            graph.locations.push(Location { object, ..Location::default() });
            self.location_ids.insert(pointer, id);
            self.addresses.push(address);
            self.is_queue.push(pointer & 1 == 1);
            self.exists.push(false);
            self.refresh(graph, id);
            id
        })
    }

    fn refresh(&mut self, graph: &mut Graph, id: LocationId) {
        let location = &mut graph.locations[id];
        if let (Some(object), Some(address)) = (&self.objects[location.object], self.addresses[id]) {
            (location.initial, location.origin) = object.contents.cell(address);
            if self.is_queue[id] {
                location.initial = 0;
            }
            self.exists[id] = address.offset() < object.contents.header.cells;
        }
    }

    pub fn object(&self, address: Address) -> Option<&SharedObject> {
        self.objects[*self.object_ids.get(&Some(address.object()))?].as_ref()
    }

    pub fn objects(&self) -> impl Iterator<Item = &Published> {
        self.objects.iter().flatten().map(|object| &*object.contents)
    }

    pub fn publish(&mut self, graph: &mut Graph, program: &Program, contents: &Rc<Published>) {
        let id = self.object_id(graph, Some(contents.address));
        let used = self.names_used.entry(program.shapes[contents.header.shape as usize].name.clone()).or_default();
        *used += 1;
        self.objects[id] = Some(SharedObject { contents: contents.clone(), number: *used });
        graph.objects[id].origin = contents.origin();
        (0..graph.objects[id].locations.len())
            .for_each(|index| self.refresh(graph, graph.objects[id].locations[index]));
    }

    pub fn withdraw(&mut self, graph: &Graph, program: &Program, contents: &Published) {
        let Some(&id) = self.object_ids.get(&Some(contents.address)) else { return };
        self.objects[id] = None;
        graph.objects[id].locations.iter().for_each(|&location| self.exists[location] = false);
        self.names_used
            .get_mut(&program.shapes[contents.header.shape as usize].name)
            .into_iter()
            .for_each(|used| *used -= 1);
    }
}

impl Machine {
    pub(super) fn contents_at(&self, location: LocationId) -> Option<&Published> {
        self.shared.objects[self.graph.locations[location].object].as_ref().map(|object| &*object.contents)
    }

    pub(super) fn element_count(&self, location: LocationId) -> u64 {
        self.contents_at(location)
            .map_or(0, |object| object.header.cells / self.program.shapes[object.header.shape as usize].cells)
    }

    /// What a cell holds now. `None` if it is in no living object.
    pub(super) fn newest_value(&self, cell: u64) -> Option<u64> {
        let Some(location) = self.shared.find_location(cell) else {
            return if cell & 1 == 1 { Some(0) } else { self.initial_value(cell) };
        };
        let is_destroyed = self.graph.objects[self.graph.locations[location].object].destroyed.is_some();
        let is_queue = self.family(location).is_some_and(|family| matches!(family, Family::Queue(_)));
        (self.shared.exists[location] && (is_queue || !is_destroyed)).then(|| self.state_of(location))
    }

    /// Why the thread's next action is undefined, if it is.
    #[inline]
    pub fn fault(&self, thread: ThreadId) -> Option<Fault> {
        let step = self.step(thread);
        match (step.request.action, step.location) {
            (Action::Access(_) | Action::Sync(_), Some(location))
                if self.shared.exists[location]
                    && self.graph.objects[self.graph.locations[location].object].destroyed.is_none() =>
            {
                None
            }
            (Action::Sync(SyncOp::Wake(_)) | Action::Fence | Action::Print | Action::Stopped(_), _) => None,
            (Action::Sync(op), _) if op.notifies() && self.program.edition.is_frozen() => None,
            (Action::Spawn, _) => (self.threads.len() > limits::THREADS)
                .then_some((Failure::Unsupported, "the program starts more threads than the limit of 1000")),
            (Action::Join, _) => {
                let is_joinable = self
                    .thread_with_id(step.request.operand)
                    .is_some_and(|target| target != thread && target != 0 && !self.threads[target].joined);
                (!is_joinable).then_some((Failure::Undefined, "a thread that is not joinable is joined"))
            }
            (action, location) => {
                self.memory_fault(thread, action, location).map(|message| (Failure::Undefined, message))
            }
        }
    }

    /// A mutex or a queue in the location's object that the thread knows to be in use. One that it cannot know of races.
    fn busy_part(&self, thread: ThreadId, location: LocationId) -> Option<&'static str> {
        let known = self.hb.knowledge(&self.graph, thread, self.graph.threads()[thread].events.len()).inherited;
        self.graph.objects[self.graph.locations[location].object].locations.iter().find_map(|&part| {
            let last = self.graph.newest(part).event()?;
            let is_known = self.graph[last].thread() == thread || self.hb.clocks.covers(known, &self.graph[last]);
            destruction_fault(self.sync_of(last).filter(|_| is_known)?.family(), self.graph[last].written)
        })
    }

    fn memory_fault(&self, thread: ThreadId, action: Action, location: Option<LocationId>) -> Option<&'static str> {
        let contents = location.and_then(|location| self.contents_at(location));
        let destroyed =
            location.and_then(|location| self.graph.objects[self.graph.locations[location].object].destroyed);
        if let Action::Destroy(freed) = action {
            let Some(contents) = contents.filter(|_| destroyed.is_none()) else {
                return Some("an object is freed twice, or was never allocated");
            };
            let offset = Address::from_bits(self.request(thread).address).map_or(0, Address::offset);
            let misuse = self.program.shapes[contents.header.shape as usize].storage.misuse(freed, offset);
            return misuse.or_else(|| self.busy_part(thread, location?).filter(|_| !self.program.edition.is_frozen()));
        }
        // An access that is merely concurrent with the destruction goes ahead, and is a data race.
        let known = self.hb.knowledge(&self.graph, thread, self.graph.threads()[thread].events.len()).inherited;
        let has_ended = destroyed
            .is_some_and(|end| self.graph[end].thread() == thread || self.hb.clocks.covers(known, &self.graph[end]));
        match location {
            Some(location) if contents.is_some() && !has_ended => (!self.shared.exists[location]
                && action != Action::Measure)
                .then_some("an access is past the end of its object"),
            _ => Some("an object is used after its lifetime has ended"),
        }
    }
}
