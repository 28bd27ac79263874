//! The free functions on atomics: `<atomic>`'s, `<stdatomic.h>`'s and the compiler's `__atomic_` and `__sync_` builtins.

use super::atomics::{Cell, METHODS, Orders, SEQ_CST};
use super::operand::{Category, Operand};
use super::{Lowered, Lowerer};
use crate::program::OrderRole;
use crate::program::arithmetic::Fetch;
use crate::program::code::{Input, Op};
use crate::program::types::Type;
use crate::syntax::tree::Expr;
use crate::text::{Diagnostic, Span};

pub fn standard_names() -> impl Iterator<Item = String> {
    let members =
        METHODS.into_iter().flat_map(|(method, _)| [format!("atomic_{method}"), format!("atomic_{method}_explicit")]);
    members.chain(["atomic_thread_fence", "atomic_signal_fence", "atomic_init"].map(String::from))
}

enum Function<'n> {
    Fence {
        between_threads: bool,
    },
    Init,
    Member(&'n str),
    /// `__atomic_add_fetch` and the like.
    ThenFetch(Fetch),
    /// `__atomic_compare_exchange_n`, whose fourth argument says whether it is weak.
    BuiltinCompareExchange,
}

fn recognise(name: &str) -> Option<Function<'_>> {
    let stem = name.trim_start_matches('_').strip_prefix("atomic_")?.trim_start_matches("flag_");
    let stem = stem.trim_end_matches("_explicit").trim_end_matches("_n");
    Some(match stem {
        "thread_fence" | "signal_fence" => Function::Fence { between_threads: stem == "thread_fence" },
        "init" => Function::Init,
        "compare_exchange" if name.starts_with("__") => Function::BuiltinCompareExchange,
        _ if METHODS.iter().any(|(method, _)| *method == stem) => Function::Member(stem),
        _ => {
            Function::ThenFetch(Fetch::ALL.into_iter().find(|fetch| stem.strip_suffix("_fetch") == Some(fetch.name()))?)
        }
    })
}

impl<'a> Lowerer<'a> {
    pub fn atomic_function(&mut self, name: &str, arguments: &'a [Expr], span: Span) -> Lowered<Option<Operand>> {
        if let Some(operation) = name.strip_prefix("__sync_") {
            return self.sync_builtin(operation, arguments, span);
        }
        let Some(function) = recognise(name) else { return Ok(None) };
        let mut values = self.unordered_arguments(arguments, span)?;
        let misused = || {
            Diagnostic::new(span, format!("`{name}` cannot take {}", crate::text::count(arguments.len(), "argument")))
        };
        if let (Function::Fence { between_threads }, 1) = (&function, values.len()) {
            let order = self.order(&Orders { given: values, optional: false, call: span }, 0, OrderRole::Fence)?;
            if *between_threads {
                self.builder.emit(Op::Fence, &[order], span);
            }
            return Ok(Some(Operand::void(span)));
        } else if values.is_empty() {
            return Err(misused());
        }
        let object = self.dereference(values.remove(0))?;
        let cell = Cell { address: self.address_of(&object)?, ty: object.ty.without_atomic().clone() };
        self.atomic_type(cell.ty.clone(), object.span)?;
        if let (true, Some(expected)) = (name.contains("compare_exchange"), values.first_mut()) {
            *expected = self.dereference(expected.clone())?;
        }
        if object.ty.class().is_some() && !self.is_frozen() {
            return self.on_plain_struct(&function, object, values, span).map(Some);
        }
        let adds = matches!(
            function,
            Function::Member("fetch_add" | "fetch_sub") | Function::ThenFetch(Fetch::Add | Fetch::Sub)
        );
        if let (true, Some(bytes)) = (adds && name.starts_with("__") && !self.is_frozen(), values.first_mut()) {
            *bytes = self.in_elements(&cell, bytes.clone())?;
        }
        let result = match (function, values.len()) {
            (Function::Member(member), _) => self.atomic_operation(member, cell, values, false, span)?,
            (Function::Init, 1) => {
                let value = self.atomic_operand(values.remove(0), &cell.ty)?;
                self.builder.store(self.place_of(&object)?, value, false, span);
                Operand::void(span)
            }
            (Function::ThenFetch(fetch), 2) => {
                let order: Input = self.order(
                    &Orders { given: values.split_off(1), optional: false, call: span },
                    0,
                    OrderRole::Update,
                )?;
                self.fetch(fetch, false, &cell, values.remove(0), order, span)?
            }
            (Function::BuiltinCompareExchange, 5) => {
                let member = if values.remove(2).known() == Some(0) {
                    "compare_exchange_strong"
                } else {
                    "compare_exchange_weak"
                };
                self.atomic_operation(member, cell, values, false, span)?
            }
            _ => return Err(misused()),
        };
        Ok(Some(result))
    }

