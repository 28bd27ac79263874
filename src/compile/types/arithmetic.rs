//! The type that arithmetic is done in.

use crate::program::types::Scalar;

/// [conv.prom]
pub fn promoted(scalar: Scalar) -> Scalar {
    match scalar.bits() {
        ..32 => Scalar::I32,
        32 => scalar.twin(),
        _ => scalar,
    }
}

/// The usual arithmetic conversions ([expr.arith.conv]).
pub fn common(left: Scalar, right: Scalar) -> Scalar {
    let rank = |scalar: &Scalar| (scalar.is_float(), scalar.bits(), !scalar.is_signed());
    let widest = std::cmp::max_by_key(promoted(left), promoted(right), rank);
    let has_long_long = [left, right].iter().any(|scalar| matches!(scalar, Scalar::LongLong | Scalar::ULongLong));
    match widest {
        Scalar::I64 if has_long_long => Scalar::LongLong,
        Scalar::U64 if has_long_long => Scalar::ULongLong,
        _ => widest,
    }
}
