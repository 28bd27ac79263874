//! The expression after `#if` ([cpp.cond]). It is parsed as C++, and computed with signed numbers of 64 bits.

use super::macros::Macros;
use crate::limits;
use crate::syntax::grammar::expression;
use crate::syntax::parser::{Names, parse_all};
use crate::syntax::tokens::{Token, TokenKind};
use crate::syntax::tree::{BinaryOp, Expr, ExprKind, Literal, UnaryOp};
use crate::text::{Diagnostic, Span};

/// Puts `true` or `false` in place of `defined NAME` and `__has_include(<name>)`, before macros are expanded.
pub fn answer_questions(mut rest: &[Token], macros: &Macros, has_header: impl Fn(&Token) -> bool) -> Vec<Token> {
    let mut answered = Vec::new();
    while let Some(first) = rest.split_off_first() {
        let answer = |holds: bool| Token { text: holds.to_string().into(), ..first.clone() };
        match rest {
            [_, spelling, ..]
                if first.is("__has_include") && (spelling.is("<") || spelling.kind == TokenKind::String) =>
            {
                answered.push(answer(has_header(spelling)));
                let close = rest.iter().position(|token| token.is(")"));
                rest = close.map_or(&[], |close| &rest[close + 1..]);
            }
            [open, name, _, after @ ..] if first.is("defined") && open.is("(") => {
                answered.push(answer(macros.is_defined(&name.text)));
                rest = after;
            }
            [name, after @ ..] if first.is("defined") => {
                answered.push(answer(macros.is_defined(&name.text)));
                rest = after;
            }
            _ => answered.push(first.clone()),
        }
    }
    answered
}

/// Whether a compiler might turn a negative number into an unsigned one here.
pub fn mixes_signs(tokens: &[Token]) -> bool {
    let is_unsigned = |token: &Token| token.kind == TokenKind::Number && token.text.contains(['u', 'U']);
    tokens.iter().any(is_unsigned) && tokens.iter().any(|token| token.is_any(&["-", "~"]))
}

pub fn holds(tokens: &[Token], directive: Span) -> Result<bool, Diagnostic> {
    let condition = parse_all(tokens, directive, &Names::default(), expression)?;
    match evaluate(&condition, 0) {
        Some(value) => Ok(value != 0),
        None => Err(Diagnostic::new(condition.span, "expected an integer constant")),
    }
}

fn evaluate(expr: &Expr, depth: u32) -> Option<i64> {
    if depth > limits::NESTING {
        return None;
    }
    let value = |operand| evaluate(operand, depth + 1);
    Some(match &expr.kind {
        ExprKind::Literal(Literal::Integer(value, _)) => *value as i64,
        ExprKind::Literal(Literal::Bool(value)) => i64::from(*value),
        // A name that is no macro counts as 0, and so does a feature test such as `__has_builtin(…)`.
        ExprKind::Name(_) | ExprKind::Call(..) => 0,
        ExprKind::Unary(UnaryOp::Not, operand) => i64::from(value(operand)? == 0),
        ExprKind::Unary(UnaryOp::Minus, operand) => value(operand)?.checked_neg()?,
        ExprKind::Unary(UnaryOp::Complement, operand) => !value(operand)?,
        ExprKind::Conditional(test, yes, no) => {
            let taken = if value(test)? != 0 { yes } else { no };
            value(taken)?
        }
        ExprKind::Binary(BinaryOp::And, left, right) => i64::from(value(left)? != 0 && value(right)? != 0),
        ExprKind::Binary(BinaryOp::Or, left, right) => i64::from(value(left)? != 0 || value(right)? != 0),
        ExprKind::Binary(op, left, right) => op.on_integers(value(left)?.into(), value(right)?.into())? as i64,
        _ => return None,
    })
}
