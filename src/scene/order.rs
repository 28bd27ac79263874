//! One order S of the seq_cst operations.

use super::listing::{Cursor, Listing};
use super::marks::Standing;

#[derive(Debug, Default, PartialEq)]
pub struct TotalOrder {
    pub operations: Listing<Operation>,
    pub cursor: Cursor,
}

#[derive(Debug, PartialEq)]
pub struct Operation {
    pub name: String,
    pub thread_name: String,
    pub label: String,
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
