//! Attributes. The grammar skips them, so those that mean something are picked out of the tokens here.

use std::rc::Rc;

use super::declarator::type_id;
use super::expr::expression;
use crate::syntax::parser::Tokens;
use crate::syntax::tokens::{Token, Vocabulary};
use crate::syntax::tree::{Layout, TemplateArgument};
use crate::text::Diagnostic;

/// These change what a program does.
const REFUSED: [&str; 8] =
    ["cleanup", "constructor", "destructor", "init_priority", "alias", "vector_size", "mode", "thread"];

/// How many tokens of one attribute are looked at, so that an unclosed one costs little.
const LONGEST: usize = 256;

/// The positions of the names in the attribute that `tokens` start with, if they do.
fn name_positions(tokens: &[Token]) -> Vec<usize> {
    let depth_of_names = match tokens {
        [first, ..] if first.is("__attribute__") => 2,
        [first, ..] if first.is("__declspec") => 1,
        [first, second, ..] if first.is("[") && second.is("[") => 2,
        _ => return Vec::new(),
    };

    let mut depth = 0;
    let mut found = Vec::new();
    for (at, token) in tokens.iter().enumerate().take(LONGEST) {
        depth += token.nesting("(", ")") + token.nesting("[", "]");
        if depth == depth_of_names {
            found.push(at);
        } else if depth <= 0 && at > 0 {
            break;
        }
    }
    found
}

/// Refuses the attributes that cannot be ignored, and gives the warnings about the others.
pub fn check_attributes(tokens: &[Token], vocabulary: &Vocabulary) -> Result<Vec<Diagnostic>, Diagnostic> {
    let mut warnings = Vec::new();
    for start in 0..tokens.len() {
        for at in name_positions(&tokens[start..]) {
            let token = &tokens[start + at];
            let name = token.text.trim_matches('_');
            if REFUSED.contains(&name) {
                return Err(Diagnostic::unsupported(token.span, format!("the attribute `{name}`")));
            }
            if name == "no_unique_address" && vocabulary.mentions("sizeof") {
                warnings.push(Diagnostic::new(token.span, "`sizeof` takes no notice of this attribute"));
            }
        }
    }
    Ok(warnings)
}

/// What the attributes between two places say about layout. Those inside braces belong to something else.
pub fn layout(mut input: Tokens<'_>, end: Tokens<'_>) -> Layout {
    let mut layout = Layout::default();
    let mut depth = 0;
    while input.is_before(end)
        && let Some(token) = input.peek(0)
    {
        depth += token.nesting("{", "}");
        if depth == 0 {
            add_requests(input, &mut layout);
        }
        input = input.skip(1);
    }
    layout
}

/// Adds what the attribute that starts here asks for, if one does.
fn add_requests(input: Tokens<'_>, layout: &mut Layout) {
    if input.at_any(&["alignas", "_Alignas"]) {
        layout.alignments.extend(alignment(input.skip(1)));
    }
    for at in name_positions(input.rest()) {
        let name = input.skip(at);
        match name.text().trim_matches('_') {
            "aligned" | "align" => layout.alignments.extend(alignment(name.skip(1))),
            "packed" => layout.is_packed = true,
            _ => {}
        }
    }
}

/// A type or a number, in brackets.
fn alignment(mut input: Tokens<'_>) -> Option<TemplateArgument> {
    if !input.eat("(") {
        return None;
    }
    if let Ok((rest, ty)) = type_id(input)
        && rest.at(")")
    {
        return Some(TemplateArgument::Type(ty));
    }
    let (_, value) = expression(input).ok()?;
    Some(TemplateArgument::Value(Rc::new(value)))
}
