//! The free functions on atomics: `<atomic>`'s, `<stdatomic.h>`'s and the compiler's `__atomic_` builtins.

use super::atomics::{Cell, METHODS, Orders};
use super::operand::Operand;
use super::{Lowered, Lowerer};
use crate::program::OrderRole;
use crate::program::arithmetic::Fetch;
use crate::program::code::{Input, Op};
use crate::syntax::tree::Expr;
use crate::syntax::{Diagnostic, Span};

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
        let Some(function) = recognise(name) else { return Ok(None) };
        let mut values = self.arguments(arguments)?;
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
}
