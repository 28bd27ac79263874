//! Stepping, running and going back.

use super::Stepper;
use crate::explore;
use crate::machine::{Activity, Move, Scope};
use crate::model::graph::ThreadId;
use crate::session::Branch;
use crate::text::count;
use crate::tui::theme::Role;

/// One key takes no more steps than this, so that an endless loop gives the keyboard back.
const STEPS_PER_KEY: usize = 50_000;

impl Stepper {
    /// The first `most` of the thread's legal moves.
    fn legal_moves(&mut self, thread: ThreadId, most: usize) -> Vec<Move> {
        let (machine, mut moves) = (&mut self.session.machine, Vec::new());
        let may_move = match machine.activity(thread) {
            Activity::Spinning => machine.movable_threads().contains(&thread),
            activity => activity == Activity::Ready && !machine.is_full(),
        };
        if may_move {
            machine.choices(thread, Scope { newest: if most == 1 { 1 } else { 16 }, forbidden: false }, &mut moves);
        }
        if moves.len() > 1 {
            moves = moves
                .into_iter()
                .filter(|&next| explore::take(machine, next).map(|()| machine.undo()).is_ok())
                .take(most)
                .collect();
        }
        moves
    }

    pub(super) fn take_choice(&mut self, index: usize) {
        let Some(&next) = self.menu.moves.get(index) else {
            let (name, activity) =
                (self.machine().thread_name(self.thread), self.machine().describe_activity(self.thread));
            return self.say(
                Role::Warning,
                if self.menu.moves.is_empty() {
                    format!("{name} cannot step: {activity}.")
                } else {
                    format!("There is no choice {}.", index + 1)
                },
            );
        };
        match self.session.take(next) {
            Ok(()) => self.changed(Ok(())),
            refused => self.report(refused),
        }
    }

    /// Why a run should pause before the thread's next step.
    fn breakpoint(&self, thread: ThreadId) -> Option<String> {
        let machine = self.machine();
        let line = (!self.breakpoints.lines.is_empty())
            .then(|| machine.line(thread))
            .filter(|line| self.breakpoints.lines.contains(line));
        let location = || {
            machine
                .location(thread)
                .filter(|_| !self.breakpoints.locations.is_empty())
                .map(|location| machine.location_name(location))
        };
        line.map(|line| format!("line {line}"))
            .or_else(|| location().filter(|name| self.breakpoints.locations.contains(name)))
    }

    /// Steps with `pick` until it has nothing, or a breakpoint, a race or a failure comes up.
    fn run_with(&mut self, most: usize, mut pick: impl FnMut(&mut Self) -> Option<Move>) {
        let (start, races, mut done) = (self.machine().step_count(), self.machine().race_count(), Ok(()));
        let mut pause = None;
        while let Some(next) = (self.machine().step_count() - start < most && done.is_ok() && pause.is_none())
            .then(|| pick(self))
            .flatten()
        {
            pause = self
                .breakpoint(next.thread())
                .filter(|_| self.machine().step_count() > start)
                .map(|place| (next.thread(), format!("at the breakpoint on {place}")));
            if pause.is_none() {
                done = self.session.take(next);
                let has_failed = self.machine().failure(next.thread()).is_some()
                    || (self.machine().race_count() > races && races == 0);
                pause = has_failed.then(|| (next.thread(), "at a finding".into()));
            }
        }
        self.thread = pause.as_ref().map_or(self.thread, |(thread, _)| *thread);
        self.changed(done);
        let steps = count(self.machine().step_count() - start, "step");
        match pause {
            Some((_, reason)) => self.say(Role::Warning, format!("Paused after {steps}, {reason}.")),
            None if self.machine().step_count() - start >= STEPS_PER_KEY => {
                self.say(Role::Warning, format!("Paused after {steps}."))
            }
            None => {}
        }
    }

    /// Takes the highlighted choice, then goes on for as long as the thread has only one.
    pub(super) fn skip(&mut self) {
        let (thread, mut first) = (self.thread, self.menu.highlighted());
        self.run_with(STEPS_PER_KEY, |this| {
            first.take().or_else(|| {
                let may_guess = !this
                    .outcomes
                    .guessable
                    .values(this.machine(), thread, this.machine().rules.guessing(), &[])
                    .is_empty();
                let is_free = !may_guess && this.machine().idle_iteration(thread).is_none();
                is_free
                    .then(|| this.legal_moves(thread, 2))
                    .and_then(|moves| <[Move; 1]>::try_from(moves).ok())
                    .map(|[only]| only)
            })
        });
    }

    /// The threads take turns, and each reads the newest store.
    pub(super) fn run(&mut self, most: Option<usize>) {
        let mut turn = self.thread;
        self.run_with(most.unwrap_or(STEPS_PER_KEY).min(STEPS_PER_KEY), |this| {
            let threads = this.machine().thread_count();
            let next = (turn..turn + threads).find_map(|thread| this.legal_moves(thread % threads, 1).pop())?;
            turn = next.thread() + 1;
            Some(next)
        });
    }

    pub(super) fn random_step(&mut self) {
        let Some(next) = explore::random_move(&mut self.session.machine, &mut self.rng) else {
            return self.say(Role::Warning, "No thread can make progress.");
        };
        self.session.machine.undo_step();
        self.thread = next.thread();
        let done = self.session.take(next);
        self.changed(done);
    }

    pub(super) fn undo(&mut self) {
        if !self.session.undo() {
            return self.say(Role::Warning, "This is the start: there is nothing to undo.");
        }
        self.changed(Ok(()));
        self.session.history.redo_move().into_iter().for_each(|undone| self.select_move(undone));
    }

    pub(super) fn redo(&mut self) {
        match self.session.redo() {
            Ok(false) => self.say(Role::Warning, "There is nothing to redo."),
            done => self.changed(done.map(drop)),
        }
    }

    pub(super) fn walk_along(&mut self, branch: &Branch) {
        let done = self.session.walk_along(branch);
        self.changed(done);
    }

    pub(super) fn walk_to(&mut self, moves: &[Move]) {
        let done = self.session.walk_to(moves);
        self.changed(done);
    }
}
