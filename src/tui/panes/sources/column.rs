//! One thread: its name and state on a rule, its code with the names of its steps in the margin, and its locals.

use std::cell::OnceCell;

use ratatui::layout::Rect;

use super::code::{self, Brevity};
use crate::scene::Listing;
use crate::scene::sources::{self, State, Thread};
use crate::text::{truncate, width};
use crate::tui::sheet::{AROUND_TITLE, Border, Hit, Line, Sheet, blank, line_width, span};
use crate::tui::theme::Role;

const SHORTEST_NAME: usize = 2;
/// The breakpoint before a step's name, and the pointer after it.
const MARKS: usize = 2;
/// Where rows are few, the code gets so many first.
const ROWS_BEFORE_LOCALS: usize = 4;
const MOST_ROWS_OF_LOCALS: usize = 2;

#[derive(Clone, Copy)]
pub struct Style {
    pub brevity: Brevity,
    /// Only the statements of the function.
    pub is_compact: bool,
    pub has_numbers: bool,
    /// A step with a longer one is not named in the margin.
    pub longest_name: usize,
    pub is_browsed: bool,
}

pub struct Column<'t> {
    pub thread: &'t Thread,
    /// At first, what it needs in order to wrap nothing.
    pub width: usize,
    style: Style,
    statements: Vec<Statement<'t>>,
    digits: usize,
    name_width: usize,
    /// Made once the width is settled.
    code_rows: OnceCell<Vec<Row>>,
}

/// With the number of its line.
type Row = (u32, Line);

struct Statement<'t> {
    line: &'t sources::Line,
    indent: usize,
    code: String,
}

impl<'t> Column<'t> {
    pub fn new(thread: &'t Thread, style: Style) -> Self {
        let lines = thread.lines.items();
        let last_number = lines.last().filter(|_| style.has_numbers).map(|line| line.number_in_file);
        let names = lines.iter().filter_map(|line| line.event.as_deref());
        let mut column = Self {
            thread,
            width: 0,
            style,
            statements: statements(lines, style),
            digits: last_number.map_or(0, |number| number.to_string().len() + 1),
            name_width: names.map(width).filter(|&own| own <= style.longest_name).fold(SHORTEST_NAME, usize::max),
            code_rows: OnceCell::new(),
        };
        let longest = column.statements.iter().map(|statement| statement.indent + width(&statement.code)).max();
        column.width = column.margin() + longest.unwrap_or(0);
        column
    }

    fn margin(&self) -> usize {
        self.digits + self.name_width + MARKS
    }

    pub fn rows(&self) -> usize {
        self.code_rows().len() + self.locals().len()
    }

    pub fn wraps(&self) -> bool {
        self.code_rows().len() > self.statements.len()
    }

    pub fn shows_next_step(&self) -> bool {
        self.statements.iter().any(|statement| statement.line.is_next)
    }

    /// `hidden` tells of the threads that have no column.
    pub fn layout(&self, area: Rect, hidden: Option<String>) -> Sheet {
        let reserved = hidden.as_ref().map_or(0, |remark| width(remark) + 2);
        let title = title(self.thread, self.width.saturating_sub(AROUND_TITLE + reserved));
        let mut sheet = Sheet::ruled(area, title, Border::active_if(self.style.is_browsed && self.is_current()));
        if let Some(remark) = hidden {
            sheet.remark(&remark);
        }

        let rows = self.code_rows();
        let mut locals = self.locals();
        locals.truncate(sheet.height().saturating_sub(rows.len().min(ROWS_BEFORE_LOCALS)));
        let room = sheet.height() - locals.len();
        let shown = Listing::around(self.centre(rows, room), room, rows.len(), |index| &rows[index]);
        for (row, (number, line)) in shown.items().iter().enumerate() {
            sheet.spans(0, row, line.iter().cloned());
            sheet.hit_row(row, Hit::Line { thread: self.thread.id, line: *number });
        }
        for (row, text) in (shown.items().len()..).zip(locals) {
            sheet.put(self.margin(), row, Role::Literal, text);
        }
        sheet.overflow_of(&shown);
        if let Some(file) = &self.thread.file {
            sheet.remark(file);
        }
        sheet
    }

    /// The middle row of the line that must be in sight.
    fn centre(&self, rows: &[Row], room: usize) -> usize {
        let first = rows.partition_point(|(number, _)| *number < self.thread.centre);
        let count = rows[first..].partition_point(|(number, _)| *number == self.thread.centre);
        first + count.min(room) / 2
    }

    fn is_current(&self) -> bool {
        self.thread.cursor.is_some()
    }

    fn locals(&self) -> Vec<String> {
        let room = self.width.saturating_sub(self.margin());
        let mut rows: Vec<String> = Vec::new();
        for local in locals(self.thread) {
            match rows.last_mut().filter(|row| width(row) + width(&local) < room) {
                Some(row) => *row += &format!(" {local}"),
                None => rows.push(truncate(&local, room).into()),
            }
        }
        rows.truncate(MOST_ROWS_OF_LOCALS);
        rows
    }

    fn code_rows(&self) -> &[Row] {
        self.code_rows.get_or_init(|| self.wrapped_code())
    }

