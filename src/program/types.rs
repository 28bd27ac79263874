//! Types and their layout in cells.
//!
//! `const` only steers overloading and deduction, so the type of an object or a value never starts with it.

use std::sync::Arc;

pub use super::scalar::Scalar;

pub type ClassId = usize;
pub type EnumId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binding {
    Mutable,
    Const,
    Rvalue,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Void,
    Null,
    Scalar(Scalar),
    Enum(EnumId),
    Pointer(Arc<Type>),
    Reference(Arc<Type>, Binding),
    Array(Arc<Type>, u64),
    Class(ClassId),
    Atomic(Arc<Type>),
    AtomicRef(Arc<Type>),
    Function(Arc<Signature>),
    /// Only what a pointer points to, a template argument or an alias. A reference has [`Binding::Const`].
    Const(Arc<Type>),
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    /// The class of a member function.
    pub receiver: Option<ClassId>,
    pub parameters: Vec<Type>,
    pub result: Type,
}

impl Type {
    pub const BOOL: Self = Self::Scalar(Scalar::Bool);
    pub const CHAR: Self = Self::Scalar(Scalar::Char);
    pub const INT: Self = Self::Scalar(Scalar::I32);
    pub const LONG: Self = Self::Scalar(Scalar::I64);
    pub const SIZE: Self = Self::Scalar(Scalar::U64);
    /// `std::memory_order` is the first enumeration of every program.
    pub const ORDER: Self = Self::Enum(0);

    pub fn pointer(self) -> Self {
        Self::Pointer(Arc::new(self))
    }

    /// References to references collapse.
    pub fn reference(self, binding: Binding) -> Self {
        match self {
            Self::Reference(to, Binding::Rvalue) => Self::Reference(to, binding),
            Self::Reference(..) => self,
            Self::Const(to) => Self::Reference(to, Binding::Const),
            _ => Self::Reference(Arc::new(self), binding),
        }
    }

    pub fn without_reference(&self) -> &Self {
        if let Self::Reference(to, _) = self { to } else { self }
    }

    pub fn pointee(&self) -> Option<&Self> {
        if let Self::Pointer(to) = self { Some(to.unqualified()) } else { None }
    }

    pub fn const_if(self, is_const: bool) -> Self {
        match self {
            Self::Const(_) | Self::Reference(..) | Self::Function(_) => self,
            _ if is_const => Self::Const(Arc::new(self)),
            _ => self,
        }
    }

    pub fn unqualified(&self) -> &Self {
        if let Self::Const(ty) = self { ty } else { self }
    }

    /// Whether it is const, or a reference to something that is.
    pub fn is_const(&self) -> bool {
        matches!(self, Self::Const(_) | Self::Reference(_, Binding::Const))
    }

    pub fn points_to_const(&self) -> bool {
        matches!(self, Self::Pointer(to) if to.is_const())
    }

    /// Whether two types differ at most in where they say `const`.
    pub fn is_similar(&self, other: &Self) -> bool {
        match self.pointee().zip(other.pointee()) {
            Some((own, others)) => own.is_similar(others),
            None => self.unqualified() == other.unqualified(),
        }
    }

    pub fn class(&self) -> Option<ClassId> {
        if let Self::Class(id) = self { Some(*id) } else { None }
    }

    /// The type of a parameter that takes this by value.
    pub fn decayed(&self) -> Self {
        match self.without_reference() {
            Self::Array(element, _) => Self::Pointer(element.clone()),
            function @ Self::Function(_) => function.clone().pointer(),
            other => other.clone(),
        }
    }

    /// Whether a register can hold it.
    pub fn is_value(&self) -> bool {
        matches!(self, Self::Null | Self::Scalar(_) | Self::Enum(_) | Self::Pointer(_) | Self::AtomicRef(_))
    }

    pub fn without_atomic(&self) -> &Self {
        if let Self::Atomic(value) = self { value } else { self }
    }
}

#[derive(Clone, Debug)]
pub struct Field {
    /// Empty for a base class.
    pub name: String,
    pub ty: Type,
    pub offset: u64,
    /// The offset as `offsetof` gives it.
    pub byte_offset: u64,
}

#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub cells: u64,
    pub bytes: u64,
    pub align: u64,
}

impl Size {
    pub const fn of_bytes(bytes: u64) -> Self {
        Self { cells: 1, bytes, align: bytes }
    }
}

