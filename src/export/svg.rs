//! SVG that needs no Graphviz. All lengths are in pixels.

use super::picture::{Edge, EdgeKind, Node, Picture};
use crate::scene::Scene;
use crate::text::width;

const CHARACTER: usize = 8;
/// Generous, because the title is bold.
const CAPTION_CHARACTER: usize = 9;
const BOX_PADDING: usize = 16;
const BOX_HEIGHT: usize = 28;
/// From the top of a box to its text's baseline.
const BASELINE: usize = 18;
const ROW: usize = 58;
/// Between two columns.
const GAP: usize = 70;
const MARGIN: usize = GAP / 2;
const BOTTOM_MARGIN: usize = 10;
const TITLE_BASELINE: usize = 24;
const HEADING_BASELINE: usize = 52;
/// Of the first row.
const TOP: usize = 76;
/// How far out of a box an edge bends.
const BEND: usize = GAP / 2 - 4;
const LEGEND_LINE: usize = 20;
const LEGEND_ARROW: usize = 48;
const LEGEND_TEXT: usize = MARGIN + LEGEND_ARROW + 10;

const FONT: &str = r#"font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="13""#;
const MARKER: &str = r#"viewBox="0 0 10 10" refX="9" refY="5" markerWidth="11" markerHeight="11" markerUnits="userSpaceOnUse" orient="auto""#;

pub fn svg(scene: &Scene) -> String {
    let picture = Picture::of(scene);
    let grid = Grid { box_width: picture.widest() * CHARACTER + BOX_PADDING };
    let bottom = top(picture.rows());

    let mut parts = vec![
        opening(&picture, &grid),
        r#"<rect width="100%" height="100%" fill="white"/>"#.into(),
        text(MARGIN, TITLE_BASELINE, r#"font-weight="bold""#, &picture.title),
    ];
    parts.extend(picture.kinds_used().map(arrowhead));
    for (column, heading) in picture.headings.iter().enumerate() {
        parts.push(text(grid.middle(column), HEADING_BASELINE, r#"text-anchor="middle" font-weight="bold""#, heading));
    }
    parts.extend(picture.nodes.iter().map(|node| grid.node(node)));
    for edge in &picture.edges {
        parts.push(path(&grid.route(&picture, edge), edge.kind));
    }

    parts.push(text(MARGIN, bottom, "", &picture.footnote));
    for (line, kind) in (1..).zip(picture.kinds_used()) {
        parts.push(legend_line(bottom + line * LEGEND_LINE, kind));
    }
    parts.join("\n") + "\n</svg>\n"
}

fn opening(picture: &Picture, grid: &Grid) -> String {
    let longest_caption = width(&picture.footnote).max(width(&picture.title));
    let columns_width = grid.left(picture.headings.len()) - MARGIN;
    let width = columns_width.max(2 * MARGIN + CAPTION_CHARACTER * longest_caption);
    let height = top(picture.rows()) + (picture.kinds_used().count() + 1) * LEGEND_LINE + BOTTOM_MARGIN;
    let size = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {FONT}>"#)
}

fn top(row: usize) -> usize {
    TOP + row * ROW
}

struct Grid {
    box_width: usize,
}

/// Where an edge meets the side of a box, and the places further out on that side.
struct Port {
    side: usize,
    bend: usize,
    /// Across the gap, where the next column begins.
    beyond: usize,
}

impl Grid {
    fn left(&self, column: usize) -> usize {
        MARGIN + column * (self.box_width + GAP)
    }

    fn middle(&self, column: usize) -> usize {
        self.left(column) + self.box_width / 2
    }

    fn node(&self, node: &Node) -> String {
        let place = format!(r#"x="{}" y="{}""#, self.left(node.column), top(node.row));
        let size = format!(r#"width="{}" height="{BOX_HEIGHT}""#, self.box_width);
        let label = text(self.middle(node.column), top(node.row) + BASELINE, r#"text-anchor="middle""#, &node.label);
        format!("<rect {place} {size} rx=\"6\" fill=\"#F4F6F8\" stroke=\"#333\"/>\n{label}")
    }

    /// On the side that faces the other column. An edge within one column runs on the right.
    fn port(&self, column: usize, other: usize) -> Port {
        if other >= column {
            let side = self.left(column) + self.box_width;
            Port { side, bend: side + BEND, beyond: side + GAP }
        } else {
            let side = self.left(column);
            Port { side, bend: side - BEND, beyond: side - GAP }
        }
    }

    /// Edges between threads run in the gaps between rows and columns, so that they cross no box.
    fn route(&self, picture: &Picture, edge: &Edge) -> String {
        let from = &picture.nodes[edge.from];
        let to = &picture.nodes[edge.to];
        if edge.kind == EdgeKind::Sequenced {
            return format!("M{} {} V{}", self.middle(from.column), top(from.row) + BOX_HEIGHT, top(to.row));
        }

        // Each kind runs at a height of its own, and arrives a little above where it would leave.
        let shift = edge.kind.number();
        let y1 = top(from.row) + BOX_HEIGHT / 2 + 2 * shift - 2;
        let y2 = top(to.row) + BOX_HEIGHT / 2 + 2 * shift - 8;
        let Port { side: x1, bend: bend1, beyond: turn1 } = self.port(from.column, to.column);
        let Port { side: x2, bend: bend2, beyond: turn2 } = self.port(to.column, from.column);
        if from.column.abs_diff(to.column) <= 1 {
            return format!("M{x1} {y1} C{bend1} {y1} {bend2} {y2} {x2} {y2}");
        }

        let lane = top(to.row) - 8 - 3 * shift;
        let leaving = format!("M{x1} {y1} C{bend1} {y1} {bend1} {lane} {turn1} {lane}");
        format!("{leaving} H{turn2} C{bend2} {lane} {bend2} {y2} {x2} {y2}")
    }
}

fn legend_line(baseline: usize, kind: EdgeKind) -> String {
    let mid_letter = baseline - 4;
    let arrow = path(&format!("M{MARGIN} {mid_letter} h{LEGEND_ARROW}"), kind);
    format!("{arrow}\n{}", text(LEGEND_TEXT, baseline, "", kind.name()))
}

fn arrowhead(kind: EdgeKind) -> String {
    let tip = format!(r##"<path d="M0 0 10 5 0 10z" fill="#{}"/>"##, kind.colour());
    format!(r#"<marker id="tip{}" {MARKER}>{tip}</marker>"#, kind.number())
}

fn path(route: &str, kind: EdgeKind) -> String {
    let (thickness, dashes) = match kind {
        EdgeKind::Sequenced => ("1.2", "none"),
        EdgeKind::ReadsFrom => ("1.6", "7 4"),
        EdgeKind::Synchronizes => ("3", "none"),
        EdgeKind::Modification => ("1.8", "2 3"),
        EdgeKind::Race => ("3", "9 3 2 3"),
    };
    let stroke = format!(r##"stroke="#{}" stroke-width="{thickness}" stroke-dasharray="{dashes}""##, kind.colour());
    format!(r#"<path d="{route}" fill="none" {stroke} marker-end="url(#tip{})"/>"#, kind.number())
}

fn text(x: usize, y: usize, attributes: &str, content: &str) -> String {
    format!(r#"<text x="{x}" y="{y}" {attributes}>{}</text>"#, escaped(content))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
