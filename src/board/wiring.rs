//! Draws the edges between steps that have their rows.
//!
//! Short edges find their ways first. One that finds none, or only a long way round, asks for another empty row, and
//! then all are drawn again. Rows that do not help are not kept.

use super::columns::Columns;
use super::labels;
use super::router::{Ends, Grid};
use super::rows::Rows;
use super::{Area, Bend, Board, Direction, Node, Point, Wire};
use crate::scene::diagram::{Diagram, Edge, EdgeKind};

const MOST_REDRAWINGS: usize = 3;
const STEPS_FOR_EACH_IN_EXCERPT: usize = 8;
/// A board of more steps is drawn once, with the spacing that it has.
const MOST_STEPS_REDRAWN: usize = 500;

/// An edge, with its ends by their indexes among the nodes.
struct Span<'e> {
    edge: &'e Edge,
    from: usize,
    to: usize,
}

pub fn wire_up<'d>(
    diagram: &'d Diagram,
    columns: &Columns<'d>,
    rows: &Rows<'d>,
    spacing: usize,
    has_headings: bool,
) -> Board<'d> {
    let span = |edge| Some(Span { edge, from: rows.index_of(edge.from)?, to: rows.index_of(edge.to)? });
    let mut spans: Vec<Span<'_>> = diagram.edges.iter().filter_map(span).collect();
    spans.sort_by_key(|span| {
        let (from, to) = (rows.slots[span.from], rows.slots[span.to]);
        let is_bracket = span.edge.kind == EdgeKind::ReleaseSequence;
        (from.lane.abs_diff(to.lane) + from.row.abs_diff(to.row), is_bracket)
    });

    let mut gaps = first_gaps(rows, &spans, spacing);
    let draw = |gaps: &[usize]| {
        let mut drawing = Drawing::new(columns, rows, gaps, usize::from(has_headings));
        drawing.join_program_order(rows, &spans);
        let cramped: Vec<&Span<'_>> = spans.iter().filter(|span| !drawing.draw(span)).collect();
        (drawing, cramped)
    };
    let (mut best, mut cramped) = draw(&gaps);
    let mut fewest_cramped = cramped.len();
    for _ in 0..redrawings(diagram, rows) {
        if cramped.is_empty() {
            break;
        }
        widen(&mut gaps, rows, &cramped);
        let drawing;
        (drawing, cramped) = draw(&gaps);
        if (drawing.undrawn.len(), cramped.len()) < (best.undrawn.len(), fewest_cramped) {
            fewest_cramped = cramped.len();
            best = drawing;
        }
    }

    let headings = if has_headings { columns.headings() } else { Vec::new() };
    let folded = diagram.total_steps - rows.slots.len();
    Board { headings, common_order: columns.common_order(), folded, ..best.finish() }
}

/// An excerpt from a long walk is drawn anew at every key, and more rows for its wires would only fold more steps.
fn redrawings(diagram: &Diagram, rows: &Rows<'_>) -> usize {
    match rows.slots.len() {
        steps if steps > MOST_STEPS_REDRAWN => 0,
        steps if !diagram.is_argument && diagram.total_steps > STEPS_FOR_EACH_IN_EXCERPT * steps => 1,
        _ => MOST_REDRAWINGS,
    }
}

/// The empty rows below each row of steps. An edge straight down a column needs one to be seen in.
fn first_gaps(rows: &Rows<'_>, spans: &[Span<'_>], spacing: usize) -> Vec<usize> {
    let mut gaps = vec![spacing; rows.heights.len()];
    for span in spans {
        let (from, to) = (rows.slots[span.from], rows.slots[span.to]);
        if from.lane == to.lane && from.row + 1 == to.row && span.edge.kind.is_arrow() {
            gaps[from.row] = gaps[from.row].max(1);
        }
    }
    gaps
}

/// Gives each cramped edge one more row, where it has least.
fn widen(gaps: &mut [usize], rows: &Rows<'_>, cramped: &[&Span<'_>]) {
    let narrowest = |span: &&Span<'_>| {
        let ends = [span.from, span.to].map(|end| rows.slots[end].row);
        let (upper, lower) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        let is_bracket = span.edge.kind == EdgeKind::ReleaseSequence;
        // An arrow along a row may also go over it.
        let highest = if upper == lower { upper.saturating_sub(1) } else { upper };
        if is_bracket && gaps[lower] == 0 { Some(lower) } else { (highest..=lower).min_by_key(|&row| gaps[row]) }
    };
    let mut widened: Vec<usize> = cramped.iter().filter_map(narrowest).collect();
    widened.sort_unstable();
    widened.dedup();
    for row in widened {
        gaps[row] += 1;
    }
}

