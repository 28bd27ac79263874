//! Conditions on final values, in herd7's notation (`0:r1=1 /\ [x]=2`) or C++'s (`r1 == 1 && x == 2`).

use std::fmt;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{char, multispace0, one_of, satisfy};
use nom::combinator::{not, opt, recognize, value};
use nom::error::{Error, ErrorKind};
use nom::multi::{many0_count, separated_list1};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use super::tree::BinaryOp;

const MAX_DEPTH: u32 = 100;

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
    pub fn parse(text: &str) -> Result<Self, String> {
        let rest = match condition(text) {
            Ok((rest, condition)) if rest.trim().is_empty() => return Ok(condition),
            Ok((rest, _))
            | Err(nom::Err::Error(Error { input: rest, .. }) | nom::Err::Failure(Error { input: rest, .. })) => rest,
            Err(nom::Err::Incomplete(_)) => "",
        };
        let column = text[..text.len() - rest.trim_start().len()].chars().count() + 1;
        Err(format!("cannot read the condition at column {column}: expected comparisons such as `r1 == 0 && x != 2`"))
    }

    /// `None` if it compares a variable that has no value.
    pub fn holds<'v>(&self, value_of: &impl Fn(&str) -> Option<&'v str>) -> Option<bool> {
        let holding =
            |parts: &[Self]| parts.iter().map(|part| part.holds(value_of).map(usize::from)).sum::<Option<usize>>();
        Some(match self {
            Self::Constant(value) => *value,
            Self::Not(inner) => !inner.holds(value_of)?,
            Self::All(parts) => holding(parts)? == parts.len(),
            Self::Any(parts) => holding(parts)? > 0,
            Self::Compare(name, op, right) => {
                let (left, right) = (value_of(name)?, right.as_str());
                match (integer(left), integer(right).or_else(|| integer(value_of(right)?))) {
                    (Some(left), Some(right)) => op.compare(left, right)?,
                    _ => match (left.parse::<f64>(), right.parse::<f64>()) {
                        (Ok(left), Ok(right)) => op.compare(left, right)?,
                        _ => op.compare(left.trim_start_matches('&'), right.trim_start_matches('&'))?,
                    },
                }
            }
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

fn integer(text: &str) -> Option<i128> {
    match text {
        "true" => Some(1),
        "false" | "nullptr" | "NULL" => Some(0),
        _ => text.strip_prefix("0x").map_or_else(|| text.parse().ok(), |digits| i128::from_str_radix(digits, 16).ok()),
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

pub fn token<'s>(text: &'static str) -> impl Parser<&'s str, Output = &'s str, Error = Error<&'s str>> {
    preceded(multispace0, tag(text))
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || "_:.#".contains(c)
}

fn keyword<'s>(word: &'static str) -> impl Parser<&'s str, Output = &'s str, Error = Error<&'s str>> {
    terminated(token(word), not(satisfy(is_name)))
}

/// `x`, `[x]`, `0:r1`, `P0:r1` or `cells[1]`.
pub fn variable(input: &str) -> IResult<&str, String> {
    let name = || recognize((take_while1(is_name), many0_count(delimited(char('['), take_while1(is_name), char(']')))));
    let (rest, name) = preceded(multispace0, alt((delimited(char('['), name(), char(']')), name()))).parse(input)?;
    Ok((rest, name.strip_prefix('P').filter(|rest| rest.contains(':')).unwrap_or(name).to_owned()))
}

pub fn constant(input: &str) -> IResult<&str, &str> {
    preceded(multispace0, recognize((opt(one_of("-&")), take_while1(is_name)))).parse(input)
}

pub fn condition(input: &str) -> IResult<&str, Condition> {
    implication(input, 0)
}

fn implication(input: &str, depth: u32) -> IResult<&str, Condition> {
    let joined = |group: fn(Vec<Condition>) -> Condition| {
        move |mut parts: Vec<Condition>| if parts.len() == 1 { parts.remove(0) } else { group(parts) }
    };
    let all = separated_list1(alt((token("/\\"), token("&&"), keyword("and"))), |input| atom(input, depth))
        .map(joined(Condition::All));
    let mut any = separated_list1(alt((token("\\/"), token("||"), keyword("or"))), all).map(joined(Condition::Any));
    let (rest, premise) = any.parse(input)?;
    Ok(match opt(preceded(token("=>"), |input| implication(input, depth + 1))).parse(rest)? {
        (rest, Some(conclusion)) => (rest, Condition::Any(vec![Condition::Not(Box::new(premise)), conclusion])),
        (rest, None) => (rest, premise),
    })
}

fn atom(input: &str, depth: u32) -> IResult<&str, Condition> {
    if depth > MAX_DEPTH {
        return Err(nom::Err::Failure(Error::new(input, ErrorKind::TooLarge)));
    }
    let comparison = alt((
        value(BinaryOp::Eq, alt((token("=="), terminated(token("="), not(char('>')))))),
        value(BinaryOp::Ne, alt((token("!="), token("<>")))),
        value(BinaryOp::Le, token("<=")),
        value(BinaryOp::Ge, token(">=")),
        value(BinaryOp::Lt, token("<")),
        value(BinaryOp::Gt, token(">")),
    ));
    alt((
        delimited(token("("), |input| implication(input, depth + 1), token(")")),
        preceded(alt((token("~"), token("!"), keyword("not"))), |input| atom(input, depth + 1))
            .map(|inner| Condition::Not(Box::new(inner))),
        value(Condition::Constant(true), keyword("true")),
        value(Condition::Constant(false), keyword("false")),
        (variable, opt((comparison, constant))).map(|(name, compared)| {
            let (op, right) = compared.unwrap_or((BinaryOp::Ne, "0"));
            Condition::Compare(name, op, right.to_owned())
        }),
    ))
    .parse(input)
}
