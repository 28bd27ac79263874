//! All outcomes and findings, and which of them are still in reach.

use ratatui::layout::Rect;

use super::emphasis::{self, border, has_keys};
use super::rows::Need;
use crate::scene::Scene;
use crate::scene::outcomes::{Change, Freedom, Outcomes, Reach, Row};
use crate::tui::pane::Pane;
use crate::tui::sheet::{Hit, Sheet, Span, span};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

const FEWEST_ROWS: usize = 3;
/// Of the longest word for a reach.
const REACH_WIDTH: usize = 9;

pub fn need(scene: &Scene) -> Need {
    let outcomes = &scene.outcomes;
    Need::of_lines(if outcomes.is_hidden { 1 } else { outcomes.rows.total() }, FEWEST_ROWS)
}

pub fn layout(scene: &Scene, view: &View, area: Rect) -> Sheet {
    let outcomes = &scene.outcomes;
    let mut sheet = Sheet::ruled(area, emphasis::title(&title(outcomes)), border(scene, view, Pane::Outcomes));
    if outcomes.is_hidden {
        sheet.put(1, 0, Role::Dim, "hidden until the answer is shown");
        return sheet;
    }

    let shown = outcomes.rows.narrowed(sheet.height());
    for (row, (index, outcome)) in shown.indexed().enumerate() {
        let Span { role, text: reach } = reach(outcome);
        let is_selected = has_keys(scene, view, Pane::Outcomes) && index == outcomes.cursor.row();
        let label_role = match role {
            _ if is_selected => Role::Selected,
            Role::Dim => Role::Dim,
            _ if outcome.is_finding => Role::Bad,
            _ => Role::Plain,
        };
        let spans = [
            span(Role::Active, if is_selected { "▶" } else { " " }),
            span(role, format!("{reach:REACH_WIDTH$}  ")),
            span(Role::Changed, change_word(outcome.change)),
            span(label_role, &outcome.label),
            span(Role::Warning, needs_remark(outcome.needs)),
        ];
        sheet.spans(0, row, spans);
        sheet.hit_row(row, Hit::Row(Pane::Outcomes, index));
    }

    sheet.overflow_of(&shown);
    if shown.items().iter().any(|outcome| outcome.reach == Reach::RuledOutByChoice) {
        sheet.remark_in(emphasis::preview_legend(scene));
    }
    sheet.report(Scroll::Rows(Pane::Outcomes, outcomes.cursor));
    sheet
}

fn title(outcomes: &Outcomes) -> String {
    match &outcomes.incomplete {
        Some(_) if outcomes.is_searching => "Outcomes (partial, searching…)".into(),
        Some(reason) => format!("Outcomes (partial: {reason})"),
        None if outcomes.is_searching && outcomes.rows.total() == 0 => "Outcomes (searching…)".into(),
        None => "Outcomes".into(),
    }
}

fn reach(outcome: &Row) -> Span {
    match outcome.reach {
        _ if outcome.change == Change::Went => span(Role::Dim, ""),
        Reach::Reachable => span(Role::Synchronized, "reachable"),
        Reach::RuledOutByChoice => span(Role::Preview, "(lost)"),
        Reach::Lost => span(Role::Dim, "lost"),
        Reach::Unknown => span(Role::Plain, "unknown"),
    }
}

fn change_word(change: Change) -> &'static str {
    match change {
        Change::Same => "",
        Change::Appeared => "NEW ",
        Change::Went => "GONE ",
    }
}

fn needs_remark(needs: Option<Freedom>) -> &'static str {
    match needs {
        Some(Freedom::LoadBuffering) => "  by load buffering",
        Some(Freedom::ThinAir) => "  thin air: should not happen",
        None => "",
    }
}
