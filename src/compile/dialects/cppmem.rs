//! CppMem's two additions to C++.

use super::discard_when;
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::operand::Operand;
use crate::compile::{calls, conversions, expressions};
use crate::program::BinaryOp;
use crate::program::code::Op;
use crate::syntax::tree::Expr;
use crate::text::Span;

/// `{{{ … ||| … }}}` starts a thread for each part, and joins them all.
pub fn parallel<'a>(cx: &mut Compiler<'a>, threads: &'a [Expr], end: Span) -> Lowered<()> {
    let mut started = Vec::new();
    for thread in threads {
        let body = expressions::lower(cx, thread)?;
        let handle = calls::call_library(cx, "__start", vec![body], thread.span)?;
        let (id, _) = conversions::scalar(cx, handle)?;
        started.push(id);
    }
    for id in started {
        cx.code.emit(Op::Join, &[id], end);
    }
    Ok(())
}

/// `.readsvalue(n)`: executions in which the load reads anything else do not count.
pub fn reads_value<'a>(cx: &mut Compiler<'a>, load: &'a Expr, arguments: &'a [Expr], span: Span) -> Lowered<Operand> {
    let loaded = expressions::lower(cx, load)?;
    let loaded = conversions::read(cx, loaded)?;
    for wanted in calls::lower_in_order(cx, arguments)? {
        let differs = expressions::apply_binary(cx, BinaryOp::Ne, loaded.clone(), wanted, span)?;
        let differs = conversions::truth(cx, differs)?;
        discard_when(cx, differs, span)?;
    }
    Ok(loaded)
}
