//! Arithmetic, and when it is undefined.
//!
//! Integers are held sign- or zero-extended, and both floating types as the bits of a `double`.

use super::BinaryOp;
use super::types::Scalar;

/// Why an operation is undefined.
pub type Undefined = &'static str;

pub fn widen(bits: u64, ty: Scalar) -> i128 {
    if ty.is_signed() { i128::from(bits as i64) } else { i128::from(bits) }
}

pub fn wrap(bits: u64, ty: Scalar) -> u64 {
    let spare = 64 - ty.bits();
    if ty.is_signed() { ((bits << spare) as i64 >> spare) as u64 } else { bits << spare >> spare }
}

fn round(value: f64, ty: Scalar) -> u64 {
    let rounded = if ty == Scalar::F32 { f64::from(value as f32) } else { value };
    rounded.to_bits()
}

fn on_reals(op: BinaryOp, ty: Scalar, left: f64, right: f64) -> u64 {
    let value = match op {
        BinaryOp::Add => left + right,
        BinaryOp::Sub => left - right,
        BinaryOp::Mul => left * right,
        BinaryOp::Div => left / right,
        _ => return u64::from(op.compare(left, right) == Some(true)),
    };
    round(value, ty)
}

pub fn binary(op: BinaryOp, ty: Scalar, left: u64, right: u64) -> Result<u64, Undefined> {
    if ty.is_float() {
        return Ok(on_reals(op, ty, f64::from_bits(left), f64::from_bits(right)));
    }
    if matches!(op, BinaryOp::Shl | BinaryOp::Shr) && right >= u64::from(ty.bits()) {
        return Err("a shift by a negative amount, or by the width of its type or more");
    }
    let left = widen(left, ty);
    let right = widen(right, ty);
    let exact = op.on_integers(left, right).ok_or("division by zero")?;
    let overflows = |value: i128| ty.is_signed() && widen(wrap(value as u64, ty), ty) != value;
    if op != BinaryOp::Shl && (overflows(exact) || op == BinaryOp::Rem && overflows(left / right)) {
        return Err("signed integer overflow");
    }
    Ok(wrap(exact as u64, ty))
}

pub fn convert(bits: u64, from: Scalar, to: Scalar) -> Result<u64, Undefined> {
    let real = f64::from_bits(bits);
    Ok(match (from.is_float(), to) {
        (true, Scalar::Bool) => u64::from(real != 0.0),
        (false, Scalar::Bool) => u64::from(bits != 0),
        (true, Scalar::F32 | Scalar::F64) => round(real, to),
        (false, Scalar::F32) => f64::from(widen(bits, from) as f32).to_bits(),
        (false, Scalar::F64) => (widen(bits, from) as f64).to_bits(),
        (false, _) => wrap(bits, to),
        (true, _) if !real.is_nan() && widen(wrap(real as i128 as u64, to), to) == real as i128 => real as i128 as u64,
        (true, _) => return Err("a floating-point value that does not fit the integer type it is converted to"),
    })
}

/// The `fetch_` operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fetch {
    Add,
    Sub,
    And,
    Or,
    Xor,
    Max,
    Min,
}

impl Fetch {
    pub const ALL: [Self; 7] = [Self::Add, Self::Sub, Self::And, Self::Or, Self::Xor, Self::Max, Self::Min];

    pub fn name(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Sub => "sub",
            Self::And => "and",
            Self::Or => "or",
            Self::Xor => "xor",
            Self::Max => "max",
            Self::Min => "min",
        }
    }

    /// Atomic integers wrap around; nothing here is undefined ([atomics.types.int]).
    pub fn apply(self, ty: Scalar, old: u64, operand: u64) -> u64 {
        let wrapping = if ty.is_float() { ty } else { Scalar::U64 };
        let compute = |op| binary(op, wrapping, old, operand).unwrap_or(0);
        let is_less = || binary(BinaryOp::Lt, ty, old, operand) == Ok(1);
        let new = match self {
            Self::Add => compute(BinaryOp::Add),
            Self::Sub => compute(BinaryOp::Sub),
            Self::And => old & operand,
            Self::Or => old | operand,
            Self::Xor => old ^ operand,
            Self::Max if is_less() => operand,
            Self::Min if !is_less() => operand,
            Self::Max | Self::Min => old,
        };
        if ty.is_float() { new } else { wrap(new, ty) }
    }
}
