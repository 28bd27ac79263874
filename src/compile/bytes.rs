//! What depends on bytes: `memcpy`, `memset`, `offsetof`, casts between pointers, and arithmetic on addresses.

use super::init::Style;
use super::operand::{Operand, Place};
use super::{Lowered, Lowerer};
use crate::program::bytes;
use crate::program::code::{Input, Op, Service};
use crate::program::types::{Scalar, Type};
use crate::syntax::tree::BinaryOp;
use crate::text::{Diagnostic, Span};

impl Lowerer<'_> {
    /// A pointer, and the type of the scalars or objects that it points to.
    fn elements(&mut self, pointer: &Operand) -> Lowered<(Input, Type)> {
        let (address, ty) = self.scalar(pointer.clone())?;
        let mut element = ty.pointee().ok_or_else(|| Diagnostic::new(pointer.span, "expected a pointer"))?;
        while let Type::Array(inner, _) = element {
            element = inner;
        }
        Ok((address, element.clone()))
    }

    fn check_writable(&self, pointer: &Operand) -> Lowered<()> {
        let constant = pointer.ty.pointee().filter(|_| pointer.ty.points_to_const());
        constant.map_or(Ok(()), |element| self.keep_characters_const(element, pointer.span))
    }

    fn cells_in(&mut self, element: &Type, bytes: &Operand, span: Span) -> Lowered<Input> {
        if *element == Type::Void {
            return Err(Diagnostic::unsupported(span, "setting or copying bytes through `void*`: cast it to its type"));
        }
        self.size_of(element, span)?;
        let bytes = self.converted_value(bytes.clone(), &Type::SIZE, Style::Copy)?;
        Ok(self.builder.compute(Op::Service(Service::CellsIn(element.clone())), &[bytes], span))
    }

    pub fn fill_bytes(&mut self, to: &Operand, byte: &Operand, bytes: &Operand, span: Span) -> Lowered<()> {
        self.check_writable(to)?;
        let (to, element) = self.elements(to)?;
        let byte = self.converted_value(byte.clone(), &Type::INT, Style::Copy)?;
        let cells = self.cells_in(&element, bytes, span)?;
        self.count_up(Input::ZERO, cells, span, |this, cell| {
            let value = this.builder.compute(Op::Service(Service::Repeated(element)), &[cell, byte], span);
            let address = this.builder.index(to, cell, 1, None, span);
            this.builder.store(Place::at(address), value, false, span);
            Ok(())
        })
    }

    /// The two ranges may overlap.
    pub fn copy_bytes(&mut self, to: &Operand, from: &Operand, bytes: &Operand, span: Span) -> Lowered<()> {
        self.check_writable(to)?;
        let ((to, target), (from, source)) = (self.elements(to)?, self.elements(from)?);
        let types = &self.program.types;
        let integer = |ty: &Type| types.arithmetic(ty.without_atomic()).filter(|scalar| !scalar.is_float());
        let integers = integer(&source).zip(integer(&target)).filter(|(from, to)| from.bits() == to.bits());
        let is_alike = source.without_atomic().is_similar(target.without_atomic()) || integers.is_some();
        if !is_alike && source != Type::Void && target != Type::Void {
            return Err(Diagnostic::unsupported(span, "copying an object's bytes to another type"));
        }
        let cells = self.cells_in(if target == Type::Void { &source } else { &target }, bytes, span)?;
        let last = self.builder.binary(BinaryOp::Sub, Scalar::U64, cells, Input::Constant(1), span);
        let is_backwards = self.builder.binary(BinaryOp::Gt, Scalar::U64, to, from, span);
        self.count_up(Input::ZERO, cells, span, |this, done| {
            let cell = this.builder.register();
            this.builder.set(cell, done, span);
            this.when(is_backwards, span, |this| {
                this.builder.emit_into(Some(cell), Op::Binary(BinaryOp::Sub, Scalar::U64), &[last, done], span);
                Ok(())
            })?;
            let [to, from] = [to, from].map(|start| this.builder.index(start, Input::Register(cell), 1, None, span));
            let value = this.builder.load(Place::at(from), true, false, span);
            let value = integers.map_or(value, |(from, to)| this.builder.convert(value, from, to, span));
            this.builder.store(Place::at(to), value, false, span);
            Ok(())
        })
    }

    /// `object` is a null pointer to the class, and `member` a string.
    pub fn offset_of(&mut self, object: &Operand, member: &Operand, span: Span) -> Lowered<Operand> {
        let name = member.known().and_then(|text| self.program.interned.text(text)).unwrap_or_default();
        let ty = object.ty.pointee().unwrap_or(&Type::Void);
        self.size_of(ty, span)?;
        let mut fields = ty.class().into_iter().flat_map(|class| &self.program.types.classes[class].fields);
        match fields.find(|field| field.name.as_bytes() == name) {
            Some(field) => Ok(Operand::constant(field.byte_offset, Type::SIZE, span)),
            None => Err(Diagnostic::unsupported(span, "`offsetof` of anything but a member of the class itself")),
        }
    }

    fn pointed_at(&self, pointer: &Type) -> Option<Scalar> {
        self.program.types.arithmetic(pointer.pointee()?.without_atomic())
    }

    /// Memory is made of typed cells, so one scalar's bytes cannot be read as another's.
    pub fn refuse_type_punning(&mut self, from: &Type, to: &Type, span: Span) -> Lowered<()> {
        let types = &self.program.types;
        // A pointer to a struct is also one to its first member.
        let first = |ty: &Type| types.arithmetic(types.path(ty.pointee()?, 0, None).1.without_atomic());
        let is_class = |ty: &Type| ty.pointee().is_some_and(|pointee| pointee.class().is_some());
        let is_punned = match (self.pointed_at(from), self.pointed_at(to)) {
            (Some(stored), Some(view)) => bytes::is_punned(stored, view),
            (None, Some(view)) if view.bits() == 8 => view != Scalar::Bool && is_class(from),
            _ => {
                !self.is_frozen()
                    && first(from).zip(first(to)).is_some_and(|(stored, view)| bytes::is_punned(stored, view))
            }
        };
        if is_punned {
            return Err(Diagnostic::unsupported(span, bytes::PUNNING));
        }
        if let (Some(stored), Some(view)) = (self.pointed_at(from), self.pointed_at(to))
            && stored.is_signed() != view.is_signed()
            && stored.bits() == view.bits()
            && stored.bits() < 64
            && !self.is_frozen()
        {
            self.warn(Diagnostic::new(span, "through this cast, a value whose top bit is set keeps its old sign"));
        }
        Ok(())
    }

    /// What a `void*` points to is known only when the program runs.
    pub fn check_view(&mut self, pointer: Input, from: &Type, to: &Type, span: Span) {
        if let (Some(Type::Void), Some(view), false) = (from.pointee(), self.pointed_at(to), self.is_frozen()) {
            self.builder.emit(Op::Service(Service::CheckView(view)), &[pointer], span);
        }
    }

    /// If the cast turns a pointer into an integer, keeps sums on it from being folded, so that they can be watched.
    pub fn address_as_integer(&mut self, value: Input, from: &Type, to: &Type, span: Span) -> Input {
        if from.pointee().is_none() || to.pointee().is_some() || span.in_library() || self.is_frozen() {
            return value;
        }
        self.casts_addresses = true;
        self.builder.compute(Op::Copy, &[value], span)
    }

    /// In a program that turns pointers into integers, any sum of 64 bits may be on an address.
    pub fn watch_address_arithmetic(&mut self) {
        let functions = self.program.functions.iter_mut().filter(|_| self.casts_addresses);
        for instruction in functions.flat_map(|function| &mut function.code) {
            if let Op::Binary(op @ (BinaryOp::Add | BinaryOp::Sub), ty) = instruction.op
                && ty.bits() == 64
                && !ty.is_float()
                && !instruction.span.in_library()
            {
                instruction.op = Op::Service(Service::AddressArithmetic(op, ty));
            }
        }
    }
}
