//! The stepper's dealings with files: saving, the journal of unsaved work, editing and reloading.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use notify::RecommendedWatcher;
use tempfile::TempDir;

use super::{Presenter, Stepper};
use crate::crash;
use crate::session::files::{self, Content, Document, Existing};
use crate::session::recovery::{self, Journal};
use crate::session::{Session, Trace};
use crate::tui::app::Environment;
use crate::tui::background;
use crate::tui::event::{self, Event};
use crate::tui::keys::Action;
use crate::tui::theme::Role;

/// A burst of keys is written once.
const JOURNAL_DELAY: Duration = Duration::from_millis(150);
/// A long walk takes a while to write, so it is written less often.
const JOURNAL_DELAY_PER_STEP: Duration = Duration::from_micros(100);
/// An editor's save is several changes in quick succession.
const RELOAD_DELAY: Duration = Duration::from_millis(60);

pub struct Files {
    /// The program's own file, with its text as it was last read or written.
    source: Option<(PathBuf, String)>,
    /// The trace file that saving may replace without asking, with what it holds.
    trace: Option<(PathBuf, Option<Trace>)>,
    is_unsaved: bool,
    pub script_is_edited: bool,
    /// Leaving has been refused once, because the journal could not be written.
    is_warned: bool,
    journal: Option<Arc<Mutex<Journal>>>,
    writer: Option<JoinHandle<()>>,
    pub journal_due: Option<Instant>,
    journal_delay: Duration,
    pub reload_due: Option<Instant>,
    pub offered: Option<PathBuf>,
    pub edit_request: Option<PathBuf>,
    /// A copy to edit, when the program has no file of its own or differs from it.
    scratch: Option<(TempDir, PathBuf)>,
    watcher: Option<RecommendedWatcher>,
}

impl Files {
    pub fn new(path: Option<PathBuf>, trace: Option<&Trace>, session: &Session, environment: &Environment) -> Self {
        Self {
            watcher: path.as_ref().and_then(|path| event::watch(path, environment.events.clone())),
            source: path
                .clone()
                .filter(|_| trace.is_none())
                .map(|path| (path, session.machine.program.source.text().into())),
            trace: path.zip(trace).map(|(path, trace)| (path, Some(trace.clone()))),
            is_unsaved: false,
            script_is_edited: false,
            is_warned: false,
            journal: environment.journals.as_ref().map(|folder| Arc::new(Journal::new(folder, &session.name).into())),
            writer: None,
            journal_due: None,
            journal_delay: JOURNAL_DELAY,
            reload_due: None,
            offered: None,
            edit_request: None,
            scratch: None,
        }
    }

    pub fn touch(&mut self) {
        (self.is_unsaved, self.is_warned) = (true, false);
        self.journal_due.get_or_insert_with(|| Instant::now() + self.journal_delay);
    }

    pub fn expect_reload(&mut self) {
        self.reload_due = Some(Instant::now() + RELOAD_DELAY);
    }

    fn with_journal<T>(&mut self, work: impl FnOnce(&mut Journal) -> T) -> Option<T> {
        self.writer.take().map(JoinHandle::join);
        self.journal_due = None;
        self.journal.as_ref().map(|journal| work(&mut journal.lock().unwrap_or_else(PoisonError::into_inner)))
    }
}

impl Stepper {
    /// A pasted program exists nowhere else.
    pub fn unsaved(mut self) -> Self {
        self.files.touch();
        self
    }

    pub fn resumed(mut self, journal: PathBuf) -> Self {
        let done =
            self.presenter.as_mut().map_or(Ok(()), |presenter| presenter.script.seek(&mut self.session, usize::MAX));
        self.presenter.take_if(|presenter| presenter.script.trace.title.is_empty());
        (self.files.trace, self.files.watcher, self.files.offered) = (None, None, None);
        (self.files.journal, self.files.script_is_edited) =
            (Some(Arc::new(Journal::resuming(journal).into())), self.presenter.is_some());
        self.say(Role::Synchronized, "The walk is back, with its branches and notes.");
        self.arrive(done);
        self.unsaved()
    }

    pub(super) fn offer_unsaved(&mut self) {
        let (mut walks, stem) = (
            self.environment.journals.as_deref().map(recovery::unsaved).unwrap_or_default(),
            files::safe_stem(&self.session.name),
        );
        walks.sort_by_key(|walk| walk.stem != stem);
        if let Some(walk) = walks.into_iter().next() {
            let key = self.environment.keys.label(Action::Resume);
            self.say(
                Role::Warning,
                format!("There is an unsaved walk of {}: {key} takes it back, :discard drops it.", walk.stem),
            );
            self.files.offered = Some(walk.path);
        }
    }

