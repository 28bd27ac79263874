//! Deduces template arguments and `auto` from the types of values.

use std::sync::Arc;

use super::lookup::Container;
use super::operand::{Form, Operand};
use super::scope::{TemplateValue, TypeName};
use super::{Lowered, Lowerer};
use crate::program::types::{Binding, Type};
use crate::syntax::tree::*;
use crate::text::{Diagnostic, Span};

pub struct Deduction<'a> {
    parameters: &'a [TemplateParameter],
    pub values: Vec<Option<TemplateValue>>,
    /// This many were given, and are not deduced.
    explicit: usize,
    auto: Option<Type>,
    /// Every part of the pattern must match, as for a specialisation.
    exact: bool,
}

impl<'a> Deduction<'a> {
    pub fn new(parameters: &'a [TemplateParameter], explicit: &[TemplateValue]) -> Self {
        let given =
            |(index, parameter): (usize, &TemplateParameter)| explicit.get(index).filter(|_| !parameter.pack).cloned();
        let values: Vec<_> = parameters.iter().enumerate().map(given).collect();
        Self { parameters, explicit: values.iter().flatten().count(), values, auto: None, exact: false }
    }

    fn position(&self, path: &Path) -> Option<usize> {
        self.parameters.iter().position(|parameter| Some(&parameter.name) == path.as_simple())
    }

    /// Whether the pattern is nothing but a template parameter or `auto`.
    pub fn is_bare(&self, pattern: &TypeExpr) -> bool {
        match &*pattern.kind {
            TypeKind::Named(path) => self.position(path).is_some_and(|index| index >= self.explicit),
            kind => matches!(kind, TypeKind::Auto),
        }
    }

    fn assign(&mut self, index: usize, value: TemplateValue) -> bool {
        match (&mut self.values[index], value) {
            _ if index < self.explicit => {}
            (Some(TemplateValue::Pack(types)), TemplateValue::Type(ty)) => types.push(ty),
            (slot, TemplateValue::Type(ty)) if self.parameters[index].pack => {
                *slot = Some(TemplateValue::Pack(vec![ty]))
            }
            (Some(TemplateValue::Constant(earlier, _)), TemplateValue::Constant(value, _)) => return *earlier == value,
            (Some(earlier), value) => return *earlier == value,
            (slot, value) => *slot = Some(value),
        }
        true
    }
}

impl<'a> Lowerer<'a> {
    /// The type that a declaration with `auto` in it gets from its initializer.
    pub fn deduce_auto(&mut self, pattern: &'a TypeExpr, value: &Operand) -> Lowered<Type> {
        let mut deduction = Deduction::new(&[], &[]);
        self.deduce_from_argument(pattern, value, &mut deduction)?;
        let deduced = deduction.auto.ok_or_else(|| Diagnostic::new(value.span, "cannot deduce `auto` from this"))?;
        self.resolve_with(pattern, Some(&deduced))
    }

    pub fn deduce_from_argument(
        &mut self,
        pattern: &'a TypeExpr,
        argument: &Operand,
        deduction: &mut Deduction<'a>,
    ) -> Lowered<bool> {
        let argument = match &argument.form {
            Form::Routines(..) => &self.function_pointer(argument, None)?,
            Form::List(elements) => return self.deduce_from_list(pattern, elements, deduction),
            Form::Designated(..) => return Ok(true),
            _ => argument,
        };
        match &*pattern.kind {
            TypeKind::RvalueReference(to) if argument.is_lvalue() && deduction.is_bare(to) => {
                self.deduce(to, &argument.qualified_type().reference(Binding::Mutable), deduction)
            }
            TypeKind::Reference(to) | TypeKind::RvalueReference(to) => {
                self.deduce(to, &argument.qualified_type(), deduction)
            }
            TypeKind::Array(element, _) => match argument.decayed_type() {
                Type::Pointer(actual) => self.deduce(element, &actual, deduction),
                _ => Ok(false),
            },
            _ => self.deduce(pattern, &argument.decayed_type(), deduction),
        }
    }

