//! A whole trace played through, with its expectations and answers checked.

use super::{Claim, Command, Session, Trace, TraceError};
use crate::explain::{self, Explanation};
use crate::text::count;

pub enum Told {
    Step(usize, String),
    /// Undoing, or changing the rules or the program.
    Change(String),
    Note(String),
    /// With the machine's answer.
    Question(String, bool),
    Reasons(Explanation),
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
        let played = trace.commands.iter().try_for_each(|(line, command)| {
            transcript.play(*line, command, in_words).map_err(|message| TraceError { line: *line, message })
        });
        Ok(Self { refusal: played.err(), ..transcript })
    }

    fn verify(&mut self, line: usize, claim: &Claim, expected: Option<bool>) -> bool {
        let actual = self.session.check(claim);
        self.checks += 1;
        let message = match &actual {
            Ok(holds) if expected.is_none_or(|expected| expected == *holds) => None,
            Ok(holds) => Some(format!(
                "`{claim}` is {holds}, but the trace expects it to be {}; here: {}",
                !holds,
                self.session.machine.outcome().summary()
            )),
            Err(reason) => Some(format!("`{claim}` cannot be checked: {reason}")),
        };
        self.failures.extend(message.map(|message| TraceError { line, message }));
        actual == Ok(true)
    }

    fn play(&mut self, line: usize, command: &Command, in_words: bool) -> Result<(), String> {
        self.session
            .execute(command)
            .map_err(|refused| format!("`{command}` is refused. {}", refused.explanation.text()))?;
        let machine = &self.session.machine;
        let told = match command {
            Command::Expect(holds, claim) => {
                self.verify(line, claim, Some(*holds));
                return Ok(());
            }
            Command::Ask(question) => {
                Told::Question(question.text.clone(), self.verify(line, &question.claim, question.answer))
            }
            _ if !in_words => return Ok(()),
            Command::Show(_) => return Ok(()),
            Command::Step(_) => Told::Step(
                machine.step_count(),
                machine.last_step().map(|id| explain::narrate(machine, id)).unwrap_or_default(),
            ),
            Command::Note(text) => Told::Note(text.clone()),
            Command::Why(claim) => Told::Reasons(self.session.explain(claim)?.0),
            Command::Undo(moves) => Told::Change(format!("Back {}.", count(*moves, "step"))),
            Command::Restart => Told::Change("Back to the start.".into()),
            Command::Model(model) => Told::Change(format!("The model is now {model}.")),
            Command::LoadBuffering(setting) => Told::Change(format!("Load buffering is now {}.", setting.name())),
            Command::Order(line, _) => {
                Told::Change(format!("Line {line} is now: {}", machine.program.source.line(*line).trim()))
            }
        };
        self.told.push(told);
        Ok(())
    }
}
