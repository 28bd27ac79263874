//! The copies and assignments that a class gets without asking ([class.copy.ctor], [class.copy.assign]).

use super::operand::{Category, Operand, Place};
use super::overload::{Candidate, Conversions};
use super::{Lowered, Lowerer};
use crate::program::types::{ClassId, Type};
use crate::syntax::tree::{Body, CONSTRUCTOR};
use crate::syntax::{Diagnostic, Span};

impl Lowerer<'_> {
    /// A defaulted function, or a template that merely could copy, gives way to the implicit copy.
    pub fn is_called(&self, candidate: &Candidate, is_copy: bool) -> bool {
        let routine = &self.routines[candidate.routine];
        !(matches!(routine.definition.body, Body::Defaulted) || is_copy && routine.is_generic())
    }

    /// Copies or moves each member with `each`.
    pub fn memberwise(
        &mut self,
        to: Place,
        from: Operand,
        class: ClassId,
        each: impl Fn(&mut Self, Place, Operand) -> Lowered<()>,
    ) -> Lowered<()> {
        let (mut source, span) = (self.place_of(&from)?, from.span);
        // A class that declares a destructor and no move of its own is copied, not moved ([class.copy.ctor]).
        if self.user_destructor(class).is_some()
            && self.own_routines(class, CONSTRUCTOR).len() == self.written(class, CONSTRUCTOR).len()
        {
            source.category = Category::Lvalue;
        }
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
                    each(this, places[0], Operand::object(places[1], element.clone(), span))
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
        if let Some(candidate) = self
            .best(&operators, &[], std::slice::from_ref(&value), Conversions::All, span)?
            .filter(|candidate| self.is_called(candidate, is_copy))
        {
            return self.call_candidate(&candidate, Some(target), vec![value], span).map(drop);
        } else if !is_copy {
            value = self.materialize(value, &target.ty)?;
        }
        self.memberwise(self.place_of(&target)?, value, class, |this, to, from| {
            let member = from.ty.class().unwrap_or(class);
            this.nested(span, |this| this.assign_class(Operand::object(to, from.ty.clone(), span), member, from, span))
        })
    }
}
