//! What surrounds the panes: the title and the narration above, the status and the keys below, and the help on top.
//!
//! They need only a scene's overview.

pub mod help;
pub mod key_bar;
pub mod narration;
pub mod status;
pub mod title;
