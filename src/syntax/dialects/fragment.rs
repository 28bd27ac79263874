//! A fragment: perhaps some declarations, and then each thread's statements under its heading.

use super::headings::Heading;
use super::unit::ThreadBody;
use crate::limits;
use crate::syntax::grammar::{namespace_items, statements};
use crate::syntax::parser::{Names, parse_all};
use crate::syntax::tokens::Token;
use crate::syntax::tree::{Function, Item};
use crate::text::{Diagnostic, Source};

pub struct Sections<'t> {
    /// The tokens before the first heading.
    pub opening: &'t [Token],
    /// Those after each heading.
    pub bodies: Vec<Vec<Token>>,
}

pub fn cut<'t>(tokens: &'t [Token], headings: &[Heading], source: &Source) -> Result<Sections<'t>, Diagnostic> {
    if let Some(extra) = headings.get(limits::THREADS) {
        let message = format!("this is past the limit of {} threads", limits::THREADS);
        return Err(Diagnostic::new(extra.span, message));
    }

    // A header's tokens stay with those around its `#include`.
    let first_after = |heading: &Heading| {
        let rest_of_program = heading.span.end..source.own_text().len() as u32;
        tokens.iter().take_while(|token| !rest_of_program.contains(&token.span.start)).count()
    };
    let cuts: Vec<usize> = headings.iter().map(first_after).chain([tokens.len()]).collect();
    let bodies = cuts.array_windows().map(|&[start, end]| tokens[start..end].to_vec()).collect();
    Ok(Sections { opening: &tokens[..cuts[0]], bodies })
}

pub fn declarations(opening: &[Token], names: &Names) -> Result<Vec<Item>, Diagnostic> {
    let help = "only declarations, such as `std::atomic<int> x{0};`, may come before the first thread";
    namespace_items(opening, names).map_err(|error| error.with_help(help.to_owned()))
}

pub fn thread(heading: &Heading, tokens: &[Token], names: &Names) -> Result<ThreadBody, Diagnostic> {
    let body = parse_all(tokens, heading.span, names, statements)?;
    let span = match (tokens.first(), tokens.last()) {
        (Some(first), Some(last)) => first.span.to(last.span),
        _ => heading.span,
    };
    Ok(ThreadBody { label: heading.label.clone(), function: Function::without_parameters("".into(), body, span) })
}
