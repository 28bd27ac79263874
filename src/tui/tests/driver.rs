//! The real application, on a screen that a test can read.

use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::Terminal;
use ratatui::backend::TestBackend;

use crate::config::Config;
use crate::session::catalog;
use crate::session::files::Document;
use crate::tui::app::App;
use crate::tui::environment::Environment;
use crate::tui::event::Event;
use crate::tui::view::Mode;

pub struct Driver {
    pub app: App,
    pub inbox: Receiver<Event>,
    pub size: (u16, u16),
}

impl Driver {
    pub fn new(document: Option<Document>, size: (u16, u16)) -> Self {
        let (events, inbox) = mpsc::channel();
        let environment = Environment::new(Config::defaults().unwrap(), events, None).unwrap();
        Self { app: App::new(environment, document).unwrap(), inbox, size }
    }

    pub fn of(name: &str, size: (u16, u16)) -> Self {
        let entry = catalog::find(name).unwrap();
        Self::new(Document::from_text(&entry.file, entry.text, false).ok(), size)
    }

    pub fn press(&mut self, code: KeyCode) {
        self.app.handle(Event::Terminal(Input::Key(KeyEvent::new(code, KeyModifiers::NONE))));
    }

    pub fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) {
        let event = MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE };
        self.app.handle(Event::Terminal(Input::Mouse(event)));
    }

    pub fn is_at_prompt(&mut self) -> bool {
        self.app.stepper().is_some_and(|stepper| matches!(stepper.view().mode(), Mode::Prompt(_)))
    }

    /// `\n` is Enter, `\t` is Tab and `~` is Escape.
    pub fn keys(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.screen();
            let code = match key {
                '\n' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '~' => KeyCode::Esc,
                _ => KeyCode::Char(key),
            };
            self.press(code);
        }
        self
    }

    pub fn draw(&mut self) -> String {
        let mut terminal = Terminal::new(TestBackend::new(self.size.0, self.size.1)).unwrap();
        let frame = terminal.draw(|frame| self.app.draw(frame)).unwrap();
        let rows = frame.buffer.content.chunks(usize::from(self.size.0).max(1));
        rows.map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned() + "\n").collect()
    }

    /// Once the background work is done.
    pub fn screen(&mut self) -> String {
        self.app.after_frame();
        while self.app.stepper().is_some_and(|stepper| stepper.is_busy()) {
            self.app.handle(self.inbox.recv_timeout(Duration::from_secs(120)).unwrap());
            self.app.after_frame();
        }
        self.draw()
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "`{text}` is not on the screen:\n{screen}");
        self
    }

    pub fn click(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        let (row, line) = (0..).zip(screen.lines()).find(|(_, line)| line.contains(text)).unwrap();
        let column = line[..line.find(text).unwrap()].chars().count() as u16;
        self.mouse(MouseEventKind::Down(MouseButton::Left), column, row);
        self
    }
}

pub const SMALL: (u16, u16) = (80, 24);
pub const LARGE: (u16, u16) = (160, 48);
