//! Class and enumeration definitions.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::preceded;

use super::expr::assignment;
use super::item::{Place, items};
use super::tokens::{Parsed, Tokens, bracketed, identifier, symbol};
use super::tree::*;
use super::types::{Context, head, path};

/// Whether a body follows, given the input after `struct`, `class` or `enum`.
pub fn starts_definition(mut input: Tokens<'_>) -> bool {
    let _ = input.eat("class") || input.eat("struct");
    input = input.skip_attributes();
    let mut rest = path(input, Context::Type).map_or(input, |(rest, _)| rest);
    rest.eat("final");
    rest.at("{") || rest.at(":")
}

fn tag(input: Tokens<'_>) -> Parsed<'_, Path> {
    let input = input.skip_attributes();
    let (rest, name) = opt(|input| path(input, Context::Type)).parse(input)?;
    let name = name.unwrap_or_else(|| Path::simple(format!("unnamed type {}", input.rest.len()).into(), input.span()));
    input.state.names.types.borrow_mut().insert(name.last.name.clone());
    Ok((rest, name))
}

pub fn class_specifier(start: Tokens<'_>) -> Parsed<'_, (Path, Item)> {
    let (mut input, name) = tag(start)?;
    input.eat("final");
    let mut base = None;
    if input.eat(":") {
        let _ = input.eat("public") || input.eat("protected") || input.eat("private");
        (input, base) = head.map(|head| Some(head.ty)).parse(input)?;
        if input.at(",") {
            return input.unsupported("multiple inheritance");
        }
    }
    let (input, _) = symbol("{")(input)?;
    let (input, members) = items(input, Place::Class(&name.last.name), Some("}"))?;
    let layout = super::attributes::layout(start, input.skip_attributes());
    Ok((input, (name.clone(), Item::Class(Class { name, template: None, base, members: Some(members), layout }))))
}

pub fn enum_specifier(mut input: Tokens<'_>) -> Parsed<'_, (Path, Item)> {
    let scoped = input.eat("class") || input.eat("struct");
    let (input, name) = tag(input)?;
    let (input, underlying) = opt(preceded(symbol(":"), head.map(|head| head.ty))).parse(input)?;
    let (input, enumerators) = bracketed("{", (identifier, opt(preceded(symbol("="), assignment))), "}")(input)?;
    let declared = enumerators.iter().map(|(enumerator, _)| (name.span.start, enumerator.clone()));
    input.state.names.declarations.borrow_mut().extend(declared);
    Ok((input, (name.clone(), Item::Enum(Enum { name: name.last.name, scoped, underlying, enumerators }))))
}
