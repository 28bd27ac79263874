//! Conditions on final values, in herd7's notation (`0:r1=1 /\ [x]=2`) or C++'s (`r1 == 1 && x == 2`).

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{char, multispace0, one_of, satisfy};
use nom::combinator::{not, opt, recognize, value};
use nom::error::{Error, ErrorKind};
use nom::multi::{many0_count, separated_list1};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use crate::program::{BinaryOp, Condition};

const MAX_DEPTH: u32 = 100;

pub fn parse_condition(text: &str) -> Result<Condition, String> {
    let rest = match condition(text) {
        Ok((rest, condition)) if rest.trim().is_empty() => return Ok(condition),
        Ok((rest, _))
        | Err(nom::Err::Error(Error { input: rest, .. }) | nom::Err::Failure(Error { input: rest, .. })) => rest,
        Err(nom::Err::Incomplete(_)) => "",
    };
    let column = text[..text.len() - rest.trim_start().len()].chars().count() + 1;
    Err(format!("cannot read the condition at column {column}: expected comparisons such as `r1 == 0 && x != 2`"))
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
