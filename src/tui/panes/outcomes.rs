//! All outcomes and findings, and which of them are still in reach.

use ratatui::layout::Rect;

use crate::machine::Needs;
use crate::tui::canvas::{Canvas, Hit, window};
use crate::tui::pane::Pane;
use crate::tui::stepper::{Change, Key, Reach, Stepper};
use crate::tui::theme::Role;

pub fn draw(stepper: &mut Stepper, canvas: &mut Canvas<'_>, area: Rect) {
    let (is_focused, choice) =
        (stepper.focus == Pane::Outcomes, stepper.menu.legal_highlight(&mut stepper.session.machine));
    let (outcomes, count) = (&stepper.outcomes, stepper.outcomes.rows.len());
    let state = match (outcomes.incomplete(), outcomes.is_searching()) {
        (Some(_), true) => " (partial, searching…)".into(),
        (Some(reason), false) => format!(" (partial: {reason})"),
        (None, true) if count == 0 => " (searching…)".into(),
        _ => String::new(),
    };
    let inner = canvas.frame(area, &format!("Outcomes{state}"), is_focused);
    if stepper.hides_answer() {
        return canvas.paragraph(inner, Role::Dim, "hidden until the answer is shown");
    }
    let natural = outcomes.rows.iter().take(200).position(|key| outcomes.change(key) != Change::Same).unwrap_or(0);
    let (cursor, height) = (stepper.cursors.place(Pane::Outcomes, natural, count), usize::from(inner.height));
    let first = window(count, height, cursor);
    for (row, (index, key)) in outcomes.rows.iter().enumerate().skip(first).take(height).enumerate() {
        let own = if matches!(key, Key::Finding(..)) { Role::Bad } else { Role::Plain };
        let (mark, role) = match (outcomes.change(key), outcomes.reach(key, choice)) {
            (Change::Went, _) => ("−", Role::Dim),
            (_, Reach::Reachable) => ("●", own),
            (_, Reach::RuledOutByChoice) => ("✗", Role::Preview),
            (_, Reach::Lost) => ("○", Role::Dim),
            (_, Reach::Unknown) => ("?", own),
        };
        let change = match outcomes.change(key) {
            Change::Same => "",
            Change::Appeared => "NEW ",
            Change::Went => "GONE ",
        };
        let needs = match outcomes.least_needs(key) {
            Some(Needs::LoadBuffering) => "  load buffering",
            Some(Needs::ThinAir) => "  thin air: should not happen",
            _ => "",
        };
        let (pointer, label_role) = if is_focused && index == cursor { ('▶', Role::Selected) } else { (' ', role) };
        canvas.line(
            inner,
            row,
            &[
                (role, format!("{pointer}{mark} ")),
                (Role::Changed, change.into()),
                (label_role, key.label()),
                (Role::Warning, needs.into()),
            ],
        );
        canvas.hit_row(inner, row, Hit::Row(Pane::Outcomes, index));
    }
    let hidden =
        if count > height { format!("{}-{} of {count} · ", first + 1, first + height) } else { String::new() };
    canvas.footer(inner, &format!("{hidden}● reachable  ✗ this choice rules it out  ○ lost"));
}
