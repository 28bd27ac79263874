//! Declares the names that a fragment or a CppMem program uses without declaring. The parser has sorted them by use.

use super::registers::declare_untyped_register;
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::functions::NOWHERE;
use crate::compile::names::{self, Value};
use crate::compile::{types, variables};
use crate::program::types::Type;
use crate::syntax::ImplicitKind;
use crate::text::Span;

pub fn declare_implicit_globals(cx: &mut Compiler) -> Lowered<()> {
    for implicit in &cx.unit.implicit {
        let ty = match implicit.kind {
            _ if is_taken(cx, &implicit.name) => continue,
            ImplicitKind::Register => continue,
            ImplicitKind::Atomic => types::atomic(cx, Type::INT, NOWHERE)?,
            ImplicitKind::Plain => Type::INT,
        };
        variables::reported_global(cx, &implicit.name, &ty, Span::default())?;
    }
    Ok(())
}

/// `thread` is the span of the body that is being lowered.
pub fn declare_implicit_registers(cx: &mut Compiler, thread: Span) {
    for implicit in &cx.unit.implicit {
        let is_own = implicit.kind == ImplicitKind::Register && implicit.threads.contains(&thread);
        if is_own && !is_taken(cx, &implicit.name) {
            declare_untyped_register(cx, &implicit.name, thread);
        }
    }
}

/// The name may turn out to be the library's. Only a function gives way, so that a variable can be called `count`.
fn is_taken(cx: &Compiler, name: &str) -> bool {
    names::visible(cx, name).is_some_and(|value| !matches!(value, Value::Routines(_)))
}
