//! Class templates, their specialisations, and the classes that have been made from them.

use indexmap::IndexMap;

use super::arguments::{TemplateValue, bind, bind_deduced};
use super::deduction::Deduction;
use super::specificity::{Specificity, template_parameters};
use crate::compile::classes::{self, Origin};
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::names::{self, ScopeId, TypeName};
use crate::program::types::{ClassId, Type};
use crate::syntax::tree::{Class, Item, Segment};
use crate::text::{Diagnostic, Span};

pub type TemplateId = usize;

pub struct ClassTemplate<'a> {
    pub primary: &'a Class,
    pub home: ScopeId,
    specialisations: Vec<&'a Class>,
    /// Members that are defined outside the class.
    outside: Vec<&'a Item>,
    instances: IndexMap<Vec<TemplateValue>, ClassId>,
}

#[derive(Default)]
pub struct Templates<'a>(Vec<ClassTemplate<'a>>);

impl<'a> Templates<'a> {
    pub(super) fn get(&self, template: TemplateId) -> &ClassTemplate<'a> {
        &self.0[template]
    }
}

pub fn declare_class<'a>(cx: &mut Compiler<'a>, declaration: &'a Class) -> Lowered<()> {
    let Segment { name, arguments } = &declaration.name.last;
    let is_specialisation = arguments.is_some();
    if let Some(TypeName::Template(earlier)) = cx.scopes.own_type(cx.frame.scope, name) {
        let template = &mut cx.templates.0[*earlier];
        if is_specialisation {
            template.specialisations.push(declaration);
        } else if declaration.members.is_some() {
            template.primary = declaration;
        }
        return Ok(());
    }
    if is_specialisation {
        return Err(Diagnostic::unsupported(declaration.name.span, "specialising a template of another namespace"));
    }
    names::define_type(cx, name, TypeName::Template(cx.templates.0.len()));
    cx.templates.0.push(ClassTemplate {
        primary: declaration,
        home: cx.frame.scope,
        specialisations: Vec::new(),
        outside: Vec::new(),
        instances: IndexMap::new(),
    });
    Ok(())
}

/// The class for these arguments. It has no members until it is laid out.
pub fn instantiate(
    cx: &mut Compiler,
    template: TemplateId,
    arguments: Vec<TemplateValue>,
    span: Span,
) -> Lowered<Type> {
    let ClassTemplate { primary, home, .. } = cx.templates.0[template];
    let bound = bind(cx, template_parameters(primary), arguments, home, span)?;
    if let Some(class) = cx.templates.0[template].instances.get(&bound.values) {
        return Ok(Type::Class(*class));
    }
    let origin = Origin { template, arguments: bound.values.clone() };
    let class = classes::declare_instance(cx, &primary.name, bound.scope, origin);
    cx.templates.0[template].instances.insert(bound.values, class);
    Ok(Type::Class(class))
}

/// The most specific specialisation that matches, or else the primary template. A specialisation has parameters of its
/// own, so `members`, the scope of the class, is moved under them.
pub fn choose_definition<'a>(
    cx: &mut Compiler<'a>,
    origin: &Origin,
    members: ScopeId,
    span: Span,
) -> Lowered<&'a Class> {
    let ClassTemplate { primary, home, .. } = cx.templates.0[origin.template];
    let mut candidates = cx.templates.0[origin.template].specialisations.clone();
    if !cx.is_frozen() {
        candidates.sort_by_key(|candidate| Specificity::of_specialisation(candidate));
    }
    for candidate in candidates.into_iter().rev() {
        let parameters = template_parameters(candidate);
        let patterns = candidate.name.last.arguments.as_deref().unwrap_or_default();
        let mut deduction = Deduction::exact(parameters);
        if cx.in_scope(home, |cx| deduction.match_values(cx, patterns, &origin.arguments))? {
            let bound = bind_deduced(cx, parameters, deduction.into_values(), home, span)?;
            cx.scopes.set_parent(members, bound.scope);
            return Ok(candidate);
        }
    }
    Ok(primary)
}

/// `template <class T> void Queue<T>::push(T) { … }` goes to the instances that there are, and waits for later ones.
pub fn define_outside<'a>(cx: &mut Compiler<'a>, template: TemplateId, member: &'a Item) -> Lowered<()> {
    let template = &mut cx.templates.0[template];
    template.outside.push(member);
    let instances = template.instances.values().map(|&class| &cx.classes[class]);
    let scopes: Vec<ScopeId> = instances.filter(|class| class.is_laid_out()).map(|class| class.scope).collect();
    scopes.into_iter().try_for_each(|scope| names::define_member(cx, scope, member))
}

/// Gives an instance that has just been laid out the members that are defined outside its template.
pub fn define_outside_members(cx: &mut Compiler, class: ClassId) -> Lowered<()> {
    let Some(origin) = &cx.classes[class].origin else { return Ok(()) };
    for member in cx.templates.0[origin.template].outside.clone() {
        names::define_member(cx, cx.classes[class].scope, member)?;
    }
    Ok(())
}
