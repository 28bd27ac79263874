//! What a scene is made from: a walk, and what the person has picked, asked and learnt about it.
//!
//! Whoever shows scenes owns these things, and lends them as a [`Subject`] for each one. The [`Menu`] holds the moves
//! on offer, the [`Survey`] what the searches have found, and [`Breakpoints`] where a run pauses.

mod breakpoints;
mod menu;
mod survey;

pub use self::breakpoints::Breakpoints;
pub use self::menu::Menu;
pub use self::survey::{Key, Order, Report, Start, Survey};
use crate::explain::Explanation;
use crate::machine::{Machine, Move};
use crate::model::graph::{EventId, ThreadId};
use crate::session::{Command, History, Question, Script};

/// How many of the history's branches are listed.
pub const MOST_BRANCHES: usize = 40;

pub struct Subject<'s> {
    pub name: &'s str,
    /// Moves are tried on it, and each is undone.
    pub machine: &'s mut Machine,
    pub history: &'s History,
    pub thread: ThreadId,
    /// It remembers the words for its moves.
    pub menu: &'s mut Menu,
    pub survey: &'s Survey,
    pub breakpoints: &'s Breakpoints,
    /// The first of two events to compare.
    pub marked: Option<EventId>,
    pub inquiry: Option<Inquiry<'s>>,
    pub presentation: Option<Presentation<'s>>,
}

impl Subject<'_> {
    pub fn hides_answer(&self) -> bool {
        self.presentation.is_some_and(Presentation::hides_answer)
    }
}

/// An explanation that is open.
#[derive(Clone, Copy)]
pub struct Inquiry<'s> {
    pub explanation: &'s Explanation,
    /// The move whose graph it is about.
    pub forced: Option<Move>,
    /// A search will add to it.
    pub is_unfinished: bool,
}

/// A trace that is being presented.
#[derive(Clone, Copy)]
pub struct Presentation<'s> {
    pub script: &'s Script,
    /// To the question at this stop, once it has been asked for.
    pub answer: Option<&'s str>,
    pub is_playing: bool,
}

impl<'s> Presentation<'s> {
    pub fn question(self) -> Option<&'s Question> {
        match self.script.current() {
            Some(Command::Ask(question)) if !self.script.strayed => Some(question),
            _ => None,
        }
    }

    /// While a question is open, nothing on the screen may give its answer away.
    pub fn hides_answer(self) -> bool {
        self.question().is_some() && self.answer.is_none()
    }
}
