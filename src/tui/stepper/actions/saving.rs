//! Saving the walk and the program, and keeping and taking back what is not saved.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::session::files::{self, Existing, safe_stem};
use crate::session::{Trace, recovery};
use crate::tui::background;
use crate::tui::environment::{Origin, Request};
use crate::tui::keys::Action;
use crate::tui::stepper::Stepper;
use crate::tui::stepper::presenter::Presenter;
use crate::tui::theme::Role;

impl Stepper {
    pub(super) fn suggested_trace_name(&self) -> String {
        match self.files.trace_path() {
            Some(path) => path.to_string_lossy().into(),
            None => format!("{}.trace", safe_stem(&self.session.name)),
        }
    }

    /// Saves the script while the presenter is on it, and else the walk up to here.
    pub(super) fn save(&mut self, path: Option<PathBuf>, existing: Existing) {
        let path = path.unwrap_or_else(|| self.suggested_trace_name().into());
        let script = self.presenter.as_ref().map(Presenter::script).filter(|script| !script.strayed);
        let is_script = script.is_some();
        let text = match script {
            Some(script) => script.trace.to_string(),
            None => self.session.trace().to_string(),
        };

        // A walk that has left a script is another trace, and must not replace the script unasked.
        let is_own = self.files.trace_path() == Some(&path) && (is_script || self.files.known_script().is_none());
        let existing = if is_own { Existing::Replace } else { existing };
        if !self.write(&path, &text, existing, "save") {
            return;
        }

        if is_script && let Some(presenter) = &mut self.presenter {
            presenter.mark_saved();
            self.files.set_trace(path, Trace::parse(&text).ok());
            self.backup.clear();
            return;
        }
        self.files.set_trace(path, None);
        if !self.session.history.has_more_than_current_line() && !self.has_edited_script() {
            self.backup.clear();
        }
    }

    pub(super) fn write_source(&mut self, path: Option<PathBuf>, existing: Existing) {
        let own = self.files.source_path();
        let Some(path) = path.or(own.map(Path::to_owned)) else {
            self.view.say(Role::Bad, "This program has no file yet: name one, as in :write mine.cpp");
            return;
        };
        let existing = if own == Some(&path) { Existing::Replace } else { existing };
        let program = self.machine().program.clone();
        if self.write(&path, program.source.own_text(), existing, "write") {
            self.files.set_source(path, program.source.text().into());
        }
    }

    /// Whether it is saved. `command` is the one to repeat with `!` if the file exists.
    fn write(&mut self, path: &Path, text: &str, existing: Existing, command: &str) -> bool {
        let saved = files::save(path, text, existing);
        let path = path.display();
        match &saved {
            Ok(()) => self.view.say(Role::Synchronized, format!("Saved {path}")),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                self.view.say(Role::Bad, format!("That file exists. To replace it: :{command}! {path}"));
            }
            Err(error) => self.view.say(Role::Bad, format!("Not saved, and nothing is lost: {error}: {path}")),
        }
        saved.is_ok()
    }

    pub(super) fn has_edited_script(&self) -> bool {
        self.presenter.as_ref().is_some_and(Presenter::is_edited)
    }

    pub fn mark_unsaved(&mut self) {
        self.backup.touch();
    }

    /// Everything that is unsaved, as work that another thread can do.
    fn snapshot(&self) -> impl FnOnce() -> String + Send + use<> {
        let edited = self.presenter.as_ref().filter(|presenter| presenter.is_edited()).map(Presenter::script);
        let is_on_script = edited.is_some_and(|script| !script.strayed);
        let script = edited.map(|script| script.trace.clone());
        let history = self.session.history.clone();
        let name = self.session.name.clone();
        let program = self.machine().program.clone();
        let rules = self.machine().rules;

        move || {
            let tree = || history.tree_trace(&name, &program, rules, background::give_way);
            let trace = match script {
                Some(script) if is_on_script => script,
                Some(script) => script.followed_by(tree()),
                None => tree(),
            };
            trace.to_string()
        }
    }

    pub(in crate::tui::stepper) fn write_journal(&mut self) {
        let moves = self.machine().depth();
        self.backup.write_later(self.snapshot(), moves, self.environment.events.clone());
    }

    /// Writes the journal now if anything is unsaved, and gives its path.
    fn secure(&mut self) -> Result<Option<PathBuf>, String> {
        if !self.backup.is_unsaved() {
            return Ok(None);
        }
        self.backup.write_now(self.snapshot()).map(Some)
    }

    /// False, once, if leaving would lose work.
    pub fn may_leave(&mut self) -> bool {
        let Err(reason) = self.secure() else { return true };
        let warning = format!("The walk is unsaved and cannot be kept ({reason}). Save it, or repeat that to lose it.");
        self.view.say(Role::Bad, warning);
        self.backup.warn()
    }

    /// Puts unsaved work in a safe place, and says where.
    pub fn close(&mut self) -> Option<String> {
        let Ok(Some(path)) = self.secure() else { return None };
        self.backup.release();
        Some(format!("What was not saved is kept in {}. The next start offers it back.", path.display()))
    }

    /// The newest walk of this program, or else the newest of all.
    pub(in crate::tui::stepper) fn offer_unsaved(&mut self) {
        let walks = self.environment.journals.as_deref().map(recovery::unsaved).unwrap_or_default();
        let stem = safe_stem(&self.session.name);
        let Some(walk) = walks.iter().find(|walk| walk.stem == stem).or(walks.first()) else { return };

        let key = self.environment.keys.label(Action::Resume);
        let offer = format!("There is an unsaved walk of {}: {key} takes it back, :discard drops it.", walk.stem);
        self.view.say(Role::Warning, offer);
        self.backup.offer(walk.path.clone());
    }

    pub(super) fn take_back_unsaved(&mut self) -> Option<Request> {
        // If there is one, this stepper and its message are about to be replaced.
        self.view.say(Role::Warning, "There is no unsaved walk to take back.");
        let journal = self.backup.offered()?;
        Some(Request::Open(Origin::Journal(journal.to_owned())))
    }

    /// For a stepper that has just been opened on a journal: goes to its end, and keeps writing to it.
    pub fn resume_from(&mut self, journal: PathBuf) {
        let mut done = Ok(());
        if let Some(presenter) = &mut self.presenter {
            done = presenter.seek(&mut self.session, usize::MAX);
            presenter.mark_edited();
        }
        // Only a lesson has a title. Any other journal is a walk to go on with, not a script to present.
        self.presenter.take_if(|presenter| presenter.script().trace.title.is_empty());
        self.files.forget_trace();
        self.files.stop_watching();
        self.backup.resume(journal);

        self.view.say(Role::Synchronized, "The walk is back, with its branches and notes.");
        self.arrive(done);
        self.backup.touch();
    }
}
