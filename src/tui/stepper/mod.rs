//! The stepper's state. Its submodules change it, and `panes` draws it.

mod asking;
mod files;
mod input;
mod menu;
mod outcomes;
mod presenting;
mod prompt;
mod searcher;
mod walking;
mod what_if;

use std::collections::BTreeSet;
use std::time::Instant;

pub use self::asking::Why;
use self::files::Files;
pub use self::input::MOST_BRANCHES;
pub use self::menu::Menu;
pub use self::outcomes::{Change, Key, Outcomes, Reach};
pub use self::presenting::Presenter;
pub use self::prompt::PROMPT_HELP;
pub use self::searcher::Report;
use super::app::Environment;
use super::event::Event;
use super::pane::Pane;
use super::theme::Role;
use crate::explain::Explanation;
use crate::machine::{Activity, Machine};
use crate::model::graph::{EventId, ThreadId};
use crate::session::files::{Content, Document, short_name};
use crate::session::{Done, Session};

pub enum Mode {
    Walking,
    /// With how far it has been scrolled.
    Help(usize),
    Prompt(tui_input::Input),
}

/// Where the person is in each pane. `None` follows the walk.
#[derive(Default)]
pub struct Cursors {
    rows: [Option<usize>; 10],
    /// The row that each pane followed, and how many it had, when it was last drawn.
    drawn: [(usize, usize); 10],
    /// How many stores or locations have been scrolled sideways.
    pub sideways: usize,
    /// The first of two events to compare.
    pub marked: Option<EventId>,
}

impl Cursors {
    /// Tells a pane's size and its natural row, and gives the row to show.
    pub fn place(&mut self, pane: Pane, natural: usize, count: usize) -> usize {
        self.drawn[pane as usize] = (natural, count);
        self.row(pane)
    }

    pub fn row(&self, pane: Pane) -> usize {
        let (natural, count) = self.drawn[pane as usize];
        self.rows[pane as usize].unwrap_or(natural).min(count.saturating_sub(1))
    }

    pub fn set(&mut self, pane: Pane, row: Option<usize>) {
        self.rows[pane as usize] = row;
    }
}

#[derive(Default)]
pub struct Breakpoints {
    pub lines: BTreeSet<u32>,
    pub locations: BTreeSet<String>,
}

pub struct Stepper {
    pub environment: Environment,
    pub session: Session,
    pub thread: ThreadId,
    pub menu: Menu,
    pub mode: Mode,
    pub focus: Pane,
    /// The pane that a small screen shows besides the choices.
    pub front: Pane,
    pub is_zoomed: bool,
    pub cursors: Cursors,
    pub why: Option<Why>,
    pub message: Option<(Role, String)>,
    pub outcomes: Outcomes,
    pub presenter: Option<Presenter>,
    pub breakpoints: Breakpoints,
    pub files: Files,
    past_commands: Vec<String>,
    tickets: u64,
    rng: fastrand::Rng,
}

impl Stepper {
    pub fn new(document: Document, environment: Environment) -> Result<Self, String> {
        let name = short_name(&document.name);
        let (session, trace) = match document.content {
            Content::Program(program) => (Session::new(name, program, environment.config.rules), None),
            Content::Trace(trace) => {
                (trace.open().map_err(|error| format!("{}: {error}", document.name))?, Some(trace))
            }
        };
        let mut stepper = Self {
            files: Files::new(document.path, trace.as_ref(), &session, &environment),
            outcomes: Outcomes::new(environment.events.clone()),
            presenter: trace.map(Presenter::new),
            environment,
            session,
            thread: 0,
            menu: Menu::default(),
            mode: Mode::Walking,
            focus: Pane::Choices,
            front: Pane::Choices,
            is_zoomed: false,
            cursors: Cursors::default(),
            why: None,
            message: None,
            breakpoints: Breakpoints::default(),
            past_commands: Vec::new(),
            tickets: 0,
            rng: fastrand::Rng::new(),
        };
        stepper.settle();
        stepper.begin_presenting();
        stepper.greet();
        Ok(stepper)
    }

