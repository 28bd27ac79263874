//! The first screen: unsaved walks, lessons and samples, with search and preview.
//!
//! This file holds the list and answers keys. `layout` turns what it shows into a sheet.

mod layout;

use std::path::{Path, PathBuf};

use crossterm::event::{Event as Input, KeyCode, KeyEvent};
use ratatui::layout::Rect;
use tui_input::backend::crossterm::EventHandler;

use self::layout::{Entry, Page, Preview};
use super::environment::{Environment, Origin, Request};
use super::sheet::{Hit, Pointer, Sheet};
use crate::session::recovery::{self, Journal};
use crate::session::{Trace, catalog};
use crate::text::count;

/// So many unsaved walks come before the lessons, and the rest after the samples.
const UNSAVED_IN_FRONT: usize = 3;
const PAGE: isize = 10;
/// An older walk's age is given in hours.
const MOST_MINUTES: u64 = 119;

struct Item {
    kind: &'static str,
    name: String,
    summary: String,
    text: &'static str,
    journal: Option<PathBuf>,
}

impl Item {
    fn built_in(entry: &catalog::Entry) -> Self {
        let kind = if entry.is_lesson { "lesson" } else { "sample" };
        Self { kind, name: entry.name.clone(), summary: entry.summary.clone(), text: entry.text, journal: None }
    }

    fn unsaved(walk: recovery::Unsaved) -> Self {
        let minutes = walk.modified.elapsed().unwrap_or_default().as_secs() / 60;
        let age = if minutes <= MOST_MINUTES { count(minutes, "minute") } else { count(minutes / 60, "hour") };
        let summary = format!("A walk that was left unsaved {age} ago. Enter takes it back, and Delete discards it.");
        Self { kind: "unsaved", name: walk.stem, summary, text: "", journal: Some(walk.path) }
    }

    fn program(&self) -> String {
        if !Trace::is_trace(self.text) {
            return self.text.to_owned();
        }
        Trace::parse(self.text).map(|trace| trace.source).unwrap_or_default()
    }
}

pub struct Picker {
    items: Vec<Item>,
    search: tui_input::Input,
    /// Among those that match.
    selected: usize,
    error: Option<String>,
}

impl Picker {
    pub fn new(environment: &Environment) -> Self {
        let walks = environment.journals.as_deref().map(recovery::unsaved).unwrap_or_default();
        let mut unsaved = walks.into_iter().map(Item::unsaved);

        let mut items: Vec<Item> = unsaved.by_ref().take(UNSAVED_IN_FRONT).collect();
        items.extend(catalog::entries().iter().map(Item::built_in));
        items.extend(unsaved);
        Self { items, search: tui_input::Input::default(), selected: 0, error: None }
    }

    pub fn show_error(&mut self, error: String) {
        self.error = Some(error);
    }

    /// Those that have every word of the search, the ones with it in their name first.
    fn matches(&self) -> Vec<&Item> {
        let search = self.search.value().to_lowercase();
        let has_every_word = |text: &str| {
            let text = text.to_lowercase();
            search.split_whitespace().all(|word| text.contains(word))
        };
        let is_match =
            |item: &&Item| has_every_word(&format!("{} {} {} {}", item.kind, item.name, item.summary, item.text));

        let mut found: Vec<&Item> = self.items.iter().filter(is_match).collect();
        if !search.is_empty() {
            found.sort_by_key(|item| (item.name != search, !has_every_word(&item.name)));
        }
        found
    }

    /// The name of a file beats what it matches.
    fn choose(&self) -> Option<Request> {
        let typed = self.search.value().trim();
        let selected = self.matches().get(self.selected).copied().filter(|_| !Path::new(typed).is_file());
        let origin = match selected {
            Some(Item { journal: Some(path), .. }) => Origin::Journal(path.clone()),
            Some(item) => Origin::BuiltIn(catalog::find(&item.name)?),
            None if typed.is_empty() => return None,
            None => Origin::File(typed.into()),
        };
        Some(Request::Open(origin))
    }

    fn move_by(&mut self, rows: isize) {
        let last = self.matches().len().saturating_sub(1);
        self.selected = self.selected.saturating_add_signed(rows).min(last);
    }

    fn selected_journal(&self) -> Option<PathBuf> {
        self.matches().get(self.selected)?.journal.clone()
    }

    fn discard(&mut self, journal: PathBuf) {
        self.items.retain(|item| item.journal.as_ref() != Some(&journal));
        Journal::resuming(journal).clear();
        self.move_by(0);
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
            KeyCode::PageUp => self.move_by(-PAGE),
            KeyCode::PageDown => self.move_by(PAGE),
            KeyCode::Delete if let Some(journal) = self.selected_journal() => self.discard(journal),
            _ => {
                let change = self.search.handle_event(&Input::Key(key));
                if change.is_some() {
                    self.selected = 0;
                }
            }
        }
        None
    }

    /// A program opens at once. A single word is a search, or a file's name.
    pub fn paste(&mut self, text: String) -> Option<Request> {
        if text.trim().contains(['\n', '\r', ';', '{']) {
            return Some(Request::Open(Origin::Paste(text)));
        }
        self.search = format!("{}{}", self.search.value(), text.trim()).into();
        self.selected = 0;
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

    pub fn sheet(&self, screen: Rect) -> Sheet {
        let matches = self.matches();
        let preview = match (&self.error, matches.get(self.selected)) {
            (Some(error), _) => Preview::Error(error),
            (None, Some(item)) => Preview::Program { summary: &item.summary, code: item.program() },
            (None, None) => Preview::Nothing,
        };
        let entries = matches.iter().map(|item| Entry { kind: item.kind, name: &item.name }).collect();
        layout::layout(&Page { search: self.search.value(), entries, selected: self.selected, preview }, screen)
    }
}
