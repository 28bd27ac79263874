//! What a layout gives: text at positions, what a click there would hit, and how far things can scroll.
//!
//! A sheet is plain data, so a test can read one without a terminal. Each is written in one area, with columns and rows
//! counted from its corner. It spells out control characters, and cuts whatever would leave the area.

use std::borrow::Cow;
use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::widgets::Block;

use super::keys::Action;
use super::pane::Pane;
use super::theme::Role;
use super::view::Scroll;
use crate::scene::Listing;
use crate::text::{printable, truncate, width};

/// What a rule needs beside its title: a stroke at each end, and the blanks around the title.
pub const AROUND_TITLE: usize = 4;

/// Narrower than this, wrapping would leave a letter to a line.
const NARROWEST_WRAP: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    Pane(Pane),
    Row(Pane, usize),
    Thread(usize),
    Line { thread: usize, line: u32 },
    Action(Action),
}

/// The mouse, reduced to what the screens use.
#[derive(Clone, Copy)]
pub enum Pointer {
    Click(Hit),
    /// By so many rows.
    Scroll(Hit, isize),
}

/// Later ones lie on top.
#[derive(Default)]
pub struct Hits(Vec<(Rect, Hit)>);

impl Hits {
    pub fn at(&self, position: Position) -> Option<Hit> {
        let (_, hit) = self.0.iter().rfind(|(area, _)| area.contains(position))?;
        Some(*hit)
    }
}

/// A piece of a line.
#[derive(Clone, Debug, PartialEq)]
pub struct Span {
    pub role: Role,
    pub text: String,
}

pub type Line = Vec<Span>;

pub fn span(role: Role, text: impl Into<String>) -> Span {
    Span { role, text: text.into() }
}

pub fn blank(columns: usize) -> Span {
    span(Role::Plain, " ".repeat(columns))
}

pub fn wrap(text: &str, columns: usize) -> Vec<String> {
    let text = printable(text);
    textwrap::wrap(&text, columns.max(NARROWEST_WRAP)).into_iter().map(Cow::into_owned).collect()
}

/// A text in one role, as lines that fit.
pub fn wrapped(role: Role, text: &str, columns: usize) -> impl Iterator<Item = Line> + use<> {
    wrap(text, columns).into_iter().map(move |line| vec![span(role, line)])
}

