//! Which loads a value was computed from: "carries a dependency" ([intro.races], until C++26).

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Taint(u32);

impl Taint {
    pub const NONE: Self = Self(0);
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
        Taint(self.parts.insert_full(part).0 as u32 + 1)
    }

    fn part(&self, taint: Taint) -> Option<Part> {
        self.parts.get_index((taint.0 as usize).checked_sub(1)?).copied()
    }

    pub fn of_load(&mut self, index: u32) -> Taint {
        if self.enabled { self.intern(Part::Load(index)) } else { Taint::NONE }
    }

    pub fn union(&mut self, first: Taint, second: Taint) -> Taint {
        let (older, newer) = (first.min(second), first.max(second));
        if older == Taint::NONE
            || older == newer
            || matches!(self.part(newer), Some(Part::Both(a, b)) if a == older || b == older)
        {
            return newer;
        }
        self.intern(Part::Both(older, newer))
    }

    pub fn loads(&self, taint: Taint) -> Vec<u32> {
        let (mut loads, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), Vec::new());
        pending.extend(self.part(taint));
        while let Some(part) = pending.pop() {
            match part {
                Part::Load(index) => loads.push(index),
                Part::Both(first, second) => pending.extend(
                    [first, second]
                        .into_iter()
                        .filter(|&taint| seen.insert(taint))
                        .filter_map(|taint| self.part(taint)),
                ),
            }
        }
        loads
    }
}
