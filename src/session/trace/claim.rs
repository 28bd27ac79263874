//! Statements about a state that the machine can check: what expectations and questions are made of.
//!
//! A claim keeps the text that it was read from, so a trace that is saved again says it in its author's words.

use std::fmt;

use super::step::StepText;
use crate::explain::Goal;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// The move is legal now.
    Step(StepText),
    /// Some continuation gets there.
    Reach(Goal),
    /// It is so now.
    Now(Goal),
    /// Of two events, by their names.
    HappensBefore(String, String),
    /// The program has printed exactly this.
    Output(String),
    /// The walk has some finding.
    Findings,
    Finished,
}

impl Meaning {
    fn parse(text: &str) -> Result<Self, String> {
        let words: Vec<&str> = text.split_whitespace().collect();
        let (_, rest) = text.split_once(char::is_whitespace).unwrap_or_default();
        match words[..] {
            [first, "happens", "before", second] => Ok(Self::HappensBefore(first.into(), second.into())),
            ["findings"] => Ok(Self::Findings),
            ["finished"] => Ok(Self::Finished),
            ["step", ..] => StepText::parse(rest).map(Self::Step),
            ["reach", ..] => Goal::parse(rest).map(Self::Reach),
            ["output", quoted, ..] if quoted.starts_with(['"', '“']) => unquote(rest).map(Self::Output),
            _ => Goal::parse(text).map(Self::Now),
        }
    }
}

/// A string as in JSON. A word processor may have curled its quotes.
fn unquote(text: &str) -> Result<String, String> {
    let inside_curled = text.trim().strip_prefix('“').and_then(|rest| rest.strip_suffix('”'));
    let json = match inside_curled {
        Some(inside) => format!("\"{inside}\""),
        None => text.into(),
    };
    serde_json::from_str(&json).map_err(|_| "expected the output in double quotes, with `\\n` for a line's end".into())
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    meaning: Meaning,
    text: String,
}

impl Claim {
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim();
        Ok(Self { meaning: Meaning::parse(text)?, text: text.into() })
    }

    pub fn meaning(&self) -> &Meaning {
        &self.meaning
    }

    pub fn step(&self) -> Option<&StepText> {
        match &self.meaning {
            Meaning::Step(step) => Some(step),
            _ => None,
        }
    }

    /// What a search would have to look for to explain it.
    pub fn goal(&self) -> Option<&Goal> {
        match &self.meaning {
            Meaning::Reach(goal) | Meaning::Now(goal) => Some(goal),
            _ => None,
        }
    }

    /// Its text, without the word that only asks for a search.
    pub fn subject(&self) -> &str {
        match self.meaning {
            Meaning::Reach(_) => self.text.strip_prefix("reach").unwrap_or(&self.text).trim(),
            _ => &self.text,
        }
    }

    /// With other names for the events that it speaks of. `rename` gives `None` for a word that names none.
    pub fn with_names(&self, rename: impl Fn(&str) -> Option<String>) -> Option<Self> {
        if !matches!(self.meaning, Meaning::Step(_) | Meaning::HappensBefore(..)) {
            return Some(self.clone());
        }
        let renamed = |word: &str| rename(word).unwrap_or_else(|| word.into());
        let words: Vec<String> = self.text.split_whitespace().map(renamed).collect();
        Self::parse(&words.join(" ")).ok()
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
