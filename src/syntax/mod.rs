//! nom parsers, one for each dialect, onto one tree with spans.

mod attributes;
mod class;
mod columns;
mod condition;
mod dialect;
mod expr;
mod fragment;
mod function;
mod implicit;
mod item;
mod lexer;
mod library;
mod literal;
mod litmus;
mod macros;
mod operators;
mod preprocess;
mod scalars;
mod stmt;
mod suffixes;
mod tokens;
pub mod tree;
mod types;
mod unsupported;

pub use condition::parse_condition;
pub use dialect::{Dialect, Unit, parse};
pub use implicit::{ImplicitKind, is_register_name};
pub use library::Extent;
