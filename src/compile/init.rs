//! Initialisation ([dcl.init]).

use super::operand::{Category, Form, Operand, Place};
use super::overload::{Candidate, Conversions};
use super::{Lowered, Lowerer};
use crate::program::code::{Input, Op, Service};
use crate::program::types::{ClassId, Type};
use crate::syntax::tree::{Body, CONSTRUCTOR, Function, Initializer};
use crate::text::{Diagnostic, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// `T x = value`
    Copy,
    /// `T x(values)`
    Direct,
    /// `T x{values}`
    List,
}

/// What becomes of the scalars that nothing initialises.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blank {
    Indeterminate,
    Zero,
}

impl<'a> Lowerer<'a> {
    /// An initializer's values and style, or `None` if there is no initializer.
    pub fn initializer_values(&mut self, initializer: &'a Initializer) -> Lowered<Option<(Vec<Operand>, Style)>> {
        Ok(match initializer {
            Initializer::None => None,
            Initializer::Arguments(arguments) => Some((self.arguments(arguments)?, Style::Direct)),
            Initializer::Value(value) => Some(match self.expr(value)? {
                Operand { form: Form::List(elements), .. } => (elements, Style::List),
                value => (vec![value], Style::Copy),
            }),
        })
    }

    pub fn initialize_from(
        &mut self,
        place: Place,
        ty: &Type,
        initializer: &'a Initializer,
        span: Span,
    ) -> Lowered<()> {
        if let Some(elements) = self.elements_to_take_in_turn(ty, initializer, span)? {
            return self.fill_in_turn(place, ty, elements, span);
        }
        match self.initializer_values(initializer)? {
            Some((values, style)) => self.construct(place, ty, values, style, span),
            None => self.initialize_blank(place, ty, Blank::Indeterminate, span),
        }
    }

    pub fn initialize(&mut self, place: Place, ty: &Type, value: Operand, style: Style) -> Lowered<()> {
        match value {
            Operand { form: Form::List(elements), span, .. } => self.construct(place, ty, elements, Style::List, span),
            Operand { span, .. } => self.construct(place, ty, vec![value], style, span),
        }
    }

    pub fn construct_temporary(
        &mut self,
        ty: &Type,
        mut values: Vec<Operand>,
        style: Style,
        span: Span,
    ) -> Lowered<Operand> {
        if *ty == Type::Void {
            return Ok(Operand::void(span));
        } else if ty.is_value() && values.len() <= 1 {
            let value = values.pop().map_or(Ok(Input::ZERO), |value| self.converted_value(value, ty, style))?;
            return Ok(Operand::value(value, ty.clone(), span));
        }
        let temporary = self.temporary(ty, span)?;
        self.construct(self.place_of(&temporary)?, ty, values, style, span)?;
        Ok(temporary)
    }

    pub fn construct(
        &mut self,
        place: Place,
        ty: &Type,
        mut values: Vec<Operand>,
        style: Style,
        span: Span,
    ) -> Lowered<()> {
        self.size_of(ty, span)?;
        if values.is_empty() {
            return self.initialize_blank(place, ty, Blank::Zero, span);
        }
        if let [only] = &values[..]
            && let (Some(temporary), true) = (only.place(), only.ty == *ty && !ty.is_value())
            && let Category::Temporary(allocation) = temporary.category
        {
            return self.elide(place, temporary, allocation, ty, span);
        }
        let value = match ty {
            Type::Class(class) => {
                return self.nested(span, |this| this.construct_class(place, *class, values, style, span));
            }
            Type::Array(..) => return self.fill_from_list(place, ty, values, span),
            Type::Atomic(value) if value.class().is_some() => {
                let object = if values.len() == 1 {
                    values.remove(0)
                } else {
                    self.construct_temporary(value, values, style, span)?
                };
                self.atomic_operand(object, value)?
            }
            _ if values.len() > 1 => {
                return Err(Diagnostic::new(
                    span,
                    format!("`{}` takes one value, not {}", self.type_name(ty), values.len()),
                ));
            }
            Type::Reference(..) => self.bind(values.remove(0), ty).and_then(|object| self.address_of(&object))?,
            Type::Atomic(_) if values[0].ty == *ty => {
                return Err(Diagnostic::new(span, "an atomic cannot be copied: use `.load()`"));
            }
            _ => self.converted_value(values.remove(0), ty.without_atomic(), style)?,
        };
        self.builder.store(place, value, false, span);
        Ok(())
    }

    /// The constructors that have a body of their own or are deleted.
    pub fn written(&self, class: ClassId, name: &str) -> Vec<usize> {
        self.own_routines(class, name)
            .into_iter()
            .filter(|&id| !matches!(self.routines[id].definition.body, Body::Defaulted))
            .collect()
    }

    pub fn is_aggregate(&self, ty: &Type) -> bool {
        matches!(ty, Type::Array(..))
            || ty.class().is_some_and(|class| self.own_routines(class, CONSTRUCTOR).is_empty())
    }

