//! What only a page has room for: the whole walk in words, and all that it ends with.

#[derive(Debug, Default, PartialEq)]
pub struct Ending {
    /// Each name with its value.
    pub values: Vec<(String, String)>,
    pub output: String,
    /// The names of the seq_cst operations, in one order S.
    pub order: Vec<String>,
}

/// A trace, played through.
#[derive(Debug, Default, PartialEq)]
pub struct Handout {
    pub title: String,
    /// The program and the rules are those that the trace begins with.
    pub source: String,
    pub model: String,
    pub load_buffering: &'static str,
    pub passages: Vec<Passage>,
}

#[derive(Debug, PartialEq)]
pub enum Passage {
    Step {
        number: usize,
        text: String,
    },
    /// Undoing, or changing the rules or the program.
    Change(String),
    Note(String),
    Question {
        text: String,
        answer: bool,
    },
    /// An explanation, a sentence to a line.
    Reasons(String),
}
