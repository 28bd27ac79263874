//! Text as people save it, and as it may safely be shown.

mod decode;
mod display;
mod paste;

pub use decode::{Decoded, read};
pub use display::{count, json, list, printable, printable_lines, suggestion, truncate, width};
pub use paste::clean;
