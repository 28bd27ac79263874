//! Takes any move at all, as a person or a trace may give it, and applies it or says why not.
//!
//! A move must first *fit* what its thread is about to do. One that fits can always be forced, so a broken rule can be
//! shown on the graph that breaks it.

use crate::machine::execution::{Choice, Machine, Move};
use crate::model::graph::{LocationId, Store, ThreadId};
use crate::model::{LoadBuffering, Violation, coherence};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The move would break a rule. The events are those of the graph with the move forced.
    Rule(Violation),
    /// The move does not fit what the thread is about to do.
    Misfit(String),
}

/// An access as a move would make it.
struct Access {
    location: LocationId,
    /// 0 if it only writes.
    read: u64,
    /// The store that its own goes after, unless the move has it store nothing.
    after: Option<Store>,
}

impl Machine {
    /// Applies any move at all, or says why not.
    pub fn apply(&mut self, next: Move) -> Result<(), Refusal> {
        self.check_fit(next).map_err(Refusal::Misfit)?;
        if let Some(violation) = self.quick_violation(next) {
            return Err(Refusal::Rule(violation));
        }
        self.attempt(next).map_err(Refusal::Rule)
    }

    /// Why [`Self::apply`] would refuse the move. The machine stays where it is.
    pub fn refusal(&mut self, next: Move) -> Option<Refusal> {
        let refusal = self.apply(next).err();
        if refusal.is_none() {
            self.undo();
        }
        refusal
    }

    /// Coherence and atomicity, which can be judged without making the move.
    pub fn quick_violation(&mut self, next: Move) -> Option<Violation> {
        let location = self.location(next.thread())?;
        let position = self.graph.position(next.choice.store()?);
        let new = self.graph.next_id();

        let view = self.next_view(next.thread(), location);
        if position < view.position
            && let Some(earlier) = view.witness
        {
            return Some(Violation::Coherence { earlier, later: new });
        }
        let update = coherence::update_after(&self.graph, location, position)?;
        self.would_write(next).then_some(Violation::Atomicity { update, intruder: new })
    }

    fn check_fit(&self, next: Move) -> Result<(), String> {
        let thread = next.thread();
        if thread >= self.thread_count() {
            return Err("that thread has not started".into());
        }
        if !self.can_step(thread) || self.is_full() {
            return Err(self.why_it_cannot_step(thread));
        }

        let Some(location) = self.choice_location(thread) else {
            let fits = next.choice == Choice::Proceed && next.pays == 0;
            return if fits { Ok(()) } else { Err(self.why_it_is_another_action(next)) };
        };
        if let Some(op) = self.request(thread).sync() {
            return self.check_fit_on_object(next, op, location);
        }
        let access = self.access_of(next, location)?;
        self.check_storing(next, &access)
    }

    /// The access that the move makes, if it is of the kind that the thread asks for.
    fn access_of(&self, next: Move, location: LocationId) -> Result<Access, String> {
        let thread = next.thread();
        let request = self.request(thread);
        if next.choice.store().is_some_and(|store| !self.is_store_to(store, location)) {
            let name = self.thread_name(thread);
            return Err(format!("{name} accesses {}, and that is not a store to it", self.location_name(location)));
        }

        match next.choice {
            Choice::Write { after } if !request.reads() => Ok(Access { location, read: 0, after: Some(after) }),
            Choice::Read { from, spurious } if request.reads() => {
                let after = if spurious { None } else { Some(from) };
                Ok(Access { location, read: self.graph.value(location, from), after })
            }
            Choice::Guess { value, after } if self.rules.guessing() != LoadBuffering::Off && request.may_guess() => {
                if self.can_guess(thread) && (after.is_none() || request.stores(value).is_some()) {
                    return Ok(Access { location, read: value, after });
                }
                Err(format!("no other thread can still make the store that {} would read", self.thread_name(thread)))
            }
            _ => Err(self.why_it_is_another_action(next)),
        }
    }

    fn is_store_to(&self, store: Store, location: LocationId) -> bool {
        let Some(id) = store.event() else { return true };
        self.graph.events.get(id.number()).is_some_and(|event| event.writes() && event.location() == location)
    }

    /// The move may leave out the access's store only if that is weak, and may pay only what the store suits.
    fn check_storing(&self, next: Move, access: &Access) -> Result<(), String> {
        let request = self.request(next.thread());
        let stored = request.stores(access.read);
        let fails_spuriously = next.choice.is_spurious_read() || (stored.is_some() && access.after.is_none());
        if fails_spuriously && !(request.is_weak() && stored.is_some()) {
            return Err("only a weak compare-exchange that reads the expected value can fail spuriously".into());
        }

        let payable = match stored.zip(access.after) {
            Some((value, after)) => self.payable(next.thread(), access.location, value, self.graph.position(after)),
            None => 0,
        };
        if next.pays & !payable != 0 {
            return Err("this store is not of the value and place that the debt asks for".into());
        }
        Ok(())
    }

    pub(super) fn why_it_cannot_step(&self, thread: ThreadId) -> String {
        format!("{} cannot step: {}", self.thread_name(thread), self.describe_activity(thread))
    }

    fn why_it_is_another_action(&self, next: Move) -> String {
        if next.choice.is_guess() && self.rules.guessing() == LoadBuffering::Off {
            return "load buffering is off, so a load reads only stores that have run".into();
        }
        let thread = next.thread();
        format!("{} is about to do something else: {}", self.thread_name(thread), self.describe_request(thread))
    }
}
