//! What keys, clicks and pastes do.

use crossterm::event::{KeyCode, KeyEvent};

use super::{Mode, Stepper};
use crate::model::graph::ThreadId;
use crate::session::Command;
use crate::tui::app::{Pointer, Request};
use crate::tui::canvas::Hit;
use crate::tui::keys::Action;
use crate::tui::pane::Pane;
use crate::tui::theme::Role;

const PAGE: isize = 10;
pub const MOST_BRANCHES: usize = 40;

impl Stepper {
    pub fn key(&mut self, key: KeyEvent) -> Option<Request> {
        let action = self.environment.keys.action(key);
        let is_paging = matches!(key.code, KeyCode::PageUp | KeyCode::PageDown) && self.presenter.is_none();
        self.message = None;
        match (&mut self.mode, action, key.code) {
            (Mode::Prompt(_), ..) => return self.prompt_key(key),
            (Mode::Help(_), Some(Action::Up | Action::Down | Action::Forward | Action::Backward), _) => self.scroll(
                Pane::Why,
                [-1, 1, -PAGE, PAGE][[Action::Up, Action::Down, Action::Backward, Action::Forward]
                    .iter()
                    .position(|own| Some(*own) == action)?],
            ),
            (Mode::Help(_), ..) => self.mode = Mode::Walking,
            (_, _, KeyCode::Char(digit @ '1'..='9')) if key.modifiers.is_empty() => {
                self.take_choice(digit as usize - '1' as usize)
            }
            (_, Some(Action::Forward | Action::Backward), code) if is_paging => {
                self.scroll(self.scrolled_pane(), if code == KeyCode::PageUp { -PAGE } else { PAGE })
            }
            (_, action, _) => return self.act(action?),
        }
        None
    }

    pub fn paste(&mut self, text: String) -> Option<Request> {
        match &mut self.mode {
            Mode::Prompt(input) => {
                *input = format!("{}{}", input.value(), text.split_whitespace().collect::<Vec<_>>().join(" ")).into()
            }
            _ if text.contains([';', '{']) => return Some(Request::Paste(text)),
            _ => self.say(Role::Warning, "That is not a program. To paste a command, open the prompt first."),
        }
        None
    }

    pub fn pointer(&mut self, pointer: Pointer) -> Option<Request> {
        match pointer {
            Pointer::Scroll(Hit::Pane(pane) | Hit::Row(pane, _), rows) => self.scroll(pane, rows),
            Pointer::Scroll(Hit::Thread(_) | Hit::Line(..), rows) => self.scroll(Pane::Sources, rows),
            Pointer::Scroll(..) => {}
            Pointer::Click(_) if !matches!(self.mode, Mode::Walking) => self.mode = Mode::Walking,
            Pointer::Click(Hit::Action(action)) => return self.act(action),
            Pointer::Click(Hit::Pane(Pane::Why)) => {}
            Pointer::Click(Hit::Pane(pane)) => self.show(pane),
            Pointer::Click(Hit::Line(thread, line)) if thread == self.thread => {
                self.focus = Pane::Sources;
                self.cursors.set(Pane::Sources, Some(line as usize - 1));
            }
            Pointer::Click(Hit::Thread(thread) | Hit::Line(thread, _)) => {
                self.focus = Pane::Choices;
                self.select_thread(thread);
            }
            // The first click highlights a row, and the second acts on it.
            Pointer::Click(Hit::Row(pane, row)) if pane == self.focus && row == self.row(pane) => self.enter(),
            Pointer::Click(Hit::Row(pane, row)) => {
                self.focus = pane;
                self.scroll(pane, row as isize - self.row(pane) as isize);
            }
        }
        None
    }

    fn row(&self, pane: Pane) -> usize {
        if pane == Pane::Choices { self.menu.selected } else { self.cursors.row(pane) }
    }

    fn scrolled_pane(&self) -> Pane {
        if self.why.is_some() { Pane::Why } else { self.focus }
    }

    fn scroll(&mut self, pane: Pane, rows: isize) {
        let row = self.row(pane).saturating_add_signed(rows);
        match (&mut self.mode, pane) {
            (Mode::Help(first), _) => *first = first.saturating_add_signed(rows),
            (_, Pane::Choices) => self.menu.selected = row.min(self.menu.moves.len().saturating_sub(1)),
            _ => self.cursors.set(pane, Some(row)),
        }
    }

    pub(super) fn select_thread(&mut self, thread: ThreadId) {
        let threads = self.machine().visible_threads();
        (self.thread, self.why) = (thread.clamp(threads.start, threads.end - 1), None);
        self.cursors.set(Pane::Sources, None);
        self.rebuild_menu(None);
    }

