//! `switch`, `goto`, `break`, `continue` and `return`, each of which destroys what it leaves.

use super::builder::{Cleanup, NamedLabel, Target};
use super::init::Style;
use super::operand::{Category, Place};
use super::scope::Value;
use super::{Lowered, Lowerer};
use crate::program::code::{Input, Op, RESULT};
use crate::program::types::{Binding, Scalar, Type};
use crate::syntax::tree::*;
use crate::text::{Diagnostic, Span};

impl<'a> Lowerer<'a> {
    pub fn leave(&mut self, target: Option<Target>, misplaced: &str, span: Span) -> Lowered<()> {
        let target = target.ok_or_else(|| Diagnostic::new(span, misplaced))?;
        self.emit_cleanups(target.cleanups, span)?;
        self.builder.jump(target.label, span);
        Ok(())
    }

    pub fn switch(&mut self, test: &'a Test, body: &'a [Stmt], span: Span) -> Lowered<()> {
        let (value, exit) = (self.test(test, &Type::LONG)?, self.builder.target());
        let (mut labels, mut default) = (Vec::new(), exit.label);
        let label_scope = self.new_scope(self.builder.scope);
        for statement in body {
            if matches!(&statement.kind, StmtKind::Declare(items) if matches!(items[..], [Item::UsingNamespace(_)])) {
                self.in_scope(label_scope, |this| this.statement(statement))?;
            }
            let StmtKind::Case(case) = &statement.kind else { continue };
            let label = self.builder.label();
            labels.push(label);
            match case {
                None => default = label,
                Some(case) => {
                    let wanted = Input::Constant(self.in_scope(label_scope, |this| this.constant(case))?.0);
                    let differs = self.builder.binary(BinaryOp::Ne, Scalar::I64, value, wanted, span);
                    self.builder.jump_unless(differs, label, span);
                }
            }
        }
        self.builder.jump(default, span);
        self.builder.breaks.push(exit);
        let mut labels = labels.into_iter();
        let lower = |this: &mut Self, statement: &'a Stmt| match statement.kind {
            StmtKind::Case(_) if let Some(label) = labels.next() => {
                this.builder.place_label(label);
                this.refuse_skipped_objects(exit.cleanups, statement.span)
            }
            _ => this.statement(statement),
        };
        self.scoped(span.last_byte(), |this| this.with_labels(body, lower))?;
        self.builder.breaks.pop();
        self.builder.place_label(exit.label);
        Ok(())
    }

    fn refuse_skipped_objects(&self, due_before: usize, span: Span) -> Lowered<()> {
        if self
            .builder
            .cleanups
            .iter()
            .skip(due_before)
            .any(|cleanup| matches!(cleanup, Cleanup::Object(_, ty) if !ty.is_value()))
        {
            return Err(Diagnostic::new(span, "this jumps past the declaration of an object: put braces around it"));
        }
        Ok(())
    }

    /// Lowers a block's statements with `lower`, knowing the block's own labels ahead.
    pub fn with_labels(
        &mut self,
        statements: &'a [Stmt],
        mut lower: impl FnMut(&mut Self, &'a Stmt) -> Lowered<()>,
    ) -> Lowered<()> {
        let outer = self.builder.named_labels.len();
        for statement in statements {
            if let StmtKind::Label(name) = &statement.kind {
                let target = self.builder.target();
                self.builder.named_labels.push(NamedLabel {
                    name: name.clone(),
                    target,
                    placed: false,
                    arrivals: Vec::new(),
                });
            }
        }
        for statement in statements {
            lower(self, statement)?;
            // A jump to a label further down keeps alive what this block has declared so far.
            let due = self.builder.cleanups.len();
            self.builder.named_labels[outer..]
                .iter_mut()
                .filter(|named| !named.placed)
                .for_each(|named| named.target.cleanups = due);
        }
        self.builder.named_labels.truncate(outer);
        Ok(())
    }

    pub fn place_named_label(&mut self, name: &Name, span: Span) -> Lowered<()> {
        let due = self.builder.cleanups.len();
        let Some(named) = self.builder.named_labels.iter_mut().rfind(|named| named.name == *name && !named.placed)
        else {
            return Ok(());
        };
        (named.placed, named.target.cleanups) = (true, due);
        let (label, arrivals) = (named.target.label, std::mem::take(&mut named.arrivals));
        arrivals.into_iter().try_for_each(|(due_then, goto)| self.refuse_skipped_objects(due_then, goto))?;
        self.builder.place_loop_head(label, span);
        Ok(())
    }

    pub fn goto(&mut self, name: &Name, span: Span) -> Lowered<()> {
        let Some(named) = self.builder.named_labels.iter_mut().rfind(|named| named.name == *name) else {
            return Err(Diagnostic::new(
                span,
                format!(
                    "there is no label `{name}` in this block or one around it; memorder does not support jumping into a block"
                ),
            ));
        };
        let target = named.target;
        if !named.placed {
            named.arrivals.push((target.cleanups, span));
        }
        self.leave(Some(target), "", span)
    }

    pub fn return_statement(&mut self, value: Option<&'a Expr>, span: Span) -> Lowered<()> {
        let returned =
            self.full_expression(span, |this| value.map_or(Ok(Input::ZERO), |value| this.returned_value(value)))?;
        self.emit_cleanups(0, span)?;
        self.builder.emit(Op::Return, &[returned], span);
        Ok(())
    }

    fn returned_value(&mut self, value: &'a Expr) -> Lowered<Input> {
        let mut operand = self.expr(value)?;
        let deduced = match self.builder.result_binding {
            Some(Binding::Rvalue) if operand.is_lvalue() || self.is_frozen() => {
                operand.qualified_type().reference(Binding::Mutable)
            }
            Some(binding) => operand.qualified_type().reference(binding),
            None => operand.decayed_type(),
        };
        let ty = self.builder.result.get_or_insert(deduced).clone();
        let result = Place::at(Input::Register(RESULT));
        match ty {
            Type::Void if operand.ty == Type::Void => Ok(Input::ZERO),
            Type::Void => Err(Diagnostic::new(value.span, "this function returns `void`, not a value")),
            Type::Reference(..) => self.bind(operand, &ty).and_then(|object| self.address_of(&object)),
            _ if ty.is_value() => self.converted_value(operand, &ty, Style::Copy),
            _ if operand.place().is_some_and(|place| place.base == result.base && place.offset == 0) => Ok(Input::ZERO),
            _ => {
                if let ExprKind::Name(path) = &value.kind
                    && matches!(self.find_value(path)?, Some(Value::Variable(local)) if local.owner.is_some() && !local.is_reference)
                {
                    operand = operand.with_category(Category::Expiring);
                }
                self.initialize(result, &ty, operand, Style::Copy).map(|()| Input::ZERO)
            }
        }
    }
}
