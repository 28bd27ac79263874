//! Reads a trace of format 1 as one of format 2.
//!
//! Format 1 has a step for every access inside the library of its day. The trace is therefore played against that
//! library, and a second session follows it in today's steps: each event that the user wrote, and each operation that
//! synchronises, is matched with its counterpart. The result counts only if both walks come to the same. If they do not,
//! because the program now means something else, the trace stays in format 1 and is played against its own library.

use super::notation::StepText;
use super::{Claim, Command, Session, Trace};
use crate::machine::{Action, Activity, Choice, Effect, Machine, Move, Scope};
use crate::model::graph::{EventId, Store, ThreadId};
use crate::program::Edition;
use crate::program::Order;
use crate::program::sync::{Family, Queue, SyncOp};

/// How many steps that format 1 did not have may come before a counterpart.
const MOST_EXTRA_STEPS: usize = 100_000;

/// What stands for an old event today.
#[derive(Clone, Copy)]
enum Counterpart {
    /// The same action at the same place.
    Same,
    /// One of these operations, and its answer if that matters.
    Operation(fn(SyncOp) -> bool, Option<u64>),
    /// The event begins a call into the library, which may be a step of plain accesses.
    Call,
    Nothing,
}

fn counterpart(old: &Machine, id: EventId) -> Counterpart {
    use SyncOp::*;
    let (event, request, grouping) = (&old.graph[id], old.request_of(id), old.grouping_of(id));
    let calls = old.library_calls(id);
    let is_in = |name: &str| calls.contains(&name);
    let operation = |is_one: fn(SyncOp) -> bool| Counterpart::Operation(is_one, None);
    let answering = |is_one: fn(SyncOp) -> bool, answer: u64| Counterpart::Operation(is_one, Some(answer));
    match (request.sync(), calls.first().copied().unwrap_or("")) {
        _ if !grouping.in_library => Counterpart::Same,
        _ if request.is_plain() => {
            if grouping.is_same_call {
                Counterpart::Nothing
            } else {
                Counterpart::Call
            }
        }
        (Some(Lock(_) | TryLock { .. }), _) => {
            answering(|op| matches!(op, Lock(_) | TryLock { .. }), old.answer_of(id))
        }
        (Some(Unlock), _) if is_in("pthread_cond_wait") => operation(|op| op == Enqueue(Queue::Condition)),
        (Some(Unlock), _) => operation(|op| op == Unlock),
        (None, "pthread_cond_broadcast") => operation(SyncOp::notifies),
        (_, "pthread_cond_broadcast" | "pthread_cond_wait" | "lock" | "unlock") => Counterpart::Nothing,
        (_, "release") => operation(|op| op == Release),
        (_, "try_acquire") if event.writes() => answering(|op| matches!(op, Acquire | TryAcquire { .. }), 1),
        (_, "try_acquire") if !is_in("acquire") && (request.compares() || event.read as i64 <= 0) => {
            answering(|op| matches!(op, TryAcquire { .. }), 0)
        }
        (_, "count_down") => operation(|op| op == CountDown),
        (_, "try_wait") if event.read == 0 || !is_in("wait") => {
            answering(|op| matches!(op, AwaitZero | TestZero), u64::from(event.read == 0))
        }
        (_, "__once_begin") if event.read != 1 => answering(|op| op == BeginOnce, event.writes().into()),
        (_, "__once_end") => operation(|op| op == EndOnce),
        (_, "shared_ptr") => operation(|op| op == AddOwner),
        (_, "~shared_ptr") if event.writes() => operation(|op| op == DropOwner),
        (_, "use_count") => answering(|op| op == CountOwners, event.read),
        (_, "try_acquire" | "try_wait" | "__once_begin" | "~shared_ptr") => Counterpart::Nothing,
        _ => Counterpart::Same,
    }
}

struct Migration {
    old: Session,
    new: Session,
    /// For each move of the old walk: how many steps the new one had before it, and the new event that stands for it.
    matches: Vec<(usize, Option<EventId>)>,
    /// What the new session has done for the current command.
    commands: Vec<Command>,
}

/// A trace of today's format comes back as it is.
pub fn migrate(trace: Trace) -> Trace {
    if trace.edition == Edition::Current { trace } else { in_todays_steps(&trace).unwrap_or(trace) }
}

fn in_todays_steps(trace: &Trace) -> Option<Trace> {
    let mut migrated = Trace { edition: Edition::Current, commands: Vec::new(), ..trace.clone() };
    let mut migration =
        Migration { old: trace.open().ok()?, new: migrated.open().ok()?, matches: Vec::new(), commands: Vec::new() };
    for (line, command) in &trace.commands {
        migration.follow(command)?;
        migrated.commands.extend(migration.commands.drain(..).map(|command| (*line, command)));
    }
    migration.agrees().then_some(migrated)
}

