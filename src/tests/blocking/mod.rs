//! On random programs that spin, lock and wait, the search must agree with a reference that visits every state.
//!
//! The reference reads the same text with a reader of its own and runs it on a machine of its own. It has no rule for
//! loops, so it cannot share a mistake with the search's. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make another run.
//!
//! The `generator` writes programs from `templates`, and the `reader` turns them into `code`. The `reference` visits
//! each `state` that the `machine` leads to, one thread's `turn` at a time. `examples` tests the reference itself.

mod code;
mod examples;
pub mod generator;
mod machine;
mod reader;
mod reference;
mod state;
mod templates;
mod turn;

use std::collections::BTreeMap;
use std::fmt::Write;

use proptest::test_runner::RngSeed;

use self::reference::{Answer, Label, Skip};
use super::{compiled, config};
use crate::explore::{Results, Search};
use crate::machine::{Needs, Outcome};
use crate::model::{LoadBuffering, Model, Rules};

const MOST_STATES: usize = 30_000;
const MOST_STEPS: u64 = 100_000;
const MOST_SHOWN: usize = 5;

/// What the search finds in program order.
fn answer(results: &Results) -> Answer {
    let findings = results.findings.values().filter(|found| found.needs == Needs::Nothing);
    let outcomes = results.outcomes.iter().filter(|(outcome, found)| !outcome.aborted && found.needs == Needs::Nothing);
    let values =
        |outcome: &Outcome| outcome.values.iter().map(|(name, value)| (name.to_string(), value.clone())).collect();
    let answer = Answer {
        outcomes: outcomes.map(|(outcome, _)| values(outcome)).collect(),
        findings: findings.map(|found| found.what.kind.name()).collect(),
    };
    if answer.findings.contains("data-race") { Answer::racy() } else { answer }
}

/// A search that is incomplete may find less, but nothing else.
fn agrees(label: &Label, mut found: Answer, is_complete: bool) -> bool {
    let expected = &label.answer;
    if label.is_stuck_before_failing {
        found.findings.remove("deadlock");
    }
    let is_subset = found.outcomes.is_subset(&expected.outcomes) && found.findings.is_subset(&expected.findings);
    found == *expected || (!is_complete && (is_subset || *expected == Answer::racy()))
}

/// The findings, and the outcomes with a mark on those that the other answer lacks.
fn describe(answer: &Answer, other: &Answer) -> String {
    let mut text = format!("findings {:?}\n", answer.findings);
    for outcome in &answer.outcomes {
        let mark = if other.outcomes.contains(outcome) { ' ' } else { '*' };
        let values: Vec<String> = outcome.iter().map(|(name, value)| format!("{name}={value}")).collect();
        writeln!(text, "  {mark} {}", values.join(" ")).unwrap();
    }
    text
}

struct Disagreement {
    program: String,
    /// Both, in words.
    answers: String,
}

#[derive(Default)]
struct Tally {
    counts: BTreeMap<&'static str, usize>,
    disagreements: Vec<Disagreement>,
}

impl Tally {
    fn count(&mut self, what: &'static str) {
        self.count_if(what, true);
    }

    fn count_if(&mut self, what: &'static str, applies: bool) {
        *self.counts.entry(what).or_default() += usize::from(applies);
    }

    fn try_program(&mut self, text: String) {
        let label = match reference::label(&text, MOST_STATES) {
            Ok(label) => label,
            Err(Skip::TooManyStates) => return self.count("skipped (too many states)"),
            Err(Skip::CapsDisagree) => return self.count("skipped (the caps disagree)"),
        };
        self.count("compared");
        self.count_if("racy", label.answer.findings.contains("data-race"));
        self.count_if("deadlocking", label.answer.findings.contains("deadlock"));
        self.count_if("failing an assertion", label.answer.findings.contains("assertion"));
        self.count_if("stuck only before a failure", label.is_stuck_before_failing);

        let off = self.disagreement(&text, &label, LoadBuffering::Off, "incomplete");
        let on = self.disagreement(&text, &label, LoadBuffering::On, "incomplete with load buffering");
        if let Some(answers) = off.or(on) {
            self.disagreements.push(Disagreement { program: text, answers });
        }
    }

    fn disagreement(
        &mut self,
        text: &str,
        label: &Label,
        load_buffering: LoadBuffering,
        incomplete: &'static str,
    ) -> Option<String> {
        let rules = Rules { model: Model::Cpp26, load_buffering };
        let search = || Search { steps: MOST_STEPS, witnesses: false, ..Search::new(&compiled(text), rules) }.run();
        let side = format!("the search with load buffering {}", load_buffering.name());
        let Ok(results) = std::panic::catch_unwind(search) else { return Some(format!("{side} panics\n")) };
        self.count_if(incomplete, results.incomplete.is_some());
        let found = answer(&results);
        if agrees(label, found.clone(), results.incomplete.is_none()) {
            return None;
        }
        let expected = describe(&label.answer, &found);
        let found = describe(&found, &label.answer);
        Some(format!("the reference: {expected}{side} (incomplete: {:?}): {found}", results.incomplete))
    }
}

#[test]
fn the_search_finds_what_a_visit_of_every_state_does() {
    let config = config(150);
    let RngSeed::Fixed(seed) = config.rng_seed else { unreachable!("the seed is always fixed") };
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut tally = Tally::default();
    for _ in 0..config.cases {
        tally.try_program(generator::program(&mut rng));
    }
    let counts: Vec<String> = tally.counts.iter().map(|(what, count)| format!("{count} {what}")).collect();
    println!("seed {seed}, {} programs: {}", config.cases, counts.join(", "));

    tally.disagreements.sort_by_key(|disagreement| disagreement.program.len());
    let shortest = tally.disagreements.iter().take(MOST_SHOWN);
    let shown: Vec<String> = shortest.map(|Disagreement { program, answers }| format!("{program}{answers}")).collect();
    assert!(shown.is_empty(), "{} programs disagree. The shortest:\n\n{}", tally.disagreements.len(), shown.join("\n"));
    assert!(tally.counts["compared"] * 2 > config.cases as usize, "most programs were skipped");
}
