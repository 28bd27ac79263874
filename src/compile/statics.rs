//! Variables with static storage, and the functions that initialise them.

use super::init::Style;
use super::operand::{Operand, Place};
use super::scope::{self, Value};
use super::{Lowered, Lowerer};
use crate::program::address::{self, Address};
use crate::program::code::{FunctionId, Input, Op};
use crate::program::types::Type;
use crate::program::{Holder, Observed, Storage};
use crate::syntax::tree::*;
use crate::text::{Diagnostic, Span};

/// One piece of the work before `main`.
pub struct Initialization {
    pub function: FunctionId,
    /// The object that it initialises, if that may turn out to be constant initialisation.
    pub object: Option<Address>,
}

impl<'a> Lowerer<'a> {
    pub fn global(&mut self, name: &str, ty: &Type, span: Span) -> Lowered<Address> {
        let cells = self.size_of(ty, span)?.cells;
        let address = self
            .statics
            .allocate(address::STATIC, cells)
            .ok_or_else(|| Diagnostic::new(span, "the program has too many large globals"))?;
        let shape = self.shape(name, ty, Storage::Static);
        self.program.globals.push((address, shape));
        Ok(address)
    }

    /// A global that outcomes report, if it is a scalar.
    pub fn reported_global(&mut self, name: &Name, ty: &Type, span: Span) -> Lowered<Place> {
        let address = self.global(name, ty, span)?;
        if ty.without_atomic().is_value() {
            let ty = ty.without_atomic().clone();
            self.program.observed.push(Observed {
                name: name.as_ref().into(),
                ty,
                holder: Holder::Memory(address),
                hidden: false,
            });
        }
        let place = Place::at(Input::Constant(address.bits()));
        self.define_value(name, Value::Variable(scope::Variable::new(place, ty.clone(), None)));
        Ok(place)
    }

    fn static_type(&mut self, variable: &'a Variable) -> Lowered<Type> {
        if !variable.bindings.is_empty() {
            return Err(Diagnostic::unsupported(variable.name.span, "structured bindings with static storage"));
        } else if !self.depends_on_initializer(&variable.ty)? {
            return self.resolve_qualified(&variable.ty);
        }
        let deduce = |this: &mut Self| {
            let (values, style) =
                this.initializer_values(&variable.initializer)?.unwrap_or((Vec::new(), Style::Direct));
            this.type_for(&variable.ty, &values, style)
        };
        self.with_builder(self.builder.scope, 0, deduce).map(|(ty, _)| ty)
    }

    /// Declares it, or finds the `extern` or member declaration that it defines.
    fn static_storage(&mut self, variable: &'a Variable, declared: &Type, is_reported: bool) -> Lowered<Place> {
        let (name, span, ty) = (&variable.name.last.name, variable.name.span, declared.unqualified());
        let place = match self.scopes[self.builder.scope].values.get(name) {
            Some(Value::Variable(earlier)) if earlier.ty == *ty => earlier.place,
            Some(_) => return Err(self.declared_twice(&variable.name)),
            None if is_reported => self.reported_global(name, ty, span)?,
            None => Place::at(Input::Constant(self.global(name, ty, span)?.bits())),
        };
        if self.classes.iter().all(|class| class.scope != self.builder.scope) && !self.is_frozen() {
            self.scopes[self.builder.scope].declared_at.entry(name.clone()).or_insert(span.start);
        }
        let known = self.known_value(variable, ty).or(place.known);
        let declared = self.qualify(declared.clone(), variable.specifiers.is_constexpr);
        let declared = scope::Variable::new(Place { known, ..place }, declared, None);
        self.define_value(name, Value::Variable(scope::Variable { volatile: variable.ty.volatile, ..declared }));
        Ok(Place { zeroed: true, ..Place::at(place.base) })
    }

    pub fn static_variable(&mut self, variable: &'a Variable) -> Lowered<()> {
        let (declared, span) = (self.static_type(variable)?, variable.name.span);
        let ty = declared.unqualified().clone();
        if variable.specifiers.is_thread_local {
            return self.thread_local(variable, declared, false);
        } else if let Type::Reference(..) = ty {
            return self.static_reference(variable, &ty);
        }
        let in_class = self.classes.iter().any(|class| class.scope == self.builder.scope);
        let is_constant = variable.ty.constant || variable.specifiers.is_constexpr;
        let is_inline = variable.specifiers.is_inline && !self.is_frozen();
        // A class may have a static member of its own type, which has no size yet.
        let is_only_declared = matches!(variable.initializer, Initializer::None)
            && (variable.specifiers.is_extern || in_class && variable.name.qualifiers.is_empty() && !is_inline);
        if is_only_declared && self.size_of(&ty, span).is_err() {
            return Ok(());
        }
        let place = self.static_storage(variable, &declared, !is_constant && !in_class && !span.in_library())?;
        if !is_only_declared {
            let function = self.initializer_function(variable, place, &ty)?;
            self.initializers.push_back(Initialization { function, object: address_of(place) });
            let registration = self.registration(place, &ty, span)?;
            self.initializers.extend(registration);
        }
        Ok(())
    }