impl Migration {
    fn follow(&mut self, command: &Command) -> Option<()> {
        if matches!(command, Command::Undo(_) | Command::Restart) && !self.agrees() {
            return None;
        }
        self.old.execute(command).ok()?;
        let command = match command {
            Command::Step(_) => return self.follow_step(),
            Command::Undo(_) | Command::Restart => {
                let kept = self.old.machine.depth();
                let steps = self.new.machine.step_count();
                let undone = self.matches.get(kept).map_or(0, |(before, _)| steps - before);
                self.matches.truncate(kept);
                match command {
                    Command::Restart => Command::Restart,
                    _ if undone == 0 => return Some(()),
                    _ => Command::Undo(undone),
                }
            }
            Command::Expect(holds, claim) => Command::Expect(*holds, self.translate(claim, Some(*holds))?),
            Command::Why(claim) => Command::Why(self.translate(claim, None)?),
            Command::Ask(question) => Command::Ask(super::Question {
                claim: self.translate(&question.claim, question.answer)?,
                ..question.clone()
            }),
            other => other.clone(),
        };
        self.new.execute(&command).ok()?;
        self.commands.push(command);
        Some(())
    }

    /// Today's walk may show more findings, but nothing else may differ.
    fn agrees(&mut self) -> bool {
        let (old, new) = (&mut self.old.machine, &mut self.new.machine);
        let kinds: Vec<_> = new.findings().iter().map(|finding| finding.kind).collect();
        let (before, now) = (old.outcome(), new.outcome());
        (before.values, before.output) == (now.values, now.output)
            && old.findings().iter().all(|finding| kinds.contains(&finding.kind))
    }

    fn translate(&mut self, claim: &Claim, expected: Option<bool>) -> Option<Claim> {
        let rename =
            |name: &str| Some(self.new.machine.event_name(self.new_event(self.old.machine.find_event(name)?)?));
        let translated = claim.with_names(rename)?;
        // What a search can reach does not depend on how the walk is written.
        if claim.needs_search() {
            return Some(translated);
        }
        let holds = self.new.check(&translated).ok();
        ((holds.is_some() && holds == expected) || holds == self.old.check(claim).ok()).then_some(translated)
    }

    fn new_event(&self, old: EventId) -> Option<EventId> {
        let first = self.old.machine.graph.events.len() - self.old.machine.depth();
        self.matches.get(old.number().checked_sub(first)?)?.1
    }

    fn follow_step(&mut self) -> Option<()> {
        let id = self.old.machine.last_step()?;
        let (thread, steps_before) = (self.old.machine.graph[id].thread(), self.new.machine.step_count());
        let wanted = counterpart(&self.old.machine, id);
        match wanted {
            _ if thread >= self.new.machine.thread_count() => return None,
            Counterpart::Nothing => {}
            Counterpart::Call if self.new.machine.span(thread) != self.old.machine.span_of(id) => {}
            Counterpart::Call => drop(self.new.machine.grouping(thread).is_inner && self.take_extra_step(thread)),
            Counterpart::Operation(..) => drop(self.reach(id, wanted)),
            Counterpart::Same => self.reach(id, wanted)?,
        }
        let own = self.new.machine.graph.threads()[thread].events.last();
        self.matches.push((steps_before, own.map(|&last| self.new.machine.principal(last))));
        if let Activity::Stopped(_) = self.old.machine.activity(thread) {
            (0..MOST_EXTRA_STEPS).take_while(|_| self.take_extra_step(thread)).for_each(drop);
        }
        Some(())
    }

    /// Steps the thread up to and through the counterpart of an old event.
    fn reach(&mut self, old: EventId, wanted: Counterpart) -> Option<()> {
        let thread = self.old.machine.graph[old].thread();
        for _ in 0..MOST_EXTRA_STEPS {
            let found = self.candidates(old, wanted).into_iter().find(|&next| self.leads_to(next, old, wanted));
            if let Some(next) = found {
                return self.take(next);
            } else if !self.take_extra_step(thread) {
                break;
            }
        }
        None
    }

