//! `sizeof`, `alignof` and `sizeof...`

use super::dispatch::unevaluated;
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::names::{self, Value};
use crate::compile::operand::Operand;
use crate::compile::{templates, types};
use crate::program::types::Type;
use crate::syntax::tree::{ExprKind, Literal, Name, Path, TemplateArgument, TypeExpr, TypeKind};
use crate::text::{Diagnostic, Span};

pub fn size_expression<'a>(cx: &mut Compiler<'a>, subject: &'a TemplateArgument, span: Span) -> Lowered<Operand> {
    let ty = match subject {
        TemplateArgument::Type(written) => types::resolve(cx, written)?,
        TemplateArgument::Value(value) => match &value.kind {
            ExprKind::Literal(Literal::String(text)) => return Ok(size(text.len() as u64 + 1, span)),
            // The parser took the name of a type for that of a variable.
            ExprKind::Name(path) if names::find_value(cx, path)?.is_none() => {
                types::find(cx, path)?.ok_or_else(|| names::undeclared(cx, path))?
            }
            _ => unevaluated(cx, value)?.ty,
        },
    };
    let bytes = types::lay_out(cx, ty.without_reference(), span)?.bytes;
    Ok(size(bytes, span))
}

pub fn alignment_expression<'a>(cx: &mut Compiler<'a>, written: &'a TypeExpr, span: Span) -> Lowered<Operand> {
    let ty = types::resolve(cx, written)?;
    types::lay_out(cx, ty.without_reference(), span)?;
    Ok(size(types::alignment(cx, ty.without_reference()), span))
}

pub fn pack_size(cx: &Compiler, pack: &Name, span: Span) -> Lowered<Operand> {
    if let Some(Value::Pack(variables)) = names::visible(cx, pack) {
        return Ok(size(variables.len() as u64, span));
    }
    let as_type = TypeExpr::new(TypeKind::Named(Path::simple(pack.clone(), span)), span);
    match templates::type_pack(cx, &as_type) {
        Some(types) => Ok(size(types.len() as u64, span)),
        None => Err(Diagnostic::new(span, format!("`{pack}` is not a parameter pack"))),
    }
}

fn size(value: u64, span: Span) -> Operand {
    Operand::constant(value, Type::SIZE, span)
}
