//! Variables with static or thread storage, and the functions that initialise and destroy them.

use super::init::Style;
use super::operand::{Operand, Place};
use super::scope::{self, TemplateValue, Value};
use super::{Lowered, Lowerer};
use crate::program::address::{self, Address};
use crate::program::code::{FunctionId, Input, Op, Service, THIS};
use crate::program::types::Type;
use crate::program::{Holder, Observed, Storage};
use crate::syntax::tree::*;
use crate::syntax::{Diagnostic, Span};

/// Which thread's exit destroys an object.
#[derive(Clone, Copy)]
enum Exit {
    OfMain,
    OfThisThread,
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
            return self.resolve(&variable.ty);
        }
        let deduce = |this: &mut Self| {
            let (values, style) =
                this.initializer_values(&variable.initializer)?.unwrap_or((Vec::new(), Style::Direct));
            this.type_for(&variable.ty, &values, style)
        };
        self.with_builder(self.builder.scope, 0, deduce).map(|(ty, _)| ty)
    }

    /// Declares it, or finds the `extern` or member declaration that it defines.
    fn static_storage(&mut self, variable: &'a Variable, ty: &Type, is_reported: bool) -> Lowered<Place> {
        let (name, span) = (&variable.name.last.name, variable.name.span);
        let place = match self.scopes[self.builder.scope].values.get(name) {
            Some(Value::Variable(earlier)) if earlier.ty == *ty => earlier.place,
            Some(_) => return Err(self.declared_twice(&variable.name)),
            None if is_reported => self.reported_global(name, ty, span)?,
            None => Place::at(Input::Constant(self.global(name, ty, span)?.bits())),
        };
        let known = self.known_value(variable, ty).or(place.known);
        let declared = scope::Variable::new(Place { known, ..place }, ty.clone(), None);
        self.define_value(name, Value::Variable(scope::Variable { volatile: variable.ty.volatile, ..declared }));
        Ok(Place { zeroed: true, ..Place::at(place.base) })
    }

    pub fn static_variable(&mut self, variable: &'a Variable) -> Lowered<()> {
        let (ty, span) = (self.static_type(variable)?, variable.name.span);
        if variable.specifiers.is_thread_local {
            return self.thread_local(variable, ty);
        } else if let Type::Reference(..) = ty {
            return self.static_reference(variable, &ty);
        }
        let in_class = self.classes.iter().any(|class| class.scope == self.builder.scope);
        let is_constant = variable.ty.constant || variable.specifiers.is_constexpr;
        // A class may have a static member of its own type, which has no size yet.
        let is_only_declared = matches!(variable.initializer, Initializer::None)
            && (variable.specifiers.is_extern || in_class && variable.name.qualifiers.is_empty());
        if is_only_declared && self.size_of(&ty, span).is_err() {
            return Ok(());
        }
        let place = self.static_storage(variable, &ty, !is_constant && !in_class && !span.in_library())?;
        if !is_only_declared {
            let initializer = self.initializer_function(variable, place, &ty)?;
            self.initializers.push_back(initializer);
        }
        Ok(())
    }

    fn static_reference(&mut self, variable: &'a Variable, ty: &Type) -> Lowered<()> {
        let (values, _) =
            self.with_builder(self.builder.scope, 0, |this| this.initializer_values(&variable.initializer))?;
        let place =
            values.and_then(|(values, _)| values.first()?.place()).filter(|place| place.base.constant().is_some());
        let place = place.ok_or_else(|| {
            Diagnostic::unsupported(variable.name.span, "a static reference to anything but a global")
        })?;
        self.define_value(
            &variable.name.last.name,
            Value::Variable(scope::Variable::new(place, ty.without_reference().clone(), None)),
        );
        Ok(())
    }

    fn initializer_function(&mut self, variable: &'a Variable, place: Place, ty: &Type) -> Lowered<FunctionId> {
        self.synthesize(&variable.name.last.name, variable.name.span, |this| {
            this.initialize_static(variable, place, ty, Exit::OfMain).map(|()| Input::ZERO)
        })
    }

    fn initialize_static(&mut self, variable: &'a Variable, place: Place, ty: &Type, exit: Exit) -> Lowered<()> {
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
        if self.destruction_matters(ty, 0) && (self.defines_main() || matches!(exit, Exit::OfThisThread)) {
            let destructor = self.synthesize("destructor", span, |this| {
                this.destroy(Place::at(Input::Register(THIS)), ty, span).map(|()| Input::ZERO)
            })?;
            let only_on_main = Input::Constant(u64::from(matches!(exit, Exit::OfMain)));
            self.builder.emit(
                Op::Service(Service::AtThreadExit),
                &[Input::Constant(address::function(destructor)), place.base, only_on_main],
                span,
            );
        }
        Ok(())
    }

    /// Freeing a global container at exit would only add steps that nobody wrote.
    fn destruction_matters(&self, ty: &Type, depth: u32) -> bool {
        let class = match ty {
            Type::Array(element, _) => return self.destruction_matters(element, depth),
            Type::Class(class) if self.needs_destruction(ty) && depth < 8 => *class,
            _ => return false,
        };
        let layout = &self.program.types.classes[class];
        let arguments = self.classes[class]
            .origin
            .iter()
            .flat_map(|(_, values)| values)
            .filter_map(|value| if let TemplateValue::Type(ty) = value { Some(ty) } else { None });
        self.user_destructor(class).is_some() && (!layout.in_library || layout.name == "jthread")
            || arguments
                .chain(layout.fields.iter().map(|field| &field.ty))
                .any(|part| self.destruction_matters(part, depth + 1))
    }

    /// The first thread to arrive initialises it, and the others wait ([stmt.dcl]).
    pub fn static_local(&mut self, variable: &'a Variable) -> Lowered<()> {
        let (ty, span) = (self.static_type(variable)?, variable.name.span);
        if variable.specifiers.is_thread_local || matches!(ty, Type::Reference(..)) {
            return self.static_variable(variable);
        }
        let place = self.static_storage(variable, &ty, false)?;
        let is_constant = |this: &Self, id: FunctionId| {
            let runs_code =
                |op: &Op| matches!(op, Op::Call | Op::Load { raw: false, .. } | Op::Atomic(_) | Op::Allocate(_));
            variable.specifiers.is_constexpr
                || !this.program.functions[id].code.iter().any(|instruction| runs_code(&instruction.op))
        };
        if let Some(initializer) =
            self.initializer_function(variable, place, &ty).ok().filter(|&id| is_constant(self, id))
        {
            self.initializers.push_front(initializer);
            return Ok(());
        }
        let guard_type = self.atomic_type(Type::INT, span)?;
        let guard = self.global(&format!("{}'s guard", variable.name.last.name), &guard_type, span)?;
        let guard = Operand::object(Place::at(Input::Constant(guard.bits())), guard_type, span);
        let is_first =
            self.call_library("__once_begin", vec![guard.clone()], span).and_then(|first| self.truth(first))?;
        self.when(is_first, span, |this| {
            this.initialize_static(variable, place, &ty, Exit::OfMain)?;
            this.call_library("__once_end", vec![guard], span).map(drop)
        })
    }

    /// Each thread makes its copy on first use.
    fn thread_local(&mut self, variable: &'a Variable, ty: Type) -> Lowered<()> {
        let (name, span, slot) = (&variable.name.last.name, variable.name.span, self.thread_locals);
        self.thread_locals += 1;
        self.size_of(&ty, span)?;
        let accessor = self.synthesize(name, span, |this| {
            let existing = this.builder.compute(Op::ThreadLocal(slot), &[], span);
            this.when(existing, span, |this| {
                this.builder.emit(Op::Return, &[existing], span);
                Ok(())
            })?;
            let (shape, count) = (this.shape(name, &ty, Storage::Static), Input::Constant(1));
            let address = this.builder.compute(Op::Allocate(shape), &[count], span);
            this.builder.emit(Op::ThreadLocal(slot), &[address], span);
            this.initialize_static(variable, Place { zeroed: true, ..Place::at(address) }, &ty, Exit::OfThisThread)
                .map(|()| address)
        })?;
        self.define_value(name, Value::ThreadLocal(accessor, ty));
        Ok(())
    }
}
