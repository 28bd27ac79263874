//! Operators, built in and overloaded, with C++17's order of evaluation.

use super::convert::{common, promoted};
use super::operand::{Form, Operand};
use super::overload::{Candidate, Conversions};
use super::scope::Value;
use super::{Lowered, Lowerer};
use crate::program::code::{Input, Op};
use crate::program::types::{Scalar, Type};
use crate::syntax::tree::{BinaryOp, Body, Expr, ExprKind, UnaryOp};
use crate::text::{Diagnostic, Span};

impl<'a> Lowerer<'a> {
    /// Calls the operator function for these operands, if there is one.
    pub fn overloaded(&mut self, symbol: &str, operands: &[Operand], span: Span) -> Lowered<Option<Operand>> {
        let Some(candidate) = self.operator_function(symbol, operands, span)? else { return Ok(None) };
        let routine = self.routines[candidate.routine];
        if matches!(routine.definition.body, Body::Defaulted) {
            return Err(Diagnostic::unsupported(span, "defaulted comparisons"));
        }
        let (object, arguments) = operands.split_at(usize::from(routine.receiver.is_some()));
        self.call_candidate(&candidate, object.first().cloned(), arguments.to_vec(), span).map(Some)
    }

    fn operator_function(&mut self, symbol: &str, operands: &[Operand], span: Span) -> Lowered<Option<Candidate>> {
        if !operands.iter().any(|operand| matches!(operand.ty, Type::Class(_) | Type::Enum(_))) {
            return Ok(None);
        }
        let name = format!("operator{symbol}");
        let members = self.methods(&operands[0].ty, &name, span)?;
        let homes = operands.iter().filter_map(|operand| operand.ty.class()).map(|class| self.classes[class].scope);
        let mut free = Vec::new();
        for scope in
            homes.chain([self.builder.scope, super::scope::GLOBAL]).flat_map(|scope| self.visible_scopes(scope))
        {
            if let Some(Value::Routines(routines)) = self.scopes[scope].values.get(&*name) {
                free.extend(routines.iter().filter(|&&id| self.routines[id].receiver.is_none()));
            }
        }
        free.sort_unstable();
        free.dedup();
        let has_class = operands.iter().any(|operand| operand.ty.class().is_some());
        let conversions = if has_class { Conversions::All } else { Conversions::Standard };
        let member = self.best_for(Some(&operands[0]), &members, &[], &operands[1..], conversions, span)?;
        let free = self.best(&free, &[], operands, conversions, span)?.filter(|free| {
            // C's conversion of an integer to an enumeration must not hide the built-in operator.
            let makes_enum = |(operand, ty): (&Operand, &Type)| {
                matches!(ty.without_reference(), Type::Enum(_)) && matches!(operand.ty, Type::Scalar(_))
            };
            if operands.iter().zip(&free.parameters).any(makes_enum) && !self.is_frozen() {
                return false;
            }
            has_class
                || operands.iter().zip(&free.parameters).any(|(operand, ty)| operand.ty == *ty.without_reference())
        });
        Ok(match (member, free) {
            (Some(member), Some(free)) => {
                let is_cheaper = free.cost < member.cost && !self.is_better(&member, &free);
                Some(if is_cheaper || self.is_better(&free, &member) { free } else { member })
            }
            (member, free) => member.or(free),
        })
    }

    pub fn unary(&mut self, op: UnaryOp, operand: &'a Expr, span: Span) -> Lowered<Operand> {
        let operand = match (op, &operand.kind) {
            (UnaryOp::AddressOf, ExprKind::Index(array, index)) => self.subscript(array, index, true, operand.span)?,
            _ => self.expr(operand)?,
        };
        self.apply_unary(op, operand, span)
    }

    pub fn apply_unary(&mut self, op: UnaryOp, operand: Operand, span: Span) -> Lowered<Operand> {
        if let Some(result) = self.overloaded(op.symbol(), std::slice::from_ref(&operand), span)? {
            return Ok(result);
        }
        let (value, ty) = match op {
            UnaryOp::Dereference => return self.dereference(operand),
            UnaryOp::AddressOf if matches!(operand.form, Form::Routines(..)) => return Ok(operand),
            UnaryOp::AddressOf => (self.address_of(&operand)?, operand.qualified_type().pointer()),
            UnaryOp::Not => (self.truth(operand).map(|truth| self.is_zero(truth, span))?, Type::BOOL),
            UnaryOp::Plus | UnaryOp::Minus | UnaryOp::Complement => {
                let (value, ty) = self.scalar(operand)?;
                let scalar = self
                    .program
                    .types
                    .arithmetic(&ty)
                    .map(promoted)
                    .filter(|scalar| op != UnaryOp::Complement || !scalar.is_float());
                let scalar = scalar.ok_or_else(|| {
                    Diagnostic::new(span, format!("`{}` does not apply to `{}`", op.symbol(), self.type_name(&ty)))
                })?;
                let zero = Input::Constant(if scalar.is_float() { (-0.0f64).to_bits() } else { 0 });
                let ones = Input::Constant(crate::program::arithmetic::wrap(u64::MAX, scalar));
                let result = match op {
                    UnaryOp::Minus => self.builder.binary(BinaryOp::Sub, scalar, zero, value, span),
                    UnaryOp::Complement => self.builder.binary(BinaryOp::BitXor, scalar, ones, value, span),
                    _ => value,
                };
                self.program.constants.extend(result.constant().filter(|_| !span.in_library() && !scalar.is_float()));
                (result, Type::Scalar(scalar))
            }
        };
        Ok(Operand::value(value, ty, span))
    }

