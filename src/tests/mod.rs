//! Tests that need the crate's insides. Those that drive the binary are in the top-level `tests` folder.

mod agreement;
mod blocking;
mod catalog;
mod explanations;
mod fuzz;
mod generator;
mod oracle;
mod rings;
mod walk;

use std::sync::Arc;

use proptest::test_runner::{Config, RngSeed};

use crate::program::Program;

/// Seeded and quick. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make a longer or another run.
pub fn config(cases: u32) -> Config {
    let given = Config::default();
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { given.cases } else { cases };
    let rng_seed = if given.rng_seed == RngSeed::Random { RngSeed::Fixed(2026) } else { given.rng_seed };
    Config { cases, rng_seed, failure_persistence: None, ..given }
}

pub fn compiled(text: &str) -> Arc<Program> {
    Arc::new(Program::compile(text).unwrap_or_else(|error| panic!("{}", error.render("test"))))
}
