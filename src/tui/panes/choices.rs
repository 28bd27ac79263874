//! The choices for the next step, with the forbidden ones dimmed. The highlighted one may take several lines.

use ratatui::layout::Rect;

use super::context::Context;
use crate::scene::Scene;
use crate::scene::choices::{Choice, Choices, Hold, Standstill, Tone, Verdict};
use crate::text::width;
use crate::tui::keys::{Action, Keymap};
use crate::tui::pane::Pane;
use crate::tui::sheet::{Border, Hit, Line, Sheet, Span, inside, span, wrap};
use crate::tui::theme::Role;

/// A longer value pushes its own row out of line, and not all the others.
const WIDEST_VALUES: usize = 24;
/// A wrapped remark stays beside its choice if it has this much room there, and else goes under it.
const ROOM_BESIDE: usize = 36;
const INDENT_UNDER: usize = 5;
const COLUMN_GAP: usize = 2;
/// So many have a digit that takes them.
const NUMBERED: usize = 9;

/// The highlighted choice is wanted even where no row fits.
pub fn extent(area: Rect) -> usize {
    usize::from(inside(area).height).max(1)
}

pub fn layout(scene: &Scene, context: Context<'_>, area: Rect) -> Sheet {
    let choices = &scene.choices;
    let border = Border::active_if(context.view.focus() == Pane::Choices);
    let mut sheet = Sheet::framed(area, &choices.title, border);
    if let Some(standstill) = &choices.standstill {
        sheet.paragraph(Role::Plain, &standstill_text(standstill, context.keys));
        return sheet;
    }

    let table = Table::new(choices, sheet.width());
    let highlighted = choices.list.get(choices.highlighted);
    let extra_rows = highlighted.map_or(0, |choice| table.lines(choices.highlighted, choice).len() - 1);
    let fitting = choices.list.narrowed(sheet.height().saturating_sub(extra_rows).max(1));

    let mut row = 0;
    let mut shown = 0;
    for (index, choice) in fitting.indexed().take(sheet.height()) {
        for line in table.lines(index, choice) {
            sheet.spans(0, row, line);
            sheet.hit_row(row, Hit::Row(Pane::Choices, index));
            row += 1;
        }
        shown += 1;
    }

    match choices.hold {
        Some(Hold::Waiting) => sheet.footer("blocked: stepping it now is a spurious wake-up"),
        Some(Hold::Spinning) => sheet.footer("it has read the newest store: only another thread can release it"),
        None => sheet.overflow(fitting.before(), fitting.total() - fitting.before() - shown),
    }
    sheet
}

fn standstill_text(standstill: &Standstill, keys: &Keymap) -> String {
    let onward = format!(
        "{} undoes a step, {} restarts, and {} lists the other outcomes.",
        keys.label(Action::Undo),
        keys.label(Action::Restart),
        keys.label(Action::Show(Pane::Outcomes))
    );
    match standstill {
        Standstill::OthersCanStep { activity } => {
            let arrows = keys.label(Action::PreviousThread) + &keys.label(Action::NextThread);
            format!("It cannot step: {activity}. {arrows} pick another thread.")
        }
        Standstill::NoneCanStep { activity } => {
            let why = keys.label(Action::Why);
            format!("No thread can move. As for this one, {activity}. {why} explains, {onward}")
        }
        Standstill::Endless => format!("The execution never ends: a thread keeps working for ever. {onward}"),
        Standstill::Over { outcome } => format!("The execution is over: {outcome}. {onward}"),
    }
}

/// The columns that the choices line up in.
struct Table {
    value_width: usize,
    source_width: usize,
    room: usize,
    highlighted: usize,
}

impl Table {
    fn new(choices: &Choices, room: usize) -> Self {
        let listed = choices.list.items();
        let value_width = listed.iter().map(|choice| width(&choice.value)).max().unwrap_or(0);
        let source_width = listed.iter().map(|choice| width(&choice.source)).max().unwrap_or(0);
        Self { value_width: value_width.min(WIDEST_VALUES), source_width, room, highlighted: choices.highlighted }
    }

    fn lines(&self, index: usize, choice: &Choice) -> Vec<Line> {
        let head = self.head(index, choice);
        let remark = remark(&choice.verdict);
        let head_width = width(&head.text);
        if index != self.highlighted || head_width + width(&remark.text) <= self.room {
            return vec![vec![head, remark]];
        }

        let is_beside = self.room.saturating_sub(head_width) >= ROOM_BESIDE;
        let indent = if is_beside { head_width } else { INDENT_UNDER };
        let mut pieces = wrap(&remark.text, self.room.saturating_sub(indent)).into_iter();
        let mut first = vec![head];
        if is_beside && let Some(piece) = pieces.next() {
            first.push(span(remark.role, piece));
        }
        let later = pieces.map(|piece| vec![span(Role::Plain, " ".repeat(indent)), span(remark.role, piece)]);
        std::iter::once(first).chain(later).collect()
    }

    /// The mark, the digit, the value and its source.
    fn head(&self, index: usize, choice: &Choice) -> Span {
        let is_highlighted = index == self.highlighted;
        let role = match choice.verdict {
            _ if is_highlighted => Role::Selected,
            Verdict::Forbidden { .. } => Role::Dim,
            _ => Role::Plain,
        };
        let resting_mark = if choice.was_taken { '✓' } else { ' ' };
        let mark = if is_highlighted { '▶' } else { resting_mark };
        let digit = if index < NUMBERED { (index + 1).to_string() } else { " ".into() };
        let value = padded(&choice.value, self.value_width);
        let source = padded(&choice.source, self.source_width);
        span(role, format!("{mark} {digit}  {value}{source}"))
    }
}

/// A column that is empty in every row takes no room.
fn padded(text: &str, column_width: usize) -> String {
    let gap = if column_width == 0 { 0 } else { column_width.saturating_sub(width(text)) + COLUMN_GAP };
    text.to_owned() + &" ".repeat(gap)
}

fn remark(verdict: &Verdict) -> Span {
    match verdict {
        Verdict::Hidden => span(Role::Plain, ""),
        Verdict::Forbidden { rule } => span(Role::Dim, format!("✗ {rule}")),
        Verdict::Allowed { consequence, tone: Tone::Harmful, .. } => span(Role::Bad, consequence),
        Verdict::Allowed { consequence, tone, can_be_paid } => {
            let role = if *tone == Tone::Synchronizes { Role::Synchronized } else { Role::Plain };
            let prospect = match can_be_paid {
                Some(true) => "can be paid; ",
                Some(false) => "can never be paid; ",
                None => "",
            };
            span(role, format!("{prospect}{consequence}"))
        }
    }
}