    pub fn binary(&mut self, op: BinaryOp, left: &'a Expr, right: &'a Expr, span: Span) -> Lowered<Operand> {
        // herd7 leaves operands unsequenced, so a plain read gains nothing from an acquire beside it.
        let is_unsequenced =
            self.program.litmus.is_some() && !matches!(op, BinaryOp::And | BinaryOp::Or | BinaryOp::Comma);
        if is_unsequenced && matches!(right.kind, ExprKind::Unary(UnaryOp::Dereference, _)) {
            let (right, left) = (self.expr(right).and_then(|right| self.read(right))?, self.expr(left)?);
            return self.apply_binary(op, left, right, span);
        }
        if matches!(op, BinaryOp::And | BinaryOp::Or | BinaryOp::Comma | BinaryOp::Shl | BinaryOp::Shr) {
            self.note_output(left, span);
            let left = self.expr(left)?;
            return self.combine(op, left, |this| this.expr(right), span);
        }
        let mut unread = Operand::void(span);
        let (left, first) = self.observed(|this| {
            unread = this.expr(left)?;
            this.read(unread.clone())
        })?;
        let (right, second) = self.observed(|this| this.expr(right))?;
        self.note_unordered(vec![first, second], span);
        let left = self.beside(&right, unread, left);
        self.apply_binary(op, left, right, span)
    }

    /// A variable is read before the other operand runs. If that is of class type, a function may bind to it instead.
    pub fn beside(&self, other: &Operand, mut unread: Operand, read: Operand) -> Operand {
        let may_bind = other.ty.class().is_some() && unread.ty.is_value() && unread.ty == read.ty && !self.is_frozen();
        match (&mut unread.form, &read.form) {
            (Form::Place(place), Form::Value(value)) if may_bind => place.held = Some(*value),
            _ => return read,
        }
        unread
    }

    /// Whether `&&`, `||` or `,` calls a function here, and so evaluates both operands.
    fn is_overloaded(
        &mut self,
        op: BinaryOp,
        left: &Operand,
        right: impl FnOnce(&mut Self) -> Lowered<Operand>,
        span: Span,
    ) -> Lowered<bool> {
        if !self.sequencing_overloads.contains(&op) || self.is_frozen() {
            return Ok(false);
        }
        let operands = [left.clone(), self.without_code(right)?];
        Ok(self.operator_function(op.symbol(), &operands, span)?.is_some())
    }

    fn combine(
        &mut self,
        op: BinaryOp,
        left: Operand,
        right: impl Fn(&mut Self) -> Lowered<Operand>,
        span: Span,
    ) -> Lowered<Operand> {
        match op {
            _ if self.is_overloaded(op, &left, &right, span)? => {
                let right = right(self)?;
                self.apply_binary(op, left, right, span)
            }
            BinaryOp::Comma => self.discard(left).and_then(|()| right(self)),
            BinaryOp::And | BinaryOp::Or => self.short_circuit(op == BinaryOp::And, left, right, span),
            _ => {
                let (left, right) = (self.read(left)?, right(self)?);
                self.apply_binary(op, left, right, span)
            }
        }
    }

    /// Evaluates an operand whose value is not used.
    pub fn discard(&mut self, operand: Operand) -> Lowered<()> {
        if operand.ty.is_value() && (operand.volatile || self.program.litmus.is_some()) {
            self.read(operand).map(drop)
        } else {
            Ok(())
        }
    }

    fn short_circuit(
        &mut self,
        is_and: bool,
        left: Operand,
        right: impl FnOnce(&mut Self) -> Lowered<Operand>,
        span: Span,
    ) -> Lowered<Operand> {
        let left = self.truth(left)?;
        let goes_on = if is_and { left } else { self.is_zero(left, span) };
        // The left operand carries no dependency ([intro.races]), so the result starts as a constant.
        let (result, settled) = (self.builder.register(), Input::Constant(u64::from(!is_and)));
        let mut value = settled;
        self.builder.set(result, settled, span);
        let branch = self.begin_branch(span);
        self.when(goes_on, span, |this| {
            value = right(this).and_then(|right| this.truth(right))?;
            let temporaries = this.end_branch(branch, span)?;
            this.builder.cleanups.extend(temporaries);
            this.builder.set(result, value, span);
            Ok(())
        })?;
        let folded = goes_on.constant().map(|goes_on| if goes_on == 0 { settled } else { value });
        Ok(Operand::value(folded.unwrap_or(Input::Register(result)), Type::BOOL, span))
    }

