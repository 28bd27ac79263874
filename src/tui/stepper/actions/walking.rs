//! Stepping, running and going back.

use crate::explore;
use crate::machine::{Action, Activity, Machine, Move, Scope};
use crate::model::graph::{Kind, ThreadId};
use crate::scene::subject::MOST_BRANCHES;
use crate::session::{Command, Done};
use crate::text::count;
use crate::tui::pane::Pane;
use crate::tui::stepper::Stepper;
use crate::tui::theme::Role;

/// One key takes no more steps than this, so that an endless loop gives the keyboard back.
const STEPS_PER_KEY: usize = 50_000;
/// To tell whether a thread has a real choice, so many of the newest stores are tried.
const STORES_TRIED: u32 = 16;

/// Why a run has stopped before it had to.
struct Pause {
    thread: ThreadId,
    reason: String,
}

impl Stepper {
    pub(super) fn execute(&mut self, command: &Command) {
        let done = self.session.execute(command);
        self.changed(done);
    }

    pub(super) fn take_choice(&mut self, index: usize) {
        let Some(&next) = self.menu.moves().get(index) else {
            self.view.say(Role::Warning, self.lack_of_choice(index));
            return;
        };
        if is_formality(self.machine(), next.thread()) {
            let mut first = Some(next);
            self.run_with(STEPS_PER_KEY, |stepper| first.take().or_else(|| stepper.next_formality(next.thread())));
            return;
        }
        match self.session.take(next) {
            Ok(()) => self.changed(Ok(())),
            refused => self.report(refused),
        }
    }

    fn next_formality(&mut self, thread: ThreadId) -> Option<Move> {
        let machine = &mut self.session.machine;
        is_formality(machine, thread).then(|| legal_moves(machine, thread, 1, 1).pop()).flatten()
    }

    /// Whether the next step in the history is a formality, and the last step was one by the same thread.
    fn is_amid_formalities(&self) -> bool {
        let machine = self.machine();
        let Some((last, next)) = machine.last_step().zip(self.session.history.redo_move()) else { return false };
        let last = &machine.graph[last];
        matches!(last.kind, Kind::Spawn(_) | Kind::Join(_))
            && last.thread() == next.thread()
            && is_formality(machine, next.thread())
    }

    fn lack_of_choice(&self, index: usize) -> String {
        if !self.menu.moves().is_empty() {
            return format!("There is no choice {}.", index + 1);
        }
        let machine = self.machine();
        format!("{} cannot step: {}.", machine.thread_name(self.thread), machine.describe_activity(self.thread))
    }

    /// Takes the highlighted choice, then goes on for as long as the thread has only one.
    pub(super) fn skip(&mut self) {
        let thread = self.thread;
        let mut highlighted = self.menu.highlighted();
        self.run_with(STEPS_PER_KEY, |stepper| highlighted.take().or_else(|| stepper.only_move(thread)));
    }

