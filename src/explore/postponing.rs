//! Tells which earlier loads should also be tried asleep: those that a later store could have served.

use super::worker::{Sleep, Worker};
use crate::machine::Request;
use crate::model::LoadBuffering;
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
    clocks: Clocks,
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

    fn after(&self, graph: &Graph, thread: ThreadId, count: usize) -> Clock {
        let thread = &graph.threads()[thread];
        thread.events[..count]
            .last()
            .copied()
            .or(thread.spawned_by)
            .map_or(Clock::EMPTY, |id| self.entries[id.number()].clock)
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
        // A compare-exchange that fails here might have succeeded, had it come before an update that took its value.
        self.postpone_loads(thread, count, location, |load| {
            !request.compares() || (load.writes() && load.read == request.expected)
        });
        // With thin air, what can guess sleeps anyway.
        if self.guessing == LoadBuffering::On && request.order.is_atomic()
            || self.guessing == LoadBuffering::ThinAir && request.locks()
        {
            self.postpone_buffered_loads(thread, count, location);
        }
    }

    /// A compare-exchange has succeeded.
    pub fn note_exchange(&mut self, id: EventId) {
        let event = &self.machine.graph[id];
        self.postpone_loads(event.thread(), event.index as usize, event.location(), |_| true);
    }

    /// The loads that do not lead to the thread's event number `count`.
    fn postpone_loads(&mut self, thread: ThreadId, count: usize, location: LocationId, suits: impl Fn(&Event) -> bool) {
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
                if self.frames[frame as usize].sleep == Sleep::Pointless && suits(&self.machine.graph[access.event]) {
                    self.want_sleep(frame as usize);
                }
            }
        }
    }

    /// A lock synchronizes with what it reads, so it can be on a cycle only by way of a third thread.
    fn could_be_buffered(&self, load: EventId, storer: ThreadId) -> bool {
        let (graph, request) = (&self.machine.graph, self.machine.request_of(load));
        let reads_later_store = |id: &EventId| {
            graph[*id].source_event().is_some_and(|store| store > load && graph[store].thread == graph[load].thread)
        };
        request.may_guess() || (request.locks() && !graph.threads()[storer].events.iter().any(reads_later_store))
    }

    /// The loads that lead to the store without happening before it, and that coherence would let read it.
    fn postpone_buffered_loads(&mut self, thread: ThreadId, count: usize, location: LocationId) {
        let causes = self.causes.after(&self.machine.graph, thread, count);
        let ordered = self.machine.hb.knowledge(&self.machine.graph, thread, count).inherited;
        let mut view = None;
        for lane in 0..self.machine.graph.locations[location].lanes.len() {
            let other = self.machine.graph.locations[location].lanes[lane].thread;
            let between = self.machine.hb.clocks.get(ordered, other)..self.causes.clocks.get(causes, other);
            if other == thread || between.is_empty() {
                continue;
            }
            let oldest = *view.get_or_insert_with(|| self.machine.next_view(thread, location).position);
            for index in (0..self.machine.graph.locations[location].lanes[lane].accesses.len()).rev() {
                let access = self.machine.graph.locations[location].lanes[lane].accesses[index];
                let event = &self.machine.graph[access.event];
                // The store must come after this write, so no load up to it can read the store.
                if access.index < between.start || (event.writes() && event.position <= oldest) {
                    break;
                } else if between.contains(&access.index) && self.could_be_buffered(access.event, thread) {
                    if !self.learner.known.needed {
                        return self.round.restart_with_guessing();
                    }
                    self.causes.entries[access.event.number()]
                        .frame
                        .into_iter()
                        .for_each(|frame| self.want_sleep(frame as usize));
                }
            }
        }
    }
}
