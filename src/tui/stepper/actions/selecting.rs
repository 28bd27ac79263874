//! Moving the cursors, and telling what is under them.

use crate::model::graph::{EventId, ThreadId};
use crate::tui::pane::Pane;
use crate::tui::stepper::Stepper;
use crate::tui::view::Mode;

#[derive(Clone, Copy)]
pub enum Side {
    Left,
    Right,
}

impl Stepper {
    pub(super) fn row(&self, pane: Pane) -> usize {
        if pane == Pane::Choices { self.menu.selected() } else { self.view.row(pane) }
    }

    /// While the help is open, it is what scrolls.
    pub(super) fn scroll(&mut self, pane: Pane, rows: isize) {
        let row = self.row(pane).saturating_add_signed(rows);
        if let Mode::Help { first_line } = *self.view.mode() {
            self.view.set_mode(Mode::Help { first_line: first_line.saturating_add_signed(rows) });
        } else if pane == Pane::Choices {
            self.menu.select(row);
            self.explore();
        } else {
            self.view.go_to_row(pane, row);
        }
    }

    /// The explanation if one is open, and else the focused pane.
    pub(super) fn scroll_topmost(&mut self, rows: isize) {
        let pane = if self.why.is_some() { Pane::Why } else { self.view.focus() };
        self.scroll(pane, rows);
    }

    /// To older or newer stores, to other locations, or to the next thread.
    pub(super) fn go_sideways(&mut self, side: Side) {
        let rightwards = match side {
            Side::Left => -1,
            Side::Right => 1,
        };
        match self.view.focus() {
            Pane::Memory => self.view.scroll_sideways(-rightwards),
            Pane::Views => self.view.scroll_sideways(rightwards),
            _ => self.select_thread(self.neighbour(side)),
        }
    }

    /// The threads stand in a ring.
    fn neighbour(&self, side: Side) -> ThreadId {
        let threads = self.machine().visible_threads();
        let places_on = match side {
            Side::Left => threads.len() - 1,
            Side::Right => 1,
        };
        threads.start + (self.thread - threads.start + places_on) % threads.len()
    }

    pub(super) fn select_thread(&mut self, thread: ThreadId) {
        let threads = self.machine().visible_threads();
        self.thread = thread.clamp(threads.start, threads.end - 1);
        self.why = None;
        self.view.release(Pane::Sources);
        self.rebuild_menu(None);
        self.explore();
    }

    /// A lesson keeps previews back until the person shows an interest in the choices.
    fn explore(&mut self) {
        if let Some(presenter) = &mut self.presenter {
            presenter.explore();
        }
    }

    /// In the graph.
    pub(super) fn event_under_cursor(&self) -> Option<EventId> {
        let machine = self.machine();
        let last = machine.step_count().checked_sub(1)?;
        let row = self.view.row(Pane::Graph).min(last);
        Some(machine.principal(machine.step_starts()[row]))
    }

    pub(super) fn line_under_cursor(&self) -> u32 {
        match self.view.focus() {
            Pane::Sources => self.view.row(Pane::Sources) as u32 + 1,
            Pane::Graph if let Some(event) = self.event_under_cursor() => self.machine().line_of(event),
            _ => self.machine().line(self.thread),
        }
    }

    /// Marks the event under the cursor of the graph or of S, or takes its mark away.
    pub(super) fn toggle_mark(&mut self) {
        let pane = self.view.focus();
        let row = self.view.row(pane);
        let event = match pane {
            Pane::Graph => self.event_under_cursor(),
            _ => self.session.machine.total_order().get(row).copied(),
        };
        self.marked = if event == self.marked { None } else { event };
        self.view.go_to_row(pane, row);
    }

    /// The marked event and the one under the cursor. With no mark, the store that it reads or its neighbour in S.
    pub(super) fn pair_under_cursor(&mut self) -> Option<(EventId, EventId)> {
        if self.view.focus() == Pane::Graph {
            let second = self.event_under_cursor()?;
            let first = self.marked.or(self.machine().graph[second].source_event())?;
            return Some((first, second));
        }
        let order = self.session.machine.total_order();
        let last = order.len().checked_sub(1)?;
        let row = self.view.row(Pane::Order).min(last).max(1);
        let first = self.marked.unwrap_or(order[row - 1]);
        Some((first, *order.get(row)?))
    }
}
