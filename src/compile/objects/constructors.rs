//! Builds an object of a class from one or more values, and does what a constructor does before its body.

use super::aggregates::fill_from_list;
use super::copies::{best_copy, gives_way, memberwise, memberwise_source};
use super::defaults::{Blank, default_member};
use super::initialization::{InitialValues, Style, construct_from, construct_temporary, initialize_from};
use super::unwinding::full_expression;
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::functions::RoutineId;
use crate::compile::operand::{Form, Operand};
use crate::compile::overloads::{self, Candidate, Conversions, Request};
use crate::compile::place::Place;
use crate::compile::{calls, classes, conversions, types};
use crate::program::code::{Input, THIS};
use crate::program::types::{ClassId, Type};
use crate::syntax::tree::{CONSTRUCTOR, Function, Initializer, Path};
use crate::text::{Diagnostic, Span};

pub fn construct_class(
    cx: &mut Compiler,
    place: Place,
    class: ClassId,
    given: InitialValues,
    span: Span,
) -> Lowered<()> {
    let ty = Type::Class(class);
    let is_copy = given.only().is_some_and(|only| cx.classes.is_a(&only.ty, &ty));
    let object = Operand::object(place, ty, span);
    if is_copy {
        return copy_construct(cx, object, class, given);
    }
    if let Some(element) = classes::initializer_list_element(cx, class) {
        return fill_initializer_list(cx, place, element, given.values, span);
    }
    if given.style == Style::List
        && let Some(constructor) = overloads::list_constructor(cx, class, &given.values, span)?
    {
        let list = Operand::untyped(Form::List(given.values), span);
        return call_constructor(cx, &constructor, object, vec![list]);
    }

    let mut constructors = classes::written_routines(cx, class, CONSTRUCTOR);
    drop_explicit(cx, class, &mut constructors, &given)?;
    match overloads::best(cx, &constructors, Request::new(&given.values, span))? {
        Some(constructor) => call_constructor(cx, &constructor, object, given.values),
        None => without_constructor(cx, object, &constructors, given),
    }
}

pub fn call_constructor(
    cx: &mut Compiler,
    constructor: &Candidate,
    object: Operand,
    arguments: Vec<Operand>,
) -> Lowered<()> {
    let span = object.span;
    calls::call_candidate(cx, constructor, Some(object), arguments, span)?;
    Ok(())
}

/// Copy-initialisation passes over explicit constructors, if there is another to use.
fn drop_explicit(
    cx: &mut Compiler,
    class: ClassId,
    constructors: &mut Vec<RoutineId>,
    given: &InitialValues,
) -> Lowered<()> {
    if given.style == Style::Copy
        && !cx.is_frozen()
        && overloads::converting_constructor(cx, class, &given.values[0])?.is_some()
    {
        constructors.retain(|&id| !cx.functions.routine(id).is_explicit());
    }
    Ok(())
}

fn copy_construct(cx: &mut Compiler, object: Operand, class: ClassId, mut given: InitialValues) -> Lowered<()> {
    let span = object.span;
    let mut constructors = classes::own_routines(cx, class, CONSTRUCTOR);
    drop_explicit(cx, class, &mut constructors, &given)?;
    let chosen = best_copy(cx, &constructors, Request::new(&given.values, span).allowing(Conversions::Standard))?;
    if let Some(constructor) = &chosen
        && !gives_way(cx, constructor)
    {
        return call_constructor(cx, constructor, object, given.values);
    }
    let source = memberwise_source(cx, given.values.remove(0), class, chosen.as_ref());
    memberwise(cx, object.require_place()?, source, class, |cx, to, from| {
        let ty = from.ty.clone();
        construct_from(cx, to, &ty, InitialValues::single(from, Style::Direct), span)
    })
}

