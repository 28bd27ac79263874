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

/// How deep brackets, negations and implications may nest.
const MAX_DEPTH: u32 = 100;

pub fn parse_condition(text: &str) -> Result<Condition, String> {
    let unread = match condition(text) {
        Ok((rest, condition)) if rest.trim().is_empty() => return Ok(condition),
        Ok((rest, _)) => rest,
        Err(nom::Err::Error(error) | nom::Err::Failure(error)) => error.input,
        Err(nom::Err::Incomplete(_)) => "",
    };
    let read = &text[..text.len() - unread.trim_start().len()];
    let column = read.chars().count() + 1;
    Err(format!("cannot read the condition at column {column}: expected comparisons such as `r1 == 0 && x != 2`"))
}

/// The text, after any white space.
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
    let bracketed = delimited(char('['), subscripted, char(']'));
    let (rest, name) = preceded(multispace0, bracketed.or(subscripted)).parse(input)?;
    let name = match name.strip_prefix('P') {
        Some(register) if register.contains(':') => register,
        _ => name,
    };
    Ok((rest, name.to_owned()))
}

fn subscripted(input: &str) -> IResult<&str, &str> {
    let subscript = delimited(char('['), take_while1(is_name), char(']'));
    recognize((take_while1(is_name), many0_count(subscript))).parse(input)
}

/// A number, a name or an address such as `&x`.
fn constant(input: &str) -> IResult<&str, &str> {
    preceded(multispace0, recognize((opt(one_of("-&")), take_while1(is_name)))).parse(input)
}

pub fn condition(input: &str) -> IResult<&str, Condition> {
    implication(input, 0)
}

fn implication(input: &str, depth: u32) -> IResult<&str, Condition> {
    let (input, premise) = disjunction(input, depth)?;
    let (rest, conclusion) = opt(preceded(token("=>"), |input| implication(input, depth + 1))).parse(input)?;
    match conclusion {
        Some(conclusion) => Ok((rest, Condition::Any(vec![Condition::Not(Box::new(premise)), conclusion]))),
        None => Ok((rest, premise)),
    }
}

fn disjunction(input: &str, depth: u32) -> IResult<&str, Condition> {
    let or = alt((token("\\/"), token("||"), keyword("or")));
    let (rest, parts) = separated_list1(or, |input| conjunction(input, depth)).parse(input)?;
    Ok((rest, joined(parts, Condition::Any)))
}

fn conjunction(input: &str, depth: u32) -> IResult<&str, Condition> {
    let and = alt((token("/\\"), token("&&"), keyword("and")));
    let (rest, parts) = separated_list1(and, |input| atom(input, depth)).parse(input)?;
    Ok((rest, joined(parts, Condition::All)))
}

/// A single part stands for itself.
fn joined(mut parts: Vec<Condition>, group: fn(Vec<Condition>) -> Condition) -> Condition {
    if parts.len() == 1 { parts.remove(0) } else { group(parts) }
}

fn atom(input: &str, depth: u32) -> IResult<&str, Condition> {
    if depth > MAX_DEPTH {
        return Err(nom::Err::Failure(Error::new(input, ErrorKind::TooLarge)));
    }
    let group = delimited(token("("), |input| implication(input, depth + 1), token(")"));
    let not = alt((token("~"), token("!"), keyword("not")));
    let negation = preceded(not, |input| atom(input, depth + 1)).map(|inner| Condition::Not(Box::new(inner)));
    let always = value(Condition::Constant(true), keyword("true"));
    let never = value(Condition::Constant(false), keyword("false"));
    alt((group, negation, always, never, comparison)).parse(input)
}

/// A variable by itself is compared with 0, as in C.
fn comparison(input: &str) -> IResult<&str, Condition> {
    let operator = alt((
        value(BinaryOp::Eq, alt((token("=="), terminated(token("="), not(char('>')))))),
        value(BinaryOp::Ne, alt((token("!="), token("<>")))),
        value(BinaryOp::Le, token("<=")),
        value(BinaryOp::Ge, token(">=")),
        value(BinaryOp::Lt, token("<")),
        value(BinaryOp::Gt, token(">")),
    ));
    let (input, name) = variable(input)?;
    let (rest, compared) = opt((operator, constant)).parse(input)?;
    let (op, right) = compared.unwrap_or((BinaryOp::Ne, "0"));
    Ok((rest, Condition::Compare(name, op, right.to_owned())))
}
