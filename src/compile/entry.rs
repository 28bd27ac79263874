//! Lowers the whole unit, and builds the function that the first thread runs.

use super::functions::Routine;
use super::operand::{Form, Operand};
use super::scope::{GLOBAL, LIBRARY, Value};
use super::{Lowered, Lowerer};
use crate::program::address;
use crate::program::code::{FunctionId, Input, Op, Service};
use crate::program::types::Type;
use crate::syntax::tree::*;
use crate::syntax::{Dialect, ImplicitKind};
use crate::text::{Diagnostic, Span};

/// The entry has no source of its own.
pub const NOWHERE: Span = Span { start: u32::MAX, end: u32::MAX };

impl<'a> Lowerer<'a> {
    pub fn defines_main(&self) -> bool {
        self.unit
            .items
            .iter()
            .any(|item| matches!(item, Item::Function(function) if &*function.name.last.name == "main"))
    }

    pub fn whole_program(&mut self) -> Lowered<()> {
        let unit = self.unit;
        self.in_scope(LIBRARY, |this| unit.library.iter().try_for_each(|item| this.declare(item)))?;
        let library_routines = self.routines.len();
        if unit.dialect == Dialect::Litmus {
            self.declare_litmus_locations()?;
        } else {
            unit.items.iter().try_for_each(|item| self.declare(item))?;
            self.declare_implicit_globals()?;
        }
        let mut roots = Vec::new();
        for thread in &unit.threads {
            self.routines.push(Routine {
                declaration: &thread.function,
                definition: &thread.function,
                scope: GLOBAL,
                receiver: None,
            });
            let function =
                self.instance((self.routines.len() - 1, Vec::new(), Vec::new()), GLOBAL, thread.function.span);
            roots.push((
                format!("{}{}", if unit.dialect == Dialect::Litmus { 'P' } else { 'T' }, thread.label),
                function,
            ));
        }
        self.lower_user_functions(library_routines..self.routines.len() - roots.len())?;
        if roots.is_empty() && !self.defines_main() {
            roots = self.uncalled_functions(library_routines)?;
        }
        let is_usable = |name: &String| {
            name.len() <= 4
                && roots.iter().filter(|(other, _)| other == name).count() == 1
                && (name != "T0" || unit.dialect == Dialect::Fragment)
        };
        let keeps_labels = roots.iter().take(crate::limits::THREADS).all(|(name, _)| is_usable(name));
        self.program.root_threads = (1..)
            .zip(&roots)
            .map(|(number, (name, _))| if keeps_labels { name.clone() } else { format!("T{number}") })
            .collect();
        self.concurrency.has_threads |= !roots.is_empty();
        self.program.entry = self.entry(&roots)?;
        self.lower_pending()?;
        self.finish_thread_locals()?;
        self.finish_exit()?;
        if !self.is_frozen() && unit.litmus.is_none() {
            self.watch_address_arithmetic();
            self.warn_of_orders();
        }
        match &unit.litmus {
            Some(test) => self.report_litmus_variables(test.span)?,
            None => self.shorten_register_names(),
        }
        Ok(())
    }

    fn declare_implicit_globals(&mut self) -> Lowered<()> {
        for implicit in self.unit.implicit.iter().filter(|implicit| implicit.kind != ImplicitKind::Register) {
            if self.visible_value(&implicit.name).is_none_or(|value| matches!(value, Value::Routines(_))) {
                let ty = if implicit.kind == ImplicitKind::Atomic {
                    self.atomic_type(Type::INT, NOWHERE)?
                } else {
                    Type::INT
                };
                self.reported_global(&implicit.name, &ty, Span::default())?;
            }
        }
        Ok(())
    }

    /// Even a function that nothing calls must make sense.
    fn lower_user_functions(&mut self, routines: std::ops::Range<usize>) -> Lowered<()> {
        for id in routines {
            let routine = self.routines[id];
            let in_template = self.classes.iter().any(|class| {
                class.origin.is_some() && self.visible_scopes(routine.scope).any(|scope| scope == class.scope)
            });
            let is_local = routine.receiver.is_some_and(|class| self.classes[class].is_closure);
            if !routine.is_generic()
                && !in_template
                && !is_local
                && matches!(routine.definition.body, Body::Block(_))
                && !routine.definition.span.in_library()
            {
                self.plain_instance(id, routine.definition.span)?;
            }
        }
        self.lower_pending()
    }

    fn lower_pending(&mut self) -> Lowered<()> {
        while let Some(function) = self.pending.pop_front() {
            self.lower_function(function)?;
        }
        Ok(())
    }

