//! While an `atomic_ref` exists, its object may be accessed only through such references ([atomics.ref.generic]).
//!
//! The machine is told when a variable of that type begins and ends. Neither function does anything for another type.

use crate::compile::compiler::Compiler;
use crate::compile::objects::Cleanup;
use crate::compile::place::{Access, Place};
use crate::program::code::{Input, Service};
use crate::program::types::Type;
use crate::text::Span;

pub fn borrow_for_scope(cx: &mut Compiler, variable: Place, ty: &Type, span: Span) {
    if let Some(Input::Register(object)) = borrow(cx, variable, ty, span) {
        cx.frame.cleanups.push(Cleanup::Borrowed(object));
    }
}

pub fn borrow_for_ever(cx: &mut Compiler, variable: Place, ty: &Type, span: Span) {
    if borrow(cx, variable, ty, span).is_some() {
        cx.caveats.note_shared_atomic_ref(span);
    }
}

/// Gives the address of the object that is borrowed.
fn borrow(cx: &mut Compiler, variable: Place, ty: &Type, span: Span) -> Option<Input> {
    if !matches!(ty, Type::AtomicRef(_)) || cx.is_frozen() {
        return None;
    }
    let object = variable.load(&mut cx.code, Access::USE, span);
    cx.code.request(Service::Borrow, &[object], span);
    Some(object)
}
