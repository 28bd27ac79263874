//! What runs when `main` returns or a thread calls `exit` ([basic.start.term]).
//!
//! Static objects and `atexit` functions go on a list, whose head is a tuple of a function, its object and the rest of
//! the list. Where only the main thread can touch it, the head is that thread's own and costs no step. Otherwise it is
//! an atomic global, so that the order holds across threads.

use super::operand::Place;
use super::scope::TemplateValue;
use super::{Lowered, Lowerer};
use crate::program::code::{Atomic, FunctionId, Input, Op, RESULT, Service, THIS};
use crate::program::types::Type;
use crate::program::{Order, address};
use crate::text::Span;

#[derive(Default)]
pub struct Exit {
    /// Adds to the list. It takes the function and the object in the two registers that every call passes.
    register: Option<FunctionId>,
    /// Empties the list.
    run: Option<FunctionId>,
    /// The list is added to or emptied by code that any thread may run.
    pub is_used_by_any_thread: bool,
}

#[derive(Clone, Copy)]
enum Head {
    Own(u32),
    Shared(Input),
}

/// The library's classes whose destructors act on threads.
const THREAD_HANDLES: [&str; 2] = ["jthread", "thread"];
/// Those whose destructors only free memory.
const MEMORY_OWNERS: [&str; 6] = ["vector", "deque", "string", "unique_ptr", "shared_ptr", "function"];
/// Without one of these, every thread has been joined when static objects are destroyed.
const LEAVES_THREADS_RUNNING: [&str; 5] = ["detach", "pthread_create", "thrd_create", "exit", "atexit"];

fn order(order: Order) -> Input {
    Input::Constant(order as u64)
}

