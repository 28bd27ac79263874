//! What herd7 does differently from C: parameters name locations, and registers belong to the whole thread.

use super::scope::{GLOBAL, Value};
use super::{Lowered, Lowerer};
use crate::program::code::Input;
use crate::program::types::Type;
use crate::program::{Holder, Observed};
use crate::syntax::tree::{self, *};
use crate::text::{Diagnostic, Span};

impl<'a> Lowerer<'a> {
    pub fn declare_litmus_locations(&mut self) -> Lowered<()> {
        let parameters = || self.unit.threads.iter().flat_map(|thread| thread.function.parameters.iter());
        let mut pointers = Vec::new();
        for variable in tree::variables(&self.unit.items) {
            match &variable.initializer {
                Initializer::Value(Expr { kind: ExprKind::Name(target), .. }) => pointers.push((variable, target)),
                Initializer::Value(Expr { kind: ExprKind::Unary(UnaryOp::AddressOf, of), .. })
                    if let ExprKind::Name(target) = &of.kind =>
                {
                    pointers.push((variable, target))
                }
                _ => self.static_variable(variable)?,
            }
        }
        for (variable, target) in pointers {
            let (target, ty) = self.litmus_location(&target.last.name, &Type::INT, target.span)?;
            let place = self.reported_global(&variable.name.last.name, &ty.pointer(), variable.name.span)?;
            let initializer = self.synthesize("", variable.name.span, |this| {
                this.builder.store(place, Input::Constant(target), false, variable.name.span);
                Ok(Input::ZERO)
            })?;
            self.initializers.push_back(super::statics::Initialization { function: initializer, object: None });
        }
        for parameter in parameters() {
            let ty = self.resolve(&parameter.ty)?;
            let (Some(name), Some(pointee)) = (&parameter.name, ty.pointee()) else {
                return Err(Diagnostic::new(
                    parameter.ty.span,
                    "a thread's parameter must be a named pointer, such as `int* x`",
                ));
            };
            self.litmus_location(name, pointee.without_atomic(), parameter.ty.span)?;
        }
        Ok(())
    }

    /// The address and type of a location, which is created as a `ty` of 0 if it is new.
    fn litmus_location(&mut self, name: &Name, ty: &Type, span: Span) -> Lowered<(u64, Type)> {
        let (place, ty) = match self.scopes[GLOBAL].values.get(name) {
            Some(Value::Variable(location)) => (location.place, location.ty.clone()),
            _ => (self.in_scope(GLOBAL, |this| this.reported_global(name, ty, span))?, ty.clone()),
        };
        let element = if let Type::Array(element, _) = &ty { element } else { &ty };
        Ok((place.base.constant().unwrap_or(0), element.without_atomic().clone()))
    }

    pub fn declare_litmus_thread(&mut self, function: &'a Function, label: &str) -> Lowered<()> {
        for name in function.parameters.iter().filter_map(|parameter| parameter.name.as_ref()) {
            let (address, ty) = self.litmus_location(name, &Type::INT, function.span)?;
            self.define_value(name, Value::Constant(address, ty.pointer()));
        }
        let (mut declared, mut assigned) = (Vec::new(), Vec::new());
        if let Body::Block(body) = &function.body {
            tree::walk(body, &mut |statement| match &statement.kind {
                StmtKind::Declare(items) => declared.extend(
                    tree::variables(items).map(|variable| (variable.name.last.name.clone(), Some(&variable.ty))),
                ),
                StmtKind::Expr(Expr { kind: ExprKind::Assign(None, target, _), .. })
                    if let ExprKind::Name(path) = &target.kind =>
                {
                    assigned.push((path.last.name.clone(), None));
                }
                _ => {}
            });
        }
        let reported = self
            .litmus_variables()
            .into_iter()
            .filter_map(|(name, _)| Some((name.strip_prefix(label)?.strip_prefix(':')?.into(), None)));
        for (name, written) in declared.into_iter().chain(assigned).chain(reported) {
            if !self.scopes[self.builder.scope].values.contains_key(&name) {
                let ty = written.map_or(Ok(Type::INT), |ty| self.resolve(ty))?;
                if !ty.is_value() {
                    return Err(Diagnostic::unsupported(
                        written.map_or(function.span, |ty| ty.span),
                        "registers that are not scalars",
                    ));
                }
                self.declare_register(&name, ty, function.span);
            }
        }
        Ok(())
    }

    pub fn assign_litmus_register(&mut self, variable: &'a Variable) -> Lowered<()> {
        let (Initializer::Value(value), Some(register)) =
            (&variable.initializer, self.visible_value(&variable.name.last.name))
        else {
            return Ok(());
        };
        let (value, register) = (self.expr(value)?, self.value_operand(register, "", variable.name.span)?);
        self.assign(None, register, value, variable.name.span).map(drop)
    }

    /// herd7 adds bytes to a pointer and finds no location there, so it drops the execution.
    pub fn litmus_offset(&mut self, pointer: Input, count: Input, span: Span) -> Lowered<Input> {
        if count != Input::ZERO {
            self.warn(Diagnostic::new(span, "as in herd7, executions in which this offset is not 0 are left out"));
        }
        self.discard_when(count, span)?;
        Ok(self.builder.index(pointer, count, 1, None, span))
    }

    /// What the test's last lines name, each with whether only the filter does.
    fn litmus_variables(&self) -> Vec<(&'a str, bool)> {
        let Some(test) = &self.unit.litmus else { return Vec::new() };
        let shown = test
            .condition
            .comparisons()
            .into_iter()
            .map(|(name, _)| name)
            .chain(test.locations.iter().map(String::as_str));
        let filtered = test.filter.iter().flat_map(|filter| filter.comparisons()).map(|(name, _)| (name, true));
        shown.map(|name| (name, false)).chain(filtered).collect()
    }

    pub fn report_litmus_variables(&mut self, span: Span) -> Lowered<()> {
        let wanted = self.litmus_variables();
        for &(name, _) in &wanted {
            if self.program.observed.iter().any(|observed| *observed.name == *name) {
                continue;
            } else if name.contains(':') {
                return Err(Diagnostic::new(
                    span,
                    format!("`{name}` is a register of a thread that the test does not have"),
                ));
            }
            let (array, index) = name.trim_end_matches(']').split_once('[').unwrap_or((name, ""));
            let (start, ty) = self.litmus_location(&array.into(), &Type::INT, span)?;
            let cell = crate::program::address::advance(start, index.parse().unwrap_or(0))
                .and_then(crate::program::address::Address::from_bits);
            if let (Some(cell), false) = (cell, self.program.observed.iter().any(|observed| *observed.name == *name)) {
                self.program.observed.push(Observed {
                    name: name.into(),
                    ty,
                    holder: Holder::Memory(cell),
                    hidden: false,
                });
            }
        }
        for observed in &mut self.program.observed {
            observed.hidden = !wanted.iter().any(|(name, only_filtered)| **name == *observed.name && !only_filtered);
        }
        let conditions = self.unit.litmus.iter().flat_map(|test| test.filter.iter().chain([&test.condition]));
        self.program.constants.extend(conditions.flat_map(|condition| condition.constants()));
        Ok(())
    }
}
