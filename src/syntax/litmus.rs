//! herd7's C litmus tests: a header, initial values, C functions `P0`, `P1`… and a final condition.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};
use nom::multi::many0;
use nom::sequence::{delimited, preceded, terminated};

use super::condition::{condition, token, variable};
use super::dialect::{Dialect, ThreadBody, Unit, thread_labels};
use super::expr::assignment;
use super::function::function;
use super::item::{Place, item};
use super::lexer::{TokenKind, lex};
use super::tokens::{Names, Parsed, Tokens, identifier, parse_all, symbol, until};
use super::tree::*;
use crate::program::{Condition, LitmusTest, Quantifier};
use crate::text::{Diagnostic, Span};

const OTHER_ARCHITECTURES: [&str; 12] =
    ["X86", "X86_64", "AArch64", "ARM", "PPC", "RISCV", "MIPS", "LISA", "Java", "BPF", "PTX", "OpenCL"];

/// `None` if the text is not a litmus test.
pub fn parse(text: &str) -> Result<Option<Unit>, Diagnostic> {
    let text = &blank_comments(text);
    let body = text.trim_start();
    let header = body.lines().next().unwrap_or("");
    let start = text.len() - body.len();
    let header_span = Span::new(start, start + header.len());
    let mut words = header.split_whitespace();
    let (Some(architecture), Some(name), false) = (words.next(), words.next(), header.contains(';')) else {
        return Ok(None);
    };
    if OTHER_ARCHITECTURES.iter().any(|other| other.eq_ignore_ascii_case(architecture)) {
        return Err(Diagnostic::new(
            header_span,
            format!("this is a litmus test for {architecture}; memorder reads only those for C"),
        ));
    } else if architecture != "C" {
        return Ok(None);
    }
    let opening = text.find('{').ok_or_else(|| {
        Diagnostic::new(header_span, "expected `{`, the initial values and `}` after the test's name")
    })?;
    let ending = text.rfind('}').map_or(text.len(), |brace| brace + 1).max(opening);
    let (tokens, _) = lex(&text[opening..ending], opening)?;
    let (items, threads) = parse_all(&tokens, header_span, &Names::default(), |input| {
        (preceded(symbol("{"), initial_values), until(None, thread)).parse(input)
    })?;
    if threads.is_empty() {
        return Err(Diagnostic::new(header_span, "this test has no thread: expected `P0(…) { … }`"));
    }
    let test = final_part(name.trim_end_matches(".litmus"), &text[ending..], ending)?;
    Ok(Some(Unit {
        dialect: Dialect::Litmus,
        items,
        thread_labels: thread_labels(&threads),
        threads,
        litmus: Some(test),
        ..Unit::default()
    }))
}

/// Blanks `(* … *)`, quoted descriptions and `//` comments. `(*x)` is C, not a comment.
fn blank_comments(text: &str) -> String {
    let (mut output, mut braces, mut rest) = (String::with_capacity(text.len()), 0, text);
    while let Some(next) = rest.bytes().position(|byte| b"(/\"{}".contains(&byte)) {
        output.push_str(&rest[..next]);
        rest = &rest[next..];
        let closing = match rest.as_bytes() {
            [b'(', b'*', next, ..] if braces == 0 || next.is_ascii_whitespace() => "*)",
            [b'/', b'/', ..] => "\n",
            [b'"', ..] if braces == 0 => "\"",
            _ => "",
        };
        if closing.is_empty() {
            braces += i32::from(rest.starts_with('{')) - i32::from(rest.starts_with('}'));
            output.push_str(&rest[..1]);
            rest = &rest[1..];
        } else {
            let comment;
            (comment, rest) = rest.split_at(rest[1..].find(closing).map_or(rest.len(), |at| 1 + at + closing.len()));
            output.extend(comment.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        }
    }
    output + rest
}

fn initial_values(input: Tokens<'_>) -> Parsed<'_, Vec<Item>> {
    until(Some("}"), initial_value).map(|groups| groups.into_iter().flatten().collect()).parse(input)
}

fn initial_value(start: Tokens<'_>) -> Parsed<'_, Vec<Item>> {
    if start.peek(0).is_some_and(|token| token.kind == TokenKind::Number) {
        return start.unsupported("initial values for a litmus test's registers");
    }
    let mut input = start;
    let mut ty = TypeExpr::new(TypeKind::Scalar(Scalar::I32), start.span());
    if !input.at("[") && !input.skip(1).at("=") {
        if input.at(";")
            || input
                .rest
                .iter()
                .find(|token| token.is(";") || token.is("}") || token.is("{"))
                .is_some_and(|end| !end.is("}"))
        {
            return item(input, Place::Namespace);
        }
        let (rest, head) = super::types::head(input)?;
        (input, ty) = super::types::pointers(rest, head.ty)?;
    }
    let name = alt((delimited(symbol("["), identifier, symbol("]")), identifier));
    let (mut rest, (name, value)) = (name, opt(preceded(symbol("="), assignment))).parse(input)?;
    rest.eat(";");
    let (name, initializer) = (Path::simple(name, input.span()), value.map_or(Initializer::None, Initializer::Value));
    Ok((
        rest,
        vec![Item::Variable(Variable {
            name,
            bindings: Vec::new(),
            ty,
            initializer,
            specifiers: Specifiers::default(),
            layout: Layout::default(),
        })],
    ))
}

fn thread(mut input: Tokens<'_>) -> Parsed<'_, ThreadBody> {
    input.eat("void");
    let Some(label) = input.text().strip_prefix('P').filter(|number| number.parse::<u32>().is_ok()) else {
        return input.expected("a thread such as `P0(int* x) { … }`");
    };
    let (name, void) = (Path::simple("".into(), input.span()), TypeExpr::new(TypeKind::Void, input.span()));
    let (rest, function) = function(input.skip(1), name, void, Specifiers::default(), input.span())?;
    Ok((rest, ThreadBody { label: label.into(), function }))
}

fn final_part(name: &str, text: &str, offset: usize) -> Result<LitmusTest, Diagnostic> {
    let listed = delimited(token("["), many0(terminated(variable, opt(token(";")))), token("]"));
    let quantifier = alt((
        value(Quantifier::NotExists, (alt((token("~"), token("not"))), token("exists"))),
        value(Quantifier::Exists, token("exists")),
        value(Quantifier::ForAll, token("forall")),
    ));
    let parsed = (
        opt(preceded(token("locations"), listed)),
        opt(preceded(token("filter"), condition)),
        opt((quantifier, condition)),
        opt(token(";")),
    )
        .parse(text);
    let span_of = |rest: &str| Span::new(offset + text.len() - rest.trim_start().len(), offset + text.len());
    match parsed {
        Ok((rest, (locations, filter, claim, _))) if rest.trim().is_empty() => {
            let (quantifier, condition) = claim.unwrap_or((Quantifier::ForAll, Condition::Constant(true)));
            Ok(LitmusTest {
                name: name.into(),
                quantifier,
                condition,
                locations: locations.unwrap_or_default(),
                filter,
                span: span_of(text),
            })
        }
        other => Err(Diagnostic::new(
            span_of(other.map_or(text, |(rest, _)| rest)),
            "expected `locations […]`, `filter …`, then `exists`, `~exists` or `forall` with a condition such as `(0:r0=1 /\\ x=2)`",
        )),
    }
}
