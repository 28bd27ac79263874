//! Constant expressions, and expressions that are never evaluated.

use super::init::Style;
use super::operand::Operand;
use super::{Lowered, Lowerer, passes};
use crate::program::code::{Input, Op, THIS};
use crate::program::types::Type;
use crate::syntax::tree::Expr;
use crate::text::Diagnostic;

impl<'a> Lowerer<'a> {
    /// Lowers an expression for its type alone.
    pub fn unevaluated(&mut self, value: &'a Expr) -> Lowered<Operand> {
        self.without_code(|this| this.expr(value))
    }

    /// Runs `body` and takes back what it emitted.
    pub fn without_code<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let (length, cleanups, locals) =
            (self.builder.code.len(), self.builder.cleanups.len(), self.builder.locals.len());
        self.dry_runs += 1;
        let untyped = self.untyped_allocation.take();
        let result = body(self);
        self.untyped_allocation = untyped;
        self.builder.code.truncate(length);
        self.builder.cleanups.truncate(cleanups);
        self.builder.locals.truncate(locals);
        result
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
        Ok((self.constant_result(&function)?.ok_or_else(not_constant)?, ty))
    }
}
