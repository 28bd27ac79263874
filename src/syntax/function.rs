//! Functions, special members and lambdas.

use std::rc::Rc;

use nom::Parser;
use nom::combinator::opt;
use nom::multi::separated_list1;
use nom::sequence::preceded;
use rustc_hash::FxHashMap;

use super::expr::assignment;
use super::item::{Place, initializer};
use super::stmt::block;
use super::tokens::{Parsed, Tokens, bracketed, identifier, symbol};
use super::tree::*;
use super::types::{Context, head, is_certainly_type, parameters, path, pointers, specifier, type_id};
use crate::text::Span;

/// Whether the bracket after a declared name opens parameters, and not an initializer.
pub fn starts_parameters(input: Tokens<'_>, place: Place<'_>) -> bool {
    if !input.at("(") {
        return false;
    }
    let after = input.skip_group();
    if matches!(place, Place::Class(_)) || !(after.at(";") || after.at(",") || place == Place::Block) {
        return true;
    }
    let is_parameter = |parameter: &Parameter| {
        is_certainly_type(input, parameter.ty.innermost())
            || (parameter.name.is_some() && matches!(*parameter.ty.kind, TypeKind::Named(_)))
    };
    match parameters(input) {
        Ok((_, list)) if place == Place::Block => list.iter().all(|p| is_parameter(p) && p.name.is_some()),
        Ok((_, list)) => list.iter().all(is_parameter),
        Err(_) => false,
    }
}

/// A constructor, destructor or conversion: the functions that start with no type.
pub fn special_member<'t>(start: Tokens<'t>, place: Place<'_>) -> Parsed<'t, Function> {
    let (mut input, mut specifiers) = (start, Specifiers::default());
    while specifier(&mut input, &mut specifiers) {}
    let (rest, name, result) = if input.at("operator") {
        let (rest, head) = head(input.skip(1))?;
        let (rest, result) = pointers(rest, head.ty)?;
        (rest, Path::simple(CONVERSION.into(), input.span()), result)
    } else {
        if place == Place::Block
            || !(input.at("~") || input.state.names.is_type(input.text()) || input.skip(1).at("::"))
        {
            return input.decline();
        }
        let (rest, mut name) = path(input, Context::Type)?;
        let class = name.qualifiers.last().map_or(place, |class| Place::Class(&class.name));
        let constructs = class == Place::Class(&name.last.name);
        if !rest.at("(") || rest.skip(1).at("*") || !(constructs || &*name.last.name == DESTRUCTOR) {
            return input.decline();
        }
        if constructs {
            name.last = Segment { name: CONSTRUCTOR.into(), arguments: None };
        }
        (rest, name, TypeExpr::new(TypeKind::Void, input.span()))
    };
    function(rest, name, result, specifiers, start.span())
}

/// From the parameters to the end of the body, or to just before the `;`.
pub fn function(
    input: Tokens<'_>,
    name: Path,
    result: TypeExpr,
    specifiers: Specifiers,
    start: Span,
) -> Parsed<'_, Function> {
    let (input, parameters) = if input.at("(") { parameters(input)? } else { (input, Rc::from([])) };
    let declared = parameters.iter().filter_map(|parameter| parameter.name.clone());
    input.state.names.declarations.borrow_mut().extend(declared.map(|name| (input.span().start, name)));
    let (mut input, mut result, mut is_const) = (input, result, false);
    let (mut specifiers, mut receives) = (specifiers, Receives::Any);
    loop {
        input = input.skip_attributes();
        input = match input.text() {
            "noexcept" | "throw" if input.skip(1).at("(") => input.skip(1).skip_group(),
            "override" | "final" => return input.unsupported("virtual functions"),
            word @ ("const" | "volatile" | "noexcept" | "mutable" | "constexpr" | "&" | "&&") => {
                match word {
                    "const" => is_const = true,
                    "mutable" => specifiers.is_mutable = true,
                    "&" => receives = Receives::Lvalue,
                    "&&" => receives = Receives::Rvalue,
                    _ => {}
                }
                input.skip(1)
            }
            "->" => {
                let rest;
                (rest, result) = type_id(input.skip(1))?;
                rest
            }
            _ => break,
        };
    }
    let mut member_initializers = Vec::new();
    if input.eat(":") {
        let member = (|input| path(input, Context::Type), initializer);
        (input, member_initializers) = separated_list1(symbol(","), member).parse(input)?;
    }
    let (rest, body) = match (input.text(), input.skip(1).text()) {
        ("=", "default") => (input.skip(2), Body::Defaulted),
        ("=", "delete") => (input.skip(2), Body::Deleted),
        (";" | ",", _) => (input, Body::Missing),
        _ => block.map(Body::Block).parse(input)?,
    };
    let span = start.to(rest.previous_span());
    Ok((
        rest,
        Function {
            name,
            template: Vec::new(),
            parameters,
            result,
            is_const,
            receives,
            member_initializers,
            body,
            specifiers,
            span,
        },
    ))
}

