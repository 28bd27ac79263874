//! The execution graph: a column for each thread, a row for each step, and arrows into the steps that read.

use std::cmp::Reverse;
use std::ops::Range;

use ratatui::layout::Rect;

use super::emphasis::Emphasis;
use crate::scene::diagram::{Diagram, Edge, EdgeKind, Step, Unwritten};
use crate::scene::overview::Overview;
use crate::scene::{DiagramExtent, Scene, Tense};
use crate::text::{truncate, width};
use crate::tui::pane::Pane;
use crate::tui::sheet::{Border, Hit, Sheet, inside};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

/// The room that the last column keeps for its labels.
const LABEL_ROOM: usize = 28;
/// For the mark at the start of each row.
const GUTTER: usize = 1;
const HEADING_ROWS: usize = 1;
const TIGHTEST_PITCH: usize = 4;
const WIDEST_PITCH: usize = 34;
/// Far enough for any picture, and near enough to keep a key quick in a long run.
const SEQUENCE_DEPTH: usize = 16;
const LEGEND: &str = "─▶ read by  ═▶ synchronizes with";

fn is_focused(overview: &Overview, view: &View) -> bool {
    view.focus() == Pane::Graph && overview.explanation.is_none()
}

/// The columns between the first thread's line and the last one's.
fn spread(area: Rect) -> usize {
    usize::from(inside(area).width).saturating_sub(LABEL_ROOM + GUTTER)
}

pub fn extent(overview: &Overview, view: &View, area: Rect) -> DiagramExtent {
    let rows = usize::from(inside(area).height).saturating_sub(HEADING_ROWS);
    DiagramExtent {
        steps: view.window(Pane::Graph, rows),
        threads: spread(area) / TIGHTEST_PITCH + 1,
        follows_cursor: is_focused(overview, view),
        sequence_depth: SEQUENCE_DEPTH,
    }
}

pub fn layout(scene: &Scene, view: &View, area: Rect) -> Sheet {
    let is_focused = is_focused(&scene.overview, view);
    let mut sheet = Sheet::framed(area, "Execution graph", Border::active_if(is_focused));
    let diagram = &scene.diagram;
    let grid = Grid::new(diagram, spread(area));
    grid.put_headings(&mut sheet, scene.overview.current_thread);

    for (row, (index, step)) in (HEADING_ROWS..).zip(diagram.steps.indexed()) {
        let label = grid.label(step);
        grid.put_rails(&mut sheet, row, step);
        grid.put_arrows(&mut sheet, row, step, width(&label));

        let Emphasis { role, mark } = Emphasis::of_event(step.standing);
        let is_selected = is_focused && index == diagram.cursor.row() && step.standing.tense != Tense::Previewed;
        let resting_role = if step.is_in_race && role == Role::Plain { Role::Bad } else { role };
        let (mark, label_role) = if is_selected { ("▶", Role::Selected) } else { (mark, resting_role) };
        sheet.put(0, row, role, mark);
        sheet.put(grid.column(step.thread), row, label_role, label);
        sheet.hit_row(row, Hit::Row(Pane::Graph, index));
    }

    let shown = diagram.steps.range();
    if diagram.steps.is_whole() {
        sheet.footer(LEGEND);
    } else {
        sheet.footer(&format!("steps {}-{} of {} · {LEGEND}", shown.start + 1, shown.end, diagram.steps.total()));
    }
    sheet.report(Scroll::Rows(Pane::Graph, diagram.cursor));
    sheet
}

/// The threads that have a column, evenly spaced.
struct Grid<'d> {
    diagram: &'d Diagram,
    threads: Range<usize>,
    pitch: usize,
}

impl<'d> Grid<'d> {
    fn new(diagram: &'d Diagram, spread: usize) -> Self {
        let shown = diagram.lanes.items().len();
        let leftmost = diagram.first_thread + diagram.lanes.before();
        let gaps = shown.saturating_sub(1).max(1);
        Self { diagram, threads: leftmost..leftmost + shown, pitch: (spread / gaps).min(WIDEST_PITCH) }
    }

    /// A thread that is out of sight shares the nearest column.
    fn column(&self, thread: usize) -> usize {
        let place = thread.saturating_sub(self.threads.start).min(self.threads.len().saturating_sub(1));
        GUTTER + place * self.pitch
    }

