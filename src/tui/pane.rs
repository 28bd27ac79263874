//! The panes, and where each goes on a screen of a given size.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Choices,
    Sources,
    Memory,
    Views,
    Order,
    Graph,
    Outcomes,
    Output,
    History,
    Why,
}

use Pane::*;

impl Pane {
    /// In the order that Tab visits them.
    pub const CYCLE: [Self; 9] = [Choices, Sources, Memory, Views, Order, Graph, Outcomes, Output, History];

    /// As a trace's `show` names it.
    pub fn named(name: &str) -> Option<Self> {
        crate::session::Command::PANES.iter().position(|own| *own == name).map(|index| Self::CYCLE[index + 2])
    }
}

/// What the panes would like.
pub struct Wishes {
    /// The pane that must be visible.
    pub front: Pane,
    pub zoomed: Option<Pane>,
    pub explains: bool,
    pub source_rows: u16,
    pub has_order: bool,
}

const WIDE: u16 = 130;
const TALL: u16 = 34;

pub fn arrange(area: Rect, wishes: &Wishes) -> Vec<(Pane, Rect)> {
    match wishes.zoomed {
        Some(pane) => vec![(pane, area)],
        None if area.width >= WIDE && area.height >= 24 => arrange_wide(area, wishes),
        None => arrange_narrow(area, wishes),
    }
}

fn state_row(area: Rect, wishes: &Wishes) -> Vec<(Pane, Rect)> {
    let order = if wishes.front == Order {
        Fill(8)
    } else if wishes.has_order {
        Length(24.max(area.width / 4))
    } else {
        Length(0)
    };
    let (memory, views) = if wishes.front == Views {
        (2, 5)
    } else if wishes.front == Memory {
        (5, 2)
    } else {
        (6, 5)
    };
    [Memory, Views, Order]
        .into_iter()
        .zip(Layout::horizontal([Fill(memory), Fill(views), order]).areas::<3>(area))
        .collect()
}

fn arrange_narrow(area: Rect, wishes: &Wishes) -> Vec<(Pane, Rect)> {
    let is_listing = matches!(wishes.front, Graph | Outcomes | Output | History);
    let sources = Length((wishes.source_rows + 2).min(area.height * if is_listing { 3 } else { 4 } / 11));
    if wishes.explains {
        let [top, bottom] = Layout::vertical([if is_listing { Fill(1) } else { sources }, Fill(1)]).areas(area);
        return vec![(if is_listing { wishes.front } else { Sources }, top), (Why, bottom)];
    }
    let extra = if area.height >= TALL { Fill(6) } else { Length(0) };
    let [top, choices, bottom, below] =
        Layout::vertical([sources, Fill(if is_listing { 4 } else { 6 }), Fill(7), extra]).areas(area);
    let mut panes = vec![(Sources, top), (Choices, choices)];
    match (is_listing, area.height >= TALL) {
        (true, false) => panes.push((wishes.front, bottom)),
        _ => panes.extend(
            state_row(bottom, wishes).into_iter().chain([(if is_listing { wishes.front } else { Graph }, below)]),
        ),
    }
    panes
}

fn arrange_wide(area: Rect, wishes: &Wishes) -> Vec<(Pane, Rect)> {
    let [top, rest] =
        Layout::vertical([Length((wishes.source_rows + 2).min(area.height * 3 / 10)), Fill(1)]).areas(area);
    let [left, right] = Layout::horizontal([Fill(6), Fill(5)]).areas(rest);
    let [graph, outcomes, output] = Layout::vertical([
        Fill(7),
        Fill(4),
        Fill(if wishes.front == Output || wishes.front == History { 5 } else { 2 }),
    ])
    .areas(right);
    let mut panes = vec![
        (Sources, top),
        (Graph, graph),
        (Outcomes, outcomes),
        (if wishes.front == History { History } else { Output }, output),
    ];
    let [choices, memory, lower] = Layout::vertical([Fill(1), Fill(1), Fill(1)]).areas(left);
    let [views, order] = Layout::horizontal([Fill(5), Fill(4)]).areas(lower);
    match wishes.explains {
        true => panes.extend([(Why, choices.union(memory)), (Memory, views), (Order, order)]),
        false => panes.extend([(Choices, choices), (Memory, memory), (Views, views), (Order, order)]),
    }
    panes
}
