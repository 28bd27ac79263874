//! Statements about a state that the machine can check: what expectations and questions are made of.

use std::fmt;
use std::sync::atomic::AtomicBool;

use super::notation::StepText;
use super::{Refused, Session};
use crate::explain::{self, Explanation, Goal};
use crate::explore::Search;
use crate::machine::{Finding, Move, Status};
use crate::model::graph::EventId;

/// The work that checking a `reach` claim may take.
const STEPS: u64 = 50_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
enum Meaning {
    /// The move is legal now.
    Step(StepText),
    /// Some continuation gets there.
    Reach(Goal),
    /// It is so now.
    Now(Goal),
    HappensBefore(String, String),
    Output(String),
    Findings,
    Finished,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    meaning: Meaning,
    text: String,
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Claim {
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let meaning = match (word, &text.split_whitespace().collect::<Vec<_>>()[..]) {
            (_, [first, "happens", "before", second]) => Meaning::HappensBefore((*first).into(), (*second).into()),
            (_, ["findings"]) => Meaning::Findings,
            (_, ["finished"]) => Meaning::Finished,
            ("step", _) => Meaning::Step(StepText::parse(rest)?),
            ("reach", _) => Meaning::Reach(Goal::parse(rest)?),
            ("output", _) if rest.trim_start().starts_with(['"', '“']) => {
                let quoted = rest
                    .trim()
                    .strip_prefix('“')
                    .and_then(|rest| rest.strip_suffix('”'))
                    .map_or(rest.into(), |inside| format!("\"{inside}\""));
                Meaning::Output(
                    serde_json::from_str(&quoted)
                        .map_err(|_| "expected the output in double quotes, with `\\n` for a line's end")?,
                )
            }
            _ => Meaning::Now(Goal::parse(text)?),
        };
        Ok(Self { meaning, text: text.into() })
    }

    pub(super) fn needs_search(&self) -> bool {
        matches!(self.meaning, Meaning::Reach(_))
    }

    /// With other names for the events that it speaks of. `rename` gives `None` for a word that names none.
    pub(super) fn with_names(&self, rename: impl Fn(&str) -> Option<String>) -> Option<Self> {
        if !matches!(self.meaning, Meaning::Step(_) | Meaning::HappensBefore(..)) {
            return Some(self.clone());
        }
        let words = self.text.split_whitespace().map(|word| rename(word).unwrap_or_else(|| word.into()));
        Self::parse(&words.collect::<Vec<_>>().join(" ")).ok()
    }

    pub fn step(&self) -> Option<&StepText> {
        if let Meaning::Step(step) = &self.meaning { Some(step) } else { None }
    }

    /// Its text, without the word that only asks for a search.
    pub fn subject(&self) -> &str {
        match self.meaning {
            Meaning::Reach(_) => self.text.strip_prefix("reach").unwrap_or(&self.text).trim(),
            _ => &self.text,
        }
    }

    /// What a search would have to look for to explain it.
    pub fn goal(&self) -> Option<&Goal> {
        if let Meaning::Reach(goal) | Meaning::Now(goal) = &self.meaning { Some(goal) } else { None }
    }
}

impl Session {
    fn events(&self, first: &str, second: &str) -> Result<(EventId, EventId), String> {
        let find =
            |name| self.machine.find_event(name).ok_or_else(|| format!("there is no event `{name}` at this point"));
        Ok((find(first)?, find(second)?))
    }

    pub fn check(&mut self, claim: &Claim) -> Result<bool, String> {
        self.check_within(claim, STEPS)
    }

    pub fn check_within(&mut self, claim: &Claim, steps: u64) -> Result<bool, String> {
        claim.goal().map_or(Ok(()), |goal| goal.check_names(&self.machine.program))?;
        Ok(match &claim.meaning {
            Meaning::Step(step) => {
                let next = step.resolve(&mut self.machine)?;
                self.try_move(next).map(|()| self.machine.undo()).is_ok()
            }
            Meaning::Reach(goal) => {
                let from: Vec<Move> = self.machine.moves().collect();
                let results = Search {
                    from: &from,
                    steps,
                    witnesses: false,
                    ..Search::new(&self.machine.program, self.machine.rules)
                }
                .run();
                match (goal.witness(&results), &results.incomplete) {
                    (None, Some(reason)) => return Err(format!("the search cannot tell: {reason}")),
                    (found, _) => found.is_some(),
                }
            }
            Meaning::Now(Goal::Values(condition)) => {
                let outcome = self.machine.outcome();
                condition
                    .holds(&|name| outcome.value(name))
                    .ok_or("a register has no final value until its thread ends")?
            }
            Meaning::Now(Goal::Outcome(outcome)) => self.machine.outcome() == *outcome,
            Meaning::Now(goal) => self.machine.findings().iter().any(|finding| goal.is_about(finding)),
            Meaning::HappensBefore(first, second) => self
                .events(first, second)
                .map(|(first, second)| self.machine.exact_hb().holds(&self.machine.graph, first, second))?,
            Meaning::Output(text) => self.machine.outcome().output == *text,
            Meaning::Findings => !self.machine.findings().is_empty(),
            Meaning::Finished => self.machine.status() != Status::Running,
        })
    }

    /// The finding of this walk that the claim is about.
    pub fn finding_for(&mut self, claim: &Claim) -> Option<Finding> {
        let is_meant = |finding: &Finding| {
            claim.meaning == Meaning::Findings || claim.meaning == Meaning::Now(Goal::Finding(finding.kind))
        };
        self.machine.findings().into_iter().find(is_meant)
    }

    /// The reasons for or against a claim, and the move whose graph they are about.
    pub fn explain(&mut self, claim: &Claim) -> Result<(Explanation, Option<Move>), String> {
        claim.goal().map_or(Ok(()), |goal| goal.check_names(&self.machine.program))?;
        Ok(match (&claim.meaning, self.finding_for(claim)) {
            (_, Some(finding)) => (explain::finding(&self.machine, &finding), None),
            (Meaning::Step(step), _) => {
                step.resolve(&mut self.machine).map(|next| (self.explain_move(next), Some(next)))?
            }
            (Meaning::HappensBefore(first, second), _) => self
                .events(first, second)
                .map(|(first, second)| (explain::relate(&self.machine, first, second), None))?,
            (Meaning::Reach(goal) | Meaning::Now(goal), _) => (self.explain_goal(goal, claim.subject(), None), None),
            _ => (Explanation::titled(format!("`{claim}` is {} here.", self.check(claim)?)), None),
        })
    }

    /// Whether the program gets there, and whether this walk still can.
    pub fn explain_goal(&self, goal: &Goal, asked: &str, cancel: Option<&AtomicBool>) -> Explanation {
        let from: Vec<Move> = self.machine.moves().collect();
        let whole = Search::new(&self.machine.program, self.machine.rules);
        explain::why_in_walk(&Search { from: &from, steps: STEPS / 10, cancel, ..whole }, goal, asked)
    }

    pub fn explain_move(&mut self, next: Move) -> Explanation {
        match self.try_move(next).map_err(|refused| *refused) {
            Err(Refused { explanation, .. }) => explanation,
            Ok(()) => {
                self.machine.finish_step();
                let explanation = explain::allowed(&mut self.machine);
                self.machine.undo_step();
                explanation
            }
        }
    }
}