/// A `std::initializer_list` is the address and the length of a temporary array.
fn fill_initializer_list(
    cx: &mut Compiler,
    list: Place,
    element: Type,
    values: Vec<Operand>,
    span: Span,
) -> Lowered<()> {
    let length = values.len() as u64;
    let array = construct_temporary(cx, &Type::Array(element.into(), length), InitialValues::list(values), span)?;
    let start = array.address(&mut cx.code)?;
    list.store(&mut cx.code, start, span);
    list.part(1).store(&mut cx.code, Input::Constant(length), span);
    Ok(())
}

/// None of the constructors that were `tried` takes the values. The value may convert itself, or they may be members.
fn without_constructor(cx: &mut Compiler, object: Operand, tried: &[RoutineId], given: InitialValues) -> Lowered<()> {
    let place = object.require_place()?;
    let Operand { ty, span, .. } = object;
    if let Some(only) = given.only() {
        if given.style != Style::List
            && let Some(operator) = overloads::conversion_operator(cx, only, &ty, given.style)?
        {
            let converted = calls::call_instance(cx, operator.function, Some(only.clone()), Vec::new(), span)?;
            return construct_from(cx, place, &ty, InitialValues::single(converted, Style::Direct), span);
        }
        if matches!(&only.ty, Type::Atomic(value) if **value == ty) {
            let loaded = conversions::read(cx, only.clone())?;
            return construct_from(cx, place, &ty, InitialValues::single(loaded, given.style), span);
        }
    }
    let first = &given.values[0];
    // C's initializer macros for mutexes and the like may be a plain 0.
    if classes::is_aggregate(cx, &ty) && (given.style != Style::Copy || first.known() == Some(0)) {
        return fill_from_list(cx, place, &ty, given.values, span);
    }
    Err(match given.style {
        Style::Copy => conversions::inconvertible(cx, &first.ty, &ty, span),
        Style::Direct | Style::List => overloads::no_overload(cx, tried, &cx.type_name(&ty), &given.values, span),
    })
}

/// What a name in a constructor's list of initializers stands for.
enum Initialized {
    Field(usize),
    /// The constructor delegates to another.
    Whole,
}

/// Initialises the base and the members in the order of the class, whatever the order of the list ([class.base.init]).
pub fn initialize_members<'a>(cx: &mut Compiler<'a>, class: ClassId, constructor: &'a Function) -> Lowered<()> {
    let object = Place::behind(THIS);
    let fields = cx.layout(class).fields.clone();
    let mut written = vec![None; fields.len()];
    for (name, initializer) in &constructor.member_initializers {
        match initialized_by(cx, class, name)? {
            Initialized::Field(index) => written[index] = Some((initializer, name.span)),
            Initialized::Whole => return initialize_fully(cx, object, &Type::Class(class), initializer, name.span),
        }
    }
    for (index, field) in fields.iter().enumerate() {
        match written[index] {
            Some((initializer, span)) => initialize_fully(cx, object.part(field.offset), &field.ty, initializer, span)?,
            None => default_member(cx, object, class, index, Blank::Indeterminate, constructor.name.span)?,
        }
    }
    Ok(())
}

fn initialized_by<'a>(cx: &mut Compiler<'a>, class: ClassId, name: &'a Path) -> Lowered<Initialized> {
    if let Some(index) = cx.layout(class).fields.iter().position(|field| *field.name == *name.last.name) {
        return Ok(Initialized::Field(index));
    }
    match types::find(cx, name)? {
        Some(Type::Class(named)) if named == class => Ok(Initialized::Whole),
        Some(Type::Class(named)) if Some(named) == cx.classes[class].base => Ok(Initialized::Field(0)),
        _ => Err(Diagnostic::new(name.span, format!("`{}` has no member `{}`", cx.layout(class).name, name.last.name))),
    }
}

/// A member's initializer is a full expression of its own.
pub fn initialize_fully<'a>(
    cx: &mut Compiler<'a>,
    place: Place,
    ty: &Type,
    initializer: &'a Initializer,
    span: Span,
) -> Lowered<()> {
    full_expression(cx, span, |cx| initialize_from(cx, place, ty, initializer, span))
}
