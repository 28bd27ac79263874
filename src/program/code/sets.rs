//! Sets in one word, cheap enough to keep for every instruction. Each may hold more than was put in, never less.

use super::Register;
use crate::program::sync::Family;

/// Registers past the first 64 always count as members.
#[derive(Clone, Copy, Debug, Default)]
pub struct RegisterSet(u64);

impl RegisterSet {
    pub const ALL: Self = Self(u64::MAX);

    pub fn contains(self, register: usize) -> bool {
        register >= 64 || self.0 >> register & 1 == 1
    }
}

impl FromIterator<Register> for RegisterSet {
    fn from_iter<I: IntoIterator<Item = Register>>(registers: I) -> Self {
        Self(registers.into_iter().filter_map(|register| 1_u64.checked_shl(register)).sum())
    }
}

/// A set of addresses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StoreFilter(u64);

impl StoreFilter {
    /// Addresses share the low bits. Each of the three bits above them stands for a kind of store.
    const ADDRESS_BITS: u64 = 61;
    const OTHER_OBJECTS: Self = Self(1 << 61);
    const MUTEXES: Self = Self(1 << 62);

    pub const ALL: Self = Self(u64::MAX);
    pub const ANY_ATOMIC: Self = Self((1 << Self::ADDRESS_BITS) - 1);
    /// Stands for any plain object. Most such stores are to a thread's own, so they do not count as [`Self::ALL`].
    pub const PLAIN_THROUGH_POINTER: Self = Self(1 << 63);

    /// Objects are reached through the library, so only their kind is known.
    pub fn of_objects(family: Family) -> Self {
        if family == Family::Mutex { Self::MUTEXES } else { Self::OTHER_OBJECTS }
    }

    pub fn of(address: u64) -> Self {
        Self(1 << (address % Self::ADDRESS_BITS))
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl std::ops::BitOr for StoreFilter {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