    fn candidates(&mut self, old: EventId, wanted: Counterpart) -> Vec<Move> {
        let (taken, mut moves) = (self.old.machine.move_of(old), Vec::new());
        let (thread, new) = (taken.thread(), &self.new.machine);
        if !new.can_step(thread) || self.is_nested_locking(thread) {
            return moves;
        } else if new.request(thread).sync().is_some()
            || new.grouping(thread).is_inner
            || !matches!(wanted, Counterpart::Same)
        {
            self.new.machine.choices(thread, Scope { newest: 64, ..Scope::LEGAL }, &mut moves);
            return moves;
        }
        let choice = match taken.choice {
            Choice::Read { from, spurious } => self.new_store(old, from).map(|from| Choice::Read { from, spurious }),
            Choice::Write { after } => self.new_store(old, after).map(|after| Choice::Write { after }),
            Choice::Guess { value, after } => {
                let after = after.and_then(|after| self.new_store(old, after));
                self.new_value(old, value).map(|value| Choice::Guess { value, after })
            }
            choice => Some(choice),
        };
        Vec::from_iter(choice.map(|choice| Move { choice, ..taken }))
    }

    /// The store of the new walk that stands where this one stood when the old event was made.
    fn new_store(&self, event: EventId, store: Store) -> Option<Store> {
        let (old, new) = (&self.old.machine, &self.new.machine);
        let (was_at, location) = (old.graph[event].location(), new.location(old.graph[event].thread())?);
        let place = &new.graph.locations[location];
        let is_written_by_user = |id: &EventId| !old.grouping_of(*id).in_library || !old.request_of(*id).is_plain();
        let matched = store.event().filter(is_written_by_user).and_then(|id| self.new_event(id));
        if let Some(id) = matched.filter(|&id| new.graph[id].writes() && new.graph[id].location() == location) {
            return Some(Store::Event(id));
        }
        let newer = old.graph.locations[was_at].last_position() - old.graph.position(store);
        if newer == u32::from(old.graph[event].writes()) {
            return Some(new.graph.newest(location));
        } else if store == Store::Initial {
            return Some(store);
        }
        let value = old.value_at(was_at, old.graph.value(was_at, store));
        let mut stores = (0..=place.last_position()).rev().map(|position| place.store_at(position));
        stores.find(|&store| new.value_at(location, new.graph.value(location, store)) == value)
    }

    /// A guessed pointer has other bits today.
    fn new_value(&self, event: EventId, value: u64) -> Option<u64> {
        let (old, thread) = (&self.old.machine, self.old.machine.graph[event].thread());
        match super::guesses::name(old, old.graph[event].location(), value) {
            Some(name) => super::guesses::value(&self.new.machine, thread, &name),
            None => Some(value),
        }
    }

    /// Whether the step that this move begins is the counterpart.
    fn leads_to(&mut self, next: Move, old: EventId, wanted: Counterpart) -> bool {
        let (before, new) = (&self.old.machine, &mut self.new.machine);
        let is_counterpart = |new: &Machine, id: EventId| match wanted {
            Counterpart::Operation(is_one, answer) => {
                new.sync_of(id).is_some_and(is_one) && answer.is_none_or(|answer| answer == new.answer_of(id))
            }
            _ => new.request_of(id).action == before.request_of(old).action && !new.grouping_of(id).is_inner,
        };
        new.trying(next, is_counterpart) == Some(true)
    }

    fn is_nested_locking(&self, thread: ThreadId) -> bool {
        let new = &self.new.machine;
        let on_mutex = new.request(thread).sync().filter(|op| op.family() == Family::Mutex).zip(new.location(thread));
        on_mutex.is_some_and(|(op, location)| {
            let effect = new.effect_on(thread, op, new.graph.value(location, new.graph.newest(location)));
            matches!(effect, Effect::Proceeds { new: Some(_), order: Order::Relaxed, .. })
        })
    }

    /// Takes the thread's next step if format 1 had no event of its own for it.
    fn take_extra_step(&mut self, thread: ThreadId) -> bool {
        let is_nested = self.is_nested_locking(thread);
        let new = &mut self.new.machine;
        let next = Move::new(thread, new.plain_default(thread));
        let is_extra = |new: &Machine, id: EventId| {
            let action = new.request_of(id).action;
            is_nested
                || new.grouping_of(id).is_inner
                || matches!(
                    action,
                    Action::Fence | Action::Destroy(_) | Action::Sync(SyncOp::Wake(_) | SyncOp::Retire(_))
                )
        };
        new.trying(next, is_extra) == Some(true) && self.take(next).is_some()
    }

    fn take(&mut self, next: Move) -> Option<()> {
        let step = StepText::record(&mut self.new.machine, next)?;
        self.new.history.advance(next);
        self.commands.push(Command::Step(step));
        Some(())
    }
}
