//! The `:` prompt. It takes a trace's commands, and those that only make sense for a person.

use std::path::Path;

use clap::ValueEnum;
use crossterm::event::{Event as Input, KeyCode, KeyEvent};
use tui_input::backend::crossterm::EventHandler;

use super::{Mode, Stepper};
use crate::config::ThemeName;
use crate::session::files::Existing;
use crate::session::recovery::Journal;
use crate::session::{Claim, Command};
use crate::tui::app::Request;
use crate::tui::pane::Pane;
use crate::tui::theme::Role;

pub const PROMPT_HELP: [(&str, &str); 15] = [
    ("why r1 == 0", "how, or why not"),
    ("why a1 b2", "how two events are ordered"),
    ("step T2 reads a1", "a move by name"),
    ("run 100", "so many steps"),
    ("model c++17", "any of the eight"),
    ("order 7 release", "rewrite line 7's order"),
    ("break 7, break x", "on a line or a location"),
    ("note TEXT", "narration for this step"),
    ("ask TEXT => CLAIM", "a question"),
    ("expect CLAIM", "a check for replay"),
    ("save FILE", "save! replaces a file"),
    ("write FILE", "save the changed program"),
    ("open FILE", "or a sample's name"),
    ("theme light, ascii", "how it looks"),
    ("quit!", "quit and keep nothing"),
];

impl Stepper {
    pub(super) fn open_prompt(&mut self, text: &str) {
        self.mode = Mode::Prompt(text.into());
    }

    pub(super) fn prompt_key(&mut self, key: KeyEvent) -> Option<Request> {
        let Mode::Prompt(input) = &mut self.mode else { return None };
        match key.code {
            KeyCode::Esc => self.mode = Mode::Walking,
            KeyCode::Up | KeyCode::Down => {
                let at = self
                    .past_commands
                    .iter()
                    .position(|past| past == input.value())
                    .unwrap_or(self.past_commands.len());
                *input = self
                    .past_commands
                    .get(if key.code == KeyCode::Up { at.saturating_sub(1) } else { at + 1 })
                    .map_or("", String::as_str)
                    .into();
            }
            KeyCode::Enter => {
                let line = input.value().trim().to_owned();
                self.mode = Mode::Walking;
                self.past_commands.retain(|past| *past != line);
                self.past_commands.push(line.clone());
                return self.command(&line);
            }
            _ => drop(input.handle_event(&Input::Key(key))),
        }
        None
    }

    fn command(&mut self, line: &str) -> Option<Request> {
        let (word, rest) = line.split_once(' ').map_or((line, ""), |(word, rest)| (word, rest.trim()));
        let existing = if word.ends_with('!') { Existing::Replace } else { Existing::Keep };
        let home = rest.strip_prefix("~/").zip(std::env::home_dir()).map(|(inside, home)| home.join(inside));
        let path = home.as_deref().or((!rest.is_empty()).then(|| Path::new(rest)));
        match (word.trim_end_matches('!'), rest) {
            ("", _) => {}
            ("q" | "quit", "") => {
                (existing == Existing::Replace).then(|| self.give_up());
                return Some(Request::Quit);
            }
            ("save" | "w", _) => self.save(path.unwrap_or(Path::new(&self.suggested_trace_name())), existing),
            ("write", _) => self.write_source(path, existing),
            ("open", _) => return Some(path.map_or(Request::Picker, |path| Request::Open(path.into()))),
            ("resume", "") => return self.resume(),
            ("discard", "") => self.files.offered.take().into_iter().for_each(|path| Journal::resuming(path).clear()),
            ("run", "") => self.run(None),
            ("run", _) if let Ok(steps) = rest.parse() => self.run(Some(steps)),
            ("redo", "") => self.redo(),
            ("break", "") => self.toggle_breakpoint_here(),
            ("break", place) => self.toggle_breakpoint(place),
            ("edit", "") => self.edit(),
            ("play", "") => self.toggle_autoplay(),
            ("help", _) => self.mode = Mode::Help(0),
            ("ascii", "") => self.environment.theme.ascii ^= true,
            ("theme", name) => match ThemeName::from_str(name, true) {
                Ok(name) => self.environment.theme.name = name,
                Err(_) => self.say(Role::Bad, "The themes are dark, light and mono."),
            },
            ("why", "") => self.ask_why(),
            ("why", _) if let Some(claim) = self.pair_claim(rest) => self.explain_claim(&claim),
            _ => match Command::parse(line) {
                Err(reason) => self.say(Role::Bad, reason),
                Ok(Command::Why(claim)) => self.explain_claim(&claim),
                Ok(Command::Show(name)) => self.front = Pane::named(&name).unwrap_or(self.front),
                Ok(command @ (Command::Note(_) | Command::Ask(_) | Command::Expect(..))) => self.annotate(command),
                Ok(command) => self.execute(&command),
            },
        }
        None
    }

    /// `a1 b2`, for short.
    fn pair_claim(&self, text: &str) -> Option<Claim> {
        let (first, second) = text
            .split_once(' ')
            .filter(|(first, second)| self.machine().find_event(first).is_some() && !second.trim().contains(' '))?;
        Claim::parse(&format!("{first} happens before {second}")).ok()
    }

    pub(super) fn resume(&mut self) -> Option<Request> {
        self.say(Role::Warning, "There is no unsaved walk to take back.");
        self.files.offered.clone().map(Request::Resume)
    }
}
