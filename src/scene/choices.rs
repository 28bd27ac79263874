//! What the current thread can do next, and what it may not.

use super::listing::Listing;

#[derive(Debug, Default, PartialEq)]
pub struct Choices {
    /// The thread, its operation, and what there is to decide.
    pub title: String,
    pub list: Listing<Choice>,
    pub highlighted: usize,
    /// Why the list is empty.
    pub standstill: Option<Standstill>,
    /// Why a step would get the thread no further.
    pub hold: Option<Hold>,
}

#[derive(Debug, PartialEq)]
pub struct Choice {
    pub value: String,
    pub source: String,
    pub verdict: Verdict,
    /// The history has a branch that begins with it.
    pub was_taken: bool,
}

#[derive(Debug, PartialEq)]
pub enum Verdict {
    /// It would answer an open question.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Synchronizes,
    /// It leads to a data race or a failure.
    Harmful,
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
