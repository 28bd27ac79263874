//! What is still to be done when the scopes and full expressions around the current place end.

use std::mem;

use crate::compile::place::Place;
use crate::program::code::Register;
use crate::program::types::Type;

#[derive(Clone)]
pub enum Cleanup {
    /// Destroy the object and release its storage.
    Object(Register, Type),
    /// Report a register's final value under this number.
    Observe(u32, Place),
    /// An `atomic_ref` to the object whose address the register holds goes out of scope.
    Borrowed(Register),
    /// The temporaries of an operand that ran only if the register is not 0.
    If(Register, Vec<Cleanup>),
}

/// A stack, oldest first. A scope is known by the depth at which it began.
#[derive(Default)]
pub struct Cleanups {
    due: Vec<Cleanup>,
    may_have_printed: bool,
}

impl Cleanups {
    pub fn depth(&self) -> usize {
        self.due.len()
    }

    pub fn push(&mut self, cleanup: Cleanup) {
        self.due.push(cleanup);
    }

    pub fn extend(&mut self, cleanups: impl IntoIterator<Item = Cleanup>) {
        self.due.extend(cleanups);
    }

    pub fn since(&self, depth: usize) -> &[Cleanup] {
        self.due.get(depth..).unwrap_or_default()
    }

    /// The types of the objects among those.
    pub fn objects_since(&self, depth: usize) -> impl Iterator<Item = &Type> {
        self.since(depth).iter().filter_map(|cleanup| match cleanup {
            Cleanup::Object(_, ty) => Some(ty),
            _ => None,
        })
    }

    pub fn has_borrow(&self) -> bool {
        self.due.iter().any(|cleanup| matches!(cleanup, Cleanup::Borrowed(_)))
    }

    pub fn take_since(&mut self, depth: usize) -> Vec<Cleanup> {
        self.due.split_off(depth)
    }

    pub fn forget_since(&mut self, depth: usize) {
        self.due.truncate(depth);
    }

    /// Takes over the destruction of a temporary.
    pub fn release(&mut self, temporary: Place) -> Option<Cleanup> {
        self.release_since(0, temporary)
    }

    /// The same, but only of one that was made since `depth`.
    pub fn release_since(&mut self, depth: usize, temporary: Place) -> Option<Cleanup> {
        let address = temporary.base.register()?;
        let is_its = |cleanup: &Cleanup| matches!(cleanup, Cleanup::Object(register, _) if *register == address);
        let position = self.since(depth).iter().rposition(is_its)?;
        Some(self.due.remove(depth + position))
    }

    /// What a statement prints goes out in one piece when it ends.
    pub fn note_possible_output(&mut self) {
        self.may_have_printed = true;
    }

    pub(super) fn take_possible_output(&mut self) -> bool {
        mem::take(&mut self.may_have_printed)
    }
}
