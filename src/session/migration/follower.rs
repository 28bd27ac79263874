//! The new walk, which follows the old one event by event and writes its own commands down.

use super::counterpart::Counterpart;
use super::matches::{Match, Matches};
use crate::machine::{Action, Activity, Effect, Machine, Move, Scope};
use crate::model::graph::{EventId, ThreadId};
use crate::program::Order;
use crate::program::sync::{Family, SyncOp};
use crate::session::trace::{Claim, Command, StepText};
use crate::session::walk::Session;

/// How many steps that format 1 did not have may come before a counterpart.
const MOST_EXTRA_STEPS: usize = 100_000;
/// A counterpart is looked for among the moves that act on this many of the newest stores.
const RECENT_STORES: u32 = 64;

pub struct Follower {
    session: Session,
    matches: Matches,
    /// What it has done since they were last taken.
    commands: Vec<Command>,
}

/// Each function that gives an `Option<()>` gives `None` if the old walk cannot be followed.
impl Follower {
    pub fn new(session: Session) -> Self {
        Self { session, matches: Matches::default(), commands: Vec::new() }
    }

    pub fn take_commands(&mut self) -> Vec<Command> {
        std::mem::take(&mut self.commands)
    }

    pub fn execute(&mut self, command: Command) -> Option<()> {
        self.session.execute(&command).ok()?;
        self.commands.push(command);
        Some(())
    }

    /// `None` if that cannot be told.
    pub fn holds(&mut self, claim: &Claim) -> Option<bool> {
        self.session.check(claim).ok()
    }

    /// The claim, with today's names for the old walk's events.
    pub fn rename(&self, old: &Machine, claim: &Claim) -> Option<Claim> {
        let translation = self.matches.between(old, &self.session.machine);
        claim.with_names(|name| translation.name(name))
    }

    /// Today's walk may show more findings, but nothing else may differ.
    pub fn agrees_with(&mut self, old: &mut Machine) -> bool {
        let new = &mut self.session.machine;
        let kinds: Vec<_> = new.findings().iter().map(|finding| finding.kind).collect();
        let before = old.outcome();
        let now = new.outcome();
        before.values == now.values
            && before.output == now.output
            && old.findings().iter().all(|finding| kinds.contains(&finding.kind))
    }

    /// The old walk has gone back. Gives the number of steps that this one must undo.
    pub fn forget_undone(&mut self, old: &Machine) -> usize {
        let kept = self.matches.truncate(old.depth());
        kept.map_or(0, |kept| self.session.machine.step_count() - kept)
    }

    /// The old walk has taken a step.
    pub fn follow_step(&mut self, old: &Machine) -> Option<()> {
        let id = old.last_step()?;
        let thread = old.graph[id].thread();
        if thread >= self.session.machine.thread_count() {
            return None;
        }

        let steps_before = self.session.machine.step_count();
        self.follow_event(old, id)?;
        let new = &self.session.machine;
        let latest = new.graph.threads()[thread].events.last();
        self.matches.push(Match { steps_before, event: latest.map(|&latest| new.principal(latest)) });

        if let Activity::Stopped(_) = old.activity(thread) {
            self.finish_thread(thread);
        }
        Some(())
    }

    /// Only what the user wrote must have a counterpart. Whether the lack of another matters shows at the end.
    fn follow_event(&mut self, old: &Machine, id: EventId) -> Option<()> {
        let thread = old.graph[id].thread();
        let wanted = Counterpart::of(old, id);
        match wanted {
            Counterpart::Same => self.reach(old, id, wanted)?,
            Counterpart::Operation { .. } => {
                self.reach(old, id, wanted);
            }
            Counterpart::Call => {
                let new = &self.session.machine;
                if new.span(thread) == old.span_of(id) && new.grouping(thread).is_inner {
                    self.take_extra_step(thread);
                }
            }
            Counterpart::Nothing => {}
        }
        Some(())
    }

    fn finish_thread(&mut self, thread: ThreadId) {
        for _ in 0..MOST_EXTRA_STEPS {
            if self.take_extra_step(thread).is_none() {
                break;
            }
        }
    }

    /// Steps the thread up to and through the counterpart of an old event.
    fn reach(&mut self, old: &Machine, id: EventId, wanted: Counterpart) -> Option<()> {
        for _ in 0..MOST_EXTRA_STEPS {
            for next in self.candidates(old, id, wanted) {
                if self.begins_counterpart(next, old.request_of(id).action, wanted) {
                    return self.take(next);
                }
            }
            self.take_extra_step(old.graph[id].thread())?;
        }
        None
    }

    /// The thread's moves that might be the counterpart.
    fn candidates(&mut self, old: &Machine, id: EventId, wanted: Counterpart) -> Vec<Move> {
        let thread = old.graph[id].thread();
        let new = &mut self.session.machine;
        if !new.can_step(thread) || is_nested_locking(new, thread) {
            return Vec::new();
        }

        let is_users_access = new.request(thread).sync().is_none() && !new.grouping(thread).is_inner;
        if is_users_access && matches!(wanted, Counterpart::Same) {
            return Vec::from_iter(self.matches.between(old, new).move_of(id));
        }
        let mut moves = Vec::new();
        new.choices(thread, Scope { newest: RECENT_STORES, ..Scope::LEGAL }, &mut moves);
        moves
    }

    fn begins_counterpart(&mut self, next: Move, old_action: Action, wanted: Counterpart) -> bool {
        let is_counterpart = |new: &Machine, id: EventId| match wanted {
            Counterpart::Operation { is_one, answer } => {
                new.sync_of(id).is_some_and(is_one) && answer.is_none_or(|answer| answer == new.answer_of(id))
            }
            _ => new.request_of(id).action == old_action && !new.grouping_of(id).is_inner,
        };
        self.session.machine.trying(next, is_counterpart) == Some(true)
    }

    /// Takes the thread's next step if format 1 had no event of its own for it.
    fn take_extra_step(&mut self, thread: ThreadId) -> Option<()> {
        let new = &mut self.session.machine;
        let is_nested = is_nested_locking(new, thread);
        let next = Move::new(thread, new.plain_default(thread));
        let is_extra = new.trying(next, |new, id| is_nested || is_new_since_format_1(new, id))?;
        if is_extra { self.take(next) } else { None }
    }

    fn take(&mut self, next: Move) -> Option<()> {
        let step = StepText::record(&mut self.session.machine, next)?;
        self.session.history.advance(next);
        self.commands.push(Command::Step(step));
        Some(())
    }
}

fn is_new_since_format_1(new: &Machine, id: EventId) -> bool {
    match new.request_of(id).action {
        Action::Fence | Action::Destroy(_) | Action::Sync(SyncOp::Wake(_) | SyncOp::Retire(_)) => true,
        _ => new.grouping_of(id).is_inner,
    }
}

/// Whether the thread's next operation only changes how often it holds a recursive mutex.
fn is_nested_locking(new: &Machine, thread: ThreadId) -> bool {
    let Some(op) = new.request(thread).sync().filter(|op| op.family() == Family::Mutex) else { return false };
    let Some(location) = new.location(thread) else { return false };
    let state = new.graph.value(location, new.graph.newest(location));
    matches!(new.effect_on(thread, op, state), Effect::Proceeds { new: Some(_), order: Order::Relaxed, .. })
}
