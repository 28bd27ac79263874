//! `if` and `switch` ([stmt.select]).

use super::blocks::{scoped, statement, substatement, test_value};
use super::jumps::{Target, in_breakable, refuse_skipped_objects, with_labels};
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::constants;
use crate::program::BinaryOp;
use crate::program::build::Label;
use crate::program::code::Input;
use crate::program::types::{Scalar, Type};
use crate::syntax::tree::{Expr, Item, Stmt, StmtKind, Test};
use crate::text::Span;

pub fn if_statement<'a>(
    cx: &mut Compiler<'a>,
    test: &'a Test,
    then: &'a Stmt,
    otherwise: Option<&'a Stmt>,
    span: Span,
) -> Lowered<()> {
    let holds = test_value(cx, test, &Type::BOOL)?;
    let done = cx.code.label();
    cx.when(holds, span, |cx| {
        substatement(cx, then)?;
        cx.code.jump(done, span);
        Ok(())
    })?;
    if let Some(otherwise) = otherwise {
        substatement(cx, otherwise)?;
    }
    cx.code.place_label(done);
    Ok(())
}

/// The branch that is not taken need not make sense.
pub fn if_constexpr<'a>(
    cx: &mut Compiler<'a>,
    test: &'a Expr,
    then: &'a Stmt,
    otherwise: Option<&'a Stmt>,
) -> Lowered<()> {
    match (constants::value(cx, test)?, otherwise) {
        (1.., _) => substatement(cx, then),
        (0, Some(otherwise)) => substatement(cx, otherwise),
        (0, None) => Ok(()),
    }
}

pub fn switch<'a>(cx: &mut Compiler<'a>, test: &'a Test, body: &'a [Stmt], span: Span) -> Lowered<()> {
    let value = test_value(cx, test, &Type::LONG)?;
    let exit = Target::here(cx);
    let mut cases = jump_to_case(cx, value, body, exit.label, span)?.into_iter();
    let case_or_statement = |cx: &mut Compiler<'a>, next: &'a Stmt| match next.kind {
        StmtKind::Case(_) if let Some(label) = cases.next() => {
            cx.code.place_label(label);
            refuse_skipped_objects(cx, exit.cleanups, next.span)
        }
        _ => statement(cx, next),
    };
    in_breakable(cx, exit, None, |cx| scoped(cx, span.last_byte(), |cx| with_labels(cx, body, case_or_statement)))?;
    cx.code.place_label(exit.label);
    Ok(())
}

/// Emits the comparisons, and gives a label for each `case` and `default` in order.
fn jump_to_case<'a>(
    cx: &mut Compiler<'a>,
    value: Input,
    body: &'a [Stmt],
    exit: Label,
    span: Span,
) -> Lowered<Vec<Label>> {
    let mut labels = Vec::new();
    let mut default = exit;
    // The cases may name what a `using enum` in the body brings in.
    let case_scope = cx.scopes.open(cx.frame.scope);
    for next in body {
        match &next.kind {
            StmtKind::Declare(items) if matches!(items[..], [Item::UsingNamespace(_)]) => {
                cx.in_scope(case_scope, |cx| statement(cx, next))?;
            }
            StmtKind::Case(None) => {
                default = cx.code.label();
                labels.push(default);
            }
            StmtKind::Case(Some(case)) => {
                let wanted = cx.in_scope(case_scope, |cx| constants::value(cx, case))?;
                let differs = cx.code.binary(BinaryOp::Ne, Scalar::I64, value, Input::Constant(wanted), span);
                let label = cx.code.label();
                cx.code.jump_unless(differs, label, span);
                labels.push(label);
            }
            _ => {}
        }
    }
    cx.code.jump(default, span);
    Ok(labels)
}
