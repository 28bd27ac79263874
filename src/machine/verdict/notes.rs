//! What is no finding, but worth knowing about an execution that goes no further.

use crate::machine::execution::Machine;
use crate::machine::waiting::{Activity, Prospect};
use crate::text::list;

impl Machine {
    pub fn notes(&self) -> Vec<String> {
        if self.has_exited() { self.notes_on_exit() } else { self.notes_on_endless_loops() }
    }

    /// The threads that the program's exit leaves behind.
    fn notes_on_exit(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for thread in self.stuck().abandoned {
            notes.push(format!("when the program exits, the detached thread {}", self.describe_wait(thread)));
        }

        let unjoined = self.thread_ids().filter(|&thread| self.outlives_main(thread));
        let names: Vec<String> = unjoined.map(|thread| self.thread_name(thread)).collect();
        if !names.is_empty() {
            let names = list(names);
            notes.push(format!(
                "nothing joins {names}, which the program's exit may stop at any point; the outcomes are those in \
                 which every thread goes as far as it can"
            ));
        }
        notes
    }

    fn notes_on_endless_loops(&self) -> Vec<String> {
        let Prospect::Closed { working } = self.prospect() else { return Vec::new() };
        let note = |thread| {
            let name = self.thread_name(thread);
            format!("{name} can go round the loop on {} for ever", self.place(self.waiting_line(thread)))
        };
        working.into_iter().filter(|&thread| self.activity(thread) == Activity::Spinning).map(note).collect()
    }
}
