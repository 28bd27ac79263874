//! Tells load buffering from thin air ([atomics.order]: no value should depend on its own computation).
//!
//! An execution is grounded if its stores can be justified one after another. A store is justified if its thread, run
//! alone, still stores that value there when each load whose source is already justified returns what it really read,
//! and each other load returns some justified value of its location that coherence would let it read. Starting and
//! ending a thread are justified in the same way, so that a cycle cannot hide in them.

use rustc_hash::FxHashSet;

use super::thread::{NodeId, Reply, Step};
use super::{Action, Machine, Stop};
use crate::model::coherence;
use crate::model::graph::{EventId, Kind, LocationId, Store, ThreadId};
use crate::program::sync::SyncOp;

/// How many thread states one attempt to justify a thread's stores may visit.
const STATES_PER_ATTEMPT: usize = 20_000;
/// How far past its real length a thread is run.
const EXTRA_STEPS: usize = 64;

#[derive(Clone)]
struct Justified {
    events: Vec<bool>,
    finished: Vec<bool>,
    /// In the latest round, some thread had more ways to run than were tried.
    has_given_up: bool,
    /// In the latest round, the threads in which a load had no value to return.
    cornered: Vec<ThreadId>,
}

pub struct Ungrounded {
    /// The stores that nothing justifies.
    pub stores: Vec<EventId>,
    /// Every way to justify them was tried.
    pub is_certain: bool,
}

/// A thread part-way through a run of its own.
struct Probe {
    node: NodeId,
    /// The real loads and spawns that it has met the counterparts of.
    matched: Vec<EventId>,
    steps: usize,
    /// How many steps it had taken when it last met a counterpart.
    last_match: u32,
}

impl Machine {
    pub fn ungrounded(&mut self) -> Ungrounded {
        let mut justified = Justified {
            events: vec![false; self.graph.events.len()],
            finished: vec![false; self.threads.len()],
            has_given_up: false,
            cornered: Vec::new(),
        };
        loop {
            // Running in program order justifies most, at no cost.
            while (0..self.threads.len()).fold(false, |more, thread| self.justify_prefix(thread, &mut justified) | more)
            {
            }
            let pending: Vec<EventId> =
                self.graph.ids().filter(|&id| self.graph[id].writes() && !justified.events[id.number()]).collect();
            justified.has_given_up = false;
            justified.cornered.clear();
            if pending.is_empty()
                || !((0..self.threads.len()).any(|thread| self.justify_by_running(thread, &mut justified))
                    || justified.cornered.clone().into_iter().any(|thread| self.justify_afresh(thread, &mut justified)))
            {
                return Ungrounded { stores: pending, is_certain: !justified.has_given_up };
            }
        }
    }

    fn has_started(&self, thread: ThreadId, justified: &Justified) -> bool {
        self.graph.threads()[thread].spawned_by.is_none_or(|spawn| justified.events[spawn.number()])
    }

    fn is_settled(&self, id: EventId, justified: &Justified) -> bool {
        match self.graph[id].kind {
            Kind::Join(child) => justified.finished[usize::from(child)],
            _ => self.graph[id].source_event().is_none_or(|store| justified.events[store.number()]),
        }
    }

    fn settled_length(&self, thread: ThreadId, justified: &Justified) -> usize {
        self.graph.threads()[thread].events.iter().take_while(|&&id| self.is_settled(id, justified)).count()
    }

    fn justify_prefix(&self, thread: ThreadId, justified: &mut Justified) -> bool {
        if !self.has_started(thread, justified)
            || justified.finished[thread]
                && self.graph.threads()[thread].events.iter().all(|id| justified.events[id.number()])
        {
            return false;
        }
        let (events, length) = (&self.graph.threads()[thread].events, self.settled_length(thread, justified));
        let ended = length == events.len() && !std::mem::replace(&mut justified.finished[thread], true);
        events[..length]
            .iter()
            .fold(ended, |more, id| !std::mem::replace(&mut justified.events[id.number()], true) | more)
    }

