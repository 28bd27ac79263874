//! Declarations: variables, aliases, namespaces and templates.

use nom::Parser;
use nom::combinator::opt;
use nom::multi::separated_list1;
use nom::sequence::{preceded, terminated};

use super::expr::{arguments, assignment, braces};
use super::function::{function, special_member, starts_parameters};
use super::lexer::TokenKind;
use super::tokens::{Parsed, Tokens, bracketed, identifier, symbol, until};
use super::tree::*;
use super::types::{Context, Head, declarator, head, path, pointers, template_argument, type_id};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place<'n> {
    Namespace,
    Class(&'n str),
    Block,
}

pub fn items<'t>(input: Tokens<'t>, place: Place<'_>, close: Option<&'static str>) -> Parsed<'t, Vec<Item>> {
    let (rest, groups) = until(close, |input| item(input, place))(input)?;
    Ok((rest, groups.into_iter().flatten().collect()))
}

/// One declaration, which may declare several things or none.
pub fn item<'t>(input: Tokens<'t>, place: Place<'_>) -> Parsed<'t, Vec<Item>> {
    let (rest, mut items) = unattributed_item(input.skip_attributes(), place)?;
    for item in &mut items {
        if let (Item::Variable(member), Place::Class(_)) = (item, place) {
            member.layout = super::attributes::layout(input, rest);
        }
    }
    Ok((rest, items))
}

fn unattributed_item<'t>(input: Tokens<'t>, place: Place<'_>) -> Parsed<'t, Vec<Item>> {
    input.nested(|input| {
        let after = input.skip(1);
        match input.text() {
            ";" => Ok((after, Vec::new())),
            "public" | "protected" | "private" => symbol(":")(after).map(|(rest, _)| (rest, Vec::new())),
            "import" if after.at_all(&["std", ";"]) => Ok((input.skip(3), Vec::new())),
            "import" | "export" | "module" if place == Place::Namespace => input.unsupported("modules"),
            "inline" if after.at("namespace") => {
                let (rest, mut items) = namespace(input.skip(2))?;
                items.extend(path(input.skip(2), Context::Type).map(|(_, name)| Item::UsingNamespace(name)));
                Ok((rest, items))
            }
            "namespace" => namespace(after),
            "extern" if after.peek(0).is_some_and(|token| token.kind == TokenKind::String) => match input.skip(2) {
                block if block.at("{") => namespace(block),
                single => item(single, place),
            },
            "using" => terminated(using, symbol(";")).map(|item| vec![item]).parse(after),
            "static_assert" | "_Static_assert" => {
                let (rest, arguments) = terminated(arguments, symbol(";")).parse(after)?;
                Ok((rest, arguments.into_iter().take(1).map(Item::StaticAssert).collect()))
            }
            "template" => template(after, place),
            _ => match opt(|input| special_member(input, place)).parse(input)? {
                (rest, Some(function)) => Ok((rest, vec![Item::Function(function)])),
                _ => declaration(input, place),
            },
        }
    })
}

