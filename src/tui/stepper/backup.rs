//! Keeps unsaved work in a journal, so that a quit, a kill or a crash loses none of it.
//!
//! A change makes a write due a moment later, and another thread does it. Only leaving waits for the disk.

use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crate::crash;
use crate::session::recovery::Journal;
use crate::tui::background;
use crate::tui::event::{Event, News};

/// A burst of keys is written once.
const DELAY: Duration = Duration::from_millis(150);
/// A long walk takes a while to write, so it is written less often, up to a point.
const DELAY_PER_MOVE: Duration = Duration::from_micros(100);
const MOST_DELAYING_MOVES: usize = 10_000;

pub struct Backup {
    /// `None` if there is no folder for one.
    journal: Option<Arc<Mutex<Journal>>>,
    writer: Option<JoinHandle<()>>,
    is_unsaved: bool,
    /// Leaving has been refused once, because the journal could not be written.
    is_warned: bool,
    due: Option<Instant>,
    delay: Duration,
    /// The journal of an earlier walk, which the person may take back.
    offered: Option<PathBuf>,
}

impl Backup {
    pub fn new(folder: Option<&Path>, name: &str) -> Self {
        let journal = folder.map(|folder| shared(Journal::new(folder, name)));
        Self { journal, writer: None, is_unsaved: false, is_warned: false, due: None, delay: DELAY, offered: None }
    }

    /// Goes on in the journal of an earlier walk.
    pub fn resume(&mut self, journal: PathBuf) {
        self.journal = Some(shared(Journal::resuming(journal)));
        self.offered = None;
    }

    pub fn offer(&mut self, journal: PathBuf) {
        self.offered = Some(journal);
    }

    pub fn offered(&self) -> Option<&Path> {
        self.offered.as_deref()
    }

    pub fn discard_offered(&mut self) {
        if let Some(journal) = self.offered.take() {
            Journal::resuming(journal).clear();
        }
    }

    /// There is something new to keep.
    pub fn touch(&mut self) {
        self.is_unsaved = true;
        self.is_warned = false;
        self.due.get_or_insert_with(|| Instant::now() + self.delay);
    }

    pub fn is_unsaved(&self) -> bool {
        self.is_unsaved
    }

    /// Notes that the person is warned of losing work. Whether they had been already.
    pub fn warn(&mut self) -> bool {
        std::mem::replace(&mut self.is_warned, true)
    }

    pub fn due(&self) -> Option<Instant> {
        self.due
    }

    /// True, once, when it is time to write. While the last write goes on, the next is put off.
    pub fn take_due(&mut self, now: Instant) -> bool {
        let was_due = self.due.take_if(|due| *due <= now).is_some();
        let is_writing = self.writer.as_ref().is_some_and(|writer| !writer.is_finished());
        if was_due && is_writing {
            self.touch();
        }
        was_due && !is_writing
    }

    /// `moves` is the length of the walk that `text` gives.
    pub fn write_later(&mut self, text: impl FnOnce() -> String + Send + 'static, moves: usize, events: Sender<Event>) {
        let Some(journal) = self.journal.clone() else { return };
        self.writer = background::spawn(move || match crash::guard(|| lock(&journal).write(&text())) {
            Ok(Ok(())) => {}
            Ok(Err(error)) => News::JournalFailed(error.to_string()).post(&events),
            Err(crash) => News::JournalFailed(crash.to_string()).post(&events),
        });
        self.delay = DELAY + DELAY_PER_MOVE * moves.min(MOST_DELAYING_MOVES) as u32;
    }

    /// Gives the journal's path.
    pub fn write_now(&mut self, text: impl FnOnce() -> String) -> Result<PathBuf, String> {
        let mut journal = self.idle_journal().ok_or("there is no home folder")?;
        journal.write(&text()).map_err(|error| error.to_string())?;
        Ok(journal.path.clone())
    }

    /// The work is saved, or not wanted.
    pub fn clear(&mut self) {
        self.is_unsaved = false;
        if let Some(mut journal) = self.idle_journal() {
            journal.clear();
        }
    }

    /// Lets go of the journal, so that another stepper may offer it.
    pub fn release(&mut self) {
        self.journal = None;
    }

    /// Waits for the write that is going on, and calls off the one that is due.
    fn idle_journal(&mut self) -> Option<MutexGuard<'_, Journal>> {
        if let Some(writer) = self.writer.take() {
            // It reports its own failures.
            writer.join().ok();
        }
        self.due = None;
        self.journal.as_deref().map(lock)
    }
}

fn shared(journal: Journal) -> Arc<Mutex<Journal>> {
    Arc::new(Mutex::new(journal))
}

fn lock(journal: &Mutex<Journal>) -> MutexGuard<'_, Journal> {
    journal.lock().unwrap_or_else(PoisonError::into_inner)
}