enum CaptureEntry {
    Default(CaptureMode),
    Named(Capture),
}

fn capture(mut input: Tokens<'_>) -> Parsed<'_, CaptureEntry> {
    if input.eat("=") {
        return Ok((input, CaptureEntry::Default(CaptureMode::Copy)));
    }
    let mode = if input.eat("&") { CaptureMode::Reference } else { CaptureMode::Copy };
    let span = input.span();
    let (rest, name) = match input.text() {
        "," | "]" => return Ok((input, CaptureEntry::Default(mode))),
        "*" => return input.unsupported("capturing `*this`"),
        "this" => (input.skip(1), "this".into()),
        _ => identifier(input)?,
    };
    if rest.at("...") {
        return rest.unsupported("capturing a parameter pack");
    }
    let (rest, value) = opt(preceded(symbol("="), assignment)).parse(rest)?;
    let log = if value.is_some() { &rest.state.names.declarations } else { &rest.state.names.mentions };
    log.borrow_mut().push((span.start, name.clone()));
    Ok((rest, CaptureEntry::Named(Capture { name, mode, value, span })))
}

pub fn lambda(start: Tokens<'_>) -> Parsed<'_, ExprKind> {
    let (input, entries) = bracketed("[", capture, "]")(start)?;
    if input.at("<") {
        return input.unsupported("lambdas with a template parameter list");
    }
    let (mut default, mut captures) = (None, Vec::new());
    for entry in entries {
        match entry {
            CaptureEntry::Default(mode) => default = Some(mode),
            CaptureEntry::Named(capture) => captures.push(capture),
        }
    }
    let (name, result) = (Path::simple("operator()".into(), start.span()), TypeExpr::new(TypeKind::Auto, start.span()));
    let (rest, mut lambda) =
        lambda_after_captures(input, |input| function(input, name, result, Specifiers::default(), start.span()))?;
    if !matches!(lambda.call.body, Body::Block(_)) {
        return rest.expected("{");
    }
    lambda.call.is_const = !lambda.call.specifiers.is_mutable;
    Ok((rest, ExprKind::Lambda(Box::new(Lambda { default, captures, ..lambda }))))
}

pub fn lambda_after_captures<'t>(
    input: Tokens<'t>,
    call: impl FnOnce(Tokens<'t>) -> Parsed<'t, Function>,
) -> Parsed<'t, Lambda> {
    let names = input.state.names;
    let mark = names.mentions.borrow().len();
    let (rest, call) = call(input)?;
    let statements = if let Body::Block(body) = &call.body { &body[..] } else { &[] };
    let declared =
        statements.iter().filter_map(|own| if let StmtKind::Declare(items) = &own.kind { Some(items) } else { None });
    let first_uses: FxHashMap<Name, u32> =
        names.mentions.borrow()[mark..].iter().rev().map(|(at, name)| (name.clone(), *at)).collect();
    let is_first = |own: &&Path| first_uses.get(&own.last.name).is_none_or(|&at| at > own.span.start);
    let own_names = declared.flat_map(|items| variables(items)).map(|variable| &variable.name);
    let shadowed = own_names.filter(is_first).map(|own| own.last.name.clone()).collect();
    Ok((rest, Lambda { default: None, captures: Vec::new(), mentions: names.mentioned_since(mark), shadowed, call }))
}
