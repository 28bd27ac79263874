//! Presenting a trace: moving through its stops, hiding answers, and playing by itself.

use std::time::{Duration, Instant};

use super::Stepper;
use crate::session::{Command, Done, Question, Script, Trace};
use crate::tui::pane::Pane;
use crate::tui::theme::Role;

/// A note stays for as long as it takes to read this many characters, times the configured pace.
const CHARACTERS_PER_BEAT: f64 = 30.0;
/// Checking an answer must not hold up the class; `replay` checks it fully.
const STEPS_FOR_ANSWER: u64 = 500_000;

pub struct Presenter {
    pub script: Script,
    /// The answer to the question at this stop, once it has been asked for.
    pub answer: Option<String>,
    pub autoplay: Option<Instant>,
}

impl Presenter {
    pub fn new(trace: Trace) -> Self {
        Self { script: Script::new(trace), answer: None, autoplay: None }
    }

    pub fn leave_script(&mut self) {
        (self.script.strayed, self.autoplay) = (true, None);
    }

    pub fn question(&self) -> Option<&Question> {
        if let (Some(Command::Ask(question)), false) = (self.script.current(), self.script.strayed) {
            Some(question)
        } else {
            None
        }
    }
}

impl Stepper {
    /// While a question is open, nothing on the screen may give its answer away.
    pub fn hides_answer(&self) -> bool {
        self.presenter.as_ref().is_some_and(|presenter| presenter.question().is_some() && presenter.answer.is_none())
    }

    pub(super) fn begin_presenting(&mut self) {
        match self.presenter.as_ref().map(|presenter| presenter.script.upcoming()) {
            Some(Some(Command::Step(_))) => self.arrive(Ok(())),
            Some(Some(_)) => self.forward(),
            _ => {}
        }
    }

    pub(super) fn forward(&mut self) {
        let hides_answer = self.hides_answer();
        let Some(presenter) = &mut self.presenter else { return };
        if let (true, Some(question)) = (hides_answer, presenter.question()) {
            let word = |yes| if yes { "Yes" } else { "No" };
            presenter.answer =
                Some(match (self.session.check_within(&question.claim, STEPS_FOR_ANSWER), question.answer) {
                    (Ok(actual), Some(stated)) if actual != stated => {
                        format!("{}, although the trace says otherwise.", word(actual))
                    }
                    (Ok(answer), _) | (_, Some(answer)) => format!("{}.", word(answer)),
                    (Err(reason), None) => format!("Unknown: {reason}."),
                });
        } else if presenter.script.is_at_end() && !presenter.script.strayed {
            self.say(Role::Warning, "That is the end of the trace. Go on by yourself from here, or go back.");
        } else {
            let done = presenter.script.forward(&mut self.session);
            self.arrive(done);
        }
    }

    pub(super) fn backward(&mut self) {
        let Some(presenter) = &mut self.presenter else { return };
        presenter.autoplay = None;
        let done = presenter.script.backward(&mut self.session);
        self.arrive(done);
    }

    /// Sets the screen up for the stop that the script has come to.
    pub(super) fn arrive(&mut self, done: Done) {
        self.settle();
        let Some(presenter) = &mut self.presenter else { return };
        presenter.answer = None;
        (self.focus, self.front) = (Pane::Choices, presenter.script.pane().and_then(Pane::named).unwrap_or(self.front));
        let (current, asked) = (
            presenter.script.current().cloned(),
            presenter.question().and_then(|question| question.claim.step()).cloned(),
        );
        let upcoming = asked.or_else(|| presenter.script.upcoming_step().cloned());
        if let Some(next) = upcoming.and_then(|step| step.resolve(&mut self.session.machine).ok()) {
            self.select_move(next);
        }
        if let Some(Command::Why(claim)) = current {
            self.explain_claim(&claim);
        }
        self.report(done);
    }

    pub(super) fn toggle_autoplay(&mut self) {
        match self.presenter.as_mut().map(|presenter| presenter.autoplay.take()) {
            None => self.say(Role::Warning, "Only a trace or a lesson can play by itself."),
            Some(None) => self.play_on(),
            Some(Some(_)) => {}
        }
    }

    pub(super) fn play_on(&mut self) {
        let before = self
            .presenter
            .as_ref()
            .map(|presenter| (presenter.script.position(), presenter.script.strayed, presenter.answer.is_some()));
        self.forward();
        let reading = self.why.as_ref().map_or(0, |why| why.explanation.text().len() / 2);
        let Some(presenter) = &mut self.presenter else { return };
        let length = presenter
            .script
            .current()
            .filter(|command| command.is_narration())
            .map_or(0, |command| command.to_string().len());
        let beats = 1.0 + (length + reading) as f64 / CHARACTERS_PER_BEAT;
        let has_moved =
            before != Some((presenter.script.position(), presenter.script.strayed, presenter.answer.is_some()));
        presenter.autoplay = has_moved
            .then(|| Instant::now() + Duration::from_secs_f64(beats * self.environment.config.autoplay_seconds));
    }

    /// Keeps a note, a question or an expectation with the current step.
    pub(super) fn annotate(&mut self, mut command: Command) {
        let checked = match &mut command {
            Command::Ask(Question { answer, claim, .. }) => self
                .session
                .check_within(claim, STEPS_FOR_ANSWER * 10)
                .map(|actual| *answer.get_or_insert(actual) == actual),
            Command::Expect(holds, claim) => {
                self.session.check_within(claim, STEPS_FOR_ANSWER * 10).map(|actual| actual == *holds)
            }
            _ => Ok(true),
        };
        match checked {
            Ok(true) => self.say(Role::Synchronized, "Added to the trace at this step."),
            Ok(false) => self.say(Role::Bad, "Added, but the machine disagrees, so `replay` will fail on it."),
            Err(reason) => return self.say(Role::Bad, reason),
        }
        self.session.history.annotate(command.clone());
        if let Some(presenter) = self.presenter.as_mut().filter(|presenter| !presenter.script.strayed) {
            presenter.script.insert(command);
            (presenter.answer, self.files.script_is_edited) = (None, true);
        }
        self.files.touch();
    }
}