pub fn line_width(line: &[Span]) -> usize {
    line.iter().map(|span| width(&printable(&span.text))).sum()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Border {
    Active,
    Quiet,
}

impl Border {
    pub fn active_if(is_active: bool) -> Self {
        if is_active { Self::Active } else { Self::Quiet }
    }
}

/// Later ones are painted over earlier ones.
#[derive(Debug, PartialEq)]
pub enum Mark {
    Blank(Rect),
    Frame(Rect, Border),
    /// `room` is the columns from `at` to the edge of the area that it was written in.
    Text {
        at: Position,
        room: usize,
        role: Role,
        text: Cow<'static, str>,
    },
}

/// What is still free of a rule, or of a frame's bottom border.
#[derive(Default)]
struct RemarkRoom {
    y: u16,
    columns: Range<usize>,
}

#[derive(Default)]
pub struct Sheet {
    area: Rect,
    marks: Vec<Mark>,
    hits: Hits,
    scrolls: Vec<Scroll>,
    remarks: RemarkRoom,
    /// Where the terminal's own cursor is, if something is being typed.
    caret: Option<Position>,
}

impl Sheet {
    pub fn new(area: Rect) -> Self {
        Self { area, ..Self::default() }
    }

    /// A border with a title. The sheet's area is what is inside.
    pub fn framed(area: Rect, title: &str, border: Border) -> Self {
        let mut sheet = Self::new(Block::bordered().inner(area));
        sheet.marks.push(Mark::Frame(area, border));

        let top = Rect { y: area.y, height: area.height.min(1), ..sheet.area };
        let role = if border == Border::Active { Role::Active } else { Role::Strong };
        sheet.put_in(top, 0, 0, role, format!(" {title} ").into());
        sheet.remarks = RemarkRoom { y: sheet.area.bottom(), columns: 0..sheet.width() };
        sheet
    }

    /// A rule with a title, which costs one row where a frame costs two. The sheet's area is what is under it.
    pub fn ruled(area: Rect, title: Line, border: Border) -> Self {
        let rule = Rect { height: area.height.min(1), ..area };
        let mut sheet = Self::new(Rect { y: rule.bottom(), height: area.height - rule.height, ..area });
        let (role, stroke) = if border == Border::Active { (Role::Active, "━") } else { (Role::Rule, "─") };
        sheet.put_in(rule, 0, 0, role, stroke.repeat(sheet.width()).into());

        let title_end = sheet.put_padded(rule, 1, title);
        sheet.remarks = RemarkRoom { y: rule.y, columns: title_end..sheet.width().saturating_sub(1) };
        sheet
    }

    /// With a blank on either side, where there is room for it.
    fn put_padded(&mut self, area: Rect, column: usize, line: Line) -> usize {
        let spans = [span(Role::Plain, " ")].into_iter().chain(line).chain([span(Role::Plain, " ")]);
        spans.fold(column, |column, Span { role, text }| self.put_in(area, column, 0, role, text.into()))
    }

    pub fn area(&self) -> Rect {
        self.area
    }

    pub fn width(&self) -> usize {
        self.area.width.into()
    }

    pub fn height(&self) -> usize {
        self.area.height.into()
    }

    /// Covers whatever is under the sheet's area.
    pub fn blank(&mut self) {
        self.marks.push(Mark::Blank(self.area));
    }

    /// Gives the column after the text.
    pub fn put(&mut self, column: usize, row: usize, role: Role, text: impl Into<Cow<'static, str>>) -> usize {
        self.put_in(self.area, column, row, role, text.into())
    }

    fn put_in(&mut self, area: Rect, column: usize, row: usize, role: Role, mut text: Cow<'static, str>) -> usize {
        if let Cow::Owned(spelt_out) = printable(&text) {
            text = spelt_out.into();
        }
        let length = width(&text);
        let room = usize::from(area.width).saturating_sub(column);
        if room > 0 && row < usize::from(area.height) && !text.is_empty() {
            if length > room {
                text = truncate(&text, room).into_owned().into();
            }
            let at = Position::new(area.x + column as u16, area.y + row as u16);
            self.marks.push(Mark::Text { at, room, role, text });
        }
        column + length
    }

    /// Gives the column after the last span.
    pub fn spans(&mut self, mut column: usize, row: usize, spans: impl IntoIterator<Item = Span>) -> usize {
        for Span { role, text } in spans {
            column = self.put(column, row, role, text);
        }
        column
    }

    /// As many as fit, from the top.
    pub fn lines(&mut self, lines: impl IntoIterator<Item = Line>) {
        for (row, line) in lines.into_iter().take(self.height()).enumerate() {
            self.spans(0, row, line);
        }
    }

    /// Lines from `first` on, with a count of those out of sight.
    pub fn scrolled(&mut self, lines: Vec<Line>, first: usize) {
        let below = lines.len().saturating_sub(first + self.height());
        self.lines(lines.into_iter().skip(first));
        self.overflow(first, below);
    }

    /// On the rule or the frame, to the left of the earlier ones. False if it does not fit.
    pub fn remark_in(&mut self, line: Line) -> bool {
        let RemarkRoom { y, columns } = &mut self.remarks;
        let length = line_width(&line) + 2;
        if length > columns.len() {
            return false;
        }
        columns.end -= length;
        let (row, column) = (Rect { y: *y, height: 1, ..self.area }, columns.end);
        self.put_padded(row, column, line);
        true
    }

    pub fn remark(&mut self, text: &str) -> bool {
        self.remark_in(vec![span(Role::Dim, text)])
    }

    /// A remark that says how many rows are out of sight, if any are.
    pub fn overflow(&mut self, above: usize, below: usize) {
        let counts = match (above, below) {
            (0, 0) => return,
            (_, 0) => format!("↑{above}"),
            (0, _) => format!("↓{below}"),
            _ => format!("↑{above} ↓{below}"),
        };
        if !self.remark(&format!("{counts} more")) {
            self.remark(&counts);
        }
    }

    pub fn overflow_of<T>(&mut self, listing: &Listing<T>) {
        self.overflow(listing.before(), listing.after());
    }

    pub fn hit(&mut self, area: Rect, hit: Hit) {
        self.hits.0.push((area, hit));
    }

    pub fn hit_row(&mut self, row: usize, hit: Hit) {
        if row < self.height() {
            self.hit(Rect { y: self.area.y + row as u16, height: 1, ..self.area }, hit);
        }
    }

    pub fn hit_cells(&mut self, column: usize, row: usize, columns: usize, hit: Hit) {
        if column < self.width() && row < self.height() {
            let cells = Rect::new(self.area.x + column as u16, self.area.y + row as u16, columns as u16, 1);
            self.hit(cells.intersection(self.area), hit);
        }
    }

    pub fn report(&mut self, scroll: Scroll) {
        self.scrolls.push(scroll);
    }

    /// In the top row, and no further right than the area.
    pub fn place_caret(&mut self, column: usize) {
        let column = column.min(self.width().saturating_sub(1));
        self.caret = Some(Position::new(self.area.x + column as u16, self.area.y));
    }

    /// Lays another sheet over this one.
    pub fn add(&mut self, other: Self) {
        self.marks.extend(other.marks);
        self.hits.0.extend(other.hits.0);
        self.scrolls.extend(other.scrolls);
        self.caret = other.caret.or(self.caret);
    }

    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }

    pub fn scrolls(&self) -> &[Scroll] {
        &self.scrolls
    }

    pub fn caret(&self) -> Option<Position> {
        self.caret
    }

    pub fn into_hits(self) -> Hits {
        self.hits
    }
}
