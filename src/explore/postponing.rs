//! Tells which earlier loads should also be tried asleep: those that a later store could have served.

use super::worker::{Sleep, Worker};
use crate::machine::{Effect, Machine, Request};
use crate::model::clock::{Clock, Clocks};
use crate::model::graph::{Event, EventId, Graph, Kind, LocationId, ThreadId};

#[derive(Clone, Copy)]
struct Entry {
    /// What leads to the event by sequenced-before and reads-from.
    clock: Clock,
    mark: u32,
    /// `None` for an event from before the search.
    frame: Option<u32>,
}

pub struct Causes {
    pub clocks: Clocks,
    entries: Vec<Entry>,
}

impl Causes {
    /// The events that exist already can never be postponed, so their causes do not matter.
    pub fn new(graph: &Graph) -> Self {
        let mut clocks = Clocks::default();
        clocks.make_room_for(graph.threads().len());
        Self {
            entries: vec![Entry { clock: Clock::EMPTY, mark: clocks.mark(), frame: None }; graph.events.len()],
            clocks,
        }
    }

    /// What leads to the thread's event number `count`, its own source aside.
    pub fn after(&self, graph: &Graph, thread: ThreadId, count: usize) -> Clock {
        let thread = &graph.threads()[thread];
        thread.events[..count]
            .last()
            .copied()
            .or(thread.spawned_by)
            .map_or(Clock::EMPTY, |id| self.entries[id.number()].clock)
    }

    pub fn frame_of(&self, id: EventId) -> Option<usize> {
        self.entries[id.number()].frame.map(|frame| frame as usize)
    }

    /// How many events of another thread lead to this one.
    pub fn leading_to(&self, id: EventId, thread: ThreadId) -> usize {
        self.clocks.get(self.entries[id.number()].clock, thread) as usize
    }

    pub fn push(&mut self, graph: &Graph, id: EventId, frame: usize) {
        let (event, mark) = (&graph[id], self.clocks.mark());
        let before = self.after(graph, event.thread(), event.index as usize);
        let clock = match (event.kind, event.source_event().map(|source| (source, &graph[source]))) {
            (Kind::Spawn(child), _) => {
                self.clocks.make_room_for(usize::from(child) + 1);
                self.clocks.join_with(before, Clock::EMPTY, event.thread(), event.index + 1)
            }
            (Kind::Join(child), _) => {
                let count = graph.threads()[usize::from(child)].events.len();
                self.clocks.join_with(before, self.after(graph, child.into(), count), child.into(), count as u32)
            }
            (_, Some((id, source))) if source.thread != event.thread && !self.clocks.covers(before, source) => {
                self.clocks.join_with(before, self.entries[id.number()].clock, source.thread(), source.index + 1)
            }
            _ => before,
        };
        self.entries.push(Entry { clock, mark, frame: Some(frame as u32) });
    }

    pub fn pop(&mut self) {
        if let Some(entry) = self.entries.pop() {
            self.clocks.release(entry.mark);
        }
    }
}

impl Worker<'_> {
    /// The thread is about to store, or to try to.
    pub fn note_attempt(&mut self, thread: ThreadId, request: &Request) {
        let Some(location) = self.machine.location(thread) else { return };
        let count = self.machine.graph.threads()[thread].events.len();
        self.postpone_loads(thread, count, location, |machine, load| match request.sync() {
            // It could have come first only if the object would have let it.
            Some(op) => !load.writes() || machine.effect_on(thread, op, load.read) != Effect::Blocks,
            // A compare-exchange that fails here might have succeeded before an update that took its value.
            None => !request.compares() || (load.writes() && load.read == request.expected),
        });
        if self.round.plan.learns && (request.order.is_atomic() || request.sync().is_some()) {
            self.find_cycles(thread, count, location);
        }
    }

    /// A compare-exchange has succeeded.
    pub fn note_exchange(&mut self, id: EventId) {
        let event = &self.machine.graph[id];
        self.postpone_loads(event.thread(), event.index as usize, event.location(), |_, _| true);
    }

    /// The loads that do not lead to the thread's event number `count`.
    fn postpone_loads(
        &mut self,
        thread: ThreadId,
        count: usize,
        location: LocationId,
        suits: impl Fn(&Machine, &Event) -> bool,
    ) {
        let causes = self.causes.after(&self.machine.graph, thread, count);
        for lane in 0..self.machine.graph.locations[location].lanes.len() {
            let (other, length) = (
                self.machine.graph.locations[location].lanes[lane].thread,
                self.machine.graph.locations[location].lanes[lane].accesses.len(),
            );
            for index in (0..length).rev().take_while(|_| other != thread) {
                let access = self.machine.graph.locations[location].lanes[lane].accesses[index];
                let Some(frame) = self.causes.entries[access.event.number()]
                    .frame
                    .filter(|_| access.index >= self.causes.clocks.get(causes, other))
                else {
                    break;
                };
                self.steps += u64::from(index % 64 == 63);
                if self.frames[frame as usize].sleep == Sleep::Pointless
                    && suits(&self.machine, &self.machine.graph[access.event])
                {
                    self.want_sleep(frame as usize);
                }
            }
        }
    }
}
