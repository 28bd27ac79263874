//! Finds what a path names: first where its qualifiers lead, then its last name there.

use smallvec::SmallVec;

use super::meaning::{TypeName, Value};
use super::scopes::{GLOBAL, LIBRARY, ScopeId};
use super::unknown::unknown;
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::{classes, types};
use crate::program::Order;
use crate::program::types::Type;
use crate::syntax::tree::{Name, Path};

/// What the qualifiers of a path lead to.
pub enum Container {
    /// There are none.
    Here,
    Scope(ScopeId),
    /// An enumeration or an atomic type.
    Type(Type),
}

/// Gives the name a meaning in the current scope.
pub fn define(cx: &mut Compiler, name: &Name, value: Value) {
    cx.scopes.define(cx.frame.scope, name, value);
}

pub fn define_type<'a>(cx: &mut Compiler<'a>, name: &Name, meaning: TypeName<'a>) {
    cx.scopes.define_type(cx.frame.scope, name, meaning);
}

/// The nearest value of this name, whatever types stand between.
pub fn visible(cx: &Compiler, name: &str) -> Option<Value> {
    cx.scopes.visible_from(cx.frame.scope).find_map(|scope| cx.scopes.own_value(scope, name).cloned())
}

pub fn container<'a>(cx: &mut Compiler<'a>, path: &'a Path) -> Lowered<Container> {
    let mut container = Container::Here;
    for segment in &path.qualifiers {
        if let Some(TypeName::Namespace(scope)) = find_type_name(cx, &container, &segment.name, path)
            && segment.arguments.is_none()
        {
            container = Container::Scope(scope);
            continue;
        }
        let Some(ty) = types::segment_type(cx, &container, segment, path)? else {
            return Err(unknown(cx, &container, &segment.name, path));
        };
        container = match ty.unqualified() {
            Type::Class(class) => Container::Scope(classes::member_scope(cx, *class, path.span)?),
            other => Container::Type(other.clone()),
        };
    }
    Ok(container)
}

/// The scopes in which a name of the path is looked for, in order.
pub fn searched_scopes(cx: &Compiler, container: &Container, path: &Path) -> SmallVec<[ScopeId; 8]> {
    match container {
        Container::Here if path.rooted => cx.scopes.visible_from(GLOBAL).collect(),
        Container::Here => cx.scopes.visible_from(cx.frame.scope).collect(),
        Container::Scope(scope) => cx.scopes.with_includes(*scope).into_iter().collect(),
        Container::Type(_) => SmallVec::new(),
    }
}

pub fn find_type_name<'a>(cx: &Compiler<'a>, container: &Container, name: &str, path: &Path) -> Option<TypeName<'a>> {
    searched_scopes(cx, container, path).into_iter().find_map(|scope| cx.scopes.own_type(scope, name).cloned())
}

/// `None` if the path names no value, or a nearer type hides it.
pub fn find_value<'a>(cx: &mut Compiler<'a>, path: &'a Path) -> Lowered<Option<Value>> {
    let container = container(cx, path)?;
    Ok(match search_scopes(cx, &container, path) {
        Found::Value(value) => Some(value),
        Found::Type => None,
        Found::Nothing => built_in_value(cx, container, &path.last.name),
    })
}

enum Found {
    Value(Value),
    Type,
    Nothing,
}

fn search_scopes(cx: &Compiler, container: &Container, path: &Path) -> Found {
    let name = &*path.last.name;
    // C++ sees neither a variable from further down nor a member of a dependent base ([temp.dep]). They count here,
    // but only if the program has nothing else of that name.
    let mut unseen = None;
    let mut dependent_bases = SmallVec::new();
    for scope in searched_scopes(cx, container, path) {
        if scope == LIBRARY && unseen.is_some() {
            break;
        }
        match cx.scopes.own_value(scope, name) {
            Some(value) if cx.scopes.is_declared_after(scope, name, path.span) || dependent_bases.contains(&scope) => {
                unseen = unseen.or(Some(value));
            }
            Some(value) => return Found::Value(value.clone()),
            None if cx.scopes.own_type(scope, name).is_some() => {
                return unseen.cloned().map_or(Found::Type, Found::Value);
            }
            None => {}
        }
        if cx.scopes.has_dependent_base(scope) && matches!(container, Container::Here) {
            dependent_bases = cx.scopes.with_includes(scope);
        }
    }
    unseen.cloned().map_or(Found::Nothing, Found::Value)
}

/// The values that no scope holds: memory orders, qualified enumerators, and the static member of an atomic.
fn built_in_value(cx: &mut Compiler, container: Container, name: &str) -> Option<Value> {
    match container {
        Container::Type(ty @ Type::Atomic(_)) if name == "is_always_lock_free" => {
            Some(Value::Constant(types::is_lock_free(cx, &ty).into(), Type::BOOL))
        }
        Container::Type(ty) => enumerator(cx, ty, name),
        Container::Here | Container::Scope(_) => {
            let order = name.strip_prefix("memory_order_").or_else(|| name.strip_prefix("mo_"))?;
            enumerator(cx, Type::ORDER, order)
        }
    }
}

fn enumerator(cx: &mut Compiler, ty: Type, wanted: &str) -> Option<Value> {
    let Type::Enum(id) = ty else { return None };
    let &(_, value) = cx.program.types.enums[id].enumerators.iter().find(|(name, _)| name == wanted)?;
    if ty == Type::ORDER && value == Order::Consume as u64 {
        cx.program.note_consume();
    }
    Some(Value::Constant(value, ty))
}
