//! Calls whose arguments have been lowered: chooses among the overloads, and fills in defaults and `this`.

use super::passing::{call_instance, emit_call, pass_all};
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::functions::{self, RoutineId};
use crate::compile::names::{LIBRARY, Value};
use crate::compile::operand::{Form, Operand};
use crate::compile::overloads::{self, Candidate, Request};
use crate::compile::templates::TemplateValue;
use crate::compile::{caveats, classes, conversions, expressions};
use crate::program::code::Input;
use crate::program::types::{Binding, ClassId, Type};
use crate::text::{Diagnostic, Span, count};

/// Calls anything that can be called, as `std::invoke` does.
pub fn invoke(cx: &mut Compiler, callee: Operand, arguments: Vec<Operand>, span: Span) -> Lowered<Operand> {
    if let Form::Routines(routines, explicit) = &callee.form {
        return call_overloads(cx, routines, explicit, None, arguments, span);
    }
    let operators = classes::methods(cx, &callee.ty, "operator()", span)?;
    if operators.is_empty() {
        call_pointer(cx, callee, arguments, span)
    } else {
        call_method(cx, &operators, callee, arguments, span)
    }
}

fn call_pointer(cx: &mut Compiler, callee: Operand, mut arguments: Vec<Operand>, span: Span) -> Lowered<Operand> {
    let message = format!("a value of type `{}` cannot be called", cx.type_name(&callee.ty));
    let not_callable = Diagnostic::new(callee.span, message);
    let Ok((target, ty)) = conversions::scalar(cx, callee) else { return Err(not_callable) };
    let Some(Type::Function(signature)) = ty.pointee() else { return Err(not_callable) };

    let this = match signature.receiver {
        Some(class) if !arguments.is_empty() => receiver_address(cx, arguments.remove(0), class)?,
        _ => Input::ZERO,
    };
    if arguments.len() != signature.parameters.len() {
        let expected = count(signature.parameters.len(), "argument");
        return Err(Diagnostic::new(span, format!("the function takes {expected}, but is given {}", arguments.len())));
    }
    let passed = pass_all(cx, arguments, &signature.parameters)?;
    emit_call(cx, target, this, &passed, &signature.result, span)
}

/// A pointer to a member function is called on an object, or on anything that points to one ([func.require]).
fn receiver_address(cx: &mut Compiler, given: Operand, class: ClassId) -> Lowered<Input> {
    let reference = Type::Class(class).reference(Binding::Mutable);
    let object = if overloads::converts(cx, &given, &reference)? {
        conversions::bind(cx, given, &reference)?
    } else {
        expressions::follow_arrow(cx, given)?
    };
    object.address(&mut cx.code)
}

pub fn call_method(
    cx: &mut Compiler,
    methods: &[RoutineId],
    object: Operand,
    arguments: Vec<Operand>,
    span: Span,
) -> Lowered<Operand> {
    call_overloads(cx, methods, &[], Some(object), arguments, span)
}

/// Calls a function of the library by name.
pub fn call_library(cx: &mut Compiler, name: &str, arguments: Vec<Operand>, span: Span) -> Lowered<Operand> {
    match cx.scopes.member(LIBRARY, name) {
        Some(Value::Routines(routines)) => call_overloads(cx, &routines, &[], None, arguments, span),
        _ => Err(Diagnostic::unsupported(span, "this in a litmus test")),
    }
}

/// Without an `object`, a member among the routines is called on `this`.
pub fn call_overloads(
    cx: &mut Compiler,
    routines: &[RoutineId],
    explicit: &[TemplateValue],
    object: Option<Operand>,
    arguments: Vec<Operand>,
    span: Span,
) -> Lowered<Operand> {
    let class = routines.iter().find_map(|&id| cx.functions.routine(id).receiver);
    let implied = match (&object, class) {
        (None, Some(class)) => cx.without_code(|cx| expressions::implicit_receiver(cx, class, span)).ok(),
        _ => None,
    };
    let request = Request { object: object.as_ref().or(implied.as_ref()), explicit, ..Request::new(&arguments, span) };
    if let Some(candidate) = overloads::best(cx, routines, request)? {
        return call_candidate(cx, &candidate, object, arguments, span);
    }
    let name = routines.first().map(|&id| functions::routine_name(cx, cx.functions.routine(id))).unwrap_or_default();
    Err(overloads::no_overload(cx, routines, &name, &arguments, span))
}

pub fn call_candidate(
    cx: &mut Compiler,
    candidate: &Candidate,
    object: Option<Operand>,
    mut arguments: Vec<Operand>,
    span: Span,
) -> Lowered<Operand> {
    let routine = cx.functions.routine(candidate.routine);
    let function = overloads::instantiate(cx, candidate, span)?;
    for left_out in routine.declaration.parameters.iter().skip(arguments.len()) {
        if let Some(default) = &left_out.default {
            arguments.push(cx.in_scope(candidate.scope, |cx| expressions::lower(cx, default))?);
        }
    }
    let object = match (object, routine.receiver) {
        (None, Some(class)) => Some(expressions::implicit_receiver(cx, class, span)?),
        (object, _) => object,
    };
    if routine.in_library() {
        caveats::note_library_call(cx, routine, span);
        cx.frame.cleanups.note_possible_output();
    }

    let mut result = call_instance(cx, function, object, arguments, span)?;
    if routine.declaration.result.constant && result.ty.class().is_some() && !cx.is_frozen() {
        result.is_const = true;
    }
    Ok(result)
}
