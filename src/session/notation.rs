//! A move as a person writes it: `T2 reads a2`. It names threads and events, never a place in a menu.

use std::fmt;

use super::guesses;
use crate::machine::{Activity, Choice, Machine, Move, paid_by};
use crate::model::graph::OUTPUT;
use crate::program::Edition;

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
    /// What the step does, for the reader of a trace.
    pub comment: String,
}

const USAGE: &str = "expected a thread, then any of `reads STORE`, `after STORE`, `guesses VALUE`, `wakes THREAD`, `spuriously` and `pays LOAD`";

impl StepText {
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut words = text.split("//").next().unwrap_or("").split_whitespace();
        let mut step = Self { thread: words.next().ok_or(USAGE)?.into(), ..Self::default() };
        while let Some(word) = words.next() {
            let mut operand =
                || words.next().map(str::to_owned).ok_or_else(|| format!("expected something after `{word}`"));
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
        if step.reads.is_some() && (step.after.is_some() || step.guesses.is_some()) {
            return Err("`reads` cannot go with `after` or `guesses`".into());
        } else if step.wakes.is_some()
            && (step.reads.is_some() || step.after.is_some() || step.guesses.is_some() || step.spuriously)
        {
            return Err("`wakes` goes with nothing else".into());
        }
        Ok(step)
    }

    /// Takes the step that the move begins and gives its text, unless it is illegal.
    pub fn record(machine: &mut Machine, taken: Move) -> Option<Self> {
        let (debts, id) = (machine.debts().to_vec(), machine.graph.next_id());
        let is_default =
            taken.thread() < machine.thread_count() && taken.choice == machine.plain_default(taken.thread());
        machine.apply(taken).ok()?;
        machine.finish_step();
        let event = &machine.graph[id];
        let mut step =
            Self { thread: machine.thread_name(taken.thread()), comment: machine.event_label(id), ..Self::default() };
        let place = |after| {
            Some(machine.store_name(after))
                .filter(|_| event.position < machine.graph.locations[event.location()].last_position())
        };
        match taken.choice {
            Choice::Proceed => {}
            Choice::Wake { waiter } => step.wakes = Some(machine.thread_name(waiter.into())),
            _ if event.location() == OUTPUT || machine.grouping_of(id).is_inner => {}
            Choice::Read { spurious: true, .. } if event.is_on_object() => step.spuriously = true,
            Choice::Read { .. } if event.is_on_object() && is_default => {}
            Choice::Read { from, spurious } => {
                (step.reads, step.spuriously) = (Some(machine.store_name(from)), spurious)
            }
            Choice::Write { after } => step.after = place(after),
            Choice::Guess { value, after } => {
                let is_named = machine.program.edition == Edition::Current;
                let name = is_named.then(|| guesses::name(machine, event.location(), value)).flatten();
                step.guesses = Some(name.unwrap_or_else(|| (value as i64).to_string()));
                step.after = after.and_then(place);
                step.spuriously = after.is_none() && machine.request_of(id).stores(value).is_some();
            }
        }
        step.pays = paid_by(taken.pays, &debts).map(|load| machine.event_name(load)).collect();
        step.comment = format!("{}: {}", machine.event_name(id), step.comment);
        Some(step)
    }

    /// The move that it names, legal or not. Where it leaves the choice open, the newest store.
    pub fn resolve(&self, machine: &mut Machine) -> Result<Move, String> {
        let thread = machine
            .find_thread(&self.thread)
            .ok_or_else(|| format!("there is no thread `{}` at this point", self.thread))?;
        let location = machine.location(thread);
        if let Some(name) = &self.wakes {
            let waiter =
                machine.find_thread(name).ok_or_else(|| format!("there is no thread `{name}` at this point"))?;
            return Ok(Move::new(thread, Choice::Wake { waiter: waiter as u16 }));
        }
        let guess = self.guesses.as_deref().map(|text| {
            let value = text.parse().ok().map(i64::cast_unsigned).or_else(|| guesses::value(machine, thread, text));
            value.ok_or_else(|| format!("`{text}` is neither a whole number nor a value that the program stores"))
        });
        let guess = guess.transpose()?;
        let named = |name: &str| machine.find_store(name, location);
        let unknown = |name: &str| format!("there is no store `{name}` at this point");
        let after = self.after.as_deref().map(|name| named(name).ok_or_else(|| unknown(name))).transpose()?;
        let pays = self.pays.iter().try_fold(0, |pays, name| {
            let debt = machine.debts().iter().position(|&load| Some(load) == machine.find_event(name));
            debt.map(|index| pays | 1 << index).ok_or_else(|| format!("`{name}` is not an open debt"))
        })?;
        let read = |from| Move { pays, ..Move::new(thread, Choice::Read { from, spurious: self.spuriously }) };
        let choice = match (&self.reads, guess, after, location) {
            (Some(name), ..) if let Some(from) = named(name) => return Ok(read(from)),
            (Some(value), .., Some(location)) => {
                let stores = (0..=machine.graph.locations[location].last_position())
                    .rev()
                    .map(|position| machine.graph.locations[location].store_at(position));
                let moves: Vec<Move> = stores
                    .filter(|&store| machine.value_at(location, machine.graph.value(location, store)) == *value)
                    .map(read)
                    .collect();
                let legal = moves.iter().copied().find(|&next| machine.refusal(next).is_none());
                return legal.or(moves.first().copied()).ok_or_else(|| unknown(value));
            }
            (_, Some(value), _, Some(location)) => {
                let writes = machine.request(thread).stores(value).is_some() && !self.spuriously;
                Choice::Guess { value, after: after.or(writes.then(|| machine.graph.newest(location))) }
            }
            (_, _, Some(after), _) => Choice::Write { after },
            (None, None, _, Some(location)) if self.spuriously => return Ok(read(machine.graph.newest(location))),
            (None, None, ..) if machine.activity(thread) == Activity::Waiting => {
                let activity = machine.describe_activity(thread);
                return Err(format!(
                    "{0} has not been woken: {activity}. `step {0} spuriously` wakes it anyway",
                    self.thread
                ));
            }
            (None, None, ..) if !self.spuriously => machine.plain_default(thread),
            _ => return Err(format!("{} has nothing to read now: {}", self.thread, machine.describe_activity(thread))),
        };
        Ok(Move { pays, ..Move::new(thread, choice) })
    }
}

impl fmt::Display for StepText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.thread)?;
        let parts =
            [("reads", &self.reads), ("guesses", &self.guesses), ("after", &self.after), ("wakes", &self.wakes)];
        parts
            .iter()
            .try_for_each(|(word, operand)| operand.iter().try_for_each(|operand| write!(f, " {word} {operand}")))?;
        f.write_str(if self.spuriously { " spuriously" } else { "" })?;
        self.pays.iter().try_for_each(|load| write!(f, " pays {load}"))
    }
}