    fn uncalled_functions(&mut self, first: usize) -> Lowered<Vec<(String, FunctionId)>> {
        let mut roots = Vec::new();
        for id in first..self.routines.len() {
            let Routine { definition, scope, .. } = self.routines[id];
            let is_free = self.classes.iter().all(|class| class.scope != scope) && !self.routines[id].is_generic();
            let is_called = self.referenced.contains(&definition.name.last.name) || definition.specifiers.is_constexpr;
            if is_free && !is_called && definition.parameters.is_empty() && matches!(definition.body, Body::Block(_)) {
                roots.push((format!("T{}", roots.len() + 1), self.plain_instance(id, definition.span)?));
            }
        }
        if roots.is_empty() {
            let help =
                "write `main`, or functions without parameters, or statements under headings such as `// Thread 1:`";
            return Err(Diagnostic::new(Span::default(), "nothing in this program runs").with_help(help.to_owned()));
        }
        Ok(roots)
    }

    fn entry(&mut self, roots: &[(String, FunctionId)]) -> Lowered<FunctionId> {
        let code_of = |function| Input::Constant(address::function(function));
        self.synthesize("", NOWHERE, |this| {
            for initializer in this.ordered_initializers()? {
                this.emit_call(code_of(initializer), Input::ZERO, &[], &Type::Void, NOWHERE)?;
            }
            this.builder.emit(Op::Service(Service::Begin), &[], NOWHERE);
            for (_, function) in roots {
                let result = this.result_type(*function, NOWHERE)?;
                let destination = if result.class().is_some() {
                    Input::Register(this.allocate("result", &result, NOWHERE))
                } else {
                    Input::ZERO
                };
                this.builder.emit(
                    Op::Spawn(Box::new([destination != Input::ZERO])),
                    &[code_of(*function), destination, Input::ZERO],
                    NOWHERE,
                );
            }
            if let (true, Some(Value::Routines(mains))) = (roots.is_empty(), this.value_in(GLOBAL, "main")) {
                let main = this.plain_instance(mains[0], NOWHERE)?;
                // `argc` is 1, and nothing may look at `argv`.
                let arguments = [Input::Constant(1), Input::ZERO, Input::ZERO];
                this.emit_call(
                    code_of(main),
                    Input::ZERO,
                    &arguments[..this.instances[main].parameters.len().min(3)],
                    &Type::INT,
                    NOWHERE,
                )?;
                let definition = this.routines[mains[0]].definition;
                this.note_arguments_of_main(definition);
                if this.has_exit_list() {
                    this.run_exit_list(definition.span.last_byte());
                }
            }
            Ok(Input::ZERO)
        })
    }

    /// Starts a thread on `callee`, which must take these arguments by value. They move to the new thread.
    pub fn spawn(&mut self, callee: Operand, arguments: Vec<Operand>, span: Span) -> Lowered<Operand> {
        self.concurrency.has_threads = true;
        let (target, ty) = match &callee.form {
            Form::Routines(routines, _) => {
                let chosen = self.best(routines, &[], &arguments, super::overload::Conversions::All, span)?;
                let function = chosen
                    .ok_or_else(|| self.no_match("thread", &arguments, span))
                    .and_then(|chosen| self.instantiate_candidate(&chosen, span))?;
                (Input::Constant(address::function(function)), self.function_type(function, span)?.pointer())
            }
            _ => self.scalar(callee)?,
        };
        let Some(Type::Function(signature)) = ty.pointee() else {
            return Err(Diagnostic::new(span, "a thread needs a function"));
        };
        let (mut inputs, mut moved) = (vec![target, Input::ZERO, Input::ZERO], vec![false, false]);
        for (argument, ty) in arguments.into_iter().zip(&signature.parameters) {
            moved.push(!ty.is_value());
            inputs.push(if ty.is_value() {
                self.converted_value(argument, ty, super::init::Style::Copy)?
            } else {
                let object = self.materialize(argument, ty).and_then(|object| self.place_of(&object))?;
                self.release_cleanup(object);
                object.base
            });
        }
        Ok(Operand::value(self.builder.compute(Op::Spawn(moved.into()), &inputs, span), Type::SIZE, span))
    }

    /// CppMem's `{{{ … ||| … }}}`
    pub fn parallel(&mut self, threads: &'a [Expr], end: Span) -> Lowered<()> {
        let mut started = Vec::new();
        for thread in threads {
            let body = self.expr(thread)?;
            started.push(self.call_library("__start", vec![body], thread.span).and_then(|id| self.scalar(id))?.0);
        }
        started.into_iter().for_each(|thread| self.builder.emit(Op::Join, &[thread], end));
        Ok(())
    }
}
