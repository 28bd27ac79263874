//! A table of views: a row for each viewpoint, a column for each location, and in each cell the oldest readable store.

use ratatui::layout::Rect;

use super::emphasis::store_text;
use crate::scene::views::{Cell, Row, Viewpoint, Views};
use crate::scene::{Scene, Sight, ViewsExtent};
use crate::text::{truncate, width};
use crate::tui::pane::Pane;
use crate::tui::sheet::{Border, Sheet, Span, inside, span};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

const HEADING_ROWS: usize = 1;
/// What the frame and the rows' labels usually take, and what a column does. They only guess how many columns fit.
const USUAL_MARGIN: usize = 8;
const USUAL_COLUMN: usize = 7;
/// A column counts as shown if so much of it is.
const LEGIBLE: usize = 3;
const LONGEST_NAME: usize = 18;
const LONGEST_VALUE: usize = 14;
const ROOM_FOR_FULL_TITLE: u16 = 33;

pub fn extent(view: &View, area: Rect) -> ViewsExtent {
    let rows = usize::from(inside(area).height).saturating_sub(HEADING_ROWS);
    let fitting = usize::from(area.width).saturating_sub(USUAL_MARGIN) / USUAL_COLUMN;
    ViewsExtent {
        rows: view.window(Pane::Views, rows),
        locations: fitting.max(1),
        first_location: (view.focus() == Pane::Views).then_some(view.sideways()),
    }
}

pub fn layout(scene: &Scene, view: &View, area: Rect) -> Sheet {
    let is_focused = view.focus() == Pane::Views;
    let title = if area.width >= ROOM_FOR_FULL_TITLE { "Views: oldest readable store" } else { "Views" };
    let mut sheet = Sheet::framed(area, title, Border::active_if(is_focused));
    let views = &scene.views;
    if is_focused {
        sheet.report(Scroll::Sideways(views.locations.before()));
    }
    if views.locations.total() == 0 {
        sheet.paragraph(Role::Dim, "no variable is shared yet");
        return sheet;
    }

    let current_thread = scene.overview.current_thread;
    let rows = views.rows.items();
    let labels: Vec<Span> = rows.iter().map(|row| label(&row.viewpoint, current_thread)).collect();
    let mut column = labels.iter().map(|label| width(&label.text)).max().unwrap_or(0) + 1;
    put_column(&mut sheet, 0, span(Role::Plain, ""), labels);

    let mut legible_columns = 0;
    for (index, name) in views.locations.items().iter().enumerate() {
        if column + LEGIBLE <= sheet.width() {
            legible_columns += 1;
        }
        let heading = span(Role::Strong, truncate(name, LONGEST_NAME));
        let cells = rows.iter().map(|row| cell(row, &row.cells[index], current_thread)).collect();
        column = put_column(&mut sheet, column, heading, cells) + 1;
    }

    put_footer(&mut sheet, views, legible_columns);
    sheet.report(Scroll::Rows(Pane::Views, views.cursor));
    sheet
}

/// Gives the column after the widest of them.
fn put_column(sheet: &mut Sheet, column: usize, heading: Span, cells: Vec<Span>) -> usize {
    let mut end = sheet.put(column, 0, heading.role, heading.text);
    for (row, cell) in (HEADING_ROWS..).zip(cells) {
        end = end.max(sheet.put(column, row, cell.role, cell.text));
    }
    end
}

fn put_footer(sheet: &mut Sheet, views: &Views, legible_columns: usize) {
    let beside = views.locations.total() - legible_columns;
    let has_carrier = views.rows.items().iter().any(|row| matches!(row.viewpoint, Viewpoint::Carried(_)));
    if beside > 0 {
        sheet.footer(&format!("{beside} more →"));
    } else if !views.rows.is_whole() {
        sheet.overflow_of(&views.rows);
    } else if has_carrier {
        sheet.footer("via: what an acquire gets");
    }
}

fn label(viewpoint: &Viewpoint, current_thread: usize) -> Span {
    match viewpoint {
        Viewpoint::Thread { id, name } if *id == current_thread => span(Role::Active, name),
        Viewpoint::Thread { name, .. } => span(Role::Strong, name),
        Viewpoint::Dependent => span(Role::Dim, " +dep"),
        Viewpoint::AfterFence => span(Role::Dim, " +fence"),
        Viewpoint::Carried(store) => span(Role::Dim, format!("via {store}")),
    }
}

fn cell(row: &Row, cell: &Cell, current_thread: usize) -> Span {
    let text = store_text(cell.sight.after(), LONGEST_VALUE);
    let Viewpoint::Thread { id, .. } = row.viewpoint else { return span(Role::Dim, text) };
    if id == current_thread && matches!(cell.sight, Sight::Moving { .. }) {
        span(Role::Preview, format!("→{text}"))
    } else if cell.has_just_moved {
        span(Role::Changed, text + "*")
    } else {
        span(Role::Plain, text)
    }
}
