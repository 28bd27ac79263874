//! The built-ins that make text: failures with their messages, and formats.

use std::iter;

use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::operand::Operand;
use crate::compile::{calls, conversions, expressions, types};
use crate::program::code::{Failure, FormatStyle, Input, Service};
use crate::program::types::Type;
use crate::text::Span;

/// Ends the execution with a finding.
pub fn fail(cx: &mut Compiler, failure: Failure, message: &str, span: Span) -> Lowered<()> {
    let message = expressions::intern(cx, message, span)?;
    cx.code.request(Service::Fail(failure), &[Input::Constant(message)], span);
    Ok(())
}

pub fn assertion(cx: &mut Compiler, condition: Operand, span: Span) -> Lowered<()> {
    let words: Vec<&str> = cx.program.source().slice(condition.span).split_whitespace().collect();
    let message = format!("the assertion `{}` fails", words.join(" "));
    let holds = conversions::truth(cx, condition)?;
    cx.unless(holds, span, |cx| fail(cx, Failure::Assertion, &message, span))
}

/// The characters that `printf` or `std::format` makes of the values.
pub fn formatted(
    cx: &mut Compiler,
    style: FormatStyle,
    format: Operand,
    values: Vec<Operand>,
    span: Span,
) -> Lowered<Operand> {
    let mut inputs = Vec::new();
    let mut input_types = Vec::new();
    for value in iter::once(format).chain(values) {
        let mut value = conversions::read(cx, value)?;
        // The machine formats only interned text, so the library reads a string out of memory first.
        let may_be_in_memory = value.ty.pointee() == Some(&Type::CHAR) && value.known().is_none();
        if may_be_in_memory || value.place().is_some() {
            value = calls::call_library(cx, "__text", vec![value], span)?;
        }
        let (input, ty) = conversions::scalar(cx, value)?;
        inputs.push(input);
        input_types.push(ty);
    }
    let text = cx.code.ask(Service::Format(style, input_types.into()), &inputs, span);
    Ok(Operand::value(text, types::text(cx), span))
}
