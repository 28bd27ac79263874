//! Expressions that make a value of a type that is written or wanted: casts, `T(…)`, `T{…}` and bare braces.

use std::slice;

use super::dispatch::lower;
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::objects::{self, InitialValues};
use crate::compile::operand::{Form, Operand};
use crate::compile::place::Access;
use crate::compile::{calls, conversions, types};
use crate::program::types::Type;
use crate::syntax::tree::{Expr, Initializer, TypeExpr};
use crate::text::Span;

pub fn cast_expression<'a>(
    cx: &mut Compiler<'a>,
    written: &'a TypeExpr,
    value: &'a Expr,
    span: Span,
) -> Lowered<Operand> {
    let to = types::resolve_qualified(cx, written)?;
    let value = lower(cx, value)?;
    let cast = conversions::cast(cx, value, to.unqualified(), span)?;
    let is_const = cast.is_const || matches!(to, Type::Const(_)) && cast.ty.class().is_some();
    Ok(cast.with_const(is_const).with_volatile(written.volatile))
}

pub fn construct_expression<'a>(
    cx: &mut Compiler<'a>,
    written: &'a TypeExpr,
    initializer: &'a Initializer,
    span: Span,
) -> Lowered<Operand> {
    let is_braced = matches!(initializer, Initializer::Value(_));
    if is_braced
        && !cx.is_frozen()
        && !types::depends_on_initializer(cx, written)?
        && let ty @ Type::Class(_) = types::resolve(cx, written)?
    {
        return objects::temporary_from(cx, &ty, initializer, span);
    }
    let given = objects::initial_values(cx, initializer)?.unwrap_or(InitialValues::list(Vec::new()));
    let ty = types::complete(cx, written, &given)?;
    conversions::functional_cast(cx, ty.unqualified(), given, span)
}

/// Braces evaluate in order ([dcl.init.list]), so a variable is read before a later element can change it.
pub fn braces<'a>(cx: &mut Compiler<'a>, elements: &'a [Expr], span: Span) -> Lowered<Operand> {
    let last_effect = if cx.is_frozen() { None } else { elements.iter().rposition(Expr::may_write) };
    let mut operands = Vec::new();
    for (index, element) in elements.iter().enumerate() {
        let may_change = last_effect.is_some_and(|last| index < last);
        for mut operand in calls::lower_in_order(cx, slice::from_ref(element))? {
            if may_change
                && operand.ty.is_value()
                && let Form::Place(place) = &mut operand.form
            {
                let access = Access { volatile: operand.volatile, ..Access::COPY };
                place.held = Some(place.load(&mut cx.code, access, operand.span));
            }
            operands.push(operand);
        }
    }
    Ok(Operand::untyped(Form::List(operands), span))
}
