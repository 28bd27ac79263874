//! Walks as text that a person can read, edit and diff. `docs/traces.md` describes it.
//!
//! A `step` names one move, a `claim` states something about a state, and a `command` is one line, made of those.
//! `contents` is a whole trace in memory, which `format` reads and writes. `guesses` names the values that a step
//! cannot give as numbers.

mod claim;
mod command;
mod contents;
mod format;
pub mod guesses;
mod step;

pub use self::claim::{Claim, Meaning};
pub use self::command::{Command, Question};
pub use self::contents::{Trace, TraceError};
pub use self::step::{StepText, stores_of_value};
