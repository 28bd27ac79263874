//! What fragments, CppMem programs and litmus tests mean beyond C and C++: names that nobody declares, registers whose
//! final values are the outcome, and the few places where herd7 departs from C.

mod cppmem;
mod litmus;
mod registers;
mod undeclared;

pub use self::cppmem::{parallel, reads_value};
pub use self::litmus::{assign_litmus_register, declare_litmus_locations, offset_litmus_pointer};
pub use self::registers::{ThreadRegisters, observe_declared, type_register};
pub use self::undeclared::declare_implicit_globals;
use crate::compile::compiler::{Compiler, Lowered};
use crate::program::code::{Input, Service};
use crate::syntax::tree::Function;
use crate::text::Span;

/// Declares the registers that `function` uses without declaring, if it is a thread of such a dialect.
pub fn declare_registers<'a>(cx: &mut Compiler<'a>, function: &'a Function) -> Lowered<()> {
    let Some((_, label)) = cx.unit.thread_labels.iter().find(|(span, _)| *span == function.span) else { return Ok(()) };
    cx.frame.registers = Some(ThreadRegisters::new(label, cx.frame.scope));
    if cx.is_litmus() {
        return litmus::declare_thread(cx, function, label);
    }
    undeclared::declare_implicit_registers(cx, function.span);
    Ok(())
}

/// Settles what outcomes report, and under which names.
pub fn finish(cx: &mut Compiler) -> Lowered<()> {
    match &cx.unit.litmus {
        Some(test) => litmus::report_variables(cx, test)?,
        None => registers::shorten_names(&mut cx.program.observed),
    }
    Ok(())
}

/// Executions in which the condition holds do not count.
fn discard_when(cx: &mut Compiler, condition: Input, span: Span) -> Lowered<()> {
    cx.when(condition, span, |cx| {
        cx.code.request(Service::Discard, &[], span);
        Ok(())
    })
}
