//! Addresses count cells here, not bytes, so arithmetic on one that has become an integer could go wrong in silence.

use crate::program::BinaryOp;
use crate::program::code::{Function, Op, Service};

/// Has the machine check each of the user's sums and differences of 64 bits.
pub fn watch_address_arithmetic(functions: &mut [Function]) {
    for instruction in functions.iter_mut().flat_map(|function| &mut function.code) {
        if let Op::Binary(op @ (BinaryOp::Add | BinaryOp::Sub), ty) = instruction.op
            && ty.bits() == 64
            && !ty.is_float()
            && !instruction.span.in_library()
        {
            instruction.op = Op::Service(Service::AddressArithmetic(op, ty));
        }
    }
}