    /// Only `initializer_list<T>` learns anything from braces.
    fn deduce_from_list(
        &mut self,
        pattern: &'a TypeExpr,
        elements: &[Operand],
        deduction: &mut Deduction<'a>,
    ) -> Lowered<bool> {
        if let TypeKind::Named(path) = &*pattern.innermost().kind
            && let ("initializer_list", Some([TemplateArgument::Type(element)])) =
                (&*path.last.name, path.last.arguments.as_deref())
            && let (Some(first), false) = (elements.first(), self.is_frozen())
        {
            return self.deduce_from_argument(element, first, deduction);
        }
        Ok(true)
    }

    fn deduce(&mut self, pattern: &'a TypeExpr, actual: &Type, deduction: &mut Deduction<'a>) -> Lowered<bool> {
        let is_const = matches!(actual, Type::Const(_));
        let keeps_const = deduction.is_bare(pattern) && !pattern.constant;
        if deduction.exact && !keeps_const && pattern.constant != is_const && !self.is_frozen() {
            return Ok(false);
        }
        let actual = if keeps_const { actual } else { actual.unqualified() };
        Ok(match (&*pattern.kind, actual) {
            (TypeKind::Auto, _) => {
                deduction.auto = Some(actual.clone());
                true
            }
            (TypeKind::Named(path), _) if let Some(index) = deduction.position(path) => {
                deduction.assign(index, TemplateValue::Type(actual.clone()))
            }
            (TypeKind::Named(path), _) if let Some(patterns) = &path.last.arguments => {
                match self.template_arguments_of(path, actual)? {
                    Some(values) => self.deduce_all(patterns, &values, deduction)?,
                    None => !deduction.exact,
                }
            }
            (TypeKind::Pointer(to), Type::Pointer(actual)) => self.deduce(to, actual, deduction)?,
            (TypeKind::Reference(to) | TypeKind::RvalueReference(to), Type::Reference(target, binding)) => {
                let is_same_kind =
                    matches!(*pattern.kind, TypeKind::RvalueReference(_)) == (*binding == Binding::Rvalue);
                (is_same_kind || self.is_frozen())
                    && self.deduce(to, &self.qualify(Type::clone(target), actual.is_const()), deduction)?
            }
            (TypeKind::Array(element, bound), Type::Array(actual, count)) => {
                let bound_matches = match bound.as_deref().map(|bound| &bound.kind) {
                    Some(ExprKind::Name(path)) if let Some(index) = deduction.position(path) => {
                        deduction.assign(index, TemplateValue::Constant(*count, Type::SIZE))
                    }
                    _ => true,
                };
                bound_matches && self.deduce(element, &Type::clone(actual).const_if(is_const), deduction)?
            }
            (TypeKind::Function(result, patterns), Type::Function(signature)) => {
                let mut matches = self.deduce(result, &signature.result, deduction)?;
                for (index, actual) in signature.parameters.iter().enumerate() {
                    let pattern = patterns.get(index).or(patterns.last().filter(|last| last.pack));
                    matches &= pattern.map_or(Ok(false), |pattern| self.deduce(&pattern.ty, actual, deduction))?;
                }
                matches
            }
            _ => !deduction.exact || self.resolve(pattern).is_ok_and(|ty| ty == *actual),
        })
    }

    /// The arguments with which `actual`, or a base of it, instantiates the template that `path` names.
    fn template_arguments_of(&mut self, path: &'a Path, actual: &Type) -> Lowered<Option<Vec<TemplateValue>>> {
        let Ok(container) = self.container(path) else { return Ok(None) };
        let template = match (self.type_name_in(&container, &path.last.name, path), actual) {
            (None, Type::Atomic(value) | Type::AtomicRef(value)) => {
                return Ok(Some(vec![TemplateValue::Type(Type::clone(value))]));
            }
            (Some(TypeName::Template(template)), _) => Some(template),
            (Some(TypeName::Type(Type::Class(class))), _) => {
                self.classes[class].origin.as_ref().map(|(template, _)| *template)
            }
            _ => None,
        };
        let origins = actual
            .class()
            .into_iter()
            .flat_map(|class| self.ancestry(class))
            .filter_map(|class| self.classes[class].origin.clone());
        Ok(origins.into_iter().find(|(origin, _)| Some(*origin) == template).map(|(_, values)| values))
    }

