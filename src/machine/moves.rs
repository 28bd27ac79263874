//! The moves of a state, and why the others are refused.

use super::{Action, Activity, Machine};
use crate::model::coherence::{self, View};
use crate::model::graph::{EventId, Kind, LocationId, Store, ThreadId};
use crate::model::{LoadBuffering, Violation};
use crate::program::code::StoreFilter;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Choice {
    /// The action has only one way to go.
    Proceed,
    /// A weak compare-exchange may fail although it reads the expected value.
    Read {
        from: Store,
        spurious: bool,
    },
    Write {
        after: Store,
    },
    /// Reads a store that has not run yet. If it writes too, that goes `after` this store.
    Guess {
        value: u64,
        after: Option<Store>,
    },
    /// The waiter that a `notify_one` wakes.
    Wake {
        waiter: u16,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub thread: u16,
    pub choice: Choice,
    /// Bit `i` is set if this store is what the `i`th open debt reads.
    pub pays: u64,
}

impl Move {
    pub fn new(thread: ThreadId, choice: Choice) -> Self {
        Self { thread: thread as u16, choice, pays: 0 }
    }

    pub fn thread(self) -> ThreadId {
        self.thread.into()
    }
}

pub fn paid_by(pays: u64, debts: &[EventId]) -> impl Iterator<Item = EventId> {
    debts.iter().enumerate().filter(move |(index, _)| pays >> index & 1 == 1).map(|(_, load)| *load)
}

/// From all of the bits to none.
fn subsets(bits: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(bits), move |subset| subset.checked_sub(1).map(|fewer| fewer & bits))
}

/// A store may pay any set of the open debts, so there must be few.
const MOST_DEBTS: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The move would break a rule. The events are those of the graph with the move forced.
    Rule(Violation),
    /// The move does not fit what the thread is about to do.
    Misfit(String),
}

/// Which moves to list.
#[derive(Clone, Copy)]
pub struct Scope {
    /// Look at no more than this many of the newest stores.
    pub newest: u32,
    /// Include those that coherence or atomicity forbids.
    pub forbidden: bool,
}

impl Scope {
    pub const LEGAL: Self = Self { newest: u32::MAX, forbidden: false };
}

impl Machine {
    /// The view of the thread's next access.
    pub fn next_view(&mut self, thread: ThreadId, location: LocationId) -> View {
        let dependencies = if self.step(thread).has_detail {
            &self.tree.detail(self.threads[thread].node).dependencies[..]
        } else {
            &[]
        };
        let clock = self.hb.next_clock(&self.graph, thread, dependencies);
        coherence::view(&self.graph, location, |other| {
            if other == thread { u32::MAX } else { self.hb.clocks.get(clock, other) }
        })
    }

    /// The same for an action that no consume load carries a dependency to.
    pub(super) fn known_view(&self, thread: ThreadId, location: LocationId) -> View {
        let clock = self.hb.knowledge(&self.graph, thread, self.graph.threads()[thread].events.len()).inherited;
        coherence::view(&self.graph, location, |other| {
            if other == thread { u32::MAX } else { self.hb.clocks.get(clock, other) }
        })
    }

    /// The location, if the thread's next action has a store to read or a place to choose.
    fn choice_location(&self, thread: ThreadId) -> Option<LocationId> {
        let has_choice = matches!(self.request(thread).action, Action::Access(_) | Action::Sync(_) | Action::Print);
        self.location(thread).filter(|_| has_choice && self.fault(thread).is_none())
    }

    /// Whether the library overwrote the store within the same step, so that no step can name it.
    fn is_fleeting(&self, store: Store) -> bool {
        store.event().filter(|&id| self.grouping_of(id).is_inner).is_some_and(|id| {
            let next = self.graph.locations[self.graph[id].location()].stores.get(self.graph[id].position as usize);
            next.is_some_and(|&next| self.are_one_step(id, next))
        })
    }

    fn positions(&mut self, thread: ThreadId, location: LocationId, scope: Scope) -> std::ops::RangeInclusive<u32> {
        let last = self.graph.locations[location].last_position();
        let oldest = if scope.forbidden || last == 0 { 0 } else { self.next_view(thread, location).position };
        oldest.max(last.saturating_sub(scope.newest - 1))..=last
    }

