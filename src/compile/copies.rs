//! The copies and assignments that a class gets without asking ([class.copy.ctor], [class.copy.assign]).

use super::operand::{Category, Operand, Place};
use super::overload::{Candidate, Conversions};
use super::scope::RoutineId;
use super::{Lowered, Lowerer};
use crate::program::types::{Binding, ClassId, Type};
use crate::syntax::tree::{Body, CONSTRUCTOR, DESTRUCTOR};
use crate::text::{Diagnostic, Span};

impl Lowerer<'_> {
    /// A defaulted function, or a template that merely could copy, gives way to the implicit copy.
    /// One that takes an lvalue without adding `const` does not, except in the library, whose templates are unconstrained.
    pub fn is_called(&self, candidate: &Candidate, is_copy: bool) -> bool {
        let routine = &self.routines[candidate.routine];
        let is_closer = matches!(candidate.parameters.first(), Some(Type::Reference(_, Binding::Mutable)))
            && !routine.definition.span.in_library()
            && !self.is_frozen();
        !(matches!(routine.definition.body, Body::Defaulted) || is_copy && routine.is_generic() && !is_closer)
    }

    /// The best constructor or `operator=`. A template that gives way does so to a written copy, if there is one.
    pub fn best_member(
        &mut self,
        routines: &[RoutineId],
        values: &[Operand],
        conversions: Conversions,
        is_copy: bool,
        span: Span,
    ) -> Lowered<Option<Candidate>> {
        let chosen = self.best(routines, &[], values, conversions, span)?;
        let gives_way =
            |chosen: &Candidate| self.routines[chosen.routine].is_generic() && !self.is_called(chosen, is_copy);
        if self.is_frozen() || !chosen.as_ref().is_some_and(gives_way) {
            return Ok(chosen);
        }
        let written: Vec<RoutineId> = routines.iter().copied().filter(|&id| !self.routines[id].is_generic()).collect();
        self.best(&written, &[], values, conversions, span)
    }

    /// What the members are taken from when `chosen`, if anything, is not called: an rvalue only if they are moved.
    pub fn memberwise_source(&mut self, from: Operand, class: ClassId, chosen: Option<&Candidate>) -> Operand {
        let copies = match chosen.filter(|chosen| !self.routines[chosen.routine].is_generic()) {
            _ if self.is_frozen() => {
                self.user_destructor(class).is_some()
                    && self.own_routines(class, CONSTRUCTOR).len() == self.written(class, CONSTRUCTOR).len()
            }
            Some(defaulted) if matches!(self.routines[defaulted.routine].definition.body, Body::Defaulted) => {
                defaulted.parameters.first().is_some_and(Type::is_const)
            }
            _ => self.has_no_implicit_move(class),
        };
        if from.constant || copies { from.with_category(Category::Lvalue) } else { from }
    }

    /// It declares a destructor, a copy or a move of its own ([class.copy.ctor]).
    fn has_no_implicit_move(&mut self, class: ClassId) -> bool {
        let members = [self.own_routines(class, CONSTRUCTOR), self.own_routines(class, "operator=")].concat();
        let takes_own_class = |id: RoutineId| {
            let routine = self.routines[id];
            let parameters = self.in_scope(routine.scope, |this| this.plain_parameters(routine.declaration));
            !routine.is_generic()
                && matches!(parameters.as_deref(), Ok([only]) if only.without_reference().class() == Some(class))
        };
        members.into_iter().any(takes_own_class) || !self.own_routines(class, DESTRUCTOR).is_empty()
    }

    /// Copies or moves each member with `each`.
    pub fn memberwise(
        &mut self,
        to: Place,
        from: Operand,
        class: ClassId,
        each: impl Fn(&mut Self, Place, Operand) -> Lowered<()>,
    ) -> Lowered<()> {
        let (source, span) = (self.place_of(&from)?, from.span);
        for field in self.program.types.classes[class].fields.clone() {
            let mut element = &field.ty;
            while let Type::Array(inner, _) = element {
                element = inner;
            }
            if let Type::Atomic(_) = element {
                return Err(Diagnostic::new(
                    span,
                    format!(
                        "`{}` cannot be copied, because its member `{}` is atomic",
                        self.type_name(&from.ty),
                        field.name
                    ),
                ));
            }
            let (cells, stride) = (self.program.types.size(&field.ty).cells, self.program.types.size(element).cells);
            let places = [to.part(field.offset), source.part(field.offset)];
            if element.class().is_some() {
                self.for_each_element(&places, stride, 0..cells / stride, span, |this, places| {
                    let ty = this.qualify(element.clone(), source.category == Category::Lvalue);
                    each(this, places[0], Operand::object(places[1], ty, span))
                })?;
            } else {
                self.copy_cells(places[0], places[1], cells, span)?;
            }
        }
        Ok(())
    }

    pub fn assign_class(&mut self, target: Operand, class: ClassId, mut value: Operand, span: Span) -> Lowered<()> {
        self.require_layout(class, span)?;
        let operators = self.own_routines(class, "operator=");
        let is_copy = self.is_a(&value.ty, &target.ty);
        let chosen = self.best_member(&operators, std::slice::from_ref(&value), Conversions::All, is_copy, span)?;
        // A converting `operator=` loses to the implicit one.
        let converts = |candidate: &Candidate| {
            is_copy
                && !self.is_frozen()
                && !candidate.parameters.iter().any(|ty| self.is_a(&value.ty, ty.without_reference()))
        };
        if let Some(candidate) = chosen.as_ref().filter(|chosen| self.is_called(chosen, is_copy) && !converts(chosen)) {
            return self.call_candidate(candidate, Some(target), vec![value], span).map(drop);
        } else if !is_copy {
            value = self.materialize(value, &target.ty)?;
        }
        let value = self.memberwise_source(value, class, chosen.as_ref());
        self.memberwise(self.place_of(&target)?, value, class, |this, to, from| {
            let member = from.ty.class().unwrap_or(class);
            this.nested(span, |this| this.assign_class(Operand::object(to, from.ty.clone(), span), member, from, span))
        })
    }
}