impl Lowerer<'_> {
    /// Freeing a container at exit only adds steps that nobody wrote, unless something can still use it then.
    pub fn is_destroyed_at_exit(&self, ty: &Type) -> bool {
        let words = &self.unit.vocabulary;
        let is_used_late = self.exit.register.is_some()
            || LEAVES_THREADS_RUNNING.iter().any(|word| words.mentions(word))
            || words.mentions("thread") && !words.mentions("join");
        let frees_memory = is_used_late && !self.is_frozen() && self.destroys(ty, &MEMORY_OWNERS, 0);
        self.defines_main() && (frees_memory || self.destruction_matters(ty))
    }

    pub fn destruction_matters(&self, ty: &Type) -> bool {
        self.destroys(ty, if self.is_frozen() { &THREAD_HANDLES[..1] } else { &THREAD_HANDLES }, 0)
    }

    /// Whether destroying it runs a destructor of the user's, or of one of these classes of the library.
    fn destroys(&self, ty: &Type, classes: &[&str], depth: u32) -> bool {
        let class = match ty.unqualified() {
            Type::Array(element, _) => return self.destroys(element, classes, depth),
            ty @ Type::Class(class) if self.needs_destruction(ty) && depth < 8 => *class,
            _ => return false,
        };
        let layout = &self.program.types.classes[class];
        let arguments = self.classes[class].origin.iter().flat_map(|(_, values)| values);
        let arguments = arguments.filter_map(|value| if let TemplateValue::Type(ty) = value { Some(ty) } else { None });
        let mut parts = arguments.chain(layout.fields.iter().map(|field| &field.ty));
        self.user_destructor(class).is_some() && (!layout.in_library || classes.contains(&&*layout.name))
            || parts.any(|part| self.destroys(part, classes, depth + 1))
    }

    /// A pointer to a function that destroys its `this`.
    pub fn destructor_function(&mut self, ty: &Type, span: Span) -> Lowered<Input> {
        let destroy = |this: &mut Self| this.destroy(Place::at(Input::Register(THIS)), ty, span).map(|()| Input::ZERO);
        self.synthesize("destructor", span, destroy).map(|function| Input::Constant(address::function(function)))
    }

    pub fn destroy_at_exit(&mut self, object: Place, ty: &Type, span: Span) -> Lowered<()> {
        let destructor = self.destructor_function(ty, span)?;
        if self.is_frozen() {
            self.builder.emit(Op::Service(Service::AtThreadExit), &[destructor, object.base, Input::Constant(1)], span);
        } else {
            self.call_at_exit(destructor, object.base, span);
        }
        Ok(())
    }

    pub fn call_at_exit(&mut self, function: Input, object: Input, span: Span) {
        let register = self.exit.register.unwrap_or_else(|| self.reserve(super::entry::NOWHERE));
        self.exit.register = Some(register);
        self.builder.emit(Op::Call, &[Input::Constant(address::function(register)), function, object], span);
    }

    pub fn has_exit_list(&self) -> bool {
        self.exit.register.is_some()
    }

    /// Destroys the calling thread's `thread_local` objects, then empties the list.
    pub fn run_exit_list(&mut self, span: Span) {
        let run = self.exit.run.unwrap_or_else(|| self.reserve(super::entry::NOWHERE));
        self.exit.run = Some(run);
        self.call_plain(run, span);
    }

    /// Called when it is known who uses the list.
    pub fn finish_exit(&mut self) -> Lowered<()> {
        let span = super::entry::NOWHERE;
        let head = if self.has_exit_list() && self.exit.is_used_by_any_thread && self.concurrency.has_threads {
            let ty = self.atomic_type(Type::SIZE, span)?;
            Head::Shared(Input::Constant(self.global("the exit list", &ty, span)?.bits()))
        } else {
            Head::Own(self.thread_slot())
        };
        if let Some(register) = self.exit.register {
            self.define(register, "atexit", |this| {
                this.push_entry(head, span);
                Ok(Input::ZERO)
            })?;
        }
        let Some(run) = self.exit.run else { return Ok(()) };
        self.define(run, "exit", |this| {
            if this.thread_locals.has_destructors {
                this.call_each(span, |this| {
                    Ok(this.builder.compute(Op::Service(Service::NextAtThreadExit), &[], span))
                })?;
            }
            if this.has_exit_list() {
                this.call_each(span, |this| this.pop_entry(head, span))?;
            }
            Ok(Input::ZERO)
        })
    }

    fn push_entry(&mut self, head: Head, span: Span) {
        let builder = &mut self.builder;
        let entry = |rest| [Input::Register(RESULT), Input::Register(THIS), rest];
        match head {
            Head::Own(slot) => {
                let rest = builder.compute(Op::ThreadLocal(slot), &[], span);
                let list = builder.compute(Op::Service(Service::Pack), &entry(rest), span);
                builder.emit(Op::ThreadLocal(slot), &[list], span);
            }
            Head::Shared(cell) => {
                let (rest, again) = (builder.register(), builder.label());
                builder.set(rest, Input::ZERO, span);
                builder.place_loop_head(again, span);
                let list = builder.compute(Op::Service(Service::Pack), &entry(Input::Register(rest)), span);
                let inputs = [cell, order(Order::Release), list, Input::Register(rest)];
                let seen = builder.compute(Op::Atomic(Atomic::CompareExchange { weak: false }), &inputs, span);
                let succeeded = builder.compute(Op::ExchangeSucceeded, &[seen], span);
                builder.set(rest, seen, span);
                builder.jump_unless(succeeded, again, span);
            }
        }
    }

    fn pop_entry(&mut self, head: Head, span: Span) -> Lowered<Input> {
        let entry = match head {
            Head::Own(slot) => self.builder.compute(Op::ThreadLocal(slot), &[], span),
            Head::Shared(cell) => self.builder.compute(Op::Atomic(Atomic::Load), &[cell, order(Order::Acquire)], span),
        };
        self.when(entry, span, |this| {
            let rest = this.member_of(entry, 2, span);
            match head {
                Head::Own(slot) => this.builder.emit(Op::ThreadLocal(slot), &[rest], span),
                Head::Shared(cell) => {
                    this.builder.emit(Op::Atomic(Atomic::Store), &[cell, order(Order::Relaxed), rest], span)
                }
            }
            Ok(())
        })?;
        Ok(entry)
    }

    fn member_of(&mut self, tuple: Input, index: u64, span: Span) -> Input {
        self.builder.compute(Op::Service(Service::Unpack), &[tuple, Input::Constant(index)], span)
    }

    /// Calls the function of each entry that `next` gives, until it gives 0.
    fn call_each(&mut self, span: Span, next: impl FnOnce(&mut Self) -> Lowered<Input>) -> Lowered<()> {
        let again = self.builder.label();
        self.builder.place_label(again);
        let entry = next(self)?;
        self.when(entry, span, |this| {
            let (function, object) = (this.member_of(entry, 0, span), this.member_of(entry, 1, span));
            this.builder.emit(Op::Call, &[function, Input::ZERO, object], span);
            this.builder.jump(again, span);
            Ok(())
        })
    }
}
