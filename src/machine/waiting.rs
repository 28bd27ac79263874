//! The moves of an operation on a synchronisation object, and whom a notify can wake.

use smallvec::SmallVec;

use super::objects::{Effect, Operation, Waiters};
use super::{Choice, Machine, Move, Scope};
use crate::model::graph::{EventId, LocationId, Store, ThreadId};
use crate::program::sync::{Family, Queue, SyncOp};

type Threads = SmallVec<[ThreadId; 4]>;

impl Machine {
    pub fn sync_of(&self, id: EventId) -> Option<SyncOp> {
        self.request_of(id).sync()
    }

    /// The kind of object that the location is, as far as the execution or its next steps tell.
    pub fn family(&self, location: LocationId) -> Option<Family> {
        let lanes = &self.graph.locations[location].lanes;
        // A POSIX object may be initialised by a plain store first.
        let mut used = lanes.iter().flat_map(|lane| lane.accesses.iter().take(2));
        let pending = || {
            let mut here = (0..self.threads.len()).filter(|&thread| self.location(thread) == Some(location));
            here.find_map(|thread| self.request(thread).sync())
        };
        used.find_map(|access| self.sync_of(access.event)).or_else(pending).map(SyncOp::family)
    }

    pub(super) fn state_of(&self, location: LocationId) -> u64 {
        self.graph.value(location, self.graph.newest(location))
    }

