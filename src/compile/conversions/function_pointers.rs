//! Turns the name of a function, or a lambda, into a pointer ([over.over]).

use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::functions::{self, InstanceKey, Routine, RoutineId};
use crate::compile::operand::{Form, Operand};
use crate::compile::overloads::{self, Conversions, Request};
use crate::compile::place::Place;
use crate::compile::templates::{self, TemplateValue};
use crate::compile::{classes, types};
use crate::program::code::{FunctionId, Input};
use crate::program::types::{ClassId, Signature, Type};
use crate::text::{Diagnostic, Span};

/// `wanted` picks among overloads. Anything but the name of a function stays as it is.
pub fn function_pointer(cx: &mut Compiler, name: &Operand, wanted: Option<&Type>) -> Lowered<Operand> {
    let Form::Routines(routines, explicit) = &name.form else { return Ok(name.clone()) };
    let span = name.span;
    let names_one_instance =
        |routine: Routine| !explicit.is_empty() && explicit.len() == routine.declaration.template.len();
    let function = match (&routines[..], wanted) {
        (&[only], _) if !cx.functions.routine(only).is_generic() => Some(functions::plain_instance(cx, only, span)?),
        (&[only], _) if names_one_instance(cx.functions.routine(only)) => {
            Some(explicit_instance(cx, only, explicit, span)?)
        }
        (_, Some(Type::Function(signature))) => instance_with_signature(cx, routines, explicit, signature, span)?,
        _ => None,
    };
    match function {
        Some(function) => functions::pointer_to(cx, function, span),
        None => {
            Err(Diagnostic::new(span, "this names an overloaded function or a template: wrap the call in a lambda"))
        }
    }
}

fn explicit_instance(cx: &mut Compiler, id: RoutineId, explicit: &[TemplateValue], span: Span) -> Lowered<FunctionId> {
    let routine = cx.functions.routine(id);
    let bound = templates::bind(cx, &routine.declaration.template, explicit.to_vec(), routine.scope, span)?;
    let parameters = cx.in_scope(bound.scope, |cx| functions::parameter_types(cx, routine.declaration))?;
    let key = InstanceKey { routine: id, template_arguments: bound.values, parameters };
    Ok(functions::instance(cx, key, bound.scope, span))
}

/// The overload that a call with arguments of the signature's types would choose.
fn instance_with_signature(
    cx: &mut Compiler,
    routines: &[RoutineId],
    explicit: &[TemplateValue],
    signature: &Signature,
    span: Span,
) -> Lowered<Option<FunctionId>> {
    let stand_in = |parameter: &Type| {
        let ty = types::qualify(cx, parameter.without_reference().clone(), parameter.is_const());
        Operand::object(Place::at(Input::ZERO), ty, span)
    };
    let arguments: Vec<Operand> = signature.parameters.iter().map(stand_in).collect();
    let request = Request { explicit, ..Request::new(&arguments, span) }.allowing(Conversions::Standard);
    let chosen = overloads::best(cx, routines, request)?;
    chosen.map(|candidate| overloads::instantiate(cx, &candidate, span)).transpose()
}

/// [expr.prim.lambda.closure]
pub fn lambda_pointer(cx: &mut Compiler, closure: ClassId, wanted: &Type, span: Span) -> Lowered<Operand> {
    if cx.layout(closure).fields.iter().any(|field| field.name != "this") {
        return Err(Diagnostic::new(span, "a lambda that captures something cannot become a function pointer"));
    }
    let call = Form::Routines(classes::own_routines(cx, closure, "operator()"), Vec::new());
    function_pointer(cx, &Operand::untyped(call, span), Some(wanted))
}