    fn only_move(&mut self, thread: ThreadId) -> Option<Move> {
        let machine = &mut self.session.machine;
        let may_guess = !self.survey.values_to_guess(machine, thread).is_empty();
        if may_guess || machine.idle_iteration(thread).is_some() {
            return None;
        }
        match legal_moves(machine, thread, STORES_TRIED, 2)[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    /// The threads take turns, and each reads the newest store.
    pub(super) fn run(&mut self, most: Option<usize>) {
        let most = most.unwrap_or(STEPS_PER_KEY).min(STEPS_PER_KEY);
        let mut turn = self.thread;
        self.run_with(most, |stepper| {
            let machine = &mut stepper.session.machine;
            let threads = machine.thread_count();
            let next = (turn..turn + threads).find_map(|thread| legal_moves(machine, thread % threads, 1, 1).pop())?;
            turn = next.thread() + 1;
            Some(next)
        });
    }

    fn run_with(&mut self, most: usize, pick: impl FnMut(&mut Self) -> Option<Move>) {
        let start = self.machine().step_count();
        let (done, pause) = match self.take_steps(most, pick) {
            Ok(pause) => (Ok(()), pause),
            Err(refused) => (Err(refused), None),
        };
        if let Some(pause) = &pause {
            self.thread = pause.thread;
        }
        self.changed(done);

        let taken = self.machine().step_count() - start;
        let steps = count(taken, "step");
        if let Some(Pause { reason, .. }) = pause {
            self.view.say(Role::Warning, format!("Paused after {steps}, {reason}."));
        } else if taken >= STEPS_PER_KEY {
            self.view.say(Role::Warning, format!("Paused after {steps}."));
        }
    }

    /// Steps with `pick` until it has nothing, or a breakpoint, the first race or a failure comes up.
    fn take_steps(&mut self, most: usize, mut pick: impl FnMut(&mut Self) -> Option<Move>) -> Done<Option<Pause>> {
        let start = self.machine().step_count();
        let had_race = self.machine().race_count() > 0;
        while self.machine().step_count() - start < most
            && let Some(next) = pick(self)
        {
            let thread = next.thread();
            // A run that begins at a breakpoint must get past it.
            if self.machine().step_count() > start
                && let Some(place) = self.breakpoints.ahead_of(self.machine(), thread)
            {
                return Ok(Some(Pause { thread, reason: format!("at the breakpoint on {place}") }));
            }

            self.session.take(next)?;
            let is_first_race = !had_race && self.machine().race_count() > 0;
            if is_first_race || self.machine().failure(thread).is_some() {
                return Ok(Some(Pause { thread, reason: "at a finding".into() }));
            }
        }
        Ok(None)
    }

    pub(super) fn random_step(&mut self) {
        let Some(next) = explore::random_move(&mut self.session.machine, &mut self.rng) else {
            self.view.say(Role::Warning, "No thread can make progress.");
            return;
        };
        // The machine has taken it already, but the history has not.
        self.session.machine.undo_step();
        self.thread = next.thread();
        let done = self.session.take(next);
        self.changed(done);
    }

    pub(super) fn undo(&mut self) {
        if !self.session.undo() {
            self.view.say(Role::Warning, "This is the start: there is nothing to undo.");
            return;
        }
        while self.is_amid_formalities() && self.session.undo() {}
        self.changed(Ok(()));
        if let Some(undone) = self.session.history.redo_move() {
            self.select_move(undone);
        }
    }

    pub(super) fn redo(&mut self) {
        let mut redone = self.session.redo();
        while matches!(redone, Ok(true)) && self.is_amid_formalities() {
            redone = self.session.redo();
        }
        match redone {
            Ok(false) => self.view.say(Role::Warning, "There is nothing to redo."),
            Ok(true) => self.changed(Ok(())),
            Err(refused) => self.changed(Err(refused)),
        }
    }

    pub(super) fn restart(&mut self) {
        self.thread = 0;
        self.execute(&Command::Restart);
    }

    /// The one under the cursor.
    pub(super) fn walk_along_branch(&mut self) {
        let branches = self.session.history.branches(MOST_BRANCHES);
        if let Some(branch) = branches.get(self.view.row(Pane::History)) {
            let done = self.session.walk_along(branch);
            self.changed(done);
        }
    }

    /// The one under the cursor, which stays on it.
    pub(super) fn walk_to_outcome(&mut self) {
        let row = self.view.row(Pane::Outcomes);
        let Some(moves) = self.survey.rows().get_index(row).and_then(|key| self.survey.witness(key)) else {
            self.view.say(Role::Warning, "No execution leads there.");
            return;
        };
        let done = self.session.walk_to(moves);
        self.changed(done);
        self.view.go_to_row(Pane::Outcomes, row);
    }
}

/// Starting or joining a thread offers no choice, so a run of such steps takes one key, forwards or back.
fn is_formality(machine: &Machine, thread: ThreadId) -> bool {
    machine.activity(thread) == Activity::Ready
        && matches!(machine.request(thread).action, Action::Spawn | Action::Join)
}

/// The first `most` of the thread's legal moves among the `newest` stores. A lone move is not tried.
fn legal_moves(machine: &mut Machine, thread: ThreadId, newest: u32, most: usize) -> Vec<Move> {
    let may_move = match machine.activity(thread) {
        Activity::Spinning => machine.movable_threads().contains(&thread),
        Activity::Ready => !machine.is_full(),
        _ => false,
    };
    let mut moves = Vec::new();
    if may_move {
        machine.choices(thread, Scope { newest, forbidden: false }, &mut moves);
    }
    if moves.len() <= 1 {
        return moves;
    }

    let mut legal = Vec::new();
    for next in moves {
        if legal.len() < most && explore::take(machine, next).is_ok() {
            machine.undo();
            legal.push(next);
        }
    }
    legal
}
