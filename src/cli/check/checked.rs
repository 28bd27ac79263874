//! The result for one file, and how it stands to a litmus test's condition.

use std::sync::Arc;

use crate::explore::Results;
use crate::model::Rules;
use crate::program::Program;

pub struct Checked {
    pub name: String,
    pub program: Arc<Program>,
    pub rules: Rules,
    pub results: Results,
    /// The files written, in the order of the results.
    pub outcome_witnesses: Vec<String>,
    pub finding_witnesses: Vec<String>,
}

/// Executions, by whether they satisfy the condition.
#[derive(Clone, Copy)]
pub struct Tally {
    pub satisfying: u64,
    pub others: u64,
}

impl Checked {
    /// A program that is no litmus test has the condition `true`.
    pub fn tally(&self) -> Tally {
        let mut satisfying = 0;
        for (outcome, found) in &self.results.outcomes {
            if self.program.litmus.as_ref().is_none_or(|test| outcome.satisfies(&test.condition)) {
                satisfying += found.executions;
            }
        }
        Tally { satisfying, others: self.results.executions.saturating_sub(satisfying) }
    }
}

impl Tally {
    pub fn observation(self) -> &'static str {
        if self.satisfying == 0 {
            "never"
        } else if self.others == 0 {
            "always"
        } else {
            "sometimes"
        }
    }
}
