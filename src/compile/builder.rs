//! The function being lowered: its instructions, its labels and what it must clean up.

use super::operand::{Operand, Place};
use super::scope::ScopeId;
use super::{Lowered, Lowerer};
use crate::program::address::{self, Address};
use crate::program::arithmetic;
use crate::program::code::{FunctionId, Input, Instruction, Local, Op, Register, Service, THIS};
use crate::program::types::{Binding, ClassId, Scalar, Type};
use crate::syntax::tree::{BinaryOp, Name};
use crate::text::{Diagnostic, Span};

/// Until a function is finished, a jump holds a label's number and not an instruction's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Label(u32);

#[derive(Clone)]
pub enum Cleanup {
    /// Destroy the object and release its storage.
    Object(Register, Type),
    Observe(u32, Place),
    /// An `atomic_ref` to the object whose address the register holds goes out of scope.
    Borrowed(Register),
    /// The temporaries of an operand that ran only if the register is not 0.
    If(Register, Vec<Cleanup>),
}

/// An operand of `&&`, `||` or `?:` that may not run.
#[derive(Clone, Copy)]
pub struct Branch {
    has_run: Register,
    /// The instruction that clears `has_run`.
    start: usize,
    cleanups: usize,
}

/// Somewhere to jump to, and how many cleanups are still due there.
#[derive(Clone, Copy)]
pub struct Target {
    pub label: Label,
    pub cleanups: usize,
}

pub struct NamedLabel {
    pub name: Name,
    pub target: Target,
    pub placed: bool,
    /// How many cleanups were due at each `goto` that jumps forward to it.
    pub arrivals: Vec<(usize, Span)>,
}

#[derive(Default)]
pub struct Builder {
    /// Tells one function's variables from another's.
    pub id: usize,
    /// `None` for a constant expression.
    pub function: Option<FunctionId>,
    pub code: Vec<Instruction>,
    pub registers: Register,
    pub locals: Vec<Local>,
    labels: Vec<u32>,
    pub scope: ScopeId,
    pub cleanups: Vec<Cleanup>,
    pub breaks: Vec<Target>,
    pub continues: Vec<Target>,
    pub named_labels: Vec<NamedLabel>,
    /// The object whose members are in scope.
    pub receiver: Option<(Place, ClassId)>,
    pub receiver_is_const: bool,
    /// It belongs to a template, so it may call overloads that are declared after it.
    pub is_generic: bool,
    /// `None` until an `auto` result has been deduced.
    pub result: Option<Type>,
    /// The kind of reference that an `auto` result is written as.
    pub result_binding: Option<Binding>,
    /// The one local that every `return` names, which is built in the caller's storage.
    pub named_result: Option<Name>,
    /// Which element of a pack is being expanded.
    pub pack_index: Option<usize>,
    pub may_have_printed: bool,
    /// The plain members and captures that it has named so far.
    pub members: Vec<super::effects::Cell>,
    /// Set in a thread whose registers outcomes report.
    pub thread: Option<super::registers::ThreadRegisters>,
    /// The user's code on whose behalf this function is lowered.
    pub origin: Span,
}

impl Builder {
    pub fn new(id: usize, scope: ScopeId, parameters: usize) -> Self {
        Self { id, scope, registers: THIS + 1 + parameters as Register, result: Some(Type::Void), ..Self::default() }
    }

    pub fn register(&mut self) -> Register {
        self.registers += 1;
        self.registers - 1
    }

    pub fn emit_into(&mut self, output: Option<Register>, op: Op, inputs: &[Input], span: Span) {
        self.code.push(Instruction { op, output, inputs: inputs.into(), span });
    }

    pub fn emit(&mut self, op: Op, inputs: &[Input], span: Span) {
        self.emit_into(None, op, inputs, span);
    }

    pub fn compute(&mut self, op: Op, inputs: &[Input], span: Span) -> Input {
        let output = self.register();
        self.emit_into(Some(output), op, inputs, span);
        Input::Register(output)
    }

    pub fn set(&mut self, register: Register, value: Input, span: Span) {
        self.emit_into(Some(register), Op::Copy, &[value], span);
    }

    /// Folds constants, unless the result is undefined: that is a finding when it runs.
    pub fn binary(&mut self, op: BinaryOp, ty: Scalar, left: Input, right: Input, span: Span) -> Input {
        let folded = left
            .constant()
            .zip(right.constant())
            .and_then(|(left, right)| arithmetic::binary(op, ty, left, right).ok());
        folded.map_or_else(|| self.compute(Op::Binary(op, ty), &[left, right], span), Input::Constant)
    }

