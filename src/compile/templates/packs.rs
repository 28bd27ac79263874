//! Parameter packs. A pattern is expanded by lowering it once for each element.

use crate::compile::compiler::Compiler;
use crate::compile::names::{self, Container, TypeName};
use crate::program::types::Type;
use crate::syntax::tree::{TypeExpr, TypeKind};

/// The types of the pack that a written type is a pattern over.
pub fn type_pack(cx: &Compiler, pattern: &TypeExpr) -> Option<Vec<Type>> {
    let TypeKind::Named(path) = &*pattern.innermost().kind else { return None };
    match names::find_type_name(cx, &Container::Here, path.as_simple()?, path)? {
        TypeName::Pack(types) => Some(types),
        _ => None,
    }
}

/// Runs `body` with the name of every pack standing for its element at `index`.
pub fn for_pack_element<'a, T>(cx: &mut Compiler<'a>, index: usize, body: impl FnOnce(&mut Compiler<'a>) -> T) -> T {
    let outer = cx.frame.pack_index.replace(index);
    let result = body(cx);
    cx.frame.pack_index = outer;
    result
}
