//! Conditions on the final values of an execution, and the question that a litmus test asks with one.

use std::fmt;

use super::BinaryOp;
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Exists,
    NotExists,
    ForAll,
}

#[derive(Clone, Debug)]
pub struct LitmusTest {
    pub name: String,
    pub quantifier: Quantifier,
    pub condition: Condition,
    pub locations: Vec<String>,
    pub filter: Option<Condition>,
    /// The text after the last thread.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    Constant(bool),
    /// The right side is a value, or else the name of another variable.
    Compare(String, BinaryOp, String),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    /// `None` if it compares a variable that has no value.
    pub fn holds<'v>(&self, value_of: &impl Fn(&str) -> Option<&'v str>) -> Option<bool> {
        let holding =
            |parts: &[Self]| parts.iter().map(|part| part.holds(value_of).map(usize::from)).sum::<Option<usize>>();
        Some(match self {
            Self::Constant(value) => *value,
            Self::Not(inner) => !inner.holds(value_of)?,
            Self::All(parts) => holding(parts)? == parts.len(),
            Self::Any(parts) => holding(parts)? > 0,
            Self::Compare(name, op, right) => compare(value_of(name)?, *op, right, value_of)?,
        })
    }

    /// Each comparison's variable and right side.
    pub fn comparisons(&self) -> Vec<(&str, &str)> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Compare(name, _, right) => vec![(name, right)],
            Self::Not(inner) => inner.comparisons(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::comparisons).collect(),
        }
    }

    pub fn constants(&self) -> impl Iterator<Item = u64> {
        self.comparisons().into_iter().filter_map(|(_, right)| integer(right)).map(|value| value as u64)
    }
}

/// As integers if both sides are, or else as floating-point numbers, or else as the names of what they point to.
fn compare<'v>(left: &str, op: BinaryOp, right: &str, value_of: &impl Fn(&str) -> Option<&'v str>) -> Option<bool> {
    let right_integer = integer(right).or_else(|| integer(value_of(right)?));
    if let (Some(left), Some(right)) = (integer(left), right_integer) {
        return op.compare(left, right);
    }
    if let (Ok(left), Ok(right)) = (left.parse::<f64>(), right.parse::<f64>()) {
        return op.compare(left, right);
    }
    op.compare(left.trim_start_matches('&'), right.trim_start_matches('&'))
}

fn integer(text: &str) -> Option<i128> {
    match text {
        "true" => Some(1),
        "false" | "nullptr" | "NULL" => Some(0),
        _ if let Some(digits) = text.strip_prefix("0x") => i128::from_str_radix(digits, 16).ok(),
        _ => text.parse().ok(),
    }
}

/// As herd7 prints it.
impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(value) => write!(f, "{value}"),
            Self::Compare(name, op, right) => {
                let name = if name.contains(':') { name.clone() } else { format!("[{name}]") };
                match op {
                    BinaryOp::Eq => write!(f, "{name}={right}"),
                    BinaryOp::Ne => write!(f, "not ({name}={right})"),
                    _ => write!(f, "{name}{}{right}", op.symbol()),
                }
            }
            Self::Not(inner) => write!(f, "not ({inner})"),
            Self::Any(parts) => f.write_str(&parts.iter().map(Self::to_string).collect::<Vec<_>>().join(" \\/ ")),
            Self::All(parts) => {
                let grouped =
                    |part: &Self| if matches!(part, Self::Any(_)) { format!("({part})") } else { part.to_string() };
                f.write_str(&parts.iter().map(grouped).collect::<Vec<_>>().join(" /\\ "))
            }
        }
    }
}
