//! The characters that a wire is drawn with. Each kind of edge has a stroke of its own, so none rests on colour.

use crate::board::{Bend, Direction, Wire};
use crate::scene::diagram::EdgeKind;
use crate::tui::sheet::{Line, Sheet, span};
use crate::tui::theme::Role;

struct Stroke {
    across: &'static str,
    down: &'static str,
    /// Top left, top right, bottom left and bottom right.
    corners: [&'static str; 4],
}

const SQUARE: [&str; 4] = ["┌", "┐", "└", "┘"];
const HEAVY_CORNERS: [&str; 4] = ["┏", "┓", "┗", "┛"];
const THIN: Stroke = Stroke { across: "─", down: "│", corners: SQUARE };
const DOUBLE: Stroke = Stroke { across: "═", down: "║", corners: ["╔", "╗", "╚", "╝"] };
const DOTTED: Stroke = Stroke { across: "┄", down: "┆", corners: SQUARE };
const DASHED: Stroke = Stroke { across: "╍", down: "╏", corners: HEAVY_CORNERS };
const HEAVY: Stroke = Stroke { across: "━", down: "┃", corners: HEAVY_CORNERS };
const ROUND: Stroke = Stroke { across: "─", down: "│", corners: ["╭", "╮", "╰", "╯"] };

fn style(kind: EdgeKind) -> (Stroke, Role) {
    match kind {
        EdgeKind::Sequenced => (THIN, Role::Dim),
        EdgeKind::ReadsFrom | EdgeKind::Wakes => (THIN, Role::Plain),
        EdgeKind::Synchronizes | EdgeKind::DependencyOrdered | EdgeKind::Starts | EdgeKind::Joins => {
            (DOUBLE, Role::Synchronized)
        }
        EdgeKind::MissingLink => (THIN, Role::Bad),
        EdgeKind::Misses | EdgeKind::Older | EdgeKind::ModificationOrder => (DOTTED, Role::Warning),
        EdgeKind::TotalOrder => (DASHED, Role::Keyword),
        EdgeKind::Race => (HEAVY, Role::Bad),
        EdgeKind::ReleaseSequence => (ROUND, Role::Synchronized),
    }
}

impl Stroke {
    fn at(&self, bend: Bend) -> &'static str {
        let sides = [bend.coming.opposite(), bend.going];
        match sides.map(Direction::is_horizontal) {
            [true, true] => self.across,
            [false, false] => self.down,
            _ => {
                self.corners
                    [2 * usize::from(sides.contains(&Direction::Up)) + usize::from(sides.contains(&Direction::Left))]
            }
        }
    }
}

/// A bracket has none.
fn head(kind: EdgeKind, going: Direction) -> Option<&'static str> {
    let head = match going {
        _ if kind == EdgeKind::MissingLink => "×",
        Direction::Right => "▶",
        Direction::Down => "▼",
        Direction::Left => "◀",
        Direction::Up => "▲",
    };
    (kind != EdgeKind::ReleaseSequence).then_some(head)
}

pub fn put_wires(sheet: &mut Sheet, wires: &[Wire]) {
    let role_of = |wire: &Wire| match style(wire.edge.kind) {
        _ if wire.edge.is_previewed && wire.edge.number.is_none() && wire.edge.kind != EdgeKind::Race => Role::Preview,
        (_, role) => role,
    };
    // Where two cross, the upright one is on top.
    for is_level in [true, false] {
        for wire in wires {
            let (stroke, _) = style(wire.edge.kind);
            for &bend in wire.cells.iter().filter(|bend| bend.going.is_horizontal() == is_level) {
                sheet.put(bend.at.x, bend.at.y, role_of(wire), stroke.at(bend));
            }
        }
    }

    // No crossing may hide a head or a label.
    for wire in wires {
        if let Some(last) = wire.cells.last().filter(|_| !wire.is_rail)
            && let Some(head) = head(wire.edge.kind, last.going)
        {
            sheet.put(last.at.x, last.at.y, role_of(wire), head);
        }
        if let Some(first) = wire.cells.first().filter(|_| wire.edge.kind == EdgeKind::Race)
            && let Some(head) = head(wire.edge.kind, first.coming.opposite())
        {
            sheet.put(first.at.x, first.at.y, role_of(wire), head);
        }
        if let Some(label) = &wire.label {
            sheet.put(label.at.x, label.at.y, role_of(wire), label.text.clone());
        }
    }
}

pub fn legend(kind: EdgeKind) -> Line {
    let (stroke, role) = style(kind);
    let sample = match head(kind, Direction::Right) {
        Some(head) if kind == EdgeKind::Race => format!("◀{}{head}", stroke.across),
        Some(head) => format!("{}{head}", stroke.across),
        None => "╰─╯".into(),
    };
    vec![span(role, sample), span(Role::Dim, format!(" {}", kind.words()))]
}
