//! Graphviz, with every position given, so that it draws the same board as the other formats.
//!
//! Steps and edges are still nodes and edges: without its `layout` line, `dot` places them itself.

use super::figure::{FONT_SIZE, Figure, Spot, StepBox, Stroke, Words};
use super::pen::Dashes;
use crate::scene::Scene;

const POINTS_PER_INCH: f64 = 72.0;
/// A label is lifted off its line, which it cannot cover.
const LABEL_LIFT: f64 = 9.0;

pub fn dot(scene: &Scene) -> String {
    let figure = Figure::of(scene);
    let page = Page { height: figure.height };
    let mut lines = vec![
        "digraph execution {".into(),
        "  layout=nop2;".into(),
        "  pad=0.2;".into(),
        format!(r#"  node [shape=box, fixedsize=true, fontname="Courier", fontsize={FONT_SIZE}];"#),
        format!(r#"  edge [fontname="Courier", fontsize={FONT_SIZE}];"#),
    ];
    lines.extend(figure.boxes.iter().map(|step| page.node(step)));
    lines.extend(figure.strokes.iter().enumerate().map(|(index, stroke)| page.edge(index, stroke)));
    lines.extend(figure.words.iter().enumerate().map(|(index, words)| page.words(index, words)));
    lines.join("\n") + "\n}\n"
}

/// Graphviz counts upwards.
struct Page {
    height: f64,
}

impl Page {
    fn at(&self, spot: Spot) -> String {
        format!("{:.1},{:.1}", spot.x, self.height - spot.y)
    }

    fn node(&self, step: &StepBox) -> String {
        let size = format!("width={:.3}, height={:.3}", step.width / POINTS_PER_INCH, step.height / POINTS_PER_INCH);
        let dashes = if step.is_dashed { ",dashed" } else { "" };
        let paint =
            format!(r##"style="rounded,filled{dashes}", color="#{}", fillcolor="#{}""##, step.outline, step.fill);
        format!(r#"  e{} [label={}, pos="{}", {size}, {paint}];"#, step.place, quoted(&step.text), self.at(step.middle))
    }

    fn edge(&self, index: usize, stroke: &Stroke) -> String {
        let pen = stroke.pen;
        let style = match pen.dashes {
            Dashes::Solid => "solid",
            Dashes::Dashed => "dashed",
            Dashes::Dotted => "dotted",
        };
        let mut attributes = format!(r##"color="#{}", penwidth={}, style={style}"##, pen.colour, pen.thickness);
        if !pen.has_head {
            attributes += ", dir=none";
        }
        if let Some(label) = &stroke.label {
            let lies_on_line = stroke.points.windows(2).any(|ends| ends.iter().all(|end| end.y == label.at.y));
            let middle = Spot { y: label.at.y - if lies_on_line { LABEL_LIFT } else { 0.0 }, ..label.middle() };
            attributes +=
                &format!(r##", label={}, lp="{}", fontcolor="#{}""##, quoted(&label.text), self.at(middle), pen.colour);
        }
        attributes += &format!(r#", pos="{}""#, self.spline(stroke));

        let Some((from, to)) = stroke.ends else {
            let anchor = stroke.points.first().map(|&start| self.at(start)).unwrap_or_default();
            let node = format!(r#"  sample{index} [shape=point, style=invis, pos="{anchor}"];"#);
            return format!("{node}\n  sample{index} -> sample{index} [{attributes}];");
        };
        format!("  e{from} -> e{to} [{attributes}];")
    }

    /// Each straight piece is a Bézier curve whose control points are its ends.
    fn spline(&self, stroke: &Stroke) -> String {
        let tip = stroke.points.last().filter(|_| stroke.pen.has_head).map(|&tip| format!("e,{} ", self.at(tip)));
        let points = stroke.shaft();
        let pieces = points.windows(2).flat_map(|ends| [ends[0], ends[1], ends[1]]);
        let controls: Vec<String> =
            points.first().copied().into_iter().chain(pieces).map(|spot| self.at(spot)).collect();
        tip.unwrap_or_default() + &controls.join(" ")
    }

    fn words(&self, index: usize, words: &Words) -> String {
        let font = if words.is_bold { "Courier-Bold" } else { "Courier" };
        let size = format!("width={:.3}, height=0.25, margin=0", words.width() / POINTS_PER_INCH);
        let look = format!(r##"shape=plaintext, fontname="{font}", fontcolor="#{}""##, words.colour);
        let flush_left = format!(r#""{}\l""#, escaped(&words.text));
        format!(r#"  text{index} [label={flush_left}, pos="{}", {size}, {look}];"#, self.at(words.middle()))
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", escaped(text))
}

/// Graphviz reads entities even inside quotes.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
