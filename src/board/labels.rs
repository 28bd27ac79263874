//! Writes on each wire its number and, where they fit, the words for its kind: along it, or else beside it.

use std::collections::BTreeSet;

use super::router::{Cell, Grid};
use super::{Label, Point, Wire};
use crate::scene::diagram::EdgeKind;

/// On both sides of a label together.
const ROOM_TO_CROSS: usize = 6;

/// A number must be there, so it takes its place before the next wire is drawn, and so do its words if there is room.
pub fn reserve_number(wire: &mut Wire, grid: &mut Grid) {
    let Some(number) = wire.edge.number else { return };
    let in_full = format!("{number} {}", wire.edge.kind.words());
    let leaves_crossings = longest_run(wire, grid).is_some_and(|run| run.length >= in_full.len() + ROOM_TO_CROSS);
    if let Some(label) = along(wire, grid, in_full).filter(|_| leaves_crossings) {
        place(wire, grid, label);
        return;
    }

    let text = number.to_string();
    let on_it = longest_run(wire, grid).filter(|run| run.length >= text.len()).map(|run| run.centred(text.len()));
    let inner_cell = || wire.cells.iter().rev().skip(1).find(|bend| bend.coming == bend.going).map(|bend| bend.at);
    let at = on_it.or_else(|| beside(wire, grid, text.len())).or_else(inner_cell).unwrap_or(wire.cells[0].at);
    place(wire, grid, Label { at, text, has_words: false });
}

/// Words beside a wire may be taken for another's, so they are only for a kind that has none on any of its wires.
pub fn add_all_words(wires: &mut [Wire], grid: &mut Grid) {
    for wire in wires.iter_mut() {
        add_words(wire, grid, along);
    }
    let mut named: BTreeSet<EdgeKind> =
        wires.iter().filter(|wire| wire.is_named()).map(|wire| wire.edge.kind).collect();
    for wire in wires {
        let is_upright = wire.cells.iter().all(|bend| !bend.going.is_horizontal());
        let needs_words = if wire.edge.number.is_some() { is_upright } else { !named.contains(&wire.edge.kind) };
        if needs_words {
            add_words(wire, grid, next_to);
            named.extend(wire.is_named().then_some(wire.edge.kind));
        }
    }
}

fn add_words(wire: &mut Wire, grid: &mut Grid, fit: fn(&Wire, &Grid, String) -> Option<Label>) {
    let edge = &wire.edge;
    if edge.kind == EdgeKind::Sequenced && edge.number.is_none() {
        return;
    }
    let number = edge.number.map(|number| format!("{number} ")).unwrap_or_default();
    let words = format!("{number}{}", edge.kind.words());
    // The stores between a bracket's ends need not be drawn between them.
    let names_members = edge.members.len() > 2 && edge.members.iter().all(|name| name.is_ascii());
    let in_full = names_members.then(|| format!("{words} {}", edge.members.join(" ")));

    let reserved = wire.label.take();
    if let Some(number) = &reserved {
        release(wire, number, grid);
    }
    let fitting = in_full.into_iter().chain([words]).find_map(|text| fit(wire, grid, text));
    if let Some(label) = fitting.or(reserved) {
        place(wire, grid, label);
    }
}

fn along(wire: &Wire, grid: &Grid, text: String) -> Option<Label> {
    let padded = format!(" {text} ");
    let run = longest_run(wire, grid).filter(|run| run.length >= padded.len())?;
    Some(Label { at: run.centred(padded.len()), text: padded, has_words: true })
}

fn next_to(wire: &Wire, grid: &Grid, text: String) -> Option<Label> {
    Some(Label { at: beside(wire, grid, text.len())?, text, has_words: true })
}

fn cells_of(label: &Label) -> impl Iterator<Item = Point> + use<> {
    let Point { x, y } = label.at;
    (x..x + label.text.len()).map(move |x| Point { x, y })
}

fn place(wire: &mut Wire, grid: &mut Grid, label: Label) {
    cells_of(&label).for_each(|point| grid.set(point, Cell::Taken));
    wire.label = Some(label);
}

fn release(wire: &Wire, label: &Label, grid: &mut Grid) {
    for point in cells_of(label) {
        match wire.cells.iter().find(|bend| bend.at == point) {
            None => grid.set(point, Cell::Free),
            Some(bend) if bend.going.is_horizontal() => grid.set(point, Cell::Across),
            Some(_) => {}
        }
    }
}

/// A level stretch of a wire that nothing crosses.
struct Run {
    left: Point,
    length: usize,
}

impl Run {
    fn centred(&self, length: usize) -> Point {
        Point { x: self.left.x + (self.length - length) / 2, ..self.left }
    }
}

fn longest_run(wire: &Wire, grid: &Grid) -> Option<Run> {
    let stretches = wire.cells.split(|bend| grid.cell(bend.at) != Cell::Across);
    let longest = stretches.max_by_key(|stretch| stretch.len())?;
    let left = longest.iter().map(|bend| bend.at).min_by_key(|point| point.x)?;
    Some(Run { left, length: longest.len() })
}

/// To the right of a place where the wire runs up or down, with a free cell on either side.
fn beside(wire: &Wire, grid: &Grid, length: usize) -> Option<Point> {
    let upright = wire.cells.iter().filter(|bend| !(bend.coming.is_horizontal() && bend.going.is_horizontal()));
    let mut places: Vec<Point> = upright.map(|bend| bend.at).collect();
    let middle = places.iter().map(|point| point.y).sum::<usize>() / places.len().max(1);
    places.sort_by_key(|point| point.y.abs_diff(middle));

    let has_room = |point: &Point| (1..=length + 2).all(|offset| grid.is_free(Point { x: point.x + offset, ..*point }));
    places.into_iter().find(has_room).map(|point| Point { x: point.x + 2, ..point })
}
