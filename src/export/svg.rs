//! SVG that needs no Graphviz. A point of the figure is a pixel.

use std::collections::BTreeSet;

use super::figure::{FONT_SIZE, Figure, Spot, StepBox, Stroke, Words};
use super::pen::{Colour, Dashes, INK};
use crate::scene::Scene;

/// From the middle of a line of text down to its baseline.
const TO_BASELINE: f64 = 4.5;
const CORNER_RADIUS: f64 = 4.0;
/// Around a label, where it covers its line.
const LABEL_PADDING: f64 = 3.0;

const FONT: &str = r#"font-family="DejaVu Sans Mono, Menlo, Consolas, monospace""#;
const MARKER: &str = r#"viewBox="0 0 10 10" refX="1" refY="5" markerWidth="10" markerHeight="10" markerUnits="userSpaceOnUse" orient="auto""#;

pub fn svg(scene: &Scene) -> String {
    let figure = Figure::of(scene);
    let (width, height) = (figure.width.ceil(), figure.height.ceil());
    let size = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
    let mut parts = vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {FONT} font-size="{FONT_SIZE}">"#),
        r#"<rect width="100%" height="100%" fill="white"/>"#.into(),
    ];

    let colours: BTreeSet<Colour> = figure.strokes.iter().map(|stroke| stroke.pen.colour).collect();
    parts.extend(colours.into_iter().map(arrowhead));
    parts.extend(figure.strokes.iter().map(path));
    parts.extend(figure.boxes.iter().map(step));
    parts.extend(figure.strokes.iter().filter_map(|stroke| stroke.label.as_ref()).map(label));
    parts.extend(figure.words.iter().map(words));
    parts.join("\n") + "\n</svg>\n"
}

fn step(step: &StepBox) -> String {
    let StepBox { middle, width, height, outline, fill, .. } = step;
    let place = format!(r#"x="{:.1}" y="{:.1}""#, middle.x - width / 2.0, middle.y - height / 2.0);
    let dashes = if step.is_dashed { r#" stroke-dasharray="5 3" stroke-width="1.6""# } else { "" };
    let paint = format!(r##"fill="#{fill}" stroke="#{outline}"{dashes}"##);
    let text = text(*middle, INK, r#" text-anchor="middle""#, &step.text);
    format!("<rect {place} width=\"{width}\" height=\"{height}\" rx=\"{CORNER_RADIUS}\" {paint}/>\n{text}")
}

fn arrowhead(colour: Colour) -> String {
    format!(r##"<marker id="tip{colour}" {MARKER}><path d="M0 0 10 5 0 10z" fill="#{colour}"/></marker>"##)
}

fn path(stroke: &Stroke) -> String {
    let pen = stroke.pen;
    let dashes = match pen.dashes {
        Dashes::Solid => "none",
        Dashes::Dashed => "7 4",
        Dashes::Dotted => "2 3",
    };
    let paint = format!(r##"stroke="#{}" stroke-width="{}" stroke-dasharray="{dashes}""##, pen.colour, pen.thickness);
    let head = if pen.has_head { format!(r#" marker-end="url(#tip{})""#, pen.colour) } else { String::new() };
    format!(r#"<path d="{}" fill="none" {paint}{head}/>"#, route(stroke))
}

/// With round corners.
fn route(stroke: &Stroke) -> String {
    let points = stroke.shaft();
    let [start, .., end] = points[..] else { return String::new() };
    let written = |spot: Spot| format!("{:.1} {:.1}", spot.x, spot.y);
    let mut route = format!("M{}", written(start));
    for points in points.windows(3) {
        let [entry, exit] = [points[0], points[2]].map(|neighbour| points[1].towards(neighbour, CORNER_RADIUS));
        route += &format!(" L{} Q{} {}", written(entry), written(points[1]), written(exit));
    }
    route + &format!(" L{}", written(end))
}

fn label(label: &Words) -> String {
    let place = format!(r#"x="{:.1}" y="{:.1}""#, label.at.x - LABEL_PADDING, label.at.y - FONT_SIZE / 2.0);
    let size = format!(r#"width="{}" height="{FONT_SIZE}""#, label.width() + 2.0 * LABEL_PADDING);
    format!("<rect {place} {size} fill=\"white\"/>\n{}", words(label))
}

fn words(words: &Words) -> String {
    text(words.at, words.colour, if words.is_bold { r#" font-weight="bold""# } else { "" }, &words.text)
}

fn text(at: Spot, colour: Colour, attributes: &str, content: &str) -> String {
    let place = format!(r#"x="{:.1}" y="{:.1}""#, at.x, at.y + TO_BASELINE);
    format!(r##"<text {place} fill="#{colour}"{attributes}>{}</text>"##, escaped(content))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
