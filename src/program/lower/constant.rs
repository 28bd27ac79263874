//! Constant expressions, including calls to `constexpr` functions over scalars.

use super::init::Style;
use super::operand::Operand;
use super::{Lowered, Lowerer, passes};
use crate::program::code::{Function, Input, Op, THIS};
use crate::program::types::Type;
use crate::program::{address, arithmetic};
use crate::syntax::Diagnostic;
use crate::syntax::tree::Expr;

const STEPS: u32 = 1_000_000;

impl<'a> Lowerer<'a> {
    /// Lowers an expression for its type alone.
    pub fn unevaluated(&mut self, value: &'a Expr) -> Lowered<Operand> {
        let (length, cleanups, locals) =
            (self.builder.code.len(), self.builder.cleanups.len(), self.builder.locals.len());
        let operand = self.expr(value);
        self.untyped_allocation = None;
        self.builder.code.truncate(length);
        self.builder.cleanups.truncate(cleanups);
        self.builder.locals.truncate(locals);
        operand
    }

    pub fn constant(&mut self, value: &'a Expr) -> Lowered<(u64, Type)> {
        self.constant_of_type(value, None)
    }

    pub fn constant_of_type(&mut self, value: &'a Expr, ty: Option<&Type>) -> Lowered<(u64, Type)> {
        let not_constant = || Diagnostic::new(value.span, "expected a constant that is known at compile time");
        let lower = |this: &mut Self| {
            let operand = this.expr(value)?;
            let (input, ty) = match ty {
                Some(ty) => (this.converted_value(operand, ty, Style::Direct)?, ty.clone()),
                None => this.scalar(operand)?,
            };
            this.builder.emit(Op::Return, &[input], value.span);
            Ok((input, ty))
        };
        let lowered = self.with_builder(self.builder.scope, 0, lower);
        let ((input, ty), builder) =
            lowered.map_err(|error| if error.message.contains("local of another") { not_constant() } else { error })?;
        if let (Input::Constant(folded), 1) = (input, builder.code.len()) {
            return Ok((folded, ty));
        }
        let function = passes::finish(builder, String::new(), value.span, THIS + 1, &self.program.shapes);
        Ok((self.run_constant(&function, &[], &mut STEPS.clone())?.ok_or_else(not_constant)?, ty))
    }

    /// `None` as soon as the code needs memory or does something undefined.
    fn run_constant(&mut self, function: &Function, arguments: &[u64], steps: &mut u32) -> Lowered<Option<u64>> {
        let (mut registers, mut next) = (arguments.to_vec(), 0);
        registers.resize(arguments.len().max(function.registers as usize), 0);
        while let (Some(instruction), 1..) = (function.code.get(next), *steps) {
            (next, *steps) = (next + 1, *steps - 1);
            let value_of = |input: &Input| {
                input.constant().unwrap_or_else(|| input.register().map_or(0, |register| registers[register as usize]))
            };
            let inputs: Vec<u64> = instruction.inputs.iter().map(value_of).collect();
            let result = match instruction.op {
                Op::Return => return Ok(Some(inputs[0])),
                Op::Copy | Op::Use => Some(inputs[0]),
                Op::Binary(op, ty) => arithmetic::binary(op, ty, inputs[0], inputs[1]).ok(),
                Op::Convert(from, to) => arithmetic::convert(inputs[0], from, to).ok(),
                Op::JumpUnless(_) if inputs[0] != 0 => continue,
                Op::Jump(target) | Op::JumpUnless(target) => {
                    next = target as usize;
                    continue;
                }
                Op::Nothing | Op::LoopHead(_) | Op::Service(crate::program::code::Service::Flush) => continue,
                Op::Call if let Some(callee) = address::as_function(inputs[0]).filter(|&id| self.is_constexpr(id)) => {
                    self.nested(instruction.span, |this| {
                        this.lower_function(callee)?;
                        this.run_constant(&this.program.functions[callee].clone(), &inputs[1..], steps)
                    })?
                }
                _ => None,
            };
            let (Some(result), Some(output)) = (result, instruction.output) else { break };
            registers[output as usize] = result;
        }
        Ok(None)
    }
}
