//! Where each pane goes on a screen of a given size.
//!
//! A wide screen shows nearly all of them. A narrow one shows the sources, the choices, and under them either the state
//! (memory, views and S) or the one list that is in front. `Fill` weights are shares of the room that is left.

use ratatui::layout::Constraint::{self, Fill, Length};
use ratatui::layout::{Layout, Rect};

use crate::scene::overview::Overview;
use crate::tui::pane::Pane;
use crate::tui::view::View;

/// A screen is wide if its panes have this many columns and rows.
const WIDE: u16 = 130;
const ROWS_IF_WIDE: u16 = 24;
/// From this many rows, a narrow screen has room for both the state and a list.
const TALL: u16 = 34;
const NARROWEST_ORDER: u16 = 24;
const BORDERS: u16 = 2;

/// What the panes would like.
pub struct Wishes {
    /// The pane that must be visible.
    front: Pane,
    zoomed: Option<Pane>,
    explains: bool,
    source_rows: u16,
    has_order: bool,
}

impl Wishes {
    pub fn new(overview: &Overview, view: &View, source_rows: u16) -> Self {
        let explains = overview.explanation.is_some();
        let topmost = if explains { Pane::Why } else { view.focus() };
        let zoomed = view.is_zoomed().then_some(topmost);
        Self { front: view.front(), zoomed, explains, source_rows, has_order: overview.has_order }
    }

    fn list_in_front(&self) -> Option<Pane> {
        matches!(self.front, Pane::Graph | Pane::Outcomes | Pane::Output | Pane::History).then_some(self.front)
    }

    fn source_height(&self, most: u16) -> Constraint {
        Length((self.source_rows + BORDERS).min(most))
    }
}

/// Only the panes that get room for a frame.
pub fn arrange(area: Rect, wishes: &Wishes) -> Vec<(Pane, Rect)> {
    let mut panes = match wishes.zoomed {
        Some(pane) => vec![(pane, area)],
        None if area.width >= WIDE && area.height >= ROWS_IF_WIDE => wide(area, wishes),
        None => narrow(area, wishes),
    };
    panes.retain(|(_, area)| area.width > BORDERS && area.height >= BORDERS);
    panes
}

fn narrow(area: Rect, wishes: &Wishes) -> Vec<(Pane, Rect)> {
    let list = wishes.list_in_front();
    let source_elevenths = if list.is_some() { 3 } else { 4 };
    let source_height = wishes.source_height(area.height * source_elevenths / 11);
    if wishes.explains {
        let top_height = if list.is_some() { Fill(1) } else { source_height };
        let [top, bottom] = Layout::vertical([top_height, Fill(1)]).areas(area);
        return vec![(list.unwrap_or(Pane::Sources), top), (Pane::Why, bottom)];
    }

    let is_tall = area.height >= TALL;
    let choices_height = if list.is_some() { Fill(4) } else { Fill(6) };
    let fourth_height = if is_tall { Fill(6) } else { Length(0) };
    let heights = [source_height, choices_height, Fill(7), fourth_height];
    let [sources, choices, third, fourth] = Layout::vertical(heights).areas(area);

    let mut panes = vec![(Pane::Sources, sources), (Pane::Choices, choices)];
    match list {
        Some(list) if !is_tall => panes.push((list, third)),
        _ => {
            panes.extend(state_row(third, wishes));
            panes.push((list.unwrap_or(Pane::Graph), fourth));
        }
    }
    panes
}

fn state_row(area: Rect, wishes: &Wishes) -> [(Pane, Rect); 3] {
    let order_width = match wishes.front {
        Pane::Order => Fill(8),
        _ if wishes.has_order => Length(NARROWEST_ORDER.max(area.width / 4)),
        _ => Length(0),
    };
    let widths = match wishes.front {
        Pane::Views => [Fill(2), Fill(5), order_width],
        Pane::Memory => [Fill(5), Fill(2), order_width],
        _ => [Fill(6), Fill(5), order_width],
    };
    let [memory, views, order] = Layout::horizontal(widths).areas(area);
    [(Pane::Memory, memory), (Pane::Views, views), (Pane::Order, order)]
}

fn wide(area: Rect, wishes: &Wishes) -> Vec<(Pane, Rect)> {
    let source_height = wishes.source_height(area.height * 3 / 10);
    let [sources, rest] = Layout::vertical([source_height, Fill(1)]).areas(area);
    let [left, right] = Layout::horizontal([Fill(6), Fill(5)]).areas(rest);

    let corner_pane = if wishes.front == Pane::History { Pane::History } else { Pane::Output };
    let corner_height = if wishes.front == corner_pane { Fill(5) } else { Fill(2) };
    let [graph, outcomes, corner] = Layout::vertical([Fill(7), Fill(4), corner_height]).areas(right);
    let mut panes =
        vec![(Pane::Sources, sources), (Pane::Graph, graph), (Pane::Outcomes, outcomes), (corner_pane, corner)];

    let [upper, middle, lower] = Layout::vertical([Fill(1), Fill(1), Fill(1)]).areas(left);
    let [lower_left, lower_right] = Layout::horizontal([Fill(5), Fill(4)]).areas(lower);
    if wishes.explains {
        panes.extend([(Pane::Why, upper.union(middle)), (Pane::Memory, lower_left)]);
    } else {
        panes.extend([(Pane::Choices, upper), (Pane::Memory, middle), (Pane::Views, lower_left)]);
    }
    panes.push((Pane::Order, lower_right));
    panes
}
