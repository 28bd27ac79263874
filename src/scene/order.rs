//! One order S of the seq_cst operations.

use super::listing::{Cursor, Listing};
use super::marks::Standing;

#[derive(Debug, Default, PartialEq)]
pub struct TotalOrder {
    pub operations: Listing<Operation>,
    pub cursor: Cursor,
    /// What the previewed step would make of it, if that is something else.
    pub coming: Option<Listing<Operation>>,
}

#[derive(Debug, PartialEq)]
pub struct Operation {
    pub name: String,
    pub action: String,
    pub joint: Joint,
    pub standing: Standing,
}

/// How an operation follows the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    First,
    /// Every S has the two this way round.
    Forced,
    Free,
}
