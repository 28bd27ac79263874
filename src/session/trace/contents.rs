//! A trace in memory: a program's text, its rules and a list of commands. It replays with nothing beside it.

use std::fmt;
use std::sync::Arc;

use super::claim::Claim;
use super::command::Command;
use super::step::StepText;
use crate::compile;
use crate::machine::{Machine, Move};
use crate::model::Rules;
use crate::program::{Edition, Program};
use crate::text::{self, Diagnostic, Span};

const UNMIGRATED: &str = "this trace of format 1 cannot be told in the steps of format 2, so it is played with the \
    library that it was saved with; `memorder check` on it gives today's answer";

/// The line of what has not been read from a file.
pub const NO_LINE: usize = 0;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trace {
    /// Which library its steps are counted in, and so which format it has.
    pub edition: Edition,
    pub name: String,
    pub title: String,
    pub rules: Rules,
    pub source: String,
    /// The line of the file on which the program starts.
    pub source_line: usize,
    /// Each with its line in the file, or 0 if it has not been read from one.
    pub commands: Vec<(usize, Command)>,
}

#[derive(Debug)]
pub struct TraceError {
    pub line: usize,
    pub message: String,
}

impl TraceError {
    pub fn new(line: usize, message: impl Into<String>) -> Self {
        Self { line, message: message.into() }
    }
}

impl fmt::Display for TraceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

impl Trace {
    pub fn new(name: &str, program: &Program, rules: Rules) -> Self {
        Self {
            edition: program.edition,
            name: name.into(),
            rules,
            source: program.source.text().into(),
            ..Self::default()
        }
    }

    /// A walk that ends by expecting what it reaches.
    pub fn witness(name: &str, program: &Arc<Program>, rules: Rules, moves: &[Move]) -> Self {
        let mut trace = Self::new(name, program, rules);
        let mut machine = Machine::new(program.clone(), rules);
        while let Some(&next) = moves.get(machine.depth()) {
            let Some(step) = StepText::record(&mut machine, next) else { break };
            trace.push(Command::Step(step));
        }

        for text in what_holds(&mut machine) {
            if let Ok(claim) = Claim::parse(&text) {
                trace.push(Command::Expect(true, claim));
            }
        }
        trace
    }

    /// This trace, then another walk of the same program. One of another program cannot follow, and is left out.
    pub fn followed_by(mut self, other: Self) -> Self {
        let starts_alike = self.source == other.source && self.edition == other.edition;
        let edits_program = self.commands.iter().any(|(_, command)| matches!(command, Command::Order(..)));
        if starts_alike && !edits_program {
            self.push(Command::Restart);
            self.push(Command::Model(other.rules.model));
            self.push(Command::LoadBuffering(other.rules.load_buffering));
            self.commands.extend(other.commands);
        }
        self
    }

    pub fn push(&mut self, command: Command) {
        self.commands.push((NO_LINE, command));
    }

    pub fn insert(&mut self, index: usize, command: Command) {
        self.commands.insert(index, (NO_LINE, command));
    }

    /// Its program, with the meaning that it had when the trace was made.
    pub fn compile(&self) -> Result<Arc<Program>, TraceError> {
        let mut program = compile::compile_in(&self.source, self.edition).map_err(|error| {
            let line_in_program = error.source.line_of(error.diagnostic.span.start) as usize;
            let message = format!("the program does not compile: its {}", error.one_line());
            TraceError::new(self.source_line + line_in_program - 1, message)
        })?;
        if self.edition == Edition::Format1 {
            program.warnings.insert(0, Diagnostic::new(Span::default(), UNMIGRATED));
        }
        Ok(Arc::new(program))
    }
}

/// The machine's findings and outcome, as the texts of claims.
fn what_holds(machine: &mut Machine) -> Vec<String> {
    let mut claims: Vec<String> = machine.findings().iter().map(|finding| finding.kind.name().into()).collect();
    claims.dedup();
    if !machine.has_outcome(machine.status()) {
        return claims;
    }

    let outcome = machine.outcome();
    if let Some(condition) = outcome.as_condition() {
        claims.push(condition);
    }
    if !outcome.output.is_empty() {
        claims.push(format!("output {}", text::json(&outcome.output.into())));
    }
    claims
}
