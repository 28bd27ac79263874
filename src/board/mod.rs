//! Lays a diagram out as a lecturer would draw it: a column for each thread, steps in program order, and arrows.
//!
//! There is one layout, on a grid of character cells. The terminal prints the cells, and SVG, DOT and TikZ scale them.
//!
//! | part | decides |
//! |---|---|
//! | `fold` | which steps and threads give way when there is too little room |
//! | `columns` | how the steps are written, and where each thread's column is |
//! | `rows` | which row each step is in |
//! | `wiring` | how much space the rows need between them, and in what order the edges find their ways |
//! | `router` | the way of one edge, around the steps and across as few others as can be |
//! | `labels` | where an edge's number and words go |

mod columns;
mod fold;
mod geometry;
mod labels;
mod router;
mod rows;
#[cfg(test)]
mod tests;
mod wiring;

use std::collections::BTreeSet;

pub use self::fold::lay_out;
pub use self::geometry::{Area, Direction, Point};
use crate::scene::diagram::{Edge, EdgeKind, Lane, Step};

/// What a board may take up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room {
    pub columns: usize,
    pub rows: usize,
    /// The empty rows that are wanted between two steps. They are the first thing to give way.
    pub spacing: usize,
}

impl Room {
    pub const PAGE: Self = Self { columns: usize::MAX, rows: usize::MAX, spacing: 2 };
}

#[derive(Debug, Default)]
pub struct Board<'d> {
    pub width: usize,
    pub height: usize,
    /// In the top row. There are none if the steps need that row.
    pub headings: Vec<Heading<'d>>,
    pub nodes: Vec<Node<'d>>,
    pub wires: Vec<Wire>,
    /// The edges for which no way was found, in words.
    pub undrawn: Vec<String>,
    /// The order that every atomic step has, if the nodes leave it out.
    pub common_order: Option<&'static str>,
    /// How many steps of the execution are not on the board.
    pub folded: usize,
}

#[derive(Debug)]
pub struct Heading<'d> {
    pub lane: &'d Lane,
    pub column: usize,
    pub text: String,
}

#[derive(Debug)]
pub struct Node<'d> {
    pub step: &'d Step,
    /// With a cell of margin on the left and on the right.
    pub area: Area,
    /// The step's action, shortened if need be.
    pub action: String,
    /// It follows the action, or stands under it if the area has two rows.
    pub order: &'static str,
}

#[derive(Debug)]
pub struct Wire {
    pub edge: Edge,
    /// From the cell beside the edge's start to the cell beside its end.
    pub cells: Vec<Bend>,
    pub label: Option<Label>,
    /// It joins a step to its thread's next, and is no edge of the diagram.
    pub is_rail: bool,
}

/// A cell of a wire, with the direction in which the wire moves as it comes in and as it goes out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bend {
    pub at: Point,
    pub coming: Direction,
    pub going: Direction,
}

#[derive(Debug)]
pub struct Label {
    pub at: Point,
    pub text: String,
    /// It says what kind of edge this is, and not only its number.
    pub has_words: bool,
}

impl Wire {
    fn is_named(&self) -> bool {
        self.label.as_ref().is_some_and(|label| label.has_words)
    }
}

impl Board<'_> {
    /// The kinds of edge that need a legend, because none of their wires has words on it.
    pub fn unnamed_kinds(&self) -> BTreeSet<EdgeKind> {
        // A numbered wire has its sentence, and a column reads downwards without being told.
        let needs_name = |wire: &&Wire| wire.edge.number.is_none() && wire.edge.kind != EdgeKind::Sequenced;
        let mut kinds: BTreeSet<EdgeKind> = self.wires.iter().filter(needs_name).map(|wire| wire.edge.kind).collect();
        for wire in self.wires.iter().filter(|wire| wire.is_named()) {
            kinds.remove(&wire.edge.kind);
        }
        kinds
    }
}
