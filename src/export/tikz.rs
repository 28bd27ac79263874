//! A LaTeX document with one TikZ picture.

use std::collections::BTreeSet;

use super::figure::{Figure, Spot, StepBox, Stroke, Words};
use super::pen::{Colour, Dashes};
use crate::scene::Scene;

/// TeX's points for one of the figure's, so that a character of the small typewriter font fills a cell.
const SCALE: f64 = 0.6;
/// TeX's dimensions end at 16,384 points.
const LARGEST: f64 = 14_000.0;

const BEGIN_PICTURE: &str = r"\begin{tikzpicture}[>=stealth, font=\small\ttfamily, inner sep=0pt, rounded corners=2pt,
  words/.style={anchor=west, text height=1.6ex, text depth=0.4ex}, event/.style={draw, text height=1.6ex, text depth=0.4ex}]";
const OPENING: &str = r"\documentclass{article}
\usepackage{tikz}
\newsavebox{\graph}
\frenchspacing
\begin{document}
\begin{lrbox}{\graph}%";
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
    let figure = Figure::of(scene);
    let page = Page::fitting(&figure);

    let mut lines = vec![OPENING.to_owned()];
    lines.extend(colours(&figure).into_iter().map(|colour| format!(r"\definecolor{{c{colour}}}{{HTML}}{{{colour}}}%")));
    lines.push(BEGIN_PICTURE.into());
    lines.extend(figure.strokes.iter().map(|stroke| page.line(stroke)));
    lines.extend(figure.boxes.iter().map(|step| page.step(step)));
    let labels = figure.strokes.iter().filter_map(|stroke| stroke.label.as_ref());
    lines.extend(labels.map(|label| page.words(label, ", fill=white, inner xsep=1pt")));
    lines.extend(figure.words.iter().map(|words| page.words(words, "")));
    lines.join("\n") + CLOSING
}

fn colours(figure: &Figure) -> BTreeSet<Colour> {
    let of_boxes = figure.boxes.iter().flat_map(|step| [step.outline, step.fill]);
    let of_strokes = figure.strokes.iter().map(|stroke| stroke.pen.colour);
    of_boxes.chain(of_strokes).chain(figure.words.iter().map(|words| words.colour)).collect()
}

/// The scales to the right and downwards.
struct Page {
    across: f64,
    down: f64,
}

impl Page {
    /// Squeezed if the picture would be too large for TeX.
    fn fitting(figure: &Figure) -> Self {
        Self { across: SCALE.min(LARGEST / figure.width), down: SCALE.min(LARGEST / figure.height) }
    }

    fn at(&self, spot: Spot) -> String {
        format!("({:.1}pt,-{:.1}pt)", spot.x * self.across, spot.y * self.down)
    }

    fn step(&self, step: &StepBox) -> String {
        let size = format!("minimum width={:.1}pt, minimum height={:.1}pt", step.width * SCALE, step.height * SCALE);
        let dashes = if step.is_dashed { ", dashed" } else { "" };
        let style = format!("event, draw=c{}, fill=c{}, {size}{dashes}", step.outline, step.fill);
        format!(r"\node[{style}] (e{}) at {} {{{}}};", step.place, self.at(step.middle), escaped(&step.text))
    }

    fn line(&self, stroke: &Stroke) -> String {
        let pen = stroke.pen;
        let dashes = match pen.dashes {
            Dashes::Solid => "",
            Dashes::Dashed => ", dashed",
            Dashes::Dotted => ", densely dotted",
        };
        let head = if pen.has_head { ", ->" } else { "" };
        let points: Vec<String> = stroke.points.iter().map(|&spot| self.at(spot)).collect();
        format!(
            r"\draw[c{}, line width={:.1}pt{dashes}{head}] {};",
            pen.colour,
            pen.thickness * SCALE,
            points.join(" -- ")
        )
    }

    fn words(&self, words: &Words, style: &str) -> String {
        format!(r"\node[words, text=c{}{style}] at {} {{{}}};", words.colour, self.at(words.at), escaped(&words.text))
    }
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
