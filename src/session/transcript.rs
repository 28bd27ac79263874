//! A whole trace played through, with its expectations and answers checked.
//!
//! A failed check is noted and the trace goes on. A refused command ends it, since what follows would mean something
//! else.

use super::trace::{Claim, Command, Trace, TraceError};
use super::walk::Session;
use crate::explain::{self, Explanation};
use crate::text::count;

/// What a reader is told of one command.
pub enum Told {
    /// With its number in the walk.
    Step(usize, String),
    /// Undoing, or changing the rules or the program.
    Change(String),
    Note(String),
    /// With the machine's answer.
    Question(String, bool),
    Reasons(Box<Explanation>),
}

pub struct Transcript {
    /// Where the trace ends, or was refused.
    pub session: Session,
    pub told: Vec<Told>,
    pub checks: usize,
    pub failures: Vec<TraceError>,
    pub refusal: Option<TraceError>,
}

impl Transcript {
    /// Putting each step into words is most of the work, so it is left out unless `in_words`.
    pub fn of(trace: &Trace, in_words: bool) -> Result<Self, TraceError> {
        let mut transcript =
            Self { session: trace.open()?, told: Vec::new(), checks: 0, failures: Vec::new(), refusal: None };
        for (line, command) in &trace.commands {
            if let Err(message) = transcript.play(*line, command, in_words) {
                transcript.refusal = Some(TraceError::new(*line, message));
                break;
            }
        }
        Ok(transcript)
    }

    fn play(&mut self, line: usize, command: &Command, in_words: bool) -> Result<(), String> {
        if let Err(refused) = self.session.execute(command) {
            return Err(format!("`{command}` is refused. {}", refused.explanation.text()));
        }

        match command {
            Command::Expect(holds, claim) => {
                self.verify(line, claim, Some(*holds));
            }
            Command::Ask(question) => {
                let answer = self.verify(line, &question.claim, question.answer);
                self.told.push(Told::Question(question.text.clone(), answer));
            }
            _ if in_words => self.tell(command)?,
            _ => {}
        }
        Ok(())
    }

    /// Counts a check, and notes it if it fails. True if the claim holds.
    fn verify(&mut self, line: usize, claim: &Claim, expected: Option<bool>) -> bool {
        self.checks += 1;
        let holds = match self.session.check(claim) {
            Ok(holds) => holds,
            Err(reason) => {
                self.failures.push(TraceError::new(line, format!("`{claim}` cannot be checked: {reason}")));
                return false;
            }
        };

        if let Some(expected) = expected
            && expected != holds
        {
            let here = self.session.machine.outcome().summary();
            let message = format!("`{claim}` is {holds}, but the trace expects it to be {expected}; here: {here}");
            self.failures.push(TraceError::new(line, message));
        }
        holds
    }

    /// Puts a command that has just been carried out into words.
    fn tell(&mut self, command: &Command) -> Result<(), String> {
        let machine = &self.session.machine;
        let told = match command {
            Command::Step(_) => {
                let narration = machine.last_step().map(|id| explain::narrate(machine, id));
                Told::Step(machine.step_count(), narration.unwrap_or_default())
            }
            Command::Note(text) => Told::Note(text.clone()),
            Command::Why(claim) => {
                let (reasons, _) = self.session.explain(claim)?;
                Told::Reasons(Box::new(reasons))
            }
            Command::Undo(steps) => Told::Change(format!("Back {}.", count(*steps, "step"))),
            Command::Restart => Told::Change("Back to the start.".into()),
            Command::Model(model) => Told::Change(format!("The model is now {model}.")),
            Command::LoadBuffering(setting) => Told::Change(format!("Load buffering is now {}.", setting.name())),
            Command::Order(line, _) => Told::Change(format!(
                "Line {} is now: {}",
                machine.place(*line).number(),
                machine.program.source.line(*line).trim()
            )),
            Command::Expect(..) | Command::Ask(_) | Command::Show(_) => return Ok(()),
        };
        self.told.push(told);
        Ok(())
    }
}
