//! The commands of a trace. The stepper's prompt takes them too. None of them touches a file.

use std::fmt;

use super::Claim;
use super::notation::StepText;
use crate::model::{LoadBuffering, Model};
use crate::program::Order;
use crate::text::{list, suggestion};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    pub text: String,
    /// The stepper fills it in from the machine if it is left out.
    pub answer: Option<bool>,
    pub claim: Claim,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    Step(StepText),
    Undo(usize),
    Restart,
    Model(Model),
    LoadBuffering(LoadBuffering),
    /// Rewrites the order of the atomic operation on a line, in the trace's copy of the program.
    Order(u32, Order),
    Note(String),
    Ask(Question),
    Expect(bool, Claim),
    Why(Claim),
    /// Brings a pane to the front when the trace is presented.
    Show(String),
}

impl Command {
    pub const WORDS: [&str; 11] =
        ["step", "undo", "restart", "model", "load-buffering", "order", "note", "ask", "expect", "why", "show"];
    pub const PANES: [&str; 7] = ["memory", "views", "order", "graph", "outcomes", "output", "history"];

    pub fn parse(line: &str) -> Result<Self, String> {
        let line = line.trim();
        let (word, rest) = line.split_once(char::is_whitespace).map_or((line, ""), |(word, rest)| (word, rest.trim()));
        Ok(match (&*word.to_lowercase(), rest) {
            ("step", _) => Self::Step(StepText::parse(rest)?),
            ("undo", "") => Self::Undo(1),
            ("undo", _) => Self::Undo(rest.parse().map_err(|_| "expected the number of steps to undo")?),
            ("restart", "") => Self::Restart,
            ("model", _) => Self::Model(rest.parse()?),
            ("load-buffering", _) => Self::LoadBuffering(rest.parse()?),
            ("order", _) => {
                let parsed = rest.split_once(char::is_whitespace).and_then(|(line, name)| {
                    Some((line.parse().ok()?, Order::ATOMIC.into_iter().find(|order| order.name() == name.trim())?))
                });
                parsed
                    .map(|(line, order)| Self::Order(line, order))
                    .ok_or("expected a line and an order, as in `order 7 release`")?
            }
            ("note", _) => Self::Note(rest.into()),
            ("ask", _) => Self::Ask(question(rest)?),
            ("expect", _) => match rest.strip_prefix("not ") {
                Some(denied) => Self::Expect(false, Claim::parse(denied)?),
                None => Self::Expect(true, Claim::parse(rest)?),
            },
            ("why", _) => Self::Why(Claim::parse(rest)?),
            ("show", pane) if Self::PANES.contains(&pane) => Self::Show(pane.into()),
            ("show", _) => return Err(format!("expected a pane: they are {}", list(Self::PANES))),
            _ => {
                return Err(format!(
                    "`{line}` is not a command; {}",
                    suggestion(word, Self::WORDS).unwrap_or_else(|| format!("they are {}", list(Self::WORDS)))
                ));
            }
        })
    }

    /// Whether it has something to say to an audience.
    pub fn is_narration(&self) -> bool {
        matches!(self, Self::Note(_) | Self::Ask(_) | Self::Why(_))
    }
}

fn question(text: &str) -> Result<Question, String> {
    let usage = "expected a question and its claim, as in `ask Can T2 read 0? => no: step T2 reads 0`";
    let (text, answer) = text.split_once("=>").ok_or(usage)?;
    let (answer, claim) = match answer.trim().split_once(':') {
        Some((word @ ("yes" | "no"), claim)) => (Some(word == "yes"), claim),
        _ => (None, answer),
    };
    Ok(Question { text: text.trim().into(), answer, claim: Claim::parse(claim)? })
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Step(step) if step.comment.is_empty() => write!(f, "step {step}"),
            Self::Step(step) => write!(f, "{:28} // {}", format!("step {step}"), crate::text::printable(&step.comment)),
            Self::Undo(moves) => write!(f, "undo {moves}"),
            Self::Restart => write!(f, "restart"),
            Self::Model(model) => write!(f, "model {}", model.name()),
            Self::LoadBuffering(setting) => write!(f, "load-buffering {}", setting.name()),
            Self::Order(line, order) => write!(f, "order {line} {}", order.name()),
            Self::Note(text) => write!(f, "note {text}"),
            Self::Ask(Question { text, answer, claim }) => {
                write!(f, "ask {text} => {}{claim}", answer.map_or("", |yes| if yes { "yes: " } else { "no: " }))
            }
            Self::Expect(holds, claim) => write!(f, "expect {}{claim}", if *holds { "" } else { "not " }),
            Self::Why(claim) => write!(f, "why {claim}"),
            Self::Show(pane) => write!(f, "show {pane}"),
        }
    }
}
