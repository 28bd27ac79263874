//! The first screen: unsaved walks, lessons and samples, with search and preview.

use std::path::{Path, PathBuf};

use crossterm::event::{Event as Input, KeyCode, KeyEvent};
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position};
use tui_input::backend::crossterm::EventHandler;

use super::app::{Environment, Pointer, Request};
use super::canvas::{Canvas, Hit, Spans, plain, window, wrap};
use super::pane::Pane;
use super::theme::Role;
use crate::session::{Trace, catalog, recovery};

const MOST_UNSAVED: usize = 3;

struct Item {
    kind: &'static str,
    name: String,
    summary: String,
    text: String,
    journal: Option<PathBuf>,
}

pub struct Picker {
    items: Vec<Item>,
    search: tui_input::Input,
    selected: usize,
    pub error: Option<String>,
}

fn unsaved_item(walk: recovery::Unsaved) -> Item {
    let minutes = walk.modified.elapsed().unwrap_or_default().as_secs() / 60;
    let age =
        if minutes < 120 { crate::text::count(minutes, "minute") } else { crate::text::count(minutes / 60, "hour") };
    let summary = format!("A walk that was left unsaved {age} ago. Enter takes it back, and Delete discards it.");
    Item { kind: "unsaved", name: walk.stem, summary, text: String::new(), journal: Some(walk.path) }
}

impl Picker {
    pub fn new(environment: &Environment) -> Self {
        let built_in = catalog::entries().iter().map(|entry| Item {
            kind: if entry.is_lesson { "lesson" } else { "sample" },
            name: entry.name.clone(),
            summary: entry.summary.clone(),
            text: entry.text.into(),
            journal: None,
        });
        let mut unsaved = environment.journals.iter().flat_map(|folder| recovery::unsaved(folder)).map(unsaved_item);
        let mut items: Vec<Item> = unsaved.by_ref().take(MOST_UNSAVED).chain(built_in).collect();
        items.extend(unsaved);
        Self { items, search: tui_input::Input::default(), selected: 0, error: None }
    }

    /// Those that have every word of the search, the ones with it in their name first.
    fn matches(&self) -> Vec<&Item> {
        let search = self.search.value().to_lowercase();
        let has_all = |text: String| search.split_whitespace().all(|word| text.to_lowercase().contains(word));
        let mut found: Vec<&Item> = self
            .items
            .iter()
            .filter(|item| has_all(format!("{} {} {} {}", item.kind, item.name, item.summary, item.text)))
            .collect();
        found.sort_by_key(|item| (!search.is_empty() && item.name != search, !has_all(item.name.clone())));
        found
    }

    fn choose(&self) -> Option<Request> {
        let typed = self.search.value().trim();
        match self.matches().get(self.selected).filter(|_| !Path::new(typed).is_file()) {
            Some(Item { journal: Some(path), .. }) => Some(Request::Resume(path.clone())),
            Some(item) => catalog::find(&item.name).map(Request::BuiltIn),
            None => (!typed.is_empty()).then(|| Request::Open(typed.into())),
        }
    }

    fn move_by(&mut self, rows: isize) {
        self.selected = self.selected.saturating_add_signed(rows).min(self.matches().len().saturating_sub(1));
    }

    pub fn key(&mut self, key: KeyEvent) -> Option<Request> {
        let had_error = self.error.take().is_some();
        match key.code {
            KeyCode::Enter => return self.choose(),
            KeyCode::Esc if had_error => {}
            KeyCode::Esc if self.search.value().is_empty() => return Some(Request::Quit),
            KeyCode::Esc => self.search.reset(),
            KeyCode::Up => self.move_by(-1),
            KeyCode::Down => self.move_by(1),
            KeyCode::PageUp => self.move_by(-10),
            KeyCode::PageDown => self.move_by(10),
            KeyCode::Delete
                if let Some(path) = self.matches().get(self.selected).and_then(|item| item.journal.clone()) =>
            {
                self.items.retain(|item| item.journal.as_ref() != Some(&path));
                recovery::Journal::resuming(path).clear();
                self.move_by(0);
            }
            _ => self.selected = self.search.handle_event(&Input::Key(key)).map_or(self.selected, |_| 0),
        }
        None
    }

