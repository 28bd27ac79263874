//! Aggregate initialisation ([dcl.init.aggr]): each member takes the next value, and braces may be left out.

use std::collections::VecDeque;

use super::init::{Blank, Style};
use super::operand::{Form, Operand, Place};
use super::{Lowered, Lowerer};
use crate::program::types::Type;
use crate::syntax::tree::{Expr, ExprKind, Initializer};
use crate::text::{Diagnostic, Span};

/// What is left of a braced list.
struct Values<'a> {
    ready: VecDeque<Operand>,
    /// These are lowered one at a time, as members need them.
    waiting: &'a [Expr],
}

impl<'a> Lowerer<'a> {
    /// The elements, if a later one may have an effect, which must come after the members before it are initialised.
    pub fn elements_to_take_in_turn(
        &mut self,
        ty: &Type,
        initializer: &'a Initializer,
        span: Span,
    ) -> Lowered<Option<&'a [Expr]>> {
        let Initializer::Value(Expr { kind: ExprKind::Braces(elements), .. }) = initializer else { return Ok(None) };
        let is_plain = |element: &Expr| !matches!(element.kind, ExprKind::Designated(..) | ExprKind::Expansion(..));
        if self.is_frozen() || !elements.iter().skip(1).any(Expr::may_write) || !elements.iter().all(is_plain) {
            return Ok(None);
        }
        self.size_of(ty, span)?;
        let is_list = ty.class().is_some_and(|class| self.initializer_list_element(class).is_some());
        Ok((self.is_aggregate(ty) && !is_list).then_some(elements))
    }

    pub fn fill_in_turn(&mut self, place: Place, ty: &Type, elements: &'a [Expr], span: Span) -> Lowered<()> {
        self.fill_whole(place, ty, Values { ready: VecDeque::new(), waiting: elements }, span)
    }

    /// Makes the next value ready, and says whether there is one.
    fn has_next(&mut self, values: &mut Values<'a>) -> Lowered<bool> {
        if let (true, [next, rest @ ..]) = (values.ready.is_empty(), values.waiting) {
            values.ready.push_back(self.expr(next)?);
            values.waiting = rest;
        }
        Ok(!values.ready.is_empty())
    }

    pub fn fill_from_list(&mut self, place: Place, ty: &Type, values: Vec<Operand>, span: Span) -> Lowered<()> {
        self.fill_whole(place, ty, Values { ready: values.into(), waiting: &[] }, span)
    }

    fn fill_whole(&mut self, place: Place, ty: &Type, mut values: Values<'a>, span: Span) -> Lowered<()> {
        self.fill(place, ty, &mut values, span)?;
        self.has_next(&mut values)?;
        values.ready.front().map_or(Ok(()), |extra| {
            Err(Diagnostic::new(extra.span, format!("`{}` has no member left for this value", self.type_name(ty))))
        })
    }

    /// Aggregate initialisation, taking as many values as the aggregate has room for.
    fn fill(&mut self, place: Place, ty: &Type, values: &mut Values<'a>, span: Span) -> Lowered<()> {
        if let Type::Array(element, count) = ty {
            self.has_next(values)?;
            if let Some(text) = values
                .ready
                .front()
                .filter(|_| **element == Type::CHAR)
                .and_then(|first| self.program.interned.text(first.known()?))
            {
                values.ready.pop_front();
                text.iter()
                    .rev()
                    .for_each(|&byte| values.ready.push_front(Operand::constant(byte as i8 as u64, Type::CHAR, span)));
            }
            let (stride, mut filled) = (self.program.types.size(element).cells, 0);
            while filled < *count && self.has_next(values)? {
                self.fill_member(place.part(filled * stride), element, values, span)?;
                filled += 1;
            }
            return self.blank_elements(place, element, filled..*count, Blank::Zero, span);
        }
        let Type::Class(class) = *ty else { return Ok(()) };
        for (index, field) in self.program.types.classes[class].fields.clone().iter().enumerate() {
            self.has_next(values)?;
            let is_designated =
                |value: &Operand| matches!(&value.form, Form::Designated(name, _) if **name == field.name);
            if let Some(Operand { form: Form::Designated(_, value), .. }) =
                values.ready.iter().position(is_designated).and_then(|at| values.ready.remove(at))
            {
                self.initialize(place.part(field.offset), &field.ty, *value, Style::Copy)?;
            } else if values.ready.front().is_some_and(|next| !matches!(next.form, Form::Designated(..))) {
                self.fill_member(place.part(field.offset), &field.ty, values, span)?;
            } else {
                self.default_member(place, class, index, Blank::Zero, span)?;
            }
        }
        Ok(())
    }

    /// An aggregate inside another may leave out its braces.
    fn fill_member(&mut self, place: Place, ty: &Type, values: &mut Values<'a>, span: Span) -> Lowered<()> {
        match values.ready.pop_front() {
            Some(next)
                if self.is_aggregate(ty)
                    && !matches!(next.form, Form::List(_))
                    && !self.is_a(next.ty.without_atomic(), ty) =>
            {
                values.ready.push_front(next);
                self.nested(span, |this| this.fill(place, ty, values, span))
            }
            next => next.map_or(Ok(()), |next| self.initialize(place, ty, next, Style::Copy)),
        }
    }
}
