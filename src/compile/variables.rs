//! Variables with automatic storage.

use super::builder::Cleanup;
use super::init::{Blank, Style};
use super::operand::{Category, Operand, Place};
use super::scope::{self, Value};
use super::{Lowered, Lowerer};
use crate::program::code::{Input, Op, RESULT};
use crate::program::types::Type;
use crate::syntax::tree::*;
use crate::text::Diagnostic;

type Values = Option<(Vec<Operand>, Style)>;

impl<'a> Lowerer<'a> {
    pub fn local_variable(&mut self, variable: &'a Variable) -> Lowered<()> {
        let Specifiers { is_static, is_thread_local, is_extern, .. } = variable.specifiers;
        if self.program.litmus.is_some() && self.builder.thread.is_some() {
            return self.assign_litmus_register(variable);
        } else if is_extern {
            if let Some(global) = self.value_in(scope::GLOBAL, &variable.name.last.name).filter(|_| !self.is_frozen()) {
                self.define_value(&variable.name.last.name, global);
            }
            return Ok(());
        } else if self.scopes[self.builder.scope].values.contains_key(&variable.name.last.name) {
            return Err(self.declared_twice(&variable.name));
        } else if is_static || is_thread_local {
            return self.static_local(variable);
        }
        self.define_local(variable, |this| this.initializer_values(&variable.initializer))?;
        self.observe_declared(variable);
        Ok(())
    }

    /// Whether the type must wait for the initializer.
    pub fn depends_on_initializer(&mut self, written: &'a TypeExpr) -> Lowered<bool> {
        Ok(match &*written.kind {
            TypeKind::Named(path) => self.is_placeholder(path)?,
            kind => written.is_deduced() || matches!(kind, TypeKind::Array(_, None)),
        })
    }

    /// The value of a `const` or `constexpr` scalar, if it can be had at compile time.
    pub fn known_value(&mut self, variable: &'a Variable, ty: &Type) -> Option<u64> {
        let value = match &variable.initializer {
            Initializer::Value(value) => value,
            Initializer::Arguments(values) => values.first()?,
            Initializer::None => return None,
        };
        let is_constant =
            (variable.ty.constant || variable.specifiers.is_constexpr) && !variable.ty.volatile && ty.is_value();
        let is_cheap = variable.specifiers.is_constexpr
            || !matches!(value.kind, ExprKind::Call(..) | ExprKind::Lambda(_) | ExprKind::New { .. });
        (is_constant && is_cheap).then(|| self.constant_of_type(value, Some(ty)).ok().map(|(value, _)| value))?
    }

    pub fn define_local(
        &mut self,
        variable: &'a Variable,
        values: impl FnOnce(&mut Self) -> Lowered<Values>,
    ) -> Lowered<()> {
        let (name, span, kept) = (&variable.name.last.name, variable.name.span, self.builder.cleanups.len());
        let written =
            if self.depends_on_initializer(&variable.ty)? { None } else { Some(self.resolve_qualified(&variable.ty)?) };
        // The name is in scope in its own initializer, where the type allows it.
        let early = written
            .as_ref()
            .filter(|ty| !matches!(ty, Type::Reference(..)))
            .map(|ty| self.local_storage(variable, ty))
            .transpose()?;
        let in_turn = match (&written, early) {
            (Some(ty), Some(_)) => self.elements_to_take_in_turn(ty.unqualified(), &variable.initializer, span)?,
            _ => None,
        };
        let mut values = if in_turn.is_some() { Some((Vec::new(), Style::List)) } else { values(self)? };
        let declared = match (written, &values) {
            (Some(ty), _) => ty,
            (None, Some((values, style))) => self.type_for(&variable.ty, values, *style)?,
            (None, None) => self.type_for(&variable.ty, &[], Style::Direct)?,
        };
        let ty = declared.unqualified().clone();
        let is_listed = matches!(values, Some((_, Style::List)));
        let only = values.as_mut().filter(|(values, _)| values.len() == 1).map(|(values, _)| values);
        let is_temporary =
            |value: &Operand| matches!(value.place(), Some(Place { category: Category::Temporary(_), .. }));
        let (place, owned) = match only {
            Some(only)
                if matches!(ty, Type::Reference(..))
                    || (early.is_none() && only[0].ty == ty && is_temporary(&only[0])) =>
            {
                let object = self.bind(only.remove(0), &ty)?;
                let (place, owned) = (Place::at(self.address_of(&object)?), self.adopt(&object, name, kept)?);
                self.name_local(variable, place, &declared);
                (place, owned)
            }
            _ => {
                let place = early.map_or_else(|| self.local_storage(variable, &declared), Ok)?;
                match values {
                    _ if let Some(elements) = in_turn => self.fill_in_turn(place, &ty, elements, span)?,
                    Some((values, style)) => self.construct(place, &ty, values, style, span)?,
                    None => self.initialize_blank(place, &ty, Blank::Indeterminate, span)?,
                }
                (
                    place,
                    place
                        .base
                        .register()
                        .filter(|&register| register != RESULT)
                        .map(|register| Cleanup::Object(register, ty.clone())),
                )
            }
        };
        if !(is_listed && self.has_reference_member(&ty)) {
            self.unwind(kept, span)?;
        }
        self.builder.cleanups.extend(owned);
        self.borrow_for_scope(place, &ty, span);
        let whole = self.qualify(ty.without_reference().clone(), declared.is_const());
        self.bind_parts(variable, Operand::object(place, whole, span))
    }