#[derive(Clone, Debug)]
pub struct ClassLayout {
    pub name: String,
    pub fields: Vec<Field>,
    pub size: Size,
    pub in_library: bool,
}

impl ClassLayout {
    /// A private member of a library class goes by the name of the whole.
    fn hides(&self, field: &Field) -> bool {
        self.in_library && field.name.ends_with('_')
    }
}

#[derive(Clone, Debug)]
pub struct Enumeration {
    pub name: String,
    pub underlying: Scalar,
    pub enumerators: Vec<(String, u64)>,
}

#[derive(Debug, Default)]
pub struct Types {
    pub classes: Vec<ClassLayout>,
    pub enums: Vec<Enumeration>,
}

impl Types {
    pub fn size(&self, ty: &Type) -> Size {
        match ty {
            Type::Void | Type::Function(_) => Size::of_bytes(1),
            Type::Class(id) => self.classes[*id].size,
            Type::Const(ty) => self.size(ty),
            Type::Atomic(value) => Size { cells: 1, ..self.size(value) },
            Type::Array(element, count) => {
                let each = self.size(element);
                Size { cells: each.cells.saturating_mul(*count), bytes: each.bytes.saturating_mul(*count), ..each }
            }
            _ => Size::of_bytes(self.arithmetic(ty).map_or(8, |scalar| u64::from(scalar.bits() / 8))),
        }
    }

    /// The arithmetic type that a number or an enumeration computes in.
    pub fn arithmetic(&self, ty: &Type) -> Option<Scalar> {
        match ty {
            Type::Scalar(scalar) => Some(*scalar),
            Type::Enum(id) => Some(self.enums[*id].underlying),
            _ => None,
        }
    }

    pub fn name(&self, ty: &Type) -> String {
        match ty {
            Type::Void => "void".into(),
            Type::Null => "nullptr_t".into(),
            Type::Scalar(scalar) => scalar.name().into(),
            Type::Enum(id) => self.enums[*id].name.clone(),
            Type::Class(id) => self.classes[*id].name.clone(),
            Type::Const(ty) => self.name(ty),
            Type::Pointer(to) => format!("{}*", self.name(to)),
            Type::Reference(to, binding) => {
                format!("{}{}", self.name(to), if *binding == Binding::Rvalue { "&&" } else { "&" })
            }
            Type::Array(element, count) => format!("{}[{count}]", self.name(element)),
            Type::Atomic(value) => format!("atomic<{}>", self.name(value)),
            Type::AtomicRef(value) => format!("atomic_ref<{}>", self.name(value)),
            Type::Function(signature) => {
                format!("a function of {}", crate::text::count(signature.parameters.len(), "parameter"))
            }
        }
    }

    /// Whether the cell is one of several private members of a library class, which say nothing to a reader.
    pub fn is_bookkeeping(&self, ty: &Type, offset: u64) -> bool {
        match ty {
            Type::Array(element, _) => self.is_bookkeeping(element, offset % self.size(element).cells.max(1)),
            Type::Class(id) => {
                self.classes[*id].fields.iter().rfind(|field| field.offset <= offset).is_some_and(|field| {
                    (self.classes[*id].hides(field) && self.classes[*id].fields.len() > 1)
                        || self.is_bookkeeping(&field.ty, offset - field.offset)
                })
            }
            _ => false,
        }
    }

    /// The way from an object of type `ty` to its cell at `offset` (`.cells[1]`), and that cell's type.
    /// The way stops early at a part of type `stop`.
    pub fn path<'t>(&'t self, mut ty: &'t Type, mut offset: u64, stop: Option<&Type>) -> (String, &'t Type) {
        let mut path = String::new();
        while Some(ty) != stop.map(Type::unqualified) {
            match ty {
                Type::Array(element, _) => {
                    let stride = self.size(element).cells.max(1);
                    path += &format!("[{}]", offset / stride);
                    (ty, offset) = (element, offset % stride);
                }
                Type::Class(id) => {
                    let class = &self.classes[*id];
                    let Some(field) = class.fields.iter().rfind(|field| field.offset <= offset) else { break };
                    if !field.name.is_empty() && !class.hides(field) {
                        path += &format!(".{}", field.name);
                    }
                    (ty, offset) = (&field.ty, offset - field.offset);
                }
                _ => break,
            }
        }
        (path, ty)
    }
}
