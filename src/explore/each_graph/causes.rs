//! What leads to each event by sequenced-before and reads-from, as a vector clock.
//!
//! A load that leads to a store can read it only by a guess. Any other load can do so by sleeping until it has run.

use crate::model::clock::{Clock, Clocks};
use crate::model::graph::{Event, EventId, Graph, Kind, ThreadId};

#[derive(Clone, Copy)]
struct Entry {
    clock: Clock,
    /// Where the clocks stood before it.
    mark: u32,
    /// The level of the path at which it was made. `None` for an event from before the search.
    level: Option<u32>,
}

pub struct Causes {
    clocks: Clocks,
    /// One for each event.
    entries: Vec<Entry>,
}

/// The events that lead to some point.
#[derive(Clone, Copy)]
pub struct Past<'c> {
    clocks: &'c Clocks,
    clock: Clock,
}

impl Past<'_> {
    /// How many events of another thread it holds.
    pub fn count(self, thread: ThreadId) -> u32 {
        self.clocks.get(self.clock, thread)
    }

    /// Whether it holds this event of another thread.
    pub fn covers(self, event: &Event) -> bool {
        self.clocks.covers(self.clock, event)
    }
}

impl Causes {
    /// The events that exist already can never be postponed, so their causes do not matter.
    pub fn new(graph: &Graph) -> Self {
        let mut clocks = Clocks::default();
        clocks.make_room_for(graph.threads().len());
        let given = Entry { clock: Clock::EMPTY, mark: clocks.mark(), level: None };
        Self { clocks, entries: vec![given; graph.events.len()] }
    }

    pub fn of(&self, id: EventId) -> Past<'_> {
        Past { clocks: &self.clocks, clock: self.entries[id.number()].clock }
    }

    /// What leads to the thread's event number `index`, its own source aside. It need not have been made yet.
    pub fn before(&self, graph: &Graph, thread: ThreadId, index: usize) -> Past<'_> {
        Past { clocks: &self.clocks, clock: self.clock_before(graph, thread, index) }
    }

    /// The level of the path at which the event was made, unless that was before the search.
    pub fn level_of(&self, id: EventId) -> Option<usize> {
        self.entries[id.number()].level.map(|level| level as usize)
    }

    /// Adds the graph's newest event.
    pub fn push(&mut self, graph: &Graph, id: EventId, level: usize) {
        let mark = self.clocks.mark();
        let clock = self.new_clock(graph, &graph[id]);
        self.entries.push(Entry { clock, mark, level: Some(level as u32) });
    }

    pub fn pop(&mut self) {
        if let Some(entry) = self.entries.pop() {
            self.clocks.release(entry.mark);
        }
    }

    fn clock_before(&self, graph: &Graph, thread: ThreadId, index: usize) -> Clock {
        let thread = &graph.threads()[thread];
        let previous = thread.events[..index].last().copied().or(thread.spawned_by);
        previous.map_or(Clock::EMPTY, |id| self.entries[id.number()].clock)
    }

    fn new_clock(&mut self, graph: &Graph, event: &Event) -> Clock {
        let before = self.clock_before(graph, event.thread(), event.index as usize);
        match event.kind {
            Kind::Spawn(child) => {
                self.clocks.make_room_for(usize::from(child) + 1);
                self.clocks.join_with(before, Clock::EMPTY, event.thread(), event.index + 1)
            }
            Kind::Join(child) => {
                let child = usize::from(child);
                let count = graph.threads()[child].events.len();
                let at_end = self.clock_before(graph, child, count);
                self.clocks.join_with(before, at_end, child, count as u32)
            }
            _ => {
                let Some(id) = event.source_event() else { return before };
                let source = &graph[id];
                if source.thread == event.thread || self.clocks.covers(before, source) {
                    return before;
                }
                self.clocks.join_with(before, self.entries[id.number()].clock, source.thread(), source.index + 1)
            }
        }
    }
}
