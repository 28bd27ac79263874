//! Declares a class's members and gives each field its cells, when something first needs them.

use super::abi::place_bytes;
use super::declare::new_class;
use super::members::{is_bare_storage, user_destructor};
use super::table::{Constness, FieldInfo, Progress};
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::names::{self, ScopeId, TypeName, Value};
use crate::compile::{functions, templates, types};
use crate::program::types::{ClassId, Field, Type};
use crate::syntax::tree::{Class, Function, Initializer, Item, Name, TypeExpr, Variable};
use crate::text::{Diagnostic, Span};

/// A field that is about to be added.
struct NewField<'a> {
    name: Name,
    /// With its `const`.
    ty: Type,
    default: &'a Initializer,
    volatile: bool,
    is_mutable: bool,
    span: Span,
}

impl NewField<'_> {
    fn plain(name: Name, ty: Type, span: Span) -> Self {
        Self { name, ty, default: &Initializer::None, volatile: false, is_mutable: false, span }
    }
}

/// A field of a lambda's class.
pub struct Captured {
    pub name: Name,
    pub ty: Type,
    pub volatile: bool,
}

pub fn require_layout(cx: &mut Compiler, class: ClassId, span: Span) -> Lowered<()> {
    member_scope(cx, class, span)?;
    if cx.classes[class].is_laid_out() { Ok(()) } else { Err(incomplete(cx, class, span)) }
}

fn incomplete(cx: &Compiler, class: ClassId, span: Span) -> Diagnostic {
    Diagnostic::new(span, format!("`{}` is an incomplete type here", cx.layout(class).name))
}

/// The scope of its members. While it is being laid out, only the earlier ones are there.
pub fn member_scope(cx: &mut Compiler, class: ClassId, span: Span) -> Lowered<ScopeId> {
    let scope = cx.classes[class].scope;
    if cx.classes[class].progress != Progress::Declared {
        return Ok(scope);
    }
    let definition = cx.nested(span, |cx| match cx.classes[class].origin.clone() {
        Some(origin) => templates::choose_definition(cx, &origin, scope, span).map(Some),
        None => Ok(cx.classes[class].definition),
    })?;
    let Some(definition @ Class { members: Some(members), .. }) = definition else {
        return Err(incomplete(cx, class, span));
    };
    cx.classes.get_mut(class).progress = Progress::LayingOut;
    cx.nested(span, |cx| cx.outside_function(scope, |cx| define_class(cx, class, definition, members)))?;
    Ok(scope)
}

fn define_class<'a>(cx: &mut Compiler<'a>, class: ClassId, definition: &'a Class, members: &'a [Item]) -> Lowered<()> {
    names::define_type(cx, &definition.name.last.name, TypeName::Type(Type::Class(class)));
    if let Some(base) = &definition.base {
        add_base(cx, class, base)?;
        if templates::has_dependent_base(definition) && !cx.is_frozen() {
            cx.scopes.mark_dependent_base(cx.classes[class].scope);
        }
    }

    let mut field_layouts = Vec::new();
    for member in members {
        match member {
            Item::Variable(field) if !field.specifiers.is_static => {
                add_data_member(cx, class, field)?;
                field_layouts.push(&field.layout);
            }
            Item::Function(function) => functions::declare(cx, function, Some(class))?,
            other => names::declare(cx, other)?,
        }
    }
    if !cx.is_frozen() {
        place_bytes(cx, class, &definition.layout, &field_layouts)?;
    }
    finish_layout(cx, class);
    templates::define_outside_members(cx, class)
}

/// The class of a lambda, whose one member function is `call`.
pub fn define_closure<'a>(
    cx: &mut Compiler<'a>,
    captures: Vec<Captured>,
    call: &'a Function,
    span: Span,
) -> Lowered<ClassId> {
    let class = new_class(cx, "lambda", cx.frame.scope, span);
    cx.classes.get_mut(class).is_closure = true;
    for Captured { name, ty, volatile } in captures {
        add_field(cx, class, NewField { volatile, ..NewField::plain(name, ty, span) })?;
    }
    cx.in_scope(cx.classes[class].scope, |cx| functions::declare(cx, call, Some(class)))?;
    finish_layout(cx, class);
    Ok(class)
}

/// The base is a field without a name.
fn add_base<'a>(cx: &mut Compiler<'a>, class: ClassId, written: &'a TypeExpr) -> Lowered<()> {
    let ty = types::resolve(cx, written)?;
    let Type::Class(base) = ty else {
        return Err(Diagnostic::unsupported(written.span, format!("deriving from `{}`", cx.type_name(&ty))));
    };
    add_field(cx, class, NewField::plain("".into(), ty, written.span))?;
    cx.classes.get_mut(class).base = Some(base);
    cx.scopes.include(cx.classes[class].scope, cx.classes[base].scope);
    Ok(())
}

fn add_data_member<'a>(cx: &mut Compiler<'a>, class: ClassId, member: &'a Variable) -> Lowered<()> {
    let field = NewField {
        name: member.name.last.name.clone(),
        ty: types::resolve_qualified(cx, &member.ty)?,
        default: &member.initializer,
        volatile: member.ty.volatile,
        is_mutable: member.specifiers.is_mutable,
        span: member.name.span,
    };
    add_field(cx, class, field)
}

fn add_field<'a>(cx: &mut Compiler<'a>, class: ClassId, field: NewField<'a>) -> Lowered<()> {
    let constness = match field.ty {
        _ if field.is_mutable => Constness::Never,
        Type::Const(_) => Constness::Always,
        _ => Constness::AsObject,
    };
    let ty = field.ty.unqualified().clone();
    let added = types::lay_out(cx, &ty, field.span)?;
    if matches!(ty.without_reference(), Type::AtomicRef(_)) {
        cx.caveats.note_shared_atomic_ref(field.span);
    }

    let needs_destruction = cx.classes.needs_destruction(&ty);
    let info = cx.classes.get_mut(class);
    let index = info.fields.len();
    info.fields.push(FieldInfo { default: field.default, constness });
    info.needs_destruction |= needs_destruction;
    cx.scopes.define(info.scope, &field.name, Value::Field { class, index, volatile: field.volatile });

    let layout = &mut cx.program.types.classes[class];
    let offset = layout.size.cells;
    let byte_offset = layout.size.bytes.next_multiple_of(added.align);
    layout.fields.push(Field { name: field.name.to_string(), ty, offset, byte_offset });
    layout.size.cells = offset + added.cells;
    layout.size.bytes = byte_offset + added.bytes;
    layout.size.align = layout.size.align.max(added.align);
    Ok(())
}

fn finish_layout(cx: &mut Compiler, class: ClassId) {
    // Even an empty object has an address of its own.
    let size = &mut cx.program.types.classes[class].size;
    size.cells = size.cells.max(1);
    size.bytes = size.bytes.max(1).next_multiple_of(size.align);

    let has_work = cx.classes[class].needs_destruction || user_destructor(cx, class).is_some();
    let needs_destruction = has_work && !is_bare_storage(cx, class);
    let info = cx.classes.get_mut(class);
    info.needs_destruction = needs_destruction;
    info.progress = Progress::LaidOut;
}