    fn deduce_all(
        &mut self,
        patterns: &'a [TemplateArgument],
        values: &[TemplateValue],
        deduction: &mut Deduction<'a>,
    ) -> Lowered<bool> {
        for (pattern, value) in patterns.iter().zip(values) {
            let parameter = match pattern {
                TemplateArgument::Type(ty) if let TypeKind::Named(path) = &*ty.kind => {
                    deduction.position(path).filter(|_| !ty.constant || self.is_frozen())
                }
                _ => None,
            };
            let matches = match (parameter, pattern, value) {
                (Some(index), ..) => deduction.assign(index, value.clone()),
                (_, TemplateArgument::Type(pattern), TemplateValue::Type(actual)) => {
                    self.deduce(pattern, actual, deduction)?
                }
                (.., TemplateValue::Constant(actual, _)) if deduction.exact => {
                    matches!(self.template_values(std::slice::from_ref(pattern))?[..], [TemplateValue::Constant(wanted, _)] if wanted == *actual)
                }
                _ => !deduction.exact,
            };
            if !matches {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn match_specialisation(
        &mut self,
        parameters: &'a [TemplateParameter],
        patterns: &'a [TemplateArgument],
        values: &[TemplateValue],
    ) -> Lowered<Option<Vec<Option<TemplateValue>>>> {
        let mut deduction = Deduction { exact: true, ..Deduction::new(parameters, &[]) };
        Ok(self.deduce_all(patterns, values, &mut deduction)?.then_some(deduction.values))
    }

    /// Whether the type is a class template's bare name, whose arguments come from the initializer.
    pub fn is_placeholder(&mut self, path: &'a Path) -> Lowered<bool> {
        let container = self.container(path)?;
        Ok(path.last.arguments.is_none()
            && match self.type_name_in(&container, &path.last.name, path) {
                Some(meaning) => matches!(meaning, TypeName::Template(_)),
                None => matches!(&*path.last.name, "atomic" | "atomic_ref") && !matches!(container, Container::Type(_)),
            })
    }

    pub fn deduce_class(&mut self, path: &'a Path, arguments: &[Operand], is_list: bool, span: Span) -> Lowered<Type> {
        let container = self.container(path)?;
        let failure = || {
            Diagnostic::new(
                span,
                format!("cannot deduce the template arguments of `{}`: write them out", path.last.name),
            )
        };
        let first = arguments.first().map(Operand::decayed_type);
        let Some(TypeName::Template(template)) = self.type_name_in(&container, &path.last.name, path) else {
            let value = first.filter(Type::is_value).ok_or_else(failure)?;
            return if &*path.last.name == "atomic" {
                self.atomic_type(value, span)
            } else {
                Ok(Type::AtomicRef(Arc::new(value)))
            };
        };
        if let (Some(first), 1) = (&first, arguments.len())
            && self.template_arguments_of(path, first)?.is_some()
        {
            return Ok(first.clone());
        }
        let (primary, parameters, home) =
            (self.templates[template].primary, self.templates[template].parameters(), self.templates[template].scope);
        if let (Some(first), true, "array" | "vector") =
            (first, is_list && primary.name.span.in_library(), &*path.last.name)
        {
            let values = [TemplateValue::Type(first), TemplateValue::Constant(arguments.len() as u64, Type::SIZE)];
            return self.instantiate(template, values[..parameters.len()].to_vec(), span);
        }
        for member in primary.members.iter().flatten() {
            let Item::Function(constructor) = member else { continue };
            let required = constructor.parameters.iter().filter(|parameter| parameter.default.is_none()).count();
            if &*constructor.name.last.name != CONSTRUCTOR
                || !(required..=constructor.parameters.len()).contains(&arguments.len())
            {
                continue;
            }
            let (mut deduction, mut matches) = (Deduction::new(parameters, &[]), true);
            for (parameter, argument) in constructor.parameters.iter().zip(arguments) {
                matches &=
                    self.in_scope(home, |this| this.deduce_from_argument(&parameter.ty, argument, &mut deduction))?;
            }
            if let (true, Ok((_, values))) = (matches, self.complete_template(parameters, deduction.values, home, span))
            {
                return self.instantiate(template, values, span);
            }
        }
        self.instantiate(template, Vec::new(), span).map_err(|_| failure())
    }
}
