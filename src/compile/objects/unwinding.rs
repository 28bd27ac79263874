//! Emits the cleanups that are due when control leaves a scope or a full expression.

use super::cleanups::Cleanup;
use super::destruction::destroy;
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::place::{Access, Place};
use crate::program::code::{Input, Op, Register, Service};
use crate::text::Span;

/// Runs `body`, then destroys the temporaries that it made.
pub fn full_expression<'a, T>(
    cx: &mut Compiler<'a>,
    end: Span,
    body: impl FnOnce(&mut Compiler<'a>) -> Lowered<T>,
) -> Lowered<T> {
    let kept = cx.frame.cleanups.depth();
    let result = body(cx)?;
    unwind(cx, kept, end)?;
    Ok(result)
}

/// Ends the scopes whose cleanups lie past `kept`.
pub fn unwind(cx: &mut Compiler, kept: usize, span: Span) -> Lowered<()> {
    emit_cleanups(cx, kept, span)?;
    cx.frame.cleanups.forget_since(kept);
    if !span.in_library() && cx.frame.cleanups.take_possible_output() {
        cx.code.request(Service::Flush, &[], span);
    }
    Ok(())
}

/// Emits the cleanups past `kept`, newest first, for a jump out of their scopes. They stay due for the code after it.
pub fn emit_cleanups(cx: &mut Compiler, kept: usize, span: Span) -> Lowered<()> {
    let due = cx.frame.cleanups.since(kept).to_vec();
    for cleanup in due.iter().rev() {
        emit_cleanup(cx, cleanup, span)?;
    }
    cx.check_size(span)
}

fn emit_cleanup(cx: &mut Compiler, cleanup: &Cleanup, span: Span) -> Lowered<()> {
    match cleanup {
        Cleanup::Object(address, ty) => {
            destroy(cx, Place::behind(*address), ty, span)?;
            cx.code.emit(Op::Release, &[Input::Register(*address)], span);
        }
        Cleanup::Observe(slot, place) => {
            let value = place.load(&mut cx.code, Access::COPY, span);
            cx.code.emit(Op::Observe(*slot), &[value], span);
        }
        Cleanup::Borrowed(address) => cx.code.request(Service::EndBorrow, &[Input::Register(*address)], span),
        Cleanup::If(has_run, cleanups) => {
            cx.when(Input::Register(*has_run), span, |cx| emit_branch_cleanups(cx, cleanups, span))?;
        }
    }
    Ok(())
}

fn emit_branch_cleanups(cx: &mut Compiler, cleanups: &[Cleanup], span: Span) -> Lowered<()> {
    for cleanup in cleanups.iter().rev() {
        emit_cleanup(cx, cleanup, span)?;
        // A stale address would make the passes of a waiting loop look different.
        if let Cleanup::Object(register, _) | Cleanup::If(register, _) = cleanup {
            cx.code.set(*register, Input::ZERO, span);
        }
    }
    Ok(())
}

/// An operand of `&&`, `||` or `?:` that may not run. If it does, its objects live on to the end of the full expression
/// ([class.temporary]), where a register says whether there are any.
#[derive(Clone, Copy)]
pub struct Branch {
    has_run: Register,
    /// The instruction that clears `has_run`, if that turns out to be needed.
    start: usize,
    outer_cleanups: usize,
}

impl Branch {
    /// Comes before the jump that may skip the operand.
    pub fn begin(cx: &mut Compiler, span: Span) -> Self {
        let branch =
            Self { has_run: cx.code.register(), start: cx.code.position(), outer_cleanups: cx.frame.cleanups.depth() };
        cx.code.emit(Op::Nothing, &[], span);
        branch
    }

    /// Comes at the end of the operand, and gives what is still due of it.
    pub fn end(self, cx: &mut Compiler, span: Span) -> Lowered<Option<Cleanup>> {
        let is_scalar = |cleanup: &Cleanup| matches!(cleanup, Cleanup::Object(_, ty) if ty.is_value());
        if cx.is_frozen() || cx.frame.cleanups.since(self.outer_cleanups).iter().all(is_scalar) {
            unwind(cx, self.outer_cleanups, span)?;
            return Ok(None);
        }
        let clear = cx.code.instruction_mut(self.start);
        clear.op = Op::Copy;
        clear.output = Some(self.has_run);
        clear.inputs.push(Input::ZERO);
        cx.code.set(self.has_run, Input::ONE, span);
        Ok(Some(Cleanup::If(self.has_run, cx.frame.cleanups.take_since(self.outer_cleanups))))
    }
}
