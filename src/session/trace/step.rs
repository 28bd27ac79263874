//! A move as a person writes it: `T2 reads a2`.
//!
//! It names threads and events, never a place in a menu. It says only what differs from the default, and nothing of the
//! library's own accesses, so a trace outlives changes to both.

use std::fmt;

use super::guesses;
use crate::machine::{Activity, Choice, Machine, Move, paid_by};
use crate::model::graph::{EventId, LocationId, OUTPUT, Store, ThreadId};
use crate::program::Edition;

const USAGE: &str = "expected a thread, then any of `reads STORE`, `after STORE`, `guesses VALUE`, `wakes THREAD`, \
    `spuriously` and `pays LOAD`";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StepText {
    thread: String,
    /// A store's name, or a value.
    reads: Option<String>,
    /// A number, or the name of a value that is none.
    guesses: Option<String>,
    wakes: Option<String>,
    after: Option<String>,
    spuriously: bool,
    pays: Vec<String>,
    comment: String,
}

/// From text.
impl StepText {
    pub fn parse(text: &str) -> Result<Self, String> {
        let without_comment = text.split("//").next().unwrap_or("");
        let mut words = without_comment.split_whitespace();
        let thread = words.next().ok_or(USAGE)?;

        let mut step = Self { thread: thread.into(), ..Self::default() };
        while let Some(word) = words.next() {
            let mut operand = || match words.next() {
                Some(operand) => Ok(operand.to_owned()),
                None => Err(format!("expected something after `{word}`")),
            };
            match word {
                "reads" => step.reads = Some(operand()?),
                "after" => step.after = Some(operand()?),
                "pays" => step.pays.push(operand()?),
                "guesses" => step.guesses = Some(operand()?),
                "wakes" => step.wakes = Some(operand()?),
                "spuriously" => step.spuriously = true,
                _ => return Err(format!("`{word}` is not part of a step: {USAGE}")),
            }
        }
        step.check_parts()?;
        Ok(step)
    }

    /// What the step does, for the reader of a trace.
    pub fn comment(&self) -> &str {
        &self.comment
    }

    fn check_parts(&self) -> Result<(), String> {
        let places_or_guesses = self.after.is_some() || self.guesses.is_some();
        if self.reads.is_some() && places_or_guesses {
            return Err("`reads` cannot go with `after` or `guesses`".into());
        }
        if self.wakes.is_some() && (self.reads.is_some() || places_or_guesses || self.spuriously) {
            return Err("`wakes` goes with nothing else".into());
        }
        Ok(())
    }
}

/// From a move.
impl StepText {
    /// Takes the step that the move begins and gives its text, unless it is illegal.
    pub fn record(machine: &mut Machine, taken: Move) -> Option<Self> {
        let thread = taken.thread();
        let id = machine.graph.next_id();
        let debts = machine.debts().to_vec();
        let is_default = thread < machine.thread_count() && taken.choice == machine.plain_default(thread);
        machine.apply(taken).ok()?;
        machine.finish_step();

        let mut step = Self {
            thread: machine.thread_name(thread),
            pays: paid_by(taken.pays, &debts).map(|load| machine.event_name(load)).collect(),
            comment: format!("{}: {}", machine.event_name(id), machine.event_label(id)),
            ..Self::default()
        };
        let event = &machine.graph[id];
        match taken.choice {
            Choice::Proceed => {}
            Choice::Wake { waiter } => step.wakes = Some(machine.thread_name(waiter.into())),
            _ if event.location() == OUTPUT || machine.grouping_of(id).is_inner => {}
            Choice::Read { spurious: true, .. } if event.is_on_object() => step.spuriously = true,
            Choice::Read { .. } if event.is_on_object() && is_default => {}
            Choice::Read { from, spurious } => {
                step.reads = Some(machine.store_name(from));
                step.spuriously = spurious;
            }
            Choice::Write { after } => step.after = place_name(machine, id, after),
            Choice::Guess { value, after } => {
                step.guesses = Some(guess_name(machine, event.location(), value));
                step.after = after.and_then(|after| place_name(machine, id, after));
                step.spuriously = after.is_none() && machine.request_of(id).stores(value).is_some();
            }
        }
        Some(step)
    }
}

/// `None` for the last place in the modification order, which is the default.
fn place_name(machine: &Machine, store: EventId, after: Store) -> Option<String> {
    let event = &machine.graph[store];
    let last = machine.graph.locations[event.location()].last_position();
    (event.position < last).then(|| machine.store_name(after))
}

fn guess_name(machine: &Machine, location: LocationId, value: u64) -> String {
    if machine.program.edition == Edition::Current
        && let Some(name) = guesses::name(machine, location, value)
    {
        return name;
    }
    value.cast_signed().to_string()
}

