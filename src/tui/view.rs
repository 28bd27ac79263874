//! Where the person is looking: the focus, each pane's cursor, and what lies over the panes.
//!
//! Keys change the view, and layouts only read it. A key cannot know how long a list is, so it may move a cursor past
//! the end. The next layout tells where the ends are, as a [`Scroll`], and the view remembers that for the next key.

use rustc_hash::FxHashMap;
use tui_input::Input;

use super::pane::Pane;
use super::theme::Role;
use crate::scene::diagram::{Layer, Layers};
use crate::scene::{Cursor, Window};

#[derive(Default)]
pub enum Mode {
    #[default]
    Walking,
    Help {
        first_line: usize,
    },
    Prompt(Input),
}

/// A reply to the last key. It stays until the next one.
pub struct Message {
    pub role: Role,
    pub text: String,
}

/// What a layout has found out about how far something can scroll.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scroll {
    Rows(Pane, Cursor),
    Sideways(usize),
    Help { first_line: usize },
}

#[derive(Default)]
pub struct View {
    mode: Mode,
    focus: Pane,
    /// The pane that a small screen shows besides the choices.
    front: Pane,
    is_zoomed: bool,
    /// The kinds of arrow that the diagram draws all of.
    layers: Layers,
    cursors: FxHashMap<Pane, Cursor>,
    /// How many stores or locations the focused pane has been scrolled sideways.
    sideways: usize,
    message: Option<Message>,
}

impl View {
    pub fn mode(&self) -> &Mode {
        &self.mode
    }

    pub fn set_mode(&mut self, mode: Mode) {
        self.mode = mode;
    }

    pub fn prompt_mut(&mut self) -> Option<&mut Input> {
        match &mut self.mode {
            Mode::Prompt(input) => Some(input),
            _ => None,
        }
    }

    pub fn message(&self) -> Option<&Message> {
        self.message.as_ref()
    }

    pub fn say(&mut self, role: Role, text: impl Into<String>) {
        self.message = Some(Message { role, text: text.into() });
    }

    pub fn clear_message(&mut self) {
        self.message = None;
    }

    pub fn focus(&self) -> Pane {
        self.focus
    }

    pub fn set_focus(&mut self, pane: Pane) {
        self.focus = pane;
    }

    pub fn front(&self) -> Pane {
        self.front
    }

    pub fn bring_forward(&mut self, pane: Pane) {
        self.front = pane;
    }

    /// Gives a pane the focus, and a place on the screen if it might have none.
    pub fn show(&mut self, pane: Pane) {
        self.focus = pane;
        self.sideways = 0;
        if !matches!(pane, Pane::Choices | Pane::Sources) {
            self.front = pane;
        }
    }

    /// A pane's key shows it, and the same key puts it away.
    pub fn toggle(&mut self, pane: Pane) {
        if self.focus == pane {
            self.focus = Pane::Choices;
            self.front = Pane::Choices;
            self.is_zoomed = false;
        } else {
            self.show(pane);
        }
    }

    /// One layer at a time: the zoom, the focus, the pane in front.
    pub fn close_layer(&mut self) {
        if self.is_zoomed {
            self.is_zoomed = false;
        } else if self.focus != Pane::Choices {
            self.focus = Pane::Choices;
        } else {
            self.front = Pane::Choices;
        }
    }

    pub fn is_zoomed(&self) -> bool {
        self.is_zoomed
    }

    pub fn toggle_zoom(&mut self) {
        self.is_zoomed = !self.is_zoomed;
    }

    pub fn layers(&self) -> Layers {
        self.layers
    }

    pub fn toggle_arrows(&mut self, layer: Layer) {
        self.layers = self.layers.toggled(layer);
        let how_many = if self.layers.has(layer) { "every one is drawn" } else { "only those that matter now" };
        self.say(Role::Plain, format!("Arrows of {}: {how_many}.", layer.words()));
    }

    /// A new explanation is read from its top, beside the other panes.
    pub fn begin_explanation(&mut self) {
        self.release(Pane::Why);
        self.is_zoomed = false;
    }

    /// The row that a pane's cursor is on, as far as its last layout tells.
    pub fn row(&self, pane: Pane) -> usize {
        self.cursors.get(&pane).map_or(0, |cursor| cursor.row())
    }

    /// So many rows of a pane, around its cursor.
    pub fn window(&self, pane: Pane, rows: usize) -> Window {
        Window { rows, cursor: self.cursors.get(&pane).and_then(|cursor| cursor.chosen) }
    }

    pub fn go_to_row(&mut self, pane: Pane, row: usize) {
        self.cursors.entry(pane).or_default().chosen = Some(row);
    }

    /// Lets a pane follow the walk again.
    pub fn release(&mut self, pane: Pane) {
        self.cursors.entry(pane).or_default().chosen = None;
    }

    pub fn release_all(&mut self) {
        self.sideways = 0;
        for cursor in self.cursors.values_mut() {
            cursor.chosen = None;
        }
    }

    pub fn sideways(&self) -> usize {
        self.sideways
    }

    pub fn scroll_sideways(&mut self, by: isize) {
        self.sideways = self.sideways.saturating_add_signed(by);
    }

    pub fn remember(&mut self, scroll: Scroll) {
        match scroll {
            Scroll::Rows(pane, cursor) => {
                self.cursors.insert(pane, cursor);
            }
            Scroll::Sideways(offset) => self.sideways = offset,
            Scroll::Help { first_line } => self.mode = Mode::Help { first_line },
        }
    }
}
