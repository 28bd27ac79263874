//! Finds where load buffering matters: reads that lead to a store which they could have read but for that.
//!
//! Before each store, the other threads' accesses to its location are looked through, newest first. A load counts if it
//! leads to the store, need not happen before it, and coherence would let it read it.

use super::learner::Learner;
use crate::explore::each_graph::causes::{Causes, Past};
use crate::explore::each_graph::path::Path;
use crate::explore::each_graph::plan::Plan;
use crate::explore::guessable::Site;
use crate::machine::{Effect, Machine};
use crate::model::LoadBuffering;
use crate::model::graph::{Event, EventId, Lane, LocationId, ThreadId};
use crate::program::code::StoreFilter;
use crate::program::sync::SyncOp;

/// One other thread's accesses to the location that is about to be stored to.
struct Suspects {
    storer: ThreadId,
    location: LocationId,
    lane: usize,
    /// No event of that thread before this index is looked at.
    first: u32,
    /// How many of its events happen before the store.
    ordered: u32,
    /// How many of its events lead to the store.
    leading: u32,
}

/// An edge of reads-from between two threads.
struct Crossing {
    store: EventId,
    load: EventId,
}

/// Records the cycles that it finds, and asks for a sleep at the loads that may guess in this round already.
pub struct CycleFinder<'f, 'r> {
    plan: &'f Plan,
    causes: &'f Causes,
    learner: &'f mut Learner,
    path: &'f mut Path<'r>,
}

impl<'f, 'r> CycleFinder<'f, 'r> {
    pub fn new(plan: &'f Plan, causes: &'f Causes, learner: &'f mut Learner, path: &'f mut Path<'r>) -> Self {
        Self { plan, causes, learner, path }
    }

    /// The thread is about to store, or to try to.
    pub fn find(&mut self, machine: &mut Machine, storer: ThreadId) {
        let Some(location) = machine.location(storer) else { return };
        let request = machine.request(storer);
        let is_on_object = request.sync().is_some();
        if !request.order.is_atomic() && !is_on_object {
            return;
        }

        let index = machine.graph.threads()[storer].events.len();
        let past = self.causes.before(&machine.graph, storer, index);
        let known = machine.hb.knowledge(&machine.graph, storer, index).inherited;
        let may_skip_releases = has_skippable_releases(machine) && !is_on_object;
        let mut view = None;

        for lane in 0..machine.graph.locations[location].lanes.len() {
            let Lane { thread: other, ref accesses } = machine.graph.locations[location].lanes[lane];
            // An empty lane may be of a thread that only an earlier round has started, and that no clock has room for.
            if other == storer || accesses.is_empty() {
                continue;
            }
            let ordered = machine.hb.clocks.get(known, other);
            let leading = past.count(other);
            // A load that happens before the store may do so only because of the value that it has read.
            let may_lose_order = may_skip_releases && !machine.has_joined(known, storer, other);
            let first = if may_lose_order { 0 } else { ordered };

            if first < ordered.max(leading) {
                let oldest = *view.get_or_insert_with(|| machine.next_view(storer, location).position);
                self.look_through(machine, &Suspects { storer, location, lane, first, ordered, leading }, oldest);
            }
        }
    }

    /// The store must go after the one at position `oldest`.
    fn look_through(&mut self, machine: &mut Machine, suspects: &Suspects, oldest: u32) {
        let &Suspects { storer, location, lane, first, ordered, leading } = suspects;
        let mut is_overwritten = false;

        for number in (0..machine.graph.locations[location].lanes[lane].accesses.len()).rev() {
            let access = machine.graph.locations[location].lanes[lane].accesses[number];
            let id = access.event;
            let event = &machine.graph[id];
            if access.index < first {
                break;
            }
            // The store comes after this write. A load up to it can read the store only if the write moves.
            is_overwritten |= event.writes() && event.position <= oldest;
            if is_overwritten && (event.is_on_object() || !has_other_news(machine, storer, id)) {
                break;
            }

            let only_leads = (ordered..leading).contains(&access.index);
            if only_leads && event.is_on_object() {
                self.note_cycle_through_object(machine, id, storer);
            } else if machine.request_of(id).may_guess() {
                let is_ordered = access.index < ordered || (only_leads && machine.leads_to_object(id));
                let may_lose_order = is_ordered && may_skip_release(machine, id, storer);
                if may_lose_order {
                    self.learner.record_readers_after(machine, id);
                }
                if only_leads || may_lose_order {
                    let reordered = is_overwritten.then_some(id);
                    self.note_cycle(machine, id, storer, reordered);
                }
            }
        }
    }

    fn note_cycle(&mut self, machine: &Machine, load: EventId, storer: ThreadId, reordered: Option<EventId>) {
        let load_site = Site::of(machine, load);
        let store_site = Site::next_of(machine, storer);
        let is_planned = self.plan.guessable().has_cycle(load_site, store_site);
        if !is_planned && !self.learner.has_cycle(load_site, store_site) {
            if !informs(machine, load, storer, reordered) {
                return;
            }
            self.learner.record_cycle(load_site, store_site);
        }

        if !machine.has_guessed() {
            self.learner.record_if_earlier(machine, load, machine.request(storer), machine.span(storer));
        }
        if is_planned {
            self.sleep_for_guess(load);
        }
    }

