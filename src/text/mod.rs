//! Text as people save it, and as it may safely be shown.

mod decode;
mod diagnostic;
mod display;
mod paste;
mod source;

pub use decode::{Decoded, read};
pub use diagnostic::{Diagnostic, Severity};
pub use display::{count, json, list, printable, printable_lines, suggestion, truncate, width};
pub use paste::clean;
pub use source::{Source, Span};
