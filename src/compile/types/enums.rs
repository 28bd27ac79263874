//! Enumerations ([dcl.enum]).

use super::resolve::resolve;
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::constants;
use crate::compile::names::{self, TypeName, Value};
use crate::program::arithmetic;
use crate::program::types::{EnumId, Enumeration, Scalar, Type};
use crate::syntax::tree::Enum;

pub fn declare_enum<'a>(cx: &mut Compiler<'a>, declaration: &'a Enum) -> Lowered<()> {
    let written = declaration.underlying.as_ref().map(|ty| resolve(cx, ty)).transpose()?;
    let fixed = written.and_then(|ty| cx.program.types.arithmetic(&ty));
    let id = cx.program.types.enums.len();
    cx.program.types.enums.push(Enumeration {
        name: declaration.name.to_string(),
        underlying: fixed.unwrap_or(Scalar::I32),
        enumerators: Vec::new(),
    });
    names::define_type(cx, &declaration.name, TypeName::Type(Type::Enum(id)));

    let scope = if declaration.scoped { cx.scopes.open(cx.frame.scope) } else { cx.frame.scope };
    let mut next = 0;
    for (name, written) in &declaration.enumerators {
        let value = match written {
            Some(written) => cx.in_scope(scope, |cx| constants::value(cx, written))?,
            None => next,
        };
        cx.program.types.enums[id].enumerators.push((name.to_string(), value));
        if fixed.is_none() && !fits(value, Scalar::I32) {
            widen(cx, id);
        }
        cx.scopes.define(scope, name, Value::Constant(value, Type::Enum(id)));
        next = value.wrapping_add(1);
    }
    Ok(())
}

fn fits(value: u64, scalar: Scalar) -> bool {
    arithmetic::wrap(value, scalar) == value
}

/// For an enumeration that has outgrown `int`.
fn widen(cx: &mut Compiler, id: EnumId) {
    let may_be_unsigned = !cx.is_frozen();
    let enumeration = &mut cx.program.types.enums[id];
    let fits_unsigned = enumeration.enumerators.iter().all(|(_, value)| fits(*value, Scalar::U32));
    enumeration.underlying = if may_be_unsigned && fits_unsigned { Scalar::U32 } else { Scalar::I64 };
}
