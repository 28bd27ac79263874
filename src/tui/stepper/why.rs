//! The open explanation. What needs a search is worked out in the background, and added when it comes.

use std::fmt::Display;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::Sender;

use crate::crash;
use crate::explain::Explanation;
use crate::machine::{Machine, Move};
use crate::program::Program;
use crate::scene::subject::Inquiry;
use crate::session::Session;
use crate::tui::background;
use crate::tui::event::{Event, News};

/// An answer may come after its question has been closed, so each question has a ticket of its own.
static NEXT_TICKET: AtomicU64 = AtomicU64::new(0);

pub struct Why {
    explanation: Explanation,
    /// The move whose graph it is about.
    forced: Option<Move>,
    /// At the end of the execution that it is about, unless that is the walk.
    example: Option<Machine>,
    awaited: Option<Errand>,
}

/// Background work, which is cancelled when nobody waits for it any more.
struct Errand {
    ticket: u64,
    cancel: Arc<AtomicBool>,
}

impl Drop for Errand {
    fn drop(&mut self) {
        self.cancel.store(true, Relaxed);
    }
}

impl Why {
    pub fn new(explanation: Explanation, forced: Option<Move>, program: &Arc<Program>) -> Self {
        Self { example: explanation.example_machine(program), explanation, forced, awaited: None }
    }

    pub fn inquiry(&self) -> Inquiry<'_> {
        Inquiry {
            explanation: &self.explanation,
            forced: self.forced,
            example: self.example.as_ref(),
            is_unfinished: self.awaited.is_some(),
        }
    }

    /// Has `work` done on a copy of the machine's walk. Its result comes as [`News::Explained`].
    pub fn add_later(
        &mut self,
        machine: &Machine,
        events: Sender<Event>,
        work: impl FnOnce(&mut Session, &AtomicBool) -> Explanation + Send + 'static,
    ) {
        let ticket = NEXT_TICKET.fetch_add(1, Relaxed);
        let cancel = Arc::<AtomicBool>::default();
        self.awaited = Some(Errand { ticket, cancel: cancel.clone() });

        let program = machine.program.clone();
        let rules = machine.rules;
        let moves: Vec<Move> = machine.moves().collect();
        let answer = move || {
            let mut session = Session::new("", program, rules);
            match session.walk_to(&moves) {
                Ok(()) => work(&mut session, &cancel),
                Err(refused) => refused.explanation,
            }
        };
        let started = background::spawn(move || {
            let explanation = crash::guard(answer).unwrap_or_else(failure);
            News::Explained(ticket, Box::new(explanation)).post(&events);
        });
        if started.is_none() {
            self.receive(ticket, failure("the system has no thread to spare"), &machine.program);
        }
    }

    /// A bare question is replaced by its answer. A longer explanation gains the answer as its last sentence.
    pub fn receive(&mut self, ticket: u64, more: Explanation, program: &Arc<Program>) {
        let answered = self.awaited.take_if(|errand| errand.ticket == ticket);
        if answered.is_none() {
            return;
        }
        if self.explanation.sentences.is_empty() {
            *self = Self::new(more, None, program);
        } else if !more.title.is_empty() {
            self.explanation.say(0, more.title);
        }
    }
}

fn failure(reason: impl Display) -> Explanation {
    Explanation::titled(format!("The search failed: {reason}"))
}
