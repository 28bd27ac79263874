//! What the parts of a scene have in common: whose an event is, how it stands out, and whether it has happened.

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tense {
    #[default]
    Earlier,
    /// The last step made it.
    Latest,
    /// It has not happened. The highlighted choice would make it, or the forbidden one that is being explained.
    Previewed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Standing {
    pub tense: Tense,
    /// The person has marked it, to compare it with another.
    pub is_marked: bool,
}

/// A store, as it is named.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stored {
    /// `None` for the initial value.
    pub event: Option<String>,
    pub value: String,
}

/// Which thread a name belongs to, so that it has one colour wherever it is written.
#[derive(Debug, Default, PartialEq)]
pub struct Cast {
    /// Of threads, and of events whose lines have labels.
    pub names: FxHashMap<String, usize>,
    /// What the names of the other events begin with.
    pub letters: FxHashMap<String, usize>,
}

impl Cast {
    pub fn thread_of(&self, name: &str) -> Option<usize> {
        let letters = name.trim_end_matches(|character: char| character.is_ascii_digit());
        let by_letters = self.letters.get(letters).filter(|_| letters != name);
        self.names.get(name).or(by_letters).copied()
    }
}
