//! Loads that wait for a store which has not run yet.
//!
//! Threads are stepped in a fixed order, so a load's turn may come before its source has run. Sleeping stands for all
//! such executions: the thread is passed over until a new store comes, and may then read none of the old ones.
//!
//! `sleepers` knows who sleeps in the current execution. `branch` knows whether one node's sleep is to be tried.

mod branch;
mod sleepers;

pub use self::branch::{Claim, Sleep, SleepBranch};
pub use self::sleepers::{Sleeper, Sleepers};
