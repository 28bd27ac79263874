//! Work that must give way to keys.
//!
//! A low priority does not do it: a thread that a key wakes may still wait for the next clock tick, and on a busy
//! machine the work would all but stop. So the work keeps its priority, and offers its core at short intervals.

use std::cell::Cell;
use std::thread::{Builder, JoinHandle};
use std::time::{Duration, Instant};

const TURN: Duration = Duration::from_micros(250);

thread_local! {
    static TURN_BEGAN: Cell<Instant> = Cell::new(Instant::now());
}

/// `None` if the system has no thread to spare.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> Option<JoinHandle<()>> {
    Builder::new().spawn(work).ok()
}

/// To be called often: it costs little until the thread's turn is up.
pub fn give_way() {
    if TURN_BEGAN.get().elapsed() > TURN {
        std::thread::yield_now();
        TURN_BEGAN.set(Instant::now());
    }
}
