//! The help overlay, made from the table of actions.

use ratatui::layout::Rect;

use crate::text::width;
use crate::tui::keys::{Keymap, Row, SECTIONS};
use crate::tui::pane::Pane;
use crate::tui::sheet::{Border, Hit, Line, Sheet, span};
use crate::tui::theme::Role;
use crate::tui::view::Scroll;

const NARROWEST_COLUMN: usize = 39;
const MOST_COLUMNS: usize = 3;

/// Each with its meaning.
const MARKS: [(&str, &str); 8] = [
    ("a2", "T1's second step (m is main)"),
    ("x = 1", "a store"),
    ("x is 1", "a load, and what it reads"),
    ("x 1→2", "a read-modify-write"),
    ("a2:1", "the value 1, stored by a2"),
    ("( )", "a preview: it has not happened"),
    ("▶", "a thread's next step"),
    ("●", "a breakpoint"),
];

/// Examples for the prompt, each with its meaning.
const COMMANDS: [(&str, &str); 15] = [
    ("why r1 == 0", "how, or why not"),
    ("why a1 b2", "how two events are ordered"),
    ("step T2 reads a1", "a move by name"),
    ("run 100", "so many steps"),
    ("model c++17", "any of the eight"),
    ("order 7 release", "rewrite line 7's order"),
    ("break 7, break x", "on a line or a location"),
    ("note TEXT", "narration for this step"),
    ("ask TEXT => CLAIM", "a question"),
    ("expect CLAIM", "a check for replay"),
    ("save FILE", "save! replaces a file"),
    ("write FILE", "save the changed program"),
    ("open FILE", "or a sample's name"),
    ("theme light, ascii", "how it looks"),
    ("quit!", "quit and keep nothing"),
];

pub fn layout(keys: &Keymap, first_line: usize, area: Rect) -> Sheet {
    let mut sheet = Sheet::new(area);
    sheet.blank();
    // The wheel scrolls the help as it does an explanation, and no click gets through to the panes.
    sheet.hit(area, Hit::Pane(Pane::Why));

    let mut page = Sheet::framed(area, "Help", Border::Active);
    let inner = page.area();
    let count = (page.width() / NARROWEST_COLUMN).clamp(1, MOST_COLUMNS);
    let columns = balanced(sections(keys), count);

    // Each column ends with a blank line, which need not be in sight.
    let longest = columns.iter().map(Vec::len).max().unwrap_or(0);
    let hidden = longest.saturating_sub(page.height() + 1);
    let first_line = first_line.min(hidden);

    let pitch = inner.width / count as u16;
    for (number, lines) in (0..).zip(columns) {
        let mut column = Sheet::new(Rect { x: inner.x + number * pitch, width: pitch, ..inner });
        column.lines(lines.into_iter().skip(first_line));
        page.add(column);
    }
    page.overflow(first_line, hidden - first_line);
    page.report(Scroll::Help { first_line });
    sheet.add(page);
    sheet
}

/// Each section goes to the column that is shortest so far.
fn balanced(sections: Vec<Vec<Line>>, count: usize) -> Vec<Vec<Line>> {
    let mut columns = vec![Vec::new(); count];
    for section in sections {
        if let Some(shortest) = columns.iter_mut().min_by_key(|column| column.len()) {
            shortest.extend(section);
        }
    }
    columns
}

fn sections(keys: &Keymap) -> Vec<Vec<Line>> {
    let entry = |row: &Row| {
        let labels: Vec<String> = keys.labels(row.action).collect();
        (labels.join(" "), row.help)
    };
    let mut sections = Vec::new();
    for (title, rows) in SECTIONS {
        let entries: Vec<_> = rows.iter().map(entry).collect();
        sections.push(section(title, &entries));
    }
    sections.push(section("On the screen", &MARKS));
    sections.push(section("After :", &COMMANDS));
    sections
}

fn section(title: &str, entries: &[(impl AsRef<str>, &str)]) -> Vec<Line> {
    let widest = entries.iter().map(|(term, _)| width(term.as_ref())).max().unwrap_or(0);
    let mut lines = vec![vec![span(Role::Strong, title)]];
    for (term, meaning) in entries {
        let term = term.as_ref();
        let padding = " ".repeat(widest - width(term));
        lines.push(vec![span(Role::Active, format!(" {term}{padding} ")), span(Role::Plain, *meaning)]);
    }
    lines.push(Line::new());
    lines
}
