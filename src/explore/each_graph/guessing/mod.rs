//! Load buffering: loads that read a store which they lead to.
//!
//! No sleep can wait for such a store, so the load guesses its value, and a later store must pay that debt. Each round
//! guesses from a fixed [table](crate::explore::Guessable) and fills the next one, until nothing is new.
//!
//! `guesser` makes this round's guesses, and `foresight` tells it which can no longer be paid. `learner` owns the next
//! round's table, and `cycles` finds the loads that go into it.

mod cycles;
mod foresight;
mod guesser;
mod learner;

pub use self::cycles::CycleFinder;
pub use self::guesser::Guesser;
pub use self::learner::Learner;
