//! A move as a person writes it: `T2 reads a2`. It names threads and events, never a place in a menu.

use std::fmt;

use crate::machine::{Choice, Machine, Move, paid_by};
use crate::model::graph::{OUTPUT, Store};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StepText {
    thread: String,
    /// A store's name, or a value.
    reads: Option<String>,
    guesses: Option<i64>,
    after: Option<String>,
    spuriously: bool,
    pays: Vec<String>,
    /// What the step does, for the reader of a trace.
    pub comment: String,
}

const USAGE: &str =
    "expected a thread, then any of `reads STORE`, `after STORE`, `guesses NUMBER`, `spuriously` and `pays LOAD`";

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
                "guesses" => {
                    step.guesses = Some(operand()?.parse().map_err(|_| "expected a whole number after `guesses`")?)
                }
                "spuriously" => step.spuriously = true,
                _ => return Err(format!("`{word}` is not part of a step: {USAGE}")),
            }
        }
        if step.reads.is_some() && (step.after.is_some() || step.guesses.is_some()) {
            return Err("`reads` cannot go with `after` or `guesses`".into());
        }
        Ok(step)
    }

    /// Makes the move and gives its text, unless it is illegal.
    pub fn record(machine: &mut Machine, taken: Move) -> Option<Self> {
        let (debts, id) = (machine.debts().to_vec(), machine.graph.next_id());
        machine.apply(taken).ok()?;
        let event = &machine.graph[id];
        let mut step =
            Self { thread: machine.thread_name(taken.thread()), comment: machine.event_label(id), ..Self::default() };
        let place = |after| {
            Some(machine.store_name(after))
                .filter(|_| event.position < machine.graph.locations[event.location()].last_position())
        };
        match taken.choice {
            Choice::Proceed => {}
            _ if event.location() == OUTPUT => {}
            Choice::Read { from, spurious } => {
                (step.reads, step.spuriously) = (Some(machine.store_name(from)), spurious)
            }
            Choice::Write { after } => step.after = place(after),
            Choice::Guess { value, after } => {
                (step.guesses, step.after) = (Some(value as i64), after.and_then(place));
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
        let named =
            |name: &str| if name == "init" { Some(Store::Initial) } else { machine.find_event(name).map(Store::Event) };
        let unknown = |name: &str| format!("there is no store `{name}` at this point");
        let after = self.after.as_deref().map(|name| named(name).ok_or_else(|| unknown(name))).transpose()?;
        let pays = self.pays.iter().try_fold(0, |pays, name| {
            let debt = machine.debts().iter().position(|&load| Some(load) == machine.find_event(name));
            debt.map(|index| pays | 1 << index).ok_or_else(|| format!("`{name}` is not an open debt"))
        })?;
        let read = |from| Move { pays, ..Move::new(thread, Choice::Read { from, spurious: self.spuriously }) };
        let choice = match (&self.reads, self.guesses, after, location) {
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
                let writes = machine.request(thread).stores(value as u64).is_some() && !self.spuriously;
                Choice::Guess { value: value as u64, after: after.or(writes.then(|| machine.graph.newest(location))) }
            }
            (_, _, Some(after), _) => Choice::Write { after },
            (None, None, _, Some(location)) if self.spuriously => return Ok(read(machine.graph.newest(location))),
            (None, None, ..) if !self.spuriously => machine.plain_default(thread),
            _ => return Err(format!("{} has nothing to read now: {}", self.thread, machine.describe_activity(thread))),
        };
        Ok(Move { pays, ..Move::new(thread, choice) })
    }
}

impl fmt::Display for StepText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.thread)?;
        let parts = [
            ("reads", self.reads.clone()),
            ("guesses", self.guesses.map(|value| value.to_string())),
            ("after", self.after.clone()),
        ];
        parts
            .iter()
            .try_for_each(|(word, operand)| operand.iter().try_for_each(|operand| write!(f, " {word} {operand}")))?;
        f.write_str(if self.spuriously { " spuriously" } else { "" })?;
        self.pays.iter().try_for_each(|load| write!(f, " pays {load}"))
    }
}
