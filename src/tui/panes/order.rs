//! One order S of the seq_cst operations, from left to right, and under it what the previewed step would make of it.

use ratatui::layout::Rect;

use super::emphasis::{Brackets, border, has_keys, name, title};
use super::rows::Need;
use crate::scene::order::{Joint, Operation};
use crate::scene::{Listing, OrderExtent, Scene};
use crate::tui::pane::Pane;
use crate::tui::sheet::{Hit, Line, Sheet, line_width, span};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

/// A name and what joins it to the next. More than a dozen in a row tell nobody anything.
const NARROWEST_LINK: usize = 5;
const MOST_LINKS: usize = 12;
/// For the counts of those out of sight.
const ROOM_FOR_COUNTS: usize = 16;

pub fn extent(view: &View, screen: Rect) -> OrderExtent {
    let operations = view.window(Pane::Order, (usize::from(screen.width) / NARROWEST_LINK).clamp(1, MOST_LINKS));
    OrderExtent { operations, has_preview: view.focus() != Pane::Order }
}

/// An order of one operation says nothing.
pub fn matters(scene: &Scene) -> bool {
    scene.order.coming.as_ref().unwrap_or(&scene.order.operations).total() >= 2
}

pub fn need(scene: &Scene) -> Need {
    Need::of_lines(1 + usize::from(scene.order.coming.is_some()), 1)
}

pub fn layout(scene: &Scene, view: &View, area: Rect) -> Sheet {
    let mut sheet = Sheet::ruled(area, title("The seq_cst order S"), border(scene, view, Pane::Order));
    let order = &scene.order;
    if order.operations.total() == 0 {
        sheet.put(1, 0, Role::Dim, "no seq_cst operation yet");
    }
    let selected = has_keys(scene, view, Pane::Order).then(|| order.cursor.row());
    let label = format!("after choice {}: ", scene.choices.highlighted + 1);
    let coming = order.coming.as_ref().filter(|_| sheet.height() > 1);

    let start = if coming.is_some() { 1 + label.len() } else { 1 };
    if let Some(coming) = coming {
        sheet.put(1, 1, Role::Preview, label);
        Chain::fitting(scene, coming, None, sheet.width().saturating_sub(start)).put(&mut sheet, start, 1);
    }
    Chain::fitting(scene, &order.operations, selected, sheet.width().saturating_sub(start)).put(&mut sheet, start, 0);

    let shown = || order.operations.items().iter().chain(coming.iter().flat_map(|coming| coming.items()));
    for (joint, legend) in [(Joint::Free, "~ either way round"), (Joint::Forced, "< forced")] {
        if shown().any(|operation| operation.joint == joint) {
            sheet.remark(legend);
        }
    }
    if shown().any(|operation| operation.standing.is_marked) {
        sheet.remark_in(Brackets::Marked.legend("marked"));
    }
    sheet.report(Scroll::Rows(Pane::Order, order.cursor));
    sheet
}

/// The operations that fit on a row, each with what joins it to the one before.
struct Chain {
    links: Listing<Line>,
}

impl Chain {
    /// With what each does if all fit so, and else by name alone.
    fn fitting(scene: &Scene, operations: &Listing<Operation>, selected: Option<usize>, room: usize) -> Self {
        let chain = |count, has_actions| {
            let shown = operations.narrowed(count);
            let mut indexes = shown.range();
            Self { links: shown.map(|operation| link(scene, operation, indexes.next() == selected, has_actions)) }
        };
        let all = operations.items().len();
        let shorter = (1..=all).rev().map(|count| chain(count, false));
        [chain(all, true)]
            .into_iter()
            .chain(shorter)
            .find(|chain| chain.width() <= room)
            .unwrap_or_else(|| chain(1, false))
    }

    fn width(&self) -> usize {
        let counts = if self.links.is_whole() { 0 } else { ROOM_FOR_COUNTS };
        counts + self.links.items().iter().map(|link| line_width(link)).sum::<usize>()
    }

    fn put(self, sheet: &mut Sheet, mut column: usize, row: usize) {
        if self.links.before() > 0 {
            column = sheet.put(column, row, Role::Dim, format!("{} more", self.links.before()));
        }
        for (index, link) in self.links.indexed() {
            if row == 0 {
                sheet.hit_cells(column, row, line_width(link), Hit::Row(Pane::Order, index));
            }
            column = sheet.spans(column, row, link.iter().cloned());
        }
        if self.links.after() > 0 {
            sheet.put(column, row, Role::Dim, format!(", {} more", self.links.after()));
        }
    }
}

fn link(scene: &Scene, operation: &Operation, is_selected: bool, has_action: bool) -> Line {
    let mut own = vec![name(&operation.name, &scene.overview.cast)];
    if has_action {
        own.push(span(Role::Plain, format!(" {}", operation.action)));
    }
    let joint = match operation.joint {
        Joint::First => span(Role::Plain, ""),
        Joint::Forced => span(Role::Strong, " < "),
        Joint::Free => span(Role::Dim, " ~ "),
    };
    [joint].into_iter().chain(Brackets::of(operation.standing, is_selected).around(own)).collect()
}
