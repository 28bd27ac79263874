//! A lambda is an object of a class with a field for each capture ([expr.prim.lambda]).

use super::dispatch::lower;
use super::members::this;
use super::primary::use_value;
use crate::compile::classes::{self, Captured};
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::names::{self, Value};
use crate::compile::objects::{self, Style};
use crate::compile::operand::Operand;
use crate::compile::place::Place;
use crate::compile::{conversions, functions};
use crate::program::types::{Binding, Type};
use crate::syntax::tree::{Capture, CaptureMode, Lambda, Name};
use crate::text::{Diagnostic, Span};

/// What a lambda takes from the function around it.
struct Taken {
    name: Name,
    mode: CaptureMode,
    value: Operand,
    /// It is written as `name = value`.
    has_initializer: bool,
}

pub fn lambda<'a>(cx: &mut Compiler<'a>, lambda: &'a Lambda, span: Span) -> Lowered<Operand> {
    let mut captures = Vec::new();
    for capture in &lambda.captures {
        captures.push(capture_explicitly(cx, capture)?);
    }
    if let Some(mode) = lambda.default {
        capture_implicitly(cx, lambda, mode, &mut captures, span)?;
    }

    let fields = captures.iter().map(|capture| field_for(cx, capture)).collect::<Lowered<_>>()?;
    let class = classes::define_closure(cx, fields, &lambda.call, span)?;
    let closure = objects::temporary(cx, &Type::Class(class), span)?;
    let place = closure.require_place()?;
    for (field, capture) in cx.layout(class).fields.clone().iter().zip(captures) {
        copy_capture(cx, place.part(field.offset), &field.ty, capture.value, span)?;
    }

    // Lowered now, while the names around it mean what they do here.
    if let Some(&call) = classes::own_routines(cx, class, "operator()").first()
        && !cx.functions.routine(call).is_generic()
    {
        let function = functions::plain_instance(cx, call, span)?;
        functions::lower(cx, function)?;
    }
    Ok(closure)
}

fn capture_explicitly<'a>(cx: &mut Compiler<'a>, capture: &'a Capture) -> Lowered<Taken> {
    let Capture { name, mode, span, .. } = capture;
    let value = match &capture.value {
        Some(initializer) => lower(cx, initializer)?,
        None if &**name == "this" => this(cx, *span)?,
        None if let Some(value) = names::visible(cx, name) => use_value(cx, value, name, *span)?,
        None => return Err(Diagnostic::new(*span, format!("`{name}` is not declared"))),
    };
    Ok(Taken { name: name.clone(), mode: *mode, value, has_initializer: capture.value.is_some() })
}

/// What a name in a lambda's body needs from outside.
enum Need {
    Nothing,
    This,
    Local(Value),
}

fn capture_implicitly(
    cx: &mut Compiler,
    lambda: &Lambda,
    mode: CaptureMode,
    captures: &mut Vec<Taken>,
    span: Span,
) -> Lowered<()> {
    for name in &lambda.mentions {
        let is_parameter = lambda.call.parameters.iter().any(|parameter| parameter.name.as_ref() == Some(name));
        let is_own_local = lambda.shadowed.contains(name) && !cx.is_frozen();
        if is_parameter || is_own_local {
            continue;
        }
        let is_new = |name: &str| captures.iter().all(|capture| &*capture.name != name);
        match need(cx, name, span)? {
            Need::This if is_new("this") => {
                if let Ok(value) = this(cx, span) {
                    captures.push(Taken {
                        name: "this".into(),
                        mode: CaptureMode::Copy,
                        value,
                        has_initializer: false,
                    });
                }
            }
            Need::Local(local) if is_new(name) => {
                let value = use_value(cx, local, name, span)?;
                captures.push(Taken { name: name.clone(), mode, value, has_initializer: false });
            }
            _ => {}
        }
    }
    Ok(())
}

fn need(cx: &Compiler, name: &str, span: Span) -> Lowered<Need> {
    if name == "this" {
        return Ok(Need::This);
    }
    let Some(value) = names::visible(cx, name) else { return Ok(Need::Nothing) };
    let is_current_lambda =
        |class| cx.frame.receiver.is_some_and(|own| own.class == class) && cx.classes[class].is_closure;
    Ok(match &value {
        Value::Variable(variable) if variable.owner == Some(cx.frame.id) && variable.place.known.is_none() => {
            Need::Local(value)
        }
        Value::Field { class, .. } if is_current_lambda(*class) => Need::Local(value),
        Value::Field { .. } => Need::This,
        Value::Routines(routines) if routines.iter().any(|&id| cx.functions.routine(id).receiver.is_some()) => {
            Need::This
        }
        Value::Pack(_) => return Err(Diagnostic::unsupported(span, "capturing a parameter pack")),
        _ => Need::Nothing,
    })
}

fn field_for(cx: &mut Compiler, capture: &Taken) -> Lowered<Captured> {
    let value = &capture.value;
    let ty = if capture.mode == CaptureMode::Reference && value.place().is_some() {
        value.qualified_type().reference(Binding::Mutable)
    } else {
        let is_const = value.is_const && !capture.has_initializer;
        conversions::function_pointer(cx, value, None)?.ty.const_if(is_const)
    };
    Ok(Captured { name: capture.name.clone(), ty, volatile: value.volatile })
}

/// Unlike any other initialisation, a capture can copy an array.
fn copy_capture(cx: &mut Compiler, field: Place, ty: &Type, value: Operand, span: Span) -> Lowered<()> {
    let (Type::Array(element, length), Some(array)) = (ty, value.place()) else {
        return objects::initialize(cx, field, ty, value, Style::Direct);
    };
    if element.class().is_none() || cx.is_frozen() {
        return objects::copy_cells(cx, field, array, cx.cells(ty), span);
    }
    objects::for_each_element(cx, [field, array], cx.cells(element), 0..*length, span, |cx, [to, from]| {
        let source = Operand::object(from, Type::clone(element), span);
        objects::initialize(cx, to, element, source, Style::Direct)
    })
}
