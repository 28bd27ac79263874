//! What the grammar's rules are made of.
//!
//! A rule is a function from [`Tokens`] to [`Parsed`]. It fails in one of three ways. To *decline* lets the caller try
//! something else. To *expect* does too, and leaves a note: if nothing parses, the notes at the furthest place become
//! the message. To *refuse* ends the parse with a message of the rule's own.
//!
//! `names` owns what has been learnt about names, and `input` the position, the notes and the limits. `combinators` has
//! the rules that all others use, and `unsupported` names what the grammar leaves out.

mod combinators;
mod input;
mod names;
mod unsupported;

pub use combinators::{bracketed, identifier, is_identifier, parenthesized, symbol, until_end, until_symbol};
pub use input::{Parsed, Tokens, parse_all};
pub use names::{Mark, Names, Occurrence};
