//! Reads a trace of format 1 as one of format 2.
//!
//! Format 1 has a step for every access inside the library of its day. The trace is therefore played against that
//! library, and a second session follows it in today's steps: each event that the user wrote, and each operation that
//! synchronises, is matched with its counterpart. The result counts only if both walks come to the same. If they do
//! not, because the program now means something else, the trace stays in format 1 and is played against its own
//! library.
//!
//! `replay` plays the old walk and `follower` makes the new one. `counterpart` says what to look for, and `matches`
//! keeps what has been found.

mod counterpart;
mod follower;
mod matches;
mod replay;

pub use self::replay::migrate;
