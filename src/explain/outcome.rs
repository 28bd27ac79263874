//! How an outcome happens, or why it cannot.

use std::sync::Arc;

use super::violation::{cycle_links, thin_air, violation};
use super::{Explanation, finding, narrate, repair};
use crate::explore::{Lawless, Results, Search};
use crate::machine::{Finding, FindingKind, Machine, Move, Needs, Outcome};
use crate::model::graph::OUTPUT;
use crate::model::{LoadBuffering, Rules, load_buffering};
use crate::program::Condition;
use crate::program::Program;
use crate::syntax;
use crate::text::{count, list, suggestion};

/// The searches that only look for reasons get this much work each.
const STEPS_FOR_REASONS: u64 = 1_500_000;
const MOST_WAYS: usize = 8;
const LONGEST_NARRATION: usize = 200;

/// Something that an execution may reach.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Goal {
    Values(Condition),
    Finding(FindingKind),
    /// One of the outcomes that a search lists. Unlike a condition, it covers the output too.
    Outcome(Outcome),
    /// One of the findings that a search lists.
    FindingOn(FindingKind, Vec<u32>),
}

impl Goal {
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim().trim_start_matches("exists");
        FindingKind::ALL
            .into_iter()
            .find(|kind| kind.name() == text)
            .map_or_else(|| syntax::parse_condition(text).map(Self::Values), |kind| Ok(Self::Finding(kind)))
    }

    /// Refuses a condition on something that outcomes do not report.
    pub fn check_names(&self, program: &Program) -> Result<(), String> {
        let Self::Values(condition) = self else { return Ok(()) };
        let known = || program.observed.iter().filter(|observed| !observed.hidden).map(|observed| &*observed.name);
        let Some((name, _)) =
            condition.comparisons().into_iter().find(|(name, _)| !known().any(|other| other == *name))
        else {
            return Ok(());
        };
        let help = suggestion(name, known().chain(FindingKind::ALL.map(FindingKind::name))).unwrap_or_else(|| {
            match known().next() {
                Some(_) => format!("they are {}", list(known().take(20))),
                None => "this program has none".into(),
            }
        });
        Err(format!(
            "`{name}` is not one of the final values, which are the scalar globals and a fragment's registers; {help}"
        ))
    }

    /// The condition that says the same, if there is one.
    fn condition(&self) -> Option<Condition> {
        match self {
            Self::Values(condition) => Some(condition.clone()),
            Self::Outcome(outcome) if outcome.output.is_empty() && !outcome.aborted => {
                syntax::parse_condition(&outcome.as_condition()?).ok()
            }
            _ => None,
        }
    }

    fn is_met_by(&self, outcome: &Outcome) -> bool {
        match self {
            Self::Values(condition) => outcome.satisfies(condition),
            Self::Outcome(own) => own == outcome,
            Self::Finding(_) | Self::FindingOn(..) => false,
        }
    }

    pub fn is_about(&self, finding: &Finding) -> bool {
        match self {
            Self::Finding(kind) => finding.kind == *kind,
            Self::FindingOn(kind, lines) => finding.kind == *kind && finding.lines == *lines,
            Self::Values(_) | Self::Outcome(_) => false,
        }
    }

    /// The simplest execution that reaches it.
    pub fn witness<'r>(&self, results: &'r Results) -> Option<(Needs, &'r [Move])> {
        let outcomes = results.outcomes.iter().filter(|(outcome, _)| self.is_met_by(outcome));
        let findings = results.findings.values().filter(|found| self.is_about(&found.what));
        let to_outcomes = outcomes.map(|(_, found)| (found.needs, &found.witness[..]));
        let to_findings = findings.map(|found| (found.needs, &found.witness[..]));
        to_outcomes.chain(to_findings).min_by_key(|(needs, _)| *needs)
    }

    /// The same search, which may also guess the values that the goal names.
    pub(super) fn aim<'s>(&self, search: &Search<'s>) -> Search<'s> {
        let constants = self.condition().map(|condition| condition.constants().collect()).unwrap_or_default();
        Search { constants, ..search.clone() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Allowed,
    Forbidden,
    ThinAir,
    Unknown,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        ["allowed", "forbidden", "thin-air", "unknown"][self as usize]
    }
}

pub struct Answer {
    pub verdict: Verdict,
    pub explanation: Explanation,
    pub witness: Option<Vec<Move>>,
}

pub fn forced(program: &Arc<Program>, rules: Rules, moves: &[Move]) -> Machine {
    let mut machine = Machine::new(program.clone(), rules);
    machine.force_all(moves);
    machine
}

/// The verdict is about the executions that start with [`Search::from`], so for the program only if that is empty.
pub fn why(search: &Search<'_>, goal: &Goal, asked: &str) -> Answer {
    let search = goal.aim(search);
    answer_from(&search, &search.run(), goal, asked)
}

