//! The title, the status line and the key bar.

use ratatui::layout::{Position, Rect};

use super::Scene;
use crate::explain;
use crate::machine::{Needs, Status};
use crate::model::LoadBuffering;
use crate::text::{count, list, truncate, width};
use crate::tui::canvas::{Canvas, Hit, Spans, plain, wrap};
use crate::tui::keys::Action;
use crate::tui::pane::Pane;
use crate::tui::stepper::{Mode, Stepper};
use crate::tui::theme::Role;

pub fn title(stepper: &Stepper, scene: &Scene, canvas: &mut Canvas<'_>, area: Rect) {
    let machine = stepper.machine();
    let guessing = match machine.rules.load_buffering {
        _ if !machine.rules.model.allows_load_buffering() => "",
        LoadBuffering::Off => " · in order",
        LoadBuffering::On => "",
        LoadBuffering::ThinAir => " · thin air",
    };
    let state = match (scene.findings.first(), machine.status()) {
        (Some(finding), _) => (Role::Bad, finding.kind.title().to_uppercase()),
        (_, Status::DeadEnd) => (Role::Bad, "dead end".into()),
        _ if !machine.debts().is_empty() => (Role::Warning, format!("{} open", count(machine.debts().len(), "debt"))),
        (_, Status::Endless) => (Role::Warning, "never ends".into()),
        (_, Status::Finished) => (Role::Synchronized, "finished, no race".into()),
        _ => (Role::Dim, "no race so far".into()),
    };
    let stop = stepper
        .presenter
        .as_ref()
        .map(|presenter| presenter.script.progress())
        .map_or(format!("step {}", machine.step_count()), |(passed, all)| format!("stop {passed}/{all}"));
    let playing =
        if stepper.presenter.as_ref().is_some_and(|presenter| presenter.autoplay.is_some()) { " ▶" } else { "" };
    let name = truncate(&stepper.session.name, usize::from(area.width).saturating_sub(54).max(8)).into_owned();
    let end = canvas.line(
        area,
        0,
        &[
            (Role::Active, format!(" {name}")),
            (Role::Plain, format!(" · {}{guessing} · {stop}{playing} · ", machine.rules.model)),
            state,
        ],
    );
    let help = format!("{} help ", stepper.environment.keys.label(Action::Help));
    if let Some(column) = usize::from(area.width).checked_sub(width(&help)).filter(|&column| column > end) {
        canvas.put(area, column, 0, Role::Dim, &help);
        canvas
            .hits
            .push((Rect { x: area.x + column as u16, width: width(&help) as u16, ..area }, Hit::Action(Action::Help)));
    }
}

fn debts(stepper: &Stepper) -> Option<(Role, String)> {
    let machine = stepper.machine();
    let owed = |&load: &crate::model::graph::EventId| {
        let event = &machine.graph[load];
        format!(
            "{} needs a store {} = {}",
            machine.event_name(load),
            machine.location_name(event.location()),
            machine.value_at(event.location(), event.read)
        )
    };
    let (owed, undo) = (list(machine.debts().iter().map(owed)), stepper.environment.keys.label(Action::Undo));
    match (
        owed.is_empty(),
        machine.status() == Status::DeadEnd || (machine.has_guessed() && stepper.outcomes.is_dead_end()),
    ) {
        (false, true) => Some((Role::Bad, format!("Dead end: {owed}, which can no longer come. {undo} undoes."))),
        (true, true) => Some((Role::Bad, format!("Dead end: no execution goes on from here. {undo} undoes."))),
        (false, false) => Some((Role::Warning, format!("Debt: {owed}."))),
        (true, false) => None,
    }
}

/// The most pressing thing to say, or else what the last step did.
pub fn status(stepper: &mut Stepper, scene: &Scene, area: Rect) -> Vec<Spans> {
    let why = stepper.environment.keys.label(Action::Why);
    let machine = &mut stepper.session.machine;
    let is_thin_air = machine.status() == Status::Finished && machine.needs() == Some(Needs::ThinAir);
    let thin_air = is_thin_air.then(|| {
        (Role::Bad, format!("OUT OF THIN AIR: {} ({why} explains)", explain::thin_air_verdict(machine.rules.model)))
    });
    let finding = scene
        .findings
        .last()
        .map(|finding| (Role::Bad, format!("{}: {}", finding.kind.title().to_uppercase(), finding.message)));
    let (limit, last) = (
        machine.limit_met().map(|limit| (Role::Bad, limit)),
        scene.last.map(|id| (Role::Changed, format!("* {}", explain::narrate(machine, id)))),
    );
    let (role, text) = stepper
        .message
        .clone()
        .or_else(|| debts(stepper))
        .or(thin_air)
        .or(limit)
        .or(finding)
        .or(last)
        .unwrap_or((Role::Plain, String::new()));
    let most =
        if role == Role::Changed && stepper.message.is_none() { 1 } else { 3.min(usize::from(area.height) / 8).max(1) };
    let lines = wrap(&text, usize::from(area.width).saturating_sub(1));
    if lines.len() > most && most == 1 {
        vec![plain(role, format!(" {text}"))]
    } else {
        lines.into_iter().take(most).map(|line| plain(role, format!(" {line}"))).collect()
    }
}

