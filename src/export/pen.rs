//! The colours and lines of a figure. Each kind of edge has a line of its own, so that a grey print loses nothing.

use crate::scene::diagram::EdgeKind;

/// As six hexadecimal digits.
pub type Colour = &'static str;

pub const INK: Colour = "222222";
pub const FAINT: Colour = "666666";
pub const ALARM: Colour = "C4162A";
/// From `main` on, each with the tint that fills its steps.
const THREADS: [(Colour, Colour); 7] = [
    ("444444", "F3F3F3"),
    ("005FD7", "EAF2FE"),
    ("C25400", "FEF1E7"),
    ("007878", "E6F6F6"),
    ("777700", "F7F7E3"),
    ("5F00AF", "F3EAFB"),
    ("C7005A", "FDEAF2"),
];

pub fn of_thread(thread: usize) -> (Colour, Colour) {
    THREADS[thread.checked_sub(1).map_or(0, |own| 1 + own % (THREADS.len() - 1))]
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dashes {
    Solid,
    Dashed,
    Dotted,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub colour: Colour,
    /// In points.
    pub thickness: f64,
    pub dashes: Dashes,
    pub has_head: bool,
}

impl Pen {
    pub fn of(kind: EdgeKind) -> Self {
        let (colour, thickness, dashes) = match kind {
            EdgeKind::Sequenced => (FAINT, 1.0, Dashes::Solid),
            EdgeKind::ReadsFrom | EdgeKind::Wakes => ("0B5FA5", 1.6, Dashes::Solid),
            EdgeKind::Synchronizes | EdgeKind::DependencyOrdered | EdgeKind::Starts | EdgeKind::Joins => {
                ("1B7F3B", 3.0, Dashes::Solid)
            }
            EdgeKind::MissingLink => (ALARM, 1.6, Dashes::Dashed),
            EdgeKind::Misses | EdgeKind::Older | EdgeKind::ModificationOrder => ("B25E00", 1.8, Dashes::Dotted),
            EdgeKind::TotalOrder => ("5F00AF", 1.6, Dashes::Dashed),
            EdgeKind::Race => (ALARM, 3.0, Dashes::Dashed),
            EdgeKind::ReleaseSequence => ("1B7F3B", 1.2, Dashes::Solid),
        };
        Self { colour, thickness, dashes, has_head: kind.is_arrow() }
    }
}
