//! A trace that is being presented: its place, whether its question has been answered, and when it next moves on.

use std::time::Instant;

use crate::scene::subject::Presentation;
use crate::session::{Command, Done, Script, Session, Trace};

/// Checking an answer must not hold up the class; `replay` checks it fully.
const STEPS_FOR_ANSWER: u64 = 500_000;

pub struct Presenter {
    script: Script,
    /// To the question at this stop, once it has been asked for.
    answer: Option<String>,
    /// While it plays by itself.
    next_stop_at: Option<Instant>,
    /// The script has notes that its file lacks.
    is_edited: bool,
    /// The person has picked a thread or a choice at this stop.
    is_exploring: bool,
}

/// Changes whenever going forward has an effect.
#[derive(PartialEq, Eq)]
pub struct Progress {
    position: usize,
    has_strayed: bool,
    is_answered: bool,
}

impl Presenter {
    pub fn new(trace: Trace) -> Self {
        Self { script: Script::new(trace), answer: None, next_stop_at: None, is_edited: false, is_exploring: false }
    }

    pub fn presentation(&self) -> Presentation<'_> {
        Presentation {
            script: &self.script,
            answer: self.answer.as_deref(),
            is_playing: self.next_stop_at.is_some(),
            is_exploring: self.is_exploring,
        }
    }

    pub fn script(&self) -> &Script {
        &self.script
    }

    pub fn progress(&self) -> Progress {
        let position = self.script.position();
        Progress { position, has_strayed: self.script.strayed, is_answered: self.answer.is_some() }
    }

    pub fn forward(&mut self, session: &mut Session) -> Done {
        self.script.forward(session)
    }

    pub fn backward(&mut self, session: &mut Session) -> Done {
        self.pause();
        self.script.backward(session)
    }

    pub fn seek(&mut self, session: &mut Session, position: usize) -> Done {
        self.script.seek(session, position)
    }

    pub fn leave_script(&mut self) {
        self.script.strayed = true;
        self.pause();
    }

    /// The machine has the last word, but where it cannot tell in time, the trace is believed.
    pub fn reveal_answer(&mut self, session: &mut Session) {
        let Some(question) = self.presentation().question() else { return };
        let word = |is_true| if is_true { "Yes" } else { "No" };
        let checked = session.check_within(&question.claim, STEPS_FOR_ANSWER);
        let answer = match (checked, question.answer) {
            (Ok(actual), Some(stated)) if actual != stated => {
                format!("{}, although the trace says otherwise.", word(actual))
            }
            (Ok(answer), _) | (_, Some(answer)) => format!("{}.", word(answer)),
            (Err(reason), None) => format!("Unknown: {reason}."),
        };
        self.answer = Some(answer);
    }

    pub fn begin_stop(&mut self) {
        self.answer = None;
        self.is_exploring = false;
    }

    pub fn explore(&mut self) {
        self.is_exploring = true;
    }

    /// At this stop, unless the presenter has left the script.
    pub fn insert(&mut self, command: Command) {
        if !self.script.strayed {
            self.script.insert(command);
            self.answer = None;
            self.is_edited = true;
        }
    }

    pub fn is_edited(&self) -> bool {
        self.is_edited
    }

    pub fn mark_edited(&mut self) {
        self.is_edited = true;
    }

    pub fn mark_saved(&mut self) {
        self.is_edited = false;
    }

    pub fn next_stop_at(&self) -> Option<Instant> {
        self.next_stop_at
    }

    pub fn play_on_at(&mut self, time: Instant) {
        self.next_stop_at = Some(time);
    }

    pub fn pause(&mut self) {
        self.next_stop_at = None;
    }

    /// True, once, when it is time to move on.
    pub fn take_due(&mut self, now: Instant) -> bool {
        self.next_stop_at.take_if(|due| *due <= now).is_some()
    }
}