    /// Everything that is unsaved, as work that another thread can do.
    fn snapshot(&self) -> impl FnOnce() -> String + Send + use<> {
        let script = self
            .presenter
            .as_ref()
            .filter(|_| self.files.script_is_edited)
            .map(|presenter| presenter.script.trace.clone());
        let is_on_script = self.presenter.as_ref().is_some_and(|presenter| !presenter.script.strayed);
        let (history, name, program, rules) = (
            self.session.history.clone(),
            self.session.name.clone(),
            self.machine().program.clone(),
            self.machine().rules,
        );
        move || {
            let tree = || history.tree_trace(&name, &program, rules, background::give_way);
            match script {
                Some(script) if is_on_script => script,
                Some(script) => script.followed_by(tree()),
                None => tree(),
            }
            .to_string()
        }
    }

    pub(super) fn write_journal(&mut self) {
        if self.files.writer.as_ref().is_some_and(|writer| !writer.is_finished()) {
            return self.files.touch();
        }
        let (Some(journal), text, events) =
            (self.files.journal.clone(), self.snapshot(), self.environment.events.clone())
        else {
            return;
        };
        let write = move || {
            let written = crash::guard(|| journal.lock().unwrap_or_else(PoisonError::into_inner).write(&text()));
            let reason = match written {
                Ok(Ok(())) => return,
                Ok(Err(error)) => error.to_string(),
                Err(crash) => crash.to_string(),
            };
            drop(events.send(Event::JournalFailed(reason)));
        };
        self.files.writer = background::spawn(write);
        self.files.journal_delay = JOURNAL_DELAY + JOURNAL_DELAY_PER_STEP * self.machine().depth().min(10_000) as u32;
    }

    /// Writes the journal now, and gives its path.
    fn secure(&mut self) -> Result<Option<PathBuf>, String> {
        if !self.files.is_unsaved {
            return Ok(None);
        }
        let text = self.snapshot();
        let written = self.files.with_journal(|journal| {
            journal.write(&text()).map(|()| journal.path.clone()).map_err(|error| error.to_string())
        });
        written.unwrap_or(Err("there is no home folder".into())).map(Some)
    }

    /// False, once, if leaving would lose work.
    pub fn may_leave(&mut self) -> bool {
        let Err(reason) = self.secure() else { return true };
        self.say(
            Role::Bad,
            format!("The walk is unsaved and cannot be kept ({reason}). Save it, or repeat that to lose it."),
        );
        std::mem::replace(&mut self.files.is_warned, true)
    }

    pub fn close(&mut self) -> Option<String> {
        let path = self.secure().ok()??;
        self.files.journal = None;
        Some(format!("What was not saved is kept in {}. The next start offers it back.", path.display()))
    }

    pub(super) fn give_up(&mut self) {
        self.files.is_unsaved = false;
        self.files.with_journal(Journal::clear);
    }

    pub(super) fn suggested_trace_name(&self) -> String {
        self.files.trace.as_ref().map_or_else(
            || format!("{}.trace", files::safe_stem(&self.session.name)),
            |(path, _)| path.to_string_lossy().into(),
        )
    }

