//! Notices that a thread has come back to a state that it had before.
//!
//! States are compared by a 64-bit hash of all that the thread's future depends on. That is done at the head of each
//! loop, where the temporaries of an iteration are gone, and at each shared action, because the stretch that changes
//! nothing need not start at the head: in `while (!go) { m.unlock(); m.lock(); }` it runs from one lock to the next.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use smallvec::SmallVec;

/// A hash that is the same in every run.
pub fn mix(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

/// Adds to a hash. Every bit of either number affects every bit of the result.
pub fn stir(sum: u64, bits: u64) -> u64 {
    let once = (sum ^ bits).wrapping_add(0x9E37_79B9_7F4A_7C15).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let twice = (once ^ (once >> 29)).wrapping_mul(0x94D0_49BB_1331_11EB);
    twice ^ (twice >> 32)
}

/// The thread's state at one pass through a loop's head.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    pub fingerprint: u64,
    /// How many events the thread had made.
    pub events: u32,
}

/// The last visit, and one further back that catches longer cycles (Brent's method).
#[derive(Clone, Copy, Debug)]
struct Loop {
    head: u32,
    visits: u32,
    last: Visit,
    anchor: Visit,
}

/// The loops that one call has been through.
#[derive(Clone, Debug, Default)]
pub struct Loops(SmallVec<[Loop; 1]>);

impl Loops {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Notes a visit to the loop at `head`, and gives an earlier one in the same state if it knows of any.
    pub fn visit(&mut self, head: u32, visit: Visit) -> Option<Visit> {
        let Some(seen) = self.0.iter_mut().find(|seen| seen.head == head) else {
            self.0.push(Loop { head, visits: 1, last: visit, anchor: visit });
            return None;
        };
        let repeated = [seen.last, seen.anchor].into_iter().find(|earlier| earlier.fingerprint == visit.fingerprint);

        seen.last = visit;
        seen.visits = seen.visits.wrapping_add(1);
        if seen.visits.is_power_of_two() {
            seen.anchor = visit;
        }
        repeated
    }
}