struct Drawing<'d> {
    grid: Grid,
    top: usize,
    nodes: Vec<Node<'d>>,
    wires: Vec<Wire>,
    undrawn: Vec<String>,
}

impl<'d> Drawing<'d> {
    fn new(columns: &Columns<'d>, rows: &Rows<'d>, gaps: &[usize], top: usize) -> Self {
        let mut tops = Vec::new();
        let mut bottom = top;
        for (height, gap) in rows.heights.iter().zip(gaps) {
            tops.push(bottom);
            bottom += height + gap;
        }

        let mut grid = Grid::new(Area { x: 0, y: top, width: columns.width(), height: bottom - top });
        let mut nodes = Vec::new();
        for slot in &rows.slots {
            let mut node = columns.node(slot.step);
            node.area.y = tops[slot.row];
            grid.block(node.area);
            nodes.push(node);
        }
        Self { grid, top, nodes, wires: Vec::new(), undrawn: Vec::new() }
    }

    /// A line from each step down to its thread's next, where there is space and no edge says so already.
    fn join_program_order(&mut self, rows: &Rows<'_>, spans: &[Span<'_>]) {
        let mut last_in_lane: Vec<Option<usize>> = Vec::new();
        for (index, slot) in rows.slots.iter().enumerate() {
            last_in_lane.resize(last_in_lane.len().max(slot.lane + 1), None);
            let Some(above) = last_in_lane[slot.lane].replace(index) else { continue };
            let numbered = spans.iter().take_while(|_| rows.slots.len() <= MOST_STEPS_REDRAWN);
            let edge = numbered.map(|span| span.edge).find(|edge| {
                edge.kind == EdgeKind::Sequenced
                    && (edge.from, edge.to) == (rows.slots[above].step.place, slot.step.place)
            });
            let unnumbered = Edge::new(rows.slots[above].step.place, EdgeKind::Sequenced, slot.step.place);
            self.draw_straight_down(above, index, edge.cloned().unwrap_or(unnumbered), edge.is_none());
        }
    }

    fn draw_straight_down(&mut self, upper: usize, lower: usize, edge: Edge, is_rail: bool) {
        let from = self.nodes[upper].area;
        let down = |y| Bend { at: Point { x: from.x + 1, y }, coming: Direction::Down, going: Direction::Down };
        let cells: Vec<Bend> = (from.bottom()..self.nodes[lower].area.y).map(down).collect();
        if !cells.is_empty() {
            self.add(Wire { edge, cells, label: None, is_rail });
        }
    }

    /// False if it would like more space.
    fn draw(&mut self, span: &Span<'_>) -> bool {
        let is_drawn = span.edge.kind == EdgeKind::Sequenced && self.wires.iter().any(|wire| wire.edge == *span.edge);
        if is_drawn {
            return true;
        }
        let (from, to) = (&self.nodes[span.from], &self.nodes[span.to]);
        let ends = Ends { from: from.area, to: to.area, is_bracket: span.edge.kind == EdgeKind::ReleaseSequence };
        let Some(route) = self.grid.route(ends) else {
            self.undrawn.push(in_words(span.edge, from, to));
            return false;
        };
        self.add(Wire { edge: span.edge.clone(), cells: route.cells, label: None, is_rail: false });
        !route.is_roundabout
    }

    fn add(&mut self, mut wire: Wire) {
        self.grid.lay(&wire.cells);
        labels::reserve_number(&mut wire, &mut self.grid);
        self.wires.push(wire);
    }

    fn finish(mut self) -> Board<'d> {
        labels::add_all_words(&mut self.wires, &mut self.grid);

        let cells = self.wires.iter().flat_map(|wire| &wire.cells).map(|cell| cell.at);
        let labels = self.wires.iter().filter_map(|wire| wire.label.as_ref());
        let label_ends = labels.map(|label| Point { x: label.at.x + label.text.len() - 1, y: label.at.y });
        let corners = self.nodes.iter().map(|node| Point { x: node.area.right() - 1, y: node.area.bottom() - 1 });
        let (width, height) = (cells.chain(label_ends).chain(corners))
            .fold((0, self.top), |(width, height), point| (width.max(point.x + 1), height.max(point.y + 1)));
        Board { width, height, nodes: self.nodes, wires: self.wires, undrawn: self.undrawn, ..Board::default() }
    }
}

fn in_words(edge: &Edge, from: &Node<'_>, to: &Node<'_>) -> String {
    let number = edge.number.map(|number| format!("{number} ")).unwrap_or_default();
    match edge.members[..] {
        [] => format!("{number}{} to {}: {}", from.step.name, to.step.name, edge.kind.words()),
        _ => format!("{} {}", edge.kind.words(), edge.members.join(" ")),
    }
}
