//! Loop iterations that the execution could do without.
//!
//! An iteration is *idle* if its thread has come back to the state that it started from, and the rest of the system
//! cannot tell that it ran: taking its events out leaves a legal execution in which every other event reads the same
//! value, and no more happens before it. That is a property of the graph, so a later step of another thread can end it.
//! `docs/waiting.md` has the argument.

use smallvec::SmallVec;

use super::Machine;
use super::objects::Waiters;
use crate::model::graph::{Event, EventId, Kind, OUTPUT, Store, ThreadId};
use crate::program::sync::{Family, SyncOp};

/// Stores of the iteration that follow one another in a modification order.
#[derive(Clone, Copy)]
struct Run {
    /// The store just before them.
    base: Store,
    last: EventId,
    /// They are all read-modify-writes.
    only_updates: bool,
}

impl Machine {
    /// The events of the loop iteration that the thread has just ended, if it is idle.
    #[inline]
    pub fn idle_iteration(&self, thread: ThreadId) -> Option<&[EventId]> {
        let events = &self.graph.threads()[thread].events[self.step(thread).repeats? as usize..];
        (self.threads[thread].fault.is_none() && self.is_idle(events)).then_some(events)
    }

    fn is_idle(&self, events: &[EventId]) -> bool {
        let mut open = SmallVec::<[Run; 4]>::new();
        for &id in events {
            let event = &self.graph[id];
            let leaves_no_trace = match (event.kind, self.sync_of(id)) {
                (_, Some(op)) if matches!(op.family(), Family::Queue(_)) => self.is_needless_on_queue(id, op, events),
                (Kind::Load | Kind::Fence, _) => true,
                (Kind::Store | Kind::Update, _) => event.location() != OUTPUT && self.extend_runs(&mut open, id),
                _ => false,
            };
            if !leaves_no_trace {
                return false;
            }
        }
        open.is_empty()
    }

    /// Adds a store to its location's run, and closes the run if the value is back where it was. False if another
    /// thread has come in between, or has seen the value in between.
    fn extend_runs(&self, open: &mut SmallVec<[Run; 4]>, id: EventId) -> bool {
        let (graph, store) = (&self.graph, &self.graph[id]);
        let previous = graph.locations[store.location()].store_at(store.position - 1);
        let is_update = store.kind == Kind::Update;
        let run = match open.iter().position(|run| graph[run.last].location == store.location) {
            None => Run { base: previous, last: id, only_updates: is_update },
            Some(index) => {
                let run = open.remove(index);
                if previous != Store::Event(run.last) || self.is_observed(run.last) {
                    return false;
                }
                Run { last: id, only_updates: run.only_updates && is_update, ..run }
            }
        };
        if store.written != graph.value(store.location(), run.base) {
            open.push(run);
            return true;
        }
        run.only_updates || self.orders_as_much(id, run.base)
    }

    fn is_observed(&self, store: EventId) -> bool {
        let event = &self.graph[store];
        let others = self.graph.locations[event.location()].lanes.iter().filter(|lane| lane.thread != event.thread());
        // Only a guess reads a later step.
        let mut readers = others.flat_map(|lane| {
            lane.accesses.iter().rev().map(|access| access.event).take_while(|&id| id > store || self.has_guessed())
        });
        readers.any(|id| self.graph[id].source_event() == Some(store) && self.sync_of(id).is_none_or(SyncOp::observes))
    }

    /// Whether those who read `store` would be ordered no more if it were gone, and they read `base`.
    fn orders_as_much(&self, store: EventId, base: Store) -> bool {
        let (graph, event) = (&self.graph, &self.graph[store]);
        let Some(base) = base.event() else { return true };
        // Until C++17 a store ends another thread's release sequence, which that thread's next store would continue.
        let mut later =
            graph.locations[event.location()].stores[event.position as usize..].iter().map(|&id| &graph[id]);
        let would_continue = |next: &Event| next.thread != event.thread && next.is_atomic() && !next.order.releases();
        let ends_sequence =
            graph.model.is_before_cpp20() && later.find(|next| next.kind == Kind::Store).is_some_and(would_continue);
        !ends_sequence && self.hb.clocks.includes(self.hb.released_by(store), self.hb.released_by(base))
    }

    /// Any waiter may wake spuriously, so a queue matters only to who is left on it for ever.
    fn is_needless_on_queue(&self, id: EventId, op: SyncOp, iteration: &[EventId]) -> bool {
        let event = &self.graph[id];
        let is_own = |other: &EventId| self.graph[*other].location == event.location;
        let is_kind = |other: &EventId, wanted: fn(SyncOp) -> bool| self.sync_of(*other).is_some_and(wanted);
        let enqueues = |other: &EventId| {
            is_kind(other, |op| matches!(op, SyncOp::Enqueue(_)))
                && self.graph[*other].read != self.graph[*other].written
        };
        match op {
            SyncOp::NotifyOne(_) | SyncOp::NotifyAll(_) => true,
            // The wake that goes with it decides.
            SyncOp::Enqueue(_) => true,
            // A whole wait can go, unless it has used up a `notify_one` that another waiter would have got.
            SyncOp::Wake(_) if iteration.iter().take_while(|&&earlier| earlier < id).any(enqueues) => {
                event.source_event().is_none_or(|notify| event.writes() || !self.had_another_waiter(notify))
            }
            // The thread is back on the queue, and might as well have stayed there if no notify has passed meanwhile.
            SyncOp::Wake(_) if event.writes() => {
                iteration.iter().copied().filter(is_own).find(enqueues).is_some_and(|back| {
                    let stores = &self.graph.locations[event.location()].stores;
                    let between = &stores[event.position as usize..self.graph[back].position as usize];
                    !between.iter().any(|other| is_kind(other, SyncOp::notifies))
                })
            }
            _ => false,
        }
    }

    fn had_another_waiter(&self, notify: EventId) -> bool {
        matches!(self.sync_of(notify), Some(SyncOp::NotifyOne(_)))
            && !Waiters::of(self.graph[notify].written, &self.program.interned).0.is_empty()
    }

    /// Whether another thread could yet read this event of an idle iteration, or store just before it, and so make the
    /// iteration count. Operations on an object go last, so only a few of them can look back.
    pub fn can_be_noticed(&self, id: EventId) -> bool {
        let event = &self.graph[id];
        match self.sync_of(id).map(SyncOp::family) {
            _ if !event.writes() => false,
            Some(family) => self.observed_families.contains(&family),
            None => event.kind == Kind::Store || event.written != event.read,
        }
    }

    /// Whether going round again with the newest stores would repeat the idle iteration.
    pub(super) fn would_repeat(&self, iteration: &[EventId]) -> bool {
        let reads_same = |&id: &EventId| {
            let event = &self.graph[id];
            let is_own = event.source_event().is_some_and(|store| iteration.binary_search(&store).is_ok());
            match self.sync_of(id) {
                _ if self.was_spurious(id) => false,
                Some(op) if op.notifies() => true,
                _ => !event.reads() || is_own || event.read == self.state_of(event.location()),
            }
        };
        iteration.iter().all(reads_same)
    }
}
