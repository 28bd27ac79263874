//! SVG that needs no Graphviz.

use super::drawing::{Drawing, Edge, EdgeKind};
use crate::text::width;

const CHARACTER: usize = 8;
const BOX_HEIGHT: usize = 28;
const ROW: usize = 58;
const GAP: usize = 70;
const TOP: usize = 76;
const LEGEND_LINE: usize = 20;

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

fn stroke(kind: EdgeKind) -> String {
    let (thickness, dashes) =
        [(1.2, "none"), (1.6, "7 4"), (3.0, "none"), (1.8, "2 3"), (3.0, "9 3 2 3")][kind as usize];
    format!(
        r##"fill="none" stroke="#{}" stroke-width="{thickness}" stroke-dasharray="{dashes}" marker-end="url(#tip{})""##,
        kind.colour(),
        kind as usize
    )
}

struct Grid {
    box_width: usize,
}

impl Grid {
    fn left(&self, column: usize) -> usize {
        GAP / 2 + column * (self.box_width + GAP)
    }

    /// Edges between threads run in the gaps between rows and columns, so that they cross no box.
    fn path(&self, drawing: &Drawing, edge: &Edge) -> String {
        let (from, to) = (&drawing.nodes[edge.from], &drawing.nodes[edge.to]);
        let [y1, y2] = [from, to].map(|node| TOP + node.row * ROW + BOX_HEIGHT / 2);
        if edge.kind == EdgeKind::Sequenced {
            return format!(
                "M{} {} V{}",
                self.left(from.column) + self.box_width / 2,
                y1 + BOX_HEIGHT / 2,
                y2 - BOX_HEIGHT / 2
            );
        }
        let (y1, y2) = (y1 + 2 * edge.kind as usize - 2, y2 + 2 * edge.kind as usize - 8);
        let side = |column, right: bool, out: usize| {
            if right { self.left(column) + self.box_width + out } else { self.left(column) - out }
        };
        let (leaves_right, arrives_right) = (to.column >= from.column, to.column <= from.column);
        let (x1, x2) = (side(from.column, leaves_right, 0), side(to.column, arrives_right, 0));
        let (bend1, bend2) =
            (side(from.column, leaves_right, GAP / 2 - 4), side(to.column, arrives_right, GAP / 2 - 4));
        if from.column.abs_diff(to.column) <= 1 {
            return format!("M{x1} {y1} C{bend1} {y1} {bend2} {y2} {x2} {y2}");
        }
        let lane = TOP + to.row * ROW - 8 - 3 * edge.kind as usize;
        let (turn1, turn2) = (side(from.column, leaves_right, GAP), side(to.column, arrives_right, GAP));
        format!(
            "M{x1} {y1} C{bend1} {y1} {bend1} {lane} {turn1} {lane} H{turn2} C{bend2} {lane} {bend2} {y2} {x2} {y2}"
        )
    }
}

pub fn svg(drawing: &Drawing) -> String {
    let grid = Grid { box_width: drawing.widest() * CHARACTER + 16 };
    let bottom = TOP + drawing.rows() * ROW;
    let full_width = (grid.left(drawing.headings.len()) - GAP / 2)
        .max(GAP + 9 * width(&drawing.footnote).max(width(&drawing.title)));
    let full_height = bottom + (drawing.kinds_used().count() + 1) * LEGEND_LINE + 10;
    let text = |x: usize, y: usize, attributes: &str, content: &str| {
        format!(r#"<text x="{x}" y="{y}" {attributes}>{}</text>"#, escaped(content))
    };
    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{full_width}" height="{full_height}" viewBox="0 0 {full_width} {full_height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="13">"#
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.into(),
        text(GAP / 2, 24, r#"font-weight="bold""#, &drawing.title),
    ];
    for kind in drawing.kinds_used() {
        let marker = r#"viewBox="0 0 10 10" refX="9" refY="5" markerWidth="11" markerHeight="11" markerUnits="userSpaceOnUse" orient="auto""#;
        parts.push(format!(
            r##"<marker id="tip{}" {marker}><path d="M0 0 10 5 0 10z" fill="#{}"/></marker>"##,
            kind as usize,
            kind.colour()
        ));
    }
    let middle = |column| grid.left(column) + grid.box_width / 2;
    parts.extend(drawing.headings.iter().enumerate().map(|(column, heading)| {
        text(middle(column), TOP - 24, r#"text-anchor="middle" font-weight="bold""#, heading)
    }));
    for node in &drawing.nodes {
        let top = TOP + node.row * ROW;
        parts.push(format!(
            r##"<rect x="{}" y="{top}" width="{}" height="{BOX_HEIGHT}" rx="6" fill="#F4F6F8" stroke="#333"/>"##,
            grid.left(node.column),
            grid.box_width
        ));
        parts.push(text(middle(node.column), top + 18, r#"text-anchor="middle""#, &node.label));
    }
    parts.extend(
        drawing.edges.iter().map(|edge| format!(r#"<path d="{}" {}/>"#, grid.path(drawing, edge), stroke(edge.kind))),
    );
    parts.push(text(GAP / 2, bottom, "", &drawing.footnote));
    for (line, kind) in (1..).zip(drawing.kinds_used()) {
        let y = bottom + line * LEGEND_LINE;
        parts.extend([
            format!(r#"<path d="M{} {} h48" {}/>"#, GAP / 2, y - 4, stroke(kind)),
            text(GAP / 2 + 58, y, "", kind.name()),
        ]);
    }
    parts.join("\n") + "\n</svg>\n"
}