fn namespace(input: Tokens<'_>) -> Parsed<'_, Vec<Item>> {
    let (input, names) = opt(separated_list1(symbol("::"), identifier)).parse(input)?;
    if let (true, Some([name])) = (input.at("="), names.as_deref()) {
        let (rest, target) = terminated(|input| path(input, Context::Type), symbol(";")).parse(input.skip(1))?;
        return Ok((rest, vec![Item::Namespace(Some(name.clone()), vec![Item::UsingNamespace(target)])]));
    }
    let (rest, inner) = items(symbol("{")(input)?.0, Place::Namespace, Some("}"))?;
    let innermost = vec![Item::Namespace(None, inner)];
    Ok((rest, names.into_iter().flatten().rfold(innermost, |inner, name| vec![Item::Namespace(Some(name), inner)])))
}

fn using(mut input: Tokens<'_>) -> Parsed<'_, Item> {
    if input.eat("namespace") || input.eat("enum") {
        return path(input, Context::Type).map(|(rest, name)| (rest, Item::UsingNamespace(name)));
    }
    if !input.skip(1).at("=") {
        return path(input, Context::Type).map(|(rest, name)| (rest, Item::Using(name)));
    }
    let (rest, (name, ty)) = (identifier, preceded(symbol("="), type_id)).parse(input)?;
    input.state.names.types.borrow_mut().insert(name.clone());
    Ok((rest, Item::Alias(Alias { name, template: Vec::new(), ty })))
}

fn template<'t>(input: Tokens<'t>, place: Place<'_>) -> Parsed<'t, Vec<Item>> {
    if !input.at("<") {
        return input.unsupported("explicit template instantiation");
    }
    let (input, parameters) = bracketed("<", template_parameter, ">")(input)?;
    // The name must be known as a template inside its own definition.
    let before_body = input.rest.windows(2).find(|pair| ["(", "{", "=", ";", ":"].iter().any(|mark| pair[1].is(mark)));
    let names = input.state.names;
    names.templates.borrow_mut().extend(before_body.map(|pair| pair[0].text.clone()));
    let (rest, mut items) = item(input, place)?;
    let name = match items.first_mut() {
        Some(Item::Function(function)) if parameters.is_empty() => {
            return input.unsupported(&format!("specialising the function template `{}`", function.name.last.name));
        }
        Some(Item::Function(function)) => {
            // A member template defined outside its class has two lists, of which its own is the inner one.
            if function.template.is_empty() {
                function.template = parameters;
            }
            &function.name.last.name
        }
        Some(Item::Class(class)) => {
            class.template = Some(parameters);
            &class.name.last.name
        }
        Some(Item::Alias(alias)) => {
            alias.template = parameters;
            &alias.name
        }
        Some(Item::Variable(variable)) if variable.name.qualifiers.is_empty() => {
            return input.unsupported("variable templates");
        }
        _ => return Ok((rest, items)),
    };
    names.templates.borrow_mut().insert(name.clone());
    Ok((rest, items))
}

fn template_parameter(start: Tokens<'_>) -> Parsed<'_, TemplateParameter> {
    if start.at("template") {
        return start.unsupported("template template parameters");
    }
    let is_type = (start.at("typename") || start.at("class")) && !start.skip(2).at("::") && !start.skip(2).at("<");
    let (mut input, value_type) = if is_type {
        (start.skip(1), None)
    } else {
        let (rest, head) = head(start)?;
        pointers(rest, head.ty).map(|(rest, ty)| (rest, Some(ty)))?
    };
    let pack = input.eat("...");
    let (input, (name, default)) = (opt(identifier), opt(preceded(symbol("="), template_argument))).parse(input)?;
    let name = name.unwrap_or_else(|| format!("unnamed parameter {}", input.rest.len()).into());
    if is_type {
        input.state.names.template_parameters.borrow_mut().insert(name.clone());
    }
    Ok((input, TemplateParameter { name, value_type, default, pack }))
}

fn declaration<'t>(start: Tokens<'t>, place: Place<'_>) -> Parsed<'t, Vec<Item>> {
    let (mut input, mut head) = head(start).or_else(|error| match error {
        nom::Err::Error(_) => start.expected("a declaration"),
        failure => Err(failure),
    })?;
    let mut items = Vec::from_iter(head.definition.take());
    if let (true, TypeKind::Tagged(name)) = (input.at(";"), &*head.ty.kind) {
        if matches!(&items[..], [Item::Class(_)]) && name.last.name.contains(' ') {
            return start.unsupported("anonymous structs");
        }
        if items.is_empty() && !head.specifiers.is_friend {
            items.push(Item::Class(Class {
                name: name.clone(),
                template: None,
                base: None,
                members: None,
                layout: Layout::default(),
            }));
        }
        return Ok((input.skip(1), items));
    }
    if head.specifiers.is_friend && input.at(";") {
        return Ok((input.skip(1), items));
    }
    loop {
        let (rest, mut variable) = declared_name(input, &head)?;
        if head.specifiers.is_typedef {
            let (rest, signature) = opt(super::types::parameters).parse(rest)?;
            let ty = signature.into_iter().fold(variable.ty, |ty, list| ty.wrap(|ty| TypeKind::Function(ty, list)));
            let name = variable.name.last.name;
            rest.state.names.types.borrow_mut().insert(name.clone());
            rest.state.names.variables.borrow_mut().remove(&name);
            items.push(Item::Alias(Alias { name, template: Vec::new(), ty }));
            input = rest;
        } else if starts_parameters(rest, place) {
            let (rest, function) = function(rest, variable.name, variable.ty, head.specifiers, start.span())?;
            let defined = matches!(function.body, Body::Block(_));
            items.push(Item::Function(function));
            if defined {
                return Ok((rest, items));
            }
            input = rest;
        } else if rest.at(":") && matches!(place, Place::Class(_)) {
            return rest.unsupported("bit-fields");
        } else {
            (input, variable.initializer) = initializer(rest)?;
            items.push(Item::Variable(variable));
        }
        if !input.eat(",") {
            return symbol(";")(input).map(|(rest, _)| (rest, items));
        }
    }
}

/// A declarator or a structured binding, as a variable that has no initializer yet.
pub fn declared_name<'t>(input: Tokens<'t>, head: &Head) -> Parsed<'t, Variable> {
    let (after_pointers, ty) = pointers(input, head.ty.clone())?;
    let (rest, name, ty, bindings) = if after_pointers.at("[") && ty.is_deduced() {
        let (rest, bindings) = bracketed("[", identifier, "]")(after_pointers)?;
        (rest, Path::simple("".into(), after_pointers.span_until(rest)), ty, bindings)
    } else {
        let (rest, declarator) = declarator(input, head.ty.clone())?;
        let Some(name) = declarator.name else { return rest.expected("a name") };
        (rest, name, declarator.ty, Vec::new())
    };
    for declared in bindings.iter().chain([&name.last.name]) {
        input.state.names.variables.borrow_mut().insert(declared.clone());
        input.state.names.declarations.borrow_mut().push((name.span.start, declared.clone()));
    }
    Ok((
        rest,
        Variable {
            name,
            bindings,
            ty,
            initializer: Initializer::None,
            specifiers: head.specifiers,
            layout: Layout::default(),
        },
    ))
}

pub fn initializer(input: Tokens<'_>) -> Parsed<'_, Initializer> {
    match input.text() {
        "=" => assignment.map(Initializer::Value).parse(input.skip(1)),
        "{" => braces.map(Initializer::Value).parse(input),
        "(" => arguments.map(Initializer::Arguments).parse(input),
        _ => Ok((input, Initializer::None)),
    }
}
