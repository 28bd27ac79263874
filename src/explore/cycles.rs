//! Finds where load buffering matters: reads that lead to a store which they could have read but for that.

use super::guessable::Site;
use super::worker::Worker;
use crate::machine::{Effect, Machine};
use crate::model::LoadBuffering;
use crate::model::graph::{Event, EventId, LocationId, ThreadId};
use crate::program::code::StoreFilter;
use crate::program::sync::SyncOp;

impl Worker<'_> {
    /// The loads that lead to the store, need not happen before it, and that coherence would let read it.
    pub fn find_cycles(&mut self, thread: ThreadId, count: usize, location: LocationId) {
        let causes = self.causes.after(&self.machine.graph, thread, count);
        let ordered = self.machine.hb.knowledge(&self.machine.graph, thread, count).inherited;
        let mut view = None;
        let program = &self.machine.program;
        let may_skip_releases = (program.has_unacquired_loads || program.unreleased_stores != StoreFilter::default())
            && self.machine.request(thread).sync().is_none();
        for lane in 0..self.machine.graph.locations[location].lanes.len() {
            let other = self.machine.graph.locations[location].lanes[lane].thread;
            if other == thread {
                continue;
            }
            let between = self.machine.hb.clocks.get(ordered, other)..self.causes.clocks.get(causes, other);
            let first =
                if may_skip_releases && !self.machine.has_joined(ordered, thread, other) { 0 } else { between.start };
            if first >= between.end.max(between.start) {
                continue;
            }
            let oldest = *view.get_or_insert_with(|| self.machine.next_view(thread, location).position);
            let mut is_overwritten = false;
            for index in (0..self.machine.graph.locations[location].lanes[lane].accesses.len()).rev() {
                let access = self.machine.graph.locations[location].lanes[lane].accesses[index];
                let event = &self.machine.graph[access.event];
                // The store comes after this write. A load up to it can read the store only if the write moves.
                is_overwritten |= event.writes() && event.position <= oldest;
                if access.index < first
                    || (is_overwritten && (event.is_on_object() || !self.has_other_news(thread, access.event)))
                {
                    break;
                } else if between.contains(&access.index) && event.is_on_object() {
                    self.note_cycle_through_object(access.event, thread);
                } else if self.machine.request_of(access.event).may_guess() {
                    let is_between = between.contains(&access.index);
                    let is_ordered =
                        access.index < between.start || (is_between && self.machine.leads_to_object(access.event));
                    let may_lose_order = is_ordered && self.may_skip_release(access.event, thread);
                    if may_lose_order {
                        self.learner.record_readers_after(&self.machine, access.event);
                    }
                    if is_between || may_lose_order {
                        self.note_cycle(access.event, thread, is_overwritten);
                    }
                }
            }
        }
    }

    /// Whether, if the load read the storer's next store, its own thread might skip a release or a lock.
    fn may_skip_release(&mut self, load: EventId, storer: ThreadId) -> bool {
        let values = self.machine.values_if_earlier(load, self.machine.request(storer));
        values.into_iter().any(|value| self.machine.may_skip_release(load, value))
    }

    /// Whether the thread has read anything that could stay as it is if the load's write moved.
    fn has_other_news(&self, thread: ThreadId, load: EventId) -> bool {
        let graph = &self.machine.graph;
        graph.threads()[thread].events.iter().any(|&id| told_by(&self.machine, id, Some(load)).is_some())
    }

    fn note_cycle(&mut self, load: EventId, storer: ThreadId, is_overwritten: bool) {
        let (site, store) = (Site::of(&self.machine, load), Site::next_of(&self.machine, storer));
        let is_planned = self.round.plan.guessable.has_cycle(site, store);
        if !is_planned && !self.learner.learnt.has_cycle(site, store) {
            if !informs(&self.machine, load, storer, is_overwritten.then_some(load)) {
                return;
            }
            self.learner.record_cycle(site, store);
        }
        if !self.machine.has_guessed() {
            self.learner.record_if_earlier(
                &self.machine,
                load,
                self.machine.request(storer),
                self.machine.span(storer),
            );
        }
        if is_planned {
            self.sleep_for_guess(load);
        }
    }

    /// An operation that acquires leads to the thread's next one on the same object, which might come first. An object
    /// never guesses, but an atomic load on the way can, unless the new order makes it happen before its own store.
    fn note_cycle_through_object(&mut self, first: EventId, thread: ThreadId) {
        let (machine, graph, taker) = (&self.machine, &self.machine.graph, &self.machine.graph[first]);
        let could_be_first = |op| machine.effect_on(thread, op, taker.read) != Effect::Blocks;
        if !taker.order.acquires() || !machine.request(thread).sync().is_some_and(could_be_first) {
            return;
        }
        let count = graph.threads()[thread].events.len();
        let (causes, known) =
            (self.causes.after(graph, thread, count), machine.hb.knowledge(graph, thread, count).inherited);
        let on_the_way = |load: EventId| {
            let store = graph[load].source_event().filter(|&store| graph[store].thread != graph[load].thread)?;
            let follows = if graph[store].thread == taker.thread {
                store > first
            } else {
                self.causes.leading_to(store, taker.thread()) > taker.index as usize
            };
            let leads_on = graph[load].thread() == thread || self.causes.clocks.covers(causes, &graph[load]);
            (follows && leads_on && machine.request_of(load).may_guess()).then_some((store, load))
        };
        let edges: Vec<(EventId, EventId)> = graph.ids().skip(first.number()).filter_map(on_the_way).collect();
        let would_break = |&(store, load): &(EventId, EventId)| {
            machine.hb.holds(graph, first, store)
                && (graph[load].thread() == thread || machine.hb.clocks.covers(known, &graph[load]))
        };
        if edges.is_empty() || edges.iter().any(would_break) || !informs(machine, first, thread, None) {
            return;
        }
        for (store, load) in edges {
            self.learner.record_cycle(Site::of(&self.machine, load), Site::of(&self.machine, store));
        }
        self.sleep_for_guess(first);
    }

    fn sleep_for_guess(&mut self, read: EventId) {
        let frame = self.causes.frame_of(read);
        if let Some(frame) = frame.filter(|_| self.round.plan.guessing != LoadBuffering::Off) {
            self.want_sleep(frame);
        }
    }
}

