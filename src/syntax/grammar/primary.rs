//! The expressions that operators apply to, and the lists of them: arguments, braces and initializers.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::delimited;

use super::declarator::type_id;
use super::expr::{assignment, expression, spanned};
use super::lambda::lambda;
use super::literal::literal;
use super::path::{starts_like_name, value_path};
use super::types::{head, is_scalar_keyword};
use crate::syntax::parser::{Mark, Parsed, Tokens, bracketed, identifier, is_identifier, parenthesized, symbol};
use crate::syntax::tree::{BinaryOp, Expr, ExprKind, Initializer, TypeExpr, TypeKind};

/// The operators that `(pattern op ...)` may have.
const RIGHT_FOLDS: [&str; 8] = [",", "&&", "||", "+", "*", "&", "|", "^"];

pub fn primary(start: Tokens<'_>) -> Parsed<'_, Expr> {
    if let (rest, Some(value)) = opt(literal).parse(start)? {
        return spanned(start, rest, ExprKind::Literal(value));
    }
    let after = start.skip(1);
    let (rest, kind) = match start.text() {
        "(" if after.at("{") => return start.unsupported("statement expressions"),
        "(" => group_or_fold(after)?,
        "[" => lambda(start)?,
        "this" => {
            start.names().log_mention(&"this".into(), start.span().start);
            (after, ExprKind::This)
        }
        "static_cast" | "reinterpret_cast" | "const_cast" => named_cast(after)?,
        word if is_scalar_keyword(word) || matches!(word, "void" | "typename" | "decltype") => {
            let (rest, head) = head(start)?;
            construction(rest, head.ty)?
        }
        "::" | "operator" => name_or_construction(start)?,
        word if starts_like_name(word) && is_identifier(start) => name_or_construction(start)?,
        _ => return start.expected("an expression"),
    };
    spanned(start, rest, kind)
}

/// `<type>(value)`. All casts mean the same here.
fn named_cast(input: Tokens<'_>) -> Parsed<'_, ExprKind> {
    let (input, ty) = delimited(symbol("<"), type_id, symbol(">")).parse(input)?;
    let (rest, value) = parenthesized(expression).parse(input)?;
    Ok((rest, ExprKind::Cast(ty, Box::new(value))))
}

/// A name, or `Name{…}`. `Name(…)` is parsed as a call.
fn name_or_construction(start: Tokens<'_>) -> Parsed<'_, ExprKind> {
    let (rest, name) = value_path(start)?;
    if rest.at("{") && (start.names().is_type(&name.last.name) || !name.qualifiers.is_empty()) {
        let ty = TypeExpr::new(TypeKind::Named(name), start.span_until(rest));
        return construction(rest, ty);
    }
    if let Some(simple) = name.as_simple() {
        start.names().log_mention(simple, name.span.start);
    }
    Ok((rest, ExprKind::Name(name)))
}

/// The brackets after a type that make a value of it.
pub fn construction(input: Tokens<'_>, ty: TypeExpr) -> Parsed<'_, ExprKind> {
    if input.at("::") {
        return input.unsupported("naming a member through `decltype`: give the type an alias first");
    }
    if !input.at_any(&["(", "{"]) {
        return input.expected("a name");
    }
    let (rest, initializer) = initializer(input)?;
    Ok((rest, ExprKind::Construct(ty, Box::new(initializer))))
}

/// What follows `(`: a value, or a fold over a pack.
fn group_or_fold(mut input: Tokens<'_>) -> Parsed<'_, ExprKind> {
    let mark = input.names().mark();
    let mut fold = None;
    let from_left = input.eat("...");
    if from_left {
        fold = BinaryOp::from_symbol(input.text());
        input = input.skip(1);
    }

    let (mut input, inner) = expression(input)?;
    if input.skip(1).at("...") && !input.at(")") {
        if !input.at_any(&RIGHT_FOLDS) || !input.skip(2).at(")") {
            return input.unsupported("this form of fold expression");
        }
        fold = BinaryOp::from_symbol(input.text());
        input = input.skip(2);
    }

    let (rest, _) = symbol(")")(input)?;
    let Some(op) = fold else { return Ok((rest, inner.kind)) };
    let expansion = Box::new(expansion(rest, inner, mark));
    Ok((rest, ExprKind::Fold { op, from_right: !from_left, expansion }))
}

/// `pattern...`, where the pattern began at the mark.
fn expansion(input: Tokens<'_>, pattern: Expr, mark: Mark) -> Expr {
    let span = pattern.span;
    let mentions = input.names().mentioned_since(mark);
    Expr { kind: ExprKind::Expansion(Box::new(pattern), mentions), span }
}

pub fn arguments(input: Tokens<'_>) -> Parsed<'_, Vec<Expr>> {
    bracketed("(", argument, ")")(input)
}

fn argument(input: Tokens<'_>) -> Parsed<'_, Expr> {
    let mark = input.names().mark();
    let (mut rest, mut value) = assignment(input)?;
    if rest.eat("...") {
        value = expansion(rest, value, mark);
    }
    Ok((rest, value))
}

pub fn braces(start: Tokens<'_>) -> Parsed<'_, Expr> {
    let (rest, elements) = start.nested(bracketed("{", element, "}"))?;
    spanned(start, rest, ExprKind::Braces(elements))
}

/// An argument, or `.field = value`.
fn element(start: Tokens<'_>) -> Parsed<'_, Expr> {
    if !start.at(".") {
        return argument(start);
    }
    let (mut input, field) = identifier(start.skip(1))?;
    input.eat("=");
    let (rest, value) = assignment(input)?;
    spanned(start, rest, ExprKind::Designated(field, Box::new(value)))
}

pub fn initializer(input: Tokens<'_>) -> Parsed<'_, Initializer> {
    match input.text() {
        "=" => assignment.map(Initializer::Value).parse(input.skip(1)),
        "{" => braces.map(Initializer::Value).parse(input),
        "(" => arguments.map(Initializer::Arguments).parse(input),
        _ => Ok((input, Initializer::None)),
    }
}
