//! What the current thread can do next, and what it may not.

use super::listing::Listing;
pub use crate::explain::Tone;

#[derive(Debug, Default, PartialEq)]
pub struct Choices {
    /// The thread and its operation.
    pub title: String,
    /// What there is to decide, if anything.
    pub question: &'static str,
    pub list: Listing<Choice>,
    pub highlighted: usize,
    /// Why the list is empty.
    pub standstill: Option<Standstill>,
    /// Why a step would get the thread no further.
    pub hold: Option<Hold>,
}

#[derive(Debug, PartialEq)]
pub struct Choice {
    /// "reads 2 from b1".
    pub action: String,
    pub verdict: Verdict,
    /// The history has a branch that begins with it.
    pub was_taken: bool,
}

#[derive(Debug, PartialEq)]
pub enum Verdict {
    /// It would answer a question.
    Hidden,
    Allowed {
        consequence: String,
        tone: Tone,
        /// For a guess, once the search knows.
        can_be_paid: Option<bool>,
    },
    Forbidden {
        rule: String,
    },
}

#[derive(Debug, PartialEq)]
pub enum Standstill {
    /// Another thread can step, and this is what the current one is doing.
    OthersCanStep {
        activity: String,
    },
    NoneCanStep {
        activity: String,
    },
    Endless,
    Over {
        outcome: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    /// It waits to be notified, and can only wake spuriously.
    Waiting,
    /// It has read the newest store.
    Spinning,
}
