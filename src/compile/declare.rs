//! Declarations, in a namespace, a class or a block.

use super::lookup::Container;
use super::scope::{LIBRARY, TypeName, Value};
use super::{Lowered, Lowerer};
use crate::program::arithmetic::wrap;
use crate::program::types::{Enumeration, Type};
use crate::syntax::tree::*;
use crate::text::Diagnostic;

impl<'a> Lowerer<'a> {
    /// Variables declared here have static storage.
    pub fn declare(&mut self, item: &'a Item) -> Lowered<()> {
        match item {
            Item::Variable(Variable { name, .. }) | Item::Function(Function { name, .. })
                if !name.qualifiers.is_empty() =>
            {
                return self.define_outside(name, item);
            }
            Item::Variable(variable) => self.static_variable(variable)?,
            Item::Function(function) => self.declare_function(function, None)?,
            Item::Class(class) => self.declare_class(class)?,
            Item::Enum(enumeration) => self.declare_enum(enumeration)?,
            Item::Alias(alias) if alias.template.is_empty() => {
                let ty = self.resolve_qualified(&alias.ty)?;
                if let Some(class) =
                    ty.class().filter(|&class| self.program.types.classes[class].name.starts_with("unnamed "))
                {
                    self.program.types.classes[class].name = alias.name.to_string();
                }
                self.define_type(&alias.name, TypeName::Type(ty));
            }
            Item::Alias(alias) => self.define_type(&alias.name, TypeName::AliasTemplate(alias, self.builder.scope)),
            Item::Namespace(name, items) => {
                let scope = name.as_ref().map_or(self.builder.scope, |name| self.namespace(name));
                self.in_scope(scope, |this| items.iter().try_for_each(|item| this.declare(item)))?;
            }
            Item::UsingNamespace(path) => self.use_namespace(path)?,
            Item::Using(path) => self.use_name(path)?,
            Item::StaticAssert(condition) => match self.constant(condition) {
                Ok((0, _)) => return Err(Diagnostic::new(condition.span, "this static assertion fails")),
                Ok(_) => {}
                // It cannot change what the program does, so a missing type trait need not stop it from running.
                Err(error) if error.is_unsupported() => {
                    self.warn(error.with_help("this static assertion is not checked".to_owned()))
                }
                Err(error) => return Err(error),
            },
        }
        Ok(())
    }

    fn namespace(&mut self, name: &Name) -> super::scope::ScopeId {
        if let Some(TypeName::Namespace(scope)) = self.scopes[self.builder.scope].types.get(name) {
            return *scope;
        } else if &**name == "std" {
            return LIBRARY;
        }
        let scope = self.new_scope(self.builder.scope);
        self.define_type(name, TypeName::Namespace(scope));
        scope
    }

    fn use_namespace(&mut self, path: &'a Path) -> Lowered<()> {
        let container = self.container(path)?;
        match self.type_name_in(&container, &path.last.name, path) {
            // The library is visible anyway, after the user's own names.
            Some(TypeName::Namespace(LIBRARY)) => {}
            Some(TypeName::Namespace(scope)) => self.scopes[self.builder.scope].includes.push(scope),
            _ => match self.find_type(path)? {
                Some(Type::Enum(id)) => {
                    for (name, value) in self.program.types.enums[id].enumerators.clone() {
                        self.define_value(&name.into(), Value::Constant(value, Type::Enum(id)));
                    }
                    self.program.uses_consume |= Type::Enum(id) == Type::ORDER;
                }
                _ => return Err(self.undeclared(path)),
            },
        }
        Ok(())
    }

    fn use_name(&mut self, path: &'a Path) -> Lowered<()> {
        let (container, name) = (self.container(path)?, &path.last.name);
        if path.qualifiers.last().is_some_and(|class| class.name == *name) {
            return Err(Diagnostic::unsupported(path.span, "inheriting constructors"));
        } else if matches!(container, Container::Scope(LIBRARY)) {
            return Ok(());
        }
        match (self.find_value(path)?, self.type_name_in(&container, name, path)) {
            (Some(value), _) => self.define_value(name, value),
            (_, Some(ty)) => self.define_type(name, ty),
            _ => return Err(self.undeclared(path)),
        }
        Ok(())
    }

    fn declare_enum(&mut self, declaration: &'a Enum) -> Lowered<()> {
        let underlying = declaration.underlying.as_ref().map(|ty| self.resolve(ty)).transpose()?;
        let given = underlying.and_then(|ty| self.program.types.arithmetic(&ty));
        let id = self.program.types.enums.len();
        self.program.types.enums.push(Enumeration {
            name: declaration.name.to_string(),
            underlying: given.unwrap_or(Scalar::I32),
            enumerators: Vec::new(),
        });
        self.define_type(&declaration.name, TypeName::Type(Type::Enum(id)));
        let scope = if declaration.scoped { self.new_scope(self.builder.scope) } else { self.builder.scope };
        self.in_scope(scope, |this| {
            let mut next = 0;
            for (name, value) in &declaration.enumerators {
                let value = value.as_ref().map_or(Ok(next), |value| this.constant(value).map(|(value, _)| value))?;
                let enumeration = &mut this.program.types.enums[id];
                if given.is_none() && wrap(value, Scalar::I32) != value {
                    let mut values = enumeration.enumerators.iter().map(|(_, value)| *value).chain([value]);
                    let fits_unsigned =
                        values.all(|value| wrap(value, Scalar::U32) == value) && !this.unit.edition.is_frozen();
                    enumeration.underlying = if fits_unsigned { Scalar::U32 } else { Scalar::I64 };
                }
                enumeration.enumerators.push((name.to_string(), value));
                this.define_value(name, Value::Constant(value, Type::Enum(id)));
                next = value.wrapping_add(1);
            }
            Ok(())
        })
    }

    /// `void Queue<T>::push(T) { … }` or `int Counter::total = 0;`
    fn define_outside(&mut self, name: &'a Path, item: &'a Item) -> Lowered<()> {
        if let [owner] = &name.qualifiers[..]
            && let Some(TypeName::Template(template)) = self.type_name_in(&Container::Here, &owner.name, name)
        {
            self.templates[template].outside.push(item);
            let laid_out =
                self.templates[template].instances.values().copied().filter(|&class| self.classes[class].is_laid_out());
            return laid_out
                .collect::<Vec<_>>()
                .into_iter()
                .try_for_each(|class| self.define_member(self.classes[class].scope, item));
        }
        match self.container(name)? {
            Container::Scope(scope) => self.define_member(scope, item),
            _ => Err(self.undeclared(name)),
        }
    }

    pub fn define_member(&mut self, scope: super::scope::ScopeId, item: &'a Item) -> Lowered<()> {
        match item {
            Item::Variable(variable) => self.in_scope(scope, |this| this.static_variable(variable)),
            Item::Function(function) if self.in_scope(scope, |this| this.complete_prototype(function))? => Ok(()),
            Item::Function(function) => {
                Err(Diagnostic::new(function.name.span, "this definition matches no declaration"))
            }
            _ => Ok(()),
        }
    }
}
