//! A trace's notes and questions, above everything else.

use ratatui::layout::Rect;

use crate::session::Command;
use crate::tui::canvas::{Canvas, Spans, plain, wrap};
use crate::tui::keys::Action;
use crate::tui::stepper::Stepper;
use crate::tui::theme::Role;

/// Longer lines are hard to follow from the back of a room.
const MEASURE: usize = 100;

pub fn lines(stepper: &Stepper, area: Rect) -> Vec<Spans> {
    let forward = stepper.environment.keys.label(Action::Forward);
    let told = |command: &Command, answer: Option<&str>| match command {
        Command::Note(text) => vec![(Role::Strong, text.clone())],
        Command::Ask(question) => vec![
            (Role::Strong, question.text.clone()),
            answer.map_or((Role::Dim, format!("{forward} shows the answer.")), |answer| {
                (Role::Synchronized, answer.into())
            }),
        ],
        _ => Vec::new(),
    };
    let own = || {
        stepper
            .session
            .history
            .annotations()
            .iter()
            .flat_map(|command| told(command, Some("")))
            .filter(|(_, text)| !text.is_empty())
            .collect()
    };
    let paragraphs: Vec<(Role, String)> = match &stepper.presenter {
        None => own(),
        Some(presenter) if presenter.script.strayed => {
            vec![(Role::Warning, format!("You have left the script to try something. {forward} goes back to it."))]
        }
        Some(presenter) => match (presenter.script.current(), presenter.script.last_narration()) {
            (Some(current), _) if current.is_narration() => told(current, presenter.answer.as_deref()),
            (_, Some(Command::Note(earlier))) => vec![(Role::Dim, earlier.clone())],
            _ => Vec::new(),
        },
    };
    let columns = usize::from(area.width).saturating_sub(4).min(MEASURE);
    let margin = " ".repeat(usize::from(area.width).saturating_sub(2 + columns) / 2);
    let mut lines: Vec<Spans> = paragraphs
        .iter()
        .flat_map(|(role, text)| wrap(text, columns).into_iter().map(|line| plain(*role, format!("{margin}{line}"))))
        .collect();
    // A tall screen gives the words room, and keeps the panes still from one stop to the next.
    if area.height >= 36 && stepper.presenter.as_ref().is_some_and(|presenter| presenter.script.is_narrated()) {
        lines.insert(0, Vec::new());
        lines.resize((lines.len() + 1).max(5), Vec::new());
    }
    lines
}

pub fn draw(stepper: &Stepper, lines: &[Spans], canvas: &mut Canvas<'_>, area: Rect) {
    if !lines.is_empty() {
        let title = stepper
            .presenter
            .as_ref()
            .map(|presenter| presenter.script.trace.title.as_str())
            .filter(|title| !title.is_empty());
        let inner = canvas.frame(area, title.unwrap_or("Notes"), false);
        canvas.scrolled(inner, lines, 0);
    }
}
