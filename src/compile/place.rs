//! Objects in memory, and plain loads and stores of their cells.

use crate::program::address::Address;
use crate::program::build::FunctionBuilder;
use crate::program::code::{Input, Op, Register};
use crate::program::types::Binding;
use crate::text::Span;

/// The value category of an expression that names an object ([basic.lval]).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Lvalue,
    /// It may be moved from.
    Expiring,
    /// A whole temporary, allocated by this instruction, which can be made to be its destination instead.
    Temporary(usize),
}

impl Category {
    /// Of an expression whose type is such a reference.
    pub fn of_reference(binding: Binding) -> Self {
        if binding == Binding::Rvalue { Self::Expiring } else { Self::Lvalue }
    }
}

/// How a plain access treats its cell.
#[derive(Clone, Copy)]
pub struct Access {
    /// It only copies the value, which may be indeterminate.
    pub raw: bool,
    pub volatile: bool,
}

impl Access {
    pub const USE: Self = Self { raw: false, volatile: false };
    pub const COPY: Self = Self { raw: true, volatile: false };
}

#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub base: Input,
    /// In cells.
    pub offset: u64,
    pub category: Category,
    /// The value of a constant.
    pub known: Option<u64>,
    /// The value that an assignment has just stored here.
    pub held: Option<Input>,
    /// Static storage that nothing has written yet.
    pub zeroed: bool,
}

impl Place {
    pub fn at(base: Input) -> Self {
        Self { base, offset: 0, category: Category::Lvalue, known: None, held: None, zeroed: false }
    }

    /// The object whose address the register holds.
    pub fn behind(register: Register) -> Self {
        Self::at(Input::Register(register))
    }

    pub fn global(address: Address) -> Self {
        Self::at(Input::Constant(address.bits()))
    }

    /// Static storage that is about to be initialised.
    pub fn of_zeros(base: Input) -> Self {
        Self { zeroed: true, ..Self::at(base) }
    }

    pub fn part(self, offset: u64) -> Self {
        let category = if self.category == Category::Lvalue { Category::Lvalue } else { Category::Expiring };
        Self { offset: self.offset + offset, category, known: None, held: None, ..self }
    }

    pub fn address(self, code: &mut FunctionBuilder, span: Span) -> Input {
        match self.offset {
            0 => self.base,
            offset => code.index(self.base, Input::Constant(offset), 1, None, span),
        }
    }

    /// Its value, if that takes no load.
    pub fn value_at_hand(self) -> Option<Input> {
        self.known.map(Input::Constant).or(self.held)
    }

    pub fn load(self, code: &mut FunctionBuilder, access: Access, span: Span) -> Input {
        if let Some(value) = self.value_at_hand() {
            return value;
        }
        let address = self.address(code, span);
        code.compute(Op::Load { raw: access.raw, volatile: access.volatile }, &[address], span)
    }

    pub fn store(self, code: &mut FunctionBuilder, value: Input, span: Span) {
        self.store_as(code, Access::USE, value, span);
    }

    pub fn store_as(self, code: &mut FunctionBuilder, access: Access, value: Input, span: Span) {
        if self.zeroed && value == Input::ZERO {
            return;
        }
        let address = self.address(code, span);
        code.emit(Op::Store { volatile: access.volatile }, &[address, value], span);
    }
}
