//! The library's literals, such as `20ms` and `"text"s`, written out as the constructions that they stand for.
//!
//! The same pass refuses the escapes that a string's token cannot hold.

use super::lexer::lex;
use super::token::{Token, TokenKind};
use crate::text::{Diagnostic, Source, Span};

struct TimeUnit {
    suffix: &'static str,
    /// The type of a whole number of them, in `std::chrono`.
    duration: &'static str,
    /// The length of one in seconds, as the arguments of `std::ratio`.
    ratio: &'static str,
}

/// `s` comes after the suffixes that end in it.
const TIME_UNITS: [TimeUnit; 6] = [
    TimeUnit { suffix: "ns", duration: "nanoseconds", ratio: "1, 1000000000" },
    TimeUnit { suffix: "us", duration: "microseconds", ratio: "1, 1000000" },
    TimeUnit { suffix: "ms", duration: "milliseconds", ratio: "1, 1000" },
    TimeUnit { suffix: "min", duration: "minutes", ratio: "60" },
    TimeUnit { suffix: "s", duration: "seconds", ratio: "1" },
    TimeUnit { suffix: "h", duration: "hours", ratio: "3600" },
];

/// A literal such as `20ms`.
struct Duration<'t> {
    number: &'t str,
    unit: &'static TimeUnit,
}

impl<'t> Duration<'t> {
    fn read(text: &'t str) -> Option<Self> {
        TIME_UNITS.iter().find_map(|unit| Some(Self { number: text.strip_suffix(unit.suffix)?, unit }))
    }

    fn of(token: &'t Token) -> Option<Self> {
        if token.kind == TokenKind::Number { Self::read(&token.text) } else { None }
    }

    fn type_name(&self) -> String {
        if self.number.contains('.') {
            format!("std::chrono::duration<double, std::ratio<{}>>", self.unit.ratio)
        } else {
            format!("std::chrono::{}", self.unit.duration)
        }
    }
}

pub fn is_duration(token: &Token) -> bool {
    Duration::of(token).is_some()
}

pub fn without_time_unit(number: &str) -> &str {
    Duration::read(number).map_or(number, |duration| duration.number)
}

pub fn spell_out(tokens: Vec<Token>, source: &Source) -> Result<Vec<Token>, Diagnostic> {
    let mut output: Vec<Token> = Vec::with_capacity(tokens.len());
    for token in tokens {
        let takes_suffix = |text: &mut Token| {
            text.kind == TokenKind::String && text.span.end == token.span.start && token.is_any(&["s", "sv"])
        };
        if let Some(duration) = Duration::of(&token) {
            let number = Token { text: duration.number.into(), ..token.clone() };
            output.extend(construction(&duration.type_name(), number, token.span)?);
        } else if let Some(text) = output.pop_if(takes_suffix) {
            let type_name = if token.is("s") { "std::string" } else { "std::string_view" };
            let span = text.span.to(token.span);
            output.extend(construction(type_name, text, span)?);
        } else {
            check_escapes(&token, source)?;
            output.push(token);
        }
    }
    Ok(output)
}

/// The tokens of `type_name(value)`, all at `span`.
fn construction(type_name: &str, value: Token, span: Span) -> Result<Vec<Token>, Diagnostic> {
    let starts_line = value.starts_line;
    let mut tokens = lex(&format!("{type_name}()"), 0)?.tokens;
    tokens.insert(tokens.len() - 1, value);
    for (index, token) in tokens.iter_mut().enumerate() {
        token.span = span;
        token.starts_line = starts_line && index == 0;
    }
    Ok(tokens)
}

fn check_escapes(token: &Token, source: &Source) -> Result<(), Diagnostic> {
    let written = source.slice(token.span);
    if token.kind != TokenKind::String || !written.starts_with('"') {
        Ok(())
    } else if has_high_byte(&token.text, written) {
        Err(Diagnostic::unsupported(token.span, "escapes for bytes above 127 in a string"))
    } else if has_long_escape(written) {
        Err(Diagnostic::unsupported(token.span, "`\\x` with more than two digits"))
    } else {
        Ok(())
    }
}

/// A token holds characters, so `"\xff"` would come out as the two bytes of `ÿ`.
fn has_high_byte(content: &str, written: &str) -> bool {
    let is_escaped = |c: char| ('\u{80}'..='\u{1ff}').contains(&c) && !written.contains(c);
    !written.contains("\\u") && content.chars().any(is_escaped)
}

fn has_long_escape(written: &str) -> bool {
    let is_long = |after: &str| after.bytes().take_while(u8::is_ascii_hexdigit).count() > 2;
    let without_backslashes = written.replace("\\\\", "");
    without_backslashes.split("\\x").skip(1).any(is_long)
}
