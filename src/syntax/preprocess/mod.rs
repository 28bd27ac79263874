//! The preprocessor, which works on tokens.
//!
//! `macros` owns the definitions and expands them, `condition` computes what follows `#if`, and `directives` goes
//! through the lines and decides which of them count. `headers` finds what an `#include` means
//! among the source's attachments. No file is opened here, and a standard header has been read already, as the library.

mod condition;
mod directives;
mod headers;
mod macros;

pub use directives::Preprocessor;
pub use headers::{Include, ReadingOrder};
