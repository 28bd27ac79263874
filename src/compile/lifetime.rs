//! Storage for objects, copying its cells, and destruction.

use super::builder::Cleanup;
use super::operand::{Category, Operand, Place};
use super::scope::RoutineId;
use super::{Lowered, Lowerer};
use crate::program::address::INDETERMINATE;
use crate::program::code::{Input, Op, Register, ShapeId};
use crate::program::types::{ClassId, ClassLayout, Scalar, Type};
use crate::program::{Shape, Storage};
use crate::syntax::tree::{BinaryOp, Body, DESTRUCTOR};
use crate::text::Span;

/// Up to this many cells are copied without a loop.
const UNROLLED_CELLS: u64 = 8;

impl Lowerer<'_> {
    pub fn shape(&mut self, name: &str, ty: &Type, storage: Storage) -> ShapeId {
        let cells = self.program.types.size(ty).cells;
        self.program.shapes.push(Shape {
            name: name.into(),
            ty: ty.clone(),
            cells,
            storage,
            zeroed: storage == Storage::Static,
            owner: None,
        });
        self.program.shapes.len() as ShapeId - 1
    }

    /// Automatic storage for a type that has been laid out.
    pub fn allocate(&mut self, name: &str, ty: &Type, span: Span) -> Register {
        let (shape, register) = (self.shape(name, ty, Storage::Automatic), self.builder.register());
        self.builder.emit_into(Some(register), Op::Allocate(shape), &[], span);
        register
    }

    /// Storage whose object is destroyed at the end of the full expression.
    pub fn temporary(&mut self, ty: &Type, span: Span) -> Lowered<Operand> {
        self.size_of(ty, span)?;
        let category = Category::Temporary(self.builder.code.len());
        let register = self.allocate("temporary", ty, span);
        self.builder.cleanups.push(Cleanup::Object(register, ty.clone()));
        Ok(Operand::object(Place::at(Input::Register(register)), ty.clone(), span).with_category(category))
    }

    /// Guaranteed copy elision: the temporary's allocation becomes the destination's address.
    pub fn elide(
        &mut self,
        destination: Place,
        temporary: Place,
        allocation: usize,
        ty: &Type,
        span: Span,
    ) -> Lowered<()> {
        self.release_cleanup(temporary);
        // Registers are numbered in order, so a lower one is already set where the temporary is made.
        if destination.base.register() < temporary.base.register() {
            let instruction = &mut self.builder.code[allocation];
            instruction.op = Op::Index { stride: 1, bound: None };
            instruction.inputs = [destination.base, Input::Constant(destination.offset)].into();
        } else {
            self.copy_cells(destination, temporary, self.program.types.size(ty).cells, span)?;
            self.builder.emit(Op::Release, &[temporary.base], span);
        }
        Ok(())
    }

    pub fn copy_cells(&mut self, to: Place, from: Place, cells: u64, span: Span) -> Lowered<()> {
        self.for_each_element(&[to, from], 1, 0..cells, span, |this, places| {
            let value = this.builder.load(places[1], true, false, span);
            this.builder.store(places[0], value, false, span);
            Ok(())
        })
    }

    /// Emits `body` for matching elements of several arrays.
    pub fn for_each_element(
        &mut self,
        arrays: &[Place],
        stride: u64,
        range: std::ops::Range<u64>,
        span: Span,
        mut body: impl FnMut(&mut Self, &[Place]) -> Lowered<()>,
    ) -> Lowered<()> {
        self.check_size(span)?;
        if range.end.saturating_sub(range.start).saturating_mul(stride) <= UNROLLED_CELLS {
            return range.into_iter().try_for_each(|index| {
                body(self, &arrays.iter().map(|array| array.part(index * stride)).collect::<Vec<_>>())
            });
        }
        let starts: Vec<Input> = arrays.iter().map(|array| self.builder.address(*array, span)).collect();
        self.count_up(Input::Constant(range.start), Input::Constant(range.end), span, |this, index| {
            let element = |(array, start): (&Place, &Input)| Place {
                base: this.builder.index(*start, index, stride, None, span),
                offset: 0,
                ..array.part(0)
            };
            let places: Vec<Place> = arrays.iter().zip(&starts).map(element).collect();
            body(this, &places)
        })
    }

    pub fn user_destructor(&self, class: ClassId) -> Option<RoutineId> {
        self.own_routines(class, DESTRUCTOR)
            .into_iter()
            .find(|&id| !matches!(self.routines[id].definition.body, Body::Defaulted))
    }

    pub fn needs_destruction(&self, ty: &Type) -> bool {
        match ty {
            Type::Class(class) => self.classes[*class].needs_destruction,
            Type::Array(element, _) => self.needs_destruction(element),
            _ => false,
        }
    }

    pub fn destroy(&mut self, place: Place, ty: &Type, span: Span) -> Lowered<()> {
        match ty {
            Type::Class(class) => self.require_layout(*class, span)?,
            Type::Array(element, count) => {
                let start = if self.needs_destruction(ty) { self.builder.address(place, span) } else { return Ok(()) };
                return self.destroy_elements(start, element, Input::Constant(*count), span);
            }
            _ => {}
        }
        let Some(class) = ty.class().filter(|_| self.needs_destruction(ty)) else { return Ok(()) };
        self.check_size(span)?;
        if let Some(destructor) = self.user_destructor(class) {
            self.call_routines(&[destructor], &[], Some(Operand::object(place, ty.clone(), span)), Vec::new(), span)?;
        }
        let fields = self.program.types.classes[class].fields.clone();
        fields
            .iter()
            .rev()
            .try_for_each(|field| self.nested(span, |this| this.destroy(place.part(field.offset), &field.ty, span)))
    }

    /// Last to first.
    pub fn destroy_elements(&mut self, start: Input, element: &Type, count: Input, span: Span) -> Lowered<()> {
        let stride = self.size_of(element, span)?.cells;
        let last = self.builder.binary(BinaryOp::Sub, Scalar::U64, count, Input::Constant(1), span);
        self.count_up(Input::ZERO, count, span, |this, done| {
            let index = this.builder.binary(BinaryOp::Sub, Scalar::U64, last, done, span);
            let address = this.builder.index(start, index, stride, None, span);
            this.destroy(Place::at(address), element, span)
        })
    }

    /// Destroys a container's element, whose storage stays. Its scalars become indeterminate, so a later use is found.
    pub fn end_life(&mut self, place: Place, ty: &Type, span: Span) -> Lowered<()> {
        self.destroy(place, ty, span)?;
        self.forget(place, ty, span)
    }

    fn forget(&mut self, place: Place, ty: &Type, span: Span) -> Lowered<()> {
        match ty {
            Type::Class(class) => {
                let ClassLayout { fields, in_library, name, .. } = self.program.types.classes[*class].clone();
                // The library's other classes have destructors that write, or state that is not plain memory.
                let is_plain = !in_library || matches!(&*name, "pair" | "array" | "string");
                let mut fields = fields.iter().filter(|_| is_plain);
                fields.try_for_each(|field| {
                    self.nested(span, |this| this.forget(place.part(field.offset), &field.ty, span))
                })
            }
            Type::Array(element, count) => {
                let stride = self.program.types.size(element).cells;
                self.for_each_element(&[place], stride, 0..*count, span, |this, at| this.forget(at[0], element, span))
            }
            _ => {
                self.builder.store(place, Input::Constant(INDETERMINATE), false, span);
                Ok(())
            }
        }
    }
}
