//! How many of a state's moves to list.

#[derive(Clone, Copy)]
pub struct Scope {
    /// Look at no more than this many of the newest stores.
    pub newest: u32,
    /// Include those that coherence or atomicity forbids.
    pub forbidden: bool,
}

impl Scope {
    pub const LEGAL: Self = Self { newest: u32::MAX, forbidden: false };

    /// The oldest position to look at in a modification order that ends at `last`.
    pub(super) fn oldest(self, last: u32) -> u32 {
        last.saturating_sub(self.newest - 1)
    }
}
