//! The help overlay, made from the table of actions.

use ratatui::layout::Rect;

use crate::text::width;
use crate::tui::canvas::{Canvas, Hit, Spans, plain};
use crate::tui::keys::SECTIONS;
use crate::tui::pane::Pane;
use crate::tui::stepper::{Mode, PROMPT_HELP, Stepper};
use crate::tui::theme::Role;

const COLUMN: usize = 39;

const MARKS: [(&str, &str); 8] = [
    ("a2", "T1's second event (m is main)"),
    ("*", "what the last step did"),
    ("? →", "what this choice would do"),
    ("✗", "forbidden: w says why"),
    ("[ ═ ]", "a release sequence"),
    ("T2", "under a store: T2's view"),
    ("+fence", "view after an acquire fence"),
    ("+dep", "view through a consumed value"),
];

fn section(title: &str, rows: impl Iterator<Item = (String, &'static str)>) -> Vec<Spans> {
    let rows: Vec<_> = rows.collect();
    let pad = rows.iter().map(|(keys, _)| width(keys)).max().unwrap_or(0) + 1;
    let row = |(keys, text): (String, &str)| {
        vec![(Role::Active, format!(" {keys}{}", " ".repeat(pad - width(&keys)))), (Role::Plain, text.to_owned())]
    };
    std::iter::once(plain(Role::Strong, title)).chain(rows.into_iter().map(row)).chain([Vec::new()]).collect()
}

pub fn draw(stepper: &mut Stepper, canvas: &mut Canvas<'_>, area: Rect) {
    canvas.clear(area);
    canvas.hits.push((area, Hit::Pane(Pane::Why)));
    let (inner, keys) = (canvas.frame(area, "Help", true), &stepper.environment.keys);
    let listed = |rows: &'static [(&str, &str)]| rows.iter().map(|(left, right)| (left.to_string(), *right));
    let mut sections: Vec<_> = SECTIONS
        .iter()
        .map(|(title, rows)| {
            section(
                title,
                rows.iter().map(|(action, _, text)| (keys.labels(*action).collect::<Vec<_>>().join(" "), *text)),
            )
        })
        .collect();
    sections.extend([section("On the screen", listed(&MARKS)), section("After :", listed(&PROMPT_HELP))]);
    let mut columns: Vec<Vec<Spans>> = vec![Vec::new(); (usize::from(inner.width) / COLUMN).clamp(1, 3)];
    for section in sections {
        columns
            .iter_mut()
            .min_by_key(|column| column.len())
            .into_iter()
            .for_each(|shortest| shortest.extend(section.clone()));
    }
    let hidden = columns.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(usize::from(inner.height) + 1);
    let (pitch, Mode::Help(first)) = (inner.width / columns.len() as u16, &mut stepper.mode) else { return };
    *first = hidden.min(*first);
    for (number, lines) in (0..).zip(&columns) {
        let column = Rect { x: inner.x + number * pitch, width: pitch, ..inner };
        lines.iter().skip(*first).enumerate().for_each(|(row, line)| _ = canvas.line(column, row, line));
    }
    canvas.overflow(inner, *first, hidden - *first);
}
