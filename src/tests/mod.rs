//! Tests that need the crate's insides. Those that drive the binary are in the top-level `tests` folder.

mod agreement;
mod blocking;
mod catalog;
mod explanations;
mod fuzz;
mod generator;
mod loops;
mod migration;
mod objects;
mod oracle;
mod rings;
mod steps;
mod walk;

use std::sync::Arc;

use proptest::test_runner::{Config, RngSeed};

use crate::compile;
use crate::explore::{Results, Search};
use crate::model::Rules;
use crate::program::Program;

/// Seeded and quick. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make a longer or another run.
pub fn config(cases: u32) -> Config {
    let given = Config::default();
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { given.cases } else { cases };
    let rng_seed = if given.rng_seed == RngSeed::Random { RngSeed::Fixed(2026) } else { given.rng_seed };
    Config { cases, rng_seed, failure_persistence: None, ..given }
}

pub fn compiled(text: &str) -> Arc<Program> {
    Arc::new(compile::compile(text).unwrap_or_else(|error| panic!("{}", error.render("test"))))
}

pub fn searched(text: &str) -> Results {
    Search { steps: 5_000_000, ..Search::new(&compiled(text), Rules::default()) }.run()
}

/// The kinds of finding of a search that must be complete.
#[track_caller]
pub fn verdict(text: &str) -> String {
    let results = searched(text);
    assert_eq!(results.incomplete, None, "{text}");
    let kinds: indexmap::IndexSet<&str> = results.findings.keys().map(|(kind, _)| kind.name()).collect();
    Vec::from_iter(kinds).join(" ")
}

/// The final values of one variable, in a search that must be complete and find nothing.
#[track_caller]
pub fn finals(text: &str, name: &str) -> String {
    assert_eq!(verdict(text), "");
    let results = searched(text);
    let values: std::collections::BTreeSet<&str> =
        results.outcomes.keys().filter_map(|outcome| outcome.value(name)).collect();
    Vec::from_iter(values).join(" ")
}

/// A fragment with these threads. `rlx`, `acq` and `rel` stand for the orders.
pub fn fragment(declarations: &str, threads: &[&str]) -> String {
    let orders =
        "#define rlx memory_order_relaxed\n#define acq memory_order_acquire\n#define rel memory_order_release\n";
    let threads = (1..).zip(threads).map(|(number, code)| format!("// Thread {number}\n{code}\n"));
    format!("{orders}{declarations}\n{}", threads.collect::<String>())
}
