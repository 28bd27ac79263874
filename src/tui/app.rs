//! Which screen is showing, and what goes from one to the other.

use std::path::{Path, PathBuf};
use std::time::Instant;

use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::Frame;
use ratatui::layout::Position;

use super::environment::{Environment, Origin, Request};
use super::event::Event;
use super::paint::paint;
use super::picker::Picker;
use super::sheet::{Hits, Pointer};
use super::stepper::Stepper;
use crate::session::files::Document;

enum Showing {
    Picker(Box<Picker>),
    Stepper(Box<Stepper>),
}

pub struct App {
    environment: Environment,
    showing: Showing,
    is_finished: bool,
    /// Of the last frame.
    hits: Hits,
}

impl App {
    pub fn new(environment: Environment, document: Option<Document>) -> Result<Self, String> {
        let showing = match document {
            Some(document) => Showing::Stepper(Box::new(Stepper::new(document, environment.clone())?)),
            None => Showing::Picker(Box::new(Picker::new(&environment))),
        };
        Ok(Self { environment, showing, is_finished: false, hits: Hits::default() })
    }

    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    pub fn stepper(&mut self) -> Option<&mut Stepper> {
        match &mut self.showing {
            Showing::Stepper(stepper) => Some(stepper),
            Showing::Picker(_) => None,
        }
    }

    pub fn draw(&mut self, frame: &mut Frame<'_>) {
        let sheet = match &mut self.showing {
            Showing::Picker(picker) => picker.sheet(frame.area()),
            Showing::Stepper(stepper) => {
                // A theme that is chosen in the stepper outlasts it.
                self.environment.theme = stepper.theme();
                stepper.sheet(frame.area())
            }
        };
        paint(&sheet, self.environment.theme, frame.buffer_mut());
        if let Some(caret) = sheet.caret() {
            frame.set_cursor_position(caret);
        }
        self.hits = sheet.into_hits();
    }

    /// Work that must not delay the frame.
    pub fn after_frame(&mut self) {
        if let Some(stepper) = self.stepper() {
            stepper.keep_searching();
        }
    }

    pub fn next_deadline(&mut self) -> Option<Instant> {
        self.stepper()?.next_deadline()
    }

    /// Whether the screen has changed.
    pub fn tick(&mut self, now: Instant) -> bool {
        match self.stepper() {
            Some(stepper) => stepper.tick(now),
            None => false,
        }
    }

    /// Whether the screen may have changed.
    pub fn handle(&mut self, event: Event) -> bool {
        match (event, &mut self.showing) {
            (Event::Hangup | Event::Interrupt(_), _) => self.is_finished = true,
            (Event::Terminal(input), _) => return self.input(input),
            (Event::News(news), Showing::Stepper(stepper)) => return stepper.receive(news),
            (Event::News(_), Showing::Picker(_)) => {}
        }
        true
    }

    /// Whether the screen may have changed.
    fn input(&mut self, input: Input) -> bool {
        let request = match input {
            Input::Key(key) if key.kind == KeyEventKind::Release => return false,
            Input::Key(key) => self.showing.key(key),
            Input::Paste(text) => self.showing.paste(text),
            Input::Mouse(mouse) => {
                let Some(pointer) = self.pointer(mouse) else { return false };
                self.showing.pointer(pointer)
            }
            _ => None,
        };
        if let Some(request) = request {
            self.serve(request);
        }
        true
    }

    fn pointer(&self, mouse: MouseEvent) -> Option<Pointer> {
        let hit = self.hits.at(Position::new(mouse.column, mouse.row))?;
        match mouse.kind {
            MouseEventKind::Down(MouseButton::Left) => Some(Pointer::Click(hit)),
            MouseEventKind::ScrollUp => Some(Pointer::Scroll(hit, -1)),
            MouseEventKind::ScrollDown => Some(Pointer::Scroll(hit, 1)),
            _ => None,
        }
    }

    fn serve(&mut self, request: Request) {
        if let Some(stepper) = self.stepper()
            && !stepper.may_leave()
        {
            return;
        }
        match request {
            Request::Quit => self.is_finished = true,
            Request::Picker => {
                self.close();
                self.showing = Showing::Picker(Box::new(Picker::new(&self.environment)));
            }
            Request::Open(origin) => match self.open(origin) {
                Ok(stepper) => {
                    self.close();
                    self.showing = Showing::Stepper(Box::new(stepper));
                }
                Err(error) => self.showing.show_error(error),
            },
        }
    }

    fn open(&self, origin: Origin) -> Result<Stepper, String> {
        let document = match &origin {
            Origin::File(path) if path == Path::new("-") => return Err("Standard input is the keyboard now.".into()),
            Origin::File(path) | Origin::Journal(path) => Document::open(path, &self.environment.setup),
            Origin::BuiltIn(entry) => Document::from_text(&entry.file, entry.text, false),
            Origin::Paste(text) => Document::from_text("pasted.cpp", text, false),
        };
        let document = document.map_err(|error| error.full)?;

        let mut stepper = Stepper::new(document, self.environment.clone())?;
        match origin {
            // A pasted program exists nowhere else.
            Origin::Paste(_) => stepper.mark_unsaved(),
            Origin::Journal(path) => stepper.resume_from(path),
            Origin::File(_) | Origin::BuiltIn(_) => {}
        }
        Ok(stepper)
    }

    pub fn take_edit_request(&mut self) -> Option<PathBuf> {
        self.stepper()?.take_edit_request()
    }

    pub fn after_editing(&mut self, result: Result<(), String>) {
        if let Some(stepper) = self.stepper() {
            stepper.after_editing(result);
        }
    }

    /// Puts unsaved work in a safe place, and says where.
    pub fn close(&mut self) -> Option<String> {
        self.stepper()?.close()
    }
}

impl Showing {
    fn key(&mut self, key: KeyEvent) -> Option<Request> {
        if key.code == KeyCode::Char('c') && key.modifiers == KeyModifiers::CONTROL {
            return Some(Request::Quit);
        }
        match self {
            Self::Picker(picker) => picker.key(key),
            Self::Stepper(stepper) => stepper.key(key),
        }
    }

    fn paste(&mut self, text: String) -> Option<Request> {
        match self {
            Self::Picker(picker) => picker.paste(text),
            Self::Stepper(stepper) => stepper.paste(text),
        }
    }

    fn pointer(&mut self, pointer: Pointer) -> Option<Request> {
        match self {
            Self::Picker(picker) => picker.pointer(pointer),
            Self::Stepper(stepper) => stepper.pointer(pointer),
        }
    }

    fn show_error(&mut self, error: String) {
        match self {
            Self::Picker(picker) => picker.show_error(error),
            Self::Stepper(stepper) => stepper.show_error(&error),
        }
    }
}
