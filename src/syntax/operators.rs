//! C++'s operators: spelling, precedence and meaning on unbounded integers.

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Mul,
    Div,
    Rem,
    Add,
    Sub,
    Shl,
    Shr,
    Lt,
    Le,
    Gt,
    Ge,
    Eq,
    Ne,
    BitAnd,
    BitXor,
    BitOr,
    And,
    Or,
    Comma,
}

use BinaryOp::*;

/// In the order of the variants. A higher precedence binds tighter.
const BINARY: [(BinaryOp, &str, u8); 19] = [
    (Mul, "*", 10),
    (Div, "/", 10),
    (Rem, "%", 10),
    (Add, "+", 9),
    (Sub, "-", 9),
    (Shl, "<<", 8),
    (Shr, ">>", 8),
    (Lt, "<", 7),
    (Le, "<=", 7),
    (Gt, ">", 7),
    (Ge, ">=", 7),
    (Eq, "==", 6),
    (Ne, "!=", 6),
    (BitAnd, "&", 5),
    (BitXor, "^", 4),
    (BitOr, "|", 3),
    (And, "&&", 2),
    (Or, "||", 1),
    (Comma, ",", 0),
];

impl BinaryOp {
    pub fn from_symbol(symbol: &str) -> Option<Self> {
        BINARY.iter().find(|row| row.1 == symbol).map(|row| row.0)
    }

    pub fn symbol(self) -> &'static str {
        BINARY[self as usize].1
    }

    pub fn precedence(self) -> u8 {
        BINARY[self as usize].2
    }

    pub fn is_comparison(self) -> bool {
        matches!(self, Lt | Le | Gt | Ge | Eq | Ne)
    }

    /// `None` if this is not a comparison.
    pub fn compare<T: PartialOrd>(self, left: T, right: T) -> Option<bool> {
        Some(match self {
            Lt => left < right,
            Le => left <= right,
            Gt => left > right,
            Ge => left >= right,
            Eq => left == right,
            Ne => left != right,
            _ => return None,
        })
    }

    /// `None` for a division by zero or a shift that no type allows.
    pub fn on_integers(self, left: i128, right: i128) -> Option<i128> {
        let shift = || u32::try_from(right).ok().filter(|&shift| shift < 64);
        Some(match self {
            Mul => left.wrapping_mul(right),
            Div => left.checked_div(right)?,
            Rem => left.checked_rem(right)?,
            Add => left + right,
            Sub => left - right,
            Shl => left << shift()?,
            Shr => left >> shift()?,
            BitAnd => left & right,
            BitXor => left ^ right,
            BitOr => left | right,
            _ => self.compare(left, right)?.into(),
        })
    }
}
