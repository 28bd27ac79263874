//! `template <…>`, which gives parameters to the declaration after it.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::preceded;

use super::declarator::pointers;
use super::item::{Place, item};
use super::path::template_argument;
use super::types::head;
use crate::syntax::parser::{Parsed, Tokens, bracketed, identifier, symbol};
use crate::syntax::tree::{Item, Name, TemplateParameter};

/// What follows `template`.
pub fn template<'t>(input: Tokens<'t>, place: Place<'_>) -> Parsed<'t, Vec<Item>> {
    if !input.at("<") {
        return input.unsupported("explicit template instantiation");
    }
    let (input, parameters) = bracketed("<", template_parameter, ">")(input)?;
    // The name must be known as a template inside its own definition.
    if let Some(name) = likely_name(input) {
        input.names().add_template(name);
    }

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
    input.names().add_template(name);
    Ok((rest, items))
}

/// The token before the first mark that can follow a declared name.
fn likely_name(declaration: Tokens<'_>) -> Option<&Name> {
    let mut pairs = declaration.rest().array_windows();
    let [name, _] = pairs.find(|[_, next]| next.is_any(&["(", "{", "=", ";", ":"]))?;
    Some(&name.text)
}

fn template_parameter(start: Tokens<'_>) -> Parsed<'_, TemplateParameter> {
    if start.at("template") {
        return start.unsupported("template template parameters");
    }
    // `typename T::size_type N` is a value.
    let is_type = start.at_any(&["typename", "class"]) && !start.skip(2).at_any(&["::", "<"]);
    let (mut input, value_type) = if is_type {
        (start.skip(1), None)
    } else {
        let (rest, head) = head(start)?;
        let (rest, ty) = pointers(rest, head.ty);
        (rest, Some(ty))
    };

    let pack = input.eat("...");
    let (input, name) = opt(identifier).parse(input)?;
    let (rest, default) = opt(preceded(symbol("="), template_argument)).parse(input)?;
    let name = name.unwrap_or_else(|| format!("unnamed parameter {}", rest.rest().len()).into());
    if is_type {
        rest.names().add_template_parameter(&name);
    }
    Ok((rest, TemplateParameter { name, value_type, default, pack }))
}
