//! Classes and class templates: declaring them, instantiating them and laying them out on first need.

use indexmap::IndexMap;

use super::scope::{RoutineId, ScopeId, TemplateId, TemplateValue, TypeName, Value};
use super::{Lowered, Lowerer};
use crate::program::types::{ClassId, ClassLayout, Field, Size, Type};
use crate::syntax::tree::*;
use crate::text::{Diagnostic, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Declared,
    LayingOut,
    LaidOut,
}

/// When a member is const.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constness {
    AsObject,
    Always,
    /// It is `mutable`.
    Never,
}

pub struct ClassInfo<'a> {
    pub scope: ScopeId,
    definition: Option<&'a Class>,
    progress: Progress,
    pub origin: Option<(TemplateId, Vec<TemplateValue>)>,
    pub base: Option<ClassId>,
    /// Each field's default initializer.
    pub defaults: Vec<&'a Initializer>,
    pub constness: Vec<Constness>,
    /// The bytes that a derived class must leave to it.
    occupied_bytes: u64,
    pub needs_destruction: bool,
    pub is_closure: bool,
}

impl ClassInfo<'_> {
    pub fn is_laid_out(&self) -> bool {
        self.progress == Progress::LaidOut
    }
}

pub struct ClassTemplate<'a> {
    pub primary: &'a Class,
    pub scope: ScopeId,
    specialisations: Vec<&'a Class>,
    /// Members that are defined outside the class.
    pub outside: Vec<&'a Item>,
    pub instances: IndexMap<Vec<TemplateValue>, ClassId>,
}

impl<'a> ClassTemplate<'a> {
    pub fn parameters(&self) -> &'a [TemplateParameter] {
        self.primary.template.as_deref().unwrap_or_default()
    }
}

impl<'a> Lowerer<'a> {
    pub fn new_class(&mut self, name: &str, parent: ScopeId, span: Span) -> ClassId {
        let scope = self.new_scope(parent);
        let size = Size { cells: 0, bytes: 0, align: 1 };
        self.program.types.classes.push(ClassLayout {
            name: name.into(),
            fields: Vec::new(),
            size,
            in_library: span.in_library(),
        });
        self.classes.push(ClassInfo {
            scope,
            definition: None,
            progress: Progress::Declared,
            origin: None,
            base: None,
            defaults: Vec::new(),
            constness: Vec::new(),
            occupied_bytes: 0,
            needs_destruction: false,
            is_closure: false,
        });
        self.classes.len() - 1
    }

    pub fn forward_declare(&mut self, name: &Name, span: Span) -> ClassId {
        if let Some(TypeName::Type(Type::Class(class))) = self.scopes[self.builder.scope].types.get(name) {
            return *class;
        }
        let class = self.new_class(name, self.builder.scope, span);
        self.define_type(name, TypeName::Type(Type::Class(class)));
        class
    }

    pub fn declare_class(&mut self, declaration: &'a Class) -> Lowered<()> {
        let (name, span) = (&declaration.name.last.name, declaration.name.span);
        if declaration.template.is_some() {
            return self.declare_template(declaration);
        }
        let outer = if declaration.name.qualifiers.is_empty() {
            None
        } else {
            self.find_type(&declaration.name)?.and_then(|ty| ty.class())
        };
        let class = outer.unwrap_or_else(|| self.forward_declare(name, span));
        if declaration.members.is_some() && self.classes[class].definition.replace(declaration).is_some() {
            return Err(Diagnostic::new(span, format!("`{name}` is defined twice")));
        }
        // A nested class may need the whole of the class around it, so it waits until it is used.
        let is_nested = self.classes.iter().rev().take(64).any(|outer| outer.progress == Progress::LayingOut);
        if declaration.members.is_some() && !span.in_library() && !is_nested {
            self.require_layout(class, span)?;
        }
        Ok(())
    }