    fn write(&mut self, path: &Path, text: &str, existing: Existing, command: &str) -> bool {
        let saved = files::save(path, text, existing);
        match &saved {
            Ok(()) => self.say(Role::Synchronized, format!("Saved {}", path.display())),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                self.say(Role::Bad, format!("That file exists. To replace it: :{command}! {}", path.display()))
            }
            Err(error) => self.say(Role::Bad, format!("Not saved, and nothing is lost: {error}: {}", path.display())),
        }
        saved.is_ok()
    }

    pub(super) fn save(&mut self, path: &Path, existing: Existing) {
        let script = self
            .presenter
            .as_ref()
            .filter(|presenter| !presenter.script.strayed)
            .map(|presenter| presenter.script.trace.clone());
        // A walk that has left a script is another trace, and must not replace the script unasked.
        let is_own = self
            .files
            .trace
            .as_ref()
            .is_some_and(|(own, opened)| own == path && (opened.is_none() || script.is_some()));
        let trace = script.clone().unwrap_or_else(|| self.session.trace());
        if !self.write(path, &trace.to_string(), if is_own { Existing::Replace } else { existing }, "save") {
            return;
        }
        self.files.script_is_edited &= script.is_none();
        self.files.trace = Some((path.into(), script.as_ref().and_then(|_| Trace::parse(&trace.to_string()).ok())));
        if script.is_some() || !(self.session.history.has_more_than_current_line() || self.files.script_is_edited) {
            self.give_up();
        }
    }

    pub(super) fn write_source(&mut self, path: Option<&Path>, existing: Existing) {
        let own = self.files.source.as_ref().map(|(own, _)| own.clone());
        let Some(path) = path.map(Path::to_owned).or(own.clone()) else {
            return self.say(Role::Bad, "This program has no file yet: name one, as in :write mine.cpp");
        };
        let text = self.machine().program.source.text().to_owned();
        if self.write(&path, &text, if Some(&path) == own.as_ref() { Existing::Replace } else { existing }, "write") {
            self.files.watcher = event::watch(&path, self.environment.events.clone());
            self.files.source = Some((path, text));
        }
    }

    pub(super) fn edit(&mut self) {
        let text = self.session.machine.program.source.text();
        if let Some((path, _)) = self.files.source.as_ref().filter(|(_, saved)| saved == text) {
            return self.files.edit_request = Some(path.clone());
        }
        // A copy that did not compile is still there, with the person's changes.
        let copy = self.files.scratch.take().map(Ok).unwrap_or_else(|| {
            let folder = tempfile::tempdir()?;
            let path = folder.path().join(format!("{}.cpp", files::safe_stem(&self.session.name)));
            std::fs::write(&path, text).map(|()| (folder, path))
        });
        match copy {
            Ok(copy) => (self.files.edit_request, self.files.scratch) = (Some(copy.1.clone()), Some(copy)),
            Err(error) => self.say(Role::Bad, format!("Cannot make a copy to edit: {error}")),
        }
    }

    pub fn after_editing(&mut self, result: Result<(), String>) {
        match (result, self.files.scratch.as_ref().map(|(_, path)| Document::open(path))) {
            (Err(reason), _) => self.say(Role::Bad, reason),
            (_, None) => self.reload(),
            (_, Some(opened)) => {
                self.files.scratch.take_if(|_| opened.is_ok());
                self.adopt(opened);
            }
        }
    }

    pub(super) fn reload(&mut self) {
        let watched =
            self.files.source.as_ref().map(|(path, _)| path).or(self.files.trace.as_ref().map(|(path, _)| path));
        let Some(opened) = watched.filter(|path| path.exists()).map(|path| Document::open(path)) else { return };
        match (opened.as_ref().map(|document| &document.content), &mut self.files.source) {
            (Ok(Content::Program(program)), Some((_, saved))) if saved == program.source.text() => return,
            (Ok(Content::Program(program)), Some((_, saved))) => *saved = program.source.text().into(),
            _ => {}
        }
        self.adopt(opened);
    }

    fn adopt(&mut self, opened: Result<Document, files::OpenError>) {
        match opened.map(|document| document.content) {
            Err(error) => {
                self.show_error(&format!("The new text cannot be used, so the old one stays.\n{}", error.full))
            }
            Ok(Content::Program(program)) if program.source.text() == self.machine().program.source.text() => {}
            Ok(Content::Program(program)) => {
                let done = self.session.switch(program, self.machine().rules);
                self.say(Role::Changed, "Reloaded. The outcomes pane shows what appeared and what went.");
                self.changed(done);
            }
            Ok(Content::Trace(trace)) => {
                let Some((_, Some(known))) = self.files.trace.as_mut().filter(|(_, known)| {
                    known.as_ref().is_some_and(|known| known.commands != trace.commands || known.source != trace.source)
                }) else {
                    return;
                };
                if self.files.script_is_edited {
                    self.files.trace = None;
                    return self.say(
                        Role::Warning,
                        "The trace has changed on disk. Your unsaved notes are kept, so it is not reloaded.",
                    );
                }
                *known = trace.clone();
                let position = self.presenter.as_ref().map_or(0, |presenter| presenter.script.position());
                let done = self.presenter.insert(Presenter::new(trace)).script.seek(&mut self.session, position);
                self.say(Role::Changed, "The trace has been reloaded.");
                self.arrive(done);
            }
        }
    }
}
