//! Vector clocks in one flat buffer. Entry `t` of a clock is how many events of thread `t` it covers.

use super::graph::{Event, ThreadId};

/// A clock never changes once it is made, so events share them freely.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Clock(u32);

impl Clock {
    pub const EMPTY: Self = Self(0);
}

#[derive(Clone, Debug)]
pub struct Clocks {
    /// One row of `width` entries for each clock. Rows past `count` are free.
    entries: Vec<u32>,
    width: usize,
    count: u32,
}

/// Entries are handled this many at a time, which the compiler turns into one vector operation.
const CHUNK: usize = 4;

impl Default for Clocks {
    fn default() -> Self {
        Self { entries: vec![0; CHUNK], width: CHUNK, count: 1 }
    }
}

impl Clocks {
    pub fn get(&self, clock: Clock, thread: ThreadId) -> u32 {
        self.entries[clock.0 as usize * self.width + thread]
    }

    /// Whether `outer` covers every event that `inner` does.
    pub fn includes(&self, outer: Clock, inner: Clock) -> bool {
        inner == Clock::EMPTY || (0..self.width).all(|thread| self.get(inner, thread) <= self.get(outer, thread))
    }

    pub fn covers(&self, clock: Clock, event: &Event) -> bool {
        self.get(clock, event.thread()) > event.index
    }

    /// Everything made after this mark can be dropped with [`Self::release`].
    pub fn mark(&self) -> u32 {
        self.count
    }

    pub fn release(&mut self, mark: u32) {
        self.count = mark;
    }

    pub fn make_room_for(&mut self, threads: usize) {
        if threads > self.width {
            let width = (threads + threads / 4).next_multiple_of(CHUNK);
            let padded = |row: &[u32]| row.iter().copied().chain(std::iter::repeat(0)).take(width).collect::<Vec<_>>();
            self.entries = self.entries.chunks(self.width).take(self.count as usize).flat_map(padded).collect();
            self.width = width;
        }
    }

    pub fn join(&mut self, first: Clock, second: Clock) -> Clock {
        match (first, second) {
            (only, Clock::EMPTY) | (Clock::EMPTY, only) => only,
            _ if first == second => first,
            _ => self.join_with(first, second, 0, 0),
        }
    }

    /// The join of two clocks that also covers `count` events of `thread`.
    pub fn join_with(&mut self, first: Clock, second: Clock, thread: ThreadId, count: u32) -> Clock {
        let width = self.width;
        let start = self.count as usize * width;
        if self.entries.len() < start + width {
            self.entries.resize(start + width, 0);
        }

        let (old, new) = self.entries.split_at_mut(start);
        let row = |clock: Clock| old[clock.0 as usize * width..][..width].as_chunks::<CHUNK>().0;
        let (new_row, _) = new[..width].as_chunks_mut::<CHUNK>();
        for ((new, first), second) in new_row.iter_mut().zip(row(first)).zip(row(second)) {
            // Counts are far below 2^31, and the baseline vector instructions compare only signed numbers.
            *new = std::array::from_fn(|lane| (first[lane] as i32).max(second[lane] as i32) as u32);
        }
        new[thread] = new[thread].max(count);

        self.count += 1;
        Clock(self.count - 1)
    }
}