pub(super) fn answer_from(search: &Search<'_>, results: &Results, goal: &Goal, asked: &str) -> Answer {
    let (program, rules) = (search.program, search.rules);
    let answer = |verdict: Verdict, what: &str| Answer {
        verdict,
        explanation: Explanation::titled(format!("{asked}: {what} under {}", rules.model)),
        witness: None,
    };
    let modest = Search {
        steps: search.steps.min(STEPS_FOR_REASONS),
        guessable: results.guessable.clone(),
        progress: None,
        ..search.clone()
    };
    let freely = Rules { load_buffering: LoadBuffering::ThinAir, ..rules };
    let loose =
        (goal.witness(results).is_none() && results.incomplete.is_none() && rules.guessing() == LoadBuffering::On)
            .then(|| Search { rules: freely, ..modest.clone() }.run());

    if let Some((needs, moves)) = goal.witness(results).or_else(|| goal.witness(loose.as_ref()?)) {
        let mut answer = match (needs, &results.incomplete) {
            (Needs::ThinAir, None) => answer(Verdict::ThinAir, "only out of thin air"),
            (Needs::ThinAir, Some(_)) => answer(Verdict::Unknown, "unknown"),
            _ => answer(Verdict::Allowed, "allowed"),
        };
        if let Some(reason) = results.incomplete.as_ref().filter(|_| needs != Needs::Nothing) {
            let doubt = format!("Whether an execution that needs less gets there is unknown: {reason}.");
            answer.explanation.say(0, doubt);
        }
        tell_execution(&mut forced(program, rules, moves), goal, needs, search, &mut answer.explanation);
        return Answer { witness: Some(moves.to_vec()), ..answer };
    } else if let Some(reason) = &results.incomplete {
        let mut answer = answer(Verdict::Unknown, "unknown");
        answer.explanation.say(
            0,
            format!(
                "None of the {} tried has it, but the search is incomplete: {reason}.",
                count(results.executions, "execution")
            ),
        );
        return answer;
    }
    let mut answer = answer(Verdict::Forbidden, "forbidden");
    answer.explanation.say(0, format!("None of the {} has it.", count(results.executions, "execution")));
    if let Some(reason) = loose.and_then(|loose| loose.incomplete) {
        answer.explanation.say(0, format!("Whether it could come out of thin air is unknown: {reason}."));
    }
    if let Some(condition) = goal.condition() {
        tell_impossibility(&modest, &condition, &mut answer.explanation);
    }
    if let Some(found) = results.findings.values().next() {
        answer.explanation.say(
            0,
            format!(
                "Beware: the program has a {}, so it may not get that far, or may do anything: {}.",
                found.what.kind.title(),
                found.what.message
            ),
        );
    }
    answer
}

fn tell_execution(machine: &mut Machine, goal: &Goal, needs: Needs, search: &Search<'_>, story: &mut Explanation) {
    story.say(0, "One execution that gets there:");
    for (number, &id) in (1..).zip(machine.step_starts().iter().take(LONGEST_NARRATION)) {
        story.say(1, format!("{number}. {}", narrate(machine, id)));
    }
    if let Some(more @ 1..) = machine.step_count().checked_sub(LONGEST_NARRATION) {
        story.say(1, format!("and {} more", count(more, "step")));
    }
    let order = machine.total_order();
    if (2..=LONGEST_NARRATION).contains(&order.len()) {
        story.say(
            0,
            format!(
                "One seq_cst order S for it: {}.",
                order.iter().map(|&id| machine.event_name(id)).collect::<Vec<_>>().join(" < ")
            ),
        );
    }
    match (needs, load_buffering::buffered_load(&machine.graph)) {
        (Needs::ThinAir, _) => story.quote(0, thin_air(machine)),
        (_, Some(load)) => {
            story.say(0, "It needs load buffering. No value depends on itself, so a compiler or a processor may make a store early:");
            cycle_links(machine, load).iter().for_each(|link| story.say(1, link.sentence(machine)));
        }
        _ => {}
    }
    for found in machine.findings().iter().take(MOST_WAYS) {
        story.quote(0, finding(machine, found));
        if found.kind == FindingKind::DataRace && goal.is_about(found) {
            story.say(0, repair(&machine.program, machine.rules, found, search.cancel));
        }
    }
}

/// Lets the search break one rule, then more, until it reaches the goal.
fn tell_impossibility(search: &Search<'_>, goal: &Condition, story: &mut Explanation) {
    let (mut ways, mut is_exhaustive) = (indexmap::IndexMap::new(), true);
    for forbidden_moves in [1, 2, 3, u32::MAX] {
        let results = Search { lawless: Some(Lawless { goal, forbidden_moves }), jobs: 1, ..search.clone() }.run();
        results.impossible.into_iter().for_each(|(reads, moves)| _ = ways.entry(reads).or_insert(moves));
        is_exhaustive = results.incomplete.is_none();
        if !is_exhaustive || ways.len() > MOST_WAYS {
            break;
        }
    }
    if ways.is_empty() {
        let limit = if is_exhaustive {
            "Whatever stores the loads read, even forbidden ones,"
        } else {
            "In the executions tried, even with forbidden reads,"
        };
        return story.say(0, format!("{limit} the program does not end with those values."));
    }
    story.say(
        0,
        match ways.len() {
            1 if is_exhaustive => "The loads could get those values in one way, and it breaks a rule.",
            _ if is_exhaustive && ways.len() <= MOST_WAYS => {
                "Each way in which the loads could get those values breaks a rule."
            }
            _ => "Each way in which the loads could get those values breaks a rule. These are the simplest.",
        },
    );
    for moves in ways.values().take(MOST_WAYS) {
        let mut machine = forced(search.program, search.rules, moves);
        let Some(broken) = machine.first_violation() else { continue };
        let loads = machine.graph.ids().filter(|&id| {
            machine.graph[id].reads()
                && machine.graph[id].location() != OUTPUT
                && !machine.graph[id].is_on_object()
                && !machine.grouping_of(id).is_inner
        });
        let reads = |id| {
            Some(format!(
                "{} reads {} from {}",
                machine.event_name(id),
                machine.value_at(machine.graph[id].location(), machine.graph[id].read),
                machine.store_name(machine.graph[id].source?)
            ))
        };
        let reads: Vec<String> = loads.filter_map(reads).take(12).collect();
        story.say(
            0,
            if reads.is_empty() {
                "Suppose that the stores end in that order.".into()
            } else {
                format!("Suppose that {}.", list(reads))
            },
        );
        story.quote(1, violation(&machine, &broken));
    }
}
