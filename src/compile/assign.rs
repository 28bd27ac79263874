//! Assignment, compound assignment, `++` and `--`.

use super::init::Style;
use super::operand::{Form, Operand, Place};
use super::{Lowered, Lowerer};
use crate::program::code::Input;
use crate::program::types::Type;
use crate::syntax::tree::{BinaryOp, Expr};
use crate::text::{Diagnostic, Span};

impl<'a> Lowerer<'a> {
    pub fn assignment(
        &mut self,
        op: Option<BinaryOp>,
        target: &'a Expr,
        value: &'a Expr,
        span: Span,
    ) -> Lowered<Operand> {
        let value = self.expr(value)?;
        let copies_atomic = matches!(value.ty, Type::Atomic(_)).then(|| value.ty.clone());
        let unread = value.clone();
        let value = if matches!(value.form, Form::Routines(..)) { value } else { self.read(value)? };
        self.type_register(target, &value.ty);
        let target = self.target(target)?;
        if op.is_none() && copies_atomic.as_ref() == Some(&target.ty) {
            self.warn(Diagnostic::new(
                span,
                "C++ cannot assign one atomic to another; as in C, this is a load and then a store",
            ));
        }
        let value = self.beside(&target, unread, value);
        self.assign(op, target, value, span)
    }

    pub fn assign(&mut self, op: Option<BinaryOp>, target: Operand, value: Operand, span: Span) -> Lowered<Operand> {
        let operands = [target, value];
        if let Some(result) =
            op.map_or(Ok(None), |op| self.overloaded(&format!("{}=", op.symbol()), &operands, span))?
        {
            return Ok(result);
        }
        let [target, mut value] = operands;
        match (&target.ty, op) {
            (Type::Atomic(_) | Type::AtomicRef(_), _) => return self.atomic_assignment(op, false, target, value, span),
            (Type::Class(class), None) => {
                return self.assign_class(target.clone(), *class, value, span).map(|()| target);
            }
            _ => {}
        }
        let place = self.assignable(&target)?;
        if let Some(op) = op {
            let old = self.read(target.clone())?;
            value = self.apply_binary(op, old, value, span)?;
        }
        let value = self.converted_value(value, &target.ty, Style::Copy)?;
        Ok(self.stored(place, value, target, span))
    }

    fn assignable(&self, target: &Operand) -> Lowered<Place> {
        if target.constant {
            self.keep_characters_const(&target.ty, target.span)?;
        }
        match target.place() {
            Some(place) if place.known.is_none() && target.ty.is_value() => Ok(place),
            Some(place) if place.known.is_none() => Err(Diagnostic::new(
                target.span,
                format!("this operator does not apply to `{}`", self.type_name(&target.ty)),
            )),
            _ if target.ty == Type::CHAR => {
                Err(Diagnostic::unsupported(target.span, "changing one character of a `std::string`"))
            }
            _ => Err(Diagnostic::new(
                target.span,
                "this cannot be assigned to: it is a constant or a value, not a variable",
            )),
        }
    }

    /// Using an assignment's value must not read the variable again, as another thread could see.
    fn stored(&mut self, place: Place, value: Input, target: Operand, span: Span) -> Operand {
        self.builder.store(place, value, target.volatile, span);
        Operand { volatile: false, ..Operand::object(Place { held: Some(value), ..place }, target.ty, span) }
    }

    pub fn step(&mut self, op: BinaryOp, postfix: bool, target: &'a Expr, span: Span) -> Lowered<Operand> {
        let target = self.target(target)?;
        self.apply_step(op, postfix, target, span)
    }

    pub fn apply_step(&mut self, op: BinaryOp, postfix: bool, target: Operand, span: Span) -> Lowered<Operand> {
        let operands = [target, Operand::constant(1, Type::INT, span)];
        if let Some(result) = self.overloaded(&op.symbol().repeat(2), &operands[..1 + usize::from(postfix)], span)? {
            return Ok(result);
        }
        let [target, one] = operands;
        if matches!(target.ty, Type::Atomic(_) | Type::AtomicRef(_)) {
            return self.atomic_assignment(Some(op), postfix, target, one, span);
        }
        let (place, old) = (self.assignable(&target)?, self.read(target.clone())?);
        let new = self
            .apply_binary(op, old.clone(), one, span)
            .and_then(|new| self.converted_value(new, &target.ty, Style::Copy))?;
        let result = self.stored(place, new, target, span);
        Ok(if postfix { old } else { result })
    }
}
