//! Expressions, by precedence climbing.

use std::rc::Rc;

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{delimited, preceded, terminated};

use super::function::lambda;
use super::item::initializer;
use super::literal::literal;
use super::tokens::{Parsed, Tokens, bracketed, identifier, symbol};
use super::tree::*;
use super::types::{Context, head, is_certainly_type, is_scalar_keyword, path, pointers, type_id};

fn spanned<'t>(start: Tokens<'t>, end: Tokens<'t>, kind: ExprKind) -> Parsed<'t, Expr> {
    Ok((end, Expr { kind, span: start.span_until(end) }))
}

fn boxed<'t>(rule: fn(Tokens<'t>) -> Parsed<'t, Expr>, input: Tokens<'t>) -> Parsed<'t, Box<Expr>> {
    rule.map(Box::new).parse(input)
}

pub fn expression(start: Tokens<'_>) -> Parsed<'_, Expr> {
    let (mut input, mut left) = assignment(start)?;
    while input.at(",") && !input.skip(1).at("...") {
        let (rest, right) = boxed(assignment, input.skip(1))?;
        (input, left) = spanned(start, rest, ExprKind::Binary(BinaryOp::Comma, Box::new(left), right))?;
    }
    Ok((input, left))
}

pub fn assignment(start: Tokens<'_>) -> Parsed<'_, Expr> {
    if start.at("{") {
        return braces(start);
    }
    let (input, left) = binary(start, BinaryOp::Or.precedence(), false)?;
    if input.at("?") {
        return conditional(start, left, input, assignment);
    }
    let (op, length) = match input.text() {
        "=" => (None, 1),
        ">" if input.skip(1).at(">=") => (Some(BinaryOp::Shr), 2),
        text => match text.strip_suffix('=').and_then(BinaryOp::from_symbol) {
            Some(op) if !op.is_comparison() => (Some(op), 1),
            _ => return Ok((input, left)),
        },
    };
    let (rest, right) = input.skip(length).nested(|input| boxed(assignment, input))?;
    spanned(start, rest, ExprKind::Assign(op, Box::new(left), right))
}

fn conditional<'t>(
    start: Tokens<'t>,
    test: Expr,
    mark: Tokens<'t>,
    last: fn(Tokens<'t>) -> Parsed<'t, Expr>,
) -> Parsed<'t, Expr> {
    let (rest, (yes, no)) = mark.skip(1).nested(|input| (expression, preceded(symbol(":"), last)).parse(input))?;
    spanned(start, rest, ExprKind::Conditional(Box::new(test), Box::new(yes), Box::new(no)))
}

/// An expression that ends at `>`.
pub fn template_value(start: Tokens<'_>) -> Parsed<'_, Expr> {
    let (input, left) = binary(start, BinaryOp::Or.precedence(), true)?;
    if input.at("?") { conditional(start, left, input, template_value) } else { Ok((input, left)) }
}

fn binary_operator(input: Tokens<'_>) -> Option<(BinaryOp, usize)> {
    match (input.text(), input.skip(1).text()) {
        (">", ">") => Some((BinaryOp::Shr, 2)),
        (">", ">=") | (_, "...") => None,
        (text, _) => BinaryOp::from_symbol(text).map(|op| (op, 1)),
    }
}

fn binary(start: Tokens<'_>, weakest: u8, in_template: bool) -> Parsed<'_, Expr> {
    let (mut input, mut left) = unary(start)?;
    while let Some((op, length)) = binary_operator(input) {
        if op.precedence() < weakest || (in_template && input.at(">")) {
            break;
        }
        let (rest, right) = binary(input.skip(length), op.precedence() + 1, in_template)?;
        (input, left) = spanned(start, rest, ExprKind::Binary(op, Box::new(left), Box::new(right)))?;
    }
    Ok((input, left))
}

fn step_operator(input: Tokens<'_>) -> BinaryOp {
    if input.at("++") { BinaryOp::Add } else { BinaryOp::Sub }
}

fn unary(start: Tokens<'_>) -> Parsed<'_, Expr> {
    start.nested(|start| {
        let mut after = start.skip(1);
        let (rest, kind) = match start.text() {
            "++" | "--" => {
                let (rest, target) = boxed(unary, after)?;
                (rest, ExprKind::Step { op: step_operator(start), postfix: false, target })
            }
            "sizeof" if after.eat("...") => {
                delimited(symbol("("), identifier, symbol(")")).map(ExprKind::PackSize).parse(after)?
            }
            "sizeof" => match opt(parenthesized_type).parse(after)? {
                (rest, Some(ty)) => (rest, ExprKind::SizeOf(TemplateArgument::Type(ty))),
                _ => unary.map(|value| ExprKind::SizeOf(TemplateArgument::Value(Rc::new(value)))).parse(after)?,
            },
            "alignof" | "_Alignof" => {
                delimited(symbol("("), type_id, symbol(")")).map(ExprKind::AlignOf).parse(after)?
            }
            "::" if after.at("new") || after.at("delete") => return unary(after),
            "new" => new(after)?,
            "delete" => {
                let array = after.eat("[") && after.eat("]");
                boxed(unary, after).map(|(rest, pointer)| (rest, ExprKind::Delete { array, pointer }))?
            }
            "(" => match opt(parenthesized_type).parse(start)? {
                (rest, Some(ty)) if rest.at("{") => construct(rest, ty)?,
                (rest, Some(ty)) => boxed(unary, rest).map(|(rest, value)| (rest, ExprKind::Cast(ty, value)))?,
                _ => return postfix(start),
            },
            text => match UnaryOp::ALL.into_iter().find(|op| op.symbol() == text) {
                Some(op) => boxed(unary, after).map(|(rest, operand)| (rest, ExprKind::Unary(op, operand)))?,
                None => return postfix(start),
            },
        };
        spanned(start, rest, kind)
    })
}

fn parenthesized_type(input: Tokens<'_>) -> Parsed<'_, TypeExpr> {
    let (inside, _) = symbol("(")(input)?;
    // Trying `(a[i] + 1)` or `(f(x))` as a type would parse what is nested in them twice.
    if identifier(inside).is_ok()
        && !inside.state.names.is_type(inside.text())
        && !matches!(inside.skip(1).text(), "::" | "*")
    {
        return input.decline();
    }
    match type_id(inside)? {
        (rest, ty) if rest.at(")") && is_certainly_type(input, &ty) && !matches!(*ty.kind, TypeKind::Function(..)) => {
            Ok((rest.skip(1), ty))
        }
        _ => input.decline(),
    }
}

fn new(input: Tokens<'_>) -> Parsed<'_, ExprKind> {
    let (input, place) = if input.at("(") {
        delimited(symbol("("), expression, symbol(")")).map(Some).parse(input)?
    } else {
        (input, None)
    };
    let place = place.filter(|place| !matches!(&place.kind, ExprKind::Name(name) if &*name.last.name == "nothrow"));
    let (input, head) = head(input)?;
    let (input, ty) = pointers(input, head.ty)?;
    let (input, count) =
        if input.at("[") { terminated(expression, symbol("]")).map(Some).parse(input.skip(1))? } else { (input, None) };
    if input.at("[") {
        return input.unsupported("`new` of an array with more than one dimension");
    }
    let (rest, initializer) = initializer(input)?;
    Ok((
        rest,
        ExprKind::New {
            ty,
            count: count.map(Box::new),
            place: place.map(Box::new),
            initializer: Box::new(initializer),
        },
    ))
}

fn construct(input: Tokens<'_>, ty: TypeExpr) -> Parsed<'_, ExprKind> {
    if input.at("::") {
        return input.unsupported("naming a member through `decltype`: give the type an alias first");
    } else if !input.at("(") && !input.at("{") {
        return input.expected("a name");
    }
    initializer(input).map(|(rest, initializer)| (rest, ExprKind::Construct(ty, Box::new(initializer))))
}

fn postfix(start: Tokens<'_>) -> Parsed<'_, Expr> {
    let (mut input, mut left) = primary(start)?;
    loop {
        let after = input.skip(1);
        let (rest, kind) = match input.text() {
            "(" => arguments(input).map(|(rest, arguments)| (rest, ExprKind::Call(Box::new(left), arguments)))?,
            "[" => {
                let (rest, index) = terminated(expression, symbol("]")).parse(after)?;
                (rest, ExprKind::Index(Box::new(left), Box::new(index)))
            }
            "." | "->" => {
                let (rest, member) = path(after, Context::Expression)?;
                (rest, ExprKind::Member { object: Box::new(left), arrow: input.at("->"), member })
            }
            "++" | "--" => (after, ExprKind::Step { op: step_operator(input), postfix: true, target: Box::new(left) }),
            _ => return Ok((input, left)),
        };
        (input, left) = spanned(start, rest, kind)?;
    }
}

fn primary(start: Tokens<'_>) -> Parsed<'_, Expr> {
    let (after, names) = (start.skip(1), start.state.names);
    if let (rest, Some(value)) = opt(literal).parse(start)? {
        return spanned(start, rest, ExprKind::Literal(value));
    }
    let (rest, kind) = match start.text() {
        "(" if after.at("{") => return start.unsupported("statement expressions"),
        "(" => return parenthesized(start),
        "[" => lambda(start)?,
        "this" => {
            names.mentions.borrow_mut().push((start.span().start, "this".into()));
            (after, ExprKind::This)
        }
        "static_cast" | "reinterpret_cast" | "const_cast" => {
            let operand = delimited(symbol("("), expression, symbol(")"));
            let (rest, (ty, value)) = (delimited(symbol("<"), type_id, symbol(">")), operand).parse(after)?;
            (rest, ExprKind::Cast(ty, Box::new(value)))
        }
        word if is_scalar_keyword(word) || matches!(word, "void" | "typename" | "decltype") => {
            let (rest, head) = head(start)?;
            construct(rest, head.ty)?
        }
        word if matches!(word, "::" | "operator")
            || word.starts_with(|c: char| c.is_alphabetic() || c == '_') && identifier(start).is_ok() =>
        {
            let (rest, name) = path(start, Context::Expression)?;
            if rest.at("{") && (names.is_type(&name.last.name) || !name.qualifiers.is_empty()) {
                construct(rest, TypeExpr::new(TypeKind::Named(name), start.span_until(rest)))?
            } else {
                names.mentions.borrow_mut().extend(name.as_simple().map(|simple| (name.span.start, simple.clone())));
                (rest, ExprKind::Name(name))
            }
        }
        _ => return start.expected("an expression"),
    };
    spanned(start, rest, kind)
}

/// `(value)`, or a fold over a pack.
fn parenthesized(start: Tokens<'_>) -> Parsed<'_, Expr> {
    let mut input = start.skip(1);
    let mark = start.state.names.mentions.borrow().len();
    let mut fold = None;
    if input.eat("...") {
        fold = BinaryOp::from_symbol(input.text());
        input = input.skip(1);
    }
    let (mut input, inner) = expression(input)?;
    if input.skip(1).at("...") && !input.at(")") {
        fold = BinaryOp::from_symbol(input.text());
        if !input.skip(2).at(")") || !matches!(input.text(), "," | "&&" | "||" | "+" | "*" | "&" | "|" | "^") {
            return input.unsupported("this form of fold expression");
        }
        input = input.skip(2);
    }
    let (rest, _) = symbol(")")(input)?;
    match fold {
        Some(op) => spanned(
            start,
            rest,
            ExprKind::Fold {
                op,
                from_right: !start.skip(1).at("..."),
                expansion: Box::new(expansion(start, inner, mark)),
            },
        ),
        None => spanned(start, rest, inner.kind),
    }
}

fn expansion(input: Tokens<'_>, pattern: Expr, mark: usize) -> Expr {
    Expr { span: pattern.span, kind: ExprKind::Expansion(Box::new(pattern), input.state.names.mentioned_since(mark)) }
}

fn argument(input: Tokens<'_>) -> Parsed<'_, Expr> {
    let mark = input.state.names.mentions.borrow().len();
    let (rest, value) = assignment(input)?;
    if rest.at("...") { Ok((rest.skip(1), expansion(input, value, mark))) } else { Ok((rest, value)) }
}

pub fn arguments(input: Tokens<'_>) -> Parsed<'_, Vec<Expr>> {
    bracketed("(", argument, ")")(input)
}

pub fn braces(start: Tokens<'_>) -> Parsed<'_, Expr> {
    let (rest, elements) = start.nested(|input| bracketed("{", element, "}")(input))?;
    spanned(start, rest, ExprKind::Braces(elements))
}

fn element(start: Tokens<'_>) -> Parsed<'_, Expr> {
    if !start.at(".") {
        return argument(start);
    }
    let (mut input, field) = identifier(start.skip(1))?;
    input.eat("=");
    let (rest, value) = boxed(assignment, input)?;
    spanned(start, rest, ExprKind::Designated(field, value))
}
