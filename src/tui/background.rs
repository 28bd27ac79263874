//! Work that must give way to keys.
//!
//! A low priority does not do it: a thread that a key wakes may still wait for the next clock tick, and on a busy
//! machine the work would all but stop. Nor is it enough to leave a core free: on a virtual machine the host takes time
//! from cores that are all busy. So the work offers its core at short intervals, and rests for a moment after each key.

use std::cell::Cell;
use std::sync::{Mutex, PoisonError};
use std::thread::{Builder, JoinHandle};
use std::time::{Duration, Instant};

const TURN: Duration = Duration::from_micros(250);
/// Long enough for a frame to be drawn and shown, and a small part of the time between the repeats of a key.
const REST: Duration = Duration::from_millis(8);

static LAST_KEY: Mutex<Option<Instant>> = Mutex::new(None);

thread_local! {
    static TURN_BEGAN: Cell<Instant> = Cell::new(Instant::now());
}

/// `None` if the system has no thread to spare.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> Option<JoinHandle<()>> {
    Builder::new().spawn(work).ok()
}

pub fn note_key() {
    *LAST_KEY.lock().unwrap_or_else(PoisonError::into_inner) = Some(Instant::now());
}

/// To be called often: it costs little until the thread's turn is up.
pub fn give_way() {
    if TURN_BEGAN.get().elapsed() <= TURN {
        return;
    }
    std::thread::yield_now();
    let last_key = *LAST_KEY.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(rest) = last_key.and_then(|at| REST.checked_sub(at.elapsed())) {
        std::thread::sleep(rest);
    }
    TURN_BEGAN.set(Instant::now());
}
