//! Works out written template arguments, and gives them to a template's parameters ([temp.arg]).

use std::slice;

use super::packs::type_pack;
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::names::{self, GLOBAL, ScopeId, TypeName, Value};
use crate::compile::{constants, types};
use crate::program::types::Type;
use crate::syntax::tree::{Name, Segment, TemplateArgument, TemplateParameter, TypeExpr, TypeKind};
use crate::text::{Diagnostic, Span};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TemplateValue {
    Type(Type),
    Constant(u64, Type),
    Pack(Vec<Type>),
}

impl TemplateValue {
    pub fn as_type(&self) -> Option<&Type> {
        if let Self::Type(ty) = self { Some(ty) } else { None }
    }
}

/// A value for each of a template's parameters.
pub struct Bound {
    /// Where the parameters name their values.
    pub scope: ScopeId,
    pub values: Vec<TemplateValue>,
}

/// The arguments that are written after a name, if any.
pub fn arguments_of<'a>(cx: &mut Compiler<'a>, segment: &'a Segment) -> Lowered<Vec<TemplateValue>> {
    values(cx, segment.arguments.as_deref().unwrap_or_default())
}

/// A pack among the arguments is spread out.
pub fn values<'a>(cx: &mut Compiler<'a>, arguments: &'a [TemplateArgument]) -> Lowered<Vec<TemplateValue>> {
    let mut values = Vec::new();
    for argument in arguments {
        match argument {
            TemplateArgument::Value(value) => {
                let constant = constants::evaluate(cx, value)?;
                values.push(TemplateValue::Constant(constant.bits, constant.ty));
            }
            TemplateArgument::Type(written) => match type_pack(cx, written) {
                Some(pack) if cx.frame.pack_index.is_none() => values.extend(pack.into_iter().map(TemplateValue::Type)),
                _ => values.push(type_or_constant(cx, written)?),
            },
        }
    }
    Ok(values)
}

/// The parser cannot tell the name of a constant from that of a type.
fn type_or_constant<'a>(cx: &mut Compiler<'a>, written: &'a TypeExpr) -> Lowered<TemplateValue> {
    if let TypeKind::Named(path) = &*written.kind
        && types::find(cx, path)?.is_none()
        && let Some(value) = names::find_value(cx, path)?
    {
        return match value {
            Value::Constant(bits, ty) => Ok(TemplateValue::Constant(bits, ty)),
            Value::Variable(variable) if let Some(bits) = variable.place.known => {
                Ok(TemplateValue::Constant(bits, variable.ty))
            }
            _ => Err(Diagnostic::new(written.span, "expected a type or a constant")),
        };
    }
    types::resolve_qualified(cx, written).map(TemplateValue::Type)
}

/// Gives the values to the parameters in order. `home` is the scope of the template.
pub fn bind<'a>(
    cx: &mut Compiler<'a>,
    parameters: &'a [TemplateParameter],
    values: Vec<TemplateValue>,
    home: ScopeId,
    span: Span,
) -> Lowered<Bound> {
    let mut values = values.into_iter();
    let mut given = Vec::new();
    for parameter in parameters {
        if parameter.pack {
            let rest = values.by_ref().filter_map(|value| value.as_type().cloned());
            given.push(Some(TemplateValue::Pack(rest.collect())));
        } else {
            given.push(values.next());
        }
    }
    if values.next().is_none() {
        return bind_deduced(cx, parameters, given, home, span);
    }
    if cx.scopes.visible_from(home).any(|scope| scope == GLOBAL) {
        Err(Diagnostic::new(span, "too many template arguments"))
    } else {
        Err(Diagnostic::unsupported(span, "this many arguments for a template of the library"))
    }
}

/// `given` has an entry for each parameter. One that is `None` takes its default.
pub fn bind_deduced<'a>(
    cx: &mut Compiler<'a>,
    parameters: &'a [TemplateParameter],
    given: Vec<Option<TemplateValue>>,
    home: ScopeId,
    span: Span,
) -> Lowered<Bound> {
    let mut bound = Bound { scope: cx.scopes.open(home), values: Vec::new() };
    for (parameter, given) in parameters.iter().zip(given) {
        let Some(value) = cx.in_scope(bound.scope, |cx| value_for(cx, parameter, given))? else {
            let message = format!("expected an argument for the template parameter `{}`", parameter.name);
            return Err(Diagnostic::new(span, message));
        };
        define_parameter(cx, bound.scope, &parameter.name, &value);
        bound.values.push(value);
    }
    Ok(bound)
}

/// `None` if there is no value, or one of the wrong kind.
fn value_for<'a>(
    cx: &mut Compiler<'a>,
    parameter: &'a TemplateParameter,
    given: Option<TemplateValue>,
) -> Lowered<Option<TemplateValue>> {
    let value = match (given, &parameter.default) {
        (Some(value), _) => Some(value),
        (None, Some(default)) => values(cx, slice::from_ref(default))?.pop(),
        (None, None) if parameter.pack => Some(TemplateValue::Pack(Vec::new())),
        (None, None) => None,
    };
    Ok(match (value, &parameter.value_type) {
        (Some(TemplateValue::Constant(bits, given_type)), Some(written)) => {
            let ty = types::resolve_with_auto(cx, written, Some(&given_type))?;
            Some(TemplateValue::Constant(bits, ty.unqualified().clone()))
        }
        (Some(value @ (TemplateValue::Type(_) | TemplateValue::Pack(_))), None) => Some(value),
        _ => None,
    })
}

pub fn define_parameter(cx: &mut Compiler, scope: ScopeId, name: &Name, value: &TemplateValue) {
    match value.clone() {
        TemplateValue::Type(ty) => cx.scopes.define_type(scope, name, TypeName::Type(ty)),
        TemplateValue::Pack(types) => cx.scopes.define_type(scope, name, TypeName::Pack(types)),
        TemplateValue::Constant(bits, ty) => cx.scopes.define(scope, name, Value::Constant(bits, ty)),
    }
}
