//! Why no execution ends with certain values, or fails.
//!
//! A search may break one rule, then more, until it gets there. Each way that it finds, which is what the loads read
//! and the order of the stores, is argued by the first rule that it breaks. Ways with the same argument are one case.

use indexmap::{IndexMap, IndexSet};

use super::case::Case;
use crate::explain::explanation::Explanation;
use crate::explain::forced::forced;
use crate::explore::{Aim, Lawless, Search};
use crate::text::list;

/// How many moves each search in turn may make against the rules.
const FORBIDDEN_MOVES: [u32; 4] = [1, 2, 3, u32::MAX];
const MOST_CASES: usize = 8;

struct Cases {
    /// By their arguments, simplest first.
    all: IndexMap<String, Case>,
    /// What the loads read, in each way.
    readings: IndexSet<Vec<String>>,
    /// Some ways are left out for an order of stores that is plainly wrong.
    has_dropped_orders: bool,
    is_exhaustive: bool,
}

impl Cases {
    fn find(search: &Search<'_>, aim: Aim<'_>) -> Self {
        let mut cases =
            Self { all: IndexMap::new(), readings: IndexSet::new(), has_dropped_orders: false, is_exhaustive: true };
        let mut seen = IndexSet::new();
        for forbidden_moves in FORBIDDEN_MOVES {
            let results = Search { lawless: Some(Lawless { aim, forbidden_moves }), jobs: 1, ..search.clone() }.run();
            cases.is_exhaustive = results.incomplete.is_none() && results.has_every_impossible_way();

            let fresh = results.impossible.iter().filter(|(way, _)| seen.insert(**way));
            let mut found: Vec<Case> =
                fresh.filter_map(|(_, moves)| Case::of(&mut forced(search.program, search.rules, moves))).collect();
            found.sort_by_key(|case| case.has_absurd_order);
            found.into_iter().for_each(|case| cases.add(case));
            if !cases.is_exhaustive || cases.all.len() > MOST_CASES {
                cases.is_exhaustive = false;
                break;
            }
        }
        cases
    }

    fn add(&mut self, case: Case) {
        let is_new_reading = self.readings.insert(case.all_reads.clone());
        if case.has_absurd_order && !is_new_reading {
            self.has_dropped_orders = true;
        } else {
            self.all.entry(case.argument.text()).or_insert(case);
        }
    }

    /// What the loads have to read, if there is only one way for them.
    fn only_reading(&self) -> Option<&[String]> {
        let only = self.readings.first().filter(|_| self.readings.len() == 1 && self.is_exhaustive)?;
        (!only.is_empty()).then_some(only)
    }

    fn cause(&self) -> String {
        let cases: Vec<&Case> = self.all.values().collect();
        let rules: IndexSet<&str> = cases.iter().map(|case| case.rule).collect();
        let rules = Vec::from_iter(rules).join(", or ");
        match cases[..] {
            [] if self.is_exhaustive => {
                "The program does not get there whatever its loads read, allowed or not.".into()
            }
            [] => String::new(),
            [only] => only.argument.cause.clone(),
            [first, second]
                if self.only_reading().is_some()
                    && let Some(clash) = first.clash_with(second) =>
            {
                clash
            }
            _ if self.is_exhaustive => format!("Each of the {} ways to get there breaks {rules}.", cases.len()),
            _ => format!("Each way to get there breaks a rule, the simplest ones {rules}."),
        }
    }
}

pub fn tell_impossibility(search: &Search<'_>, aim: Aim<'_>, story: &mut Explanation) {
    let cases = Cases::find(search, aim);
    story.cause = cases.cause();
    let only_reading = cases.only_reading();
    if let Some(reads) = only_reading {
        story.say(0, format!("It takes an execution in which {}.", list(reads)));
    }

    let is_alone = cases.all.len() == 1;
    for case in cases.all.values().take(MOST_CASES) {
        let reads = if only_reading.is_some() { &[][..] } else { &case.reads };
        let suppositions: Vec<String> = reads.iter().cloned().chain(case.orders_in_words()).collect();
        let title = &case.argument.title;
        if suppositions.is_empty() {
            story.say(0, format!("{title}:"));
        } else {
            story.say(0, format!("Suppose that {}. {title}:", list(suppositions)));
        }
        story.go_on_with(u8::from(!is_alone), case.argument.clone());
    }

    if cases.has_dropped_orders {
        story.say(0, "Any other order of the stores goes against a thread's own order, or splits a read-modify-write.");
    }
    if !cases.is_exhaustive && !cases.all.is_empty() {
        story.say(0, "There may be other ways, which are not argued here.");
    }
}
