//! From type expressions to types.

use std::sync::Arc;

use super::classes::Constness;
use super::lookup::Container;
use super::operand::Category;
use super::scope::{LIBRARY, ScopeId, TemplateValue, TypeName, Value, Variable};
use super::{Lowered, Lowerer};
use crate::limits;
use crate::program::types::{Binding, Signature, Size, Type};
use crate::syntax::tree::*;
use crate::text::{Diagnostic, Span};

impl<'a> Lowerer<'a> {
    pub fn resolve(&mut self, ty: &'a TypeExpr) -> Lowered<Type> {
        self.resolve_qualified(ty).map(|ty| ty.unqualified().clone())
    }

    /// The type with the `const` that it starts with.
    pub fn resolve_qualified(&mut self, ty: &'a TypeExpr) -> Lowered<Type> {
        self.resolve_with(ty, None)
    }

    /// All `const` enters types here.
    pub fn qualify(&self, ty: Type, is_const: bool) -> Type {
        ty.const_if(is_const && !self.is_frozen())
    }

    pub fn scalar_type(&self, scalar: Scalar, span: Span) -> Lowered<Type> {
        match scalar {
            _ if self.is_frozen() => Ok(Type::Scalar(scalar.twin())),
            Scalar::LongDouble => Err(Diagnostic::unsupported(span, "`long double`")),
            _ => Ok(Type::Scalar(scalar)),
        }
    }

    /// `auto` stands for `deduced`.
    pub fn resolve_with(&mut self, ty: &'a TypeExpr, deduced: Option<&Type>) -> Lowered<Type> {
        let resolved = self.resolve_kind(ty, deduced)?;
        Ok(self.qualify(resolved, ty.constant))
    }

    fn resolve_kind(&mut self, ty: &'a TypeExpr, deduced: Option<&Type>) -> Lowered<Type> {
        self.nested(ty.span, |this| {
            Ok(match &*ty.kind {
                TypeKind::Void => Type::Void,
                TypeKind::Scalar(scalar) => this.scalar_type(*scalar, ty.span)?,
                TypeKind::Auto => deduced
                    .cloned()
                    .ok_or_else(|| Diagnostic::new(ty.span, "there is nothing to deduce `auto` from"))?,
                TypeKind::Named(path) => {
                    let container = this.container(path)?;
                    this.segment_type(&container, &path.last, path)?.ok_or_else(|| this.undeclared(path))?
                }
                TypeKind::Tagged(path) => match this.find_type(path)? {
                    Some(ty) => ty,
                    None => Type::Class(
                        this.in_scope(super::scope::GLOBAL, |this| this.forward_declare(&path.last.name, path.span)),
                    ),
                },
                TypeKind::Decltype(value, query) => this.decltype(value, *query)?,
                TypeKind::Atomic(value) => this.resolve(value).and_then(|value| this.atomic_type(value, ty.span))?,
                TypeKind::Pointer(to) => {
                    let to = this.resolve_with(to, deduced)?;
                    this.qualify(to.without_reference().clone(), to.is_const()).pointer()
                }
                TypeKind::Reference(to) => this.resolve_with(to, deduced)?.reference(if to.constant {
                    Binding::Const
                } else {
                    Binding::Mutable
                }),
                TypeKind::RvalueReference(to) => this.resolve_with(to, deduced)?.reference(Binding::Rvalue),
                TypeKind::Array(element, bound) => {
                    let count = bound.as_ref().map(|bound| this.array_bound(bound)).transpose()?;
                    let element = this.resolve_qualified(element)?;
                    Type::Array(Arc::new(element.unqualified().clone()), count.unwrap_or(0))
                        .const_if(element.is_const())
                }
                TypeKind::Function(result, parameters) => {
                    let mut types = Vec::new();
                    for parameter in parameters.iter() {
                        types.extend(this.parameter_types(parameter)?);
                    }
                    Type::Function(Arc::new(Signature {
                        receiver: None,
                        parameters: types,
                        result: this.resolve(result)?,
                    }))
                }
            })
        })
    }

    /// [dcl.type.decltype]
    fn decltype(&mut self, value: &'a Expr, query: Query) -> Lowered<Type> {
        let operand = self.unevaluated(value)?;
        if query == Query::Typeof || self.is_frozen() {
            return Ok(operand.qualified_type());
        }
        let named = match (&value.kind, query) {
            (ExprKind::Name(path), Query::Declared) => self.find_value(path)?,
            (ExprKind::Member { object, arrow, member }, Query::Declared) => {
                let object = self.without_code(|this| this.member_object(object, *arrow, member))?;
                object.ty.class().and_then(|class| self.value_in(self.classes[class].scope, &member.last.name))
            }
            _ => None,
        };
        Ok(match (named, operand.place().map(|place| place.category)) {
            (Some(Value::Variable(Variable { binding: Some(binding), .. })), _) => operand.ty.reference(binding),
            (Some(Value::Pack(pack)), _) => {
                let binding = self.builder.pack_index.and_then(|index| pack.get(index)?.binding);
                binding.map_or(operand.qualified_type(), |binding| operand.ty.reference(binding))
            }
            (Some(Value::Field { class, index, .. }), _) => {
                let is_const = self.classes[class].constness[index] == Constness::Always;
                self.program.types.classes[class].fields[index].ty.clone().const_if(is_const)
            }
            (None, Some(Category::Lvalue)) => operand.qualified_type().reference(Binding::Mutable),
            (None, Some(Category::Expiring)) => operand.qualified_type().reference(Binding::Rvalue),
            _ => operand.qualified_type(),
        })
    }

