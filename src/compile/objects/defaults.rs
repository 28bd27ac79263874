//! Initialises an object that is given no values: default-initialisation, and value-initialisation with its zeros.

use std::ops::Range;

use super::constructors::{call_constructor, initialize_fully};
use super::initialization::{InitialValues, Style, construct_from, construct_temporary};
use super::storage::for_each_element;
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::frame::Receiver;
use crate::compile::functions::RoutineId;
use crate::compile::operand::Operand;
use crate::compile::overloads::{self, Request};
use crate::compile::place::{Category, Place};
use crate::compile::{classes, types};
use crate::program::code::{Input, Service};
use crate::program::types::{ClassId, Type};
use crate::syntax::tree::{CONSTRUCTOR, Initializer};
use crate::text::{Diagnostic, Span};

/// What becomes of the scalars that nothing initialises.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blank {
    Indeterminate,
    Zero,
}

pub fn initialize_blank(cx: &mut Compiler, place: Place, ty: &Type, blank: Blank, span: Span) -> Lowered<()> {
    types::lay_out(cx, ty, span)?;
    match ty {
        Type::Array(element, length) => blank_elements(cx, place, element, 0..*length, blank, span),
        Type::Class(class) => blank_class(cx, place, *class, blank, span),
        // Only since C++20 is an atomic value-initialised even without an initializer.
        Type::Atomic(_) if blank == Blank::Indeterminate && !place.zeroed && !cx.is_frozen() => {
            let is_zeroed = cx.code.ask(Service::ZeroesAtomics, &[], span);
            cx.when(is_zeroed, span, |cx| initialize_blank(cx, place, ty, Blank::Zero, span))
        }
        Type::Atomic(value) if value.class().is_some() => {
            let zeros = construct_temporary(cx, value, InitialValues::direct(Vec::new()), span)?;
            construct_from(cx, place, ty, InitialValues::single(zeros, Style::Direct), span)
        }
        Type::Reference(..) => Err(Diagnostic::new(span, "a reference needs an initializer")),
        _ if blank == Blank::Zero || matches!(ty, Type::Atomic(_)) => {
            place.store(&mut cx.code, Input::ZERO, span);
            Ok(())
        }
        _ => Ok(()),
    }
}

fn blank_class(cx: &mut Compiler, place: Place, class: ClassId, blank: Blank, span: Span) -> Lowered<()> {
    if classes::is_bare_storage(cx, class) {
        return Ok(());
    }
    let written = classes::written_routines(cx, class, CONSTRUCTOR);
    if let Some(constructor) = overloads::best(cx, &written, Request::new(&[], span))? {
        return call_constructor(cx, &constructor, Operand::object(place, Type::Class(class), span), Vec::new());
    }
    let declared = classes::own_routines(cx, class, CONSTRUCTOR);
    let takes_nothing = |&id: &RoutineId| cx.functions.routine(id).declaration.parameters.is_empty();
    if !declared.is_empty() && !declared.iter().any(takes_nothing) {
        return Err(overloads::no_match(cx, &cx.layout(class).name, &[], span));
    }
    cx.check_size(span)?;
    for index in 0..cx.classes[class].fields.len() {
        cx.nested(span, |cx| default_member(cx, place, class, index, blank, span))?;
    }
    Ok(())
}

pub fn blank_elements(
    cx: &mut Compiler,
    array: Place,
    element: &Type,
    indices: Range<u64>,
    blank: Blank,
    span: Span,
) -> Lowered<()> {
    let at_present = if array.zeroed { Blank::Zero } else { Blank::Indeterminate };
    let needs_zeros = blank == Blank::Zero && at_present != Blank::Zero;
    if !needs_zeros && is_complete_as(cx, element, at_present) {
        return Ok(());
    }
    for_each_element(cx, [array], cx.cells(element), indices, span, |cx, [place]| {
        initialize_blank(cx, place, element, blank, span)
    })
}

/// Whether storage with these contents already is an object of the type, so that nothing has to run.
fn is_complete_as(cx: &Compiler, ty: &Type, contents: Blank) -> bool {
    match ty.without_bounds() {
        Type::Class(class) => {
            !cx.classes[*class].has_default_initializers()
                && classes::written_routines(cx, *class, CONSTRUCTOR).is_empty()
                && cx.layout(*class).fields.iter().all(|field| is_complete_as(cx, &field.ty, contents))
        }
        Type::Atomic(value) => contents == Blank::Zero && value.is_value(),
        _ => true,
    }
}

/// Initialises a member that is given no value, with its default initializer if it has one.
pub fn default_member(
    cx: &mut Compiler,
    object: Place,
    class: ClassId,
    index: usize,
    blank: Blank,
    span: Span,
) -> Lowered<()> {
    let field = cx.layout(class).fields[index].clone();
    let default = cx.classes[class].fields[index].default;
    let place = object.part(field.offset);
    if matches!(default, Initializer::None) {
        let is_library_state = cx.layout(class).in_library && matches!(field.ty, Type::Atomic(_));
        let blank = if is_library_state { Blank::Zero } else { blank };
        return initialize_blank(cx, place, &field.ty, blank, span);
    }
    // The initializer is lowered here, but sees what it would in a constructor.
    let this = Place { category: Category::Lvalue, zeroed: false, ..object };
    let outer = cx.frame.receiver.replace(Receiver { place: this, class, is_const: false });
    let done = cx.in_scope(cx.classes[class].scope, |cx| initialize_fully(cx, place, &field.ty, default, span));
    cx.frame.receiver = outer;
    done
}
