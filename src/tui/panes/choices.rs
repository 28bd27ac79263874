//! The choices for the next step, with the forbidden ones dimmed.

use ratatui::layout::Rect;

use super::Scene;
use crate::machine::{Action as Doing, Activity, Choice, Status};
use crate::text::width;
use crate::tui::canvas::{Canvas, Hit, Spans, window, wrap};
use crate::tui::keys::Action;
use crate::tui::pane::Pane;
use crate::tui::stepper::Stepper;
use crate::tui::theme::Role;

fn title(stepper: &Stepper) -> String {
    let (machine, thread) = (stepper.machine(), stepper.thread);
    let question = match stepper.menu.moves.first().map(|next| next.choice) {
        None => return machine.thread_name(thread),
        Some(Choice::Wake { .. }) if stepper.menu.moves.len() > 1 => ". Which waiter wakes?",
        _ if !matches!(machine.request(thread).action, Doing::Access(_)) || machine.grouping(thread).is_inner => "",
        Some(Choice::Write { .. }) if stepper.menu.moves.len() > 1 => ". Where does it go?",
        Some(Choice::Read { .. }) => ". Which store does it read?",
        _ => "",
    };
    let separator = if machine.request(thread).sync().is_some() { "" } else { ":" };
    format!("{}{separator} {}{question}", machine.thread_name(thread), machine.describe_request(thread))
}

fn idle_text(stepper: &Stepper) -> String {
    let (machine, label) = (stepper.machine(), |action| stepper.environment.keys.label(action));
    let onward = format!(
        "{} undoes a step, {} restarts, and {} lists the other outcomes.",
        label(Action::Undo),
        label(Action::Restart),
        label(Action::Show(Pane::Outcomes))
    );
    match machine.status() {
        Status::Running => format!(
            "It cannot step: {}. {}{} pick another thread.",
            machine.describe_activity(stepper.thread),
            label(Action::PreviousThread),
            label(Action::NextThread)
        ),
        Status::Endless => format!("The execution never ends: a thread keeps working for ever. {onward}"),
        Status::Finished => format!("The execution is over: {}. {onward}", machine.outcome().summary()),
        _ => format!(
            "No thread can move. As for this one, {}. {} explains, {onward}",
            machine.describe_activity(stepper.thread),
            label(Action::Why)
        ),
    }
}

/// One choice. The highlighted one may take several lines.
fn lines(stepper: &mut Stepper, scene: &Scene, index: usize, columns: (usize, usize), room: usize) -> Vec<Spans> {
    let (next, is_selected, is_hidden) =
        (stepper.menu.moves[index], index == stepper.menu.selected, stepper.hides_answer());
    let entry = stepper.menu.entry(&mut stepper.session.machine, index, &scene.locations).clone();
    let payable = match (next.choice, stepper.outcomes.can_be_paid(next)) {
        (Choice::Guess { .. }, Some(payable)) => {
            if payable {
                "can be paid; "
            } else {
                "can never be paid; "
            }
        }
        _ => "",
    };
    let (role, remark_role, remark) = match entry.remark {
        _ if is_hidden => (Role::Plain, Role::Plain, String::new()),
        Ok(remark) if remark.contains("RACE") || remark.contains("then ") => (Role::Plain, Role::Bad, remark),
        Ok(remark) => (
            Role::Plain,
            if remark.contains("synchronizes with") { Role::Synchronized } else { Role::Plain },
            format!("{payable}{remark}"),
        ),
        Err(reason) => (Role::Dim, Role::Dim, format!("✗ {reason}")),
    };
    let padded = |text: &str, full: usize| {
        format!("{text}{}", " ".repeat(if full == 0 { 0 } else { full.saturating_sub(width(text)) + 2 }))
    };
    let number = if index < 9 { (index + 1).to_string() } else { " ".into() };
    let mark = if is_selected {
        '▶'
    } else if stepper.session.history.was_taken(next) {
        '✓'
    } else {
        ' '
    };
    let head = format!("{mark} {number}  {}{}", padded(&entry.value, columns.0), padded(&entry.source, columns.1));
    let (start, head) = (width(&head), (if is_selected { Role::Selected } else { role }, head));
    match (is_selected && start + width(&remark) > room, room.saturating_sub(start) >= 36) {
        (false, _) => vec![vec![head, (remark_role, remark)]],
        (true, is_beside) => {
            let indent = if is_beside { start } else { 5 };
            let mut lines: Vec<Spans> = wrap(&remark, room.saturating_sub(indent))
                .into_iter()
                .map(|line| vec![(Role::Plain, " ".repeat(indent)), (remark_role, line)])
                .collect();
            if is_beside {
                lines[0][0] = head
            } else {
                lines.insert(0, vec![head])
            }
            lines
        }
    }
}

pub fn draw(stepper: &mut Stepper, scene: &Scene, canvas: &mut Canvas<'_>, area: Rect) {
    let inner = canvas.frame(area, &title(stepper), stepper.focus == Pane::Choices);
    let (total, height, selected) = (stepper.menu.moves.len(), usize::from(inner.height), stepper.menu.selected);
    if total == 0 {
        return canvas.paragraph(inner, Role::Plain, &idle_text(stepper));
    }
    let mut columns = (0, 0);
    for index in (window(total, height, selected)..total).take(height) {
        let entry = stepper.menu.entry(&mut stepper.session.machine, index, &scene.locations);
        columns = (columns.0.max(width(&entry.value)).min(24), columns.1.max(width(&entry.source)));
    }
    let extra = lines(stepper, scene, selected, columns, inner.width.into()).len() - 1;
    let (first, mut row, mut shown) = (window(total, height.saturating_sub(extra).max(1), selected), 0, 0);
    for index in first..total {
        if row >= height {
            break;
        }
        for line in lines(stepper, scene, index, columns, inner.width.into()) {
            canvas.line(inner, row, &line);
            canvas.hit_row(inner, row, Hit::Row(Pane::Choices, index));
            row += 1;
        }
        shown += 1;
    }
    match stepper.machine().activity(stepper.thread) {
        Activity::Waiting => canvas.footer(inner, "blocked: stepping it now is a spurious wake-up"),
        Activity::Spinning => canvas.footer(inner, "it has read the newest store: only another thread can release it"),
        _ => canvas.overflow(inner, first, total - first - shown),
    }
}