    fn declare_template(&mut self, declaration: &'a Class) -> Lowered<()> {
        let Segment { name, arguments } = &declaration.name.last;
        match (self.scopes[self.builder.scope].types.get(name), arguments) {
            (Some(TypeName::Template(template)), Some(_)) => {
                self.templates[*template].specialisations.push(declaration)
            }
            (Some(TypeName::Template(template)), None) if declaration.members.is_some() => {
                self.templates[*template].primary = declaration
            }
            (Some(TypeName::Template(_)), None) => {}
            (_, Some(_)) => {
                return Err(Diagnostic::unsupported(
                    declaration.name.span,
                    "specialising a template of another namespace",
                ));
            }
            (_, None) => {
                self.define_type(name, TypeName::Template(self.templates.len()));
                let scope = self.builder.scope;
                self.templates.push(ClassTemplate {
                    primary: declaration,
                    scope,
                    specialisations: Vec::new(),
                    outside: Vec::new(),
                    instances: IndexMap::new(),
                });
            }
        }
        Ok(())
    }

    pub fn instantiate_from(
        &mut self,
        template: TemplateId,
        given: &'a [TemplateArgument],
        span: Span,
    ) -> Lowered<Type> {
        let values = self.template_values(given)?;
        self.instantiate(template, values, span)
    }

    pub fn instantiate(&mut self, template: TemplateId, values: Vec<TemplateValue>, span: Span) -> Lowered<Type> {
        let (parameters, home) = (self.templates[template].parameters(), self.templates[template].scope);
        let (scope, values) = self.bind_template(parameters, values, home, span)?;
        if let Some(class) = self.templates[template].instances.get(&values) {
            return Ok(Type::Class(*class));
        }
        let name = &self.templates[template].primary.name;
        let class = self.new_class(&name.last.name, scope, name.span);
        self.templates[template].instances.insert(values.clone(), class);
        self.classes[class].origin = Some((template, values));
        Ok(Type::Class(class))
    }