/// To a move.
impl StepText {
    /// The move that it names, legal or not. Where it leaves the choice open, the newest store.
    pub fn resolve(&self, machine: &mut Machine) -> Result<Move, String> {
        let thread = thread_named(machine, &self.thread)?;
        if let Some(name) = &self.wakes {
            let waiter = thread_named(machine, name)?;
            return Ok(Move::new(thread, Choice::Wake { waiter: waiter as u16 }));
        }

        let guess = self.guesses.as_deref().map(|text| value_named(machine, thread, text)).transpose()?;
        let after = self.after.as_deref().map(|name| store_named(machine, thread, name)).transpose()?;
        let pays = debts_named(machine, &self.pays)?;
        if let Some(source) = &self.reads {
            return self.resolve_read(machine, thread, source, pays);
        }

        let choice = match (guess, after, machine.location(thread)) {
            (Some(value), _, Some(location)) => {
                let writes = machine.request(thread).stores(value).is_some() && !self.spuriously;
                let last_place = writes.then(|| machine.graph.newest(location));
                Choice::Guess { value, after: after.or(last_place) }
            }
            (_, Some(after), _) => Choice::Write { after },
            (Some(_), None, None) => return Err(self.nothing_to_read(machine, thread)),
            (None, None, _) => self.default_choice(machine, thread)?,
        };
        Ok(Move { pays, ..Move::new(thread, choice) })
    }

    /// A value means the newest store of it that may be read, or else the newest.
    fn resolve_read(&self, machine: &mut Machine, thread: ThreadId, source: &str, pays: u64) -> Result<Move, String> {
        let read = |from| Move { pays, ..Move::new(thread, Choice::Read { from, spurious: self.spuriously }) };
        let location = machine.location(thread);
        if let Some(store) = machine.find_store(source, location) {
            return Ok(read(store));
        }
        let Some(location) = location else { return Err(self.nothing_to_read(machine, thread)) };

        let moves: Vec<Move> = stores_of_value(machine, location, source).map(read).collect();
        let legal = moves.iter().find(|&&next| machine.refusal(next).is_none());
        legal.or(moves.first()).copied().ok_or_else(|| no_such_store(source))
    }

    fn default_choice(&self, machine: &Machine, thread: ThreadId) -> Result<Choice, String> {
        if self.spuriously
            && let Some(location) = machine.location(thread)
        {
            return Ok(Choice::Read { from: machine.graph.newest(location), spurious: true });
        }
        if machine.activity(thread) == Activity::Waiting {
            let name = &self.thread;
            let activity = machine.describe_activity(thread);
            return Err(format!("{name} has not been woken: {activity}. `step {name} spuriously` wakes it anyway"));
        }
        if self.spuriously {
            return Err(self.nothing_to_read(machine, thread));
        }
        Ok(machine.plain_default(thread))
    }

    fn nothing_to_read(&self, machine: &Machine, thread: ThreadId) -> String {
        format!("{} has nothing to read now: {}", self.thread, machine.describe_activity(thread))
    }
}

fn thread_named(machine: &Machine, name: &str) -> Result<ThreadId, String> {
    machine.find_thread(name).ok_or_else(|| format!("there is no thread `{name}` at this point"))
}

fn store_named(machine: &Machine, thread: ThreadId, name: &str) -> Result<Store, String> {
    machine.find_store(name, machine.location(thread)).ok_or_else(|| no_such_store(name))
}

fn no_such_store(name: &str) -> String {
    format!("there is no store `{name}` at this point")
}

fn value_named(machine: &Machine, thread: ThreadId, text: &str) -> Result<u64, String> {
    if let Ok(number) = text.parse::<i64>() {
        return Ok(number.cast_unsigned());
    }
    guesses::value(machine, thread, text)
        .ok_or_else(|| format!("`{text}` is neither a whole number nor a value that the program stores"))
}

/// As the bits of [`Move::pays`].
fn debts_named(machine: &Machine, names: &[String]) -> Result<u64, String> {
    let mut bits = 0;
    for name in names {
        let load = machine.find_event(name);
        let Some(index) = machine.debts().iter().position(|&debt| Some(debt) == load) else {
            return Err(format!("`{name}` is not an open debt"));
        };
        bits |= 1 << index;
    }
    Ok(bits)
}

/// The stores whose value is shown as `value`, newest first.
pub fn stores_of_value(machine: &Machine, location: LocationId, value: &str) -> impl Iterator<Item = Store> {
    let place = &machine.graph.locations[location];
    let stores = (0..=place.last_position()).rev().map(|position| place.store_at(position));
    stores.filter(move |&store| machine.value_at(location, machine.graph.value(location, store)) == value)
}

impl fmt::Display for StepText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.thread)?;
        let parts =
            [("reads", &self.reads), ("guesses", &self.guesses), ("after", &self.after), ("wakes", &self.wakes)];
        for (word, operand) in parts {
            if let Some(operand) = operand {
                write!(f, " {word} {operand}")?;
            }
        }
        if self.spuriously {
            f.write_str(" spuriously")?;
        }
        for load in &self.pays {
            write!(f, " pays {load}")?;
        }
        Ok(())
    }
}