    pub fn convert(&mut self, value: Input, from: Scalar, to: Scalar, span: Span) -> Input {
        match value.constant().and_then(|bits| arithmetic::convert(bits, from, to).ok()) {
            _ if from.twin() == to.twin() => value,
            Some(folded) => Input::Constant(folded),
            None => self.compute(Op::Convert(from, to), &[value], span),
        }
    }

    pub fn index(&mut self, pointer: Input, index: Input, stride: u64, bound: Option<u64>, span: Span) -> Input {
        let in_range = index.constant().filter(|&index| bound.is_none_or(|bound| index < bound));
        let folded = || {
            address::advance(
                Address::from_bits(pointer.constant()?)?.bits(),
                (in_range? as i64).checked_mul(stride as i64)?,
            )
        };
        folded().map_or_else(|| self.compute(Op::Index { stride, bound }, &[pointer, index], span), Input::Constant)
    }

    pub fn address(&mut self, place: Place, span: Span) -> Input {
        if place.offset == 0 {
            place.base
        } else {
            self.index(place.base, Input::Constant(place.offset), 1, None, span)
        }
    }

    pub fn load(&mut self, place: Place, raw: bool, volatile: bool, span: Span) -> Input {
        if let Some(value) = place.known.map(Input::Constant).or(place.held) {
            return value;
        }
        let address = self.address(place, span);
        self.compute(Op::Load { raw, volatile }, &[address], span)
    }

    pub fn store(&mut self, place: Place, value: Input, volatile: bool, span: Span) {
        if !(place.zeroed && value == Input::ZERO) {
            let address = self.address(place, span);
            self.emit(Op::Store { volatile }, &[address, value], span);
        }
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(0);
        Label(self.labels.len() as u32 - 1)
    }

    pub fn target(&mut self) -> Target {
        Target { label: self.label(), cleanups: self.cleanups.len() }
    }

    pub fn place_label(&mut self, label: Label) {
        self.labels[label.0 as usize] = self.code.len() as u32;
    }

    /// A label that is jumped back to.
    pub fn place_loop_head(&mut self, label: Label, span: Span) {
        self.place_label(label);
        self.emit(Op::LoopHead(Box::new([])), &[], span);
    }

    pub fn jump(&mut self, label: Label, span: Span) {
        self.emit(Op::Jump(label.0), &[], span);
    }

    pub fn jump_unless(&mut self, condition: Input, label: Label, span: Span) {
        match condition.constant() {
            Some(0) => self.jump(label, span),
            Some(_) => {}
            None => self.emit(Op::JumpUnless(label.0), &[condition], span),
        }
    }

    pub fn resolve_labels(&mut self) {
        for instruction in &mut self.code {
            if let Op::Jump(target) | Op::JumpUnless(target) = &mut instruction.op {
                *target = self.labels[*target as usize];
            }
        }
    }

    pub fn show_local(&mut self, name: &str, ty: &Type, address: Input, in_memory: bool) {
        if let Input::Register(register) = address {
            let live = self.code.len() as u32..u32::MAX;
            self.locals.push(Local { name: name.into(), ty: ty.clone(), register, in_memory, live });
        }
    }
}

