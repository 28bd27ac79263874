//! Which screen is showing, and what goes from one to the other.

use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::time::Instant;

use crossterm::event::{Event as Input, KeyCode, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind};
use ratatui::Frame;
use ratatui::layout::{Position, Rect};

use super::canvas::{Canvas, Hit};
use super::event::Event;
use super::keys::Keymap;
use super::panes;
use super::picker::Picker;
use super::stepper::Stepper;
use super::theme::Theme;
use crate::config::Config;
use crate::session::files::Document;

#[derive(Clone)]
pub struct Environment {
    pub config: Config,
    pub keys: Keymap,
    pub theme: Theme,
    pub events: Sender<Event>,
    /// Where unsaved walks are kept.
    pub journals: Option<PathBuf>,
}

impl Environment {
    pub fn new(config: Config, events: Sender<Event>, journals: Option<PathBuf>) -> Result<Self, String> {
        Ok(Self {
            keys: Keymap::new(&config.bindings)?,
            theme: Theme { name: config.theme, ascii: config.ascii },
            config,
            events,
            journals,
        })
    }
}

/// What a screen asks of the application.
pub enum Request {
    Quit,
    Picker,
    Open(PathBuf),
    BuiltIn(&'static crate::session::catalog::Entry),
    Paste(String),
    Resume(PathBuf),
}

/// The mouse, reduced to what the screens use.
#[derive(Clone, Copy)]
pub enum Pointer {
    Click(Hit),
    Scroll(Hit, isize),
}

pub enum Showing {
    Picker(Box<Picker>),
    Stepper(Box<Stepper>),
}

pub struct App {
    pub environment: Environment,
    pub showing: Showing,
    pub is_finished: bool,
    hits: Vec<(Rect, Hit)>,
}

impl App {
    pub fn new(environment: Environment, document: Option<Document>) -> Result<Self, String> {
        let showing = match document {
            Some(document) => Showing::Stepper(Box::new(Stepper::new(document, environment.clone())?)),
            None => Showing::Picker(Box::new(Picker::new(&environment))),
        };
        Ok(Self { environment, showing, is_finished: false, hits: Vec::new() })
    }

    pub fn stepper(&mut self) -> Option<&mut Stepper> {
        if let Showing::Stepper(stepper) = &mut self.showing { Some(stepper) } else { None }
    }

    pub fn draw(&mut self, frame: &mut Frame<'_>) {
        self.environment.theme =
            self.stepper().map(|stepper| stepper.environment.theme).unwrap_or(self.environment.theme);
        let mut canvas = Canvas::new(frame.buffer_mut(), self.environment.theme);
        match &mut self.showing {
            Showing::Picker(picker) => picker.draw(&mut canvas),
            Showing::Stepper(stepper) => panes::draw(stepper, &mut canvas),
        }
        let (hits, cursor) = (canvas.hits, canvas.cursor);
        self.hits = hits;
        cursor.into_iter().for_each(|cursor| frame.set_cursor_position(cursor));
        self.environment.theme.finish(frame.buffer_mut());
    }

    /// Work that must not delay the frame.
    pub fn after_frame(&mut self) {
        self.stepper().into_iter().for_each(Stepper::keep_searching);
    }

    pub fn next_deadline(&mut self) -> Option<Instant> {
        self.stepper()?.next_deadline()
    }

    /// Whether the screen has changed.
    pub fn tick(&mut self, now: Instant) -> bool {
        self.stepper().is_some_and(|stepper| stepper.tick(now))
    }

    /// Whether the screen may have changed.
    pub fn handle(&mut self, event: Event) -> bool {
        let request = match (event, &mut self.showing) {
            (Event::Hangup | Event::Interrupt(_), _) => {
                self.is_finished = true;
                None
            }
            (Event::Terminal(Input::Key(key)), _) if key.kind == KeyEventKind::Release => return false,
            (Event::Terminal(Input::Key(key)), _)
                if (key.code, key.modifiers) == (KeyCode::Char('c'), KeyModifiers::CONTROL) =>
            {
                Some(Request::Quit)
            }
            (Event::Terminal(Input::Key(key)), Showing::Picker(picker)) => picker.key(key),
            (Event::Terminal(Input::Key(key)), Showing::Stepper(stepper)) => stepper.key(key),
            (Event::Terminal(Input::Paste(text)), Showing::Picker(picker)) => picker.paste(text),
            (Event::Terminal(Input::Paste(text)), Showing::Stepper(stepper)) => stepper.paste(text),
            (Event::Terminal(Input::Mouse(mouse)), showing) => {
                let hit = self
                    .hits
                    .iter()
                    .rev()
                    .find(|(area, _)| area.contains(Position::new(mouse.column, mouse.row)))
                    .map(|(_, hit)| *hit);
                let pointer = match (mouse.kind, hit) {
                    (MouseEventKind::Down(MouseButton::Left), Some(hit)) => Pointer::Click(hit),
                    (MouseEventKind::ScrollUp, Some(hit)) => Pointer::Scroll(hit, -1),
                    (MouseEventKind::ScrollDown, Some(hit)) => Pointer::Scroll(hit, 1),
                    _ => return false,
                };
                match showing {
                    Showing::Picker(picker) => picker.pointer(pointer),
                    Showing::Stepper(stepper) => stepper.pointer(pointer),
                }
            }
            (Event::Terminal(_), _) | (_, Showing::Picker(_)) => None,
            (other, Showing::Stepper(stepper)) => return stepper.receive(other),
        };
        request.into_iter().for_each(|request| self.serve(request));
        true
    }

    fn serve(&mut self, request: Request) {
        if self.stepper().is_some_and(|stepper| !stepper.may_leave()) {
            return;
        }
        let open = |document: Result<Document, crate::session::files::OpenError>| {
            Stepper::new(document.map_err(|error| error.full)?, self.environment.clone())
        };
        let opened = match request {
            Request::Quit => return self.is_finished = true,
            Request::Picker => {
                self.close();
                return self.showing = Showing::Picker(Box::new(Picker::new(&self.environment)));
            }
            Request::Open(path) if path == Path::new("-") => Err("Standard input is the keyboard now.".into()),
            Request::Open(path) => open(Document::open(&path)),
            Request::BuiltIn(entry) => open(Document::from_text(&entry.file, entry.text, false)),
            Request::Paste(text) => open(Document::from_text("pasted.cpp", &text, false)).map(Stepper::unsaved),
            Request::Resume(path) => open(Document::open(&path)).map(|stepper| stepper.resumed(path)),
        };
        match (opened, &mut self.showing) {
            (Ok(stepper), _) => {
                self.close();
                self.showing = Showing::Stepper(Box::new(stepper));
            }
            (Err(error), Showing::Picker(picker)) => picker.error = Some(error),
            (Err(error), Showing::Stepper(stepper)) => stepper.show_error(&error),
        }
    }

    pub fn take_edit_request(&mut self) -> Option<PathBuf> {
        self.stepper()?.files.edit_request.take()
    }

    pub fn after_editing(&mut self, result: Result<(), String>) {
        self.stepper().into_iter().for_each(|stepper| stepper.after_editing(result.clone()));
    }

    /// Puts unsaved work in a safe place, and says where.
    pub fn close(&mut self) -> Option<String> {
        self.stepper()?.close()
    }
}
