//! Overload resolution: which functions can take the arguments, and what each conversion costs.
//!
//! Dropping `const` is the dearest conversion but is never refused.

use super::deduce::Deduction;
use super::functions::Routine;
use super::operand::{Form, Operand};
use super::ranking::Conversion;
use super::scope::{RoutineId, ScopeId, TemplateValue};
use super::{Lowered, Lowerer};
use crate::program::code::FunctionId;
use crate::program::types::{Binding, ClassId, Scalar, Type};
use crate::syntax::tree::{Body, CONSTRUCTOR, CONVERSION, Receives, TypeKind};
use crate::text::{Diagnostic, Span};

pub type Cost = u32;

/// Passing by value, or to a `const` reference, loses to an exact reference.
const COPY: Cost = 1;
const GENERIC: Cost = 1;
/// Costs that are closer than this are of one rank.
pub const RANK: Cost = 5;
const ADDS_CONST: Cost = RANK;
const PROMOTION: Cost = 10;
const CONVERSION_COST: Cost = 20;
const LAST_RESORT: Cost = 40;
const USER_DEFINED: Cost = 100;
const DROPS_CONST: Cost = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conversions {
    All,
    /// One user-defined conversion has been spent.
    Standard,
}

pub struct Candidate {
    pub routine: RoutineId,
    pub cost: Cost,
    /// What each argument costs, after the object if there is one.
    pub conversions: Vec<Conversion>,
    pub parameters: Vec<Type>,
    values: Vec<TemplateValue>,
    pub scope: ScopeId,
}

impl<'a> Lowerer<'a> {
    pub fn best(
        &mut self,
        routines: &[RoutineId],
        explicit: &[TemplateValue],
        arguments: &[Operand],
        conversions: Conversions,
        span: Span,
    ) -> Lowered<Option<Candidate>> {
        self.best_for(None, routines, explicit, arguments, conversions, span)
    }

    /// The best of the functions, any members among which are called on `object`.
    pub fn best_for(
        &mut self,
        object: Option<&Operand>,
        routines: &[RoutineId],
        explicit: &[TemplateValue],
        arguments: &[Operand],
        conversions: Conversions,
        span: Span,
    ) -> Lowered<Option<Candidate>> {
        let mut viable = Vec::new();
        for &routine in routines {
            viable.extend(self.nested(span, |this| this.candidate(routine, explicit, arguments, conversions, span))?);
        }
        if let Some(object) = object {
            for candidate in &mut viable {
                candidate.conversions.insert(0, self.object_conversion(object, candidate.routine));
            }
        }
        let tie_break = |candidate: &Candidate| {
            let routine = &self.routines[candidate.routine];
            (
                candidate.cost,
                routine.is_generic(),
                routine.declaration.parameters.iter().any(|p| p.pack),
                routine.declaration.is_const,
            )
        };
        viable.sort_by_key(tie_break);
        Ok(viable.into_iter().reduce(|best, next| if self.is_better(&next, &best) { next } else { best }))
    }

    /// [over.match.funcs]
    fn object_conversion(&self, object: &Operand, routine: RoutineId) -> Conversion {
        let Routine { declaration: function, receiver, .. } = self.routines[routine];
        let suits = match function.receives {
            Receives::Any => true,
            Receives::Lvalue => object.is_lvalue() || function.is_const,
            Receives::Rvalue => !object.is_lvalue(),
        };
        let cost = match (object.constant, function.is_const) {
            _ if !suits => 2 * DROPS_CONST,
            (true, false) => DROPS_CONST,
            (false, true) => COPY,
            _ => 0,
        };
        Conversion { cost: if receiver.is_some() { cost } else { 0 }, binds: receiver.is_some() }
    }

