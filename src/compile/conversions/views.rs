//! Refuses the views of an object that memorder could not keep faithful.
//!
//! Memory is made of typed cells, so one scalar's bytes cannot be read as another's.

use crate::compile::compiler::{Compiler, Lowered};
use crate::program::bytes;
use crate::program::code::{Input, Service};
use crate::program::types::{Scalar, Type};
use crate::syntax::Extent;
use crate::text::{Diagnostic, Span};

/// For a const object that the program may be about to change. The cheap form of `std::string` hands out const
/// characters, so this error sends the program round again with the whole library.
pub fn check_writable(cx: &Compiler, ty: &Type, span: Span) -> Lowered<()> {
    if *ty == Type::CHAR && cx.unit.vocabulary.extent == Extent::Needed {
        return Err(Diagnostic::unsupported(span, "changing a const character"));
    }
    Ok(())
}

/// For a conversion between pointers.
pub fn check_dropped_const(cx: &Compiler, from: &Type, to: &Type, span: Span) -> Lowered<()> {
    match (from.pointee(), to.pointee()) {
        (Some(object), Some(_)) if from.points_to_const() && !to.points_to_const() => check_writable(cx, object, span),
        _ => Ok(()),
    }
}

/// For a cast between pointers.
pub fn refuse_type_punning(cx: &mut Compiler, from: &Type, to: &Type, span: Span) -> Lowered<()> {
    if is_punned(cx, from, to) {
        return Err(Diagnostic::unsupported(span, bytes::PUNNING));
    }
    if let (Some(stored), Some(view)) = (pointed_at(cx, from), pointed_at(cx, to))
        && stored.is_signed() != view.is_signed()
        && stored.bits() == view.bits()
        && stored.bits() < 64
        && !cx.is_frozen()
    {
        cx.program.warn(Diagnostic::new(span, "through this cast, a value whose top bit is set keeps its old sign"));
    }
    Ok(())
}

fn is_punned(cx: &Compiler, from: &Type, to: &Type) -> bool {
    match (pointed_at(cx, from), pointed_at(cx, to)) {
        (Some(stored), Some(view)) => bytes::is_punned(stored, view),
        (None, Some(view)) if view.bits() == 8 => {
            view != Scalar::Bool && matches!(from.pointee(), Some(Type::Class(_)))
        }
        _ => match (first_scalar(cx, from), first_scalar(cx, to)) {
            (Some(stored), Some(view)) => bytes::is_punned(stored, view) && !cx.is_frozen(),
            _ => false,
        },
    }
}

/// What a `void*` points to is known only when the program runs.
pub fn check_view(cx: &mut Compiler, pointer: Input, from: &Type, to: &Type, span: Span) {
    if from.pointee() == Some(&Type::Void)
        && let Some(view) = pointed_at(cx, to)
        && !cx.is_frozen()
    {
        cx.code.request(Service::CheckView(view), &[pointer], span);
    }
}

fn pointed_at(cx: &Compiler, pointer: &Type) -> Option<Scalar> {
    cx.program.types.arithmetic(pointer.pointee()?.without_atomic())
}

/// A pointer to a struct is also one to its first member.
fn first_scalar(cx: &Compiler, pointer: &Type) -> Option<Scalar> {
    let (_, first) = cx.program.types.path(pointer.pointee()?, 0, None);
    cx.program.types.arithmetic(first.without_atomic())
}
