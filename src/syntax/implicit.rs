//! What an undeclared name means in a fragment or a CppMem program.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::lexer::Token;
use super::tokens::Names;
use super::tree::{Body, Item, Name, StmtKind};
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImplicitKind {
    Atomic,
    Plain,
    Register,
}

pub struct Implicit {
    pub name: Name,
    pub kind: ImplicitKind,
    /// The threads that use it without declaring it.
    pub threads: Vec<Span>,
}

/// `r1`, `r2`…
pub fn is_register_name(name: &str) -> bool {
    name.strip_prefix('r').is_some_and(|number| number.parse::<u32>().is_ok())
}

/// The spans of the threads of CppMem's parallel blocks.
pub fn parallel_threads(items: &[Item]) -> Vec<Span> {
    let bodies = items.iter().filter_map(|item| match item {
        Item::Function(super::tree::Function { body: Body::Block(body), .. }) => Some(body),
        _ => None,
    });
    let blocks = bodies.flatten().filter_map(|statement| match &statement.kind {
        StmtKind::Parallel(threads) => Some(threads),
        _ => None,
    });
    blocks.flatten().map(|thread| thread.span).collect()
}

/// The candidates. Lowering drops those that turn out to name something in the library.
/// `owners` holds stretches of the text in order, each with the span of its thread.
pub fn names(tokens: &[Token], owners: &[(Span, Span)], names: &Names) -> Vec<Implicit> {
    let thread_at = |offset: u32| {
        let begun = &owners[..owners.partition_point(|(stretch, _)| stretch.start <= offset)];
        begun.last().filter(|(stretch, _)| offset < stretch.end).map(|(_, thread)| *thread)
    };
    let declarations = names.declarations.borrow();
    let declared: FxHashSet<_> = declarations.iter().map(|(offset, name)| (thread_at(*offset), name)).collect();
    let (mut atomic, mut called) = (FxHashSet::default(), FxHashSet::default());
    for (index, token) in tokens.iter().enumerate() {
        let text = |offset: isize| {
            index.checked_add_signed(offset).and_then(|at| tokens.get(at)).map_or("", |token| &*token.text)
        };
        if text(1) == "." || (text(-1) == "&" && text(-2) == "(" && text(-3).contains("atomic_")) {
            atomic.insert(&token.text);
        } else if text(1) == "(" && text(-1) != "." {
            called.insert(&token.text);
        }
    }
    let mut users: IndexMap<Name, BTreeSet<Span>> = IndexMap::new();
    for (offset, name) in names.mentions.borrow().iter() {
        let thread = thread_at(*offset);
        let is_known = declared.contains(&(None, name)) || declared.contains(&(thread, name)) || called.contains(name);
        // A misspelt order must stay an error, not become a register that holds 0.
        if !is_known && !name.starts_with("memory_order") && !name.starts_with("mo_") && &**name != "this" {
            users.entry(name.clone()).or_default().extend(thread);
        }
    }
    let classify = |(name, threads): (Name, BTreeSet<Span>)| {
        let kind = match () {
            () if atomic.contains(&name) => ImplicitKind::Atomic,
            () if threads.len() == 1 || (is_register_name(&name) && !threads.is_empty()) => ImplicitKind::Register,
            () => ImplicitKind::Plain,
        };
        Implicit { name, kind, threads: threads.into_iter().collect() }
    };
    users.into_iter().map(classify).collect()
}
