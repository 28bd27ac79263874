//! The lines and locations before which a run pauses.

use std::collections::BTreeSet;

use crate::machine::Machine;
use crate::model::graph::ThreadId;

#[derive(Default)]
pub struct Breakpoints {
    lines: BTreeSet<u32>,
    locations: BTreeSet<String>,
}

impl Breakpoints {
    pub fn is_on_line(&self, line: u32) -> bool {
        self.lines.contains(&line)
    }

    pub fn is_on_location(&self, name: &str) -> bool {
        self.locations.contains(name)
    }

    /// Whether it is now set.
    pub fn toggle_line(&mut self, line: u32) -> bool {
        toggle(&mut self.lines, line)
    }

    /// Whether it is now set.
    pub fn toggle_location(&mut self, name: &str) -> bool {
        toggle(&mut self.locations, name.to_owned())
    }

    /// The one that the thread's next step meets, in words. A run asks at every step, so none must cost nothing.
    pub fn ahead_of(&self, machine: &Machine, thread: ThreadId) -> Option<String> {
        if !self.lines.is_empty() && self.is_on_line(machine.line(thread)) {
            return Some(machine.place(machine.line(thread)).to_string());
        }
        if self.locations.is_empty() {
            return None;
        }
        let name = machine.location_name(machine.location(thread)?);
        self.is_on_location(&name).then_some(name)
    }
}

fn toggle<T: Ord>(set: &mut BTreeSet<T>, member: T) -> bool {
    let was_set = set.remove(&member);
    if !was_set {
        set.insert(member);
    }
    !was_set
}
