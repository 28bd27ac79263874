//! The top line: the program, the rules, and how far the walk has come.

use ratatui::layout::Rect;

use crate::scene::overview::{Condition, Guessing, Overview};
use crate::text::{count, truncate, width};
use crate::tui::keys::{Action, Keymap};
use crate::tui::sheet::{Hit, Sheet, Span, line_width, span};
use crate::tui::theme::Role;

const SHORTEST_NAME: usize = 8;

pub fn layout(overview: &Overview, keys: &Keymap, area: Rect) -> Sheet {
    let mut sheet = Sheet::new(area);
    let help = format!("{} help ", keys.label(Action::Help));
    let rest = [
        span(Role::Plain, format!(" · {} · {} · ", rules(overview), progress(overview))),
        condition(overview.condition),
    ];
    let room = sheet.width().saturating_sub(line_width(&rest) + 1).max(SHORTEST_NAME);
    let lesson_title = overview.lesson.as_ref().map(|lesson| &lesson.title).filter(|title| !title.is_empty());
    let name = truncate(lesson_title.unwrap_or(&overview.name), room);
    let end = sheet.spans(0, 0, [span(Role::Active, format!(" {name}"))].into_iter().chain(rest));

    let column = sheet.width().saturating_sub(width(&help));
    if column > end {
        sheet.hit_cells(column, 0, width(&help), Hit::Action(Action::Help));
        sheet.put(column, 0, Role::Dim, help);
    }
    sheet
}

fn rules(overview: &Overview) -> String {
    let guessing = match overview.guessing {
        Guessing::AsTheModel => "",
        Guessing::Off => " · in order",
        Guessing::ThinAir => " · thin air",
    };
    format!("{}{guessing}", overview.model)
}

fn progress(overview: &Overview) -> String {
    let Some(lesson) = &overview.lesson else { return format!("step {}", overview.steps) };
    let playing = if lesson.is_playing { ", playing" } else { "" };
    format!("stop {}/{}{playing}", lesson.stops_passed, lesson.stops)
}

fn condition(condition: Condition) -> Span {
    match condition {
        Condition::Found(title) => span(Role::Bad, title.to_uppercase()),
        Condition::DeadEnd => span(Role::Bad, "dead end"),
        Condition::Debts(debts) => span(Role::Warning, format!("{} open", count(debts, "debt"))),
        Condition::Endless => span(Role::Warning, "never ends"),
        Condition::Finished => span(Role::Synchronized, "finished, no race"),
        Condition::NoRaceSoFar => span(Role::Dim, "no race so far"),
    }
}
