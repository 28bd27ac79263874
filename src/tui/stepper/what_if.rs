//! Changing an order, the model or the setting for load buffering, and setting breakpoints.

use super::Stepper;
use crate::compile;
use crate::model::{LoadBuffering, Model};
use crate::session::Command;
use crate::tui::pane::Pane;
use crate::tui::theme::Role;

impl Stepper {
    pub(super) fn execute(&mut self, command: &Command) {
        let done = self.session.execute(command);
        self.changed(done);
    }

    pub(super) fn next_model(&mut self) {
        let current = self.machine().rules.model;
        self.execute(&Command::Model(
            Model::DISTINCT.into_iter().find(|&model| model > current).unwrap_or(Model::Cpp17),
        ));
    }

    pub(super) fn next_load_buffering(&mut self) {
        let rules = self.machine().rules;
        self.execute(&Command::LoadBuffering(
            LoadBuffering::ALL[(rules.load_buffering as usize + 1) % LoadBuffering::ALL.len()],
        ));
        if !rules.model.allows_load_buffering() {
            self.say(Role::Warning, format!("{} has no load buffering, whatever the setting.", rules.model));
        }
    }

    fn line_under_cursor(&self) -> u32 {
        match (self.focus, self.event_under_cursor()) {
            (Pane::Sources, _) => self.cursors.row(Pane::Sources) as u32 + 1,
            (Pane::Graph, Some(event)) => self.machine().line_of(event),
            _ => self.machine().line(self.thread),
        }
    }

    /// Only the copy in memory changes.
    pub(super) fn cycle_order(&mut self) {
        let (program, line, focus_row) =
            (self.machine().program.clone(), self.line_under_cursor(), self.cursors.row(self.focus));
        let exact = match self.focus {
            Pane::Sources => None,
            Pane::Graph => self.event_under_cursor().map(|event| self.machine().span_of(event)),
            _ => Some(self.machine().span(self.thread)),
        };
        let on_line = || program.order_sites.iter().find(|site| program.line_of(site.operation) == line);
        let Some(site) = exact.and_then(|span| program.order_site(span)).or_else(on_line) else {
            return self.say(
                Role::Warning,
                format!("Line {line} has no order to change. Tab goes to the source, where ↑↓ pick a line."),
            );
        };
        let (thread, done) =
            (self.thread, self.session.set_text(&compile::with_orders(&program, &[(site, site.next_order())])));
        self.say(
            Role::Changed,
            format!("Line {line} is now {}; your file is unchanged (:write saves it).", site.next_order().name()),
        );
        self.changed(done);
        self.cursors.set(self.focus, Some(focus_row));
        if self.focus == Pane::Sources && self.why.is_none() {
            self.select_thread(thread);
            self.cursors.set(Pane::Sources, Some(focus_row));
        }
    }

    pub(super) fn toggle_breakpoint_here(&mut self) {
        let location = self
            .machine()
            .active_locations()
            .get(self.cursors.row(Pane::Memory))
            .copied()
            .filter(|_| self.focus == Pane::Memory);
        let place = location
            .map_or_else(|| self.line_under_cursor().to_string(), |location| self.machine().location_name(location));
        self.toggle_breakpoint(&place);
    }

    /// A line's number or a location's name.
    pub(super) fn toggle_breakpoint(&mut self, place: &str) {
        let (breakpoints, lines) = (&mut self.breakpoints, self.session.machine.program.source.line_count());
        let (is_set, what) = match place.parse::<u32>() {
            Ok(line) if !(1..=lines).contains(&line) => {
                return self.say(Role::Bad, format!("The program has no line {line}."));
            }
            Ok(line) => (breakpoints.lines.insert(line) || !breakpoints.lines.remove(&line), format!("line {line}")),
            Err(_) => (
                breakpoints.locations.insert(place.into()) || !breakpoints.locations.remove(place),
                format!("any access to {place}"),
            ),
        };
        self.say(
            Role::Changed,
            if is_set {
                format!("Runs now pause before {what}.")
            } else {
                format!("Runs no longer pause before {what}.")
            },
        );
    }
}
