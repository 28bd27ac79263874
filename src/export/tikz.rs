//! A LaTeX document with one TikZ picture. All lengths are in centimetres, and the first box is at the origin.

use std::cmp::Ordering;

use super::picture::{Edge, EdgeKind, Picture};
use crate::scene::Scene;

/// Of the small typewriter font.
const CHARACTER: f64 = 0.17;
/// Between two columns.
const GAP: f64 = 2.0;
const ROW: f64 = 1.25;
/// TeX's dimensions end near 575 cm.
const LARGEST: f64 = 500.0;
const TITLE_HEIGHT: f64 = 1.6;
const HEADING_HEIGHT: f64 = 0.8;
/// From the edge of the first column to the captions, and from there to the legend's arrows and words.
const CAPTION_INDENT: f64 = 0.8;
const LEGEND_ARROW_INDENT: f64 = 0.1;
const LEGEND_TEXT_INDENT: f64 = 1.4;
const LEGEND_LINE: f64 = 0.5;

const BEGIN_PICTURE: &str =
    r"\begin{tikzpicture}[>=stealth, font=\small\ttfamily, event/.style={draw, rounded corners, fill=black!4}]";
const OPENING: &str = r"\documentclass{article}
\usepackage{tikz}
\usetikzlibrary{backgrounds}
\newsavebox{\graph}
\begin{document}
\begin{lrbox}{\graph}";
/// Crops the page by hand, because a basic TeX installation has no `standalone` class.
const CLOSING: &str = r"
\end{tikzpicture}
\end{lrbox}
\ifdefined\pdfpagewidth\else\let\pdfpagewidth\pagewidth\let\pdfpageheight\pageheight\fi
\pdfpagewidth=\dimexpr\wd\graph+16pt\relax
\pdfpageheight=\dimexpr\ht\graph+\dp\graph+16pt\relax
\hoffset=\dimexpr8pt-1in\relax
\voffset=\hoffset
\shipout\box\graph
\end{document}
";

pub fn tikz(scene: &Scene) -> String {
    let picture = Picture::of(scene);
    let grid = Grid::fitting(&picture);

    let mut lines = vec![OPENING.to_owned()];
    for kind in EdgeKind::ALL {
        lines.push(format!(r"\definecolor{{edge{}}}{{HTML}}{{{}}}", kind.number(), kind.colour()));
    }
    lines.push(BEGIN_PICTURE.into());
    lines.push(caption(grid.left(), TITLE_HEIGHT, &picture.title));
    for (column, heading) in picture.headings.iter().enumerate() {
        lines.push(format!(r"\node at ({:.2},{HEADING_HEIGHT}) {{{}}};", grid.x(column), escaped(heading)));
    }
    for (index, node) in picture.nodes.iter().enumerate() {
        let place = format!("({:.2},-{:.3})", grid.x(node.column), grid.depth(node.row));
        lines.push(format!(r"\node[event] (e{index}) at {place} {{{}}};", escaped(&node.label)));
    }

    // Behind the boxes, so that no edge strikes out a label.
    lines.push(r"\begin{pgfonlayer}{background}".into());
    lines.extend(picture.edges.iter().map(|own| edge(&picture, own)));
    lines.push(r"\end{pgfonlayer}".into());

    lines.extend(legend(&picture, &grid));
    lines.join("\n") + CLOSING
}

/// The distances between columns and between rows.
struct Grid {
    pitch: f64,
    row: f64,
}

impl Grid {
    /// Squeezed if the picture would be too large for TeX.
    fn fitting(picture: &Picture) -> Self {
        let columns = picture.headings.len().max(1) as f64;
        let rows = picture.rows().max(1) as f64;
        let wanted_pitch = picture.widest() as f64 * CHARACTER + GAP;
        Self { pitch: wanted_pitch.min(LARGEST / columns), row: ROW.min(LARGEST / rows) }
    }

    fn x(&self, column: usize) -> f64 {
        column as f64 * self.pitch
    }

    fn depth(&self, row: usize) -> f64 {
        row as f64 * self.row
    }

    /// Where captions begin.
    fn left(&self) -> f64 {
        -self.pitch / 2.0 + CAPTION_INDENT
    }
}

/// The footnote, and a line for each kind of edge.
fn legend(picture: &Picture, grid: &Grid) -> Vec<String> {
    let bottom = -grid.depth(picture.rows());
    let mut lines = vec![caption(grid.left(), bottom, &picture.footnote)];
    for (line, kind) in (1..).zip(picture.kinds_used()) {
        let x = grid.left() + LEGEND_ARROW_INDENT;
        let y = bottom - f64::from(line) * LEGEND_LINE;
        lines.push(format!(r"\draw[{}] ({x:.2},{y:.2}) -- ++(1.2,0);", style(kind)));
        lines.push(caption(grid.left() + LEGEND_TEXT_INDENT, y, kind.name()));
    }
    lines
}

fn caption(x: f64, y: f64, text: &str) -> String {
    format!(r"\node[anchor=west] at ({x:.2},{y:.2}) {{{}}};", escaped(text))
}

fn edge(picture: &Picture, &Edge { from, to, kind }: &Edge) -> String {
    let route = match picture.nodes[from].column.cmp(&picture.nodes[to].column) {
        _ if kind == EdgeKind::Sequenced => "",
        Ordering::Less => "[out=0, in=180, looseness=0.6]",
        Ordering::Equal => "[out=0, in=0]",
        Ordering::Greater => "[out=180, in=0, looseness=0.6]",
    };
    format!(r"\draw[{}] (e{from}) to{route} (e{to});", style(kind))
}

fn style(kind: EdgeKind) -> String {
    let line = match kind {
        EdgeKind::Sequenced => "->",
        EdgeKind::ReadsFrom => "->, thick, dashed",
        EdgeKind::Synchronizes => "->, ultra thick",
        EdgeKind::Modification => "->, thick, dotted",
        EdgeKind::Race => "<->, ultra thick, dashdotted",
    };
    format!("edge{}, {line}", kind.number())
}

/// For the typewriter font, which has every ASCII character in its own place.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '"' | '`' | '<' | '>' | '|' => {
            format!("\\symbol{{{}}}", u32::from(c))
        }
        '→' => "$\\to$".into(),
        '…' => "...".into(),
        _ if c.is_ascii() => c.into(),
        _ => format!("(U+{:04X})", u32::from(c)),
    };
    text.chars().map(escape).collect()
}
