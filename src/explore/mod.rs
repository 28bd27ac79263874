//! The searches: what a program can do, from any state.
//!
//! A search is a folder with one function, which takes a [`Search`] and a machine and gives [`Results`]. It moves with
//! the machine's own `attempt` and `undo`, so whatever it finds can be replayed. No search knows of another.
//!
//! | part | job |
//! |---|---|
//! | `chooser` | decides which search answers a request |
//! | `each_graph/` | the search that finishes every execution graph exactly once |
//! | `random/` | one random execution, on the caller's machine; it answers no request |
//! | `lookahead` | makes a person's move, unless a short search shows that it leads nowhere |
//!
//! The rest is what searches share.
//!
//! | part | job |
//! |---|---|
//! | `request` | what is asked, and how much work it may take |
//! | `budget` | counts that work, and tells every worker when to stop |
//! | `tally` | turns finished executions into outcomes and findings |
//! | `results`, `found`, `incomplete` | the answer |
//! | `guessable` | what one search learns about load buffering, and the next starts from |

mod budget;
mod chooser;
mod each_graph;
mod found;
mod guessable;
mod incomplete;
mod lookahead;
mod random;
mod request;
mod results;
mod tally;

pub use self::guessable::Guessable;
pub use self::incomplete::Incomplete;
pub use self::lookahead::{Objection, take};
pub use self::random::{random_move, run};
pub use self::request::{Aim, Lawless, Search};
pub use self::results::Results;
