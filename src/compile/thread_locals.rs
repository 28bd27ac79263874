//! `thread_local` variables. Each has a function that gives the calling thread's copy, and makes it on first use.
//!
//! A constant initializer runs there and then. Otherwise a block's variable is initialised when control first passes
//! it ([stmt.dcl]), and the first use of any other initialises all such, in order ([basic.start.dynamic]).

use super::operand::Place;
use super::scope::Value;
use super::{Lowered, Lowerer};
use crate::program::code::{FunctionId, Input, Op, Service, THIS};
use crate::program::types::Type;
use crate::program::{Storage, address};
use crate::syntax::tree::Variable;
use crate::text::Span;

#[derive(Default)]
pub struct ThreadLocals {
    slots: u32,
    /// The function that runs `dynamic` once in each thread.
    initialize_all: Option<FunctionId>,
    dynamic: Vec<FunctionId>,
    pub has_destructors: bool,
}

impl<'a> Lowerer<'a> {
    /// A value that each thread keeps for itself, and that starts as 0.
    pub fn thread_slot(&mut self) -> u32 {
        self.thread_locals.slots += 1;
        self.thread_locals.slots - 1
    }

    pub fn thread_local(&mut self, variable: &'a Variable, declared: Type, in_block: bool) -> Lowered<()> {
        let (name, span, ty) = (&variable.name.last.name, variable.name.span, declared.unqualified());
        self.size_of(ty, span)?;
        let is_eager = self.is_frozen() || span.in_library() || self.is_constant_thread_local(variable, ty)?;
        let (slot, storage) = (self.thread_slot(), self.reserve(span));
        let mut accessor = storage;
        if !is_eager && !in_block {
            let all = self.thread_locals.initialize_all.unwrap_or_else(|| self.reserve(span));
            self.thread_locals.initialize_all = Some(all);
            accessor = self.synthesize(name, span, |this| {
                this.call_plain(all, span);
                Ok(this.call_plain(storage, span))
            })?;
        }
        self.define(storage, name, |this| {
            let existing = this.builder.compute(Op::ThreadLocal(slot), &[], span);
            this.when(existing, span, |this| {
                this.builder.emit(Op::Return, &[existing], span);
                Ok(())
            })?;
            let shape = this.shape(name, ty, Storage::Static);
            let address = this.builder.compute(Op::Allocate(shape), &[Input::Constant(1)], span);
            this.builder.emit(Op::ThreadLocal(slot), &[address], span);
            if is_eager {
                this.initialize_copy(variable, address, ty)?;
            }
            Ok(address)
        })?;
        self.define_value(name, Value::ThreadLocal(accessor, declared.clone()));
        let initialize = |this: &mut Self| {
            let address = this.call_plain(storage, span);
            this.initialize_copy(variable, address, ty)
        };
        if !is_eager && in_block {
            self.once_per_thread(span, initialize)?;
        } else if !is_eager {
            let function = self.synthesize(name, span, |this| initialize(this).map(|()| Input::ZERO))?;
            self.thread_locals.dynamic.push(function);
        }
        Ok(())
    }

    fn is_constant_thread_local(&mut self, variable: &'a Variable, ty: &Type) -> Lowered<bool> {
        let this = Place { zeroed: true, ..Place::at(Input::Register(THIS)) };
        let initialize = |lowerer: &mut Self| lowerer.initialize_static(variable, this, ty).map(|()| Input::ZERO);
        match self.synthesize("", variable.name.span, initialize) {
            Ok(initializer) if !self.destruction_matters(ty) => self.is_constant_initializer(initializer, None),
            _ => Ok(false),
        }
    }

    fn initialize_copy(&mut self, variable: &'a Variable, address: Input, ty: &Type) -> Lowered<()> {
        let span = variable.name.span;
        self.initialize_static(variable, Place { zeroed: true, ..Place::at(address) }, ty)?;
        if self.destruction_matters(ty) {
            let destructor = self.destructor_function(ty, span)?;
            self.thread_locals.has_destructors = true;
            self.builder.emit(Op::Service(Service::AtThreadExit), &[destructor, address, Input::ZERO], span);
        }
        Ok(())
    }

    fn once_per_thread(&mut self, span: Span, body: impl FnOnce(&mut Self) -> Lowered<()>) -> Lowered<()> {
        let slot = self.thread_slot();
        let has_run = self.builder.compute(Op::ThreadLocal(slot), &[], span);
        let is_first = self.is_zero(has_run, span);
        self.when(is_first, span, |this| {
            this.builder.emit(Op::ThreadLocal(slot), &[Input::Constant(1)], span);
            body(this)
        })
    }

    /// Calls a synthesized function, which takes nothing.
    pub fn call_plain(&mut self, function: FunctionId, span: Span) -> Input {
        self.builder.compute(Op::Call, &[Input::Constant(address::function(function)), Input::ZERO, Input::ZERO], span)
    }

    /// Called when all the variables are known.
    pub fn finish_thread_locals(&mut self) -> Lowered<()> {
        let Some(all) = self.thread_locals.initialize_all else { return Ok(()) };
        self.define(all, "thread_local", |this| {
            let span = this.builder.origin;
            this.once_per_thread(span, |this| {
                for function in this.thread_locals.dynamic.clone() {
                    this.call_plain(function, span);
                }
                Ok(())
            })?;
            Ok(Input::ZERO)
        })
    }
}
