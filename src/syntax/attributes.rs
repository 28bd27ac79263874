//! Attributes. The grammar skips them, so those that mean something are picked out of the tokens here.

use std::rc::Rc;

use super::Unit;
use super::expr::expression;
use super::lexer::Token;
use super::tokens::Tokens;
use super::tree::{Layout, TemplateArgument};
use super::types::type_id;
use crate::text::Diagnostic;

/// These change what a program does.
const REFUSED: [&str; 8] =
    ["cleanup", "constructor", "destructor", "init_priority", "alias", "vector_size", "mode", "thread"];

/// The positions of the names in the attribute that `tokens` start with, if they do.
fn names(tokens: &[Token]) -> Vec<usize> {
    let level = match tokens {
        [first, ..] if first.is("__attribute__") => 2,
        [first, ..] if first.is("__declspec") => 1,
        [first, second, ..] if first.is("[") && second.is("[") => 2,
        _ => return Vec::new(),
    };
    let (mut depth, mut found) = (0, Vec::new());
    for (at, token) in tokens.iter().enumerate().take(256) {
        depth += i32::from(token.is("(") || token.is("[")) - i32::from(token.is(")") || token.is("]"));
        if depth == level {
            found.push(at);
        } else if depth <= 0 && at > 0 {
            break;
        }
    }
    found
}

pub fn check(tokens: &[Token], unit: &mut Unit) -> Result<(), Diagnostic> {
    for start in 0..tokens.len() {
        for token in names(&tokens[start..]).into_iter().map(|at| &tokens[start + at]) {
            let name = token.text.trim_matches('_');
            if REFUSED.contains(&name) {
                return Err(Diagnostic::unsupported(token.span, format!("the attribute `{name}`")));
            } else if name == "no_unique_address" && unit.vocabulary.mentions("sizeof") {
                unit.warnings.push(Diagnostic::new(token.span, "`sizeof` takes no notice of this attribute"));
            }
        }
    }
    Ok(())
}

/// What the attributes between two places say about layout. Those inside braces belong to something else.
pub fn layout(mut input: Tokens<'_>, end: Tokens<'_>) -> Layout {
    let (mut layout, mut depth) = (Layout::default(), 0);
    while input.rest.len() > end.rest.len() {
        depth += i32::from(input.at("{")) - i32::from(input.at("}"));
        if depth == 0 && (input.at("alignas") || input.at("_Alignas")) {
            layout.alignments.extend(alignment(input.skip(1)));
        }
        for name in names(input.rest).into_iter().filter(|_| depth == 0).map(|at| input.skip(at)) {
            match name.text().trim_matches('_') {
                "aligned" | "align" => layout.alignments.extend(alignment(name.skip(1))),
                "packed" => layout.is_packed = true,
                _ => {}
            }
        }
        input = input.skip(1);
    }
    layout
}

fn alignment(mut input: Tokens<'_>) -> Option<TemplateArgument> {
    input.eat("(").then_some(())?;
    match type_id(input) {
        Ok((rest, ty)) if rest.at(")") => Some(TemplateArgument::Type(ty)),
        _ => expression(input).ok().map(|(_, value)| TemplateArgument::Value(Rc::new(value))),
    }
}
