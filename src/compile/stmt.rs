//! Blocks, branches and loops.

use super::builder::{Label, Target};
use super::init::Style;
use super::operand::{Form, Operand};
use super::{Lowered, Lowerer};
use crate::program::code::Input;
use crate::program::types::Type;
use crate::syntax::tree::*;
use crate::text::{Diagnostic, Span};

impl<'a> Lowerer<'a> {
    /// Runs `body` in a scope of its own, whose variables are destroyed at `end`.
    pub fn scoped(&mut self, end: Span, body: impl FnOnce(&mut Self) -> Lowered<()>) -> Lowered<()> {
        let (scope, locals) = (self.new_scope(self.builder.scope), self.builder.locals.len());
        self.in_scope(scope, |this| this.full_expression(end, body))?;
        let here = self.builder.code.len() as u32;
        self.builder.locals[locals..].iter_mut().for_each(|local| local.live.end = local.live.end.min(here));
        Ok(())
    }

    pub fn block(&mut self, statements: &'a [Stmt], end: Span) -> Lowered<()> {
        self.scoped(end, |this| this.with_labels(statements, Self::statement))
    }

    fn substatement(&mut self, statement: &'a Stmt) -> Lowered<()> {
        self.block(std::slice::from_ref(statement), statement.span.last_byte())
    }

    pub fn statement(&mut self, statement: &'a Stmt) -> Lowered<()> {
        self.nested(statement.span, |this| this.statement_kind(&statement.kind, statement.span))
    }

    fn statement_kind(&mut self, kind: &'a StmtKind, span: Span) -> Lowered<()> {
        let end = span.last_byte();
        match kind {
            StmtKind::Expr(value) => self.evaluate(value),
            StmtKind::Declare(items) => items.iter().try_for_each(|item| match item {
                Item::Variable(variable) => self.local_variable(variable),
                other => self.declare(other),
            }),
            StmtKind::Block(statements) => self.block(statements, end),
            StmtKind::If { constant, setup, test, then, otherwise } => self.scoped(end, |this| {
                setup.iter().try_for_each(|setup| this.statement(setup))?;
                if let (true, Test::Value(test)) = (constant, test) {
                    let taken = if this.constant(test)?.0 != 0 { Some(then) } else { otherwise.as_ref() };
                    return taken.map_or(Ok(()), |taken| this.substatement(taken));
                }
                let (test, done) = (this.test(test, &Type::BOOL)?, this.builder.label());
                this.when(test, span, |this| this.substatement(then).map(|()| this.builder.jump(done, span)))?;
                otherwise.iter().try_for_each(|otherwise| this.substatement(otherwise))?;
                this.builder.place_label(done);
                Ok(())
            }),
            StmtKind::Loop { setup, test, step, body } => self.scoped(end, |this| {
                setup.iter().try_for_each(|setup| this.statement(setup))?;
                let test =
                    |this: &mut Self| test.as_ref().map_or(Ok(Input::Constant(1)), |test| this.test(test, &Type::BOOL));
                this.repeat(
                    span,
                    test,
                    |this| this.substatement(body),
                    |this, _| step.iter().try_for_each(|step| this.evaluate(step)),
                )
            }),
            StmtKind::DoWhile(body, test) => self.repeat(
                span,
                |_| Ok(Input::Constant(1)),
                |this| this.substatement(body),
                |this, exit| {
                    let again =
                        this.full_expression(test.span, |this| this.expr(test).and_then(|value| this.truth(value)))?;
                    this.builder.jump_unless(again, exit, span);
                    Ok(())
                },
            ),
            StmtKind::RangeFor { element, range, body } => {
                self.scoped(end, |this| this.range_for(element, range, body, span))
            }
            StmtKind::Switch { setup, test, body } => self.scoped(end, |this| {
                setup.iter().try_for_each(|setup| this.statement(setup))?;
                this.switch(test, body, span)
            }),
            StmtKind::Case(_) => {
                Err(Diagnostic::unsupported(span, "a case label that is not directly inside its `switch`"))
            }
            StmtKind::Label(name) => self.place_named_label(name, span),
            StmtKind::Goto(name) => self.goto(name, span),
            StmtKind::Break => {
                self.leave(self.builder.breaks.last().copied(), "`break` is not inside a loop or a `switch`", span)
            }
            StmtKind::Continue => {
                self.leave(self.builder.continues.last().copied(), "`continue` is not inside a loop", span)
            }
            StmtKind::Return(value) => self.return_statement(value.as_ref(), span),
            StmtKind::Parallel(threads) => self.scoped(end, |this| this.parallel(threads, end)),
        }
    }