    fn put_headings(&self, sheet: &mut Sheet, current_thread: usize) {
        for lane in self.diagram.lanes.items() {
            let heading = truncate(&lane.name, self.pitch.max(TIGHTEST_PITCH)).into_owned();
            // A heading that fills its column would run into the next one.
            let shift = usize::from(width(&heading) >= self.pitch);
            let role = if lane.thread == current_thread { Role::Active } else { Role::Strong };
            sheet.put(self.column(lane.thread) - shift, 0, role, heading);
        }
    }

    /// A line for each thread that has been started by then.
    fn put_rails(&self, sheet: &mut Sheet, row: usize, step: &Step) {
        for lane in self.diagram.lanes.items() {
            if lane.started_by.is_none_or(|spawn| spawn < step.event) {
                sheet.put(self.column(lane.thread), row, Role::Dim, "│");
            }
        }
    }

    fn label(&self, step: &Step) -> String {
        let has_column = self.threads.contains(&step.thread);
        let owner = if has_column { String::new() } else { format!("{} ", step.thread_name) };
        let note = match step.reads {
            Some(Unwritten::Debt) => " (debt)",
            Some(Unwritten::Initial) => " (init)",
            None => "",
        };
        let race = if step.is_in_race { " RACE" } else { "" };
        format!("{owner}{} {}{note}{race}", step.name, step.label)
    }

    /// Each comes from its source's column, on the left or on the right. One that has no room trails the label.
    fn put_arrows(&self, sheet: &mut Sheet, row: usize, step: &Step, label_width: usize) {
        let start = self.column(step.thread);
        let mut end = start + label_width;
        for edge in self.arrows(step) {
            let Stroke { line, left_end, right_end } = Stroke::of(edge.kind);
            let role = arrow_role(edge);
            let source = self.column(edge.from.thread);
            let name = &edge.from.name;
            let fixed_width = width(name) + 2;

            if let Some(length) = start.checked_sub(source + fixed_width) {
                sheet.put(source, row, role, format!("{left_end}{name}{}▶", line.repeat(length)));
            } else if let Some(length) = source.checked_sub(end + fixed_width) {
                sheet.put(end + 1, row, role, format!("◀{}{name}{right_end}", line.repeat(length)));
            } else {
                end = sheet.put(end, row, role, format!(" ◀{line}{name}"));
            }
        }
    }

    /// The edges from other threads that are drawn. Of several from one event, the last says the most.
    fn arrows<'s>(&self, step: &'s Step) -> Vec<&'s Edge> {
        let mut arrows: Vec<&Edge> = Vec::new();
        for edge in step.edges.iter().rev() {
            let is_repeat = arrows.iter().any(|known| known.from.event == edge.from.event);
            if self.is_drawn(edge) && edge.from.thread != step.thread && !is_repeat {
                arrows.push(edge);
            }
        }
        // The longer one first, so that both ends show.
        arrows.sort_by_key(|edge| Reverse(edge.from.thread.abs_diff(step.thread)));
        arrows
    }

    fn is_drawn(&self, edge: &Edge) -> bool {
        match edge.kind {
            _ if edge.is_explained => true,
            EdgeKind::Starts => edge.from.thread >= self.diagram.first_thread,
            EdgeKind::ReadsFrom | EdgeKind::DependencyOrdered | EdgeKind::Joins | EdgeKind::Synchronizes => true,
            EdgeKind::Sequenced | EdgeKind::Overwrites | EdgeKind::CoherenceOrdered => false,
        }
    }
}

fn arrow_role(edge: &Edge) -> Role {
    match edge.kind {
        _ if edge.is_explained => Role::Changed,
        EdgeKind::ReadsFrom => Role::Plain,
        _ => Role::Synchronized,
    }
}

/// An arrow's line, and its end on a column to the left and to the right.
struct Stroke {
    line: &'static str,
    left_end: char,
    right_end: char,
}

impl Stroke {
    fn of(kind: EdgeKind) -> Self {
        match kind {
            EdgeKind::ReadsFrom => Self { line: "─", left_end: '├', right_end: '┤' },
            EdgeKind::DependencyOrdered | EdgeKind::Overwrites | EdgeKind::CoherenceOrdered => {
                Self { line: "┄", left_end: '├', right_end: '┤' }
            }
            EdgeKind::Sequenced | EdgeKind::Starts | EdgeKind::Joins | EdgeKind::Synchronizes => {
                Self { line: "═", left_end: '╞', right_end: '╡' }
            }
        }
    }
}