    fn array_bound(&mut self, bound: &'a Expr) -> Lowered<u64> {
        let help = "memorder does not support arrays of variable length: use a constant, `new[]` or `std::vector`";
        let (count, _) = self.constant(bound).map_err(|error| {
            if error.message.contains("constant") { error.with_help(help.to_owned()) } else { error }
        })?;
        if (count as i64) < 0 {
            Err(Diagnostic::new(bound.span, "an array cannot have a negative size"))
        } else {
            Ok(count)
        }
    }

    /// One type, or as many as a pack has.
    pub fn parameter_types(&mut self, parameter: &'a Parameter) -> Lowered<Vec<Type>> {
        let count = if parameter.pack { self.type_pack(&parameter.ty).map_or(0, |pack| pack.len()) } else { 1 };
        let outer = self.builder.pack_index;
        let types = (0..count).map(|index| {
            self.builder.pack_index = parameter.pack.then_some(index).or(outer);
            self.resolve_qualified(&parameter.ty).map(|ty| match ty.unqualified() {
                Type::Reference(..) => ty,
                Type::Array(element, _) => Type::clone(element).const_if(ty.is_const()).pointer(),
                plain => plain.decayed(),
            })
        });
        let types = types.collect();
        self.builder.pack_index = outer;
        types
    }

    pub fn type_pack(&self, ty: &TypeExpr) -> Option<Vec<Type>> {
        let TypeKind::Named(path) = &*ty.innermost().kind else { return None };
        if let TypeName::Pack(types) = self.type_name_in(&Container::Here, path.as_simple()?, path)? {
            Some(types)
        } else {
            None
        }
    }

    pub fn atomic_type(&mut self, value: Type, span: Span) -> Lowered<Type> {
        let is_plain_data = match value {
            Type::Class(_) => self.size_of(&value, span)?.cells <= 16 && !self.needs_destruction(&value),
            _ => value.is_value(),
        };
        if !is_plain_data {
            let what = format!(
                "`std::atomic<{}>`: only scalars and small trivially copyable structs can be atomic",
                self.type_name(&value)
            );
            return Err(Diagnostic::unsupported(span, what));
        }
        Ok(Type::Atomic(Arc::new(value)))
    }

    pub fn find_type(&mut self, path: &'a Path) -> Lowered<Option<Type>> {
        let container = self.container(path)?;
        Ok(self.segment_type(&container, &path.last, path)?.map(|ty| ty.unqualified().clone()))
    }

    pub fn segment_type(&mut self, container: &Container, segment: &'a Segment, path: &Path) -> Lowered<Option<Type>> {
        let (name, span) = (&*segment.name, path.span);
        let given = segment.arguments.as_deref();
        Ok(Some(match self.type_name_in(container, name, path) {
            Some(TypeName::Type(ty)) => {
                match (ty.class().and_then(|class| self.classes[class].origin.clone()), given) {
                    (Some((template, _)), Some(given)) => self.instantiate_from(template, given, span)?,
                    _ => ty,
                }
            }
            Some(TypeName::Template(template)) => self.instantiate_from(template, given.unwrap_or_default(), span)?,
            Some(TypeName::AliasTemplate(alias, scope)) => {
                let values = self.template_values(given.unwrap_or_default())?;
                let (scope, _) = self.bind_template(&alias.template, values, scope, span)?;
                self.in_scope(scope, |this| this.resolve_qualified(&alias.ty))?
            }
            Some(TypeName::Pack(types)) => {
                let element = self.builder.pack_index.and_then(|index| types.get(index));
                element.cloned().ok_or_else(|| Diagnostic::unsupported(span, "this use of a parameter pack"))?
            }
            Some(TypeName::Namespace(_)) => {
                return Err(Diagnostic::new(span, format!("`{name}` is a namespace, not a type")));
            }
            None if matches!(container, Container::Here | Container::Scope(LIBRARY)) => {
                return self.builtin_type(name, given, span);
            }
            None => return Ok(None),
        }))
    }

