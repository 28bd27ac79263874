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
use std::time::{Duration, Instant};

use self::app::{App, Environment};
use self::event::Event;
pub use self::keys::Keymap;
use self::terminal::Screen;
use crate::config::Config;
use crate::session::files::Document;
use crate::session::recovery;
use crate::signals::{self, Listener, Stop};

/// An interrupt that ends the editor may be heard a moment after the editor has gone.
const LATE_INTERRUPT: Duration = Duration::from_secs(1);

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
    signals::listen(Listener::Stepper, move |stop| {
        let event = match stop {
            Stop::Interrupt => Event::Interrupt(Instant::now()),
            Stop::End => Event::Hangup,
        };
        drop(events.send(event));
    });
    let mut edited_at: Option<Instant> = None;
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
        let was_for_editor = |at: Instant| edited_at.is_some_and(|edited_at| at < edited_at + LATE_INTERRUPT);
        let event = event.filter(|event| !matches!(event, Event::Interrupt(at) if was_for_editor(*at)));
        let is_from_terminal = matches!(event, Some(Event::Terminal(_)));
        is_stale = event.is_some_and(|event| app.handle(event)) | app.tick(Instant::now());
        if let Some(path) = app.take_edit_request() {
            let result = screen.edit(&path)?;
            edited_at = Some(Instant::now());
            app.after_editing(result);
        }
        if is_from_terminal && !app.is_finished {
            ready.send(()).map_err(io::Error::other)?;
        }
    }
    Ok(())
}