/// Another thread's store whose value the event reads. If the `reordered` load is to come later in its location's order,
/// the read-modify-writes there and the stores that it happens before come later too, and so do not count.
fn told_by(machine: &Machine, id: EventId, reordered: Option<EventId>) -> Option<&Event> {
    let event = &machine.graph[id];
    let source = &machine.graph[event.source_event()?];
    // A plain read adds nothing to happens-before unless it races, and a race cannot be its own cause.
    let tells_value = event.is_atomic() && source.is_atomic() && machine.sync_of(id).is_none_or(SyncOp::observes);
    let is_bound = |load: EventId| {
        source.reads() || event.source_event().is_some_and(|store| machine.hb.holds(&machine.graph, load, store))
    };
    let moves = reordered.is_some_and(|load| machine.graph[load].location == event.location && is_bound(load));
    (source.thread != event.thread && tells_value && !moves).then_some(source)
}

/// Whether the load leads to the thread's next action by happens-before and by values that are read. That prints, or
/// operations on an object, have come in one order is no reason to guess: the search tries the other order too.
fn informs(machine: &Machine, load: EventId, thread: ThreadId, reordered: Option<EventId>) -> bool {
    let (graph, hb) = (&machine.graph, &machine.hb);
    let mut reached = vec![0; graph.threads().len()];
    let mut pending = vec![(thread, graph.threads()[thread].events.len())];
    while let Some((thread, count)) = pending.pop() {
        let events = &graph.threads()[thread].events;
        let fresh = events.get(reached[thread]..count.min(events.len())).unwrap_or_default();
        reached[thread] += fresh.len();
        for &id in fresh.iter().filter(|&&id| id >= load) {
            let source = told_by(machine, id, reordered);
            pending.extend(source.map(|source| (source.thread(), source.index as usize + 1)));
        }
        let known = hb.knowledge(graph, thread, reached[thread]).with_consumed();
        let covered = (0..reached.len()).map(|other| (other, hb.clocks.get(known, other) as usize));
        pending
            .extend(covered.filter(|&(other, count)| reached[other] < count.min(graph.threads()[other].events.len())));
    }
    reached[graph[load].thread()] > graph[load].index as usize
}
