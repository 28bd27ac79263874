//! The conditional operator ([expr.cond]).

use super::builder::Cleanup;
use super::convert::common;
use super::init::Style;
use super::operand::{Category, Operand, Place};
use super::overload::Conversions;
use super::{Lowered, Lowerer};
use crate::program::Storage;
use crate::program::code::{Input, Op};
use crate::program::types::Type;
use crate::syntax::tree::Expr;
use crate::text::Span;

impl<'a> Lowerer<'a> {
    /// The result's type is known only after both arms, so the first arm jumps over the second to be converted.
    pub fn conditional(&mut self, test: &'a Expr, yes: &'a Expr, no: &'a Expr, span: Span) -> Lowered<Operand> {
        let test = self.expr(test).and_then(|test| self.truth(test))?;
        let (result, allocation, kept) =
            (self.builder.register(), self.builder.code.len(), self.builder.cleanups.len());
        let [otherwise, convert_first, end] = [(); 3].map(|()| self.builder.label());
        self.builder.set(result, Input::ZERO, span);
        let branches = [self.begin_branch(span), self.begin_branch(span)];
        self.builder.jump_unless(test, otherwise, span);
        let first = self.expr(yes)?;
        let first_cleanups = self.builder.cleanups.split_off(kept);
        self.builder.jump(convert_first, span);
        self.builder.place_label(otherwise);
        let second = self.expr(no)?;

        let selects_object =
            first.ty == second.ty && [&first, &second].iter().all(|arm| arm.is_lvalue() && arm.known().is_none());
        let ty = if selects_object { first.ty.clone() } else { self.common_type(&first, &second, span)? };
        let destination = Place::at(Input::Register(result));
        let is_const = first.constant || second.constant;
        let mut temporaries = Vec::new();
        let mut finish = |this: &mut Self, arm: Operand, branch| -> Lowered<Input> {
            let value = match &ty {
                _ if selects_object => this.address_of(&arm)?,
                Type::Class(_) => this.initialize(destination, &ty, arm, Style::Copy).map(|()| destination.base)?,
                Type::Void => Input::ZERO,
                _ => this.converted_value(arm, &ty, Style::Copy)?,
            };
            this.builder.set(result, value, span);
            temporaries.extend(this.end_branch(branch, span)?);
            Ok(value)
        };
        let second = finish(self, second, branches[1])?;
        self.builder.jump(end, span);
        self.builder.place_label(convert_first);
        self.builder.cleanups.extend(first_cleanups);
        let first = finish(self, first, branches[0])?;
        self.builder.place_label(end);
        self.builder.cleanups.extend(temporaries);

        if selects_object {
            return Ok(Operand::object(destination, ty, span).with_const(is_const));
        } else if ty.class().is_some() {
            self.builder.code[allocation].op = Op::Allocate(self.shape("temporary", &ty, Storage::Automatic));
            self.builder.code[allocation].inputs.clear();
            self.builder.cleanups.push(Cleanup::Object(result, ty.clone()));
            return Ok(Operand::object(destination, ty, span).with_category(Category::Temporary(allocation)));
        }
        let folded = test.constant().and_then(|test| if test != 0 { first } else { second }.constant());
        Ok(Operand::value(folded.map_or(destination.base, Input::Constant), ty, span))
    }

    fn common_type(&mut self, first: &Operand, second: &Operand, span: Span) -> Lowered<Type> {
        let mut type_of =
            |arm: &Operand| self.function_pointer(arm, None).map(|arm| arm.decayed_type().without_atomic().clone());
        let (first_type, second_type) = (type_of(first)?, type_of(second)?);
        Ok(match (self.program.types.arithmetic(&first_type), self.program.types.arithmetic(&second_type)) {
            _ if first_type == second_type => first_type,
            (Some(first), Some(second)) => Type::Scalar(common(first, second)),
            _ if first_type.is_similar(&second_type) && second_type.points_to_const() => second_type,
            _ if self.conversion_cost(second, &first_type, Conversions::All)?.is_some() => first_type,
            _ if self.conversion_cost(first, &second_type, Conversions::All)?.is_some() => second_type,
            _ => return Err(self.inconvertible(&second_type, &first_type, span)),
        })
    }
}
