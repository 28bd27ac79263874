//! The execution as a person sees it: threads, steps, and the edges between them that are worth drawing.
//!
//! It holds the steps near the cursor and those that matter wherever they are. Where they go is the board's business.

use super::listing::Cursor;
use super::marks::Standing;

/// Up to so many threads, each has a lane even without a step in it.
pub const MOST_EMPTY_LANES: usize = 6;

#[derive(Debug, Default, PartialEq)]
pub struct Diagram {
    pub portrays: Portrayed,
    /// It holds only the steps and edges of a path or a cycle.
    pub is_argument: bool,
    pub lanes: Vec<Lane>,
    /// In the order in which they were taken. The previewed one is last.
    pub steps: Vec<Step>,
    pub edges: Vec<Edge>,
    /// How many steps the execution has, with the previewed one, less the starts and joins that go without saying.
    pub total_steps: usize,
    /// It is never on the previewed step.
    pub cursor: Cursor,
}

impl Diagram {
    pub fn races(&self) -> impl Iterator<Item = &Edge> {
        self.edges.iter().filter(|edge| edge.kind == EdgeKind::Race)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Portrayed {
    #[default]
    Walk,
    /// The walk, with a step that no rule would let it take.
    Refusal,
    /// An execution that an explanation speaks of.
    Example { is_allowed: bool },
}

impl Portrayed {
    pub fn is_example(self) -> bool {
        matches!(self, Self::Example { .. })
    }
}

/// A step's place among all the steps of the execution.
pub type Place = usize;

#[derive(Debug, PartialEq)]
pub struct Lane {
    pub thread: usize,
    pub name: String,
    /// The function that the thread runs, if it has a name.
    pub function: String,
}

#[derive(Debug, PartialEq)]
pub struct Step {
    pub place: Place,
    pub thread: usize,
    pub name: String,
    /// `x = 1`, `y is 0`, `locks m`.
    pub action: String,
    /// Empty unless it is atomic or a fence.
    pub order: &'static str,
    pub standing: Standing,
    /// The step of another thread that it reads from, whether or not an edge shows that.
    pub source: Option<Place>,
    /// It has read a store that has not run yet.
    pub is_owed: bool,
    /// Without it the picture would miss its point.
    pub is_essential: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    pub from: Place,
    pub to: Place,
    pub kind: EdgeKind,
    /// One of its ends is the previewed step.
    pub is_previewed: bool,
    /// Of the sentence that states it.
    pub number: Option<usize>,
    /// Of a release sequence: the names of its stores.
    pub members: Vec<String>,
}

impl Edge {
    pub fn new(from: Place, kind: EdgeKind, to: Place) -> Self {
        Self { from, to, kind, is_previewed: false, number: None, members: Vec::new() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EdgeKind {
    Sequenced,
    ReadsFrom,
    /// From a notify to the waiter that goes on. It orders nothing.
    Wakes,
    Synchronizes,
    DependencyOrdered,
    /// From the start of a thread to one of its steps.
    Starts,
    /// From a step of a thread to its join.
    Joins,
    /// It reads, where it would have had to synchronize.
    MissingLink,
    /// From a load to a store that is newer than the one that it reads.
    Misses,
    /// From an access to a load that reads a newer store.
    Older,
    ModificationOrder,
    TotalOrder,
    Race,
    /// From the head to the last store.
    ReleaseSequence,
}

impl EdgeKind {
    /// It reads as a sentence from the edge's start to its end, or else names the relation.
    pub fn words(self) -> &'static str {
        match self {
            Self::Sequenced => "sequenced before",
            Self::ReadsFrom => "read by",
            Self::Wakes => "wakes",
            Self::Synchronizes => "synchronizes with",
            Self::DependencyOrdered => "dependency-ordered",
            Self::Starts => "starts",
            Self::Joins => "joined by",
            Self::MissingLink => "missing link",
            Self::Misses => "misses",
            Self::Older => "older than",
            Self::ModificationOrder => "modification order",
            Self::TotalOrder => "order S",
            Self::Race => "data race",
            Self::ReleaseSequence => "release sequence",
        }
    }

    pub fn is_arrow(self) -> bool {
        !matches!(self, Self::Race | Self::ReleaseSequence)
    }

    /// Whether its start is a cause of its end, and so should not stand below it.
    pub fn is_causal(self) -> bool {
        self <= Self::MissingLink
    }
}

/// A kind of arrow that a person can ask to see all of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    ReadsFrom,
    /// With the starting and joining of threads.
    Synchronizes,
    ModificationOrder,
    TotalOrder,
}

impl Layer {
    pub fn words(self) -> &'static str {
        match self {
            Self::ReadsFrom => "reads from",
            Self::Synchronizes => "synchronizes with",
            Self::ModificationOrder => "modification order",
            Self::TotalOrder => "the seq_cst order S",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layers([bool; 4]);

impl Layers {
    pub fn has(self, layer: Layer) -> bool {
        self.0[layer as usize]
    }

    pub fn toggled(mut self, layer: Layer) -> Self {
        self.0[layer as usize] ^= true;
        self
    }
}
