//! Functions that cannot be written in C++: those that the library in `assets/library` is built on, and a few more.

use super::init::Style;
use super::operand::{Form, Operand};
use super::scope::TemplateValue;
use super::{Lowered, Lowerer};
use crate::program::Storage;
use crate::program::code::{Failure, FormatStyle, Input, Op, Service};
use crate::program::sync::SyncOp;
use crate::program::types::{Binding, Scalar, Type};
use crate::syntax::tree::{BinaryOp, Expr, Path};
use crate::text::{Diagnostic, Span};

/// Those that are one instruction on scalar arguments, with the number of arguments and the result's type.
fn primitive(name: &str, text: Type) -> Option<(Op, usize, Type)> {
    let service = Op::Service;
    Some(match name {
        "__join" => (Op::Join, 1, Type::Void.pointer()),
        "__free" => (Op::Delete(Storage::Raw), 1, Type::Void),
        "__thread_id" => (service(Service::ThreadId), 0, Type::SIZE),
        "__next_thread_id" => (service(Service::NextThreadId), 0, Type::SIZE),
        "__detach" => (service(Service::Detach), 1, Type::Void),
        "__exit_thread" => (service(Service::ExitThread), 1, Type::Void),
        "__exit_program" => (service(Service::ExitProgram), 0, Type::Void),
        "__abort" => (service(Service::Fail(Failure::Assertion)), 1, Type::Void),
        "__undefined" => (service(Service::Fail(Failure::Undefined)), 1, Type::Void),
        "__unsupported" => (service(Service::Fail(Failure::Unsupported)), 1, Type::Void),
        "__print" => (service(Service::Print), 1, Type::Void),
        "__is_text" => (service(Service::IsText), 1, Type::BOOL),
        "__length" => (service(Service::TextLength), 1, Type::SIZE),
        "__concatenate" => (service(Service::Concatenate), 2, text),
        "__substring" => (service(Service::Substring), 3, text),
        _ => return None,
    })
}

#[rustfmt::skip]
const OTHERS: &[&str] = &[
    "__copy_bytes", "__fill_bytes", "__offset_of", "__at_exit", "__run_exit_list", "__end_life", "__refuse", "__same_members",
    "assert", "move", "forward", "addressof", "kill_dependency", "invoke", "malloc", "calloc", "printf", "format",
    "__printf", "__spawn", "__allocate", "__destroy", "__copy_bits",
];

impl<'a> Lowerer<'a> {
    pub fn fail(&mut self, failure: Failure, message: &str, span: Span) -> Lowered<()> {
        let message = self.text(message, span)?;
        self.builder.emit(Op::Service(Service::Fail(failure)), &[Input::Constant(message)], span);
        Ok(())
    }

    /// `None` if the name is not one of them.
    pub fn intrinsic(&mut self, path: &'a Path, arguments: &'a [Expr], span: Span) -> Lowered<Option<Operand>> {
        let name = &*path.last.name;
        if let Some((op, _, result)) =
            primitive(name, self.text_type()).filter(|(_, count, _)| *count == arguments.len())
        {
            let inputs = self
                .arguments(arguments)?
                .into_iter()
                .map(|value| self.scalar(value).map(|(input, _)| input))
                .collect::<Lowered<Vec<_>>>()?;
            return Ok(Some(Operand::value(self.builder.compute(op, &inputs, span), result, span)));
        } else if name == "__has" {
            return self.type_trait(path, arguments, span).map(Some);
        } else if let Some(op) = SyncOp::from_intrinsic(name) {
            return self.sync_operation(op, arguments, span).map(Some);
        } else if !OTHERS.contains(&name) {
            return self.atomic_function(name, arguments, span);
        }
        let mut rest = self.unordered_arguments(arguments, span)?;
        let misused =
            Diagnostic::new(span, format!("`{name}` cannot take {}", crate::text::count(rest.len(), "argument")));
        let first = if rest.is_empty() { return Err(misused) } else { rest.remove(0) };
        let explicit = self.template_values(path.last.arguments.as_deref().unwrap_or_default())?;
        let done = Operand::void(span);
        Ok(Some(match (name, &mut rest[..], &explicit[..]) {
            ("assert", [], _) => self.assertion(first, span).map(|()| done)?,
            ("forward", [], [TemplateValue::Type(Type::Reference(_, Binding::Mutable | Binding::Const))]) => first,
            ("move" | "forward", [], _) => first.moved(),
            ("move", [_, _], _) => self.call_library("__move_range", [vec![first], rest].concat(), span)?,
            ("__fill_bytes", [byte, bytes], _) => self.fill_bytes(&first, byte, bytes, span).map(|()| done)?,
            ("__copy_bytes", [from, bytes], _) => self.copy_bytes(&first, from, bytes, span).map(|()| done)?,
            ("__offset_of", [member], _) => self.offset_of(&first, member, span)?,
            ("__at_exit", [], _) => {
                let (function, _) = self.scalar(first)?;
                self.exit.is_used_by_any_thread = true;
                self.call_at_exit(function, Input::ZERO, span);
                done
            }
            ("__run_exit_list", [], _) => {
                self.exit.is_used_by_any_thread = true;
                self.run_exit_list(span);
                done
            }
            ("addressof", [], _) => Operand::value(self.address_of(&first)?, first.qualified_type().pointer(), span),
            ("kill_dependency", [], _) => {
                let (value, ty) = self.scalar(first)?;
                Operand::value(self.builder.compute(Op::KillDependency, &[value], span), ty, span)
            }
            ("invoke", ..) => self.invoke(first, rest, span)?,
            ("__spawn", ..) => self.spawn(first, rest, span)?,
            ("malloc", [], _) => self.size_argument(&first).map(|bytes| self.malloc(bytes, false, span))?,
            ("calloc", [each], _) => {
                let (count, each) = (self.size_argument(&first)?, self.size_argument(each)?);
                let bytes = self.builder.binary(BinaryOp::Mul, Scalar::U64, count, each, span);
                self.malloc(bytes, true, span)
            }
            ("__allocate", [owner], [TemplateValue::Type(element)]) => {
                let count = self.size_argument(&first)?;
                self.allocate_elements(element.clone().pointer(), count, owner.clone(), span)?
            }
            ("__destroy", [], _) => self.destroy(self.place_of(&first)?, &first.ty, span).map(|()| done)?,
            ("__refuse", [], _) => {
                let what = first.known().and_then(|text| self.program.interned.text(text)).unwrap_or_default();
                return Err(Diagnostic::unsupported(span, String::from_utf8_lossy(&what)));
            }
            ("__same_members", [other], _) => {
                let ty = first.ty.clone();
                let (own, others) = (self.atomic_operand(first, &ty)?, self.atomic_operand(other.clone(), &ty)?);
                Operand::value(self.builder.binary(BinaryOp::Eq, Scalar::U64, own, others, span), Type::BOOL, span)
            }
            ("__end_life", [], _) => self.end_life(self.place_of(&first)?, &first.ty, span).map(|()| done)?,
            ("__copy_bits", [from], _) => {
                let cells = self.size_of(&first.ty, span)?.cells;
                self.copy_cells(self.place_of(&first)?, self.place_of(from)?, cells, span).map(|()| done)?
            }
            ("format", ..) => self
                .format(FormatStyle::Braces, first, rest, span)
                .and_then(|text| self.call_library("__string", vec![text], span))?,
            ("__printf", ..) => self.format(FormatStyle::Printf, first, rest, span)?,
            ("printf", ..) => self
                .format(FormatStyle::Printf, first, rest, span)
                .and_then(|text| self.call_library("__put", vec![text], span))?,
            _ => return Err(misused),
        }))
    }

