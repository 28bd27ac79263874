//! Each thread's source, with its position and its locals, side by side.

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};

use super::emphasis::Emphasis;
use crate::scene::overview::Overview;
use crate::scene::sources::{Line, State, Thread};
use crate::scene::{Listing, Scene, SourcesExtent};
use crate::text::{truncate, width};
use crate::tui::pane::Pane;
use crate::tui::sheet::{Border, Hit, Sheet, inside, span};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

const NARROWEST: u16 = 26;
const FEWEST_LINES: usize = 3;
const MOST_LINES: usize = 40;
/// For the mark and the breakpoint, after a line's number.
const GUTTER: usize = 2;
/// What a line loses, in this order, until it fits.
const DISPENSABLE: [&str; 5] = ["std::", "memory_order_", "memory_order::", "_explicit", "atomic_"];

/// The longest function, and a row for locals.
pub fn rows_wanted(overview: &Overview) -> u16 {
    overview.longest_function.clamp(FEWEST_LINES, MOST_LINES) as u16 + 1
}

pub fn extent(view: &View, area: Rect) -> SourcesExtent {
    let threads = usize::from(area.width / NARROWEST).max(1);
    SourcesExtent { threads, lines: view.window(Pane::Sources, inside(area).height.into()) }
}

pub fn layout(scene: &Scene, view: &View, area: Rect) -> Sheet {
    let threads = &scene.sources.threads;
    let is_crowded = threads.items().len() > 2;
    let share = |thread: &Thread| if is_crowded && thread.id == scene.overview.current_thread { 3 } else { 2 };
    let columns = Layout::horizontal(threads.items().iter().map(share).map(Fill)).split(area);

    let mut sheet = Sheet::new(area);
    for ((index, thread), &column) in threads.indexed().zip(columns.iter()) {
        let mut own = thread_sheet(thread, view, column);
        own.footer(&hidden_neighbours(threads, index));
        sheet.hit(column, Hit::Thread(thread.id));
        sheet.add(own);
    }
    sheet
}

fn hidden_neighbours(threads: &Listing<Thread>, index: usize) -> String {
    let shown = threads.range();
    let mut remarks = Vec::new();
    if index == shown.start && threads.before() > 0 {
        remarks.push(format!("← {} more", threads.before()));
    }
    if index + 1 == shown.end && threads.after() > 0 {
        remarks.push(format!("{} more →", threads.after()));
    }
    remarks.join("  ")
}

fn thread_sheet(thread: &Thread, view: &View, area: Rect) -> Sheet {
    let is_current = thread.cursor.is_some();
    let mut sheet = Sheet::framed(area, &title(thread), Border::active_if(is_current));
    let locals = locals_sheet(thread, sheet.area());
    let lines = thread.lines.narrowed(sheet.height() - locals.height());
    sheet.add(locals);

    let browsed = thread.cursor.filter(|_| view.focus() == Pane::Sources).map(|cursor| cursor.row() as u32 + 1);
    let written = lines.items().iter().filter(|line| !line.code.trim().is_empty());
    let style = LineStyle {
        digits: thread.last_line.to_string().len(),
        margin: written.map(|line| indentation(line)).min().unwrap_or(0),
        next_role: if is_current { Role::Active } else { Role::Strong },
        browsed,
    };
    for (row, line) in lines.items().iter().enumerate() {
        style.put(&mut sheet, row, line);
        sheet.hit_row(row, Hit::Line { thread: thread.id, line: line.number });
    }

    if let Some(cursor) = thread.cursor {
        sheet.report(Scroll::Rows(Pane::Sources, cursor));
    }
    sheet
}

fn title(thread: &Thread) -> String {
    let state = match thread.state {
        State::Ready => "",
        State::Done => "· done",
        State::Spinning => "· spinning",
        State::Stopped => "· stopped",
        State::Waiting => "· waiting",
    };
    let path = thread.calls.join(" › ");
    let parts: Vec<&str> = [&thread.name, &path, state].into_iter().filter(|part| !part.is_empty()).collect();
    parts.join(" ")
}

/// At the bottom of `area`, in up to about a third of it.
fn locals_sheet(thread: &Thread, area: Rect) -> Sheet {
    let locals: Vec<String> = thread.locals.iter().map(|local| format!("{}={}", local.name, local.value)).collect();
    let text = locals.join("  ");

    let needed = width(&text).div_ceil(usize::from(area.width).max(1));
    let allowed = if area.height < 2 { 0 } else { area.height / 3 + 1 };
    let height = needed.min(allowed.into()) as u16;

    let mut sheet = Sheet::new(Rect { y: area.bottom() - height, height, ..area });
    sheet.paragraph(Role::Synchronized, &text);
    sheet
}

fn indentation(line: &Line) -> usize {
    line.code.len() - line.code.trim_start().len()
}

/// What one thread's lines have in common.
struct LineStyle {
    /// Of the longest line number.
    digits: usize,
    /// The indentation that all the lines in sight share, which is left out. The rest is halved.
    margin: usize,
    /// For the line of the next step.
    next_role: Role,
    /// The line under the cursor, while the pane has the focus.
    browsed: Option<u32>,
}

impl LineStyle {
    fn put(&self, sheet: &mut Sheet, row: usize, line: &Line) {
        let Emphasis { role, mark } = self.emphasis(line);
        let event = line.event.as_ref().map(|name| format!(" {name}")).unwrap_or_default();
        let room = sheet.width().saturating_sub(self.digits + GUTTER + width(&event));
        let code = " ".repeat(indentation(line).saturating_sub(self.margin) / 2) + line.code.trim();

        let number = format!("{:digits$}", line.number, digits = self.digits);
        let breakpoint = if line.has_breakpoint { "●" } else { " " };
        let spans = [
            span(Role::Dim, number),
            span(role, mark),
            span(Role::Bad, breakpoint),
            span(role, truncate(&shortened(&code, room), room)),
        ];
        sheet.spans(0, row, spans);

        let event_role = if line.is_latest { Role::Changed } else { Role::Dim };
        sheet.put(sheet.width().saturating_sub(width(&event)), row, event_role, event);
    }

    fn emphasis(&self, line: &Line) -> Emphasis {
        if self.browsed == Some(line.number) {
            let mark = if line.is_next { "▶" } else { "›" };
            Emphasis { role: Role::Selected, mark }
        } else if line.is_lit {
            Emphasis { role: Role::Lit, mark: "!" }
        } else if line.is_next {
            Emphasis { role: self.next_role, mark: "▶" }
        } else if line.is_latest {
            Emphasis { role: Role::Changed, mark: "*" }
        } else if line.event.is_some() {
            Emphasis { role: Role::Plain, mark: "✓" }
        } else {
            Emphasis { role: Role::Plain, mark: " " }
        }
    }
}

/// The orders are what matters, so a line that does not fit first loses its comment and what is in front of them.
fn shortened(code: &str, room: usize) -> String {
    if width(code) <= room {
        return code.to_owned();
    }
    let uncommented = code.split(" //").next().unwrap_or(code);
    let mut code = uncommented.trim_end().to_owned();
    for words in DISPENSABLE {
        if width(&code) > room {
            code = code.replace(words, "");
        }
    }
    code
}
