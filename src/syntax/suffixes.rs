//! The library's literals, such as `20ms` and `"text"s`, written out as the constructions that they stand for.

use super::lexer::{Token, TokenKind, lex};
use crate::text::{Diagnostic, Source, Span};

/// Each suffix with its duration type and the length of one tick in seconds.
const UNITS: [(&str, &str, &str); 6] = [
    ("ns", "nanoseconds", "1, 1000000000"),
    ("us", "microseconds", "1, 1000000"),
    ("ms", "milliseconds", "1, 1000"),
    ("min", "minutes", "60"),
    ("s", "seconds", "1"),
    ("h", "hours", "3600"),
];

/// The number in a duration literal, and the type that it makes.
pub fn duration(token: &Token) -> Option<(&str, String)> {
    let text = Some(&*token.text).filter(|_| token.kind == TokenKind::Number)?;
    let (number, unit, tick) =
        UNITS.iter().find_map(|(suffix, unit, tick)| Some((text.strip_suffix(suffix)?, unit, tick)))?;
    let ty = if number.contains('.') { format!("duration<double, std::ratio<{tick}>>") } else { unit.to_string() };
    Some((number, format!("std::chrono::{ty}")))
}

pub fn spell_out(tokens: Vec<Token>, source: &Source) -> Result<Vec<Token>, Diagnostic> {
    let mut output: Vec<Token> = Vec::with_capacity(tokens.len());
    for token in tokens {
        let is_suffix = |text: &mut Token| {
            text.kind == TokenKind::String && text.span.end == token.span.start && (token.is("s") || token.is("sv"))
        };
        if let Some((number, ty)) = duration(&token) {
            construct(&ty, Token { text: number.into(), ..token.clone() }, token.span, &mut output)?;
        } else if let Some(text) = output.pop_if(is_suffix) {
            let span = text.span.to(token.span);
            construct(if token.is("s") { "std::string" } else { "std::string_view" }, text, span, &mut output)?;
        } else if has_high_byte(&token, source) {
            return Err(Diagnostic::unsupported(token.span, "escapes for bytes above 127 in a string"));
        } else if has_long_escape(&token, source) {
            return Err(Diagnostic::unsupported(token.span, "`\\x` with more than two digits"));
        } else {
            output.push(token);
        }
    }
    Ok(output)
}

fn construct(ty: &str, value: Token, span: Span, output: &mut Vec<Token>) -> Result<(), Diagnostic> {
    let mut tokens = lex(&format!("{ty}()"), 0)?.0;
    tokens.insert(tokens.len() - 1, value.clone());
    let placed = |(index, token)| Token { span, starts_line: index == 0 && value.starts_line, ..token };
    output.extend(tokens.into_iter().enumerate().map(placed));
    Ok(())
}

/// A token holds characters, so `"\xff"` would come out as the two bytes of `ÿ`.
fn has_high_byte(token: &Token, source: &Source) -> bool {
    let written = source.slice(token.span);
    let is_escaped = |c: char| ('\u{80}'..='\u{1ff}').contains(&c) && !written.contains(c);
    token.kind == TokenKind::String
        && written.starts_with('"')
        && !written.contains("\\u")
        && token.text.chars().any(is_escaped)
}

fn has_long_escape(token: &Token, source: &Source) -> bool {
    let written = source.slice(token.span);
    let is_long = |after: &str| after.bytes().take_while(u8::is_ascii_hexdigit).count() > 2;
    token.kind == TokenKind::String
        && written.starts_with('"')
        && written.replace("\\\\", "").split("\\x").skip(1).any(is_long)
}
