//! A walk through one program: its commands, its history tree and its trace files.
//!
//! Whatever a person can do to a walk is a [`Command`], and a trace is a program with a list of them. So the stepper's
//! prompt, a lesson and a replay all go through [`Session::execute`]. From the top down, each part using only those
//! after it:
//!
//! | part | job |
//! |---|---|
//! | `recovery` | keeps unsaved walks on disk |
//! | `files/`, `catalog` | opens and saves files; holds the built-in samples and lessons |
//! | `migration/` | tells a trace of an older format in today's steps |
//! | `script`, `transcript` | play a trace: one stop at a time, or all at once |
//! | `checking` | whether a claim holds in a walk, and why |
//! | `walk` | the [`Session`], which keeps a machine and its history in step |
//! | `history` | the tree of the steps that have been taken |
//! | `trace/` | commands, claims and traces as text |

pub mod catalog;
mod checking;
pub mod files;
mod history;
mod migration;
pub mod recovery;
mod script;
mod trace;
mod transcript;
mod walk;

pub use self::history::{Branch, History};
pub use self::script::Script;
pub use self::trace::{Claim, Command, Meaning, Question, Trace};
pub use self::transcript::{Told, Transcript};
pub use self::walk::{Done, Session};
