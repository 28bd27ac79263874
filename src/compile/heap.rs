//! `new`, `delete`, `malloc` and the storage inside containers.

use super::init::Blank;
use super::operand::{Operand, Place};
use super::{Lowered, Lowerer};
use crate::program::Storage;
use crate::program::code::{Input, Op, ShapeId};
use crate::program::types::{Scalar, Type};
use crate::syntax::tree::{BinaryOp, Expr, Initializer, TypeExpr};
use crate::text::{Diagnostic, Span};

pub struct Untyped {
    builder: usize,
    pointer: Input,
    shape: ShapeId,
    /// The instruction that turns bytes into elements.
    division: usize,
}

impl<'a> Lowerer<'a> {
    fn heap_shape(&mut self, ty: &Type, storage: Storage, span: Span) -> Lowered<ShapeId> {
        self.size_of(ty, span)?;
        Ok(self.shape(&self.heap_name(ty), ty, storage))
    }

    fn heap_name(&self, ty: &Type) -> String {
        self.type_name(ty).to_lowercase().replace(' ', "_")
    }

    pub fn new_expression(
        &mut self,
        written: &'a TypeExpr,
        count: Option<&'a Expr>,
        place: Option<&'a Expr>,
        initializer: &'a Initializer,
        span: Span,
    ) -> Lowered<Operand> {
        let qualified = self.resolve_qualified(written)?;
        let ty = qualified.unqualified().clone();
        let count = count
            .map(|count| {
                self.expr(count).and_then(|count| self.converted_value(count, &Type::SIZE, super::init::Style::Copy))
            })
            .transpose()?;
        let address = match place {
            Some(place) => self.expr(place).and_then(|place| self.scalar(place))?.0,
            None => {
                let shape =
                    self.heap_shape(&ty, if count.is_some() { Storage::NewArray } else { Storage::New }, span)?;
                self.builder.compute(Op::Allocate(shape), &[count.unwrap_or(Input::Constant(1))], span)
            }
        };
        let Some(count) = count else {
            self.initialize_from(Place::at(address), &ty, initializer, span)?;
            return Ok(Operand::value(address, qualified.pointer(), span));
        };
        let (values, stride) = (self.initializer_values(initializer)?, self.size_of(&ty, span)?.cells);
        let blank = if values.is_some() { Blank::Zero } else { Blank::Indeterminate };
        let listed = values.as_ref().map_or(0, |(values, _)| values.len() as u64);
        if let Some((values, style)) = values {
            self.construct(Place::at(address), &Type::Array(ty.clone().into(), listed), values, style, span)?;
        }
        let is_all_listed = count == Input::Constant(listed);
        self.count_up(Input::Constant(listed), count, span, |this, index| {
            let element = this.builder.index(address, index, stride, None, span);
            if is_all_listed { Ok(()) } else { this.initialize_blank(Place::at(element), &ty, blank, span) }
        })?;
        Ok(Operand::value(address, qualified.pointer(), span))
    }

    pub fn delete_expression(&mut self, array: bool, pointer: &'a Expr, span: Span) -> Lowered<Operand> {
        let (address, ty) = self.expr(pointer).and_then(|pointer| self.scalar(pointer))?;
        let pointee = ty.pointee().ok_or_else(|| Diagnostic::new(pointer.span, "`delete` needs a pointer"))?;
        self.size_of(pointee, span)?;
        self.when(address, span, |this| {
            if array && this.needs_destruction(pointee) {
                let count = this.builder.compute(Op::ElementCount, &[address], span);
                this.destroy_elements(address, pointee, count, span)?;
            } else {
                this.destroy(Place::at(address), pointee, span)?;
            }
            this.builder.emit(Op::Delete(if array { Storage::NewArray } else { Storage::New }), &[address], span);
            Ok(())
        })?;
        Ok(Operand::void(span))
    }

    /// Until it gets a type it has a cell for every byte, which is enough for any type.
    pub fn malloc(&mut self, bytes: Input, zeroed: bool, span: Span) -> Operand {
        let (shape, division) =
            (self.shape(crate::program::bytes::UNTYPED, &Type::LONG, Storage::Raw), self.builder.code.len());
        self.program.shapes[shape as usize].zeroed = zeroed;
        let count = self.builder.compute(Op::Binary(BinaryOp::Div, Scalar::U64), &[bytes, Input::Constant(1)], span);
        let pointer = self.builder.compute(Op::Allocate(shape), &[count], span);
        self.untyped_allocation = Some(Untyped { builder: self.builder.id, pointer, shape, division });
        Operand::value(pointer, Type::Void.pointer(), span)
    }

    pub fn type_allocation(&mut self, pointer: Input, to: &Type, span: Span) -> Lowered<()> {
        let Some(element) = to.pointee().filter(|element| **element != Type::Void) else { return Ok(()) };
        let Some(untyped) =
            self.untyped_allocation.take_if(|untyped| (untyped.builder, untyped.pointer) == (self.builder.id, pointer))
        else {
            return Ok(());
        };
        if let Ok(size) = self.size_of(element, span) {
            // The bytes after a struct may be for its flexible array member, whose elements may be that small.
            let last = element.class().and_then(|class| self.program.types.classes[class].fields.last());
            let is_flexible = last.is_some_and(|last| matches!(last.ty, Type::Array(_, 0))) && !self.is_frozen();
            let divisor = if is_flexible { 1 } else { size.bytes.max(1) };
            self.builder.code[untyped.division].inputs[1] = Input::Constant(divisor);
            let name = self.heap_name(element);
            let shape = &mut self.program.shapes[untyped.shape as usize];
            (shape.name, shape.ty, shape.cells) = (name, element.clone(), size.cells);
            if shape.zeroed && self.has_atomic_struct(element) && !self.is_frozen() {
                let bytes = self.builder.code[untyped.division].inputs[0];
                let [to, zero, bytes] = [(pointer, to.clone()), (Input::ZERO, Type::INT), (bytes, Type::SIZE)]
                    .map(|(value, ty)| Operand::value(value, ty, span));
                return self.fill_bytes(&to, &zero, &bytes, span);
            }
        }
        Ok(())
    }

    /// An atomic struct of zeros is not a cell that holds 0.
    fn has_atomic_struct(&self, ty: &Type) -> bool {
        match ty {
            Type::Atomic(value) => value.class().is_some(),
            Type::Array(element, _) => self.has_atomic_struct(element),
            Type::Class(class) => {
                self.program.types.classes[*class].fields.iter().any(|own| self.has_atomic_struct(&own.ty))
            }
            _ => false,
        }
    }

    /// Room for a container's elements, which take their names from `owner`, a pointer to the container.
    pub fn allocate_elements(&mut self, pointer: Type, count: Input, owner: Operand, span: Span) -> Lowered<Operand> {
        let shape = self.heap_shape(pointer.pointee().unwrap_or(&Type::Void), Storage::Raw, span)?;
        let (owner, owner_type) = self.scalar(owner)?;
        self.program.shapes[shape as usize].owner = owner_type.pointee().cloned();
        Ok(Operand::value(self.builder.compute(Op::Allocate(shape), &[count, owner], span), pointer, span))
    }
}
