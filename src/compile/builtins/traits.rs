//! `__has<T>("question")`, on which `<type_traits>` is built.

use crate::compile::calls;
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::operand::Operand;
use crate::compile::templates::{self, TemplateValue};
use crate::program::types::Type;
use crate::syntax::tree::{Expr, Path};
use crate::text::{Diagnostic, Span};

pub fn type_trait<'a>(cx: &mut Compiler<'a>, path: &'a Path, arguments: &'a [Expr], span: Span) -> Lowered<Operand> {
    let subjects = templates::arguments_of(cx, &path.last)?;
    let arguments = calls::lower_in_order(cx, arguments)?;
    let question = arguments.first().and_then(|text| text.known_text(&cx.program.interned));
    let ([TemplateValue::Type(ty)], Some(question)) = (&subjects[..], question) else {
        return Err(Diagnostic::new(span, "`__has` takes a type and a string"));
    };
    let ty = ty.unqualified();
    let answer = match &question[..] {
        b"integer" => matches!(ty, Type::Scalar(scalar) if !scalar.is_float()),
        b"float" => matches!(ty, Type::Scalar(scalar) if scalar.is_float()),
        b"sign" => matches!(ty, Type::Scalar(scalar) if scalar.is_signed() || scalar.is_float()),
        b"pointer" => matches!(ty, Type::Pointer(_)),
        b"enum" => matches!(ty, Type::Enum(_)),
        _ => return Err(Diagnostic::new(span, "`__has` does not know this question")),
    };
    Ok(Operand::constant(answer.into(), Type::BOOL, span))
}
