//! The operators on two values: how messages spell them, and what they mean on unbounded integers.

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

impl BinaryOp {
    pub const ALL: [Self; 19] =
        [Mul, Div, Rem, Add, Sub, Shl, Shr, Lt, Le, Gt, Ge, Eq, Ne, BitAnd, BitXor, BitOr, And, Or, Comma];

    pub fn symbol(self) -> &'static str {
        match self {
            Mul => "*",
            Div => "/",
            Rem => "%",
            Add => "+",
            Sub => "-",
            Shl => "<<",
            Shr => ">>",
            Lt => "<",
            Le => "<=",
            Gt => ">",
            Ge => ">=",
            Eq => "==",
            Ne => "!=",
            BitAnd => "&",
            BitXor => "^",
            BitOr => "|",
            And => "&&",
            Or => "||",
            Comma => ",",
        }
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
