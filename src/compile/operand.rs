//! What an expression has been lowered to so far.

use super::scope::{RoutineId, TemplateValue};
use crate::program::code::Input;
use crate::program::types::Type;
use crate::syntax::tree::Name;
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Lvalue,
    /// It may be moved from.
    Expiring,
    /// A whole temporary, allocated by this instruction, which can be made to be its destination instead.
    Temporary(usize),
}

/// An object in memory.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub base: Input,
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

    pub fn part(self, offset: u64) -> Self {
        let category = if self.category == Category::Lvalue { Category::Lvalue } else { Category::Expiring };
        Self { offset: self.offset + offset, category, known: None, held: None, ..self }
    }
}

#[derive(Clone, Debug)]
pub enum Form {
    Value(Input),
    Place(Place),
    Routines(Vec<RoutineId>, Vec<TemplateValue>),
    List(Vec<Operand>),
    Designated(Name, Box<Operand>),
}

#[derive(Clone, Debug)]
pub struct Operand {
    pub form: Form,
    pub ty: Type,
    pub span: Span,
    /// It was reached through something declared `volatile`.
    pub volatile: bool,
    /// The object is const.
    pub constant: bool,
}

impl Operand {
    pub fn new(form: Form, ty: Type, span: Span) -> Self {
        Self { form, ty, span, volatile: false, constant: false }
    }

    pub fn value(input: Input, ty: Type, span: Span) -> Self {
        Self::new(Form::Value(input), ty, span)
    }

    pub fn constant(value: u64, ty: Type, span: Span) -> Self {
        Self::value(Input::Constant(value), ty, span)
    }

    pub fn void(span: Span) -> Self {
        Self::constant(0, Type::Void, span)
    }

    /// `ty` may start with `const`.
    pub fn object(place: Place, ty: Type, span: Span) -> Self {
        Self::new(Form::Place(place), ty.unqualified().clone(), span).with_const(ty.is_const())
    }

    pub fn place(&self) -> Option<Place> {
        if let Form::Place(place) = self.form { Some(place) } else { None }
    }

    pub fn known(&self) -> Option<u64> {
        match self.form {
            Form::Value(input) => input.constant(),
            Form::Place(place) => place.known,
            _ => None,
        }
    }

    pub fn is_lvalue(&self) -> bool {
        self.place().is_some_and(|place| place.category == Category::Lvalue)
    }

    /// The type with its `const`.
    pub fn qualified_type(&self) -> Type {
        self.ty.clone().const_if(self.constant)
    }

    /// The type of a copy of it.
    pub fn decayed_type(&self) -> Type {
        match &self.ty {
            Type::Array(element, _) => Type::clone(element).const_if(self.constant).pointer(),
            ty => ty.decayed(),
        }
    }

    pub fn with_const(self, constant: bool) -> Self {
        Self { constant, ..self }
    }

    pub fn with_category(mut self, category: Category) -> Self {
        if let Form::Place(place) = &mut self.form {
            place.category = category;
        }
        self
    }

    /// As `std::move` leaves it.
    pub fn moved(self) -> Self {
        self.with_category(Category::Expiring)
    }
}
