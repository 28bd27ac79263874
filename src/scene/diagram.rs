//! The execution graph as a person sees it: threads, steps, and the edges into each step.
//!
//! It has every kind of edge. The terminal and the exported pictures each draw those that they have room for.

use super::listing::{Cursor, Listing};
use super::marks::{Standing, Tense};

#[derive(Debug, Default, PartialEq)]
pub struct Diagram {
    pub lanes: Listing<Lane>,
    /// The thread of the first of all the lanes. The one that only starts a fragment's threads has no lane.
    pub first_thread: usize,
    /// In the order in which they were taken. The previewed one is last.
    pub steps: Listing<Step>,
    /// It is never on the previewed step.
    pub cursor: Cursor,
    pub races: Vec<Race>,
}

/// Events are numbered in the order in which they were made.
pub type EventNumber = usize;

#[derive(Debug, PartialEq)]
pub struct Lane {
    pub thread: usize,
    pub name: String,
    /// The function that the thread runs, if it has a name.
    pub function: String,
    pub started_by: Option<EventNumber>,
    pub tense: Tense,
}

#[derive(Debug, PartialEq)]
pub struct Step {
    /// The event that stands for it.
    pub event: EventNumber,
    pub thread: usize,
    pub thread_name: String,
    pub name: String,
    pub label: String,
    /// What it reads, if no edge can tell.
    pub reads: Option<Unwritten>,
    pub is_in_race: bool,
    pub standing: Standing,
    /// In the order of their kinds, and then those of the explanation.
    pub edges: Vec<Edge>,
}

/// A value that no event has stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unwritten {
    Initial,
    /// A guess that is not paid yet.
    Debt,
}

/// An edge into a step.
#[derive(Debug, PartialEq)]
pub struct Edge {
    pub from: End,
    pub kind: EdgeKind,
    /// One of its ends is the previewed step.
    pub is_previewed: bool,
    /// It is a link of the open explanation.
    pub is_explained: bool,
}

#[derive(Debug, PartialEq)]
pub struct End {
    pub event: EventNumber,
    pub thread: usize,
    pub name: String,
    /// Its place among all the steps. What only starts a fragment's threads is no step.
    pub step: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeKind {
    Sequenced,
    ReadsFrom,
    DependencyOrdered,
    /// From the start of a thread to its first step.
    Starts,
    /// From the last event of a thread to its join.
    Joins,
    Synchronizes,
    /// From another thread's store to the next in the modification order.
    Overwrites,
    CoherenceOrdered,
}

/// Two steps, by their places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Race {
    pub first: usize,
    pub second: usize,
}