    fn candidate(
        &mut self,
        id: RoutineId,
        explicit: &[TemplateValue],
        arguments: &[Operand],
        conversions: Conversions,
        span: Span,
    ) -> Lowered<Option<Candidate>> {
        let routine = self.routines[id];
        let declared = &routine.declaration.parameters;
        let pack = declared.last().filter(|last| last.pack);
        let required = declared.iter().filter(|parameter| parameter.default.is_none() && !parameter.pack).count();
        if arguments.len() < required || (arguments.len() > declared.len() && pack.is_none()) {
            return Ok(None);
        }
        let (mut scope, mut values, mut cost) = (routine.scope, Vec::new(), 0);
        if !routine.declaration.template.is_empty() {
            let mut deduction = Deduction::new(&routine.declaration.template, explicit);
            for (parameter, argument) in declared.iter().chain(pack.into_iter().cycle()).zip(arguments) {
                if !self.in_scope(scope, |this| this.deduce_from_argument(&parameter.ty, argument, &mut deduction))? {
                    return Ok(None);
                }
                let (TypeKind::Reference(pattern) | TypeKind::RvalueReference(pattern)) = &*parameter.ty.kind else {
                    cost += GENERIC * Cost::from(deduction.is_bare(&parameter.ty));
                    continue;
                };
                cost += GENERIC * Cost::from(deduction.is_bare(pattern));
            }
            let Ok(completed) = self.complete_template(&routine.declaration.template, deduction.values, scope, span)
            else {
                return Ok(None);
            };
            (scope, values) = completed;
        }
        let mut parameters = Vec::new();
        for (index, parameter) in declared.iter().enumerate() {
            let own = &arguments[index.min(arguments.len())..if parameter.pack {
                arguments.len()
            } else {
                arguments.len().min(index + 1)
            }];
            let types = self.in_scope(scope, |this| match parameter.ty.is_deduced() {
                true => own
                    .iter()
                    .map(|argument| Ok(this.deduce_auto(&parameter.ty, argument)?.unqualified().clone()))
                    .collect(),
                false => this.parameter_types(parameter),
            });
            match types {
                Err(_) if routine.is_generic() => return Ok(None),
                types => parameters.extend(types?),
            }
        }
        if parameters.len() < arguments.len() || (pack.is_some() && parameters.len() != arguments.len()) {
            return Ok(None);
        }
        let mut each = Vec::new();
        for (argument, parameter) in arguments.iter().zip(&parameters) {
            let Some(more) = self.conversion_cost(argument, parameter, conversions)? else { return Ok(None) };
            cost += more;
            each.push(Conversion { cost: more, binds: matches!(parameter, Type::Reference(..)) });
        }
        Ok(Some(Candidate { routine: id, cost, conversions: each, parameters, values, scope }))
    }

    pub fn instantiate_candidate(&mut self, candidate: &Candidate, span: Span) -> Lowered<FunctionId> {
        let routine = self.routines[candidate.routine];
        if matches!(routine.definition.body, Body::Deleted) {
            return Err(Diagnostic::new(
                span,
                format!(
                    "this needs a deleted function of `{}`: the type cannot be copied",
                    self.routine_name(&routine)
                ),
            ));
        }
        Ok(self.instance(
            (candidate.routine, candidate.values.clone(), candidate.parameters.clone()),
            candidate.scope,
            span,
        ))
    }