    /// GCC's builtins add bytes to a pointer, where `std::atomic` adds elements.
    fn in_elements(&mut self, cell: &Cell, amount: Operand) -> Lowered<Operand> {
        let Some(element) = cell.ty.pointee() else { return Ok(amount) };
        let size = self.size_of(element, amount.span)?.bytes.max(1) as i64;
        match amount.known().map(|bytes| bytes as i64) {
            _ if size == 1 => Ok(amount),
            Some(bytes) if bytes % size == 0 => Ok(Operand::constant((bytes / size) as u64, Type::LONG, amount.span)),
            _ => Err(Diagnostic::unsupported(
                amount.span,
                "adding bytes to a pointer, other than a constant number of elements",
            )),
        }
    }

    /// The members of a plain struct are separate locations, so the library copies them under a lock.
    fn on_plain_struct(
        &mut self,
        function: &Function<'_>,
        object: Operand,
        values: Vec<Operand>,
        span: Span,
    ) -> Lowered<Operand> {
        let (routine, count) = match function {
            Function::Member("load") => ("__locked_load", 0),
            Function::Member("store" | "exchange") => ("__locked_exchange", 1),
            Function::BuiltinCompareExchange => ("__locked_compare_exchange", 2),
            _ => return Err(Diagnostic::unsupported(span, "this atomic operation on a plain struct")),
        };
        let message = "an atomic builtin on a plain struct is checked as a copy under a lock, \
            which orders more than the builtin promises";
        let help = "declare the object as `std::atomic` or `_Atomic`".to_owned();
        self.concurrency.warnings.push(Diagnostic::new(span, message).with_help(help));
        self.call_library(routine, std::iter::once(object).chain(values.into_iter().take(count)).collect(), span)
    }

    /// The legacy builtins, each of which is a full barrier ("Legacy __sync Built-in Functions" in GCC's manual).
    fn sync_builtin(&mut self, operation: &str, arguments: &'a [Expr], span: Span) -> Lowered<Option<Operand>> {
        let find = |name: Option<&str>| Fetch::ALL.into_iter().find(|fetch| Some(fetch.name()) == name);
        let (gives_old, gives_new) =
            (find(operation.strip_prefix("fetch_and_")), find(operation.strip_suffix("_and_fetch")));
        let swaps = matches!(operation, "val_compare_and_swap" | "bool_compare_and_swap");
        let fetch = gives_old.or(gives_new);
        if !(fetch.is_some() && arguments.len() == 2 || swaps && arguments.len() == 3) {
            return Ok(None);
        }
        let mut values = self.unordered_arguments(arguments, span)?.into_iter();
        let Some(pointer) = values.next() else { return Ok(None) };
        let object = self.dereference(pointer)?;
        let cell = Cell { address: self.address_of(&object)?, ty: object.ty.without_atomic().clone() };
        if !cell.ty.is_value() {
            return Err(Diagnostic::new(object.span, "expected a pointer to an integer or to a pointer"));
        }
        // The operands are read before the barrier.
        let mut values = values.map(|value| self.read(value)).collect::<Lowered<Vec<_>>>()?;
        self.builder.emit(Op::Fence, &[SEQ_CST], span);
        let result = match fetch {
            Some(fetch) => {
                let amount = self.in_elements(&cell, values.remove(0))?;
                self.fetch(fetch, gives_old.is_some(), &cell, amount, SEQ_CST, span)?
            }
            None => {
                let seen = self.materialize(values.remove(0), &cell.ty)?.with_category(Category::Lvalue);
                values.insert(0, seen.clone());
                let succeeded = self.atomic_operation("compare_exchange_strong", cell, values, false, span)?;
                if operation.starts_with("bool") { succeeded } else { self.read(seen)? }
            }
        };
        self.builder.emit(Op::Fence, &[SEQ_CST], span);
        Ok(Some(result))
    }
}
