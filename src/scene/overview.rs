//! What every scene has: where the walk stands, and the words that go with it.
//!
//! It is about the present alone.

use super::marks::Cast;

#[derive(Debug, Default, PartialEq)]
pub struct Overview {
    /// What the program is called.
    pub name: String,
    pub model: String,
    pub guessing: Guessing,
    pub steps: usize,
    pub current_thread: usize,
    pub condition: Condition,
    /// The most pressing thing to say, or else what the last step did.
    pub notice: Option<Notice>,
    pub findings: Vec<Finding>,
    pub lesson: Option<Lesson>,
    pub narration: Vec<Paragraph>,
    pub explanation: Option<Explanation>,
    pub cast: Cast,
    /// Some operation is weaker than seq_cst, so threads may see different things.
    pub has_views: bool,
}

/// How the setting for load buffering departs from what the model allows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Guessing {
    #[default]
    AsTheModel,
    Off,
    ThinAir,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Condition {
    #[default]
    NoRaceSoFar,
    /// With the title of the first finding.
    Found(&'static str),
    DeadEnd,
    Debts(usize),
    Endless,
    Finished,
}

#[derive(Debug, PartialEq)]
pub enum Notice {
    /// No execution goes on from here, and there may be debts to blame.
    DeadEnd {
        owed: Option<String>,
    },
    Debt {
        owed: String,
    },
    ThinAir {
        verdict: String,
    },
    Limit(String),
    Finding(Finding),
    LastStep(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub title: &'static str,
    pub message: String,
}

/// The trace that is being presented.
#[derive(Debug, PartialEq)]
pub struct Lesson {
    pub title: String,
    pub stops_passed: usize,
    pub stops: usize,
    pub is_narrated: bool,
    pub is_playing: bool,
    pub has_strayed: bool,
    /// A question is open, so nothing in the scene gives its answer away.
    pub hides_answer: bool,
}

#[derive(Debug, PartialEq)]
pub enum Paragraph {
    Note(String),
    /// What the step of this stop did.
    Step(String),
    Question(String),
    Answer(String),
    AnswerWithheld,
    /// The presenter has left the script.
    Strayed,
}

#[derive(Debug, PartialEq)]
pub struct Explanation {
    pub diagnosis: String,
    pub sentences: Vec<Sentence>,
    /// What each step that it names is, unless the diagram shows them all.
    pub steps: Vec<String>,
    /// A search will add to it.
    pub is_unfinished: bool,
}

#[derive(Debug, PartialEq)]
pub struct Sentence {
    pub text: String,
    /// How far it is indented.
    pub depth: usize,
    /// The diagram's edge of that number is what it states.
    pub number: Option<usize>,
}
