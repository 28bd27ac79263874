//! The stepper and the picker. Presentation only: no rule of the memory model lives here.

mod app;
mod background;
mod canvas;
mod event;
mod keys;
mod pane;
mod panes;
mod picker;
mod stepper;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;

use std::io;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Instant;

use self::app::{App, Environment};
use self::event::Event;
pub use self::keys::Keymap;
use self::terminal::Screen;
use crate::config::Config;
use crate::session::files::Document;
use crate::session::recovery;

/// Gives what there is to say once the terminal is back to normal.
pub fn run(document: Option<Document>, config: Config) -> Result<Option<String>, String> {
    let (events, inbox) = mpsc::channel();
    let mut app = App::new(Environment::new(config, events.clone(), recovery::folder())?, document)?;
    let mut screen =
        Screen::open(app.environment.config.mouse).map_err(|error| format!("cannot use the terminal: {error}"))?;
    let ended = event_loop(&mut app, &mut screen, events, &inbox);
    let farewell = app.close();
    drop(screen);
    match ended {
        Ok(()) => Ok(farewell),
        Err(error) => Err(format!("the terminal failed: {error}. {}", farewell.unwrap_or_default())),
    }
}

fn event_loop(app: &mut App, screen: &mut Screen, events: Sender<Event>, inbox: &Receiver<Event>) -> io::Result<()> {
    let (ready, turn) = mpsc::channel();
    event::read_terminal(events.clone(), turn);
    // Without the handler a signal still loses nothing but the last moment: the journal is kept up anyway.
    drop(ctrlc::set_handler(move || drop(events.send(Event::Hangup))));
    let mut is_stale = true;
    while !app.is_finished {
        if is_stale {
            screen.terminal.draw(|frame| app.draw(frame))?;
            app.after_frame();
        }
        let event = match app.next_deadline() {
            Some(deadline) => inbox.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok(),
            None => inbox.recv().ok(),
        };
        let is_from_terminal = matches!(event, Some(Event::Terminal(_)));
        is_stale = event.is_some_and(|event| app.handle(event)) | app.tick(Instant::now());
        if let Some(path) = app.take_edit_request() {
            app.after_editing(screen.edit(&path)?);
        }
        if is_from_terminal && !app.is_finished {
            ready.send(()).map_err(io::Error::other)?;
        }
    }
    Ok(())
}
