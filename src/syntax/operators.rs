//! C++'s operators: their spelling and precedence.

use crate::program::BinaryOp::{self, *};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
    Complement,
    Dereference,
    AddressOf,
}

impl UnaryOp {
    pub const ALL: [Self; 6] =
        [Self::Plus, Self::Minus, Self::Not, Self::Complement, Self::Dereference, Self::AddressOf];

    pub fn symbol(self) -> &'static str {
        ["+", "-", "!", "~", "*", "&"][self as usize]
    }
}

impl BinaryOp {
    pub fn from_symbol(symbol: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|op| op.symbol() == symbol)
    }

    /// A higher precedence binds tighter.
    pub fn precedence(self) -> u8 {
        match self {
            Mul | Div | Rem => 10,
            Add | Sub => 9,
            Shl | Shr => 8,
            Lt | Le | Gt | Ge => 7,
            Eq | Ne => 6,
            BitAnd => 5,
            BitXor => 4,
            BitOr => 3,
            And => 2,
            Or => 1,
            Comma => 0,
        }
    }
}
