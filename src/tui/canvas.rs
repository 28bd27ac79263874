//! Drawing that clips to its area, spells out control characters and remembers what a click would hit.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::keys::Action;
use super::pane::Pane;
use super::theme::{Role, Theme};
use crate::model::graph::ThreadId;
use crate::text::{printable, truncate, width};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    Pane(Pane),
    Row(Pane, usize),
    Thread(ThreadId),
    Line(ThreadId, u32),
    Action(Action),
}

/// Pieces of text on one line.
pub type Spans = Vec<(Role, String)>;

pub fn plain(role: Role, text: impl Into<String>) -> Spans {
    vec![(role, text.into())]
}

pub fn wrap(text: &str, columns: usize) -> Vec<String> {
    textwrap::wrap(&printable(text), columns.max(4)).into_iter().map(Into::into).collect()
}

/// The first of `visible` rows to show so that `wanted` is among them, near the middle.
pub fn window(total: usize, visible: usize, wanted: usize) -> usize {
    wanted.saturating_sub(visible / 2).min(total.saturating_sub(visible))
}

pub struct Canvas<'b> {
    buffer: &'b mut Buffer,
    theme: Theme,
    /// Later ones lie on top.
    pub hits: Vec<(Rect, Hit)>,
    pub cursor: Option<Position>,
}

impl<'b> Canvas<'b> {
    pub fn new(buffer: &'b mut Buffer, theme: Theme) -> Self {
        // A frame starts in the terminal's own colours, which only the light theme replaces.
        if theme.style(Role::Plain).bg.is_some() {
            buffer.set_style(buffer.area, theme.style(Role::Plain));
        }
        Self { buffer, theme, hits: Vec::new(), cursor: None }
    }

    pub fn area(&self) -> Rect {
        self.buffer.area
    }

    pub fn clear(&mut self, area: Rect) {
        Clear.render(area, self.buffer);
        self.buffer.set_style(area, self.theme.style(Role::Plain));
    }

    /// A border with a title. Gives the area inside.
    pub fn frame(&mut self, area: Rect, title: &str, is_active: bool) -> Rect {
        let (role, border) = if is_active { (Role::Active, BorderType::Thick) } else { (Role::Dim, BorderType::Plain) };
        let block = Block::bordered().border_type(border).border_style(self.theme.style(role));
        let inner = block.inner(area);
        block.render(area, self.buffer);
        self.put(
            Rect { y: area.y, height: area.height.min(1), ..inner },
            0,
            0,
            if is_active { Role::Active } else { Role::Strong },
            &format!(" {title} "),
        );
        inner
    }

    /// A remark on the bottom border of the frame around `inner`.
    pub fn footer(&mut self, inner: Rect, text: &str) {
        if !text.is_empty() {
            let border = Rect { y: inner.bottom(), height: 1, ..inner }.intersection(self.area());
            self.put(
                border,
                usize::from(inner.width).saturating_sub(width(text) + 2),
                0,
                Role::Dim,
                &format!(" {text} "),
            );
        }
    }

    /// Gives the column after the text.
    pub fn put(&mut self, area: Rect, column: usize, row: usize, role: Role, text: &str) -> usize {
        let (room, text) = (usize::from(area.width).saturating_sub(column), printable(text));
        if room > 0 && row < usize::from(area.height) {
            let style = ratatui::style::Style::reset().patch(self.theme.style(role));
            self.buffer.set_stringn(area.x + column as u16, area.y + row as u16, truncate(&text, room), room, style);
        }
        column + width(&text)
    }

    pub fn line(&mut self, area: Rect, row: usize, spans: &[(Role, String)]) -> usize {
        spans.iter().fold(0, |column, (role, text)| self.put(area, column, row, *role, text))
    }

    pub fn paragraph(&mut self, area: Rect, role: Role, text: &str) {
        wrap(text, area.width.into()).iter().enumerate().for_each(|(row, line)| _ = self.put(area, 0, row, role, line));
    }

    pub fn hit_row(&mut self, area: Rect, row: usize, hit: Hit) {
        if row < usize::from(area.height) {
            self.hits.push((Rect { y: area.y + row as u16, height: 1, ..area }, hit));
        }
    }

    /// Lines from `first` on, with a count of those out of sight.
    pub fn scrolled(&mut self, inner: Rect, lines: &[Spans], first: usize) {
        lines
            .iter()
            .skip(first)
            .take(inner.height.into())
            .enumerate()
            .for_each(|(row, line)| _ = self.line(inner, row, line));
        self.overflow(inner, first, lines.len().saturating_sub(first + usize::from(inner.height)));
    }

    pub fn overflow(&mut self, inner: Rect, above: usize, below: usize) {
        let parts = [(above, '↑'), (below, '↓')]
            .into_iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, arrow)| format!("{arrow} {count} more"));
        self.footer(inner, &parts.collect::<Vec<_>>().join("  "));
    }
}
