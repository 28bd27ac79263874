//! Warnings for the uses of the library whose results a real run could choose otherwise.

use super::Lowerer;
use super::builder::Cleanup;
use super::functions::Routine;
use super::operand::Place;
use crate::program::code::{Input, Op, Service};
use crate::program::types::Type;
use crate::syntax::tree::Function;
use crate::text::{Diagnostic, Span};

impl Lowerer<'_> {
    /// Called for each call, of which only the user's calls into the library count.
    pub fn note_assumption(&mut self, routine: &Routine<'_>, call: Span) {
        if call.in_library() || !routine.declaration.span.in_library() || self.is_frozen() {
            return;
        }
        let name = self.routine_name(routine);
        let assumption = match name.rsplit("::").next().unwrap_or_default() {
            "now" | "time" | "clock" => {
                "time is not modelled: each look at a clock finds it a second further on, and no other timing is checked"
            }
            "rand" => "this gives one fixed sequence of numbers in each thread, and no other is checked",
            "hardware_concurrency" => "this is taken to be 2, and no other number of cores is checked",
            "join" | "pthread_join" | "thrd_join" => {
                return self.concurrency.joins.extend(self.builder.function.map(|function| (function, call.start)));
            }
            "pthread_exit" if self.has_exit_list() && self.is_in_main(call) => {
                "static objects are not destroyed when `main` ends in this way"
            }
            "thread" | "jthread" | "pthread_create" | "thrd_create"
                if self.builder.cleanups.iter().any(|cleanup| matches!(cleanup, Cleanup::Borrowed(_))) =>
            {
                return self.warn_of_shared_atomic_ref(call);
            }
            _ => return,
        };
        self.assume_once(Diagnostic::new(call, assumption));
    }

    fn assume_once(&mut self, warning: Diagnostic) {
        if self.program.warnings.iter().all(|earlier| earlier.message != warning.message) {
            self.warn(warning);
        }
    }

    fn is_in_main(&self, span: Span) -> bool {
        let mains = self.routines.iter().filter(|routine| &*routine.definition.name.last.name == "main");
        mains.map(|main| main.definition.span).any(|main| main.start < span.start && span.end < main.end)
    }

    pub fn note_arguments_of_main(&mut self, main: &Function) {
        let Some(count) = main.parameters.first().and_then(|parameter| parameter.name.as_ref()) else { return };
        if self.program.source.slice(main.span).matches(&**count).count() > 1 && !self.is_frozen() {
            let message = format!("`{count}` is taken to be 1, and the arguments themselves cannot be read");
            self.warn(Diagnostic::new(main.name.span, message));
        }
    }

    pub fn warn_of_shared_atomic_ref(&mut self, span: Span) {
        let message = "no thread may access the object directly while this `atomic_ref` exists; \
            such an access is found only if it races, or if the thread has the reference in a variable of its own";
        if !span.in_library() && self.concurrency.warnings.iter().all(|earlier| earlier.message != message) {
            self.concurrency.warnings.push(Diagnostic::new(span, message));
        }
    }

    /// If the variable is an `atomic_ref`, forbids plain accesses to its object, and gives that object's address.
    fn borrow(&mut self, variable: Place, ty: &Type, span: Span) -> Option<Input> {
        if !matches!(ty, Type::AtomicRef(_)) || self.is_frozen() {
            return None;
        }
        let object = self.builder.load(variable, false, false, span);
        self.builder.emit(Op::Service(Service::Borrow), &[object], span);
        Some(object)
    }

    pub fn borrow_for_scope(&mut self, variable: Place, ty: &Type, span: Span) {
        let object = self.borrow(variable, ty, span).and_then(Input::register);
        self.builder.cleanups.extend(object.map(Cleanup::Borrowed));
    }

    pub fn borrow_for_ever(&mut self, variable: Place, ty: &Type, span: Span) {
        if self.borrow(variable, ty, span).is_some() {
            self.warn_of_shared_atomic_ref(span);
        }
    }
}