    /// `__has<T>("question")`, on which `<type_traits>` is built.
    fn type_trait(&mut self, path: &'a Path, arguments: &'a [Expr], span: Span) -> Lowered<Operand> {
        let subjects = self.template_values(path.last.arguments.as_deref().unwrap_or_default())?;
        let question = self.arguments(arguments)?.first().and_then(|text| self.program.interned.text(text.known()?));
        let ([TemplateValue::Type(ty)], Some(question)) = (&subjects[..], question) else {
            return Err(Diagnostic::new(span, "`__has` takes a type and a string"));
        };
        let scalar = if let Type::Scalar(scalar) = ty.unqualified() { Some(*scalar) } else { None };
        let answer = match &question[..] {
            b"integer" => scalar.is_some_and(|scalar| !scalar.is_float()),
            b"float" => scalar.is_some_and(Scalar::is_float),
            b"sign" => scalar.is_some_and(|scalar| scalar.is_signed() || scalar.is_float()),
            b"pointer" => ty.unqualified().pointee().is_some(),
            b"enum" => matches!(ty.unqualified(), Type::Enum(_)),
            _ => return Err(Diagnostic::new(span, "`__has` does not know this question")),
        };
        Ok(Operand::constant(answer.into(), Type::BOOL, span))
    }

    fn size_argument(&mut self, value: &Operand) -> Lowered<Input> {
        self.converted_value(value.clone(), &Type::SIZE, Style::Copy)
    }

    fn assertion(&mut self, condition: Operand, span: Span) -> Lowered<()> {
        let text = self.program.source.slice(condition.span).split_whitespace().collect::<Vec<_>>().join(" ");
        let holds = self.truth(condition)?;
        let fails = self.is_zero(holds, span);
        self.when(fails, span, |this| this.fail(Failure::Assertion, &format!("the assertion `{text}` fails"), span))
    }

    fn format(&mut self, style: FormatStyle, template: Operand, values: Vec<Operand>, span: Span) -> Lowered<Operand> {
        let (mut inputs, mut types) = (Vec::new(), Vec::new());
        for value in std::iter::once(template).chain(values) {
            let mut value = self.read(value)?;
            if matches!(value.form, Form::Place(_))
                || (value.ty.pointee() == Some(&Type::CHAR) && value.known().is_none())
            {
                value = self.call_library("__text", vec![value], span)?;
            }
            let (input, ty) = self.scalar(value)?;
            inputs.push(input);
            types.push(ty);
        }
        Ok(Operand::value(
            self.builder.compute(Op::Service(Service::Format(style, types.into())), &inputs, span),
            self.text_type(),
            span,
        ))
    }

    /// The first argument is the object's cell.
    fn sync_operation(&mut self, op: SyncOp, arguments: &'a [Expr], span: Span) -> Lowered<Operand> {
        let mut arguments = self.arguments(arguments)?.into_iter();
        let cell = arguments.next().ok_or_else(|| Diagnostic::new(span, "expected an object to synchronise on"))?;
        let mut inputs = vec![self.address_of(&cell)?];
        for operand in arguments {
            inputs.push(self.scalar(operand)?.0);
        }
        Ok(Operand::value(self.builder.compute(Op::Sync(op), &inputs, span), Type::LONG, span))
    }
}