    fn static_reference(&mut self, variable: &'a Variable, ty: &Type) -> Lowered<()> {
        let refusal = Diagnostic::unsupported(variable.name.span, "a static reference to anything but a global");
        let (values, _) = self
            .with_builder(self.builder.scope, 0, |this| this.initializer_values(&variable.initializer))
            .map_err(|error| if error.message.contains("local of another") { refusal.clone() } else { error })?;
        let place =
            values.and_then(|(values, _)| values.first()?.place()).filter(|place| place.base.constant().is_some());
        let place = place.ok_or(refusal)?;
        self.define_value(&variable.name.last.name, Value::Variable(scope::Variable::new(place, ty.clone(), None)));
        Ok(())
    }

    fn initializer_function(&mut self, variable: &'a Variable, place: Place, ty: &Type) -> Lowered<FunctionId> {
        let initialize = |this: &mut Self| this.initialize_static(variable, place, ty).map(|()| Input::ZERO);
        let function = self.synthesize(&variable.name.last.name, variable.name.span, initialize)?;
        if (variable.ty.constant || variable.specifiers.is_constexpr) && !variable.ty.volatile {
            self.constant_objects.extend(address_of(place).map(|object| (object, function)));
        }
        Ok(function)
    }

    /// What puts the object on the list of those to destroy at exit, if it belongs there.
    fn registration(&mut self, place: Place, ty: &Type, span: Span) -> Lowered<Option<Initialization>> {
        if !self.is_destroyed_at_exit(ty) {
            return Ok(None);
        }
        let function = self.synthesize("", span, |this| this.destroy_at_exit(place, ty, span).map(|()| Input::ZERO))?;
        Ok(Some(Initialization { function, object: None }))
    }

    pub fn initialize_static(&mut self, variable: &'a Variable, place: Place, ty: &Type) -> Lowered<()> {
        let span = variable.name.span;
        self.full_expression(span, |this| match this.initializer_values(&variable.initializer)? {
            // The type came from an earlier look at the initializer, so a lambda here is a twin of that one.
            Some((values, _))
                if ty.class().is_some_and(|class| this.classes[class].is_closure) && values.len() == 1 =>
            {
                let (from, cells) = (this.place_of(&values[0])?, this.program.types.size(ty).cells);
                this.copy_cells(place, from, cells, span)
            }
            Some((values, style)) => this.construct(place, ty, values, style, span),
            None => this.initialize_blank(place, ty, super::init::Blank::Indeterminate, span),
        })?;
        self.borrow_for_ever(place, ty, span);
        Ok(())
    }

    /// The first thread to arrive initialises it, and the others wait ([stmt.dcl]).
    pub fn static_local(&mut self, variable: &'a Variable) -> Lowered<()> {
        let (declared, span) = (self.static_type(variable)?, variable.name.span);
        let ty = declared.unqualified().clone();
        if variable.specifiers.is_thread_local {
            return self.thread_local(variable, declared, true);
        } else if matches!(ty, Type::Reference(..)) {
            return self.static_variable(variable);
        }
        let place = self.static_storage(variable, &declared, false)?;
        if let Ok(function) = self.initializer_function(variable, place, &ty)
            && (variable.specifiers.is_constexpr || !self.needs_guard(function, place, &ty)?)
        {
            self.initializers.push_front(Initialization { function, object: address_of(place) });
            if let Some(registration) = self.registration(place, &ty, span)? {
                self.initializers.push_front(registration);
            }
            return Ok(());
        }
        let guard_type = self.atomic_type(Type::INT, span)?;
        let guard = self.global(&format!("the initialisation of {}", variable.name.last.name), &guard_type, span)?;
        let guard = Operand::object(Place::at(Input::Constant(guard.bits())), guard_type, span);
        let is_first =
            self.call_library("__once_begin", vec![guard.clone()], span).and_then(|first| self.truth(first))?;
        self.when(is_first, span, |this| {
            this.initialize_static(variable, place, &ty)?;
            if this.is_destroyed_at_exit(&ty) {
                this.exit.is_used_by_any_thread = true;
                this.destroy_at_exit(place, &ty, span)?;
            }
            this.call_library("__once_end", vec![guard], span).map(drop)
        })
    }

    /// Constant initialisation needs none. As in g++, a destructor still does, because it is registered on the first pass.
    fn needs_guard(&mut self, initializer: FunctionId, place: Place, ty: &Type) -> Lowered<bool> {
        if self.is_frozen() {
            let runs_code =
                |op: &Op| matches!(op, Op::Call | Op::Load { raw: false, .. } | Op::Atomic(_) | Op::Allocate(_));
            return Ok(self.program.functions[initializer].code.iter().any(|instruction| runs_code(&instruction.op)));
        }
        Ok(self.is_destroyed_at_exit(ty) || !self.is_constant_initializer(initializer, address_of(place))?)
    }

    /// The work before `main`. Constant initialisation comes before all the rest ([basic.start.static]).
    pub fn ordered_initializers(&mut self) -> Lowered<Vec<FunctionId>> {
        let (mut constant, mut dynamic) = (Vec::new(), Vec::new());
        for Initialization { function, object } in std::mem::take(&mut self.initializers) {
            if object.is_some() && !self.is_frozen() && self.is_constant_initializer(function, object)? {
                constant.push(function);
            } else {
                dynamic.push(function);
            }
        }
        Ok([constant, dynamic].concat())
    }
}

fn address_of(place: Place) -> Option<Address> {
    place.base.constant().and_then(Address::from_bits)
}