    pub fn fold(&mut self, op: BinaryOp, from_right: bool, expansion: &'a Expr, span: Span) -> Lowered<Operand> {
        let (length, ExprKind::Expansion(pattern, _)) = (self.pack_length(expansion)?, &expansion.kind) else {
            return Ok(Operand::void(span));
        };
        if from_right && !matches!(op, BinaryOp::And | BinaryOp::Or | BinaryOp::Comma) && !self.is_frozen() {
            let mut elements = self.arguments(std::slice::from_ref(expansion))?;
            if let Some(last) = elements.pop() {
                return elements.into_iter().try_rfold(last, |right, left| self.apply_binary(op, left, right, span));
            }
        }
        let first = if length == 0 {
            Operand::constant(u64::from(op == BinaryOp::And), Type::BOOL, span)
        } else {
            self.pack_element(pattern, 0)?
        };
        (1..length)
            .try_fold(first, |left, index| self.combine(op, left, |this| this.pack_element(pattern, index), span))
    }

    pub fn apply_binary(&mut self, op: BinaryOp, left: Operand, right: Operand, span: Span) -> Lowered<Operand> {
        let operands = [left, right];
        if let Some(result) = self.overloaded(op.symbol(), &operands, span)? {
            return Ok(result);
        } else if let (BinaryOp::Ne, Some(equal)) =
            (op, if op == BinaryOp::Ne { self.overloaded("==", &operands, span)? } else { None })
        {
            return self.apply_unary(UnaryOp::Not, equal, span);
        }
        let [left, right] = operands;
        // Since C++20 `a == b` may also call `b == a`.
        let has_class = left.ty.class().or(right.ty.class()).is_some();
        if matches!(op, BinaryOp::Eq | BinaryOp::Ne)
            && has_class
            && !self.is_frozen()
            && let Some(equal) = self.overloaded("==", &[right.clone(), left.clone()], span)?
        {
            return if op == BinaryOp::Eq { Ok(equal) } else { self.apply_unary(UnaryOp::Not, equal, span) };
        }
        let mismatch = Diagnostic::new(
            span,
            format!(
                "`{}` does not apply to `{}` and `{}`",
                op.symbol(),
                self.type_name(&left.ty),
                self.type_name(&right.ty)
            ),
        );
        let (Ok((left, left_type)), Ok((right, right_type))) = (self.scalar(left), self.scalar(right)) else {
            return Err(mismatch);
        };
        let (value, ty) =
            match (self.program.types.arithmetic(&left_type), self.program.types.arithmetic(&right_type), op) {
                (Some(first), Some(second), _) => {
                    let is_shift = matches!(op, BinaryOp::Shl | BinaryOp::Shr);
                    let scalar = if is_shift { promoted(first) } else { common(first, second) };
                    if common(first, second).is_float()
                        && !op.is_comparison()
                        && !matches!(op, BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Div)
                    {
                        return Err(mismatch);
                    }
                    let left = self.builder.convert(left, first, scalar, span);
                    let right = if is_shift { right } else { self.builder.convert(right, second, scalar, span) };
                    (
                        self.builder.binary(op, scalar, left, right, span),
                        if op.is_comparison() { Type::BOOL } else { Type::Scalar(scalar) },
                    )
                }
                _ if op.is_comparison() => (self.builder.binary(op, Scalar::U64, left, right, span), Type::BOOL),
                (None, Some(_), BinaryOp::Add) => (self.offset_pointer(left, &left_type, right, span)?, left_type),
                (Some(_), None, BinaryOp::Add) => (self.offset_pointer(right, &right_type, left, span)?, right_type),
                (None, Some(_), BinaryOp::Sub) => {
                    let backwards = self.builder.binary(BinaryOp::Sub, Scalar::U64, Input::ZERO, right, span);
                    (self.offset_pointer(left, &left_type, backwards, span)?, left_type)
                }
                (None, None, BinaryOp::Sub) => {
                    let stride = self.stride(&left_type, span)?;
                    (self.builder.compute(Op::Distance { stride }, &[left, right], span), Type::LONG)
                }
                _ => return Err(mismatch),
            };
        Ok(Operand::value(value, ty, span))
    }

    pub fn stride(&mut self, pointer: &Type, span: Span) -> Lowered<u64> {
        let pointee = pointer.pointee().filter(|to| **to != Type::Void);
        Ok(self
            .size_of(pointee.ok_or_else(|| Diagnostic::new(span, "arithmetic needs a pointer to an object"))?, span)?
            .cells)
    }

    fn offset_pointer(&mut self, pointer: Input, ty: &Type, count: Input, span: Span) -> Lowered<Input> {
        if self.program.litmus.is_some() {
            return self.litmus_offset(pointer, count, span);
        }
        let stride = self.stride(ty, span)?;
        Ok(self.builder.index(pointer, count, stride, None, span))
    }
}
