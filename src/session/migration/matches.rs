//! Which event of the new walk stands for each of the old one, and so what an old choice is today.

use crate::machine::{Choice, Machine, Move};
use crate::model::graph::{EventId, Store};
use crate::session::trace::{guesses, stores_of_value};

pub struct Match {
    /// How many steps the new walk had before it followed the old move.
    pub steps_before: usize,
    pub event: Option<EventId>,
}

/// One for each move of the old walk.
#[derive(Default)]
pub struct Matches(Vec<Match>);

impl Matches {
    pub fn push(&mut self, found: Match) {
        self.0.push(found);
    }

    /// Keeps those of the old walk's first `moves`. If it drops any, gives the number of steps that the new walk keeps.
    pub fn truncate(&mut self, moves: usize) -> Option<usize> {
        let steps = self.0.get(moves).map(|dropped| dropped.steps_before);
        self.0.truncate(moves);
        steps
    }

    pub fn between<'t>(&'t self, old: &'t Machine, new: &'t Machine) -> Translation<'t> {
        Translation { matches: &self.0, old, new }
    }
}

/// From the old walk's terms into the new one's.
pub struct Translation<'t> {
    matches: &'t [Match],
    old: &'t Machine,
    new: &'t Machine,
}

impl Translation<'_> {
    /// `None` if the name is not an event's.
    pub fn name(&self, name: &str) -> Option<String> {
        let event = self.event(self.old.find_event(name)?)?;
        Some(self.new.event_name(event))
    }

    /// The move that made an old event, for the same thread's next event in the new walk.
    pub fn move_of(&self, id: EventId) -> Option<Move> {
        let taken = self.old.move_of(id);
        let choice = match taken.choice {
            Choice::Read { from, spurious } => Choice::Read { from: self.store(id, from)?, spurious },
            Choice::Write { after } => Choice::Write { after: self.store(id, after)? },
            Choice::Guess { value, after } => {
                let after = after.and_then(|after| self.store(id, after));
                Choice::Guess { value: self.guess(id, value)?, after }
            }
            Choice::Proceed | Choice::Wake { .. } => taken.choice,
        };
        Some(Move { choice, ..taken })
    }

    fn event(&self, id: EventId) -> Option<EventId> {
        let before_first_move = self.old.graph.events.len() - self.old.depth();
        let number = id.number().checked_sub(before_first_move)?;
        self.matches.get(number)?.event
    }

    /// The store of the new walk that stands where this one stood when the old access was made.
    fn store(&self, access: EventId, store: Store) -> Option<Store> {
        let Self { old, new, .. } = *self;
        let old_location = old.graph[access].location();
        let location = new.location(old.graph[access].thread())?;

        if let Some(id) = store.event()
            && !(old.grouping_of(id).in_library && old.request_of(id).is_plain())
            && let Some(matched) = self.event(id)
            && new.graph[matched].writes()
            && new.graph[matched].location() == location
        {
            return Some(Store::Event(matched));
        }

        let newer_stores = old.graph.locations[old_location].last_position() - old.graph.position(store);
        let was_newest = newer_stores == u32::from(old.graph[access].writes());
        if was_newest {
            return Some(new.graph.newest(location));
        }
        if store == Store::Initial {
            return Some(store);
        }
        let value = old.value_at(old_location, old.graph.value(old_location, store));
        stores_of_value(new, location, &value).next()
    }

    /// A guessed pointer has other bits today.
    fn guess(&self, load: EventId, value: u64) -> Option<u64> {
        let event = &self.old.graph[load];
        match guesses::name(self.old, event.location(), value) {
            Some(name) => guesses::value(self.new, event.thread(), &name),
            None => Some(value),
        }
    }
}
