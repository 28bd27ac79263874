//! Visits every state of a program once. A loop needs no rule: it leads back to a state that has been seen.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::code::Code;
use super::machine::Machine;
use super::reader::read;
use super::state::{State, Status};

/// A loop that stores can leave any number of readable stores behind. An answer counts if both caps give it.
const CAPS: [usize; 2] = [6, 8];

pub type Values = BTreeMap<String, String>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answer {
    pub outcomes: BTreeSet<Values>,
    pub findings: BTreeSet<&'static str>,
}

impl Answer {
    /// A racy program promises nothing else.
    pub fn racy() -> Self {
        Self { outcomes: BTreeSet::new(), findings: ["data-race"].into() }
    }
}

#[derive(Debug, PartialEq)]
pub struct Label {
    pub answer: Answer,
    /// Threads get stuck, but only where an assertion can still fail and end the program. That may be called a
    /// deadlock or not, and `answer` does not.
    pub is_stuck_before_failing: bool,
}

#[derive(Debug, PartialEq)]
pub enum Skip {
    TooManyStates,
    CapsDisagree,
}

pub fn label(text: &str, most_states: usize) -> Result<Label, Skip> {
    let code = read(text);
    let mut machine = Machine::new(&code, CAPS[0]);
    let first = visit(&code, &mut machine, most_states)?;
    // The cap only takes executions away, so a race that it leaves is real.
    if !machine.has_met_cap() || machine.has_met_race() {
        return Ok(first);
    }
    let mut machine = Machine::new(&code, CAPS[1]);
    let second = visit(&code, &mut machine, most_states)?;
    if first == second || !machine.has_met_cap() { Ok(second) } else { Err(Skip::CapsDisagree) }
}

type States = IndexSet<State, FxBuildHasher>;

fn visit(code: &Code, machine: &mut Machine<'_>, most_states: usize) -> Result<Label, Skip> {
    let mut states = States::from_iter([machine.start()]);
    // For each state, those that a fair move leads to it from.
    let mut sources = vec![Vec::new()];
    let mut visited = 0;
    while visited < states.len() && !machine.has_met_race() {
        for next in machine.moves(&states[visited]) {
            let (index, _) = states.insert_full(next.to);
            sources.resize(states.len(), Vec::new());
            if next.is_fair {
                sources[index].push(visited);
            }
        }
        visited += 1;
        if states.len() > most_states {
            return Err(Skip::TooManyStates);
        }
    }
    if machine.has_met_race() {
        return Ok(Label { answer: Answer::racy(), is_stuck_before_failing: false });
    }
    Ok(judge(code, &states, &sources))
}

fn judge(code: &Code, states: &States, sources: &[Vec<usize>]) -> Label {
    let has_failed = |state: &State| state.threads.iter().any(|thread| thread.status == Status::Failed);
    let is_finished = |state: &&State| state.threads.iter().all(|thread| thread.status == Status::Finished);
    let outcomes = states.iter().filter(is_finished).map(|state| values(code, state)).collect();

    let can_fail = can_reach(states, sources, has_failed);
    let mut stuck = Vec::new();
    for who in 0..code.threads.len() {
        let can_end = can_reach(states, sources, |state| state.threads[who].has_ended());
        stuck.extend((0..states.len()).filter(|&index| !can_end[index] && !has_failed(&states[index])));
    }
    let deadlocks = stuck.iter().any(|&index| !can_fail[index]);

    let mut findings = BTreeSet::new();
    if can_fail.contains(&true) {
        findings.insert("assertion");
    }
    if deadlocks {
        findings.insert("deadlock");
    }
    Label { answer: Answer { outcomes, findings }, is_stuck_before_failing: !deadlocks && !stuck.is_empty() }
}

/// For each state, whether fair moves lead from it to a goal.
fn can_reach(states: &States, sources: &[Vec<usize>], is_goal: impl Fn(&State) -> bool) -> Vec<bool> {
    let mut reaches = vec![false; states.len()];
    let mut pending: Vec<usize> = (0..states.len()).filter(|&index| is_goal(&states[index])).collect();
    while let Some(index) = pending.pop() {
        if !reaches[index] {
            reaches[index] = true;
            pending.extend(&sources[index]);
        }
    }
    reaches
}

fn values(code: &Code, state: &State) -> Values {
    let plains = code.plains.iter().zip(state.plains.iter().copied());
    let atomics = code.atomics.iter().zip(state.stores.iter().map(|stores| stores.last().unwrap().value));
    plains.chain(atomics).map(|(name, value)| (name.clone(), value.to_string())).collect()
}
