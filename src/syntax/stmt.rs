//! Statements.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{delimited, preceded, terminated};

use super::expr::{assignment, expression};
use super::function::lambda_after_captures;
use super::item::{Place, declared_name, initializer, item};
use super::lexer::TokenKind;
use super::tokens::{Parsed, Tokens, identifier, symbol, until};
use super::tree::*;
use super::types::{Context, head, is_certainly_type, is_scalar_keyword, path, pointers};

pub fn block(input: Tokens<'_>) -> Parsed<'_, Vec<Stmt>> {
    preceded(symbol("{"), until(Some("}"), statement)).parse(input)
}

pub fn statements(input: Tokens<'_>) -> Parsed<'_, Vec<Stmt>> {
    until(None, statement)(input)
}

fn inner(input: Tokens<'_>) -> Parsed<'_, Box<Stmt>> {
    statement.map(Box::new).parse(input)
}

fn statement(input: Tokens<'_>) -> Parsed<'_, Stmt> {
    let start = input.skip_attributes();
    let (rest, kind) = start.nested(statement_kind)?;
    Ok((rest, Stmt { kind, span: start.span_until(rest) }))
}

fn statement_kind(input: Tokens<'_>) -> Parsed<'_, StmtKind> {
    let mut after = input.skip(1);
    let ended = |kind| symbol(";")(after).map(|(rest, _)| (rest, kind));
    match input.text() {
        "{" if is_parallel(input) => parallel(input),
        "{" => block.map(StmtKind::Block).parse(input),
        "if" => {
            let constant = after.eat("constexpr");
            let (rest, ((setup, test), then)) = (selection, inner).parse(after)?;
            let (rest, otherwise) = if rest.at("else") { inner.map(Some).parse(rest.skip(1))? } else { (rest, None) };
            Ok((rest, StmtKind::If { constant, setup, test, then, otherwise }))
        }
        "switch" => (selection, block).map(|((setup, test), body)| StmtKind::Switch { setup, test, body }).parse(after),
        "while" => (delimited(symbol("("), test, symbol(")")), inner)
            .map(|(test, body)| StmtKind::Loop { setup: None, test: Some(test), step: None, body })
            .parse(after),
        "do" => (inner, delimited((symbol("while"), symbol("(")), expression, (symbol(")"), symbol(";"))))
            .map(|(body, test)| StmtKind::DoWhile(body, test))
            .parse(after),
        "for" => preceded(symbol("("), for_loop).parse(after),
        "case" => terminated(assignment, symbol(":")).map(|value| StmtKind::Case(Some(value))).parse(after),
        "default" => symbol(":").map(|_| StmtKind::Case(None)).parse(after),
        "break" => ended(StmtKind::Break),
        "continue" => ended(StmtKind::Continue),
        "goto" => terminated(identifier, symbol(";")).map(StmtKind::Goto).parse(after),
        "return" if after.at(";") => ended(StmtKind::Return(None)),
        "return" => terminated(expression, symbol(";")).map(|value| StmtKind::Return(Some(value))).parse(after),
        "asm" | "__asm" | "__asm__" => assembly(input),
        name if after.at(":") && identifier(input).is_ok() => Ok((input.skip(2), StmtKind::Label(name.into()))),
        _ => simple(input),
    }
}

/// A declaration or an expression, with its `;`.
fn simple(input: Tokens<'_>) -> Parsed<'_, StmtKind> {
    if input.at(";") || starts_declaration(input) {
        return item(input, Place::Block).map(|(rest, items)| (rest, StmtKind::Declare(items)));
    }
    terminated(expression, symbol(";")).map(StmtKind::Expr).parse(input)
}

fn starts_declaration(input: Tokens<'_>) -> bool {
    match input.skip_attributes().text() {
        word if is_scalar_keyword(word) || word == "void" => return !input.skip(1).at("(") || input.skip(2).at("*"),
        "const" | "volatile" | "static" | "extern" | "constexpr" | "constinit" | "thread_local" | "_Thread_local"
        | "typedef" | "using" | "struct" | "class" | "enum" | "auto" | "decltype" | "typeof" | "__typeof__"
        | "typename" | "static_assert" | "_Static_assert" | "_Atomic" | "register" | "namespace" => return true,
        _ => {}
    }
    if !input.at("::") && !matches!(input.skip(1).text(), "::" | "<" | "*" | "&" | "&&" | "const" | "volatile") {
        return identifier(input).is_ok() && input.peek(1).is_some_and(|next| next.kind == TokenKind::Word);
    }
    let context = if input.state.names.is_template(input.text()) || !input.skip(1).at("<") {
        Context::Type
    } else {
        Context::Expression
    };
    let Ok((rest, name)) = path(input, context) else { return false };
    let base = TypeExpr::new(TypeKind::Named(name), input.span());
    let is_type = is_certainly_type(input, &base);
    let Ok((declared, _)) = pointers(rest, base) else { return false };
    let assigned = declared.skip(1).at("=") || declared.skip(1).at(":") && !rest.at("&&");
    identifier(declared).is_ok()
        && (is_type || assigned || declared.rest.len() == rest.rest.len() || rest.at("*") && declared.skip(1).at(";"))
}

fn declared(input: Tokens<'_>) -> Parsed<'_, Variable> {
    if !starts_declaration(input) {
        return input.decline();
    }
    let (rest, head) = head(input)?;
    declared_name(rest, &head)
}

fn test(input: Tokens<'_>) -> Parsed<'_, Test> {
    match opt(declared).parse(input)? {
        (rest, Some(variable)) => initializer(rest)
            .map(|(rest, initializer)| (rest, Test::Declaration(Box::new(Variable { initializer, ..variable })))),
        _ => expression.map(Test::Value).parse(input),
    }
}

fn setup(input: Tokens<'_>) -> Parsed<'_, Option<Box<Stmt>>> {
    simple(input).map(|(rest, kind)| (rest, Some(Box::new(Stmt { kind, span: input.span_until(rest) }))))
}

/// The bracket after `if` or `switch`.
fn selection(input: Tokens<'_>) -> Parsed<'_, (Option<Box<Stmt>>, Test)> {
    let (inside, _) = symbol("(")(input)?;
    let mut depth = 0;
    let has_setup = inside.rest[..inside.rest.len() - input.skip_group().rest.len()].iter().any(|token| {
        depth += i32::from(token.is("{")) - i32::from(token.is("}"));
        depth == 0 && token.is(";")
    });
    let (inside, setup) = if has_setup { setup(inside)? } else { (inside, None) };
    terminated(test, symbol(")")).parse(inside).map(|(rest, test)| (rest, (setup, test)))
}

fn for_loop(input: Tokens<'_>) -> Parsed<'_, StmtKind> {
    if let (rest, Some(element)) = opt(declared).parse(input)?
        && rest.at(":")
    {
        let (rest, (range, body)) = (terminated(expression, symbol(")")), inner).parse(rest.skip(1))?;
        return Ok((rest, StmtKind::RangeFor { element: Box::new(element), range, body }));
    }
    (setup, terminated(opt(test), symbol(";")), terminated(opt(expression), symbol(")")), inner)
        .map(|(setup, test, step, body)| StmtKind::Loop { setup, test, step, body })
        .parse(input)
}

/// Compiler barriers and pause hints order nothing between threads.
fn assembly(input: Tokens<'_>) -> Parsed<'_, StmtKind> {
    let mut group = input.skip(1);
    let _ = group.eat("volatile") || group.eat("__volatile__");
    let code = group.peek(1).filter(|token| token.kind == TokenKind::String).map(|token| token.text.trim());
    if !matches!(code, Some("" | "pause" | "yield" | "nop" | "rep; nop")) {
        return input.unsupported("inline assembly");
    }
    symbol(";").map(|_| StmtKind::Block(Vec::new())).parse(group.skip_group())
}

/// Three braces open CppMem's parallel block only if `|||` comes before they close.
fn is_parallel(input: Tokens<'_>) -> bool {
    let mut depth = 3;
    input.at_all(&["{", "{", "{"])
        && input.rest[3..]
            .windows(2)
            .map_while(|pair| {
                depth += i32::from(pair[0].is("{")) - i32::from(pair[0].is("}"));
                (depth >= 3).then(|| depth == 3 && pair[0].is("||") && pair[1].is("|"))
            })
            .any(|separates| separates)
}

fn parallel(input: Tokens<'_>) -> Parsed<'_, StmtKind> {
    let (mut input, mut threads) = (input.skip(3), Vec::new());
    loop {
        let (rest, lambda) = lambda_after_captures(input, parallel_thread)?;
        threads.push(Expr {
            span: lambda.call.span,
            kind: ExprKind::Lambda(Box::new(Lambda { default: Some(CaptureMode::Reference), ..lambda })),
        });
        if !rest.at_all(&["||", "|"]) {
            return (symbol("}"), symbol("}"), symbol("}"))
                .parse(rest)
                .map(|(rest, _)| (rest, StmtKind::Parallel(threads)));
        }
        input = rest.skip(2);
    }
}

fn parallel_thread(start: Tokens<'_>) -> Parsed<'_, Function> {
    let (mut input, mut body) = (start, Vec::new());
    while !input.at("||") && !input.at("}") {
        let next;
        (input, next) = statement(input)?;
        body.push(next);
    }
    Ok((input, Function::without_parameters("operator()".into(), body, start.span_until(input))))
}
