//! The value and type of a literal token.

use crate::syntax::parser::{Parsed, Tokens};
use crate::syntax::tokens::{Token, TokenKind, suffixes};
use crate::syntax::tree::{Literal, Scalar};
use crate::text::Diagnostic;

pub fn literal(input: Tokens<'_>) -> Parsed<'_, Literal> {
    let Some(token) = input.peek(0) else { return input.decline() };
    let rest = input.skip(1);
    match (token.kind, &*token.text) {
        (TokenKind::Word, "true") => Ok((rest, Literal::Bool(true))),
        (TokenKind::Word, "false") => Ok((rest, Literal::Bool(false))),
        (TokenKind::Word, "nullptr" | "NULL") => Ok((rest, Literal::Null)),
        (TokenKind::String, _) => adjacent_strings(input),
        (TokenKind::Character, text) => match character(text) {
            Some(value) => Ok((rest, value)),
            None => input.unsupported("character literals of more than one byte"),
        },
        (TokenKind::Number, text) if text.contains(['x', 'X']) && text.contains(['p', 'P']) => {
            input.unsupported("hexadecimal floating-point literals")
        }
        (TokenKind::Number, text) => match number(text) {
            Some(value) => Ok((rest, value)),
            None => input.refuse(Diagnostic::new(token.span, format!("`{text}` is not a number that fits 64 bits"))),
        },
        _ => input.decline(),
    }
}

fn adjacent_strings(input: Tokens<'_>) -> Parsed<'_, Literal> {
    let is_string = |token: &&Token| token.kind == TokenKind::String;
    let parts: Vec<&str> = input.rest().iter().take_while(is_string).map(|token| &*token.text).collect();
    Ok((input.skip(parts.len()), Literal::String(parts.concat().into())))
}

/// `char` is signed.
fn character(text: &str) -> Option<Literal> {
    let only: char = text.parse().ok()?;
    let byte = u8::try_from(only).ok()?;
    Some(Literal::Integer(byte as i8 as u64, Scalar::Char))
}

fn number(written: &str) -> Option<Literal> {
    let text = written.replace('\'', "").to_ascii_lowercase();
    let (radix, body) = match text.split_at_checked(2) {
        Some(("0x", body)) => (16, body),
        Some(("0b", body)) => (2, body),
        _ => (10, &*text),
    };
    // Only the frozen edition, whose durations have no units, leaves these suffixes on.
    let body = suffixes::without_time_unit(body);
    if radix == 10 && body.contains(['.', 'e']) { float(body) } else { integer(body, radix) }
}

fn float(text: &str) -> Option<Literal> {
    if let Some(digits) = text.strip_suffix('f') {
        let value: f32 = digits.parse().ok()?;
        return Some(Literal::Float(value.into(), Scalar::F32));
    }
    let ty = if text.ends_with('l') { Scalar::LongDouble } else { Scalar::F64 };
    let value = text.trim_end_matches('l').parse().ok()?;
    Some(Literal::Float(value, ty))
}

/// Its type is the first that its suffix allows and that holds it ([lex.icon]).
fn integer(text: &str, radix: u32) -> Option<Literal> {
    let digits = text.trim_end_matches(['u', 'l', 'z']);
    let suffix = &text[digits.len()..];
    let is_octal = radix == 10 && digits.starts_with('0') && digits.len() > 1;
    let radix = if is_octal { 8 } else { radix };
    let value = u64::from_str_radix(digits, radix).ok()?;

    let suits = |ty: &Scalar| {
        let sign_suits = if suffix.contains('u') {
            !ty.is_signed()
        } else {
            // A decimal number is unsigned only as a last resort.
            ty.is_signed() || radix != 10 || ty.twin() == Scalar::U64
        };
        let width_suits = ty.bits() == 64 || !suffix.contains(['l', 'z']);
        let value_bits = ty.bits() - u32::from(ty.is_signed());
        sign_suits && width_suits && u128::from(value) >> value_bits == 0
    };
    let wide = if suffix.contains("ll") { [Scalar::LongLong, Scalar::ULongLong] } else { [Scalar::I64, Scalar::U64] };
    let ty = [Scalar::I32, Scalar::U32].into_iter().chain(wide).find(suits)?;
    Some(Literal::Integer(value, ty))
}
