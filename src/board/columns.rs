//! Where each thread's column is, and how its steps are written so that all the columns fit. No order is ever cut.

use super::{Area, Heading, Node};
use crate::scene::diagram::{Lane, Step};
use crate::text::{printable, truncate, width};

/// On either side of a node.
const MARGIN: usize = 1;
/// Between two columns: room for an arrow, and in an argument for two to pass.
const LEAST_GAP: usize = 2;
const LEAST_GAP_IN_ARGUMENT: usize = 4;
/// Room for the longest words on an arrow.
const WIDEST_GAP: usize = 26;
/// A column is given at least this much if there is room, so that it stays put as steps are added.
const USUAL_WIDTH: usize = 22;
/// To the right of the last column, for the wires that go round it.
const SPARE: usize = 4;

/// Steps are cut to the shortest style so that this many threads fit. More threads give way instead.
const MOST_SQUEEZED: usize = 4;

#[derive(Clone, Copy)]
struct Style {
    order: OrderAt,
    longest_action: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum OrderAt {
    Beside,
    /// All the steps have the same, so it is said once.
    Nowhere,
    Below,
}

/// The first that fits is taken.
const STYLES: [Style; 5] = [
    Style { order: OrderAt::Beside, longest_action: 60 },
    Style { order: OrderAt::Nowhere, longest_action: 60 },
    Style { order: OrderAt::Below, longest_action: 60 },
    Style { order: OrderAt::Below, longest_action: 24 },
    Style { order: OrderAt::Below, longest_action: 14 },
];

impl Style {
    /// At the origin.
    fn node(self, step: &Step) -> Node<'_> {
        let action = truncate(&printable(&step.action), self.longest_action).into_owned();
        let order = if self.order == OrderAt::Nowhere { "" } else { step.order };
        let indent = width(&step.name) + 1;
        let (text_width, height) = match self.order {
            _ if order.is_empty() => (width(&action), 1),
            OrderAt::Below => (width(&action).max(order.len()), 2),
            OrderAt::Beside | OrderAt::Nowhere => (width(&action) + 1 + order.len(), 1),
        };
        Node { step, area: Area { x: 0, y: 0, width: indent + text_width + 2 * MARGIN, height }, action, order }
    }
}

pub struct Columns<'d> {
    /// From left to right, each with its first cell.
    lanes: Vec<(&'d Lane, usize)>,
    style: Style,
    common_order: Option<&'static str>,
    width: usize,
}

impl<'d> Columns<'d> {
    /// `None` if they do not fit. One lane always does.
    pub fn fitting(lanes: &[&'d Lane], steps: &[&Step], room: usize, is_argument: bool) -> Option<Self> {
        let mut lanes = lanes.to_vec();
        lanes.sort_by_key(|lane| lane.thread);
        let common_order = common_order(steps);
        let gaps = lanes.len().saturating_sub(1) * if is_argument { LEAST_GAP_IN_ARGUMENT } else { LEAST_GAP };

        for (index, style) in STYLES.into_iter().enumerate() {
            let is_too_short = index + 1 == STYLES.len() && lanes.len() > MOST_SQUEEZED;
            if is_too_short || (style.order == OrderAt::Nowhere && common_order.is_none()) {
                continue;
            }
            let widths: Vec<usize> = lanes.iter().map(|lane| lane_width(lane, steps, style)).collect();
            let is_last_hope = lanes.len() <= 1 && index + 1 == STYLES.len();
            if widths.iter().sum::<usize>() + gaps <= room || is_last_hope {
                let (starts, width) = spread(&widths, room);
                let common_order = common_order.filter(|_| style.order == OrderAt::Nowhere);
                return Some(Self { lanes: lanes.into_iter().zip(starts).collect(), style, common_order, width });
            }
        }
        None
    }

    pub fn count(&self) -> usize {
        self.lanes.len()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn common_order(&self) -> Option<&'static str> {
        self.common_order
    }

    /// Counted from the left.
    pub fn lane_of(&self, step: &Step) -> usize {
        self.lanes.partition_point(|(lane, _)| lane.thread < step.thread)
    }

    /// In its column, and in the top row.
    pub fn node(&self, step: &'d Step) -> Node<'d> {
        let mut node = self.style.node(step);
        node.area.x = self.lanes[self.lane_of(step)].1;
        node
    }

    pub fn headings(&self) -> Vec<Heading<'d>> {
        let ends = self.lanes.iter().skip(1).map(|(_, start)| *start).chain([self.width]);
        let heading = |(&(lane, start), end): (&(&'d Lane, usize), usize)| {
            let full = printable(format!("{} {}", lane.name, lane.function).trim_end()).into_owned();
            let text = if start + MARGIN + width(&full) <= end { full } else { lane.name.clone() };
            Heading { lane, column: start + MARGIN, text }
        };
        self.lanes.iter().zip(ends).map(heading).collect()
    }
}

fn common_order(steps: &[&Step]) -> Option<&'static str> {
    let first = steps.first()?.order;
    (!first.is_empty() && steps.iter().all(|step| step.order == first)).then_some(first)
}

fn lane_width(lane: &Lane, steps: &[&Step], style: Style) -> usize {
    let own = steps.iter().filter(|step| step.thread == lane.thread);
    own.map(|step| style.node(step).area.width).fold(width(&lane.name) + 2 * MARGIN, usize::max)
}

/// Where each column starts, and the width of them all.
fn spread(widths: &[usize], room: usize) -> (Vec<usize>, usize) {
    let gaps = widths.len().saturating_sub(1);
    let usual: Vec<usize> = widths.iter().map(|&own| own.max(USUAL_WIDTH)).collect();
    let has_room_for_usual = usual.iter().sum::<usize>() + gaps * LEAST_GAP_IN_ARGUMENT <= room;
    let widths = if has_room_for_usual { &usual } else { widths };

    let slack = room.saturating_sub(widths.iter().sum());
    let spare = slack.saturating_sub(gaps * LEAST_GAP_IN_ARGUMENT).min(SPARE);
    let gap = ((slack - spare) / gaps.max(1)).min(WIDEST_GAP);

    let mut starts = Vec::new();
    let mut end = 0;
    for own in widths {
        starts.push(if starts.is_empty() { 0 } else { end + gap });
        end = starts[starts.len() - 1] + own;
    }
    (starts, (end + WIDEST_GAP).min(room.max(end)))
}
