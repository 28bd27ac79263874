//! `decltype` and `typeof` ([dcl.type.decltype]).

use crate::compile::classes::Constness;
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::expressions;
use crate::compile::names::{self, Value};
use crate::compile::operand::Operand;
use crate::compile::place::Category;
use crate::program::types::{Binding, Type};
use crate::syntax::tree::{Expr, ExprKind, Query};

pub fn decltype<'a>(cx: &mut Compiler<'a>, value: &'a Expr, query: Query) -> Lowered<Type> {
    let operand = expressions::unevaluated(cx, value)?;
    if query == Query::Typeof || cx.is_frozen() {
        return Ok(operand.qualified_type());
    }
    if query == Query::Declared
        && let Some(entity) = named_entity(cx, value)?
    {
        return Ok(declared_type(cx, entity, operand));
    }
    let ty = operand.qualified_type();
    Ok(match operand.place().map(|place| place.category) {
        Some(Category::Lvalue) => ty.reference(Binding::Mutable),
        Some(Category::Expiring) => ty.reference(Binding::Rvalue),
        Some(Category::Temporary(_)) | None => ty,
    })
}

/// What the expression names, if it is only a name or a member.
fn named_entity<'a>(cx: &mut Compiler<'a>, value: &'a Expr) -> Lowered<Option<Value>> {
    match &value.kind {
        ExprKind::Name(path) => names::find_value(cx, path),
        ExprKind::Member { object, arrow, member } => {
            let object = cx.without_code(|cx| expressions::member_object(cx, object, *arrow, member))?;
            Ok(object.ty.class().and_then(|class| cx.scopes.member(cx.classes[class].scope, &member.last.name)))
        }
        _ => Ok(None),
    }
}

/// `operand` is a use of the entity.
fn declared_type(cx: &Compiler, entity: Value, operand: Operand) -> Type {
    let binding = match entity {
        Value::Field { class, index, .. } => {
            let is_const = cx.classes[class].fields[index].constness == Constness::Always;
            return cx.layout(class).fields[index].ty.clone().const_if(is_const);
        }
        Value::Variable(variable) => variable.binding,
        Value::Pack(pack) => cx.frame.pack_index.and_then(|index| pack.get(index)?.binding),
        _ => None,
    };
    match binding {
        Some(binding) => operand.ty.reference(binding),
        None => operand.qualified_type(),
    }
}