    pub fn initializer_list_element(&self, class: ClassId) -> Option<Type> {
        let layout = &self.program.types.classes[class];
        layout.fields.first().filter(|_| layout.in_library && layout.name == "initializer_list")?.ty.pointee().cloned()
    }

    pub fn list_constructor(&mut self, class: ClassId, values: &[Operand], span: Span) -> Lowered<Option<Candidate>> {
        let mut constructors = self.written(class, CONSTRUCTOR);
        constructors.retain(|&id| {
            let first =
                self.routines[id].declaration.parameters.first().map(|parameter| &*parameter.ty.innermost().kind);
            matches!(first, Some(crate::syntax::tree::TypeKind::Named(path)) if &*path.last.name == "initializer_list")
        });
        self.best(
            &constructors,
            &[],
            &[Operand::new(Form::List(values.to_vec()), Type::Void, span)],
            Conversions::All,
            span,
        )
    }

    fn construct_class(
        &mut self,
        place: Place,
        class: ClassId,
        mut values: Vec<Operand>,
        style: Style,
        span: Span,
    ) -> Lowered<()> {
        let ty = Type::Class(class);
        let object = Some(Operand::object(place, ty.clone(), span));
        let is_copy = matches!(&values[..], [only] if self.is_a(&only.ty, &ty));
        if let (Some(element), false) = (self.initializer_list_element(class), is_copy) {
            let count = values.len() as u64;
            let array = self.construct_temporary(&Type::Array(element.into(), count), values, Style::List, span)?;
            let start = self.address_of(&array)?;
            self.builder.store(place, start, false, span);
            self.builder.store(place.part(1), Input::Constant(count), false, span);
            return Ok(());
        }
        if let (Style::List, false) = (style, is_copy)
            && let Some(candidate) = self.list_constructor(class, &values, span)?
        {
            return self
                .call_candidate(&candidate, object, vec![Operand::new(Form::List(values), Type::Void, span)], span)
                .map(drop);
        }
        let mut constructors =
            if is_copy { self.own_routines(class, CONSTRUCTOR) } else { self.written(class, CONSTRUCTOR) };
        if style == Style::Copy && !self.is_frozen() && self.converting_constructor(class, &values[0])?.is_some() {
            constructors.retain(|id| !self.routines[*id].declaration.specifiers.is_explicit);
        }
        let conversions = if is_copy { Conversions::Standard } else { Conversions::All };
        let chosen = self.best_member(&constructors, &values, conversions, is_copy, span)?;
        if let Some(candidate) = chosen.as_ref().filter(|candidate| self.is_called(candidate, is_copy)) {
            return self.call_candidate(candidate, object, values, span).map(drop);
        } else if is_copy {
            let source = self.memberwise_source(values.remove(0), class, chosen.as_ref());
            return self.memberwise(place, source, class, |this, to, from| {
                this.construct(to, &from.ty.clone(), vec![from], Style::Direct, span)
            });
        } else if let ([only], true) = (&values[..], style != Style::List)
            && let Some((function, _)) = self.conversion_operator(only, &ty, style == Style::Direct)?
        {
            let converted = self.call_instance(function, values.pop(), Vec::new(), span)?;
            return self.construct(place, &ty, vec![converted], Style::Direct, span);
        } else if let ([only], Type::Atomic(_)) = (&values[..], &values[0].ty)
            && *only.ty.without_atomic() == ty
        {
            let loaded = self.read(values.remove(0))?;
            return self.construct(place, &ty, vec![loaded], style, span);
        } else if self.is_aggregate(&ty) && (style != Style::Copy || values[0].known() == Some(0)) {
            return self.fill_from_list(place, &ty, values, span);
        }
        Err(match style {
            Style::Copy => self.inconvertible(&values[0].ty, &ty, span),
            _ => self.no_overload(&constructors, &self.type_name(&ty), &values, span),
        })
    }

    /// Whether initialising it from nothing only ever writes zeros.
    fn is_blank(&self, ty: &Type, blank: Blank) -> bool {
        match ty {
            Type::Array(element, _) => self.is_blank(element, blank),
            Type::Class(class) => {
                let no_defaults =
                    self.classes[*class].defaults.iter().all(|default| matches!(default, Initializer::None));
                no_defaults
                    && self.written(*class, CONSTRUCTOR).is_empty()
                    && self.program.types.classes[*class].fields.iter().all(|field| self.is_blank(&field.ty, blank))
            }
            Type::Atomic(value) => blank == Blank::Zero && value.is_value(),
            _ => true,
        }
    }

