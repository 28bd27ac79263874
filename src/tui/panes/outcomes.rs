//! All outcomes and findings, and which of them are still in reach.

use ratatui::layout::Rect;

use super::emphasis::Emphasis;
use crate::scene::outcomes::{Change, Freedom, Outcomes, Reach, Row};
use crate::scene::{Scene, Window};
use crate::tui::pane::Pane;
use crate::tui::sheet::{Border, Hit, Sheet, inside, span};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

const LEGEND: &str = "● reachable  ✗ this choice rules it out  ○ lost";

pub fn extent(view: &View, area: Rect) -> Window {
    view.window(Pane::Outcomes, inside(area).height.into())
}

pub fn layout(scene: &Scene, view: &View, area: Rect) -> Sheet {
    let is_focused = view.focus() == Pane::Outcomes;
    let outcomes = &scene.outcomes;
    let mut sheet = Sheet::framed(area, &title(outcomes), Border::active_if(is_focused));
    if outcomes.is_hidden {
        sheet.paragraph(Role::Dim, "hidden until the answer is shown");
        return sheet;
    }

    for (row, (index, outcome)) in outcomes.rows.indexed().enumerate() {
        let Emphasis { role, mark } = emphasis(outcome);
        let is_selected = is_focused && index == outcomes.cursor.row();
        let (pointer, label_role) = if is_selected { ('▶', Role::Selected) } else { (' ', role) };
        let spans = [
            span(role, format!("{pointer}{mark} ")),
            span(Role::Changed, change_word(outcome.change)),
            span(label_role, &outcome.label),
            span(Role::Warning, needs_remark(outcome.needs)),
        ];
        sheet.spans(0, row, spans);
        sheet.hit_row(row, Hit::Row(Pane::Outcomes, index));
    }

    let shown = outcomes.rows.range();
    if outcomes.rows.is_whole() {
        sheet.footer(LEGEND);
    } else {
        sheet.footer(&format!("{}-{} of {} · {LEGEND}", shown.start + 1, shown.end, outcomes.rows.total()));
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

fn emphasis(outcome: &Row) -> Emphasis {
    let own = if outcome.is_finding { Role::Bad } else { Role::Plain };
    match outcome.reach {
        _ if outcome.change == Change::Went => Emphasis { role: Role::Dim, mark: "−" },
        Reach::Reachable => Emphasis { role: own, mark: "●" },
        Reach::RuledOutByChoice => Emphasis { role: Role::Preview, mark: "✗" },
        Reach::Lost => Emphasis { role: Role::Dim, mark: "○" },
        Reach::Unknown => Emphasis { role: own, mark: "?" },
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
        Some(Freedom::LoadBuffering) => "  load buffering",
        Some(Freedom::ThinAir) => "  thin air: should not happen",
        None => "",
    }
}