    /// Appends the moves in program order of a thread that can step, newest store first.
    /// The order S may still forbid some: [`Self::attempt`] tells.
    pub fn choices(&mut self, thread: ThreadId, scope: Scope, moves: &mut Vec<Move>) {
        let Some(location) = self.choice_location(thread) else {
            return moves.push(Move::new(thread, Choice::Proceed));
        };
        let request = *self.request(thread);
        if let Some(op) = request.sync() {
            return self.object_choices(thread, op, location, scope, moves);
        } else if self.grouping(thread).is_inner && !self.has_guessed() {
            // Anything else would take a data race, which this move shows just as well.
            return moves.push(Move::new(thread, self.plain_default(thread)));
        }
        let (may_fail, is_internal) = (request.is_weak(), request.action == Action::Print);
        for position in self.positions(thread, location, scope).rev() {
            let store = self.graph.locations[location].store_at(position);
            if position < self.graph.locations[location].last_position()
                && request.is_plain()
                && self.is_fleeting(store)
            {
                continue;
            }
            let choice = if request.reads() {
                Choice::Read { from: store, spurious: false }
            } else {
                Choice::Write { after: store }
            };
            let Some(value) = request.stores(self.graph.value(location, store)) else {
                moves.push(Move::new(thread, choice));
                continue;
            };
            if (scope.forbidden && !is_internal) || coherence::update_after(&self.graph, location, position).is_none() {
                let payable = if self.debts.is_empty() { 0 } else { self.payable(thread, location, value, position) };
                moves.extend(subsets(payable).map(|pays| Move { pays, ..Move::new(thread, choice) }));
            }
            moves.extend(may_fail.then_some(Move::new(thread, Choice::Read { from: store, spurious: true })));
        }
    }

    /// The debts that a store of `value` after `position` could pay.
    fn payable(&self, thread: ThreadId, location: LocationId, value: u64, position: u32) -> u64 {
        let suits = |load: &EventId| {
            let load = &self.graph[*load];
            load.location() == location
                && load.read == value
                && load.thread() != thread
                && (load.kind == Kind::Load || load.position == position + 1)
        };
        self.debts.iter().enumerate().filter(|(_, load)| suits(load)).map(|(index, _)| 1 << index).sum()
    }

    /// Whether a thread other than `reader` may still store to the location.
    pub fn may_be_stored(&self, location: LocationId, reader: ThreadId) -> bool {
        let stores = StoreFilter::of(self.address(location));
        (0..self.threads.len()).any(|thread| thread != reader && self.may_store(thread, stores))
    }

    /// Whether the rest of the thread's code has one of these stores.
    pub fn may_store(&self, thread: ThreadId, stores: StoreFilter) -> bool {
        self.threads[thread].fault.is_none() && self.step(thread).may_store.meets(stores)
    }

    /// Whether the guessing thread has since read a store that is older than any payer could be.
    pub fn is_overtaken(&self, debt: EventId) -> bool {
        let (graph, load) = (&self.graph, &self.graph[debt]);
        let mut later =
            graph.locations[load.location()].lane(load.thread()).iter().filter(|access| access.event > debt);
        later
            .find_map(|access| graph[access.event].source)
            .is_some_and(|source| graph.position(source) <= coherence::view_of(graph, &self.hb, debt).position)
    }

    /// A debt that no thread can pay any more.
    pub fn unpayable_debt(&self) -> Option<EventId> {
        self.debts.iter().copied().find(|&load| {
            self.is_overtaken(load) || !self.may_be_stored(self.graph[load].location(), self.graph[load].thread())
        })
    }

    pub fn has_room_for_debt(&self) -> bool {
        self.debts.len() < MOST_DEBTS
    }

    pub fn can_guess(&self, thread: ThreadId) -> bool {
        self.has_room_for_debt() && self.could_guess(thread)
    }

    /// The same, leaving aside the limit on debts.
    pub fn could_guess(&self, thread: ThreadId) -> bool {
        self.request(thread).may_guess()
            && self.choice_location(thread).is_some_and(|location| self.may_be_stored(location, thread))
    }

    /// Appends the moves in which the thread reads `value` from a store that has not run yet.
    pub fn guesses(&mut self, thread: ThreadId, value: u64, moves: &mut Vec<Move>) {
        let (request, Some(location)) = (*self.request(thread), self.location(thread)) else { return };
        if let Some(stored) = request.stores(value) {
            for position in self
                .positions(thread, location, Scope::LEGAL)
                .rev()
                .filter(|&position| coherence::update_after(&self.graph, location, position).is_none())
            {
                let guess = Move::new(
                    thread,
                    Choice::Guess { value, after: Some(self.graph.locations[location].store_at(position)) },
                );
                moves.extend(
                    subsets(self.payable(thread, location, stored, position)).map(|pays| Move { pays, ..guess }),
                );
            }
        }
        if request.stores(value).is_none() || request.is_weak() {
            moves.push(Move::new(thread, Choice::Guess { value, after: None }));
        }
    }

    /// Reading the newest store, or writing last.
    pub fn plain_default(&self, thread: ThreadId) -> Choice {
        let location = self.choice_location(thread);
        if let Some((op, location)) = self.request(thread).sync().zip(location) {
            return self.object_default(thread, op, location);
        }
        match location.map(|location| self.graph.newest(location)) {
            Some(from) if self.request(thread).reads() => Choice::Read { from, spurious: false },
            Some(after) => Choice::Write { after },
            None => Choice::Proceed,
        }
    }

