//! The execution, as the board lays it out, with a legend for every mark that has no words beside it.

mod strokes;

use ratatui::layout::Rect;

use super::emphasis::{Brackets, border, has_keys, preview_legend, title};
use super::rows::Need;
use crate::board::{self, Board, Node, Room};
use crate::scene::diagram::{Diagram, Portrayed};
use crate::scene::{DiagramExtent, Scene, Tense};
use crate::text::{count, width};
use crate::tui::pane::Pane;
use crate::tui::sheet::{AROUND_TITLE, Hit, Line, Sheet, line_width, span};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

/// One of the latest edges is drawn for so many rows of the screen.
const ROWS_PER_EDGE: usize = 6;
/// The rule, the headings and two steps.
const FEWEST_ROWS: usize = 4;
/// An argument has two empty rows between its steps if it can, and so has any diagram in a pane this tall.
const TALL: usize = 16;
/// Between two entries of the legend, and around the title.
const GAP: usize = 2;

pub fn extent(view: &View, screen: Rect) -> DiagramExtent {
    let rows = usize::from(screen.height);
    let is_browsed = view.focus() == Pane::Graph;
    DiagramExtent {
        steps: view.window(Pane::Graph, rows),
        edges: rows / ROWS_PER_EDGE,
        layers: view.layers(),
        is_browsed,
    }
}

pub fn need(scene: &Scene, view: &View, room: Rect) -> Need {
    let diagram = &scene.diagram;
    let rows = usize::from(room.height);
    let is_long = !diagram.is_argument && diagram.total_steps > rows;
    let wanted = if is_long {
        rows
    } else {
        1 + Fitted::new(scene, view, room.width.into(), rows, usize::from(diagram.is_argument)).rows().max(1)
    };
    Need { least: wanted.min(FEWEST_ROWS), wanted }
}

pub fn layout(scene: &Scene, view: &View, area: Rect) -> Sheet {
    let diagram = &scene.diagram;
    let mut sheet = Sheet::ruled(area, title(heading(diagram)), border(scene, view, Pane::Graph));
    if !diagram.portrays.is_example() {
        sheet.report(Scroll::Rows(Pane::Graph, diagram.cursor));
    }
    if diagram.steps.is_empty() {
        sheet.put(1, 0, Role::Dim, "Each step will be drawn here, in its thread's column.");
        return sheet;
    }

    let spacing = if diagram.is_argument || sheet.height() >= TALL { 2 } else { 1 };
    let Fitted { board, legend } = Fitted::new(scene, view, sheet.width(), sheet.height(), spacing);
    for heading in &board.headings {
        sheet.put(heading.column, 0, Role::Thread(heading.lane.thread), heading.text.clone());
    }
    strokes::put_wires(&mut sheet, &board.wires);
    for node in &board.nodes {
        put_node(&mut sheet, node, brackets(scene, view, node));
    }

    for entry in legend.on_rule {
        sheet.remark_in(entry);
    }
    let first_row = sheet.height().saturating_sub(legend.below.len()).max(board.height);
    for (row, line) in (first_row..).zip(legend.below) {
        sheet.spans(1, row, line);
    }
    sheet
}

fn heading(diagram: &Diagram) -> &'static str {
    match diagram.portrays {
        Portrayed::Walk => "Execution",
        Portrayed::Refusal => "Not allowed",
        Portrayed::Example { is_allowed: true } => "An execution that shows it",
        Portrayed::Example { is_allowed: false } => "What it would take",
    }
}

fn brackets(scene: &Scene, view: &View, node: &Node<'_>) -> Brackets {
    let is_selected = has_keys(scene, view, Pane::Graph) && node.step.place == scene.diagram.cursor.row();
    Brackets::of(node.step.standing, is_selected)
}

fn put_node(sheet: &mut Sheet, node: &Node<'_>, brackets: Brackets) {
    let (step, area) = (node.step, node.area);
    let [name_role, action_role, order_role] = match step.standing.tense {
        Tense::Previewed => [Role::Preview; 3],
        _ if step.is_owed => [Role::Thread(step.thread), Role::Warning, Role::Dim],
        Tense::Latest => [Role::Thread(step.thread), Role::Strong, Role::Dim],
        Tense::Earlier => [Role::Thread(step.thread), Role::Plain, Role::Dim],
    };
    let action_column = sheet.put(area.x + 1, area.y, name_role, step.name.clone()) + 1;
    let action_end = sheet.put(action_column, area.y, action_role, node.action.clone());
    let order_column = if area.height > 1 { action_column } else { action_end + 1 };
    sheet.put(order_column, area.bottom() - 1, order_role, node.order);

    let [open, close] = brackets.pair();
    sheet.spans(area.x, area.y, [open]);
    sheet.spans(area.right() - 1, area.bottom() - 1, [close]);
    for row in (area.y..area.bottom()).filter(|_| brackets != Brackets::Preview) {
        sheet.hit_cells(area.x, row, area.width, Hit::Row(Pane::Graph, step.place));
    }
}

/// A board and its legend, which together fit in their room.
struct Fitted<'d> {
    board: Board<'d>,
    legend: Legend,
}

impl<'d> Fitted<'d> {
    fn new(scene: &'d Scene, view: &View, columns: usize, rows: usize, spacing: usize) -> Self {
        let within = |rows| {
            let board = board::lay_out(&scene.diagram, Room { columns, rows, spacing });
            Self { legend: Legend::new(scene, view, &board, columns), board }
        };
        let fitted = within(rows);
        if fitted.rows() <= rows { fitted } else { within(rows.saturating_sub(fitted.legend.below.len())) }
    }

    fn rows(&self) -> usize {
        self.board.height + self.legend.below.len()
    }
}

/// What the rule has no room for goes under the board.
#[derive(Default)]
struct Legend {
    on_rule: Vec<Line>,
    below: Vec<Line>,
}

impl Legend {
    fn new(scene: &Scene, view: &View, board: &Board<'_>, columns: usize) -> Self {
        let mut legend = Self::default();
        let mut free = columns.saturating_sub(width(heading(&scene.diagram)) + AROUND_TITLE);
        for mut entry in entries(scene, view, board) {
            let length = line_width(&entry) + GAP;
            if length <= free {
                free -= length;
                legend.on_rule.push(entry);
            } else if let Some(last) = legend.below.last_mut().filter(|last| line_width(last) + length < columns) {
                entry.insert(0, span(Role::Plain, " ".repeat(GAP)));
                last.extend(entry);
            } else {
                legend.below.push(entry);
            }
        }
        legend
    }
}

fn entries(scene: &Scene, view: &View, board: &Board<'_>) -> Vec<Line> {
    let diagram = &scene.diagram;
    let has = |wanted| board.nodes.iter().any(|node| brackets(scene, view, node) == wanted);
    let words = |text: String| vec![span(Role::Dim, text)];

    let mut entries = Vec::new();
    if has(Brackets::Preview) {
        let is_refused = diagram.portrays == Portrayed::Refusal;
        entries.push(if is_refused { Brackets::Preview.legend("the forbidden step") } else { preview_legend(scene) });
    }
    entries.extend(has(Brackets::Selected).then(|| Brackets::Selected.legend("selected")));
    entries.extend(has(Brackets::Marked).then(|| Brackets::Marked.legend("marked")));
    entries.extend(board.common_order.map(|order| words(format!("all {order}"))));
    entries.extend(board.unnamed_kinds().into_iter().map(strokes::legend));
    entries.extend(board.undrawn.iter().cloned().map(words));
    if board.folded > 0 {
        entries.push(words(format!("{} folded", count(board.folded, "step"))));
    }
    entries
}
