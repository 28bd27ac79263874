//! Findings, warnings and what the program has printed.

use ratatui::layout::Rect;

use super::Scene;
use crate::model::graph::OUTPUT;
use crate::tui::canvas::{Canvas, Spans, plain, wrap};
use crate::tui::pane::Pane;
use crate::tui::stepper::Stepper;
use crate::tui::theme::Role;

/// Only this many of the latest prints are laid out.
const RECENT_PRINTS: usize = 400;

pub fn draw(stepper: &mut Stepper, scene: &Scene, canvas: &mut Canvas<'_>, area: Rect) {
    let inner = canvas.frame(area, "Output and findings", stepper.focus == Pane::Output);
    let (machine, columns) = (stepper.machine(), usize::from(inner.width));
    let mut lines: Vec<Spans> = Vec::new();
    let mut add = |role, text: &str| {
        lines
            .extend(wrap(&crate::text::truncate(text, 20 * columns), columns).into_iter().map(|line| plain(role, line)))
    };
    let prints = &machine.graph.locations[OUTPUT].stores;
    let text_of = |&print: &crate::model::graph::EventId| {
        machine.program.interned.text(machine.graph[print].written).unwrap_or_default()
    };
    let (done, coming) =
        prints.split_at(prints.len() - usize::from(prints.last().is_some_and(|&last| Some(last) == scene.preview)));
    machine
        .program
        .warnings
        .iter()
        .take(20)
        .for_each(|warning| add(Role::Warning, &format!("Warning, {}", warning.one_line(&machine.program.source))));
    if done.len() > RECENT_PRINTS {
        add(Role::Dim, &format!("… {} earlier prints; `memorder replay` shows all", done.len() - RECENT_PRINTS));
    }
    let printed = String::from_utf8_lossy(
        &done[done.len().saturating_sub(RECENT_PRINTS)..].iter().flat_map(text_of).collect::<Vec<_>>(),
    )
    .replace('\t', "    ");
    printed
        .lines()
        .rev()
        .take(RECENT_PRINTS)
        .collect::<Vec<_>>()
        .into_iter()
        .rev()
        .for_each(|line| add(Role::Plain, line));
    coming
        .iter()
        .for_each(|print| add(Role::Preview, &format!("? {}", String::from_utf8_lossy(&text_of(print)).trim_end())));
    scene
        .findings
        .iter()
        .for_each(|finding| add(Role::Bad, &format!("{}: {}", finding.kind.title().to_uppercase(), finding.message)));
    if lines.is_empty() {
        return canvas.paragraph(inner, Role::Dim, "nothing printed, nothing found");
    }
    let last_start = lines.len().saturating_sub(inner.height.into());
    canvas.scrolled(inner, &lines, stepper.cursors.place(Pane::Output, last_start, last_start + 1));
}
