//! The single total order S of seq_cst operations ([atomics.order]).
//!
//! S is not the order of the steps. The rules are `constraints` on it, and some S exists exactly when they have no
//! cycle, which a `walk` looks for.

mod constraints;
mod walk;

pub use self::constraints::{Constraint, Reason, new_sources};
pub use self::walk::Walk;