    pub fn conversion_cost(
        &mut self,
        argument: &Operand,
        to: &Type,
        conversions: Conversions,
    ) -> Lowered<Option<Cost>> {
        let (target, span) = (to.without_reference(), argument.span);
        let is_same = argument.ty == *target && !matches!(argument.form, Form::List(_) | Form::Routines(..));
        if is_same || (argument.place().is_some() && self.is_a(&argument.ty, target)) {
            let derived = if is_same { 0 } else { self.base_cost(&argument.ty, target) };
            return Ok(match (to, argument.is_lvalue()) {
                (Type::Reference(_, Binding::Rvalue), true) => None,
                (Type::Reference(..), _) if argument.constant && !to.is_const() => Some(DROPS_CONST),
                (Type::Reference(_, Binding::Mutable), true) | (Type::Reference(_, Binding::Rvalue), false) => {
                    Some(derived)
                }
                // The library may have left `const` out.
                (Type::Reference(_, Binding::Mutable), false) if self.is_frozen() => Some(LAST_RESORT),
                (Type::Reference(_, Binding::Mutable), false) => Some(DROPS_CONST),
                _ => Some(COPY + derived),
            });
        }
        if matches!(to, Type::Reference(_, Binding::Mutable)) && !matches!(target, Type::Function(_)) {
            let converts = conversions == Conversions::All && self.conversion_operator(argument, to, false)?.is_some();
            return Ok(converts.then_some(USER_DEFINED));
        }
        let to_const = Cost::from(matches!(to, Type::Reference(_, Binding::Const)));
        let cost = match (&argument.form, target) {
            (Form::Designated(_, value), _) => self.conversion_cost(value, to, conversions)?,
            (Form::List(elements), Type::Class(class)) => self.list_cost(elements, *class, span)?,
            (Form::List(elements), _) if elements.len() == 1 => {
                self.conversion_cost(&elements[0], target, conversions)?
            }
            (Form::List(elements), _) => (elements.is_empty() || !target.is_value()).then_some(CONVERSION_COST),
            (Form::Routines(..), _) if matches!(target.pointee().unwrap_or(target), Type::Function(_)) => Some(COPY),
            (_, Type::Class(class)) if conversions == Conversions::All => {
                let constructor = self.converting_constructor(*class, argument)?.map(|candidate| candidate.cost);
                constructor
                    .or(self.conversion_operator(argument, target, false)?.map(|(_, cost)| cost))
                    .map(|cost| USER_DEFINED + cost)
            }
            _ => match &argument.ty {
                Type::Class(_) | Type::Atomic(_) | Type::AtomicRef(_) if conversions == Conversions::Standard => None,
                Type::Atomic(value) | Type::AtomicRef(value) => {
                    self.standard_cost(value, None, target).map(|cost| USER_DEFINED + cost)
                }
                Type::Class(class) if self.classes[*class].is_closure => {
                    matches!(target.pointee(), Some(Type::Function(_))).then_some(USER_DEFINED)
                }
                Type::Class(_) => {
                    self.conversion_operator(argument, target, false)?.map(|(_, cost)| USER_DEFINED + cost)
                }
                _ => self.standard_cost(&argument.decayed_type(), argument.known(), target),
            },
        };
        let from_atomic = matches!(&argument.ty, Type::Atomic(value) if **value == *target).then_some(USER_DEFINED);
        Ok(from_atomic.or(cost).map(|cost| cost + to_const))
    }

    /// A nearer base is better than a further one, and any base is better than `void`.
    fn base_cost(&self, derived: &Type, base: &Type) -> Cost {
        let steps = derived.class().and_then(|class| self.ancestry(class).position(|own| Type::Class(own) == *base));
        let further = steps.map_or(3, |steps| steps.saturating_sub(1).min(2) as Cost);
        CONVERSION_COST + if self.is_frozen() { 0 } else { RANK * further }
    }

    fn pointer_cost(&self, from: &Type, to: &Type) -> Option<Cost> {
        Some(match (from.unqualified(), to.unqualified()) {
            (source, target) if source.is_similar(target) => ADDS_CONST,
            (source, target) if *target == Type::Void || self.is_a(source, target) => self.base_cost(source, target),
            // C allows these without a cast.
            (Type::Void, _) | (Type::Function(_), Type::Function(_)) => LAST_RESORT,
            (source, target) if source.without_atomic().is_similar(target.without_atomic()) => LAST_RESORT,
            _ => return None,
        })
    }

    fn list_cost(&mut self, elements: &[Operand], class: ClassId, span: Span) -> Lowered<Option<Cost>> {
        self.require_layout(class, span)?;
        if let Some(element) = self.initializer_list_element(class) {
            let costs = elements.iter().map(|value| self.conversion_cost(value, &element, Conversions::All));
            let dearest = |costs: Vec<Cost>| costs.into_iter().max().unwrap_or(COPY);
            let costs = costs.collect::<Lowered<Option<Vec<_>>>>()?;
            return Ok(costs.map(|costs| if self.is_frozen() { COPY } else { dearest(costs).min(USER_DEFINED - RANK) }));
        }
        let constructors = self.own_routines(class, CONSTRUCTOR);
        let is_viable = constructors.is_empty()
            || elements.is_empty()
            || self.list_constructor(class, elements, span)?.is_some()
            || self.best(&constructors, &[], elements, Conversions::All, span)?.is_some();
        Ok(is_viable.then_some(USER_DEFINED))
    }

