//! A table of views: a row for each viewpoint, a column for each location, and in each cell the oldest readable store.

use ratatui::layout::Rect;

use super::emphasis::{self, Brackets, border, has_keys, name, title};
use super::rows::Need;
use crate::scene::views::{Cell, Row, Viewpoint};
use crate::scene::{Cast, Scene, ViewsExtent};
use crate::text::truncate;
use crate::tui::pane::Pane;
use crate::tui::sheet::{Line, Sheet, line_width, span};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

const HEADING_ROWS: usize = 1;
const FEWEST_ROWS: usize = 2;
/// What the rows' labels usually take, and what a column does. They only guess how many columns fit.
const USUAL_MARGIN: usize = 16;
const USUAL_COLUMN: usize = 10;
const MOST_COLUMNS: usize = 8;
const GAP: usize = 2;
const LONGEST_NAME: usize = 18;
const LONGEST_VALUE: usize = 14;
const TITLE: &str = "Views: oldest readable";
/// For the rule, and a count of the rows out of sight.
const BESIDE_TITLE: usize = 12;

pub fn extent(view: &View, screen: Rect) -> ViewsExtent {
    let fitting = usize::from(screen.width).saturating_sub(USUAL_MARGIN) / USUAL_COLUMN;
    ViewsExtent {
        rows: view.window(Pane::Views, screen.height.into()),
        locations: fitting.clamp(1, MOST_COLUMNS),
        first_location: (view.focus() == Pane::Views).then_some(view.sideways()),
    }
}

pub fn columns_wanted(scene: &Scene) -> usize {
    let rows: Vec<&Row> = scene.views.rows.items().iter().collect();
    let table: usize = columns(scene, &rows).iter().map(|column| widest(column) + GAP).sum();
    table.max(TITLE.len() + BESIDE_TITLE)
}

pub fn need(scene: &Scene) -> Need {
    Need::of_lines(HEADING_ROWS + scene.views.rows.total(), HEADING_ROWS + FEWEST_ROWS)
}

pub fn layout(scene: &Scene, view: &View, area: Rect) -> Sheet {
    let mut sheet = Sheet::ruled(area, title(TITLE), border(scene, view, Pane::Views));
    let views = &scene.views;
    if has_keys(scene, view, Pane::Views) {
        sheet.report(Scroll::Sideways(views.locations.before()));
    }
    if views.locations.total() == 0 {
        sheet.put(1, 0, Role::Dim, "no variable is shared yet");
        return sheet;
    }

    let rows = views.rows.narrowed(sheet.height().saturating_sub(HEADING_ROWS));
    let mut start = 1;
    let mut shown = 0;
    for column in columns(scene, rows.items()) {
        let end = start + widest(&column);
        if end > sheet.width() && shown > 1 {
            break;
        }
        for (row, cell) in column.into_iter().enumerate() {
            sheet.spans(start, row, cell);
        }
        start = end + GAP;
        shown += 1;
    }

    sheet.overflow_of(&rows);
    let beside = views.locations.total() + 1 - shown;
    if beside > 0 {
        sheet.remark(&format!("{beside} more →"));
    }
    emphasis::remark_on_unset(&mut sheet, rows.items().iter().flat_map(|row| &row.cells).map(|cell| &cell.stored));
    sheet.report(Scroll::Rows(Pane::Views, views.cursor));
    sheet
}

/// The labels, then each location's cells, each column with its heading first.
fn columns(scene: &Scene, rows: &[&Row]) -> Vec<Vec<Line>> {
    let cast = &scene.overview.cast;
    let labels = [Line::new()].into_iter().chain(rows.iter().map(|row| label(&row.viewpoint, cast))).collect();
    let column = |(index, location): (usize, &String)| {
        let heading = vec![span(Role::Strong, truncate(location, LONGEST_NAME))];
        [heading].into_iter().chain(rows.iter().map(|row| cell(&row.cells[index], cast))).collect()
    };
    [labels].into_iter().chain(scene.views.locations.items().iter().enumerate().map(column)).collect()
}

fn widest(column: &[Line]) -> usize {
    column.iter().map(|cell| line_width(cell)).max().unwrap_or(0)
}

fn label(viewpoint: &Viewpoint, cast: &Cast) -> Line {
    match viewpoint {
        Viewpoint::Thread { id, name } => vec![span(Role::Thread(*id), name)],
        Viewpoint::Dependent => vec![span(Role::Dim, " by dependency")],
        Viewpoint::AfterFence => vec![span(Role::Dim, " after a fence")],
        Viewpoint::Carried(store) => vec![name(store, cast), span(Role::Dim, " carries")],
    }
}

fn cell(cell: &Cell, cast: &Cast) -> Line {
    let role = if cell.has_just_moved { Role::Changed } else { Role::Plain };
    let mut line = emphasis::store(&cell.stored, LONGEST_VALUE, role, cast);
    if let Some(coming) = &cell.coming {
        line.push(span(Role::Plain, " "));
        line.extend(Brackets::Preview.around(emphasis::store(coming, LONGEST_VALUE, role, cast)));
    }
    line
}
