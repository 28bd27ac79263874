//! Relations on a few events, as rows of bits. `|`, `&` and `-` are union, intersection and difference.

use std::ops::{BitAnd, BitOr, Sub};

/// The most events that a graph may have.
const SIZE: usize = 12;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Relation([u16; SIZE]);

impl Relation {
    /// On the first `count` events.
    pub fn of(count: usize, holds: impl Fn(usize, usize) -> bool) -> Self {
        let mut rows = [0; SIZE];
        for (from, row) in rows.iter_mut().enumerate().take(count) {
            *row = (0..count).filter(|&to| holds(from, to)).map(|to| 1 << to).sum();
        }
        Self(rows)
    }

    /// Relates each event of a list to those after it in that list.
    pub fn in_order(count: usize, lists: &[Vec<usize>]) -> Self {
        let precedes = |list: &[usize], from, to| list.iter().skip_while(|&&id| id != from).skip(1).any(|&id| id == to);
        Self::of(count, |from, to| lists.iter().any(|list| precedes(list, from, to)))
    }

    pub fn identity() -> Self {
        Self(std::array::from_fn(|index| 1 << index))
    }

    pub fn has(self, from: usize, to: usize) -> bool {
        self.0[from] >> to & 1 == 1
    }

    /// This one, and then the next.
    pub fn then(self, next: Self) -> Self {
        let onwards = |row: u16| {
            let middles = (0..SIZE).filter(|middle| row >> middle & 1 == 1);
            middles.fold(0, |sum, middle| sum | next.0[middle])
        };
        Self(self.0.map(onwards))
    }

    pub fn inverse(self) -> Self {
        Self::of(SIZE, |from, to| self.has(to, from))
    }

    /// Once or more.
    pub fn plus(self) -> Self {
        let longer = self | self.then(self);
        if longer == self { self } else { longer.plus() }
    }

    /// Once or not at all.
    pub fn maybe(self) -> Self {
        self | Self::identity()
    }

    /// Any number of times.
    pub fn star(self) -> Self {
        self.plus().maybe()
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    pub fn irreflexive(self) -> bool {
        (0..SIZE).all(|index| !self.has(index, index))
    }

    pub fn acyclic(self) -> bool {
        self.plus().irreflexive()
    }
}

impl BitOr for Relation {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|row| self.0[row] | other.0[row]))
    }
}

impl BitAnd for Relation {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|row| self.0[row] & other.0[row]))
    }
}

impl Sub for Relation {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|row| self.0[row] & !other.0[row]))
    }
}

/// Every order of the events.
pub fn permutations(events: &[usize]) -> Vec<Vec<usize>> {
    if events.is_empty() {
        return vec![Vec::new()];
    }
    let mut orders = Vec::new();
    for &first in events {
        let others: Vec<usize> = events.iter().copied().filter(|&other| other != first).collect();
        orders.extend(permutations(&others).into_iter().map(|rest| [vec![first], rest].concat()));
    }
    orders
}
