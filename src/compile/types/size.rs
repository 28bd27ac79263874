//! How much room a type takes.

use super::built_in::WIDEST_INSTRUCTION_BYTES;
use crate::compile::classes;
use crate::compile::compiler::{Compiler, Lowered};
use crate::limits;
use crate::program::types::{Size, Type};
use crate::text::{Diagnostic, Span};

/// Completes the type if that has not been done, and gives its size.
pub fn lay_out(cx: &mut Compiler, ty: &Type, span: Span) -> Lowered<Size> {
    if let Type::Class(class) = ty {
        classes::require_layout(cx, *class, span)?;
    } else if let Type::Array(element, _) = ty {
        lay_out(cx, element, span)?;
    }
    let size = cx.program.types.size(ty);
    if size.cells > limits::OBJECT_CELLS {
        let message = format!("this object is larger than the limit of {} scalars", limits::OBJECT_CELLS);
        return Err(Diagnostic::new(span, message));
    }
    Ok(size)
}

/// An atomic that one instruction can access is aligned to its size.
pub fn alignment(cx: &Compiler, ty: &Type) -> u64 {
    let element = ty.without_bounds();
    let Size { bytes, align, .. } = cx.program.types.size(element);
    let fits_instruction = bytes.is_power_of_two() && bytes <= WIDEST_INSTRUCTION_BYTES;
    if matches!(element, Type::Atomic(_)) && fits_instruction && !cx.is_frozen() { bytes } else { align }
}