    fn builtin_type(&mut self, name: &str, given: Option<&'a [TemplateArgument]>, span: Span) -> Lowered<Option<Type>> {
        let value = match (name, &self.template_values(given.unwrap_or_default())?[..]) {
            ("memory_order", _) => return Ok(Some(Type::ORDER)),
            ("atomic" | "atomic_ref", [TemplateValue::Type(value)]) => value.unqualified().clone(),
            ("atomic" | "atomic_ref", _) => {
                return Err(Diagnostic::new(span, format!("expected one type, as in `std::{name}<int>`")));
            }
            _ => match Scalar::from_atomic_alias(name) {
                Some(scalar) => self.scalar_type(scalar, span)?,
                None => return Scalar::from_alias(name).map(|scalar| self.scalar_type(scalar, span)).transpose(),
            },
        };
        let atomic = self.atomic_type(value.clone(), span)?;
        if name == "atomic_ref" && !value.is_value() {
            return Err(Diagnostic::unsupported(span, "`std::atomic_ref` of a struct"));
        }
        Ok(Some(if name == "atomic_ref" { Type::AtomicRef(Arc::new(value)) } else { atomic }))
    }

    pub fn template_values(&mut self, arguments: &'a [TemplateArgument]) -> Lowered<Vec<TemplateValue>> {
        let mut values = Vec::new();
        for argument in arguments {
            let ty = match argument {
                TemplateArgument::Type(ty) => ty,
                TemplateArgument::Value(value) => {
                    values.push(self.constant(value).map(|(value, ty)| TemplateValue::Constant(value, ty))?);
                    continue;
                }
            };
            if let (Some(pack), None) = (self.type_pack(ty), self.builder.pack_index) {
                values.extend(pack.into_iter().map(TemplateValue::Type));
            } else if let TypeKind::Named(path) = &*ty.kind
                && self.find_type(path)?.is_none()
                && let Some(value) = self.find_value(path)?
            {
                values.push(match value {
                    Value::Constant(value, ty) => TemplateValue::Constant(value, ty),
                    Value::Variable(variable) if let Some(value) = variable.place.known => {
                        TemplateValue::Constant(value, variable.ty)
                    }
                    _ => return Err(Diagnostic::new(ty.span, "expected a type or a constant")),
                });
            } else {
                values.push(TemplateValue::Type(self.resolve_qualified(ty)?));
            }
        }
        Ok(values)
    }

    /// A scope in which the parameters have these values or their defaults, and the full list of values.
    pub fn bind_template(
        &mut self,
        parameters: &'a [TemplateParameter],
        values: Vec<TemplateValue>,
        parent: ScopeId,
        span: Span,
    ) -> Lowered<(ScopeId, Vec<TemplateValue>)> {
        let (mut values, mut given) = (values.into_iter(), Vec::new());
        for parameter in parameters {
            let as_type = |value| if let TemplateValue::Type(ty) = value { Some(ty) } else { None };
            given.push(if parameter.pack {
                Some(TemplateValue::Pack(values.by_ref().filter_map(as_type).collect()))
            } else {
                values.next()
            });
        }
        if values.next().is_some() {
            return Err(match self.visible_scopes(parent).any(|scope| scope == super::scope::GLOBAL) {
                true => Diagnostic::new(span, "too many template arguments"),
                false => Diagnostic::unsupported(span, "this many arguments for a template of the library"),
            });
        }
        self.complete_template(parameters, given, parent, span)
    }

    pub fn complete_template(
        &mut self,
        parameters: &'a [TemplateParameter],
        given: Vec<Option<TemplateValue>>,
        parent: ScopeId,
        span: Span,
    ) -> Lowered<(ScopeId, Vec<TemplateValue>)> {
        let (scope, mut values) = (self.new_scope(parent), Vec::new());
        for (parameter, given) in parameters.iter().zip(given) {
            let value = match (given, &parameter.default) {
                (Some(value), _) => Some(value),
                (None, Some(default)) => {
                    self.in_scope(scope, |this| this.template_values(std::slice::from_ref(default)))?.pop()
                }
                (None, None) => parameter.pack.then(|| TemplateValue::Pack(Vec::new())),
            };
            let value = match (value, &parameter.value_type) {
                (Some(TemplateValue::Constant(value, from)), Some(ty)) => TemplateValue::Constant(
                    value,
                    self.in_scope(scope, |this| this.resolve_with(ty, Some(&from)))?.unqualified().clone(),
                ),
                (Some(value @ (TemplateValue::Type(_) | TemplateValue::Pack(_))), None) => value,
                _ => {
                    return Err(Diagnostic::new(
                        span,
                        format!("expected an argument for the template parameter `{}`", parameter.name),
                    ));
                }
            };
            self.bind_template_value(scope, &parameter.name, &value);
            values.push(value);
        }
        Ok((scope, values))
    }

    /// Lays the type out if that has not been done.
    pub fn size_of(&mut self, ty: &Type, span: Span) -> Lowered<Size> {
        match ty {
            Type::Class(class) => self.require_layout(*class, span)?,
            Type::Array(element, _) => drop(self.size_of(element, span)?),
            _ => {}
        }
        let size = self.program.types.size(ty);
        if size.cells > limits::OBJECT_CELLS {
            return Err(Diagnostic::new(
                span,
                format!("this object is larger than the limit of {} scalars", limits::OBJECT_CELLS),
            ));
        }
        Ok(size)
    }
}