    /// Runs the thread as if the other threads had made only their stores that need no guess.
    fn justify_afresh(&mut self, thread: ThreadId, justified: &mut Justified) -> bool {
        let mut fewer = justified.clone();
        for other in (0..self.threads.len()).filter(|&other| other != thread) {
            let unsettled = &self.graph.threads()[other].events[self.settled_length(other, justified)..];
            unsettled.iter().for_each(|id| fewer.events[id.number()] = false);
        }
        let has_gained = self.justify_by_running(thread, &mut fewer);
        self.graph.threads()[thread]
            .events
            .iter()
            .for_each(|id| justified.events[id.number()] = fewer.events[id.number()]);
        (justified.finished, justified.has_given_up) = (fewer.finished, fewer.has_given_up);
        has_gained
    }

    fn justify_by_running(&mut self, thread: ThreadId, justified: &mut Justified) -> bool {
        let real = self.graph.threads()[thread].events[self.settled_length(thread, justified)..].to_vec();
        let Some(first) = real.first().filter(|_| self.has_started(thread, justified)) else { return false };
        let (mut pending, mut seen) = (
            vec![Probe { node: self.records[first.number()].node, matched: Vec::new(), steps: 0, last_match: 0 }],
            FxHashSet::default(),
        );
        while let Some(Probe { node, mut matched, steps, last_match }) = pending.pop() {
            let Step { request, repeats, .. } = *self.tree.step(node);
            if request.action == Action::Stopped(Stop::Finished)
                && !std::mem::replace(&mut justified.finished[thread], true)
            {
                return true;
            } else if matches!(request.action, Action::Stopped(_)) || !seen.insert(node) {
                continue;
            } else if seen.len() > STATES_PER_ATTEMPT || steps > real.len() + EXTRA_STEPS {
                justified.has_given_up = true;
                continue;
            } else if repeats.is_some_and(|since| since >= self.graph[*first].index + last_match) {
                // It has gone round a loop with nothing to show for it.
                continue;
            }
            // The nth load of a location stands for the nth real one.
            let is_counterpart = |id: &EventId| {
                let other = self.request_of(*id);
                !matched.contains(id)
                    && other.cell() == request.cell()
                    && if request.reads() && request.sync().is_none() {
                        other.reads()
                    } else {
                        other.action == request.action
                    }
            };
            let counterpart = real.iter().copied().find(is_counterpart);
            matched.extend(counterpart);
            let replies = self.possible_replies(node, *first, counterpart, justified);
            if replies.is_empty() && request.may_guess() && !justified.cornered.contains(&thread) {
                justified.cornered.push(thread);
            }
            for reply in replies {
                if let Some(id) = self.justified_here(node, reply, counterpart, &real, justified) {
                    justified.events[id.number()] = true;
                    return true;
                }
                pending.push(Probe {
                    node: self.tree.advance(node, reply),
                    matched: matched.clone(),
                    steps: steps + 1,
                    last_match: if counterpart.is_some() { steps as u32 + 1 } else { last_match },
                });
            }
        }
        false
    }

    fn possible_replies(
        &self,
        node: NodeId,
        start: EventId,
        counterpart: Option<EventId>,
        justified: &Justified,
    ) -> Vec<Reply> {
        let (request, reply) = (self.tree.step(node).request, |value| Reply { value, spurious: false });
        let location = self.shared.find_location(request.address).filter(|&location| self.shared.exists[location]);
        match (request.action, counterpart.map(|id| (id, self.graph[id].kind))) {
            (Action::Spawn, Some((_, Kind::Spawn(child)))) => vec![reply(child.into())],
            (Action::Join, _) if let Some(child) = self.thread_with_id(request.operand) => {
                Vec::from_iter(justified.finished[child].then(|| reply(self.request(child).operand)))
            }
            (Action::Spawn | Action::Join, _) => Vec::new(),
            (Action::Measure, _) => location.map(|location| reply(self.element_count(location))).into_iter().collect(),
            _ if request.action == Action::Print || !request.reads() => vec![Reply::default()],
            (_, Some((load, _))) if self.is_settled(load, justified) => vec![self.records[load.number()].reply],
            (Action::Sync(op), _) if op != SyncOp::CountOwners => {
                let real = counterpart.map_or(reply(1), |id| self.records[id.number()].reply);
                if op.may_be_stale() { vec![reply(0), reply(1)] } else { vec![real] }
            }
            _ => {
                let Some(location) = location else {
                    return self.initial_value(request.address).map(reply).into_iter().collect();
                };
                let stored = self
                    .justified_stores(location, start, counterpart, justified)
                    .filter(|&store| !self.would_acquire_unsettled(counterpart, store, justified))
                    .map(|store| self.graph.value(location, store));
                stored.collect::<std::collections::BTreeSet<_>>().into_iter().map(reply).collect()
            }
        }
    }

