//! Which idle iterations the search leaves out, and the check that this loses nothing.
//!
//! A thread that has ended an idle iteration is *parked* for as long as the iteration stays idle. The other threads go
//! on, so whatever they can do to the iteration without this thread's help is seen. That leaves an access which the
//! thread's later steps lead to without happening before it: it could race with the iteration, or look back at it. The
//! search therefore notes what parked iterations are vulnerable to, and what such loose accesses threaten. Where the
//! two meet the loop is *exposed*, and the next round lets each thread go on after such an iteration.
//!
//! `parking` follows one worker's execution, `hazards` collects what a round has seen, and `exposure` is what the next
//! round's plan makes of that.

mod exposure;
mod hazards;
mod parking;

pub use self::exposure::Exposure;
pub use self::hazards::Hazards;
pub use self::parking::{Loops, Parking};
