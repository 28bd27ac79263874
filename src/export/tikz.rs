//! A LaTeX document with one TikZ picture.

use super::drawing::{Drawing, EdgeKind};

/// Centimetres to a character of the small typewriter font.
const CHARACTER: f64 = 0.17;
const ROW: f64 = 1.25;
/// TeX's dimensions end near 575 cm.
const LARGEST: f64 = 500.0;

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

pub fn tikz(drawing: &Drawing) -> String {
    let pitch = (drawing.widest() as f64 * CHARACTER + 2.0).min(LARGEST / drawing.headings.len().max(1) as f64);
    let row = ROW.min(LARGEST / drawing.rows().max(1) as f64);
    let mut lines = vec![OPENING.to_owned()];
    lines.extend(
        EdgeKind::ALL.map(|kind| format!("\\definecolor{{edge{}}}{{HTML}}{{{}}}", kind as usize, kind.colour())),
    );
    lines.push(
        "\\begin{tikzpicture}[>=stealth, font=\\small\\ttfamily, event/.style={draw, rounded corners, fill=black!4}]"
            .into(),
    );
    let left = -pitch / 2.0 + 0.8;
    let caption = |y: f64, indent: f64, text: &str| {
        format!("\\node[anchor=west] at ({:.2},{y:.2}) {{{}}};", left + indent, escaped(text))
    };
    lines.push(caption(1.6, 0.0, &drawing.title));
    lines.extend(
        drawing
            .headings
            .iter()
            .enumerate()
            .map(|(column, heading)| format!("\\node at ({:.2},0.8) {{{}}};", column as f64 * pitch, escaped(heading))),
    );
    for (index, node) in drawing.nodes.iter().enumerate() {
        lines.push(format!(
            "\\node[event] (e{index}) at ({:.2},-{:.3}) {{{}}};",
            node.column as f64 * pitch,
            node.row as f64 * row,
            escaped(&node.label)
        ));
    }
    let style = |kind: EdgeKind| {
        format!(
            "edge{}, {}",
            kind as usize,
            ["->", "->, thick, dashed", "->, ultra thick", "->, thick, dotted", "<->, ultra thick, dashdotted"]
                [kind as usize]
        )
    };
    // Behind the boxes, so that no edge strikes out a label.
    lines.push("\\begin{pgfonlayer}{background}".into());
    for edge in &drawing.edges {
        let (from, to) = (&drawing.nodes[edge.from], &drawing.nodes[edge.to]);
        let route = match (edge.kind, from.column.cmp(&to.column)) {
            (EdgeKind::Sequenced, _) => "",
            (_, std::cmp::Ordering::Less) => "[out=0, in=180, looseness=0.6]",
            (_, std::cmp::Ordering::Equal) => "[out=0, in=0]",
            _ => "[out=180, in=0, looseness=0.6]",
        };
        lines.push(format!("\\draw[{}] (e{}) to{route} (e{});", style(edge.kind), edge.from, edge.to));
    }
    lines.push("\\end{pgfonlayer}".into());
    let bottom = -(drawing.rows() as f64) * row;
    lines.push(caption(bottom, 0.0, &drawing.footnote));
    for (line, kind) in (1..).zip(drawing.kinds_used()) {
        let y = bottom - f64::from(line) * 0.5;
        lines.extend([
            format!("\\draw[{}] ({:.2},{y:.2}) -- ++(1.2,0);", style(kind), left + 0.1),
            caption(y, 1.4, kind.name()),
        ]);
    }
    lines.join("\n") + CLOSING
}
