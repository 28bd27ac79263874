//! Watches an operand being lowered, to learn what it touches.

use super::effects::{Effects, Location, Tracer};
use crate::compile::compiler::Compiler;
use crate::compile::operand::Operand;
use crate::program::code::Input;
use crate::program::types::Field;
use crate::text::Span;

/// The plain members and captures that a function has named so far.
#[derive(Default)]
pub struct NamedMembers(Vec<Location>);

/// Pointers cannot be followed, so a member that is reached through one is known by its name.
pub fn note_member(cx: &mut Compiler, field: &Field, span: Span) {
    if field.ty.without_reference().is_value() && !span.in_library() {
        let (number, _) = cx.caveats.member_names.insert_full(field.name.clone());
        cx.frame.named_members.0.push(Location::Member(number));
    }
}

/// Where an operand began.
pub struct Watch {
    instructions: usize,
    members: usize,
}

impl Watch {
    pub fn start(cx: &Compiler) -> Self {
        Self { instructions: cx.code.position(), members: cx.frame.named_members.0.len() }
    }

    /// The operand is assigned to.
    pub fn note_assignment(self, cx: &mut Compiler) {
        if let Some(&member) = cx.frame.named_members.0[self.members..].last() {
            cx.caveats.assigned.insert(member);
        }
    }

    /// What the operand does, counting the read that is still to come if it is a variable.
    pub fn effects_of(self, cx: &mut Compiler, operand: &Operand) -> Effects {
        if operand.span.in_library() {
            return Effects::default();
        }
        let unread = operand.place().filter(|place| place.value_at_hand().is_none());
        // Its address is computed only for the tracer to follow.
        let end = cx.code.mark();
        let address = unread.map_or(Input::ZERO, |place| place.address(&mut cx.code, operand.span));
        let tracer = Tracer::over(&cx.code.instructions()[self.instructions..]);
        cx.code.rewind(end);

        let location = tracer.locate(address);
        let mut effects = tracer.into_effects();
        effects.reads.extend(&cx.frame.named_members.0[self.members..]);
        if operand.ty.is_atomic() {
            effects.load_atomic(location);
            effects.orders = true;
        } else if operand.ty.is_value() && unread.is_some() {
            effects.reads.insert(location);
        }
        effects
    }
}