    /// A program opens at once. A single word is a search, or a file's name.
    pub fn paste(&mut self, text: String) -> Option<Request> {
        if text.trim().contains(['\n', '\r', ';', '{']) {
            return Some(Request::Paste(text));
        }
        (self.search, self.selected) = (format!("{}{}", self.search.value(), text.trim()).into(), 0);
        None
    }

    pub fn pointer(&mut self, pointer: Pointer) -> Option<Request> {
        match pointer {
            Pointer::Click(Hit::Row(_, row)) if row == self.selected => return self.choose(),
            Pointer::Click(Hit::Row(_, row)) => self.selected = row,
            Pointer::Scroll(_, rows) => self.move_by(rows),
            Pointer::Click(_) => {}
        }
        None
    }

    pub fn draw(&self, canvas: &mut Canvas<'_>) {
        let [title, search, body, bar] =
            Layout::vertical([Length(1), Length(1), Fill(1), Length(1)]).areas(canvas.area());
        let [list, preview] = Layout::horizontal([Length(36.min(body.width / 2)), Fill(1)]).areas(body);
        canvas.line(
            title,
            0,
            &[(Role::Active, " memorder".into()), (Role::Plain, " · step through the C++ memory model".into())],
        );
        let column = canvas.line(
            search,
            0,
            &[(Role::Dim, " Search, or name a file: ".into()), (Role::Strong, self.search.value().into())],
        );
        canvas.cursor =
            Some(Position::new(search.x + column.min(usize::from(search.width.saturating_sub(1))) as u16, search.y));
        canvas.put(bar, 0, 0, Role::Dim, " ↑↓ choose  Enter open  Esc quit  ·  or paste a program now");

        let (matches, inner) = (self.matches(), canvas.frame(list, "Lessons and samples", true));
        let first = window(matches.len(), inner.height.into(), self.selected);
        for (row, (index, item)) in matches.iter().enumerate().skip(first).take(inner.height.into()).enumerate() {
            let (mark, role) = if index == self.selected { ('▶', Role::Selected) } else { (' ', Role::Plain) };
            canvas.line(inner, row, &[(Role::Dim, format!("{mark}{:8}", item.kind)), (role, item.name.clone())]);
            canvas.hit_row(inner, row, Hit::Row(Pane::Choices, index));
        }
        canvas.overflow(inner, first, matches.len().saturating_sub(first + usize::from(inner.height)));

        let inner = canvas.frame(
            if self.error.is_some() { body } else { preview },
            if self.error.is_some() { "That cannot be opened" } else { "Preview" },
            false,
        );
        let code = |text: &str| {
            text.lines()
                .take(inner.height.into())
                .map(|line| plain(Role::Plain, line.replace('\t', "    ")))
                .collect::<Vec<Spans>>()
        };
        let lines = match (&self.error, matches.get(self.selected)) {
            (Some(error), _) => error
                .lines()
                .flat_map(|line| wrap(line, inner.width.into()))
                .map(|line| plain(Role::Bad, line))
                .collect(),
            (_, Some(item)) => {
                let program = if Trace::is_trace(&item.text) {
                    Trace::parse(&item.text).map(|trace| trace.source).unwrap_or_default()
                } else {
                    item.text.clone()
                };
                wrap(&item.summary, inner.width.into())
                    .into_iter()
                    .map(|line| plain(Role::Strong, line))
                    .chain([Vec::new()])
                    .chain(code(&program))
                    .collect()
            }
            _ => vec![plain(Role::Dim, "Nothing matches. Enter opens a file of that name.")],
        };
        canvas.clear(inner);
        lines.iter().enumerate().for_each(|(row, line)| _ = canvas.line(inner, row, line));
    }
}
