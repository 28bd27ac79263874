//! Directives: `#define`, `#if` and the rest.

use super::expr::expression;
use super::lexer::{Token, TokenKind};
use super::macros::Macros;
use super::tokens::{Names, parse_all};
use super::tree::{BinaryOp, Expr, ExprKind, Literal, UnaryOp};
use super::{Extent, Unit};
use crate::text::{Diagnostic, Span};

struct Conditional {
    opened_at: Span,
    active: bool,
    /// No later branch may be taken.
    settled: bool,
}

pub fn preprocess(tokens: &[Token], macros: &mut Macros, unit: &mut Unit) -> Result<Vec<Token>, Diagnostic> {
    let is_faithful = !unit.edition.is_frozen();
    let mut has_included_assert = false;
    let is_directive = |token: &Token| token.starts_line && token.is("#");
    let (mut output, mut open, mut rest) = (Vec::new(), Vec::<Conditional>::new(), tokens);
    while let Some(first) = rest.first() {
        let active = open.last().is_none_or(|conditional| conditional.active);
        let ends_run = |token: &Token| if is_directive(first) { token.starts_line } else { is_directive(token) };
        let run;
        (run, rest) = rest.split_at(rest[1..].iter().position(ends_run).map_or(rest.len(), |length| length + 1));
        if !is_directive(first) {
            if active {
                output.extend(macros.expand(run)?);
            }
            continue;
        }
        let [_, name, arguments @ ..] = run else { continue };
        let span = first.span.to(name.span);
        let unmatched = || Diagnostic::new(span, format!("`#{}` has no `#if`", name.text));
        match &*name.text {
            "if" | "ifdef" | "ifndef" => {
                let taken = active && holds(name, arguments, macros, unit)?;
                open.push(Conditional { opened_at: span, active: taken, settled: taken || !active });
            }
            "elif" | "elifdef" | "elifndef" | "else" => {
                let conditional = open.last_mut().ok_or_else(unmatched)?;
                conditional.active = !conditional.settled && (name.is("else") || holds(name, arguments, macros, unit)?);
                conditional.settled |= conditional.active;
            }
            "endif" => {
                open.pop().ok_or_else(unmatched)?;
            }
            _ if !active => {}
            "define" => macros.define(arguments, span)?,
            "undef" => arguments.iter().for_each(|name| macros.undefine(&name.text)),
            "pragma" if arguments.first().is_some_and(|word| word.is("omp")) => {
                return Err(Diagnostic::unsupported(span, "OpenMP"));
            }
            "pragma" if is_faithful && arguments.first().is_some_and(|word| word.is("pack")) => {
                unit.warnings.push(Diagnostic::new(span, "`sizeof` and `alignof` take no notice of `#pragma pack`"));
            }
            "include" if arguments.first().is_some_and(|file| file.kind == TokenKind::String) => {
                unit.warnings
                    .push(Diagnostic::new(span, "this header is not read: paste what it declares into the file"));
            }
            "include" | "pragma" | "line" | "warning" => {}
            "error" => return Err(Diagnostic::new(span, "the program stops compilation with `#error`")),
            other => return Err(Diagnostic::new(span, format!("`#{other}` is not a preprocessing directive"))),
        }
        // `NDEBUG` counts where the header is included, and a program may leave the header out.
        let names_any = |words: &[&str]| arguments.iter().take(2).any(|token| words.contains(&&*token.text));
        let includes_assert = name.is("include") && names_any(&["cassert", "assert"]);
        if is_faithful && active && (includes_assert || !has_included_assert && names_any(&["NDEBUG"])) {
            has_included_assert |= includes_assert;
            macros.follow_ndebug()?;
        }
    }
    match open.last() {
        Some(conditional) => Err(Diagnostic::new(conditional.opened_at, "this is never closed: expected `#endif`")),
        None => Ok(output),
    }
}

fn holds(directive: &Token, arguments: &[Token], macros: &mut Macros, unit: &mut Unit) -> Result<bool, Diagnostic> {
    if let (true, [question, words @ ..]) = (directive.span.in_library(), arguments) {
        match &*question.text {
            "__whole_library" => return Ok(unit.vocabulary.extent == Extent::Whole),
            "__mentions" => return Ok(words.iter().any(|word| unit.vocabulary.mentions(&word.text))),
            _ => {}
        }
    }
    if directive.text.ends_with("def") {
        let name = arguments.first().ok_or_else(|| Diagnostic::new(directive.span, "expected a macro's name"))?;
        return Ok(macros.is_defined(&name.text) != directive.text.ends_with("ndef"));
    }
    let (mut resolved, mut rest) = (Vec::new(), arguments);
    while let [first, after @ ..] = rest {
        // Every standard header is there, and no header of the user's is read.
        if first.is("__has_include") && after.get(1).is_some_and(|open| open.is("<")) {
            resolved.push(Token { text: "true".into(), ..first.clone() });
            rest = after.iter().position(|token| token.is(")")).map_or(&[], |close| &after[close + 1..]);
            continue;
        }
        let name;
        (name, rest) = match after {
            [open, name, _, after @ ..] if first.is("defined") && open.is("(") => (Some(name), after),
            [name, after @ ..] if first.is("defined") => (Some(name), after),
            _ => (None, after),
        };
        resolved.push(name.map_or_else(
            || first.clone(),
            |name| Token { text: macros.is_defined(&name.text).to_string().into(), ..first.clone() },
        ));
    }
    let tokens = macros.expand(&resolved)?;
    let is_unsigned = |token: &Token| token.kind == TokenKind::Number && token.text.contains(['u', 'U']);
    let may_be_negative = |token: &Token| token.is("-") || token.is("~");
    if tokens.iter().any(is_unsigned) && tokens.iter().any(may_be_negative) && !unit.edition.is_frozen() {
        unit.warnings.push(Diagnostic::new(directive.span, "this condition is computed with signed numbers only"));
    }
    let condition = parse_all(&tokens, directive.span, &Names::default(), expression)?;
    let value = evaluate(&condition, 0);
    value.map(|value| value != 0).ok_or_else(|| Diagnostic::new(condition.span, "expected an integer constant"))
}

fn evaluate(expr: &Expr, depth: u32) -> Option<i64> {
    let value = |expr| (depth < crate::limits::NESTING).then(|| evaluate(expr, depth + 1))?;
    Some(match &expr.kind {
        ExprKind::Literal(Literal::Integer(value, _)) => *value as i64,
        ExprKind::Literal(Literal::Bool(value)) => i64::from(*value),
        // A name that is no macro counts as 0, and so does a feature test such as `__has_include(…)`.
        ExprKind::Name(_) | ExprKind::Call(..) => 0,
        ExprKind::Unary(UnaryOp::Not, operand) => i64::from(value(operand)? == 0),
        ExprKind::Unary(UnaryOp::Minus, operand) => value(operand)?.checked_neg()?,
        ExprKind::Unary(UnaryOp::Complement, operand) => !value(operand)?,
        ExprKind::Conditional(test, yes, no) => value(if value(test)? != 0 { yes } else { no })?,
        ExprKind::Binary(BinaryOp::And, left, right) => i64::from(value(left)? != 0 && value(right)? != 0),
        ExprKind::Binary(BinaryOp::Or, left, right) => i64::from(value(left)? != 0 || value(right)? != 0),
        ExprKind::Binary(op, left, right) => op.on_integers(value(left)?.into(), value(right)?.into())? as i64,
        _ => return None,
    })
}
