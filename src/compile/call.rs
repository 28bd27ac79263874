//! Calls: finding the callee, passing arguments and receiving the result.

use super::init::Style;
use super::operand::{Category, Form, Operand, Place};
use super::overload::{Candidate, Conversions};
use super::scope::{RoutineId, TemplateValue, Value};
use super::{Lowered, Lowerer};
use crate::program::address;
use crate::program::code::{FunctionId, Input, Op};
use crate::program::types::{Binding, Type};
use crate::syntax::tree::{DESTRUCTOR, Expr, ExprKind, Path};
use crate::text::{Diagnostic, Span};

impl<'a> Lowerer<'a> {
    pub fn call(&mut self, callee: &'a Expr, arguments: &'a [Expr], span: Span) -> Lowered<Operand> {
        match &callee.kind {
            ExprKind::Member { object, member, .. } if &*member.last.name == "readsvalue" => {
                self.reads_value(object, arguments, span)
            }
            ExprKind::Member { object, arrow, member } => {
                let object = self.member_object(object, *arrow, member)?;
                self.call_member(object, member, arguments, span)
            }
            ExprKind::Name(path) if self.find_value(path)?.is_none() => self.call_undefined(path, arguments, span),
            kind => {
                let mut callee = self.expr(callee)?;
                let arguments = self.unordered_arguments(arguments, span)?;
                if let Form::Routines(routines, _) = &mut callee.form {
                    self.drop_later_overloads(routines, span);
                    self.add_library_overloads(routines);
                    let is_free = routines.iter().all(|&id| !self.is_member(id));
                    if let (ExprKind::Name(path), true) = (kind, is_free) {
                        let found = self.found_by_arguments(path, &arguments);
                        routines.extend(found.into_iter().filter(|id| !routines.contains(id)).collect::<Vec<_>>());
                    }
                }
                self.invoke(callee, arguments, span)
            }
        }
    }

    fn is_member(&self, routine: RoutineId) -> bool {
        let routine = &self.routines[routine];
        !routine.declaration.specifiers.is_friend && self.classes.iter().any(|class| class.scope == routine.scope)
    }

    /// Bodies are lowered when everything is declared, but a call sees only what came before it.
    fn drop_later_overloads(&self, routines: &mut Vec<RoutineId>, call: Span) {
        let is_visible = |&id: &RoutineId| self.routines[id].declaration.span.start < call.start || self.is_member(id);
        if !self.builder.is_generic && !self.is_frozen() && routines.iter().any(is_visible) {
            routines.retain(is_visible);
        }
    }