    fn wrapped_code(&self) -> Vec<Row> {
        let room = self.width.saturating_sub(self.margin());
        let mut rows: Vec<Row> = Vec::new();
        for Statement { line, indent, code } in &self.statements {
            let is_bare_sign = self.style.is_compact && matches!(code.as_str(), "{" | "}" | ";") && !is_marked(line);
            if let Some((_, last)) = rows.last_mut().filter(|(_, last)| is_bare_sign && self.takes_sign(last)) {
                last.push(span(Role::Plain, format!(" {code}")));
                continue;
            }
            for (index, piece) in code::rows(code, *indent, room).into_iter().enumerate() {
                let mut row = if index == 0 { self.margin_of(line) } else { vec![blank(self.margin())] };
                row.extend(piece);
                rows.push((line.number, row));
            }
        }
        rows
    }

    fn takes_sign(&self, row: &Line) -> bool {
        line_width(row) + 2 <= self.width && !row.iter().any(|span| span.text.starts_with("//"))
    }

    fn margin_of(&self, line: &sources::Line) -> Line {
        let browsed = self.thread.cursor.filter(|_| self.style.is_browsed).map(|cursor| cursor.row() as u32 + 1);
        let is_selected = browsed == Some(line.number);
        let number = if self.digits == 0 { String::new() } else { format!("{:1$}", line.number_in_file, self.digits) };
        let mark = match line.has_breakpoint {
            true => span(Role::Bad, "●"),
            false if is_selected => span(Role::Selected, "›"),
            false => blank(1),
        };
        let name = line.event.as_deref().filter(|name| width(name) <= self.name_width).unwrap_or("");
        let pointer_role = if self.is_current() { Role::Selected } else { Role::Thread(self.thread.id) };
        vec![
            span(if is_selected { Role::Selected } else { Role::Dim }, number),
            mark,
            span(if line.is_lit { Role::Lit } else { Role::Thread(self.thread.id) }, name),
            blank(self.name_width - width(name)),
            if line.is_next { span(pointer_role, "▶") } else { blank(1) },
        ]
    }
}

/// `main` on one rule, with the line that it is at.
pub fn strip(main: &Thread, area: Rect) -> Sheet {
    let room = usize::from(area.width).saturating_sub(AROUND_TITLE);
    let mut title = title(main, room);
    if let Some(line) = main.lines.items().iter().find(|line| line.is_next) {
        let pointer_role = if main.cursor.is_some() { Role::Selected } else { Role::Thread(main.id) };
        title.extend([blank(1), span(pointer_role, "▶"), blank(1)]);
        let room = room.saturating_sub(line_width(&title) + 1);
        let mut rows = code::rows(&Brevity::Most.shorten(line.in_body.trim()), 0, room).into_iter();
        title.extend(rows.next().unwrap_or_default());
        title.extend(rows.next().map(|_| span(Role::Dim, "…")));
    }
    let mut sheet = Sheet::ruled(area, title, Border::Quiet);
    if !main.locals.is_empty() && !main.is_routine {
        sheet.remark_in(vec![span(Role::Literal, locals(main).collect::<Vec<_>>().join(" "))]);
    }
    sheet
}

fn is_marked(line: &sources::Line) -> bool {
    line.is_next || line.event.is_some() || line.has_breakpoint
}

fn locals(thread: &Thread) -> impl Iterator<Item = String> {
    thread.locals.iter().map(|local| format!("{}={}", local.name, local.value))
}

/// The indentation that the lines share is left out, and each further level is one column.
fn statements(lines: &[sources::Line], style: Style) -> Vec<Statement<'_>> {
    let mut statements = Vec::new();
    for line in lines {
        let text = if style.is_compact && !(line.in_body.trim().is_empty() && is_marked(line)) {
            &line.in_body
        } else {
            &line.code
        };
        let mut code = style.brevity.shorten(text.trim());
        if style.brevity == Brevity::Most
            && let Some((bare, label)) = code.rsplit_once(" //")
            && line.event.as_deref() == Some(label.trim())
        {
            code = bare.into();
        }
        if !style.is_compact || is_marked(line) || !(code.is_empty() || code.starts_with("//")) {
            statements.push(Statement { line, indent: line.code.len() - line.code.trim_start().len(), code });
        }
    }

    let written = statements.iter().filter(|statement| !statement.code.is_empty());
    let mut levels: Vec<usize> = written.map(|statement| statement.indent).collect();
    levels.sort_unstable();
    levels.dedup();
    let step = if style.brevity == Brevity::Most { 1 } else { 2 };
    for statement in &mut statements {
        statement.indent = step * levels.partition_point(|&level| level < statement.indent);
    }
    statements
}

/// As much as fits of `T2 relay › push · waiting`. The state outlasts the functions.
fn title(thread: &Thread, room: usize) -> Line {
    let state = match thread.state {
        State::Ready => "",
        State::NotStarted => "not started",
        State::Done => "done",
        State::Spinning => "spinning",
        State::Stopped => "stopped",
        State::Waiting => "waiting",
    };
    let is_current = thread.cursor.is_some();
    let with = |calls: &[String]| {
        let mut line = vec![span(Role::Thread(thread.id), &thread.name)];
        let path = calls.join(" › ");
        if !path.is_empty() && path != thread.name {
            line.push(span(Role::Thread(thread.id), format!(" {path}")));
        }
        if !state.is_empty() {
            line.push(span(Role::Dim, format!(" {state}")));
        } else if is_current {
            line.push(span(Role::Active, " to step"));
        }
        line
    };
    let mut longest_first = (0..thread.calls.len()).map(|skipped| with(&thread.calls[skipped..]));
    longest_first.find(|line| line_width(line) <= room).unwrap_or_else(|| with(&[]))
}
