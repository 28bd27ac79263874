//! Which loads a value was computed from: "carries a dependency" ([intro.races], until C++26).
//!
//! Every value that a thread computes has a taint, which names a set of its loads. The sets are interned as unions of
//! two, so a taint is one number and passing it on costs nothing.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Taint(u32);

impl Taint {
    pub const NONE: Self = Self(0);
}

/// A value, with the loads that it depends on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Word {
    pub bits: u64,
    pub taint: Taint,
}

impl Word {
    pub fn plain(bits: u64) -> Self {
        Self { bits, taint: Taint::NONE }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    /// The index of a load in its thread.
    Load(u32),
    Both(Taint, Taint),
}

#[derive(Default)]
pub struct Taints {
    /// Off unless the program uses consume under a model that has it.
    enabled: bool,
    parts: IndexSet<Part, FxBuildHasher>,
}

impl Taints {
    pub fn new(enabled: bool) -> Self {
        Self { enabled, ..Self::default() }
    }

    fn intern(&mut self, part: Part) -> Taint {
        let (index, _) = self.parts.insert_full(part);
        Taint(index as u32 + 1)
    }

    fn part(&self, taint: Taint) -> Option<Part> {
        let index = (taint.0 as usize).checked_sub(1)?;
        self.parts.get_index(index).copied()
    }

    pub fn of_load(&mut self, index: u32) -> Taint {
        if self.enabled { self.intern(Part::Load(index)) } else { Taint::NONE }
    }

    pub fn union(&mut self, first: Taint, second: Taint) -> Taint {
        let older = first.min(second);
        let newer = first.max(second);
        if older == Taint::NONE || older == newer || self.is_half_of(older, newer) {
            return newer;
        }
        self.intern(Part::Both(older, newer))
    }

    fn is_half_of(&self, half: Taint, whole: Taint) -> bool {
        matches!(self.part(whole), Some(Part::Both(first, second)) if first == half || second == half)
    }

    /// The indices, in their thread, of the loads in the set.
    pub fn loads(&self, taint: Taint) -> Vec<u32> {
        let mut loads = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = Vec::from_iter(self.part(taint));
        while let Some(part) = pending.pop() {
            match part {
                Part::Load(index) => loads.push(index),
                Part::Both(first, second) => {
                    for half in [first, second] {
                        if seen.insert(half)
                            && let Some(part) = self.part(half)
                        {
                            pending.push(part);
                        }
                    }
                }
            }
        }
        loads
    }
}
