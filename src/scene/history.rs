//! The branches of the history tree, as they stand to the current walk.

use super::listing::{Cursor, Listing};

#[derive(Debug, Default, PartialEq)]
pub struct History {
    /// Oldest first.
    pub branches: Listing<Branch>,
    pub cursor: Cursor,
}

#[derive(Debug, PartialEq)]
pub struct Branch {
    pub steps: usize,
    /// How many of them the current walk shares.
    pub shared: usize,
    /// The first of the others, in brief.
    pub departure: Option<String>,
}
