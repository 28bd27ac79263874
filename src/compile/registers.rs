//! The registers of a fragment, a CppMem block or a litmus test, whose final values outcomes report.

use super::builder::Cleanup;
use super::operand::Place;
use super::scope::{self, ScopeId, Value};
use super::{Lowered, Lowerer};
use crate::program::code::Input;
use crate::program::types::Type;
use crate::program::{Holder, Observed};
use crate::syntax::tree::*;
use crate::syntax::{Dialect, ImplicitKind};
use crate::text::Span;

pub struct ThreadRegisters {
    label: String,
    /// The scope around the thread's body.
    scope: ScopeId,
    /// Undeclared registers that nothing has been assigned to yet.
    untyped: Vec<Name>,
}

impl<'a> Lowerer<'a> {
    /// Declares the registers that `function` uses without declaring, if it is a thread of such a dialect.
    pub fn declare_registers(&mut self, function: &'a Function) -> Lowered<()> {
        let Some((_, label)) = self.unit.thread_labels.iter().find(|(span, _)| *span == function.span) else {
            return Ok(());
        };
        self.builder.thread =
            Some(ThreadRegisters { label: label.clone(), scope: self.builder.scope, untyped: Vec::new() });
        if self.unit.dialect == Dialect::Litmus {
            return self.declare_litmus_thread(function, label);
        }
        for implicit in self
            .unit
            .implicit
            .iter()
            .filter(|name| name.kind == ImplicitKind::Register && name.threads.contains(&function.span))
        {
            if self.visible_value(&implicit.name).is_none_or(|value| matches!(value, Value::Routines(_))) {
                self.declare_register(&implicit.name, Type::INT, function.span);
                self.builder.thread.iter_mut().for_each(|thread| thread.untyped.push(implicit.name.clone()));
            }
        }
        Ok(())
    }

    pub fn declare_register(&mut self, name: &Name, ty: Type, span: Span) {
        let register = self.allocate(name, &ty, span);
        let place = Place::at(Input::Register(register));
        self.builder.store(place, Input::ZERO, false, span);
        self.builder.cleanups.push(Cleanup::Object(register, ty.clone()));
        self.builder.show_local(name, &ty, place.base, true);
        self.observe(name, place, &ty);
        self.define_value(name, Value::Variable(scope::Variable::new(place, ty, Some(self.builder.id))));
    }

    fn observed_slot(&mut self, name: &str, ty: &Type) -> Option<u32> {
        let name = format!("{}:{name}", self.builder.thread.as_ref()?.label);
        let observed = &mut self.program.observed;
        let slot = observed.iter().position(|other| *other.name == name).unwrap_or(observed.len());
        if slot == observed.len() {
            observed.push(Observed { name: name.into(), ty: ty.clone(), holder: Holder::Register, hidden: false });
        }
        observed[slot].ty = ty.clone();
        Some(slot as u32)
    }

    fn observe(&mut self, name: &str, place: Place, ty: &Type) {
        let slot = self.observed_slot(name, ty);
        self.builder.cleanups.extend(slot.map(|slot| Cleanup::Observe(slot, place)));
    }

    /// A scalar at the top of a thread is a register, and so is `r1`, `r2`… anywhere in it.
    pub fn observe_declared(&mut self, variable: &Variable) {
        let (Some(thread), name) = (&self.builder.thread, &variable.name.last.name) else { return };
        let is_register =
            self.scopes[self.builder.scope].parent == Some(thread.scope) || crate::syntax::is_register_name(name);
        if let Some(Value::Variable(local)) = self.visible_value(name).filter(|_| is_register)
            && local.ty.is_value()
            && !local.is_reference
        {
            self.observe(name, local.place, &local.ty);
        }
    }

    /// An undeclared register is an `int` unless the first thing assigned to it needs more.
    pub fn type_register(&mut self, target: &Expr, ty: &Type) {
        let (ExprKind::Name(path), Some(thread)) = (&target.kind, &mut self.builder.thread) else { return };
        let Some(position) = thread.untyped.iter().position(|name| path.as_simple() == Some(name)) else { return };
        let (name, scope) = (thread.untyped.remove(position), thread.scope);
        let fits_int =
            self.program.types.arithmetic(ty).is_some_and(|scalar| super::convert::promoted(scalar) == Scalar::I32);
        if let (Some(Value::Variable(register)), true) =
            (self.scopes[scope].values.get_mut(&name), ty.is_value() && !fits_int)
        {
            register.ty = ty.clone();
            self.builder.locals.iter_mut().filter(|local| *local.name == *name).for_each(|local| local.ty = ty.clone());
            self.observed_slot(&name, ty);
        }
    }

    /// `1:r1` becomes `r1` unless another register or a global has that name too.
    pub fn shorten_register_names(&mut self) {
        let bare = |observed: &Observed| observed.name.rsplit(':').next().unwrap_or_default().to_owned();
        let names: Vec<String> = self.program.observed.iter().map(bare).collect();
        for (observed, name) in self.program.observed.iter_mut().zip(&names) {
            if names.iter().filter(|other| *other == name).count() == 1 {
                observed.name = name.as_str().into();
            }
        }
    }

    /// CppMem's `.readsvalue(n)`: executions in which the load reads anything else do not count.
    pub fn reads_value(
        &mut self,
        load: &'a Expr,
        arguments: &'a [Expr],
        span: Span,
    ) -> Lowered<super::operand::Operand> {
        let loaded = self.expr(load).and_then(|loaded| self.read(loaded))?;
        for wanted in self.arguments(arguments)? {
            let differs = self
                .apply_binary(BinaryOp::Ne, loaded.clone(), wanted, span)
                .and_then(|differs| self.truth(differs))?;
            self.discard_when(differs, span)?;
        }
        Ok(loaded)
    }

    pub fn discard_when(&mut self, condition: Input, span: Span) -> Lowered<()> {
        self.when(condition, span, |this| {
            this.builder.emit(crate::program::code::Op::Service(crate::program::code::Service::Discard), &[], span);
            Ok(())
        })
    }
}
