//! `__spawn`, on which `std::thread` and `pthread_create` are built.

use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::operand::{Form, Operand};
use crate::compile::overloads::{self, Request};
use crate::compile::{conversions, functions};
use crate::program::code::{Input, Op};
use crate::program::types::Type;
use crate::text::{Diagnostic, Span};

/// Starts a thread on `callee`, which must take these arguments by value. Objects among them move to the new thread.
pub fn spawn(cx: &mut Compiler, callee: Operand, arguments: Vec<Operand>, span: Span) -> Lowered<Operand> {
    cx.caveats.note_thread();
    let callee = choose_overload(cx, callee, &arguments, span)?;
    let (target, ty) = conversions::scalar(cx, callee)?;
    let Some(Type::Function(signature)) = ty.pointee() else {
        return Err(Diagnostic::new(span, "a thread needs a function"));
    };

    // It has neither a place for its result nor a `this`.
    let mut inputs = vec![target, Input::ZERO, Input::ZERO];
    let mut is_moved = vec![false, false];
    for (argument, parameter) in arguments.into_iter().zip(&signature.parameters) {
        inputs.push(hand_over(cx, argument, parameter)?);
        is_moved.push(!parameter.is_value());
    }
    let thread = cx.code.compute(Op::Spawn(is_moved.into()), &inputs, span);
    Ok(Operand::value(thread, Type::SIZE, span))
}

fn choose_overload(cx: &mut Compiler, callee: Operand, arguments: &[Operand], span: Span) -> Lowered<Operand> {
    let Form::Routines(routines, _) = &callee.form else { return Ok(callee) };
    let Some(chosen) = overloads::best(cx, routines, Request::new(arguments, span))? else {
        return Err(overloads::no_match(cx, "thread", arguments, span));
    };
    let function = overloads::instantiate(cx, &chosen, span)?;
    functions::pointer_to(cx, function, span)
}

/// The new thread destroys an object, not this one.
fn hand_over(cx: &mut Compiler, argument: Operand, parameter: &Type) -> Lowered<Input> {
    if parameter.is_value() {
        return conversions::implicit(cx, argument, parameter);
    }
    let object = conversions::materialize(cx, argument, parameter)?.require_place()?;
    cx.frame.cleanups.release(object);
    Ok(object.base)
}
