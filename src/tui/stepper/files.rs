//! The files that a walk belongs to, and what was last seen in them.
//!
//! Knowing what a file held tells our own write, or a save that changed nothing, from a change that must be loaded.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use notify::RecommendedWatcher;
use tempfile::TempDir;

use crate::session::Trace;
use crate::session::files::safe_stem;
use crate::tui::event::{self, Event};

/// An editor's save is several changes in quick succession.
const RELOAD_DELAY: Duration = Duration::from_millis(60);

struct SourceFile {
    path: PathBuf,
    text: String,
}

struct TraceFile {
    path: PathBuf,
    /// `None` if it holds a walk of the person's own.
    script: Option<Trace>,
}

/// A copy to edit, when the program has no file of its own or differs from it.
struct Scratch {
    /// It is removed when this is dropped.
    folder: TempDir,
    name: String,
}

impl Scratch {
    fn path(&self) -> PathBuf {
        self.folder.path().join(&self.name)
    }
}

pub struct Files {
    source: Option<SourceFile>,
    /// The one that saving may replace without asking.
    trace: Option<TraceFile>,
    scratch: Option<Scratch>,
    /// What the editor is to open, once the terminal is free.
    edit_request: Option<PathBuf>,
    watcher: Option<RecommendedWatcher>,
    reload_due: Option<Instant>,
    events: Sender<Event>,
}

impl Files {
    pub fn new(events: Sender<Event>) -> Self {
        Self { source: None, trace: None, scratch: None, edit_request: None, watcher: None, reload_due: None, events }
    }

    pub fn source_path(&self) -> Option<&Path> {
        self.source.as_ref().map(|source| source.path.as_path())
    }

    /// The program has been read from this file, or written to it.
    pub fn set_source(&mut self, path: PathBuf, text: String) {
        self.watcher = event::watch(&path, self.events.clone());
        self.source = Some(SourceFile { path, text });
    }

    /// Notes what has been read from the program's file. False if it held that before.
    pub fn update_source(&mut self, text: &str) -> bool {
        let Some(source) = &mut self.source else { return true };
        let is_new = source.text != text;
        text.clone_into(&mut source.text);
        is_new
    }

    pub fn trace_path(&self) -> Option<&Path> {
        self.trace.as_ref().map(|trace| trace.path.as_path())
    }

    pub fn opened_trace(&mut self, path: PathBuf, script: Trace) {
        self.watcher = event::watch(&path, self.events.clone());
        self.set_trace(path, Some(script));
    }

    pub fn set_trace(&mut self, path: PathBuf, script: Option<Trace>) {
        self.trace = Some(TraceFile { path, script });
    }

    /// The script that the trace file held when it was last read or written.
    pub fn known_script(&self) -> Option<&Trace> {
        self.trace.as_ref()?.script.as_ref()
    }

    pub fn update_script(&mut self, script: Trace) {
        if let Some(trace) = &mut self.trace {
            trace.script = Some(script);
        }
    }

    pub fn forget_trace(&mut self) {
        self.trace = None;
    }

    pub fn stop_watching(&mut self) {
        self.watcher = None;
    }

    pub fn expect_reload(&mut self) {
        self.reload_due = Some(Instant::now() + RELOAD_DELAY);
    }

    pub fn reload_due(&self) -> Option<Instant> {
        self.reload_due
    }

    /// True, once, when it is time to reload.
    pub fn take_due(&mut self, now: Instant) -> bool {
        self.reload_due.take_if(|due| *due <= now).is_some()
    }

    /// Asks for the editor, on the program's own file if that holds `text`, and else on a copy.
    pub fn request_edit(&mut self, name: &str, text: &str) -> io::Result<()> {
        if let Some(source) = self.source.as_ref().filter(|source| source.text == text) {
            self.edit_request = Some(source.path.clone());
            return Ok(());
        }
        // A copy that did not compile is still there, with the person's changes.
        if self.scratch.is_none() {
            let scratch = Scratch { folder: tempfile::tempdir()?, name: format!("{}.cpp", safe_stem(name)) };
            std::fs::write(scratch.path(), text)?;
            self.scratch = Some(scratch);
        }
        self.edit_request = self.scratch_path();
        Ok(())
    }

    pub fn take_edit_request(&mut self) -> Option<PathBuf> {
        self.edit_request.take()
    }

    pub fn scratch_path(&self) -> Option<PathBuf> {
        self.scratch.as_ref().map(Scratch::path)
    }

    pub fn remove_scratch(&mut self) {
        self.scratch = None;
    }
}
