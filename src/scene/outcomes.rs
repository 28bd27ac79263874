//! All outcomes and findings, and which of them are still in reach.

use super::listing::{Cursor, Listing};

#[derive(Debug, Default, PartialEq)]
pub struct Outcomes {
    pub rows: Listing<Row>,
    pub cursor: Cursor,
    pub is_searching: bool,
    /// Why the list may not be all.
    pub incomplete: Option<String>,
    /// It would answer a question.
    pub is_hidden: bool,
}

#[derive(Debug, PartialEq)]
pub struct Row {
    pub label: String,
    pub is_finding: bool,
    pub reach: Reach,
    pub change: Change,
    /// The least that an execution needs to get there, if it needs anything.
    pub needs: Option<Freedom>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Reachable,
    /// Reachable, but not after the previewed step.
    RuledOutByChoice,
    Lost,
    Unknown,
}

/// Since the program or the rules last changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Same,
    Appeared,
    Went,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Freedom {
    LoadBuffering,
    ThinAir,
}
