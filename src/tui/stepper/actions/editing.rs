//! Editing the program, and loading it again when its file has changed.

use std::path::PathBuf;
use std::sync::Arc;

use crate::program::Program;
use crate::session::Trace;
use crate::session::files::{Content, Document, OpenError};
use crate::tui::stepper::Stepper;
use crate::tui::stepper::presenter::Presenter;
use crate::tui::theme::Role;

impl Stepper {
    pub(super) fn edit(&mut self) {
        let text = self.session.machine.program.source.text();
        if let Err(error) = self.files.request_edit(&self.session.name, text) {
            self.view.say(Role::Bad, format!("Cannot make a copy to edit: {error}"));
        }
    }

    pub fn take_edit_request(&mut self) -> Option<PathBuf> {
        self.files.take_edit_request()
    }

    pub fn after_editing(&mut self, result: Result<(), String>) {
        if let Err(reason) = result {
            self.view.say(Role::Bad, reason);
        } else if let Some(copy) = self.files.scratch_path() {
            let opened = Document::open(&copy, &self.environment.setup);
            if opened.is_ok() {
                self.files.remove_scratch();
            }
            self.adopt(opened);
        } else {
            self.reload();
        }
    }

    pub(in crate::tui::stepper) fn reload(&mut self) {
        let watched = self.files.source_path().or(self.files.trace_path());
        let Some(path) = watched.filter(|path| path.exists()) else { return };
        let opened = Document::open(path, &self.environment.setup);
        let is_new = match &opened {
            Ok(Document { content: Content::Program(program), .. }) => self.files.update_source(program.source.text()),
            _ => true,
        };
        if is_new {
            self.adopt(opened);
        }
    }

    fn adopt(&mut self, opened: Result<Document, OpenError>) {
        match opened.map(|document| document.content) {
            Ok(Content::Program(program)) => self.adopt_program(program),
            Ok(Content::Trace(trace)) => self.adopt_script(trace),
            Err(error) => {
                self.show_error(&format!("The new text cannot be used, so the old one stays.\n{}", error.full));
            }
        }
    }

    fn adopt_program(&mut self, program: Arc<Program>) {
        if program.source.text() == self.machine().program.source.text() {
            return;
        }
        let done = self.session.switch(program, self.machine().rules);
        self.view.say(Role::Changed, "Reloaded. The outcomes pane shows what appeared and what went.");
        self.changed(done);
    }

    /// The presentation goes on from the same place.
    fn adopt_script(&mut self, trace: Trace) {
        let differs = |known: &Trace| known.commands != trace.commands || known.source != trace.source;
        if !self.files.known_script().is_some_and(differs) {
            return;
        }
        if self.has_edited_script() {
            self.files.forget_trace();
            let warning = "The trace has changed on disk. Your unsaved notes are kept, so it is not reloaded.";
            self.view.say(Role::Warning, warning);
            return;
        }

        self.files.update_script(trace.clone());
        let position = self.presenter.as_ref().map_or(0, |presenter| presenter.script().position());
        let presenter = self.presenter.insert(Presenter::new(trace));
        let done = presenter.seek(&mut self.session, position);
        self.view.say(Role::Changed, "The trace has been reloaded.");
        self.arrive(done);
    }
}