    /// Reading such a store would put an unsettled load before this one in happens-before. The value is then no
    /// evidence for a store that the unsettled load is to read.
    fn would_acquire_unsettled(&self, load: Option<EventId>, store: Store, justified: &Justified) -> bool {
        let (Some(load), Some(store)) = (load.map(|load| &self.graph[load]), store.event()) else { return false };
        let fence = self.graph.after(load).first().map(|&next| &self.graph[next]).filter(|next| next.is_fence());
        let is_unsettled = |thread| {
            self.settled_length(thread, justified) < self.hb.clocks.get(self.hb.released_by(store), thread) as usize
        };
        std::iter::once(load).chain(fence).any(|event| event.order.acquires())
            && (0..self.threads.len()).filter(|&thread| thread != load.thread()).any(is_unsettled)
    }

    /// What a load may read in a run that leaves the real one at `start`: nothing that the thread has already seen
    /// overwritten, and nothing as new as a store that the load itself makes or happens before.
    fn justified_stores(
        &self,
        location: LocationId,
        start: EventId,
        load: Option<EventId>,
        justified: &Justified,
    ) -> impl Iterator<Item = Store> {
        let (graph, first, load) = (&self.graph, &self.graph[start], load.unwrap_or(start));
        let known = self.hb.knowledge(graph, first.thread(), first.index as usize).inherited;
        let view = coherence::view(graph, location, |thread| {
            if thread == first.thread() { first.index } else { self.hb.clocks.get(known, thread) }
        });
        let stores = graph.locations[location].stores.iter().copied();
        let earlier = stores.take_while(move |&store| store != load && !self.hb.holds(graph, load, store));
        let usable = earlier.collect::<Vec<_>>().into_iter().filter(|store| justified.events[store.number()]);
        let own =
            usable.clone().rfind(|&store| graph[store].thread == first.thread).map_or(0, |store| graph[store].position);
        let in_view = usable
            .clone()
            .rfind(|&store| graph[store].position <= view.position)
            .map_or(0, |store| graph[store].position);
        usable.map(Store::Event).chain([Store::Initial]).filter(move |&store| graph.position(store) >= own.max(in_view))
    }

    /// The real store or spawn, not yet justified, that the probe's action stands for.
    fn justified_here(
        &self,
        node: NodeId,
        reply: Reply,
        counterpart: Option<EventId>,
        real: &[EventId],
        justified: &Justified,
    ) -> Option<EventId> {
        let (request, span) = (self.tree.step(node).request, self.tree.detail(node).span);
        if request.action == Action::Spawn {
            let arguments = |node: NodeId| {
                let frame = &self.tree.detail(node).state.frame;
                (
                    frame
                        .instruction(&self.program)
                        .inputs
                        .iter()
                        .map(|input| frame.get(*input).bits)
                        .collect::<Vec<_>>(),
                    self.tree.detail(node).state.memory.fingerprint,
                )
            };
            return counterpart.filter(|spawn| {
                !justified.events[spawn.number()] && arguments(self.records[spawn.number()].node) == arguments(node)
            });
        }
        if request.sync().is_some() {
            return counterpart
                .filter(|id| !justified.events[id.number()] && self.records[id.number()].reply.value == reply.value);
        }
        let value = request.stores(reply.value).filter(|_| !reply.spurious)?;
        let is_same = |id: &EventId| {
            self.graph[*id].writes()
                && self.graph[*id].written == value
                && self.request_of(*id).address == request.address
        };
        // One statement cannot vouch for another that really ran as well.
        let ran_here = real.iter().any(|id| is_same(id) && self.span_of(*id) == span);
        real.iter()
            .copied()
            .find(|id| is_same(id) && !justified.events[id.number()] && (!ran_here || self.span_of(*id) == span))
    }
}
