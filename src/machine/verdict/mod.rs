//! What is to be said of an execution. All of it is read off the state, and none of it is kept.
//!
//! `judgement` tells whether the model allows the execution as a whole, and what that asks of the machine. `findings`
//! says what is wrong with the program, `notes` what else is worth knowing, and `outcome` what it leaves behind.

mod findings;
mod judgement;
mod notes;
mod outcome;

pub use self::findings::{Finding, FindingKind};
pub use self::judgement::Needs;
pub use self::outcome::Outcome;
