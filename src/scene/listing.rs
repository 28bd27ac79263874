//! The part of a long list that is in sight.

use std::ops::Range;

/// How much of a list is asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Window {
    pub rows: usize,
    /// The row that the person has gone to. `None` follows the walk.
    pub cursor: Option<usize>,
}

impl Window {
    pub const ALL: Self = Self { rows: usize::MAX, cursor: None };
}

/// Where the person is in a list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    /// The row that they have gone to, which the list may no longer have.
    pub chosen: Option<usize>,
    /// The row that the walk points to.
    pub natural: usize,
    /// How many rows the cursor can be on.
    pub count: usize,
}

impl Cursor {
    pub fn new(window: Window, natural: usize, count: usize) -> Self {
        Self { chosen: window.cursor, natural, count }
    }

    pub fn row(self) -> usize {
        let last = self.count.saturating_sub(1);
        self.chosen.unwrap_or(self.natural).min(last)
    }
}

/// Some neighbouring rows of a list, and the length of all of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Listing<T> {
    total: usize,
    centre: usize,
    first: usize,
    items: Vec<T>,
}

impl<T> Default for Listing<T> {
    fn default() -> Self {
        Self { total: 0, centre: 0, first: 0, items: Vec::new() }
    }
}

impl<T> Listing<T> {
    /// At most `rows` of `total`, with `centre` as near their middle as the ends allow. Only these are made.
    pub fn around(centre: usize, rows: usize, total: usize, item: impl FnMut(usize) -> T) -> Self {
        let latest_start = total.saturating_sub(rows);
        let first = centre.saturating_sub(rows / 2).min(latest_start);
        Self { centre, ..Self::starting_at(first, rows, total, item) }
    }

    pub fn starting_at(first: usize, rows: usize, total: usize, item: impl FnMut(usize) -> T) -> Self {
        let items = (first..total).take(rows).map(item).collect();
        Self { total, centre: first, first, items }
    }

    /// The same list in less room. Fewer rows around the same centre are always among those that are here.
    pub fn narrowed(&self, rows: usize) -> Listing<&T> {
        let rows = rows.min(self.items.len());
        Listing::around(self.centre, rows, self.total, |index| &self.items[index - self.first])
    }

    pub fn map<U>(self, convert: impl FnMut(T) -> U) -> Listing<U> {
        let items = self.items.into_iter().map(convert).collect();
        Listing { total: self.total, centre: self.centre, first: self.first, items }
    }

    pub fn total(&self) -> usize {
        self.total
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    /// Where the items are in the whole list.
    pub fn range(&self) -> Range<usize> {
        self.first..self.first + self.items.len()
    }

    /// Each item with its place in the whole list.
    pub fn indexed(&self) -> impl Iterator<Item = (usize, &T)> {
        self.range().zip(&self.items)
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        self.items.get(index.checked_sub(self.first)?)
    }

    /// How many rows are out of sight before these.
    pub fn before(&self) -> usize {
        self.first
    }

    pub fn after(&self) -> usize {
        self.total.saturating_sub(self.range().end)
    }

    pub fn is_whole(&self) -> bool {
        self.items.len() == self.total
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_listing_keeps_its_centre_in_the_middle_until_it_meets_an_end() {
        let range_around = |centre| Listing::around(centre, 5, 100, |index| index).range();
        assert_eq!([0, 50, 99].map(range_around), [0..5, 48..53, 95..100]);
    }

    #[test]
    fn narrowing_gives_what_asking_for_less_would_have() {
        for total in 0..9 {
            for centre in 0..11 {
                for rows in 0..9 {
                    let wide = Listing::around(centre, rows, total, |index| index);
                    for fewer in 0..=rows {
                        let asked = Listing::around(centre, fewer, total, |index| index);
                        assert_eq!(wide.narrowed(fewer).map(|index| *index), asked);
                    }
                }
            }
        }
    }
}