    fn operation(&self, thread: ThreadId, op: SyncOp) -> Operation<'_> {
        Operation::new(op, self.request(thread).operand, thread, &self.program.interned)
    }

    /// What the thread's next operation would do to its object in this state, leaving aside whom it wakes.
    pub fn effect_on(&self, thread: ThreadId, op: SyncOp, state: u64) -> Effect {
        self.operation(thread, op).effect(state)
    }

    /// `None` if the choice is not one for an object.
    pub(super) fn effect_of(&self, thread: ThreadId, choice: Choice) -> Option<(Store, Effect)> {
        let (op, location) = (self.request(thread).sync()?, self.location(thread)?);
        let (from, spurious, wakes) = match choice {
            Choice::Wake { waiter } => (self.graph.newest(location), false, Threads::from_elem(waiter.into(), 1)),
            Choice::Read { from, spurious } if matches!(op, SyncOp::NotifyAll(_)) => {
                (from, spurious, self.wakeable(thread))
            }
            Choice::Read { from, spurious } => (from, spurious, Threads::new()),
            _ => return None,
        };
        if op == SyncOp::Enqueue(Queue::Condition) && self.has_waiter_with_other_mutex(thread, location) {
            return Some((from, Effect::Misuse("threads wait on one condition variable with different mutexes")));
        }
        let is_notified = op == SyncOp::Enqueue(Queue::Atomic) && self.is_already_notified(thread, location);
        let operation = self.operation(thread, op).spuriously(spurious).waking(&wakes).notified(is_notified);
        Some((from, operation.effect(self.graph.value(location, from))))
    }

    /// [thread.condition.condvar]: all that wait at one time must use the same mutex.
    fn has_waiter_with_other_mutex(&self, thread: ThreadId, queue: LocationId) -> bool {
        let Waiters(waiters) = Waiters::of(self.state_of(queue), &self.program.interned);
        let enqueued = waiters.first().and_then(|&waiter| self.graph.locations[queue].lane(waiter).last());
        enqueued.is_some_and(|access| self.request_of(access.event).operand != self.request(thread).operand)
    }

    /// The stores that are later than the one which the thread's wait on an atomic has read.
    fn stores_missed_by(&self, waiter: ThreadId) -> &[EventId] {
        let mut events = self.graph.threads()[waiter].events.iter().rev().map(|&id| &self.graph[id]);
        let load = events.find(|event| !event.is_on_object());
        let missed = load.and_then(|load| {
            Some(&self.graph.locations[load.location()].stores[self.graph.position(load.source?) as usize..])
        });
        missed.unwrap_or_default()
    }

    /// [atomics.wait]: a later store than the one that the wait saw happens before the notify.
    pub(super) fn is_eligible(&self, waiter: ThreadId, notifier: ThreadId) -> bool {
        let known = self.hb.knowledge(&self.graph, notifier, self.graph.threads()[notifier].events.len()).inherited;
        let mut missed = self.stores_missed_by(waiter).iter().map(|&store| &self.graph[store]);
        missed.any(|store| store.thread() == notifier || self.hb.clocks.covers(known, store))
    }

    fn is_already_notified(&self, waiter: ThreadId, queue: LocationId) -> bool {
        let missed = self.stores_missed_by(waiter);
        let follows_missed = |notify: EventId| missed.iter().any(|&store| self.hb.holds(&self.graph, store, notify));
        let mut operations = self.graph.locations[queue].stores.iter().rev();
        !missed.is_empty() && operations.any(|&id| self.sync_of(id).is_some_and(SyncOp::notifies) && follows_missed(id))
    }

    /// The waiters that the thread's next action, a notify, can wake.
    pub(super) fn wakeable(&self, thread: ThreadId) -> Threads {
        let (Some(op), Some(location)) = (self.request(thread).sync(), self.location(thread)) else {
            return Threads::new();
        };
        let Waiters(mut waiters) = Waiters::of(self.state_of(location), &self.program.interned);
        if op.family() == Family::Queue(Queue::Atomic) {
            waiters.retain(|waiter| self.is_eligible(*waiter, thread));
        }
        waiters
    }

    /// The waiters that a notify has taken off its queue.
    pub fn woken_by(&self, notify: EventId) -> Threads {
        let [Waiters(mut before), Waiters(after)] = [self.graph[notify].read, self.graph[notify].written]
            .map(|state| Waiters::of(state, &self.program.interned));
        before.retain(|waiter| !after.contains(waiter));
        before
    }

    /// Whether the thread's next operation can go on only spuriously, or not at all.
    pub(super) fn is_blocked(&self, thread: ThreadId) -> bool {
        let (Some(op), Some(location)) = (self.request(thread).sync(), self.location(thread)) else { return false };
        self.fault(thread).is_none() && self.effect_on(thread, op, self.state_of(location)) == Effect::Blocks
    }

    /// The operation that ends a wait: the first that would let the thread go on.
    fn awaited(&self, thread: ThreadId, op: SyncOp, location: LocationId) -> Option<Store> {
        let place = &self.graph.locations[location];
        let own = place.lane(thread).last().and_then(|access| self.graph.observed_position(&self.graph[access.event]));
        let oldest = own.unwrap_or(0).max(self.known_view(thread, location).position);
        let mut stores = (oldest..=place.last_position()).map(|position| place.store_at(position));
        stores.find(|&store| self.effect_on(thread, op, self.graph.value(location, store)) != Effect::Blocks)
    }

    /// The choice that needs no luck. A thread that is blocked has none, and gets the one that it would have to make.
    pub(super) fn object_default(&self, thread: ThreadId, op: SyncOp, location: LocationId) -> Choice {
        let newest = self.graph.newest(location);
        match op {
            SyncOp::NotifyOne(_) if let Some(&waiter) = self.wakeable(thread).first() => {
                Choice::Wake { waiter: waiter as u16 }
            }
            _ if op.awaits() => match self.awaited(thread, op, location) {
                Some(from) => Choice::Read { from, spurious: false },
                None => Choice::Read { from: newest, spurious: matches!(op, SyncOp::Wake(_)) },
            },
            _ => Choice::Read { from: newest, spurious: false },
        }
    }

    /// Appends the legal moves of an operation on an object, the default first.
    pub(super) fn object_choices(
        &self,
        thread: ThreadId,
        op: SyncOp,
        location: LocationId,
        scope: Scope,
        moves: &mut Vec<Move>,
    ) {
        let mut offer = |choice| moves.push(Move::new(thread, choice));
        let default = self.object_default(thread, op, location);
        if let Choice::Wake { .. } = default {
            return self.wakeable(thread).into_iter().for_each(|waiter| offer(Choice::Wake { waiter: waiter as u16 }));
        }
        let effect = self.effect_of(thread, default).map_or(Effect::Blocks, |(_, effect)| effect);
        if effect != Effect::Blocks {
            offer(default);
        }
        if !op.may_be_stale() {
            return;
        }
        let place = &self.graph.locations[location];
        let oldest =
            self.known_view(thread, location).position.max(place.last_position().saturating_sub(scope.newest - 1));
        for from in (oldest..place.last_position()).rev().map(|position| place.store_at(position)) {
            if let Effect::Proceeds { new: None, .. } = self.effect_on(thread, op, self.graph.value(location, from)) {
                offer(Choice::Read { from, spurious: false });
            }
        }
        if op.is_weak() && matches!(effect, Effect::Proceeds { answer: 1, .. }) {
            offer(Choice::Read { from: self.graph.newest(location), spurious: true });
        }
    }

    /// Why the thread cannot make this choice, if it cannot.
    pub(super) fn object_misfit(&self, next: Move, op: SyncOp, location: LocationId) -> Option<String> {
        let (thread, mut moves) = (next.thread(), Vec::new());
        // Looking through every earlier state would make a long walk quadratic.
        let is_stale = matches!(next.choice, Choice::Read { from, .. } if from != self.graph.newest(location));
        self.object_choices(
            thread,
            op,
            location,
            Scope { newest: if is_stale { u32::MAX } else { 1 }, ..Scope::LEGAL },
            &mut moves,
        );
        // A weak try may fail whichever state it finds.
        let unspurious = match next.choice {
            Choice::Read { from, spurious: true } if op.is_weak() && next.pays == 0 => Some(from),
            _ => None,
        };
        let is_in_view = |from: Store| {
            let is_here = from.event().is_none_or(|id| self.graph.locations[location].stores.contains(&id));
            is_here && self.graph.position(from) >= self.known_view(thread, location).position
        };
        if moves.contains(&next) || unspurious.is_some_and(is_in_view) {
            return None;
        }
        let name = self.thread_name(thread);
        Some(match next.choice {
            _ if moves.is_empty() => format!("{name} cannot step: {}", self.describe_activity(thread)),
            Choice::Wake { waiter } if matches!(op, SyncOp::NotifyOne(_)) => {
                format!("{} is not among the waiters that {name} can wake", self.thread_name(waiter.into()))
            }
            _ => format!("{name} has no such choice when it {}", self.describe_request(thread)),
        })
    }
}