    /// That choice, which no rule forbids, if the thread is free to step.
    pub fn default_move(&self, thread: ThreadId) -> Option<Move> {
        (self.can_step(thread) && !matches!(self.activity(thread), Activity::Blocked | Activity::Waiting))
            .then(|| Move::new(thread, self.plain_default(thread)))
    }

    /// Applies any move at all, or says why not.
    pub fn apply(&mut self, next: Move) -> Result<(), Refusal> {
        self.check_fit(next).map_err(Refusal::Misfit)?;
        self.quick_violation(next).map_or_else(|| self.attempt(next), Err).map_err(Refusal::Rule)
    }

    pub fn refusal(&mut self, next: Move) -> Option<Refusal> {
        self.apply(next).map(|()| self.undo()).err()
    }

    pub fn would_write(&self, next: Move) -> bool {
        match (next.choice, self.location(next.thread())) {
            (Choice::Read { from, spurious }, Some(location)) => {
                !spurious && self.request(next.thread()).stores(self.graph.value(location, from)).is_some()
            }
            (choice, _) => matches!(choice, Choice::Write { .. } | Choice::Guess { after: Some(_), .. }),
        }
    }

    /// Coherence and atomicity, which can be judged without making the move.
    pub fn quick_violation(&mut self, next: Move) -> Option<Violation> {
        let (thread, location, new) = (next.thread(), self.location(next.thread())?, self.graph.next_id());
        let (Choice::Read { from: store, .. }
        | Choice::Write { after: store }
        | Choice::Guess { after: Some(store), .. }) = next.choice
        else {
            return None;
        };
        let writes = self.would_write(next);
        let (view, position) = (self.next_view(thread, location), self.graph.position(store));
        let stale = view
            .witness
            .filter(|_| position < view.position)
            .map(|earlier| Violation::Coherence { earlier, later: new });
        stale.or_else(|| {
            coherence::update_after(&self.graph, location, position)
                .filter(|_| writes)
                .map(|update| Violation::Atomicity { update, intruder: new })
        })
    }

    fn check_fit(&mut self, next: Move) -> Result<(), String> {
        let thread = next.thread();
        if thread >= self.threads.len() {
            return Err("that thread has not started".into());
        } else if !self.can_step(thread) || self.is_full() {
            return Err(format!("{} cannot step: {}", self.thread_name(thread), self.describe_activity(thread)));
        }
        if let Some((op, location)) = self.request(thread).sync().zip(self.choice_location(thread)) {
            return self.object_misfit(next, op, location).map_or(Ok(()), Err);
        }
        let (location, request, name) =
            (self.choice_location(thread), *self.request(thread), || self.thread_name(thread));
        let is_here = |store: Store| {
            store.event().is_none_or(|id| {
                self.graph
                    .events
                    .get(id.number())
                    .is_some_and(|event| event.writes() && Some(event.location()) == location)
            })
        };
        let (store, value) = match (next.choice, location) {
            (Choice::Proceed, None) if next.pays == 0 => return Ok(()),
            (
                Choice::Read { from: store, .. }
                | Choice::Write { after: store }
                | Choice::Guess { after: Some(store), .. },
                Some(location),
            ) if !is_here(store) => {
                return Err(format!(
                    "{} accesses {}, and that is not a store to it",
                    name(),
                    self.location_name(location)
                ));
            }
            (Choice::Write { after }, Some(_)) if !request.reads() => (Some(after), 0),
            (Choice::Read { from, spurious }, Some(location)) if request.reads() => {
                ((!spurious).then_some(from), self.graph.value(location, from))
            }
            (Choice::Guess { .. }, _) if self.rules.guessing() == LoadBuffering::Off => {
                return Err("load buffering is off, so a load reads only stores that have run".into());
            }
            (Choice::Guess { value, after }, Some(_))
                if self.can_guess(thread) && (after.is_none() || request.stores(value).is_some()) =>
            {
                (after, value)
            }
            (Choice::Guess { .. }, Some(_)) if request.may_guess() => {
                return Err(format!("no other thread can still make the store that {} would read", name()));
            }
            _ => return Err(format!("{} is about to do something else: {}", name(), self.describe_request(thread))),
        };
        let (stored, is_spurious) = (request.stores(value), matches!(next.choice, Choice::Read { spurious: true, .. }));
        let payable = location
            .zip(stored)
            .zip(store)
            .map_or(0, |((location, value), after)| self.payable(thread, location, value, self.graph.position(after)));
        Err(match () {
            () if (is_spurious || stored.is_some() && store.is_none()) && !(request.is_weak() && stored.is_some()) => {
                "only a weak compare-exchange that reads the expected value can fail spuriously"
            }
            () if next.pays & !payable != 0 => "this store is not of the value and place that the debt asks for",
            () => return Ok(()),
        }
        .into())
    }
}