    /// The functions of this name in the namespaces of the arguments' classes ([basic.lookup.argdep]).
    fn found_by_arguments(&self, path: &Path, arguments: &[Operand]) -> Vec<RoutineId> {
        let Some(name) = path.as_simple().filter(|_| !self.is_frozen()) else { return Vec::new() };
        let classes = arguments.iter().filter_map(|argument| argument.ty.pointee().unwrap_or(&argument.ty).class());
        let homes = classes.flat_map(|class| self.ancestry(class)).map(|class| self.classes[class].scope);
        let mut found = Vec::new();
        for scope in homes.flat_map(|home| self.visible_scopes(home)).filter(|&scope| scope != super::scope::LIBRARY) {
            if let Some(Value::Routines(routines)) = self.scopes[scope].values.get(name) {
                found.extend(routines.iter().filter(|&&id| !self.is_member(id)));
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// A user's `swap` must not hide the library's.
    fn add_library_overloads(&self, routines: &mut Vec<RoutineId>) {
        let Some(first) =
            routines.first().map(|&id| self.routines[id]).filter(|first| first.scope == super::scope::GLOBAL)
        else {
            return;
        };
        if let Some(Value::Routines(more)) = self.value_in(super::scope::LIBRARY, &first.declaration.name.last.name) {
            routines.extend(more);
        }
    }

    /// The name is a type, something built in, or a function that nobody declared.
    fn call_undefined(&mut self, path: &'a Path, arguments: &'a [Expr], span: Span) -> Lowered<Operand> {
        if self.is_placeholder(path)? {
            let arguments = self.arguments(arguments)?;
            let ty = self.deduce_class(path, &arguments, false, span)?;
            return self.construct_temporary(&ty, arguments, Style::Direct, span);
        } else if let Some(ty) = self.find_type(path)? {
            let mut arguments = self.unordered_arguments(arguments, span)?;
            return match arguments.len() {
                1 => self.cast(arguments.remove(0), &ty, span),
                _ => self.construct_temporary(&ty, arguments, Style::Direct, span),
            };
        } else if let Some(result) = self.intrinsic(path, arguments, span)? {
            return Ok(result);
        }
        if !self.is_frozen() && self.routines.iter().any(|routine| routine.declaration.name.last.name == path.last.name)
        {
            let probed = self.without_code(|this| this.arguments(arguments))?;
            let found = self.found_by_arguments(path, &probed);
            if !found.is_empty() {
                self.referenced.insert(path.last.name.clone());
                let arguments = self.unordered_arguments(arguments, span)?;
                return self.call_routines(&found, &[], None, arguments, span);
            }
        }
        let (name, error) = (&path.last.name, self.undeclared(path));
        let resembles_library =
            error.help.as_ref().is_some_and(|help| help.contains("atomic") || help.contains("assert"));
        if path.as_simple().is_none()
            || self.is_missing_from_library(name)
            || resembles_library
            || self.program.litmus.is_some()
        {
            return Err(error);
        }
        for argument in self.arguments(arguments)? {
            self.read_whole(argument)?;
        }
        self.warn_of_missing_body(name, path.span, error.help);
        Ok(Operand::constant(0, Type::INT, span))
    }

    fn read_whole(&mut self, operand: Operand) -> Lowered<()> {
        if let (Some(place), Type::Class(_)) = (operand.place(), &operand.ty) {
            let (copy, cells) =
                (self.allocate("copy", &operand.ty, operand.span), self.size_of(&operand.ty, operand.span)?.cells);
            self.copy_cells(Place::at(Input::Register(copy)), place, cells, operand.span)?;
            self.builder.emit(Op::Release, &[Input::Register(copy)], operand.span);
        }
        self.read(operand).map(drop)
    }

    fn call_member(
        &mut self,
        object: Operand,
        member: &'a Path,
        arguments: &'a [Expr],
        span: Span,
    ) -> Lowered<Operand> {
        let name = &*member.last.name;
        if name == DESTRUCTOR {
            self.destroy(self.place_of(&object)?, &object.ty, span)?;
            return Ok(Operand::void(span));
        } else if matches!(object.ty, Type::Atomic(_) | Type::AtomicRef(_)) {
            let arguments = self.unordered_arguments(arguments, span)?;
            return self.atomic_method(object, member, arguments, span);
        }
        let callee = self.member(object.clone(), member, span)?;
        let arguments = self.unordered_arguments(arguments, span)?;
        match &callee.form {
            Form::Routines(routines, explicit) => self.call_routines(routines, explicit, Some(object), arguments, span),
            _ => self.invoke(callee, arguments, span),
        }
    }

    /// As `std::invoke` does it.
    pub fn invoke(&mut self, callee: Operand, mut arguments: Vec<Operand>, span: Span) -> Lowered<Operand> {
        if let Form::Routines(routines, explicit) = &callee.form {
            return self.call_routines(routines, explicit, None, arguments, span);
        }
        let operators = self.methods(&callee.ty, "operator()", span)?;
        if !operators.is_empty() {
            return self.call_routines(&operators, &[], Some(callee), arguments, span);
        }
        let not_callable =
            Diagnostic::new(callee.span, format!("a value of type `{}` cannot be called", self.type_name(&callee.ty)));
        let (target, ty) = self.scalar(callee).map_err(|_| not_callable.clone())?;
        let Some(Type::Function(signature)) = ty.pointee() else { return Err(not_callable) };
        let this = match signature.receiver {
            Some(class) if !arguments.is_empty() => {
                let (object, reference) = (arguments.remove(0), Type::Class(class).reference(Binding::Mutable));
                let is_direct = self.conversion_cost(&object, &reference, Conversions::All)?.is_some();
                let object = if is_direct { self.bind(object, &reference)? } else { self.follow_arrow(object)? };
                self.address_of(&object)?
            }
            _ => Input::ZERO,
        };
        if arguments.len() != signature.parameters.len() {
            let expected = crate::text::count(signature.parameters.len(), "argument");
            return Err(Diagnostic::new(
                span,
                format!("the function takes {expected}, but is given {}", arguments.len()),
            ));
        }
        let passed = self.pass_all(arguments, &signature.parameters)?;
        self.emit_call(target, this, &passed, &signature.result, span)
    }

    pub fn call_routines(
        &mut self,
        routines: &[RoutineId],
        explicit: &[TemplateValue],
        object: Option<Operand>,
        arguments: Vec<Operand>,
        span: Span,
    ) -> Lowered<Operand> {
        let implied = match (&object, routines.iter().find_map(|&id| self.routines[id].receiver)) {
            (None, Some(class)) => self.without_code(|this| this.implicit_receiver(class, span)).ok(),
            _ => None,
        };
        match self.best_for(
            object.as_ref().or(implied.as_ref()),
            routines,
            explicit,
            &arguments,
            Conversions::All,
            span,
        )? {
            Some(candidate) => self.call_candidate(&candidate, object, arguments, span),
            None => Err(self.no_overload(
                routines,
                &routines.first().map(|&id| self.routine_name(&self.routines[id])).unwrap_or_default(),
                &arguments,
                span,
            )),
        }
    }

    pub fn call_candidate(
        &mut self,
        candidate: &Candidate,
        object: Option<Operand>,
        mut arguments: Vec<Operand>,
        span: Span,
    ) -> Lowered<Operand> {
        let routine = self.routines[candidate.routine];
        let function = self.instantiate_candidate(candidate, span)?;
        for default in routine
            .declaration
            .parameters
            .iter()
            .skip(arguments.len())
            .filter_map(|parameter| parameter.default.as_ref())
        {
            arguments.push(self.in_scope(candidate.scope, |this| this.expr(default))?);
        }
        let object = match (object, routine.receiver) {
            (None, Some(class)) => Some(self.implicit_receiver(class, span)?),
            (object, _) => object,
        };
        self.note_assumption(&routine, span);
        self.builder.may_have_printed |= routine.declaration.span.in_library();
        let mut result = self.call_instance(function, object, arguments, span)?;
        result.constant |= routine.declaration.result.constant && result.ty.class().is_some() && !self.is_frozen();
        Ok(result)
    }

    pub fn call_instance(
        &mut self,
        function: FunctionId,
        object: Option<Operand>,
        arguments: Vec<Operand>,
        span: Span,
    ) -> Lowered<Operand> {
        let this = object.map_or(Ok(Input::ZERO), |object| self.address_of(&object))?;
        let passed = self.pass_all(arguments, &self.instances[function].parameters.clone())?;
        let result = self.result_type(function, span)?;
        self.emit_call(Input::Constant(address::function(function)), this, &passed, &result, span)
    }

    fn pass_all(&mut self, arguments: Vec<Operand>, parameters: &[Type]) -> Lowered<Vec<Input>> {
        let pass = |(argument, ty): (Operand, &Type)| {
            if ty.is_value() {
                return self.converted_value(argument, ty, Style::Copy);
            }
            let object = if matches!(ty, Type::Reference(..)) {
                self.bind(argument, ty)?
            } else {
                self.materialize(argument, ty)?
            };
            self.address_of(&object)
        };
        arguments.into_iter().zip(parameters).map(pass).collect()
    }

    pub fn emit_call(
        &mut self,
        target: Input,
        this: Input,
        passed: &[Input],
        result: &Type,
        span: Span,
    ) -> Lowered<Operand> {
        let in_memory = matches!(result, Type::Class(_) | Type::Atomic(_));
        let object = in_memory.then(|| self.temporary(result, span)).transpose()?;
        let destination = object.as_ref().map_or(Ok(Input::ZERO), |object| self.address_of(object))?;
        let returned = self.builder.compute(Op::Call, &[&[target, destination, this], passed].concat(), span);
        Ok(object.unwrap_or_else(|| match result {
            Type::Reference(to, binding) => {
                let category = if *binding == Binding::Rvalue { Category::Expiring } else { Category::Lvalue };
                let ty = self.qualify(Type::clone(to), result.is_const());
                Operand::object(Place::at(returned), ty, span).with_category(category)
            }
            _ => Operand::value(returned, result.clone(), span),
        }))
    }

    /// Calls a function of the library by name.
    pub fn call_library(&mut self, name: &str, arguments: Vec<Operand>, span: Span) -> Lowered<Operand> {
        match self.value_in(super::scope::LIBRARY, name) {
            Some(Value::Routines(routines)) => self.call_routines(&routines, &[], None, arguments, span),
            _ => Err(Diagnostic::unsupported(span, "this in a litmus test")),
        }
    }

    /// Lowers a list of arguments, expanding packs.
    pub fn arguments(&mut self, expressions: &'a [Expr]) -> Lowered<Vec<Operand>> {
        let mut operands = Vec::new();
        for expression in expressions {
            if let ExprKind::Expansion(pattern, _) = &expression.kind {
                for index in 0..self.pack_length(expression)? {
                    operands.push(self.pack_element(pattern, index)?);
                }
            } else {
                operands.push(self.expr(expression)?);
            }
        }
        Ok(operands)
    }

    pub fn pack_length(&self, expansion: &Expr) -> Lowered<usize> {
        let ExprKind::Expansion(_, mentions) = &expansion.kind else { return Ok(0) };
        let length = mentions
            .iter()
            .find_map(|name| if let Value::Pack(pack) = self.visible_value(name)? { Some(pack.len()) } else { None });
        length.ok_or_else(|| {
            Diagnostic::new(expansion.span, "there is no pack of function parameters here for `...` to expand")
        })
    }

    pub fn pack_element(&mut self, pattern: &'a Expr, index: usize) -> Lowered<Operand> {
        let outer = self.builder.pack_index.replace(index);
        let element = self.expr(pattern);
        self.builder.pack_index = outer;
        element
    }
}