impl Lowerer<'_> {
    /// Emits `body` to run only when `condition` holds.
    pub fn when(&mut self, condition: Input, span: Span, body: impl FnOnce(&mut Self) -> Lowered<()>) -> Lowered<()> {
        let end = self.builder.label();
        self.builder.jump_unless(condition, end, span);
        body(self)?;
        self.builder.place_label(end);
        Ok(())
    }

    /// Emits `body` for each index from `first` up to `end`.
    pub fn count_up(
        &mut self,
        first: Input,
        end: Input,
        span: Span,
        body: impl FnOnce(&mut Self, Input) -> Lowered<()>,
    ) -> Lowered<()> {
        let (counter, head) = (self.builder.register(), self.builder.label());
        let index = Input::Register(counter);
        self.builder.set(counter, first, span);
        self.builder.place_label(head);
        let more = self.builder.binary(BinaryOp::Lt, Scalar::U64, index, end, span);
        self.when(more, span, |this| {
            body(this, index)?;
            this.builder.emit_into(
                Some(counter),
                Op::Binary(BinaryOp::Add, Scalar::U64),
                &[index, Input::Constant(1)],
                span,
            );
            this.builder.jump(head, span);
            Ok(())
        })
    }

    /// Emits the cleanups past `kept`, newest first, for a jump out of their scopes.
    pub fn emit_cleanups(&mut self, kept: usize, span: Span) -> Lowered<()> {
        for index in (kept..self.builder.cleanups.len()).rev() {
            self.emit_cleanup(self.builder.cleanups[index].clone(), span)?;
        }
        self.check_size(span)
    }

    fn emit_cleanup(&mut self, cleanup: Cleanup, span: Span) -> Lowered<()> {
        match cleanup {
            Cleanup::Object(register, ty) => {
                self.destroy(Place::at(Input::Register(register)), &ty, span)?;
                self.builder.emit(Op::Release, &[Input::Register(register)], span);
            }
            Cleanup::Observe(slot, place) => {
                let value = self.builder.load(place, true, false, span);
                self.builder.emit(Op::Observe(slot), &[value], span);
            }
            Cleanup::Borrowed(register) => {
                self.builder.emit(Op::Service(Service::EndBorrow), &[Input::Register(register)], span);
            }
            Cleanup::If(has_run, cleanups) => self.when(Input::Register(has_run), span, |this| {
                for cleanup in cleanups.into_iter().rev() {
                    this.emit_cleanup(cleanup.clone(), span)?;
                    // A stale address would make the passes of a waiting loop look different.
                    if let Cleanup::Object(register, _) | Cleanup::If(register, _) = cleanup {
                        this.builder.set(register, Input::ZERO, span);
                    }
                }
                Ok(())
            })?,
        }
        Ok(())
    }

    /// Comes before the jump that may skip the operand.
    pub fn begin_branch(&mut self, span: Span) -> Branch {
        let (has_run, start) = (self.builder.register(), self.builder.code.len());
        self.builder.emit(Op::Nothing, &[], span);
        Branch { has_run, start, cleanups: self.builder.cleanups.len() }
    }

    /// Comes at the end of the operand, whose objects live on to the end of the full expression ([class.temporary]).
    pub fn end_branch(&mut self, branch: Branch, span: Span) -> Lowered<Option<Cleanup>> {
        let is_scalar = |cleanup: &Cleanup| matches!(cleanup, Cleanup::Object(_, ty) if ty.is_value());
        if self.is_frozen() || self.builder.cleanups[branch.cleanups..].iter().all(is_scalar) {
            return self.unwind(branch.cleanups, span).map(|()| None);
        }
        self.builder.code[branch.start] =
            Instruction { op: Op::Copy, output: Some(branch.has_run), inputs: [Input::ZERO][..].into(), span };
        self.builder.set(branch.has_run, Input::Constant(1), span);
        Ok(Some(Cleanup::If(branch.has_run, self.builder.cleanups.split_off(branch.cleanups))))
    }

    /// Leaves the scopes whose cleanups lie past `kept`.
    pub fn unwind(&mut self, kept: usize, span: Span) -> Lowered<()> {
        self.emit_cleanups(kept, span)?;
        self.builder.cleanups.truncate(kept);
        if !span.in_library() && std::mem::take(&mut self.builder.may_have_printed) {
            self.builder.emit(Op::Service(Service::Flush), &[], span);
        }
        Ok(())
    }

    /// Runs `body`, then destroys the temporaries that it made.
    pub fn full_expression<T>(&mut self, span: Span, body: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        let kept = self.builder.cleanups.len();
        let result = body(self)?;
        self.unwind(kept, span)?;
        Ok(result)
    }

    /// Takes over a temporary's destruction.
    pub fn release_cleanup(&mut self, temporary: Place) -> Option<Cleanup> {
        let is_its = |cleanup: &Cleanup| matches!(cleanup, Cleanup::Object(register, _) if temporary.base == Input::Register(*register));
        self.builder.cleanups.iter().rposition(is_its).map(|position| self.builder.cleanups.remove(position))
    }

    pub fn check_size(&self, span: Span) -> Lowered<()> {
        if self.instructions + self.builder.code.len() > crate::limits::INSTRUCTIONS {
            let message =
                format!("the program compiles to more than the limit of {} instructions", crate::limits::INSTRUCTIONS);
            return Err(Diagnostic::new(span, message));
        }
        Ok(())
    }

    pub fn place_of(&self, operand: &Operand) -> Lowered<Place> {
        operand
            .place()
            .ok_or_else(|| Diagnostic::new(operand.span, "expected a variable or another object here, not a value"))
    }
}