    /// An operation that acquires leads to the thread's next one on the same object, which might come first. An object
    /// never guesses, but an atomic load on the way can, unless the new order makes it happen before its own store.
    fn note_cycle_through_object(&mut self, machine: &Machine, first: EventId, thread: ThreadId) {
        let graph = &machine.graph;
        let could_be_first = |op| machine.effect_on(thread, op, graph[first].read) != Effect::Blocks;
        if !graph[first].order.acquires() || !machine.request(thread).sync().is_some_and(could_be_first) {
            return;
        }

        let index = graph.threads()[thread].events.len();
        let past = self.causes.before(graph, thread, index);
        let later = graph.ids().skip(first.number());
        let crossings: Vec<_> = later.filter_map(|load| self.crossing(machine, first, load, thread, past)).collect();

        let known = machine.hb.knowledge(graph, thread, index).inherited;
        let would_break = |crossing: &Crossing| {
            let load = &graph[crossing.load];
            let happens_before_next = || load.thread() == thread || machine.hb.clocks.covers(known, load);
            machine.hb.holds(graph, first, crossing.store) && happens_before_next()
        };
        if crossings.is_empty() || crossings.iter().any(would_break) || !informs(machine, first, thread, None) {
            return;
        }

        for Crossing { store, load } in crossings {
            self.learner.record_cycle(Site::of(machine, load), Site::of(machine, store));
        }
        self.sleep_for_guess(first);
    }

    /// The edge into `load`, if that can guess and is on the way from `first` to the thread's next event.
    fn crossing(
        &self,
        machine: &Machine,
        first: EventId,
        load: EventId,
        thread: ThreadId,
        past: Past<'_>,
    ) -> Option<Crossing> {
        let graph = &machine.graph;
        let store = graph[load].source_event()?;
        if graph[store].thread == graph[load].thread {
            return None;
        }

        let is_in_same_thread = graph[store].thread == graph[first].thread;
        let follows = if is_in_same_thread { store > first } else { self.causes.of(store).covers(&graph[first]) };
        let leads_on = graph[load].thread() == thread || past.covers(&graph[load]);
        (follows && leads_on && machine.request_of(load).may_guess()).then_some(Crossing { store, load })
    }

    fn sleep_for_guess(&mut self, read: EventId) {
        if self.plan.guessing() != LoadBuffering::Off
            && let Some(level) = self.causes.level_of(read)
        {
            self.path.want_sleep(level);
        }
    }
}

/// Whether anywhere in the program what a thread reads could decide if it synchronizes.
fn has_skippable_releases(machine: &Machine) -> bool {
    machine.program.has_unacquired_loads || machine.program.unreleased_stores != StoreFilter::default()
}

/// Whether, if the load read the storer's next store, its own thread might skip a release or a lock.
fn may_skip_release(machine: &mut Machine, load: EventId, storer: ThreadId) -> bool {
    let values = machine.values_if_earlier(load, machine.request(storer));
    values.into_iter().any(|value| machine.may_skip_release(load, value))
}

/// Whether the thread has read anything that could stay as it is if the load's write moved.
fn has_other_news(machine: &Machine, thread: ThreadId, load: EventId) -> bool {
    let events = &machine.graph.threads()[thread].events;
    events.iter().any(|&id| told_by(machine, id, Some(load)).is_some())
}

/// Another thread's store whose value the event reads. If the `reordered` load is to come later in its location's
/// order, the read-modify-writes there and the stores that it happens before come later too, and so do not count.
fn told_by(machine: &Machine, id: EventId, reordered: Option<EventId>) -> Option<&Event> {
    let graph = &machine.graph;
    let event = &graph[id];
    let store = event.source_event()?;
    let source = &graph[store];

    // A plain read adds nothing to happens-before unless it races, and a race cannot be its own cause.
    let tells_value = event.is_atomic() && source.is_atomic() && machine.sync_of(id).is_none_or(SyncOp::observes);
    let moves_with = |load: EventId| {
        graph[load].location == event.location && (source.reads() || machine.hb.holds(graph, load, store))
    };
    (source.thread != event.thread && tells_value && !reordered.is_some_and(moves_with)).then_some(source)
}

/// The first `count` events of a thread.
struct Prefix {
    thread: ThreadId,
    count: usize,
}

/// Whether the load leads to the thread's next action by happens-before and by values that are read. That prints, or
/// operations on an object, have come in one order is no reason to guess: the search tries the other order too.
fn informs(machine: &Machine, load: EventId, thread: ThreadId, reordered: Option<EventId>) -> bool {
    let graph = &machine.graph;
    let threads = graph.threads();
    // For each thread, how many of its events are known to lead there.
    let mut reached = vec![0; threads.len()];
    let mut pending = vec![Prefix { thread, count: threads[thread].events.len() }];

    while let Some(Prefix { thread, count }) = pending.pop() {
        let events = &threads[thread].events;
        let fresh = events.get(reached[thread]..count.min(events.len())).unwrap_or_default();
        reached[thread] += fresh.len();

        for &id in fresh.iter().filter(|&&id| id >= load) {
            if let Some(source) = told_by(machine, id, reordered) {
                pending.push(Prefix { thread: source.thread(), count: source.index as usize + 1 });
            }
        }

        let known = machine.hb.knowledge(graph, thread, reached[thread]).with_consumed();
        for (other, &reached) in reached.iter().enumerate() {
            let count = machine.hb.clocks.get(known, other) as usize;
            if reached < count.min(threads[other].events.len()) {
                pending.push(Prefix { thread: other, count });
            }
        }
    }
    reached[graph[load].thread()] > graph[load].index as usize
}