    fn evaluate(&mut self, value: &'a Expr) -> Lowered<()> {
        self.full_expression(value.span, |this| this.expr(value).and_then(|operand| this.discard(operand)))
    }

    pub fn test(&mut self, test: &'a Test, ty: &Type) -> Lowered<Input> {
        let convert = |this: &mut Self, operand| this.converted_value(operand, ty, Style::Direct);
        match test {
            Test::Value(value) => {
                self.full_expression(value.span, |this| this.expr(value).and_then(|operand| convert(this, operand)))
            }
            Test::Declaration(variable) => {
                self.local_variable(variable)?;
                let value = self
                    .visible_value(&variable.name.last.name)
                    .ok_or_else(|| Diagnostic::new(variable.name.span, "expected one variable"))?;
                self.value_operand(value, "", variable.name.span).and_then(|operand| convert(self, operand))
            }
        }
    }

    /// Any loop. `step` runs after each pass and is given the loop's exit.
    fn repeat(
        &mut self,
        span: Span,
        test: impl FnOnce(&mut Self) -> Lowered<Input>,
        body: impl FnOnce(&mut Self) -> Lowered<()>,
        step: impl FnOnce(&mut Self, Label) -> Lowered<()>,
    ) -> Lowered<()> {
        let (head, exit) = (self.builder.label(), self.builder.target());
        self.builder.place_loop_head(head, span);
        self.scoped(span.last_byte(), |this| {
            let goes_on = test(this)?;
            let stops = this.is_zero(goes_on, span);
            this.when(stops, span, |this| this.leave(Some(exit), "", span))?;
            let next: Target = this.builder.target();
            this.builder.breaks.push(exit);
            this.builder.continues.push(next);
            body(this)?;
            this.builder.breaks.pop();
            this.builder.continues.pop();
            this.builder.place_label(next.label);
            step(this, exit.label)
        })?;
        self.builder.jump(head, span);
        self.builder.place_label(exit.label);
        Ok(())
    }

    fn range_for(&mut self, element: &'a Variable, range: &'a Expr, body: &'a Stmt, span: Span) -> Lowered<()> {
        let (mut range, at) = (self.expr(range)?, range.span);
        if let Form::List(values) = &range.form {
            let ty =
                Type::Array(values.first().map_or(Type::INT, |first| first.decayed_type()).into(), values.len() as u64);
            range = self.materialize(range, &ty)?.with_const(!self.is_frozen());
        }
        let range = range.with_category(super::operand::Category::Lvalue);
        let mut bounds = Vec::new();
        for (name, index) in [("begin", 0), ("end", 1)] {
            let bound = if let Type::Array(_, count) = range.ty {
                self.apply_binary(BinaryOp::Add, range.clone(), Operand::constant(count * index, Type::LONG, at), at)?
            } else {
                let methods = self.methods(&range.ty, name, at)?;
                if range.known().is_some_and(|bits| self.program.interned.text(bits).is_some()) {
                    return Err(Diagnostic::unsupported(at, "a range-based `for` over a string literal"));
                } else if methods.is_empty() {
                    return Err(Diagnostic::new(
                        at,
                        format!(
                            "`{}` has no member `{name}()`, and memorder does not support a range-based `for` without",
                            self.type_name(&range.ty)
                        ),
                    ));
                }
                self.call_routines(&methods, &[], Some(range.clone()), Vec::new(), at)?
            };
            let ty = bound.ty.clone();
            bounds.push(self.materialize(bound, &ty)?.with_category(super::operand::Category::Lvalue));
        }
        let (cursor, end) = (&bounds[0], &bounds[1]);
        self.repeat(
            span,
            |this| {
                this.full_expression(at, |this| {
                    this.apply_binary(BinaryOp::Ne, cursor.clone(), end.clone(), at).and_then(|more| this.truth(more))
                })
            },
            |this| {
                this.scoped(span.last_byte(), |this| {
                    this.define_local(element, |this| {
                        Ok(Some((vec![this.apply_unary(UnaryOp::Dereference, cursor.clone(), at)?], Style::Copy)))
                    })?;
                    this.substatement(body)
                })
            },
            |this, _| {
                this.full_expression(at, |this| this.apply_step(BinaryOp::Add, false, cursor.clone(), at).map(drop))
            },
        )
    }
}
