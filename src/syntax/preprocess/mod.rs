//! The preprocessor, which works on tokens.
//!
//! `macros` owns the definitions and expands them, `condition` computes what follows `#if`, and `directives` goes
//! through the lines and decides which of them count. No file is ever included: the library has been read already.

mod condition;
mod directives;
mod macros;

pub use directives::Preprocessor;