    fn sideways(&mut self, right: bool) {
        let threads = self.machine().visible_threads();
        match self.focus {
            Pane::Memory => {
                self.cursors.sideways = self.cursors.sideways.saturating_add_signed(if right { -1 } else { 1 })
            }
            Pane::Views => {
                self.cursors.sideways = self.cursors.sideways.saturating_add_signed(if right { 1 } else { -1 })
            }
            _ => self.select_thread(
                threads.start
                    + (self.thread - threads.start + if right { 1 } else { threads.len() - 1 }) % threads.len(),
            ),
        }
    }

    fn show(&mut self, pane: Pane) {
        (self.focus, self.cursors.sideways) = (pane, 0);
        if !matches!(pane, Pane::Choices | Pane::Sources) {
            self.front = pane;
        }
    }

    fn cycle_focus(&mut self, by: usize) {
        let at = Pane::CYCLE.iter().position(|&pane| pane == self.focus).unwrap_or(0);
        self.why = None;
        self.show(Pane::CYCLE[(at + by) % Pane::CYCLE.len()]);
    }

    /// One layer at a time: the explanation, the zoom, the focus, the pane in front.
    fn close_layer(&mut self) {
        if self.why.take().is_none()
            && !std::mem::take(&mut self.is_zoomed)
            && std::mem::replace(&mut self.focus, Pane::Choices) == Pane::Choices
        {
            self.front = Pane::Choices;
        }
    }

    fn enter(&mut self) {
        let row = self.cursors.row(self.focus);
        match self.focus {
            _ if self.why.take().is_some() => {}
            Pane::Outcomes => match self.outcomes.rows.get_index(row).map(|key| self.outcomes.witness(key)) {
                Some(Some((_, moves))) => {
                    let moves = moves.to_vec();
                    self.walk_to(&moves);
                    self.cursors.set(Pane::Outcomes, Some(row));
                }
                _ => self.say(Role::Warning, "No execution leads there."),
            },
            Pane::History => self
                .session
                .history
                .branches(MOST_BRANCHES)
                .get(row)
                .into_iter()
                .for_each(|branch| self.walk_along(branch)),
            Pane::Graph | Pane::Order => {
                let event = if self.focus == Pane::Graph {
                    self.event_under_cursor()
                } else {
                    self.session.machine.total_order().get(row).copied()
                };
                self.cursors.marked = event.filter(|_| event != self.cursors.marked);
                self.cursors.set(self.focus, Some(row));
            }
            _ => self.take_choice(self.menu.selected),
        }
    }

    fn act(&mut self, action: Action) -> Option<Request> {
        match action {
            Action::PreviousThread | Action::NextThread => self.sideways(action == Action::NextThread),
            Action::Up => self.scroll(self.scrolled_pane(), -1),
            Action::Down => self.scroll(self.scrolled_pane(), 1),
            Action::First => self.scroll(self.scrolled_pane(), isize::MIN),
            Action::Last => self.scroll(self.scrolled_pane(), isize::MAX),
            Action::Forward if self.presenter.is_some() => self.forward(),
            Action::Backward if self.presenter.is_some() => self.backward(),
            Action::Step => self.enter(),
            Action::Forward => self.take_choice(self.menu.selected),
            Action::Undo | Action::Backward => self.undo(),
            Action::Skip => self.skip(),
            Action::Run => self.run(None),
            Action::Random => self.random_step(),
            Action::Redo => self.redo(),
            Action::Restart => {
                self.thread = 0;
                self.execute(&Command::Restart);
            }
            Action::Why if self.why.is_some() => self.why = None,
            Action::Why if self.hides_answer() => self.forward(),
            Action::Why => self.ask_why(),
            Action::Show(pane) if self.focus == pane => {
                (self.focus, self.front, self.is_zoomed) = (Pane::Choices, Pane::Choices, false)
            }
            Action::Show(pane) => self.show(pane),
            Action::NextPane => self.cycle_focus(1),
            Action::PreviousPane => self.cycle_focus(Pane::CYCLE.len() - 1),
            Action::Zoom => self.is_zoomed ^= true,
            Action::Close => self.close_layer(),
            Action::CycleOrder => self.cycle_order(),
            Action::Model => self.next_model(),
            Action::LoadBuffering => self.next_load_buffering(),
            Action::Edit => self.edit(),
            Action::Breakpoint => self.toggle_breakpoint_here(),
            Action::Play => self.toggle_autoplay(),
            Action::Note => self.open_prompt("note "),
            Action::Theme => self.environment.theme = self.environment.theme.next(),
            Action::Save => self.open_prompt(&format!("save {}", self.suggested_trace_name())),
            Action::Prompt => self.open_prompt(""),
            Action::Help => self.mode = Mode::Help(0),
            Action::Resume => return self.resume(),
            Action::Open => return Some(Request::Picker),
            Action::Quit => return Some(Request::Quit),
        }
        None
    }
}
