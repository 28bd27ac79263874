//! Fits a diagram into its room.
//!
//! What gives way, in this order: the spacing, the steps furthest from the cursor, the headings, and only then the
//! essential steps. Threads give way when their columns do not fit side by side, those that matter least first.

use super::columns::Columns;
use super::rows::Rows;
use super::wiring::wire_up;
use super::{Board, Room};
use crate::scene::diagram::{Diagram, Lane, MOST_EMPTY_LANES, Place, Step};

pub fn lay_out(diagram: &Diagram, room: Room) -> Board<'_> {
    let mut by_importance: Vec<&Step> = diagram.steps.iter().collect();
    let racing: Vec<Place> = diagram.races().flat_map(|race| [race.from, race.to]).collect();
    let cursor = diagram.cursor.row();
    let is_urgent = |step: &Step| racing.contains(&step.place) || (step.place == cursor && step.is_essential);
    by_importance.sort_by_key(|step| (!is_urgent(step), !step.is_essential, step.place.abs_diff(cursor + 1)));
    let mut columns = fitting_columns(diagram, &mut by_importance, room.columns);
    let essential = by_importance.iter().filter(|step| step.is_essential).count().max(1);

    // Steps that have no chance of a row must not take width from the others.
    let has_rows_for = |count: usize| rows_of(diagram, &by_importance[..count], &columns).height(0) <= room.rows;
    if !has_rows_for(by_importance.len()) {
        let counts: Vec<usize> = (essential..by_importance.len()).collect();
        by_importance.truncate(essential + counts.partition_point(|&count| has_rows_for(count)));
        columns = fitting_columns(diagram, &mut by_importance, room.columns);
    }

    let mut kept = by_importance.len();
    let mut spacing = room.spacing;
    let mut has_headings = true;
    // What the wires have added to the height, when there was last too little room for that.
    let mut for_wires = 0;
    loop {
        let rows = rows_of(diagram, &by_importance[..kept], &columns);

        // Wiring is most of the work, so it waits until the steps alone fit.
        let is_last_try = kept <= 1 && !has_headings;
        let unwired = usize::from(has_headings) + rows.height(spacing);
        let expected = if spacing == 0 && kept > essential { unwired + for_wires } else { unwired };
        if expected <= room.rows || is_last_try {
            let board = wire_up(diagram, &columns, &rows, spacing, has_headings);
            if board.height <= room.rows || is_last_try {
                return board;
            }
            for_wires = if spacing == 0 { board.height.saturating_sub(unwired) } else { 0 };
        }

        if spacing > 0 {
            spacing -= 1;
        } else if kept > essential {
            kept = kept.saturating_sub(expected.saturating_sub(room.rows).max(1)).max(essential);
        } else if has_headings {
            has_headings = false;
        } else {
            kept -= 1;
        }
    }
}

fn rows_of<'d>(diagram: &Diagram, steps: &[&'d Step], columns: &Columns<'d>) -> Rows<'d> {
    let mut steps = steps.to_vec();
    steps.sort_by_key(|step| step.place);
    Rows::of(&steps, &diagram.edges, columns)
}

/// Leaves in `by_importance` only the steps of the threads that get a column.
fn fitting_columns<'d>(diagram: &'d Diagram, by_importance: &mut Vec<&'d Step>, width: usize) -> Columns<'d> {
    let mut lanes: Vec<&Lane> = diagram.lanes.iter().collect();
    let first_step = |lane: &Lane| by_importance.iter().position(|step| step.thread == lane.thread);
    lanes.sort_by_cached_key(|lane| first_step(lane).unwrap_or(usize::MAX));
    if lanes.len() > MOST_EMPTY_LANES {
        lanes.retain(|lane| first_step(lane).is_some());
    }

    loop {
        if let Some(columns) = Columns::fitting(&lanes, by_importance, width, diagram.is_argument) {
            return columns;
        }
        let dropped = lanes.pop().map(|lane| lane.thread);
        by_importance.retain(|step| Some(step.thread) != dropped);
    }
}
