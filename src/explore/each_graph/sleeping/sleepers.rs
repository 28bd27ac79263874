//! Which threads sleep in the current execution, and whether a store has come for them.

use super::branch::Sleep;
use crate::limits;
use crate::machine::Machine;
use crate::model::graph::{EventId, Graph, ThreadId};

#[derive(Clone, Copy)]
pub struct Sleeper {
    /// It may read only this event or a later one.
    pub since: EventId,
    /// The newest store would only make it spin or block.
    pub spins: bool,
}

/// A sleep that a move of its thread has ended.
struct Ended {
    by: EventId,
    sleeper: Sleeper,
}

pub struct Sleepers {
    by_thread: Vec<Option<Sleeper>>,
    /// For each location, the store that ran last, wherever it went in the modification order.
    latest_stores: Vec<Option<EventId>>,
    /// What each sleep replaced: a thread that has been woken may sleep again.
    replaced_sleepers: Vec<Option<Sleeper>>,
    /// What each store replaced in `latest_stores`.
    replaced_stores: Vec<Option<EventId>>,
    /// Oldest first.
    ended: Vec<Ended>,
}

impl Sleepers {
    pub fn new() -> Self {
        Self {
            by_thread: vec![None; limits::THREADS + 1],
            latest_stores: Vec::new(),
            replaced_sleepers: Vec::new(),
            replaced_stores: Vec::new(),
            ended: Vec::new(),
        }
    }

    pub fn get(&self, thread: ThreadId) -> Option<Sleeper> {
        self.by_thread[thread]
    }

    pub fn is_asleep(&self, thread: ThreadId) -> bool {
        self.by_thread[thread].is_some()
    }

    /// Whether the thread is awake, or a store has come that it may read.
    pub fn lets_step(&self, machine: &Machine, thread: ThreadId) -> bool {
        let Some(sleeper) = self.get(thread) else { return true };
        let latest = machine.location(thread).and_then(|location| *self.latest_stores.get(location)?);
        latest.is_some_and(|store| store >= sleeper.since)
    }

    /// Whether the event's thread had slept before it made it.
    pub fn has_slept_for(&self, id: EventId) -> bool {
        self.ended.binary_search_by_key(&id, |ended| ended.by).is_ok()
    }

    pub fn begin(&mut self, graph: &Graph, sleep: Sleep) {
        let sleeper = Sleeper { since: graph.next_id(), spins: sleep.spins };
        let replaced = self.by_thread[sleep.thread].replace(sleeper);
        self.replaced_sleepers.push(replaced);
    }

    pub fn undo_begin(&mut self, sleep: Sleep) {
        self.by_thread[sleep.thread] = self.replaced_sleepers.pop().flatten();
    }

    /// The event ends its own thread's sleep. If it is a store, it may be what others wait for.
    #[inline]
    pub fn note_event(&mut self, graph: &Graph, id: EventId) {
        let event = &graph[id];
        if let Some(sleeper) = self.by_thread[event.thread()].take() {
            self.ended.push(Ended { by: id, sleeper });
        }

        if event.writes() {
            let location = event.location();
            if self.latest_stores.len() <= location {
                self.latest_stores.resize(location + 1, None);
            }
            let replaced = self.latest_stores[location].replace(id);
            self.replaced_stores.push(replaced);
        }
    }

    /// To be called while the event is still in the graph.
    #[inline]
    pub fn undo_event(&mut self, graph: &Graph, id: EventId) {
        let event = &graph[id];
        if let Some(ended) = self.ended.pop_if(|ended| ended.by == id) {
            self.by_thread[event.thread()] = Some(ended.sleeper);
        }
        if event.writes() {
            self.latest_stores[event.location()] = self.replaced_stores.pop().flatten();
        }
    }
}
