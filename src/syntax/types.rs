//! Names, type specifiers and declarators.

use std::rc::Rc;

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{delimited, preceded, terminated};

use super::class::{class_specifier, enum_specifier, starts_definition};
use super::expr::{assignment, expression, template_value};
use super::tokens::{Parsed, Tokens, bracketed, identifier, symbol};
use super::tree::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    /// `<` after a name always opens template arguments.
    Type,
    /// It may be a comparison.
    Expression,
}

pub fn path(start: Tokens<'_>, context: Context) -> Parsed<'_, Path> {
    let mut input = start;
    let rooted = input.eat("::");
    let mut qualifiers = Vec::new();
    loop {
        input.eat("template");
        let (mut rest, name) = match input.text() {
            "operator" => operator_name(input.skip(1))?,
            "~" => (identifier(input.skip(1))?.0, DESTRUCTOR.into()),
            _ => identifier(input)?,
        };
        let in_library = qualifiers.first().is_some_and(|first: &Segment| &*first.name == "std");
        let mut arguments = None;
        if rest.at("<") && (context == Context::Type || in_library || input.state.names.is_template(&name)) {
            (rest, arguments) = opt(bracketed("<", template_argument, ">")).parse(rest)?;
        }
        let segment = Segment { name, arguments };
        if rest.at_all(&["::", "*"]) {
            return rest.unsupported("pointers to members, except as a thread's entry point");
        }
        if !rest.at("::") {
            return Ok((rest, Path { qualifiers, last: segment, rooted, span: start.span_until(rest) }));
        }
        qualifiers.push(segment);
        input = rest.skip(1);
    }
}

fn operator_name(input: Tokens<'_>) -> Parsed<'_, Name> {
    let two_tokens = [["(", ")"], ["[", "]"], [">", ">"], [">", ">="]].iter().find(|pair| input.at_all(*pair));
    match (two_tokens, input.text()) {
        (Some(pair), _) => Ok((input.skip(2), format!("operator{}", pair.concat()).into())),
        (_, "new" | "delete") => input.unsupported("replacing `operator new` or `operator delete`"),
        (_, "") => input.unsupported("user-defined literals"),
        (_, "<=>" | "->*") => input.expected("an operator"),
        (_, text) if text.starts_with(|c: char| c.is_alphabetic() || c == '_') => input.decline(),
        (_, text) => Ok((input.skip(1), format!("operator{text}").into())),
    }
}

pub fn template_argument(input: Tokens<'_>) -> Parsed<'_, TemplateArgument> {
    input.nested(|input| {
        // A bare name parses as a type; lowering reads it as a value where one is wanted.
        if let (mut rest, Some(ty)) = opt(type_id).parse(input)?
            && !matches!(&*ty.kind, TypeKind::Function(result, _) if !is_certainly_type(input, result))
            && (rest.eat("...") || rest.at(",") || rest.at(">"))
        {
            return Ok((rest, TemplateArgument::Type(ty)));
        }
        template_value.map(|value| TemplateArgument::Value(Rc::new(value))).parse(input)
    })
}

/// Whether text that parsed as `ty` could not equally be an expression.
pub fn is_certainly_type(input: Tokens<'_>, ty: &TypeExpr) -> bool {
    let names = input.state.names;
    match &*ty.kind {
        TypeKind::Named(path) => {
            let shadowed = path.as_simple().is_some_and(|name| names.variables.borrow().contains(name));
            ty.constant || (names.is_type(&path.last.name) && !shadowed)
        }
        TypeKind::Array(inner, _) | TypeKind::Function(inner, _) => is_certainly_type(input, inner),
        _ => true,
    }
}

pub fn is_scalar_keyword(word: &str) -> bool {
    matches!(word, "bool" | "_Bool" | "char" | "short" | "int" | "long" | "signed" | "unsigned" | "float" | "double")
}

/// What comes before the declarators.
pub struct Head {
    pub specifiers: Specifiers,
    pub ty: TypeExpr,
    /// A class or enumeration that is defined on the spot.
    pub definition: Option<Item>,
}

/// Consumes one word that says how something is stored or linked.
pub fn specifier(input: &mut Tokens<'_>, specifiers: &mut Specifiers) -> bool {
    *input = input.skip_attributes();
    match input.text() {
        "static" => specifiers.is_static = true,
        "extern" => specifiers.is_extern = true,
        "thread_local" | "_Thread_local" | "__thread" => specifiers.is_thread_local = true,
        "constexpr" | "consteval" => specifiers.is_constexpr = true,
        "typedef" => specifiers.is_typedef = true,
        "friend" => specifiers.is_friend = true,
        "explicit" => specifiers.is_explicit = true,
        "inline" => specifiers.is_inline = true,
        "mutable" => specifiers.is_mutable = true,
        "__inline" | "__inline__" | "__forceinline" | "constinit" | "register" | "typename" => {}
        _ => return false,
    }
    *input = input.skip(1);
    true
}

pub fn head(start: Tokens<'_>) -> Parsed<'_, Head> {
    start.nested(|mut input| {
        let (mut specifiers, mut definition) = (Specifiers::default(), None);
        let (mut kind, mut keywords) = (None, Vec::new());
        let (mut constant, mut volatile, mut atomic) = (false, false, false);
        loop {
            if specifier(&mut input, &mut specifiers) {
                continue;
            }
            match input.text() {
                "const" => constant = true,
                "volatile" | "__volatile__" => volatile = true,
                "_Atomic" if !input.skip(1).at("(") => atomic = true,
                word if is_scalar_keyword(word) && kind.is_none() => keywords.push(word),
                _ if kind.is_some() || !keywords.is_empty() => break,
                _ => {
                    let named;
                    (input, (named, definition)) = named_type(input)?;
                    kind = Some(named);
                    continue;
                }
            }
            input = input.skip(1);
        }
        let kind = kind.unwrap_or_else(|| TypeKind::Scalar(Scalar::from_keywords(&keywords)));
        let mut ty = TypeExpr::new(kind, start.span_until(input));
        if atomic {
            ty = ty.wrap(TypeKind::Atomic);
        }
        Ok((input, Head { specifiers, ty: TypeExpr { constant, volatile, ..ty }, definition }))
    })
}

fn named_type(input: Tokens<'_>) -> Parsed<'_, (TypeKind, Option<Item>)> {
    let after = input.skip(1);
    let (rest, kind) = match input.text() {
        "void" => (after, TypeKind::Void),
        "auto" | "__auto_type" => (after, TypeKind::Auto),
        "decltype" if after.at_all(&["(", "auto"]) => return input.unsupported("`decltype(auto)`"),
        "decltype" | "typeof" | "__typeof__" => {
            let is_parenthesized = after.skip(1).at("(") && after.skip(1).skip_group().at(")");
            let query = match (input.at("decltype"), is_parenthesized) {
                (false, _) => Query::Typeof,
                (true, true) => Query::Parenthesized,
                (true, false) => Query::Declared,
            };
            delimited(symbol("("), expression, symbol(")"))
                .map(|value| TypeKind::Decltype(value, query))
                .parse(after)?
        }
        "_Atomic" => delimited(symbol("("), type_id, symbol(")")).map(TypeKind::Atomic).parse(after)?,
        "struct" | "class" | "enum" if starts_definition(after) => {
            let (rest, (name, item)) = if input.at("enum") { enum_specifier(after)? } else { class_specifier(after)? };
            return Ok((rest, (TypeKind::Tagged(name), Some(item))));
        }
        "struct" | "class" | "enum" => {
            let (rest, name) = path(after.skip_attributes(), Context::Type)?;
            input.state.names.types.borrow_mut().insert(name.last.name.clone());
            (rest, TypeKind::Tagged(name))
        }
        _ if input.at("::") || identifier(input).is_ok() => {
            path(input, Context::Type).map(|(rest, name)| (rest, TypeKind::Named(name)))?
        }
        _ => return input.decline(),
    };
    Ok((rest, (kind, None)))
}

/// Applies `*`, `&` and `&&`.
pub fn pointers(mut input: Tokens<'_>, mut ty: TypeExpr) -> Parsed<'_, TypeExpr> {
    for _ in 0..crate::limits::NESTING {
        input = input.skip_attributes();
        ty = match input.text() {
            "*" => ty.wrap(TypeKind::Pointer),
            "&" => ty.wrap(TypeKind::Reference),
            "&&" => ty.wrap(TypeKind::RvalueReference),
            "_Atomic" => ty.wrap(TypeKind::Atomic),
            "const" => TypeExpr { constant: true, ..ty },
            "volatile" => TypeExpr { volatile: true, ..ty },
            "restrict" | "__restrict" | "__restrict__" => ty,
            _ => break,
        };
        input = input.skip(1);
    }
    Ok((input, ty))
}

fn array_bounds(input: Tokens<'_>, element: TypeExpr) -> Parsed<'_, TypeExpr> {
    if !input.at("[") || input.skip(1).at("[") {
        return Ok((input.skip_attributes(), element));
    }
    let (rest, bound) = terminated(opt(expression), symbol("]")).parse(input.skip(1))?;
    let (rest, inner) = rest.nested(|rest| array_bounds(rest, element))?;
    let constant = inner.constant;
    Ok((rest, TypeExpr { constant, ..inner.wrap(|inner| TypeKind::Array(inner, bound.map(Rc::new))) }))
}

fn function_suffix(input: Tokens<'_>, result: TypeExpr) -> Parsed<'_, TypeExpr> {
    let (mut rest, parameters) = parameters(input)?;
    rest.eat("noexcept");
    Ok((rest, result.wrap(|result| TypeKind::Function(result, parameters))))
}

pub struct Declarator {
    pub name: Option<Path>,
    pub ty: TypeExpr,
    pub pack: bool,
}

/// Stops before a function's own parameters, which may turn out to be an initializer.
pub fn declarator(input: Tokens<'_>, base: TypeExpr) -> Parsed<'_, Declarator> {
    let (mut input, ty) = pointers(input, base)?;
    if input.at_all(&["(", "*"]) || input.at_all(&["(", "&"]) {
        let after = input.skip_group();
        if after.at("(") || after.at("[") {
            let (end, ty) = if after.at("(") { function_suffix(after, ty)? } else { array_bounds(after, ty)? };
            let (rest, inner) = input.skip(1).nested(|inside| declarator(inside, ty))?;
            return symbol(")")(rest).map(|_| (end, inner));
        }
    }
    let pack = input.eat("...");
    let named = input.at("operator") || identifier(input).is_ok();
    let (input, name) =
        if named { path(input, Context::Expression).map(|(rest, name)| (rest, Some(name)))? } else { (input, None) };
    let (input, ty) = array_bounds(input, ty)?;
    Ok((input, Declarator { name, ty, pack }))
}

/// A type with no name after it.
pub fn type_id(input: Tokens<'_>) -> Parsed<'_, TypeExpr> {
    let (input, head) = head(input)?;
    if input.at("...") {
        return Ok((input, head.ty));
    }
    let (rest, declarator) = declarator(input, head.ty)?;
    match declarator.name {
        Some(_) => input.decline(),
        None if rest.at("(") => function_suffix(rest, declarator.ty),
        None => Ok((rest, declarator.ty)),
    }
}

pub fn parameters(input: Tokens<'_>) -> Parsed<'_, Rc<[Parameter]>> {
    if input.at_all(&["(", "void", ")"]) {
        return Ok((input.skip(3), Rc::new([])));
    }
    input.nested(|input| bracketed("(", parameter, ")").map(Rc::from).parse(input))
}

fn parameter(input: Tokens<'_>) -> Parsed<'_, Parameter> {
    if input.at("...") {
        return input.unsupported("C-style variadic functions");
    }
    let (input, head) = head(input)?;
    let (input, Declarator { name, ty, pack }) = declarator(input, head.ty)?;
    let (input, ty) = if input.at("(") && name.is_some() { function_suffix(input, ty)? } else { (input, ty) };
    let (input, default) =
        if input.at("=") { preceded(symbol("="), assignment).map(Some).parse(input)? } else { (input, None) };
    Ok((input, Parameter { name: name.map(|name| name.last.name), ty, default, pack }))
}
