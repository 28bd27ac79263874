//! Scopes and what names stand for in them.

use rustc_hash::FxHashMap;

use super::Lowerer;
use super::operand::Place;
use crate::program::code::FunctionId;
use crate::program::types::{Binding, ClassId, Type};
use crate::syntax::tree::{Alias, Name};

pub type ScopeId = usize;
pub type RoutineId = usize;
pub type TemplateId = usize;

/// The library surrounds the user's global scope, so `std::` may be left out and the user's names win.
pub const LIBRARY: ScopeId = 0;
pub const GLOBAL: ScopeId = 1;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TemplateValue {
    Type(Type),
    Constant(u64, Type),
    Pack(Vec<Type>),
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub place: Place,
    pub ty: Type,
    /// The builder of the function that it is local to.
    pub owner: Option<usize>,
    pub volatile: bool,
    pub constant: bool,
    /// It names another object: it is a reference or a structured binding.
    pub is_reference: bool,
    /// The kind of reference that it is declared as.
    pub binding: Option<Binding>,
}

impl Variable {
    /// `ty` is as declared, with its `const` or its reference.
    pub fn new(place: Place, ty: Type, owner: Option<usize>) -> Self {
        let binding = if let Type::Reference(_, binding) = ty { Some(binding) } else { None };
        let constant = ty.is_const();
        let ty = ty.without_reference().unqualified().clone();
        Self { place, ty, owner, volatile: false, constant, is_reference: binding.is_some(), binding }
    }
}

#[derive(Clone, Debug)]
pub enum Value {
    Variable(Variable),
    Pack(Vec<Variable>),
    Constant(u64, Type),
    Field {
        class: ClassId,
        index: usize,
        volatile: bool,
    },
    Routines(Vec<RoutineId>),
    /// The function that gives the calling thread's copy.
    ThreadLocal(FunctionId, Type),
}

#[derive(Clone, Debug)]
pub enum TypeName<'a> {
    Type(Type),
    Pack(Vec<Type>),
    Namespace(ScopeId),
    Template(TemplateId),
    AliasTemplate(&'a Alias, ScopeId),
}

/// Types and values are kept apart, as C keeps `struct node` and `node`.
#[derive(Default)]
pub struct Scope<'a> {
    pub parent: Option<ScopeId>,
    /// Base classes and namespaces whose names are visible here.
    pub includes: Vec<ScopeId>,
    /// It is a class template whose base depends on a template parameter.
    pub has_dependent_base: bool,
    pub values: FxHashMap<Name, Value>,
    pub types: FxHashMap<Name, TypeName<'a>>,
    /// Where each variable of a namespace is first declared.
    pub declared_at: FxHashMap<Name, u32>,
}

impl Scope<'_> {
    pub fn roots() -> Vec<Self> {
        let mut library = Self::default();
        library.types.insert("std".into(), TypeName::Namespace(LIBRARY));
        vec![library, Self { parent: Some(LIBRARY), ..Self::default() }]
    }
}

impl<'a> Lowerer<'a> {
    pub fn new_scope(&mut self, parent: ScopeId) -> ScopeId {
        self.scopes.push(Scope { parent: Some(parent), ..Scope::default() });
        self.scopes.len() - 1
    }

    pub fn define_value(&mut self, name: &Name, value: Value) {
        self.scopes[self.builder.scope].values.insert(name.clone(), value);
    }

    pub fn define_type(&mut self, name: &Name, meaning: TypeName<'a>) {
        self.scopes[self.builder.scope].types.insert(name.clone(), meaning);
    }

    pub fn bind_template_value(&mut self, scope: ScopeId, name: &Name, value: &TemplateValue) {
        self.in_scope(scope, |this| match value.clone() {
            TemplateValue::Type(ty) => this.define_type(name, TypeName::Type(ty)),
            TemplateValue::Pack(types) => this.define_type(name, TypeName::Pack(types)),
            TemplateValue::Constant(value, ty) => this.define_value(name, Value::Constant(value, ty)),
        });
    }

    /// `scope` and the scopes that it includes, nearest first.
    pub fn with_includes(&self, scope: ScopeId) -> smallvec::SmallVec<[ScopeId; 4]> {
        let mut found = smallvec::smallvec![scope];
        let mut next = 0;
        while let Some(&current) = (&found as &smallvec::SmallVec<_>).get(next) {
            for &included in &self.scopes[current as ScopeId].includes {
                if !found.contains(&included) {
                    found.push(included);
                }
            }
            next += 1;
        }
        found
    }

    /// Every scope that an unqualified name is looked for in, nearest first.
    pub fn visible_scopes(&self, from: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(from), |&scope| self.scopes[scope].parent)
            .flat_map(|scope| self.with_includes(scope))
    }

    pub fn value_in(&self, scope: ScopeId, name: &str) -> Option<Value> {
        self.with_includes(scope).into_iter().find_map(|scope| self.scopes[scope].values.get(name).cloned())
    }

    pub fn visible_value(&self, name: &str) -> Option<Value> {
        self.visible_scopes(self.builder.scope).find_map(|scope| self.scopes[scope].values.get(name).cloned())
    }
}