    /// Picks the most specific specialisation that matches, or else the primary template.
    fn choose_definition(&mut self, class: ClassId, span: Span) -> Lowered<Option<&'a Class>> {
        let Some((template, values)) = self.classes[class].origin.clone() else {
            return Ok(self.classes[class].definition);
        };
        let home = self.templates[template].scope;
        let mut candidates = self.templates[template].specialisations.clone();
        if !self.is_frozen() {
            candidates.sort_by_key(|candidate| super::ranking::class_specificity(candidate));
        }
        for candidate in candidates.into_iter().rev() {
            let (parameters, patterns) = (
                candidate.template.as_deref().unwrap_or_default(),
                candidate.name.last.arguments.as_deref().unwrap_or_default(),
            );
            if let Some(deduced) =
                self.in_scope(home, |this| this.match_specialisation(parameters, patterns, &values))?
            {
                let (scope, _) = self.complete_template(parameters, deduced, home, span)?;
                self.scopes[self.classes[class].scope].parent = Some(scope);
                return Ok(Some(candidate));
            }
        }
        Ok(Some(self.templates[template].primary))
    }

    pub fn require_layout(&mut self, class: ClassId, span: Span) -> Lowered<()> {
        self.class_scope(class, span)?;
        if self.classes[class].is_laid_out() { Ok(()) } else { Err(self.incomplete(class, span)) }
    }

    fn incomplete(&self, class: ClassId, span: Span) -> Diagnostic {
        Diagnostic::new(span, format!("`{}` is an incomplete type here", self.program.types.classes[class].name))
    }

    /// The scope of its members. While it is being laid out, only the earlier ones are there.
    pub fn class_scope(&mut self, class: ClassId, span: Span) -> Lowered<ScopeId> {
        let scope = self.classes[class].scope;
        if self.classes[class].progress == Progress::Declared {
            let definition = self
                .nested(span, |this| this.choose_definition(class, span))?
                .filter(|definition| definition.members.is_some());
            let definition = definition.ok_or_else(|| self.incomplete(class, span))?;
            self.classes[class].progress = Progress::LayingOut;
            self.nested(span, |this| this.with_builder(scope, 0, |this| this.lay_out(class, definition)))?;
        }
        Ok(scope)
    }

    fn lay_out(&mut self, class: ClassId, definition: &'a Class) -> Lowered<()> {
        let scope = self.classes[class].scope;
        self.define_type(&definition.name.last.name, TypeName::Type(Type::Class(class)));
        if let Some(base) = &definition.base {
            let ty = self.resolve(base)?;
            let base_class = ty.class().ok_or_else(|| {
                Diagnostic::unsupported(base.span, format!("deriving from `{}`", self.type_name(&ty)))
            })?;
            self.add_field(class, &"".into(), ty, &Initializer::None, false, base.span)?;
            self.classes[class].base = Some(base_class);
            let inherited = self.classes[base_class].scope;
            self.scopes[scope].includes.push(inherited);
            self.scopes[scope].has_dependent_base = super::ranking::has_dependent_base(definition) && !self.is_frozen();
        }
        let members = definition.members.as_deref().unwrap_or_default();
        let mut layouts = Vec::new();
        for member in members {
            match member {
                Item::Variable(field) if !field.specifiers.is_static => {
                    let (ty, name) = (self.resolve_qualified(&field.ty)?, &field.name);
                    self.add_field(class, &name.last.name, ty, &field.initializer, field.ty.volatile, name.span)?;
                    if let (true, Some(constness)) =
                        (field.specifiers.is_mutable, self.classes[class].constness.last_mut())
                    {
                        *constness = Constness::Never;
                    }
                    layouts.push(&field.layout);
                }
                Item::Function(function) => self.declare_function(function, Some(class))?,
                other => self.declare(other)?,
            }
        }
        if !self.is_frozen() {
            self.place_bytes(class, &definition.layout, &layouts)?;
        }
        self.finish_layout(class);
        if let Some((template, _)) = self.classes[class].origin {
            self.templates[template]
                .outside
                .clone()
                .into_iter()
                .try_for_each(|item| self.define_member(scope, item))?;
        }
        Ok(())
    }

    /// Places the members again as the Itanium ABI does, minding `alignas`, `packed` and the room that a base leaves.
    fn place_bytes(&mut self, class: ClassId, own: &'a Layout, members: &[&'a Layout]) -> Lowered<()> {
        let (mut bytes, mut align) = (0u64, self.requested_alignment(own)?);
        let base = self.classes[class].base;
        if let Some(base) = base {
            bytes = self.classes[base].occupied_bytes;
            align = align.max(self.program.types.classes[base].size.align);
        }
        for (index, member) in (usize::from(base.is_some())..).zip(members) {
            let ty = &self.program.types.classes[class].fields[index].ty;
            let size = self.program.types.size(ty);
            let natural = if own.is_packed || member.is_packed { 1 } else { self.alignment(ty) };
            let wanted = natural.max(self.requested_alignment(member)?);
            let start = bytes.next_multiple_of(wanted);
            self.program.types.classes[class].fields[index].byte_offset = start;
            bytes = start + size.bytes;
            align = align.max(wanted);
        }
        let has_defaults = self.classes[class].defaults.iter().any(|default| !matches!(default, Initializer::None));
        let has_own = |name| !self.own_routines(class, name).is_empty();
        let lends_padding = base.is_some() || has_defaults || has_own(CONSTRUCTOR) || has_own(DESTRUCTOR);
        self.classes[class].occupied_bytes = if lends_padding { bytes } else { bytes.next_multiple_of(align) };
        let size = &mut self.program.types.classes[class].size;
        *size = Size { bytes, align, ..*size };
        Ok(())
    }

    /// An atomic that one instruction can access is aligned to its size.
    pub fn alignment(&self, ty: &Type) -> u64 {
        let Size { bytes, align, .. } = self.program.types.size(ty);
        match ty {
            Type::Array(element, _) => self.alignment(element),
            Type::Atomic(_) if bytes.is_power_of_two() && bytes <= 16 && !self.is_frozen() => bytes,
            _ => align,
        }
    }

    fn requested_alignment(&mut self, layout: &'a Layout) -> Lowered<u64> {
        let mut strictest = 1;
        for value in self.template_values(&layout.alignments)? {
            strictest = strictest.max(match value {
                TemplateValue::Constant(bytes, _) => bytes.min(1 << 28),
                TemplateValue::Type(ty) => self.size_of(ty.unqualified(), Span::default())?.align,
                TemplateValue::Pack(_) => 1,
            });
        }
        Ok(strictest)
    }

    pub fn finish_layout(&mut self, class: ClassId) {
        let size = &mut self.program.types.classes[class].size;
        *size = Size { cells: size.cells.max(1), bytes: size.bytes.max(1).next_multiple_of(size.align), ..*size };
        self.classes[class].needs_destruction |= self.user_destructor(class).is_some();
        self.classes[class].needs_destruction &= !self.is_bare_storage(class);
        self.classes[class].progress = Progress::LaidOut;
    }

    pub fn add_field(
        &mut self,
        class: ClassId,
        name: &Name,
        ty: Type,
        default: &'a Initializer,
        volatile: bool,
        span: Span,
    ) -> Lowered<()> {
        let constness = if matches!(ty, Type::Const(_)) { Constness::Always } else { Constness::AsObject };
        let ty = ty.unqualified().clone();
        let added = self.size_of(&ty, span)?;
        self.classes[class].constness.push(constness);
        if matches!(ty.without_reference(), Type::AtomicRef(_)) {
            self.warn_of_shared_atomic_ref(span);
        }
        self.classes[class].needs_destruction |= self.needs_destruction(&ty);
        self.classes[class].defaults.push(default);
        let layout = &mut self.program.types.classes[class];
        let field = Value::Field { class, index: layout.fields.len(), volatile };
        self.scopes[self.classes[class].scope].values.insert(name.clone(), field);
        let Size { cells, bytes, align } = layout.size;
        layout.fields.push(Field {
            name: name.to_string(),
            ty,
            offset: cells,
            byte_offset: bytes.next_multiple_of(added.align),
        });
        layout.size = Size {
            cells: cells + added.cells,
            bytes: bytes.next_multiple_of(added.align) + added.bytes,
            align: align.max(added.align),
        };
        Ok(())
    }

    /// Whether it is the library's `__storage<T>`, whose member is neither constructed nor destroyed with it.
    pub fn is_bare_storage(&self, class: ClassId) -> bool {
        let layout = &self.program.types.classes[class];
        layout.in_library && layout.name == "__storage"
    }

    pub fn ancestry(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self.classes[class].base)
    }

    /// Whether `ty` is `base` or derives from it.
    pub fn is_a(&self, ty: &Type, base: &Type) -> bool {
        ty == base
            || ty.class().is_some_and(|class| self.ancestry(class).any(|ancestor| Type::Class(ancestor) == *base))
    }

    /// Constructors and destructors are not inherited.
    pub fn own_routines(&self, class: ClassId, name: &str) -> Vec<RoutineId> {
        match self.scopes[self.classes[class].scope].values.get(name) {
            Some(Value::Routines(routines)) => routines.clone(),
            _ => Vec::new(),
        }
    }

    pub fn methods(&mut self, ty: &Type, name: &str, span: Span) -> Lowered<Vec<RoutineId>> {
        let Some(class) = ty.class() else { return Ok(Vec::new()) };
        let scope = self.class_scope(class, span)?;
        Ok(if let Some(Value::Routines(routines)) = self.value_in(scope, name) { routines } else { Vec::new() })
    }
}
