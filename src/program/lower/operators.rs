//! Operators, built in and overloaded, with C++17's order of evaluation.

use super::builder::Cleanup;
use super::convert::{common, promoted};
use super::init::Style;
use super::operand::{Category, Form, Operand, Place};
use super::overload::{Candidate, Conversions};
use super::scope::Value;
use super::{Lowered, Lowerer};
use crate::program::Storage;
use crate::program::code::{Input, Op};
use crate::program::types::{Scalar, Type};
use crate::syntax::tree::{BinaryOp, Body, Expr, ExprKind, UnaryOp};
use crate::syntax::{Diagnostic, Span};

impl<'a> Lowerer<'a> {
    /// Calls the operator function for these operands, if there is one.
    fn overloaded(&mut self, symbol: &str, operands: &[Operand], span: Span) -> Lowered<Option<Operand>> {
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
        let (left, first) = self.observed(|this| this.expr(left).and_then(|left| this.read(left)))?;
        let (right, second) = self.observed(|this| this.expr(right))?;
        self.note_unordered(vec![first, second], span);
        self.apply_binary(op, left, right, span)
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

    pub fn fold(&mut self, op: BinaryOp, expansion: &'a Expr, span: Span) -> Lowered<Operand> {
        let (length, ExprKind::Expansion(pattern, _)) = (self.pack_length(expansion)?, &expansion.kind) else {
            return Ok(Operand::void(span));
        };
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

    pub fn assignment(
        &mut self,
        op: Option<BinaryOp>,
        target: &'a Expr,
        value: &'a Expr,
        span: Span,
    ) -> Lowered<Operand> {
        let value = self.expr(value)?;
        let copies_atomic = matches!(value.ty, Type::Atomic(_)).then(|| value.ty.clone());
        let value = if matches!(value.form, Form::Routines(..)) { value } else { self.read(value)? };
        self.type_register(target, &value.ty);
        let target = self.expr(target)?;
        if op.is_none() && copies_atomic.as_ref() == Some(&target.ty) {
            self.warn(Diagnostic::new(
                span,
                "C++ cannot assign one atomic to another; as in C, this is a load and then a store",
            ));
        }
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
        let target = self.expr(target)?;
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
