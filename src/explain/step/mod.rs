//! A step in words: what it reads, and what comes of that.
//!
//! `choice` names a move before it is made, `consequence` tries it to say what would follow, and `narration` tells a
//! step that has been taken. The last two share `remarks`.

mod choice;
mod consequence;
mod narration;
mod remarks;

pub use self::choice::{choice, move_in_brief};
pub use self::consequence::{Consequence, Tone, consequence};
pub use self::narration::{allowed, narrate, narrate_bare};