fn hints(stepper: &Stepper) -> Vec<(Vec<Action>, &'static str)> {
    use Action::*;
    let one = |action, word| (vec![action], word);
    let (threads, rows) = (vec![PreviousThread, NextThread], vec![Up, Down]);
    let mut hints = match stepper.focus {
        _ if matches!(stepper.mode, Mode::Help(_)) => return vec![(rows, "scroll"), one(Close, "close")],
        _ if stepper.why.is_some() => {
            vec![(rows, "scroll"), one(Show(Pane::Graph), "graph"), one(Zoom, "zoom"), one(Close, "close")]
        }
        Pane::Choices => vec![
            (threads, "thread"),
            (rows, "choice"),
            one(Step, "step"),
            one(Undo, "undo"),
            one(Why, "why"),
            one(Show(Pane::Graph), "graph"),
            one(Show(Pane::Outcomes), "outcomes"),
            one(Save, "save"),
        ],
        Pane::Sources => vec![
            (rows, "line"),
            (threads, "thread"),
            one(CycleOrder, "change order"),
            one(Breakpoint, "breakpoint"),
            one(Edit, "edit"),
        ],
        Pane::Memory => vec![(rows, "location"), (threads, "older/newer"), one(Breakpoint, "breakpoint")],
        Pane::Views => vec![(rows, "scroll"), (threads, "locations")],
        Pane::Graph | Pane::Order => vec![(rows, "event"), one(Step, "mark"), one(Why, "how are they ordered?")],
        Pane::Outcomes => vec![(rows, "outcome"), one(Step, "walk there"), one(Why, "why")],
        Pane::History => vec![(rows, "branch"), one(Step, "go there")],
        Pane::Output | Pane::Why => vec![(rows, "scroll"), one(Why, "why")],
    };
    if stepper.focus != Pane::Choices && stepper.why.is_none() {
        hints.extend([one(Zoom, "zoom"), one(Close, "choices")]);
    }
    if let Some(presenter) = &stepper.presenter {
        let next = if presenter.script.strayed {
            "back to the script"
        } else if stepper.hides_answer() {
            "answer"
        } else {
            "next"
        };
        hints.splice(0..0, [one(Forward, next), one(Backward, "previous")]);
    }
    hints.extend(
        [
            one(Skip, "next choice"),
            one(Run, "run"),
            one(CycleOrder, "what if"),
            one(NextPane, "panes"),
            one(Prompt, "command"),
            one(Quit, "quit"),
        ]
        .into_iter()
        .filter(|_| stepper.focus == Pane::Choices && stepper.why.is_none()),
    );
    hints
}

pub fn keys(stepper: &Stepper, canvas: &mut Canvas<'_>, area: Rect) {
    if let Mode::Prompt(input) = &stepper.mode {
        let scroll = input.visual_scroll(usize::from(area.width).saturating_sub(3));
        let mut skipped = 0;
        let shown: String = input
            .value()
            .chars()
            .skip_while(|c| (skipped < scroll).then(|| skipped += width(c.encode_utf8(&mut [0; 4]))).is_some())
            .collect();
        canvas.put(area, 0, 0, Role::Strong, &format!(":{shown}"));
        let column = (input.visual_cursor().saturating_sub(skipped) + 1).min(usize::from(area.width.saturating_sub(1)));
        return canvas.cursor = Some(Position::new(area.x + column as u16, area.y));
    }
    let mut column = 1;
    for (actions, word) in hints(stepper) {
        let label: String = actions.iter().map(|&action| stepper.environment.keys.label(action)).collect();
        let length = width(&label) + 1 + word.len();
        if column + length > usize::from(area.width) {
            break;
        }
        canvas.put(area, column, 0, Role::Active, &label);
        canvas.put(area, column + width(&label) + 1, 0, Role::Plain, word);
        canvas.hits.extend(
            actions
                .last()
                .map(|&action| (Rect { x: area.x + column as u16, width: length as u16, ..area }, Hit::Action(action))),
        );
        column += length + 2;
    }
}