    /// `known` is the value, if it is a constant: 0 is a null pointer.
    pub fn standard_cost(&self, from: &Type, known: Option<u64>, to: &Type) -> Option<Cost> {
        let arithmetic = self.program.types.arithmetic(from);
        match (from, to) {
            _ if from == to => Some(COPY),
            (Type::Enum(_), Type::Scalar(to)) if arithmetic == Some(*to) && !self.is_frozen() => Some(PROMOTION - RANK),
            (_, Type::Scalar(to)) if let Some(from) = arithmetic => {
                let promoted = if from == Scalar::F32 { Scalar::F64 } else { super::convert::promoted(from) };
                Some(if promoted == *to { PROMOTION } else { CONVERSION_COST })
            }
            (Type::Null, Type::Pointer(_)) => Some(CONVERSION_COST),
            (Type::Pointer(_) | Type::Null, Type::Scalar(Scalar::Bool)) => Some(self.base_cost(from, to) + PROMOTION),
            (Type::Scalar(_), Type::Pointer(_)) if known == Some(0) => Some(CONVERSION_COST + PROMOTION),
            (Type::Pointer(from), Type::Pointer(to)) => {
                let dropped = if from.is_const() && !to.is_const() { DROPS_CONST } else { 0 };
                self.pointer_cost(from, to).map(|cost| cost + dropped)
            }
            (Type::Scalar(scalar), Type::Enum(_)) if !scalar.is_float() => Some(LAST_RESORT),
            _ => None,
        }
    }

    pub fn converting_constructor(&mut self, class: ClassId, argument: &Operand) -> Lowered<Option<Candidate>> {
        self.require_layout(class, argument.span)?;
        let mut constructors = self.own_routines(class, CONSTRUCTOR);
        constructors.retain(|&id| !self.routines[id].declaration.specifiers.is_explicit);
        self.best(&constructors, &[], std::slice::from_ref(argument), Conversions::Standard, argument.span)
    }

    /// The `operator T()` that best turns the argument into `to`.
    pub fn conversion_operator(
        &mut self,
        argument: &Operand,
        to: &Type,
        explicit: bool,
    ) -> Lowered<Option<(FunctionId, Cost)>> {
        let mut viable = Vec::new();
        for routine in self.methods(&argument.ty, CONVERSION, argument.span)? {
            if self.routines[routine].declaration.specifiers.is_explicit && !explicit
                || self.routines[routine].is_generic()
            {
                continue;
            }
            let function = self.plain_instance(routine, argument.span)?;
            let result = self.result_type(function, argument.span)?;
            let cost = match to {
                Type::Reference(to, _) => {
                    (matches!(result, Type::Reference(..)) && self.is_a(result.without_reference(), to)).then_some(0)
                }
                _ => self.standard_cost(result.without_reference(), None, to),
            };
            let object = if self.is_frozen() { 0 } else { self.object_conversion(argument, routine).cost };
            viable.extend(cost.map(|cost| (function, cost, object)));
        }
        let best = viable.into_iter().min_by_key(|&(_, cost, object)| (cost, object));
        Ok(best.map(|(function, cost, _)| (function, cost)))
    }

    /// The standard may have an overload that the library here lacks.
    pub fn no_overload(&self, routines: &[RoutineId], name: &str, arguments: &[Operand], span: Span) -> Diagnostic {
        let error = self.no_match(name, arguments, span);
        if routines.first().is_some_and(|&id| self.routines[id].declaration.span.in_library()) {
            return Diagnostic::unsupported(span, format!("this use of the library: {}", error.message));
        }
        error
    }

    pub fn no_match(&self, name: &str, arguments: &[Operand], span: Span) -> Diagnostic {
        let describe = |argument: &Operand| match argument.form {
            Form::List(_) => "{…}".into(),
            Form::Routines(..) => "a function".into(),
            _ => self.type_name(&argument.ty),
        };
        Diagnostic::new(
            span,
            format!("no `{name}` takes ({})", arguments.iter().map(describe).collect::<Vec<_>>().join(", ")),
        )
    }
}
