//! From a program's text to a tree with spans, whatever its dialect.
//!
//! Each folder uses only those above it here:
//!
//! - [`tree`]: the one tree that every dialect is parsed onto.
//! - `tokens`: the lexer, and the standard library as tokens.
//! - `parser`: nom's input over tokens, with the names learnt so far and the furthest failure.
//! - `grammar`: C and C++, a file for each kind of construct.
//! - `preprocess`: directives and macros. It comes after the grammar, because `#if` takes an expression.
//! - `dialects`: tells what kind of text this is, and drives the rest to make a [`Unit`].

mod dialects;
mod grammar;
mod parser;
mod preprocess;
mod tokens;
pub mod tree;

pub use self::preprocess::Include;
pub use dialects::{Dialect, ImplicitKind, Unit, is_register_name, parse, parse_condition};
pub use tokens::Extent;
