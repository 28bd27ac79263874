//! How a front end makes a [`Program`](super::Program).
//!
//! It reserves a function in a [`ProgramBuilder`], emits the body with a [`FunctionBuilder`], and hands that back. It
//! may be naive: a register for every value and an object for every variable. The passes tidy up after it.

mod function;
mod program;

pub use self::function::{FunctionBuilder, Label};
pub use self::program::ProgramBuilder;
