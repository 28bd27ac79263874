//! Every source of events, merged into one channel.

use std::path::Path;
use std::sync::mpsc::{Receiver, Sender};
use std::time::Instant;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::stepper::Report;
use crate::crash::Crash;
use crate::explain::Explanation;

pub enum Event {
    Terminal(crossterm::event::Event),
    Searched(Box<Report>),
    SearchFailed(Crash),
    /// With the ticket of the request that it answers.
    Explained(u64, Explanation),
    FileChanged,
    /// The unsaved walk could not be kept on disk.
    JournalFailed(String),
    /// The terminal has gone, or the process has been told to end.
    Hangup,
    /// The signal of Ctrl-C or Ctrl-\, and when it came. The keys send one only while an editor has the terminal.
    Interrupt(Instant),
}

/// Reads one event, then waits for `ready`. That leaves the terminal free for an editor that a key starts.
pub fn read_terminal(events: Sender<Event>, ready: Receiver<()>) {
    std::thread::spawn(move || {
        while events.send(crossterm::event::read().map_or(Event::Hangup, Event::Terminal)).is_ok()
            && ready.recv().is_ok()
        {}
    });
}

/// Editors replace a file to save it, so its folder is what is watched.
pub fn watch(path: &Path, events: Sender<Event>) -> Option<RecommendedWatcher> {
    let path = path.canonicalize().ok()?;
    let (folder, name) = (path.parent()?.to_owned(), path.file_name()?.to_owned());
    let mut watcher = notify::recommended_watcher(move |change: notify::Result<notify::Event>| {
        if change.is_ok_and(|change| {
            !change.kind.is_access() && change.paths.iter().any(|changed| changed.file_name() == Some(&name))
        }) {
            drop(events.send(Event::FileChanged));
        }
    })
    .ok()?;
    watcher.watch(&folder, RecursiveMode::NonRecursive).ok().map(|()| watcher)
}
