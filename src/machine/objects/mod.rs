//! Mutexes, condition variables and the other synchronisation objects, apart from any execution.
//!
//! An object's state is one number, and an operation is a function of it. `states` says what the number means for each
//! kind of object, and `operation` what each operation makes of it. Nothing here keeps any state.

mod operation;
mod states;

pub use self::operation::{Effect, Operation};
pub use self::states::{Ownership, ThreadList, describe_state, destruction_fault, waiters};
