//! `memset`, `memcpy` and `offsetof`. They count in bytes, and the machine turns those into cells when they run.

use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::operand::Operand;
use crate::compile::place::{Access, Place};
use crate::compile::{conversions, types};
use crate::program::BinaryOp;
use crate::program::code::{Input, Op, Service};
use crate::program::types::{Scalar, Type, Types};
use crate::text::{Diagnostic, Span};

/// Where a range of bytes starts.
struct Elements {
    start: Input,
    /// The type of the scalars or objects there.
    ty: Type,
}

fn elements(cx: &mut Compiler, pointer: &Operand) -> Lowered<Elements> {
    let (start, ty) = conversions::scalar(cx, pointer.clone())?;
    let pointee = ty.pointee().ok_or_else(|| Diagnostic::new(pointer.span, "expected a pointer"))?;
    Ok(Elements { start, ty: pointee.without_bounds().clone() })
}

fn writable_elements(cx: &mut Compiler, pointer: &Operand) -> Lowered<Elements> {
    if let Some(pointee) = pointer.ty.pointee()
        && pointer.ty.points_to_const()
    {
        conversions::check_writable(cx, pointee, pointer.span)?;
    }
    elements(cx, pointer)
}

fn cells_in(cx: &mut Compiler, element: &Type, bytes: &Operand, span: Span) -> Lowered<Input> {
    if *element == Type::Void {
        return Err(Diagnostic::unsupported(span, "setting or copying bytes through `void*`: cast it to its type"));
    }
    types::lay_out(cx, element, span)?;
    let bytes = conversions::implicit(cx, bytes.clone(), &Type::SIZE)?;
    Ok(cx.code.ask(Service::CellsIn(element.clone()), &[bytes], span))
}

pub fn fill_bytes(cx: &mut Compiler, to: &Operand, byte: &Operand, bytes: &Operand, span: Span) -> Lowered<()> {
    let to = writable_elements(cx, to)?;
    let byte = conversions::implicit(cx, byte.clone(), &Type::INT)?;
    let cells = cells_in(cx, &to.ty, bytes, span)?;
    cx.count_up(Input::ZERO..cells, span, |cx, cell| {
        let value = cx.code.ask(Service::Repeated(to.ty), &[cell, byte], span);
        let address = cx.code.index(to.start, cell, 1, None, span);
        Place::at(address).store(&mut cx.code, value, span);
        Ok(())
    })
}

/// The two ranges may overlap.
pub fn copy_bytes(cx: &mut Compiler, to: &Operand, from: &Operand, bytes: &Operand, span: Span) -> Lowered<()> {
    let to = writable_elements(cx, to)?;
    let from = elements(cx, from)?;
    let integers = integers_of_one_width(&cx.program.types, &from.ty, &to.ty);
    let is_alike = from.ty.without_atomic().is_similar(to.ty.without_atomic()) || integers.is_some();
    if !is_alike && from.ty != Type::Void && to.ty != Type::Void {
        return Err(Diagnostic::unsupported(span, "copying an object's bytes to another type"));
    }

    let element = if to.ty == Type::Void { &from.ty } else { &to.ty };
    let cells = cells_in(cx, element, bytes, span)?;
    let last = cx.code.unsigned(BinaryOp::Sub, cells, Input::ONE, span);
    let is_backwards = cx.code.unsigned(BinaryOp::Gt, to.start, from.start, span);
    cx.count_up(Input::ZERO..cells, span, |cx, done| {
        let cell = cx.code.register();
        cx.code.set(cell, done, span);
        cx.when(is_backwards, span, |cx| {
            cx.code.emit_into(cell, Op::Binary(BinaryOp::Sub, Scalar::U64), &[last, done], span);
            Ok(())
        })?;
        let target = Place::at(cx.code.index(to.start, Input::Register(cell), 1, None, span));
        let source = Place::at(cx.code.index(from.start, Input::Register(cell), 1, None, span));
        let mut value = source.load(&mut cx.code, Access::COPY, span);
        if let Some((from, to)) = integers {
            value = cx.code.convert(value, from, to, span);
        }
        target.store(&mut cx.code, value, span);
        Ok(())
    })
}

/// Between such types, copying the bytes is a conversion.
fn integers_of_one_width(types: &Types, from: &Type, to: &Type) -> Option<(Scalar, Scalar)> {
    let integer = |ty: &Type| types.arithmetic(ty.without_atomic()).filter(|scalar| !scalar.is_float());
    let from = integer(from)?;
    let to = integer(to)?;
    (from.bits() == to.bits()).then_some((from, to))
}

/// `object` is a null pointer to the class, and `member` a string.
pub fn offset_of(cx: &mut Compiler, object: &Operand, member: &Operand, span: Span) -> Lowered<Operand> {
    let name = member.known_text(&cx.program.interned).unwrap_or_default();
    let ty = object.ty.pointee().unwrap_or(&Type::Void);
    types::lay_out(cx, ty, span)?;
    let field = ty.class().and_then(|class| cx.layout(class).fields.iter().find(|field| field.name.as_bytes() == name));
    match field {
        Some(field) => Ok(Operand::constant(field.byte_offset, Type::SIZE, span)),
        None => Err(Diagnostic::unsupported(span, "`offsetof` of anything but a member of the class itself")),
    }
}