    /// The temporaries in such an aggregate's braces live as long as it does ([class.temporary]).
    fn has_reference_member(&self, ty: &Type) -> bool {
        let mut fields = ty.class().into_iter().flat_map(|class| &self.program.types.classes[class].fields);
        self.is_aggregate(ty) && !self.is_frozen() && fields.any(|field| matches!(field.ty, Type::Reference(..)))
    }

    /// A temporary that a variable binds to, or to a part of, lives as long as the variable.
    fn adopt(&mut self, object: &Operand, name: &str, kept: usize) -> Lowered<Option<Cleanup>> {
        let place = self.place_of(object)?;
        if let Category::Temporary(allocation) = place.category
            && let Op::Allocate(shape) = self.builder.code[allocation].op
        {
            self.program.shapes[shape as usize].name = name.into();
        }
        let is_new = |cleanup: &Cleanup| matches!(cleanup, Cleanup::Object(register, _) if place.base == Input::Register(*register));
        Ok(if self.builder.cleanups[kept..].iter().any(is_new) { self.release_cleanup(place) } else { None })
    }

    fn local_storage(&mut self, variable: &'a Variable, declared: &Type) -> Lowered<Place> {
        let (name, span, ty) = (&variable.name.last.name, variable.name.span, declared.unqualified());
        if *ty == Type::Void {
            return Err(Diagnostic::new(span, "a variable cannot have the type `void`"));
        }
        self.size_of(ty, span)?;
        let is_result = self.builder.named_result.as_ref() == Some(name) && self.builder.result.as_ref() == Some(ty);
        let place = Place::at(Input::Register(if is_result { RESULT } else { self.allocate(name, ty, span) }));
        let known = self.known_value(variable, ty);
        self.name_local(variable, Place { known, ..place }, declared);
        Ok(place)
    }

    fn name_local(&mut self, variable: &Variable, place: Place, ty: &Type) {
        let name = &variable.name.last.name;
        if !name.is_empty() {
            let ty = self.qualify(ty.clone(), variable.specifiers.is_constexpr);
            let local = scope::Variable::new(place, ty, Some(self.builder.id));
            self.builder.show_local(name, &local.ty, place.base, true);
            self.define_value(name, Value::Variable(scope::Variable { volatile: variable.ty.volatile, ..local }));
        }
    }

    /// The names of a structured binding.
    fn bind_parts(&mut self, variable: &Variable, mut whole: Operand) -> Lowered<()> {
        let (count, span) = (variable.bindings.len(), variable.name.span);
        if let Some(class) =
            whole.ty.class().filter(|&class| count > 0 && self.program.types.classes[class].name == "array")
        {
            whole = self.field(&whole, class, 0, span)?;
        }
        for (index, name) in variable.bindings.iter().enumerate() {
            let part = match &whole.ty {
                Type::Class(class) if self.program.types.classes[*class].fields.len() == count => {
                    self.field(&whole, *class, index, span)?
                }
                Type::Array(element, length) if *length == count as u64 => {
                    let offset = index as u64 * self.program.types.size(element).cells;
                    Operand::object(self.place_of(&whole)?.part(offset), Type::clone(element), span)
                        .with_const(whole.constant)
                }
                Type::Pointer(_) => return Err(Diagnostic::unsupported(span, "binding names to a copy of an array")),
                other => {
                    return Err(Diagnostic::new(
                        span,
                        format!("`{}` does not have {count} parts", self.type_name(other)),
                    ));
                }
            };
            let named = scope::Variable::new(self.place_of(&part)?, part.qualified_type(), Some(self.builder.id));
            self.define_value(name, Value::Variable(scope::Variable { is_reference: true, ..named }));
        }
        Ok(())
    }
}
