//! Each thread's code, with its position and its locals, in the present.

use super::listing::{Cursor, Listing};

#[derive(Debug, Default, PartialEq)]
pub struct Sources {
    /// `None` if the program has none, or it is the only thread and so among `threads`.
    pub main: Option<Thread>,
    /// With those that `main` is about to start.
    pub threads: Listing<Thread>,
}

#[derive(Debug, PartialEq)]
pub struct Thread {
    pub id: usize,
    pub name: String,
    /// The functions that it is in, outermost first.
    pub calls: Vec<String>,
    /// The header that it is in, if any.
    pub file: Option<String>,
    pub state: State,
    /// So far it only starts and joins threads.
    pub is_routine: bool,
    pub locals: Vec<Local>,
    /// Of the function that it is in, or of the whole file if the person has browsed out of that.
    pub lines: Listing<Line>,
    /// The number of the line that must be in sight.
    pub centre: u32,
    /// Only the current thread has one. It counts the file's lines from 0.
    pub cursor: Option<Cursor>,
}

impl Thread {
    pub fn is_done(&self) -> bool {
        self.state == State::Done
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    NotStarted,
    Ready,
    Done,
    Spinning,
    Stopped,
    Waiting,
}

#[derive(Debug, PartialEq)]
pub struct Local {
    pub name: String,
    pub value: String,
}

#[derive(Debug, Default, PartialEq)]
pub struct Line {
    /// Counted through the program and its headers.
    pub number: u32,
    pub number_in_file: u32,
    pub code: String,
    /// The part of it that is between the braces of the thread's function.
    pub in_body: String,
    /// The name of the thread's latest event on this line.
    pub event: Option<String>,
    /// That event is of the walk's last step.
    pub is_latest: bool,
    /// The thread's next step is here.
    pub is_next: bool,
    pub is_lit: bool,
    pub has_breakpoint: bool,
}