    pub fn blank_elements(
        &mut self,
        array: Place,
        element: &Type,
        range: std::ops::Range<u64>,
        blank: Blank,
        span: Span,
    ) -> Lowered<()> {
        let already = if array.zeroed { Blank::Zero } else { Blank::Indeterminate };
        if (array.zeroed || blank == Blank::Indeterminate) && self.is_blank(element, already) {
            return Ok(());
        }
        self.for_each_element(&[array], self.program.types.size(element).cells, range, span, |this, places| {
            this.initialize_blank(places[0], element, blank, span)
        })
    }

    pub fn initialize_blank(&mut self, place: Place, ty: &Type, blank: Blank, span: Span) -> Lowered<()> {
        self.size_of(ty, span)?;
        match ty {
            Type::Array(element, count) => self.blank_elements(place, element, 0..*count, blank, span)?,
            Type::Class(class) if self.is_bare_storage(*class) => {}
            Type::Class(class) => {
                let constructors = self.written(*class, CONSTRUCTOR);
                if let Some(candidate) = self.best(&constructors, &[], &[], Conversions::All, span)? {
                    return self
                        .call_candidate(&candidate, Some(Operand::object(place, ty.clone(), span)), Vec::new(), span)
                        .map(drop);
                }
                let all = self.own_routines(*class, CONSTRUCTOR);
                if !all.is_empty() && all.iter().all(|&id| !self.routines[id].declaration.parameters.is_empty()) {
                    return Err(self.no_match(&self.type_name(ty), &[], span));
                }
                self.check_size(span)?;
                for index in 0..self.classes[*class].defaults.len() {
                    self.nested(span, |this| this.default_member(place, *class, index, blank, span))?;
                }
            }
            // Only since C++20 is an atomic value-initialised even without an initializer.
            Type::Atomic(_) if blank == Blank::Indeterminate && !place.zeroed && !self.is_frozen() => {
                let is_zeroed = self.builder.compute(Op::Service(Service::ZeroesAtomics), &[], span);
                self.when(is_zeroed, span, |this| this.initialize_blank(place, ty, Blank::Zero, span))?;
            }
            Type::Atomic(value) if value.class().is_some() => {
                let zero = self.construct_temporary(value, Vec::new(), Style::Direct, span)?;
                self.construct(place, ty, vec![zero], Style::Direct, span)?;
            }
            Type::Reference(..) => return Err(Diagnostic::new(span, "a reference needs an initializer")),
            _ if blank == Blank::Zero || matches!(ty, Type::Atomic(_)) => {
                self.builder.store(place, Input::ZERO, false, span)
            }
            _ => {}
        }
        Ok(())
    }

    pub fn default_member(
        &mut self,
        object: Place,
        class: ClassId,
        index: usize,
        blank: Blank,
        span: Span,
    ) -> Lowered<()> {
        let (field, default) =
            (self.program.types.classes[class].fields[index].clone(), self.classes[class].defaults[index]);
        let place = object.part(field.offset);
        if matches!(default, Initializer::None) {
            let is_library_state = self.program.types.classes[class].in_library && matches!(field.ty, Type::Atomic(_));
            return self.initialize_blank(place, &field.ty, if is_library_state { Blank::Zero } else { blank }, span);
        }
        let outer =
            self.builder.receiver.replace((Place { category: Category::Lvalue, zeroed: false, ..object }, class));
        let was_const = std::mem::take(&mut self.builder.receiver_is_const);
        let done = self.in_scope(self.classes[class].scope, |this| {
            this.full_expression(span, |this| this.initialize_from(place, &field.ty, default, span))
        });
        self.builder.receiver = outer;
        self.builder.receiver_is_const = was_const;
        done
    }

    /// What a constructor does before its body.
    pub fn initialize_members(&mut self, class: ClassId, constructor: &'a Function) -> Lowered<()> {
        let (object, layout) =
            (Place::at(Input::Register(crate::program::code::THIS)), self.program.types.classes[class].clone());
        let mut given = vec![None; layout.fields.len()];
        for (name, initializer) in &constructor.member_initializers {
            let index = match layout.fields.iter().position(|field| *field.name == *name.last.name) {
                Some(index) => index,
                None => match self.find_type(name)?.and_then(|ty| ty.class()) {
                    Some(named) if named == class => {
                        return self.full_expression(name.span, |this| {
                            this.initialize_from(object, &Type::Class(class), initializer, name.span)
                        });
                    }
                    named if named.is_some() && named == self.classes[class].base => 0,
                    _ => {
                        return Err(Diagnostic::new(
                            name.span,
                            format!("`{}` has no member `{}`", layout.name, name.last.name),
                        ));
                    }
                },
            };
            given[index] = Some((initializer, name.span));
        }
        layout.fields.iter().zip(given).enumerate().try_for_each(|(index, (field, given))| match given {
            Some((initializer, span)) => self.full_expression(span, |this| {
                this.initialize_from(object.part(field.offset), &field.ty, initializer, span)
            }),
            None => self.default_member(object, class, index, Blank::Indeterminate, constructor.name.span),
        })
    }
}
