//! The machine's state, and the only code that changes it.
//!
//! `machine` defines the [`Machine`], applies a move and undoes one. Each part of the state has a type of its own,
//! which it changes through that type's methods and lends to others only to read:
//!
//! - `threads`: where each thread is in the tree of thread states.
//! - `history`: the moves so far, with what undoing each needs.
//! - `debts`: the loads that have guessed a value.
//! - `shared`: the published objects, and their cells as locations.
//! - `shown_order` and `labels`: what only a person needs.
//!
//! The rest only reads. `choice` says what a move is, and `events` what event it makes, with the help of `operations`
//! (on a mutex or the like) and `faults` (what is undefined). `reading` answers plain questions about the state.

mod choice;
mod debts;
mod events;
mod faults;
mod history;
mod labels;
mod machine;
mod operations;
mod reading;
mod shared;
mod shown_order;
mod threads;

pub use self::choice::{Choice, Move};
pub use self::debts::{paid_by, payment_of};
pub use self::machine::Machine;
pub use self::shown_order::ShownOrder;
