//! Presenting a trace: moving through its stops, playing by itself, and adding notes.

use std::time::{Duration, Instant};

use crate::session::{Command, Done, Question};
use crate::tui::pane::Pane;
use crate::tui::stepper::Stepper;
use crate::tui::stepper::presenter::Presenter;
use crate::tui::theme::Role;

/// A stop lasts one beat of the configured pace, and one more for each so many characters to read.
const CHARACTERS_PER_BEAT: f64 = 30.0;
/// For checking a question or an expectation as it is added. Its author can wait longer than a class.
const STEPS_FOR_ANNOTATION: u64 = 5_000_000;

impl Stepper {
    pub(super) fn hides_answer(&self) -> bool {
        self.presenter.as_ref().is_some_and(|presenter| presenter.presentation().hides_answer())
    }

    /// A trace that opens with words shows them at once, but no step is taken unasked.
    pub(in crate::tui::stepper) fn begin_presenting(&mut self) {
        match self.presenter.as_ref().and_then(|presenter| presenter.script().upcoming()) {
            Some(Command::Step(_)) => self.arrive(Ok(())),
            Some(_) => self.forward(),
            None => {}
        }
    }

    pub(super) fn forward(&mut self) {
        let Some(presenter) = &mut self.presenter else { return };
        if presenter.presentation().hides_answer() {
            presenter.reveal_answer(&mut self.session);
        } else if presenter.script().is_at_end() && !presenter.script().strayed {
            self.view.say(Role::Warning, "That is the end of the trace. Go on by yourself from here, or go back.");
        } else {
            let done = presenter.forward(&mut self.session);
            self.arrive(done);
        }
    }

    pub(super) fn backward(&mut self) {
        let Some(presenter) = &mut self.presenter else { return };
        let done = presenter.backward(&mut self.session);
        self.arrive(done);
    }

    /// Sets the screen up for the stop that the script has come to.
    pub(super) fn arrive(&mut self, done: Done) {
        self.settle();
        let Some(presenter) = &mut self.presenter else { return };
        presenter.begin_stop();
        let script = presenter.script();
        self.view.set_focus(Pane::Choices);
        self.view.bring_forward(script.pane().and_then(Pane::named).unwrap_or_default());

        let asked_about = presenter.presentation().question().and_then(|question| question.claim.step());
        let step = asked_about.or_else(|| script.upcoming_step());
        let highlighted = step.and_then(|step| step.resolve(&mut self.session.machine).ok());
        let current = script.current().cloned();
        // The step that follows a question may be its answer.
        let would_answer = asked_about.is_none() && presenter.presentation().veil().verdicts;
        if let Some(next) = highlighted {
            self.select_move(next);
        }
        if would_answer {
            self.rebuild_menu(None);
        }
        if let Some(Command::Why(claim)) = current {
            self.explain_claim(&claim);
        }
        self.report(done);
    }

    pub(super) fn toggle_autoplay(&mut self) {
        match &mut self.presenter {
            None => self.view.say(Role::Warning, "Only a trace or a lesson can play by itself."),
            Some(presenter) if presenter.next_stop_at().is_some() => presenter.pause(),
            Some(_) => self.play_on(),
        }
    }

    /// Goes forward, and sets the time to do so again unless this was the end.
    pub(in crate::tui::stepper) fn play_on(&mut self) {
        let before = self.presenter.as_ref().map(Presenter::progress);
        self.forward();

        let time_to_read = self.time_to_read();
        let Some(presenter) = &mut self.presenter else { return };
        if before == Some(presenter.progress()) {
            presenter.pause();
        } else {
            presenter.play_on_at(Instant::now() + time_to_read);
        }
    }

    /// An explanation is skimmed, so it counts half.
    fn time_to_read(&self) -> Duration {
        let current = self.presenter.as_ref().and_then(|presenter| presenter.script().current());
        let narration = current.filter(|command| command.is_narration()).map_or(0, |command| command.to_string().len());
        let explanation = self.why.as_ref().map_or(0, |why| why.inquiry().explanation.text().len());
        let beats = 1.0 + (narration + explanation / 2) as f64 / CHARACTERS_PER_BEAT;
        Duration::from_secs_f64(beats * self.environment.config.autoplay_seconds)
    }

    /// Keeps a note, a question or an expectation with the current step.
    pub(super) fn annotate(&mut self, mut command: Command) {
        match self.verify(&mut command) {
            Ok(true) => self.view.say(Role::Synchronized, "Added to the trace at this step."),
            Ok(false) => self.view.say(Role::Bad, "Added, but the machine disagrees, so `replay` will fail on it."),
            Err(reason) => {
                self.view.say(Role::Bad, reason);
                return;
            }
        }
        self.session.history.annotate(command.clone());
        if let Some(presenter) = &mut self.presenter {
            presenter.insert(command);
        }
        self.backup.touch();
    }

    /// Whether the machine agrees with the command. A question that has no answer is given the machine's.
    fn verify(&mut self, command: &mut Command) -> Result<bool, String> {
        match command {
            Command::Ask(Question { answer, claim, .. }) => {
                let actual = self.session.check_within(claim, STEPS_FOR_ANNOTATION)?;
                let stated = *answer.get_or_insert(actual);
                Ok(stated == actual)
            }
            Command::Expect(expected, claim) => {
                let actual = self.session.check_within(claim, STEPS_FOR_ANNOTATION)?;
                Ok(*expected == actual)
            }
            _ => Ok(true),
        }
    }
}
