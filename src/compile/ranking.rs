//! Which of two viable functions is the better ([over.match.best]), and which template is the more specialised.

use std::cmp::Ordering;

use super::Lowerer;
use super::overload::{Candidate, Cost, RANK};
use crate::syntax::tree::{Class, Function, TemplateArgument, TemplateParameter, TypeExpr, TypeKind};

/// How one argument gets to its parameter.
#[derive(Clone, Copy)]
pub struct Conversion {
    pub cost: Cost,
    /// The parameter is a reference.
    pub binds: bool,
}

impl Conversion {
    /// Within a rank, only two references are told apart ([over.ics.rank]).
    fn compare(self, other: Self) -> Ordering {
        if self.binds && other.binds {
            self.cost.cmp(&other.cost)
        } else {
            (self.cost / RANK).cmp(&(other.cost / RANK))
        }
    }
}

impl Lowerer<'_> {
    /// False for both orders of an ambiguous pair, which leaves the choice to their total costs.
    pub fn is_better(&self, first: &Candidate, second: &Candidate) -> bool {
        if self.is_frozen() {
            return false;
        }
        let each = || first.conversions.iter().zip(&second.conversions).map(|(own, other)| own.compare(*other));
        if each().any(Ordering::is_gt) {
            return false;
        }
        let standing = |candidate: &Candidate| {
            let routine = &self.routines[candidate.routine];
            let has_pack = routine.declaration.parameters.iter().any(|parameter| parameter.pack);
            (!routine.is_generic(), routine.is_generic().then(|| (specificity(routine.declaration), !has_pack)))
        };
        each().any(Ordering::is_lt) || standing(first) > standing(second)
    }
}

/// How much a pattern demands of a type. This stands in for partial ordering ([temp.func.order]).
fn demands(pattern: &TypeExpr, parameters: &[TemplateParameter]) -> i32 {
    let inner = |inner: &TypeExpr| 2 + demands(inner, parameters);
    let shape = match &*pattern.kind {
        TypeKind::Auto => 0,
        TypeKind::Named(path) if parameters.iter().any(|own| path.as_simple() == Some(&own.name)) => 0,
        TypeKind::Named(path) if let Some(arguments) = &path.last.arguments => 2 + all_demand(arguments, parameters),
        TypeKind::Pointer(to) | TypeKind::Reference(to) | TypeKind::RvalueReference(to) => inner(to),
        TypeKind::Array(element, _) | TypeKind::Function(element, _) => inner(element),
        _ => CONCRETE,
    };
    shape + i32::from(pattern.constant)
}

pub fn has_dependent_base(class: &Class) -> bool {
    let parameters = class.template.as_deref().unwrap_or_default();
    class.base.as_ref().is_some_and(|base| demands(base, parameters) < CONCRETE)
}

/// A type with no parameter in it demands more than any pattern.
const CONCRETE: i32 = 64;

fn all_demand(arguments: &[TemplateArgument], parameters: &[TemplateParameter]) -> i32 {
    let each = arguments.iter().map(|argument| match argument {
        TemplateArgument::Type(ty) => demands(ty, parameters),
        TemplateArgument::Value(_) => CONCRETE,
    });
    each.sum()
}

/// Of two templates that demand as much, the one with fewer parameters ties more of the types together.
fn specificity(function: &Function) -> (i32, i32) {
    let each = function.parameters.iter().map(|parameter| match &*parameter.ty.kind {
        TypeKind::Reference(to) => demands(to, &function.template) + 1,
        TypeKind::RvalueReference(to) => demands(to, &function.template),
        _ => demands(&parameter.ty, &function.template),
    });
    (each.sum(), -(function.template.len() as i32))
}

pub fn class_specificity(specialisation: &Class) -> (bool, i32, i32) {
    let parameters = specialisation.template.as_deref().unwrap_or_default();
    let arguments = specialisation.name.last.arguments.as_deref().unwrap_or_default();
    (parameters.is_empty(), all_demand(arguments, parameters), -(parameters.len() as i32))
}
