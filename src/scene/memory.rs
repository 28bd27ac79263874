//! Each location's stores in modification order, with release sequences.

use super::listing::{Cursor, Listing};
use super::marks::{Standing, Stored};

#[derive(Debug, Default, PartialEq)]
pub struct Memory {
    pub locations: Listing<Location>,
    pub cursor: Cursor,
}

#[derive(Debug, PartialEq)]
pub struct Location {
    pub name: String,
    pub has_breakpoint: bool,
    /// The position of its last store. The initial value's is 0.
    pub newest: u32,
    /// The newest stores, or those that the person has scrolled back to.
    pub stores: Stretch,
    /// The stores up to an older one that the previewed step, or else the last step, has read or made.
    pub up_to_touched: Option<Stretch>,
}

/// Neighbours in the modification order, newest first.
#[derive(Debug, PartialEq)]
pub struct Stretch {
    /// The position of the newest of them.
    pub end: u32,
    pub stores: Vec<Store>,
}

#[derive(Debug, PartialEq)]
pub struct Store {
    pub position: u32,
    pub stored: Stored,
    pub standing: Standing,
    /// It is in a release sequence that an earlier store heads.
    pub continues_sequence: bool,
}
