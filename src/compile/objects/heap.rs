//! `new`, `delete`, and the storage inside containers.

use super::defaults::{Blank, initialize_blank};
use super::destruction::{destroy, destroy_elements};
use super::initialization::{construct_from, initial_values, initialize_from};
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::operand::Operand;
use crate::compile::place::Place;
use crate::compile::{conversions, expressions, types};
use crate::program::Storage;
use crate::program::code::{Input, Op, ShapeId};
use crate::program::types::Type;
use crate::syntax::tree::{Expr, Initializer, TypeExpr};
use crate::text::{Diagnostic, Span};

/// An object on the heap has no name, so it is called after its type.
pub fn heap_name(cx: &Compiler, ty: &Type) -> String {
    cx.type_name(ty).to_lowercase().replace(' ', "_")
}

fn heap_shape(cx: &mut Compiler, ty: &Type, storage: Storage, span: Span) -> Lowered<ShapeId> {
    types::lay_out(cx, ty, span)?;
    let name = heap_name(cx, ty);
    Ok(cx.program.add_shape(&name, ty, storage))
}

/// `new (place) T[count] initializer` ([expr.new])
pub fn new_expression<'a>(
    cx: &mut Compiler<'a>,
    written: &'a TypeExpr,
    count: Option<&'a Expr>,
    place: Option<&'a Expr>,
    initializer: &'a Initializer,
    span: Span,
) -> Lowered<Operand> {
    let qualified = types::resolve_qualified(cx, written)?;
    let ty = qualified.unqualified();
    let count = count.map(|count| expressions::lower_as(cx, count, &Type::SIZE)).transpose()?;
    let address = match place {
        Some(place) => {
            let (address, _) = expressions::lower_scalar(cx, place)?;
            address
        }
        None => {
            let storage = if count.is_some() { Storage::NewArray } else { Storage::New };
            let shape = heap_shape(cx, ty, storage, span)?;
            cx.code.compute(Op::Allocate(shape), &[count.unwrap_or(Input::ONE)], span)
        }
    };
    match count {
        Some(count) => initialize_elements(cx, address, ty, count, initializer, span)?,
        None => initialize_from(cx, Place::at(address), ty, initializer, span)?,
    }
    Ok(Operand::value(address, qualified.pointer(), span))
}

/// The first elements take the listed values. How many are left is known only when the program runs.
fn initialize_elements<'a>(
    cx: &mut Compiler<'a>,
    start: Input,
    element: &Type,
    count: Input,
    initializer: &'a Initializer,
    span: Span,
) -> Lowered<()> {
    let given = initial_values(cx, initializer)?;
    let stride = types::lay_out(cx, element, span)?.cells;
    let blank = if given.is_some() { Blank::Zero } else { Blank::Indeterminate };
    let mut listed = 0;
    if let Some(given) = given {
        listed = given.values.len() as u64;
        construct_from(cx, Place::at(start), &Type::Array(element.clone().into(), listed), given, span)?;
    }
    // If all are listed, the type need not have a default constructor.
    let is_all_listed = count == Input::Constant(listed);
    cx.count_up(Input::Constant(listed)..count, span, |cx, index| {
        let place = Place::at(cx.code.index(start, index, stride, None, span));
        if is_all_listed { Ok(()) } else { initialize_blank(cx, place, element, blank, span) }
    })
}

/// `storage` is what this form of `delete` frees.
pub fn delete_expression<'a>(
    cx: &mut Compiler<'a>,
    storage: Storage,
    pointer: &'a Expr,
    span: Span,
) -> Lowered<Operand> {
    let (address, ty) = expressions::lower_scalar(cx, pointer)?;
    let pointee = ty.pointee().ok_or_else(|| Diagnostic::new(pointer.span, "`delete` needs a pointer"))?;
    types::lay_out(cx, pointee, span)?;
    cx.when(address, span, |cx| {
        if storage == Storage::NewArray && cx.classes.needs_destruction(pointee) {
            let count = cx.code.compute(Op::ElementCount, &[address], span);
            destroy_elements(cx, address, pointee, count, span)?;
        } else {
            destroy(cx, Place::at(address), pointee, span)?;
        }
        cx.code.emit(Op::Delete(storage), &[address], span);
        Ok(())
    })?;
    Ok(Operand::void(span))
}

/// Room for a container's elements, which take their names from `owner`, a pointer to the container.
pub fn allocate_elements(
    cx: &mut Compiler,
    element: &Type,
    count: Input,
    owner: Operand,
    span: Span,
) -> Lowered<Operand> {
    let shape = heap_shape(cx, element.unqualified(), Storage::Raw, span)?;
    let (owner, owner_type) = conversions::scalar(cx, owner)?;
    cx.program.shape_mut(shape).owner = owner_type.pointee().cloned();
    let start = cx.code.compute(Op::Allocate(shape), &[count, owner], span);
    Ok(Operand::value(start, element.clone().pointer(), span))
}
