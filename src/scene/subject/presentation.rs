//! A trace that is being presented, and what the scene must keep back so as not to run ahead of its words.

use crate::session::{Command, Meaning, Question, Script};

#[derive(Clone, Copy)]
pub struct Presentation<'s> {
    pub script: &'s Script,
    /// To the question at this stop, once it has been asked for.
    pub answer: Option<&'s str>,
    pub is_playing: bool,
    /// The person has picked a thread or a choice at this stop.
    pub is_exploring: bool,
}

/// What is kept out of a scene.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Veil {
    /// A note speaks of the present, so the next step is not shown.
    pub preview: bool,
    /// Which choices are allowed, and what comes of them.
    pub verdicts: bool,
    /// Whether the last step has synchronized, and the views that would tell.
    pub synchronization: bool,
    pub outcomes: bool,
}

impl<'s> Presentation<'s> {
    pub fn question(self) -> Option<&'s Question> {
        match self.script.current() {
            Some(Command::Ask(question)) if !self.script.strayed => Some(question),
            _ => None,
        }
    }

    pub fn hides_answer(self) -> bool {
        self.question().is_some() && self.answer.is_none()
    }

    /// Nothing may give away the answer to the question that is open, or to the one that comes next.
    pub fn veil(self) -> Veil {
        let script = self.script;
        if script.strayed || !script.is_narrated() {
            return Veil::default();
        }
        let open = self.question().filter(|_| self.hides_answer());
        let coming = script.coming_question().map(|coming| (coming.question, coming.steps_away));
        let next = open.map(|question| (question, 0)).or(coming);

        // The step before a question about happens-before is the one that synchronizes, or fails to.
        let is_about_order = |question: &Question| matches!(question.claim.meaning(), Meaning::HappensBefore(..));
        let is_order_asked_within =
            |steps| next.is_some_and(|(question, steps_away)| is_about_order(question) && steps_away <= steps);
        let synchronization = is_order_asked_within(0);
        let verdicts = is_order_asked_within(1) || next.is_some_and(|(_, steps_away)| steps_away == 0);

        let has_answered_of_step = self.question().is_some_and(|question| question.claim.step().is_some());
        let wants_preview = self.is_exploring || has_answered_of_step || script.pane() == Some("choices");
        let outcomes = open.is_some() || (next.is_some() && script.pane() != Some("outcomes"));
        Veil { preview: verdicts || !wants_preview, verdicts, synchronization, outcomes }
    }
}
