//! The one table of actions, from which the key map, the key bar and the help are all made.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::pane::Pane;
use crate::config::Binding;
use crate::text::suggestion;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    PreviousThread,
    NextThread,
    Up,
    Down,
    First,
    Last,
    Step,
    Skip,
    Run,
    Random,
    Undo,
    Redo,
    Restart,
    Why,
    Show(Pane),
    NextPane,
    PreviousPane,
    Zoom,
    Close,
    CycleOrder,
    Model,
    LoadBuffering,
    Edit,
    Breakpoint,
    Forward,
    Backward,
    Play,
    Note,
    Theme,
    Save,
    Resume,
    Open,
    Prompt,
    Help,
    Quit,
}

/// An action, its name in the config file, and what the help says of it.
pub type Row = (Action, &'static str, &'static str);

#[rustfmt::skip]
pub const SECTIONS: [(&str, &[Row]); 5] = [
    ("Walk", &[
        (Action::PreviousThread, "previous-thread", "previous thread"),
        (Action::NextThread, "next-thread", "next thread"),
        (Action::Up, "up", "previous choice or row"),
        (Action::Down, "down", "next choice or row"),
        (Action::Step, "step", "take it (or press its digit)"),
        (Action::Skip, "skip", "step on to a real choice"),
        (Action::Run, "run", "run to the end"),
        (Action::Random, "random", "one random step"),
        (Action::Undo, "undo", "undo"),
        (Action::Redo, "redo", "redo"),
        (Action::Restart, "restart", "restart"),
    ]),
    ("Look", &[
        (Action::Why, "why", "why? explain what is selected"),
        (Action::Show(Pane::Memory), "memory", "memory"),
        (Action::Show(Pane::Views), "views", "views"),
        (Action::Show(Pane::Order), "order", "seq_cst order S"),
        (Action::Show(Pane::Graph), "graph", "execution graph"),
        (Action::Show(Pane::Outcomes), "outcomes", "outcomes"),
        (Action::Show(Pane::Output), "output", "output and findings"),
        (Action::Show(Pane::History), "history", "history tree"),
        (Action::NextPane, "next-pane", "next pane"),
        (Action::PreviousPane, "previous-pane", "previous pane"),
        (Action::First, "first", "first row"),
        (Action::Last, "last", "last row"),
        (Action::Zoom, "zoom", "give the pane the screen"),
        (Action::Close, "close", "back to the choices"),
    ]),
    ("What if", &[
        (Action::CycleOrder, "cycle-order", "change the memory order"),
        (Action::Model, "model", "next model"),
        (Action::LoadBuffering, "load-buffering", "load buffering, thin air"),
        (Action::Edit, "edit", "edit in $EDITOR"),
        (Action::Breakpoint, "breakpoint", "breakpoint here"),
    ]),
    ("Present", &[
        (Action::Forward, "forward", "next stop of a trace"),
        (Action::Backward, "backward", "previous stop"),
        (Action::Play, "play", "play by itself"),
        (Action::Note, "note", "add a note"),
        (Action::Theme, "theme", "next theme"),
    ]),
    ("Files", &[
        (Action::Save, "save", "save the walk as a trace"),
        (Action::Resume, "resume", "take back an unsaved walk"),
        (Action::Open, "open", "samples and lessons"),
        (Action::Prompt, "prompt", "type a command"),
        (Action::Help, "help", "this help"),
        (Action::Quit, "quit", "quit"),
    ]),
];

fn rows() -> impl Iterator<Item = &'static Row> {
    SECTIONS.iter().flat_map(|(_, rows)| rows.iter())
}

type Key = (KeyCode, KeyModifiers);

/// Terminals differ on whether they report Shift along with a character.
fn normalized(event: KeyEvent) -> Key {
    let is_implied = matches!(event.code, KeyCode::Char(_) | KeyCode::BackTab);
    (event.code, if is_implied { event.modifiers - KeyModifiers::SHIFT } else { event.modifiers })
}

fn parse(text: &str) -> Result<Key, String> {
    let key = match text.chars().collect::<Vec<_>>()[..] {
        [only] => (KeyCode::Char(only), KeyModifiers::NONE),
        _ => crokey::parse(text)
            .map(|key| normalized(KeyEvent::new(*key.codes.first(), key.modifiers)))
            .map_err(|_| format!("`{text}` is not a key"))?,
    };
    match key {
        (KeyCode::Char('1'..='9'), KeyModifiers::NONE) | (KeyCode::Char('c'), KeyModifiers::CONTROL) => {
            Err(format!("`{text}` has a fixed meaning"))
        }
        _ => Ok(key),
    }
}

#[derive(Clone)]
pub struct Keymap {
    /// Each with whether the user chose it.
    bound: Vec<(Key, Action, bool)>,
}

impl Keymap {
    pub fn new(bindings: &[Binding]) -> Result<Self, String> {
        let mut bound: Vec<(Key, Action, bool)> = Vec::new();
        for Binding { action: name, keys, line } in bindings {
            let at = |message: String| format!("line {}, `keys.{name}`: {message}", line.unwrap_or(0));
            let help = || suggestion(name, rows().map(|row| row.1)).unwrap_or("`memorder config` lists them".into());
            let (action, ..) =
                rows().find(|row| row.1 == name).ok_or_else(|| at(format!("there is no such action; {}", help())))?;
            bound.retain(|(_, other, _)| other != action);
            for text in keys {
                let key = parse(text).map_err(at)?;
                if let Some((_, rival, _)) = bound
                    .iter()
                    .find(|(other, rival, is_users)| *other == key && rival != action && *is_users == line.is_some())
                {
                    return Err(at(format!(
                        "`{text}` is also given to `{}`",
                        rows().find(|row| row.0 == *rival).map_or("", |row| row.1)
                    )));
                }
                bound.retain(|(other, ..)| *other != key);
                bound.push((key, *action, line.is_some()));
            }
        }
        Ok(Self { bound })
    }

    pub fn action(&self, event: KeyEvent) -> Option<Action> {
        self.bound.iter().find(|(key, ..)| *key == normalized(event)).map(|(_, action, _)| *action)
    }

    /// The action's keys, as they are written on the screen.
    pub fn labels(&self, action: Action) -> impl Iterator<Item = String> {
        self.bound.iter().filter(move |(_, bound, _)| *bound == action).map(|((code, modifiers), ..)| {
            match (code, modifiers.is_empty()) {
                (KeyCode::Char(' '), true) => "Space".into(),
                (KeyCode::Char(c), true) => c.to_string(),
                (KeyCode::Left, true) => "←".into(),
                (KeyCode::Right, true) => "→".into(),
                (KeyCode::Up, true) => "↑".into(),
                (KeyCode::Down, true) => "↓".into(),
                _ => crokey::KeyCombination::new(*code, *modifiers)
                    .to_string()
                    .replace("Page", "Pg")
                    .replace("Backspace", "Bksp"),
            }
        })
    }

    pub fn label(&self, action: Action) -> String {
        self.labels(action).next().unwrap_or_else(|| "(no key)".into())
    }
}