    pub fn machine(&self) -> &Machine {
        &self.session.machine
    }

    fn greet(&mut self) {
        let program = &self.machine().program;
        if let Some(warning) = program.warnings.first() {
            self.say(Role::Warning, format!("Warning, {}", warning.one_line(&program.source)));
        }
        self.offer_unsaved();
    }

    pub fn say(&mut self, role: Role, message: impl Into<String>) {
        self.message = Some((role, message.into()));
    }

    /// A message of several lines, such as a compiler's.
    pub fn show_error(&mut self, error: &str) {
        let mut lines = error.lines();
        let mut explanation = Explanation::titled(lines.next().unwrap_or(""));
        lines.for_each(|line| explanation.say(0, line));
        self.explain(explanation, None);
    }

    /// Shows a refusal: in the message line if it is short, and otherwise with its reasons.
    fn report(&mut self, done: Done) {
        match done.map_err(|refused| *refused) {
            Ok(()) => {}
            Err(refused) if refused.explanation.sentences.is_empty() => self.say(Role::Bad, refused.explanation.title),
            Err(refused) => {
                refused.forced.into_iter().for_each(|next| self.select_move(next));
                self.explain(refused.explanation, refused.forced);
            }
        }
    }

    /// Brings everything up to date after the walk has changed.
    fn settle(&mut self) {
        let (machine, threads) = (&self.session.machine, self.session.machine.visible_threads());
        let start = self.thread.clamp(threads.start, threads.end - 1);
        let ready = (start..threads.end)
            .chain(threads.start..start)
            .find(|&thread| machine.activity(thread) == Activity::Ready);
        (self.thread, self.why) = (ready.unwrap_or(start), None);
        self.cursors = Cursors { rows: [None; 10], marked: None, sideways: 0, ..self.cursors };
        self.session.machine.trim_cache();
        self.outcomes.follow(&self.session);
        self.rebuild_menu(None);
    }

    /// The person has changed the walk, the rules or the program.
    fn changed(&mut self, done: Done) {
        self.presenter.iter_mut().for_each(Presenter::leave_script);
        self.files.touch();
        self.settle();
        self.report(done);
    }

    /// Whether the screen has changed.
    pub fn receive(&mut self, event: Event) -> bool {
        match event {
            Event::Searched(report) => {
                let is_current = self.outcomes.receive(*report);
                if is_current {
                    self.rebuild_menu(self.menu.highlighted());
                }
                return is_current;
            }
            Event::Explained(ticket, explanation) => self.receive_explanation(ticket, explanation),
            Event::SearchFailed(crash) => self.say(Role::Bad, format!("The search failed: {crash}")),
            Event::FileChanged => self.files.expect_reload(),
            Event::JournalFailed(reason) => self.say(
                Role::Warning,
                format!(
                    "The unsaved walk cannot be kept on disk ({reason}): save it with {}.",
                    self.environment.keys.label(super::keys::Action::Save)
                ),
            ),
            Event::Terminal(_) | Event::Hangup | Event::Interrupt(_) => {}
        }
        true
    }

    pub fn next_deadline(&self) -> Option<Instant> {
        [
            self.files.journal_due,
            self.files.reload_due,
            self.presenter.as_ref().and_then(|presenter| presenter.autoplay),
        ]
        .into_iter()
        .flatten()
        .min()
    }

    /// Whether the screen has changed.
    pub fn tick(&mut self, now: Instant) -> bool {
        let is_due = |deadline: &mut Instant| *deadline <= now;
        if self.files.journal_due.take_if(is_due).is_some() {
            self.write_journal();
        }
        let (reloads, plays) = (
            self.files.reload_due.take_if(is_due).is_some(),
            self.presenter.as_mut().and_then(|presenter| presenter.autoplay.take_if(is_due)).is_some(),
        );
        if reloads {
            self.reload();
        }
        if plays {
            self.play_on();
        }
        reloads || plays
    }

    pub fn keep_searching(&mut self) {
        self.outcomes.request(&self.session, self.menu.highlighted(), &self.menu.guesses);
    }
}
