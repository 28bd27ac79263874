//! Statements under headings such as `// Thread 1:`.

use nom::branch::alt;
use nom::bytes::complete::take_while1;
use nom::character::complete::{char, digit1, satisfy, space0, space1};
use nom::combinator::{opt, recognize};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::dialect::{ThreadBody, namespace_items};
use super::lexer::{Comment, Token, TokenKind};
use super::stmt::statements;
use super::tokens::{Names, parse_all};
use super::tree::{Function, Item};
use crate::text::{Diagnostic, Span};

pub struct Heading {
    pub word: String,
    label: String,
    pub span: Span,
}

fn word_and_label(text: &str) -> IResult<&str, (&str, &str)> {
    let number = preceded((space0, opt(char('#'))), digit1);
    let letter = preceded(space1, recognize((satisfy(|c| c.is_ascii_alphabetic()), opt(digit1))));
    (take_while1(char::is_alphabetic), alt((number, letter))).parse(text)
}

pub fn heading(comment: &Comment<'_>) -> Option<Heading> {
    let text = comment.text.trim_matches(['-', '=', '*', '/', ' ']);
    let (rest, (word, label)) = word_and_label(text).ok()?;
    let word = word.to_lowercase();
    let ends_there = rest.is_empty() || rest.trim_start().starts_with([':', '：', '(', '-', ',']);
    let is_heading = comment.own_line && (ends_there || (word == "thread" && rest.starts_with(' ')));
    is_heading.then(|| Heading { word, label: label.into(), span: comment.span })
}

/// The headings outside all brackets. They share one word, so that `// step 2` is only a comment.
pub fn headings(comments: &[Comment<'_>], tokens: &[Token]) -> Vec<Heading> {
    let (mut depth, mut tokens) = (0, tokens.iter().peekable());
    let mut found: Vec<Heading> = comments.iter().filter_map(heading).collect();
    found.retain(|heading| {
        while let Some(token) = tokens.next_if(|token| token.span.start < heading.span.start) {
            depth += i32::from(token.is("{") || token.is("(")) - i32::from(token.is("}") || token.is(")"));
        }
        depth == 0
    });
    let uses = |word: &str| found.iter().take(100).filter(|heading| heading.word == word).count();
    let likeliest = found.iter().take(100).rev().max_by_key(|heading| (heading.word == "thread", uses(&heading.word)));
    let word = likeliest.map(|heading| heading.word.clone());
    found.retain(|heading| Some(&heading.word) == word.as_ref());
    found
}

/// Whether `type name(…) {` follows, which makes the headings mere comments in a program with a syntax error.
pub fn defines_function_after(tokens: &[Token], heading: Span) -> bool {
    let rest = &tokens[tokens.partition_point(|token| token.span.start < heading.start)..];
    rest.windows(3).any(|three| {
        (three[0].is("void") && three[1].kind == TokenKind::Word || three[1].is("main")) && three[2].is("(")
    })
}

/// The tokens before the first heading, and those after each.
pub fn cut<'t>(tokens: &'t [Token], headings: &[Heading]) -> Result<(&'t [Token], Vec<Vec<Token>>), Diagnostic> {
    let after = |heading: &Heading| {
        tokens.iter().position(|token| token.span.start >= heading.span.end).unwrap_or(tokens.len())
    };
    if let Some(extra) = headings.get(crate::limits::THREADS) {
        return Err(Diagnostic::new(
            extra.span,
            format!("this is past the limit of {} threads", crate::limits::THREADS),
        ));
    }
    let cuts: Vec<usize> = headings.iter().map(after).chain([tokens.len()]).collect();
    Ok((&tokens[..cuts[0]], cuts.windows(2).map(|cut| tokens[cut[0]..cut[1]].to_vec()).collect()))
}

pub fn parse(
    before: &[Token],
    bodies: &[Vec<Token>],
    headings: &[Heading],
    names: &Names,
) -> Result<(Vec<Item>, Vec<ThreadBody>), Diagnostic> {
    names.mentions.take();
    names.declarations.take();
    let items = namespace_items(before, names).map_err(|error| {
        error.with_help(
            "only declarations, such as `std::atomic<int> x{0};`, may come before the first thread".to_owned(),
        )
    })?;
    let threads = headings.iter().zip(bodies).map(|(heading, own)| {
        let body = parse_all(own, heading.span, names, statements)?;
        let span = own.first().zip(own.last()).map_or(heading.span, |(first, last)| first.span.to(last.span));
        Ok(ThreadBody { label: heading.label.clone(), function: Function::without_parameters("".into(), body, span) })
    });
    Ok((items, threads.collect::<Result<_, _>>()?))
}
