//! Finds what a path names, and says why when it names nothing.

use smallvec::SmallVec;

use super::scope::{GLOBAL, LIBRARY, ScopeId, TypeName, Value};
use super::{Lowered, Lowerer, atomic_functions};
use crate::program::Order;
use crate::program::types::Type;
use crate::syntax::tree::{Path, Scalar};
use crate::text::Diagnostic;
use crate::text::suggestion;

/// What the qualifiers of a path lead to.
pub enum Container {
    /// There are none.
    Here,
    Scope(ScopeId),
    /// An enumeration or an atomic type.
    Type(Type),
}

impl<'a> Lowerer<'a> {
    pub fn container(&mut self, path: &'a Path) -> Lowered<Container> {
        let mut container = Container::Here;
        for segment in &path.qualifiers {
            if let (Some(TypeName::Namespace(scope)), None) =
                (self.type_name_in(&container, &segment.name, path), &segment.arguments)
            {
                container = Container::Scope(scope);
                continue;
            }
            let ty = self
                .segment_type(&container, segment, path)?
                .ok_or_else(|| self.unknown(&container, &segment.name, path))?;
            container = match ty.unqualified().clone() {
                Type::Class(class) => Container::Scope(self.class_scope(class, path.span)?),
                other => Container::Type(other),
            };
        }
        Ok(container)
    }

    pub fn searched(&self, container: &Container, path: &Path) -> SmallVec<[ScopeId; 8]> {
        match container {
            Container::Here => self.visible_scopes(if path.rooted { GLOBAL } else { self.builder.scope }).collect(),
            Container::Scope(scope) => self.with_includes(*scope).into_iter().collect(),
            Container::Type(_) => SmallVec::new(),
        }
    }

    pub fn type_name_in(&self, container: &Container, name: &str, path: &Path) -> Option<TypeName<'a>> {
        self.searched(container, path).into_iter().find_map(|scope| self.scopes[scope].types.get(name).cloned())
    }

    /// `None` if the path names no value, or a nearer type hides it.
    pub fn find_value(&mut self, path: &'a Path) -> Lowered<Option<Value>> {
        let name = &*path.last.name;
        let container = self.container(path)?;
        // C++ sees neither a variable from further down nor a member of a dependent base ([temp.dep]). They count
        // here, but only if the program has nothing else of that name.
        let (mut unseen, mut dependent) = (None, SmallVec::new());
        for id in self.searched(&container, path) {
            let scope = &self.scopes[id];
            let is_later = scope.declared_at.get(name).is_some_and(|&at| at > path.span.start);
            match scope.values.get(name) {
                _ if id == LIBRARY && unseen.is_some() => break,
                Some(value) if is_later || dependent.contains(&id) => unseen = unseen.or(Some(value)),
                Some(value) => return Ok(Some(value.clone())),
                None if scope.types.contains_key(name) => return Ok(unseen.cloned()),
                None => {}
            }
            if scope.has_dependent_base && matches!(container, Container::Here) {
                dependent = self.with_includes(id);
            }
        }
        if unseen.is_some() {
            return Ok(unseen.cloned());
        }
        let (ty, enumerator) = match container {
            Container::Type(ty @ Type::Atomic(_)) if name == "is_always_lock_free" => {
                return Ok(Some(Value::Constant(self.is_lock_free(&ty), Type::BOOL)));
            }
            Container::Type(ty) => (ty, Some(name)),
            _ => (Type::ORDER, name.strip_prefix("memory_order_").or_else(|| name.strip_prefix("mo_"))),
        };
        let Type::Enum(id) = ty else { return Ok(None) };
        let found = self.program.types.enums[id]
            .enumerators
            .iter()
            .find(|(name, _)| Some(&**name) == enumerator)
            .map(|(_, value)| *value);
        self.program.uses_consume |= ty == Type::ORDER && found == Some(Order::Consume as u64);
        Ok(found.map(|value| Value::Constant(value, ty)))
    }

    pub fn undeclared(&mut self, path: &'a Path) -> Diagnostic {
        self.container(path).map_or_else(|error| error, |container| self.unknown(&container, &path.last.name, path))
    }

    pub fn names_in(&self, scopes: impl IntoIterator<Item = ScopeId>) -> Vec<String> {
        let names = scopes
            .into_iter()
            .flat_map(|scope| self.scopes[scope].values.keys().chain(self.scopes[scope].types.keys()));
        names.filter(|name| !name.starts_with("__") && !name.contains(' ')).map(|name| name.to_string()).collect()
    }

    fn unknown(&self, container: &Container, name: &str, path: &Path) -> Diagnostic {
        let mut candidates = self.names_in(self.searched(container, path));
        match container {
            Container::Type(Type::Enum(id)) => {
                candidates.extend(self.program.types.enums[*id].enumerators.iter().map(|(name, _)| name.clone()))
            }
            _ => {
                candidates.extend(Order::ATOMIC.map(|order| format!("memory_order_{}", order.name())));
                candidates.extend(atomic_functions::standard_names());
                candidates.extend(
                    ["atomic", "atomic_int", "atomic_bool", "atomic_flag", "assert", "return", "while"]
                        .map(String::from),
                );
                candidates.extend([Scalar::I32, Scalar::Bool, Scalar::F64].map(|scalar| scalar.name().to_owned()));
            }
        }
        let is_listed = super::standard_names::is_listed(name);
        let is_pthread_type = name.starts_with("pthread_") && name.ends_with("_t");
        let help = suggestion(name, candidates).filter(|_| !is_listed && !is_pthread_type);
        let in_library = matches!(container, Container::Scope(LIBRARY))
            || path.qualifiers.first().is_some_and(|first| &*first.name == "std");
        match help {
            None if in_library => Diagnostic::unsupported(path.span, format!("`std::{name}`")),
            None if self.is_missing_from_library(name) && matches!(container, Container::Here) => Diagnostic::new(
                path.span,
                format!("`{name}` is not declared, and memorder does not support the library's `{name}`"),
            ),
            help if in_library || self.is_missing_from_library(name) => {
                Diagnostic::new(path.span, format!("`{name}` is misspelt, or else memorder does not support it"))
                    .with_help(help)
            }
            help => Diagnostic::new(path.span, format!("`{name}` is not declared")).with_help(help),
        }
    }
}
