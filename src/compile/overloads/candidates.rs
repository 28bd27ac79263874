//! Whether one routine can take a call's arguments, and with which parameter types ([over.match.viable]).

use super::costs::{Conversion, Cost, GENERIC, conversion_cost, object_conversion};
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::functions::{self, InstanceKey, Routine, RoutineId};
use crate::compile::names::ScopeId;
use crate::compile::operand::Operand;
use crate::compile::templates::{self, Bound, Deduction, TemplateValue};
use crate::compile::types;
use crate::program::code::FunctionId;
use crate::program::types::Type;
use crate::syntax::tree::{Body, Function, Parameter, TypeKind};
use crate::text::{Diagnostic, Span};

/// Which conversions an argument may go through.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conversions {
    All,
    /// One user-defined conversion has been spent.
    Standard,
}

/// A call, without its callee.
#[derive(Clone, Copy)]
pub struct Request<'r> {
    /// What a member function would be called on.
    pub object: Option<&'r Operand>,
    /// The template arguments that are written out.
    pub explicit: &'r [TemplateValue],
    pub arguments: &'r [Operand],
    pub conversions: Conversions,
    pub span: Span,
}

impl<'r> Request<'r> {
    pub fn new(arguments: &'r [Operand], span: Span) -> Self {
        Self { object: None, explicit: &[], arguments, conversions: Conversions::All, span }
    }

    pub fn allowing(self, conversions: Conversions) -> Self {
        Self { conversions, ..self }
    }
}

pub struct Candidate {
    pub routine: RoutineId,
    pub parameters: Vec<Type>,
    /// It holds the template arguments.
    pub scope: ScopeId,
    template_arguments: Vec<TemplateValue>,
    /// The total for the arguments, without the object.
    pub cost: Cost,
    /// Of the object, if there is one, and then of each argument.
    pub(super) conversions: Vec<Conversion>,
}

/// `None` if the routine cannot take the arguments.
pub fn candidate(cx: &mut Compiler, id: RoutineId, request: Request) -> Lowered<Option<Candidate>> {
    let routine = cx.functions.routine(id);
    let declared = &routine.declaration.parameters;
    let arguments = request.arguments;
    let ends_in_pack = declared.last().is_some_and(|last| last.pack);
    let required = declared.iter().filter(|parameter| parameter.default.is_none() && !parameter.pack).count();
    if arguments.len() < required || (arguments.len() > declared.len() && !ends_in_pack) {
        return Ok(None);
    }

    let Some((bound, mut cost)) = template_arguments(cx, routine, request)? else { return Ok(None) };
    let parameters = match cx.in_scope(bound.scope, |cx| parameter_types(cx, declared, arguments)) {
        // Substitution failure is not an error ([temp.deduct]).
        Err(_) if routine.is_generic() => return Ok(None),
        parameters => parameters?,
    };
    if parameters.len() < arguments.len() || (ends_in_pack && parameters.len() != arguments.len()) {
        return Ok(None);
    }

    let mut conversions = Vec::new();
    if let Some(object) = request.object {
        conversions.push(object_conversion(object, routine));
    }
    for (argument, parameter) in arguments.iter().zip(&parameters) {
        let Some(more) = conversion_cost(cx, argument, parameter, request.conversions)? else { return Ok(None) };
        cost += more;
        conversions.push(Conversion { cost: more, binds: parameter.is_reference() });
    }
    let Bound { scope, values: template_arguments } = bound;
    Ok(Some(Candidate { routine: id, parameters, scope, template_arguments, cost, conversions }))
}

/// The routine's template arguments, and what it costs that its parameters would take anything.
fn template_arguments<'a>(
    cx: &mut Compiler<'a>,
    routine: Routine<'a>,
    request: Request,
) -> Lowered<Option<(Bound, Cost)>> {
    let Function { template, parameters, .. } = routine.declaration;
    if template.is_empty() {
        return Ok(Some((Bound { scope: routine.scope, values: Vec::new() }, 0)));
    }
    let mut deduction = Deduction::new(template, request.explicit);
    let mut cost = 0;
    let pack = parameters.last().filter(|last| last.pack);
    let patterns = parameters.iter().chain(pack.into_iter().cycle()).map(|parameter| &parameter.ty);
    for (pattern, argument) in patterns.zip(request.arguments) {
        if !cx.in_scope(routine.scope, |cx| deduction.match_argument(cx, pattern, argument))? {
            return Ok(None);
        }
        let referred = match &*pattern.kind {
            TypeKind::Reference(to) | TypeKind::RvalueReference(to) => to,
            _ => pattern,
        };
        if deduction.is_bare(referred) {
            cost += GENERIC;
        }
    }
    let bound = templates::bind_deduced(cx, template, deduction.into_values(), routine.scope, request.span);
    Ok(bound.ok().map(|bound| (bound, cost)))
}

/// An `auto` parameter takes its type from its argument.
fn parameter_types<'a>(cx: &mut Compiler<'a>, declared: &'a [Parameter], arguments: &[Operand]) -> Lowered<Vec<Type>> {
    let mut all = Vec::new();
    for (index, parameter) in declared.iter().enumerate() {
        if !parameter.ty.is_deduced() {
            all.extend(types::of_parameter(cx, parameter)?);
            continue;
        }
        let count = if parameter.pack { arguments.len() } else { 1 };
        for argument in arguments.iter().skip(index).take(count) {
            all.push(templates::deduce_auto(cx, &parameter.ty, argument)?.unqualified().clone());
        }
    }
    Ok(all)
}

/// The function to call for the candidate that has won.
pub fn instantiate(cx: &mut Compiler, candidate: &Candidate, span: Span) -> Lowered<FunctionId> {
    let routine = cx.functions.routine(candidate.routine);
    if matches!(routine.definition.body, Body::Deleted) {
        let name = functions::routine_name(cx, routine);
        let message = format!("this needs a deleted function of `{name}`: the type cannot be copied");
        return Err(Diagnostic::new(span, message));
    }
    let key = InstanceKey {
        routine: candidate.routine,
        template_arguments: candidate.template_arguments.clone(),
        parameters: candidate.parameters.clone(),
    };
    Ok(functions::instance(cx, key, candidate.scope, span))
}
