//! Where a program counts in bytes, although memory is made of cells.
//!
//! Each function gives the answer that real memory would, or names what it cannot do.

use super::Program;
use super::address::Address;
use super::arithmetic::wrap;
use super::types::{Scalar, Type, Types};

pub type Refusal = &'static str;

pub const PUNNING: Refusal = "looking at an object's bytes as another type";
/// The name of a block from `malloc` that has no type.
pub const UNTYPED: &str = "block";

/// Whether a cell that holds one type cannot be read as the other. An array of bytes is storage for anything.
pub fn is_punned(stored: Scalar, view: Scalar) -> bool {
    let is_alike = stored.bits() == view.bits() && stored.is_float() == view.is_float();
    !is_alike && stored.bits() != 8
}

/// How many cells the first `bytes` of an array of `ty` cover.
pub fn cells_in(types: &Types, ty: &Type, bytes: u64) -> Result<u64, Refusal> {
    let size = types.size(ty);
    let whole = bytes / size.bytes.max(1);
    let rest = bytes % size.bytes.max(1);
    let partial = match ty {
        _ if rest == 0 => 0,
        Type::Array(element, _) => cells_in(types, element, rest)?,
        Type::Class(class) => match types.classes[*class].fields.iter().rfind(|field| field.byte_offset < rest) {
            Some(field) => {
                let covered = (rest - field.byte_offset).min(types.size(&field.ty).bytes);
                field.offset + cells_in(types, &field.ty, covered)?
            }
            None => 0,
        },
        _ => return Err("setting or copying some of the bytes of a scalar"),
    };
    Ok(whole.saturating_mul(size.cells).saturating_add(partial))
}

/// The value of a cell in an array of `ty` whose every byte is `byte`.
pub fn repeated(program: &Program, ty: &Type, cell: u64, byte: u8) -> Result<u64, Refusal> {
    let types = &program.types;
    let (_, ty) = types.path(ty, cell % types.size(ty).cells.max(1), None);
    if let Type::Atomic(value) = ty
        && value.class().is_some()
    {
        let members = (0..types.size(value).cells).map(|cell| repeated(program, value, cell, byte));
        return Ok(program.interned.intern_tuple(&members.collect::<Result<Vec<_>, _>>()?));
    }
    let bits = u64::from_ne_bytes([byte; 8]);
    match types.arithmetic(ty.without_atomic()) {
        _ if byte == 0 => Ok(0),
        Some(Scalar::F32) => Ok(f64::from(f32::from_bits(bits as u32)).to_bits()),
        Some(scalar) if scalar != Scalar::Bool || byte == 1 => Ok(wrap(bits, scalar)),
        _ => Err("filling a pointer or a `bool` with bytes that make no value of it"),
    }
}

/// Passes the sum or difference of two integers unless it measures or moves an address, which counts cells here.
/// Adding or removing a small tag is fine.
pub fn check_arithmetic(left: u64, right: u64, result: u64) -> Result<u64, Refusal> {
    const ADDRESS_BITS: u64 = (1 << 48) - 1;
    const LARGEST_TAG: u64 = 3;
    let address = |bits: u64| Address::inside(bits).filter(|_| bits <= ADDRESS_BITS);
    let only_tags = |bits: u64| bits.abs_diff(result & ADDRESS_BITS) <= LARGEST_TAG;
    let counts_bytes = match (address(left), address(right)) {
        (Some(left), Some(right)) => left != right && left.object() == right.object(),
        (Some(_), None) => !only_tags(left),
        (None, Some(_)) => !only_tags(right),
        (None, None) => false,
    };
    if counts_bytes { Err("counting bytes in an address that is cast to an integer") } else { Ok(result) }
}
