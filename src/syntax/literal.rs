//! The value and type of a literal token.

use super::lexer::{Token, TokenKind};
use super::tokens::{Parsed, Tokens};
use super::tree::{Literal, Scalar};
use crate::text::Diagnostic;

pub fn literal(input: Tokens<'_>) -> Parsed<'_, Literal> {
    let Some(token) = input.peek(0) else { return input.decline() };
    let value = match (token.kind, &*token.text) {
        (TokenKind::Word, word @ ("true" | "false")) => Literal::Bool(word == "true"),
        (TokenKind::Word, "nullptr" | "NULL") => Literal::Null,
        (TokenKind::String, _) => {
            let parts: Vec<&str> =
                input.rest.iter().take_while(|next| next.kind == token.kind).map(|next| &*next.text).collect();
            return Ok((input.skip(parts.len()), Literal::String(parts.concat().into())));
        }
        (TokenKind::Character, text) => match text.chars().collect::<Vec<_>>()[..] {
            [c] if u32::from(c) < 256 => Literal::Integer(c as u8 as i8 as u64, Scalar::Char),
            _ => return input.unsupported("character literals of more than one byte"),
        },
        (TokenKind::Number, text) if text.contains(['x', 'X']) && text.contains(['p', 'P']) => {
            return input.unsupported("hexadecimal floating-point literals");
        }
        (TokenKind::Number, _) => match number(token) {
            Some(value) => value,
            None => {
                return input.refuse(Diagnostic::new(
                    token.span,
                    format!("`{}` is not a number that fits 64 bits", token.text),
                ));
            }
        },
        _ => return input.decline(),
    };
    Ok((input.skip(1), value))
}

fn number(token: &Token) -> Option<Literal> {
    let text = token.text.replace('\'', "").to_ascii_lowercase();
    let (radix, body) = match text.split_at_checked(2) {
        Some(("0x", body)) => (16, body),
        Some(("0b", body)) => (2, body),
        _ => (10, &*text),
    };
    // Only the frozen edition, whose durations have no units, leaves these suffixes on.
    let untimed = ["ns", "us", "ms", "min", "s", "h"].iter().find_map(|unit| body.strip_suffix(unit));
    let body = untimed.unwrap_or(body);
    if radix == 10 && body.contains(['.', 'e']) {
        return Some(match body.strip_suffix('f') {
            Some(digits) => Literal::Float(digits.parse::<f32>().ok()?.into(), Scalar::F32),
            None if body.ends_with('l') => Literal::Float(body.trim_end_matches('l').parse().ok()?, Scalar::LongDouble),
            None => Literal::Float(body.parse().ok()?, Scalar::F64),
        });
    }
    let digits = body.trim_end_matches(['u', 'l', 'z']);
    let suffix = &body[digits.len()..];
    let radix = if radix == 10 && digits.starts_with('0') && digits.len() > 1 { 8 } else { radix };
    let value = u64::from_str_radix(digits, radix).ok()?;
    let fits = |ty: &Scalar| {
        let sign_suits = if suffix.contains('u') {
            !ty.is_signed()
        } else {
            ty.is_signed() || radix != 10 || ty.twin() == Scalar::U64
        };
        let wide_enough = ty.bits() == 64 || !suffix.contains(['l', 'z']);
        sign_suits && wide_enough && u128::from(value) >> (ty.bits() - u32::from(ty.is_signed())) == 0
    };
    let wide = if suffix.contains("ll") { [Scalar::LongLong, Scalar::ULongLong] } else { [Scalar::I64, Scalar::U64] };
    [Scalar::I32, Scalar::U32].into_iter().chain(wide).find(fits).map(|ty| Literal::Integer(value, ty))
}
