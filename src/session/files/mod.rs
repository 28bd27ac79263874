//! Opening programs and traces (`document`), saving without loss (`saving`), and what to call a file (`names`).

mod document;
mod names;
mod saving;

pub use self::document::{Content, Document, OpenError};
pub use self::names::{safe_stem, short_name};
pub use self::saving::{Existing, save};
