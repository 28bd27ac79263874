//! Notices that a thread has come back to a state that it had before.
//!
//! States are compared by a 64-bit hash of all that the thread's future depends on. That is done at the head of each
//! loop, where the temporaries of an iteration are gone, and at each shared action, because the stretch that changes
//! nothing need not start at the head: in `while (!go) { m.unlock(); m.lock(); }` it runs from one lock to the next.

use super::Stop;
use super::interpreter::{Flow, Interpreter, stop};
use super::memory::mix;
use super::state::{Extras, Frame, State};
use crate::program::Program;
use crate::program::code::RegisterSet;

/// A deeper stack is compared only at the heads of loops.
const DEEPEST_COMPARED: u32 = 64;

/// The thread's state at one pass through a loop's head.
#[derive(Clone, Copy, Debug)]
struct Visit {
    fingerprint: u64,
    events: u32,
}

/// The last visit, and one further back that catches longer cycles (Brent's method).
#[derive(Clone, Copy, Debug)]
pub struct Loop {
    head: u32,
    visits: u32,
    last: Visit,
    anchor: Visit,
}

/// Every bit of either number affects every bit of the result.
fn stir(sum: u64, bits: u64) -> u64 {
    let once = (sum ^ bits).wrapping_add(0x9E37_79B9_7F4A_7C15).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let twice = (once ^ (once >> 29)).wrapping_mul(0x94D0_49BB_1331_11EB);
    twice ^ (twice >> 32)
}

impl Frame {
    fn fingerprint(&self, program: &Program, sum: u64) -> u64 {
        let live = program.functions[self.function].live.get(self.next as usize).copied().unwrap_or(RegisterSet::ALL);
        let place = stir(stir(sum, self.function as u64), self.next.into());
        let registers = self.registers.iter().enumerate().filter(|(register, _)| live.contains(*register));
        registers.fold(place, |sum, (_, word)| stir(sum, word.bits))
    }
}

impl State {
    /// Of everything but the stack.
    fn rest_fingerprint(&self) -> u64 {
        let Extras { text, observed, borrowed, detached, .. } = &*self.extras;
        let has_extras = !(text.is_empty() && observed.is_empty() && borrowed.is_empty() && detached.is_empty());
        let extras = if has_extras { mix((text.len(), observed, borrowed, detached.len())) } else { 0 };
        self.memory.fingerprint.wrapping_add(self.extras.at_exit.len() as u64) ^ extras
    }

    /// `None` unless the thread has been in a loop that it could still be in.
    pub(super) fn fingerprint(&self, program: &Program) -> Option<u64> {
        if self.frame.depth > DEEPEST_COMPARED || self.frame.stack().all(|frame| frame.loops.is_empty()) {
            return None;
        }
        Some(self.frame.stack().fold(self.rest_fingerprint(), |sum, frame| frame.fingerprint(program, sum)))
    }
}

impl Interpreter<'_> {
    pub(super) fn visit_loop(&mut self, live: &[u32]) -> Flow {
        let rest = self.state.rest_fingerprint();
        let frame = &mut self.state.frame;
        let fingerprint = live.iter().fold(rest, |sum, &register| stir(sum, frame.registers[register as usize].bits));
        let visit = Visit { fingerprint, events: self.state.events };
        self.has_passed_endless_loop |= self.program.functions[frame.function].endless_loops.contains(&frame.next);
        let Some(seen) = frame.loops.iter_mut().find(|seen| seen.head == frame.next) else {
            frame.loops.push(Loop { head: frame.next, visits: 1, last: visit, anchor: visit });
            return Ok(());
        };
        let repeated = [seen.last, seen.anchor].into_iter().find(|earlier| earlier.fingerprint == visit.fingerprint);
        seen.last = visit;
        seen.visits = seen.visits.wrapping_add(1);
        if seen.visits.is_power_of_two() {
            seen.anchor = visit;
        }
        self.repeats = self.repeats.max(repeated.map(|earlier| earlier.events));
        if self.repeats == Some(visit.events) { stop(Stop::Hung) } else { Ok(()) }
    }
}
