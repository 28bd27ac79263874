//! For each thread, the oldest store of each location that it may still read.

use super::listing::{Cursor, Listing};
use super::marks::Stored;

#[derive(Debug, Default, PartialEq)]
pub struct Views {
    /// Their names. Mutexes and the like are not among them.
    pub locations: Listing<String>,
    pub rows: Listing<Row>,
    pub cursor: Cursor,
}

#[derive(Debug, PartialEq)]
pub struct Row {
    pub viewpoint: Viewpoint,
    /// One for each location that is listed.
    pub cells: Vec<Cell>,
}

#[derive(Debug, PartialEq)]
pub enum Viewpoint {
    Thread {
        id: usize,
        name: String,
    },
    /// What the thread above sees through a value from its consume loads.
    Dependent,
    /// What the thread above would see after an acquire fence.
    AfterFence,
    /// What the store of this name hands to an acquire that reads it.
    Carried(String),
}

#[derive(Debug, PartialEq)]
pub struct Cell {
    pub stored: Stored,
    /// Where the previewed step would move it.
    pub coming: Option<Stored>,
    pub has_just_moved: bool,
}
