//! Declared functions, their instances, and lowering an instance's body.

use std::sync::Arc;

use super::builder::Cleanup;
use super::operand::Place;
use super::scope::{RoutineId, ScopeId, TemplateValue, Value, Variable};
use super::{Lowered, Lowerer, passes};
use crate::program::code::{self, FunctionId, Input, Op, Register, THIS};
use crate::program::types::{Binding, ClassId, Signature, Type};
use crate::syntax::tree::{self, *};
use crate::text::{Diagnostic, Span};

/// A function or function template as it is declared.
#[derive(Clone, Copy)]
pub struct Routine<'a> {
    /// The first declaration, which has the default arguments.
    pub declaration: &'a Function,
    pub definition: &'a Function,
    pub scope: ScopeId,
    /// The class of `this`.
    pub receiver: Option<ClassId>,
}

impl Routine<'_> {
    pub fn is_generic(&self) -> bool {
        !self.declaration.template.is_empty()
            || self.declaration.parameters.iter().any(|parameter| parameter.ty.is_deduced())
    }
}

pub type InstanceKey = (RoutineId, Vec<TemplateValue>, Vec<Type>);

/// A routine with its template arguments.
#[derive(Clone)]
pub struct Instance {
    routine: Option<RoutineId>,
    scope: ScopeId,
    pub parameters: Vec<Type>,
    result: Option<Type>,
    started: bool,
    /// The user's code that first needed it.
    origin: Span,
}

impl<'a> Lowerer<'a> {
    pub fn declare_function(&mut self, function: &'a Function, class: Option<ClassId>) -> Lowered<()> {
        let Specifiers { is_friend, is_static, .. } = function.specifiers;
        if is_friend && matches!(function.body, Body::Missing)
            || class.is_none() && self.complete_prototype(function)?
        {
            return Ok(());
        }
        let name = &*function.name.last.name;
        if class.is_none() && self.is_standard_prototype(function) {
            return Ok(());
        }
        let op = name.strip_prefix("operator").and_then(BinaryOp::from_symbol);
        self.sequencing_overloads.extend(op.filter(|op| matches!(op, BinaryOp::And | BinaryOp::Or | BinaryOp::Comma)));
        let (id, scope) = (self.routines.len(), self.builder.scope);
        let receiver = class.filter(|_| !is_friend && !is_static);
        self.routines.push(Routine { declaration: function, definition: function, scope, receiver });
        let home = if is_friend { super::scope::GLOBAL } else { scope };
        let entry =
            self.scopes[home].values.entry(function.name.last.name.clone()).or_insert(Value::Routines(Vec::new()));
        let Value::Routines(overloads) = entry else { return Err(self.declared_twice(&function.name)) };
        overloads.push(id);
        Ok(())
    }

    pub fn declared_twice(&self, name: &Path) -> Diagnostic {
        Diagnostic::new(name.span, format!("`{}` is already declared in this scope", name.last.name))
    }

    /// Gives an earlier declaration in this scope its body. False if there is none.
    pub fn complete_prototype(&mut self, function: &'a Function) -> Lowered<bool> {
        let Some(Value::Routines(overloads)) =
            self.scopes[self.builder.scope].values.get(&function.name.last.name).cloned()
        else {
            return Ok(false);
        };
        for id in overloads.into_iter().filter(|_| !function.span.in_library()) {
            let earlier = self.routines[id];
            let has_body = |function: &Function| !matches!(function.body, Body::Missing);
            let same_shape = earlier.declaration.parameters.len() == function.parameters.len()
                && earlier.declaration.is_const == function.is_const
                && (earlier.declaration.receives == function.receives || self.is_frozen());
            let matches = same_shape
                && match (self.plain_parameters(earlier.declaration), self.plain_parameters(function)) {
                    (Ok(first), Ok(second)) if !earlier.is_generic() => first == second,
                    _ => !has_body(earlier.definition),
                };
            let mut pairs = earlier.declaration.parameters.iter().zip(function.parameters.iter());
            if matches && has_body(function) && has_body(earlier.definition) {
                if pairs.any(|(first, second)| first.ty.volatile != second.ty.volatile) {
                    return Err(Diagnostic::unsupported(function.name.span, "overloading on `volatile`"));
                }
                return Err(Diagnostic::new(
                    function.name.span,
                    format!("`{}` is defined twice", function.name.last.name),
                ));
            } else if matches {
                self.routines[id].definition = if has_body(function) { function } else { earlier.definition };
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn plain_parameters(&mut self, function: &'a Function) -> Lowered<Vec<Type>> {
        let each = function.parameters.iter().map(|parameter| self.parameter_types(parameter));
        Ok(each.collect::<Lowered<Vec<_>>>()?.concat())
    }

    /// The one instance of a routine that is no template.
    pub fn plain_instance(&mut self, id: RoutineId, origin: Span) -> Lowered<FunctionId> {
        let routine = self.routines[id];
        let parameters = self.in_scope(routine.scope, |this| this.plain_parameters(routine.declaration))?;
        Ok(self.instance((id, Vec::new(), parameters), routine.scope, origin))
    }

    /// `scope` holds the template arguments.
    pub fn instance(&mut self, key: InstanceKey, scope: ScopeId, origin: Span) -> FunctionId {
        if let Some(known) = self.instance_ids.get(&key) {
            return *known;
        }
        let origin = if origin.in_library() { self.builder.origin } else { origin };
        let id = self.add_instance(Instance {
            routine: Some(key.0),
            scope,
            parameters: key.2.clone(),
            result: None,
            started: false,
            origin,
        });
        self.instance_ids.insert(key, id);
        self.pending.push_back(id);
        id
    }

    fn add_instance(&mut self, instance: Instance) -> FunctionId {
        self.instances.push(instance);
        self.program.functions.push(code::Function::default());
        self.instances.len() - 1
    }

    /// A function that has no declaration. `body` gives the value to return.
    pub fn synthesize(
        &mut self,
        name: &str,
        span: Span,
        body: impl FnOnce(&mut Self) -> Lowered<Input>,
    ) -> Lowered<FunctionId> {
        let id = self.reserve(span);
        self.define(id, name, body).map(|()| id)
    }

    /// A function that can be called now, and gets its body from [`Self::define`].
    pub fn reserve(&mut self, span: Span) -> FunctionId {
        let scope = self.new_scope(self.builder.scope);
        self.add_instance(Instance {
            routine: None,
            scope,
            parameters: Vec::new(),
            result: Some(Type::Void),
            started: true,
            origin: span,
        })
    }

    pub fn define(
        &mut self,
        id: FunctionId,
        name: &str,
        body: impl FnOnce(&mut Self) -> Lowered<Input>,
    ) -> Lowered<()> {
        let Instance { scope, origin: span, .. } = self.instances[id];
        let ((), builder) = self.with_builder(scope, 0, |this| {
            this.builder.function = Some(id);
            this.builder.origin = span;
            let value = this.full_expression(span.last_byte(), body)?;
            this.builder.emit(Op::Return, &[value], span.last_byte());
            Ok(())
        })?;
        self.instructions += builder.code.len();
        self.note_function(id, &builder);
        self.program.functions[id] = passes::finish(builder, name.into(), span, THIS + 1, &self.program.shapes);
        Ok(())
    }

    /// Whether the scope is inside a class template, or inside a function that may belong to a template.
    fn is_in_template(&self, scope: ScopeId) -> bool {
        let class = self.classes.iter().find(|class| class.scope == scope);
        class.is_some_and(|class| class.origin.is_some() || self.scopes[scope].parent != Some(super::scope::GLOBAL))
    }

    /// Whether a constant expression may call it. Lambdas and the library's functions qualify by what they do.
    pub fn is_constexpr(&self, id: FunctionId) -> bool {
        let Some(routine) = self.instances.get(id).and_then(|instance| instance.routine) else { return false };
        let Routine { definition, receiver, .. } = self.routines[routine];
        if self.is_frozen() {
            return definition.specifiers.is_constexpr;
        }
        let is_lambda = receiver.is_some_and(|class| self.classes[class].is_closure);
        !matches!(definition.body, Body::Missing)
            && (definition.specifiers.is_constexpr || is_lambda || definition.span.in_library())
    }

    pub fn result_type(&mut self, id: FunctionId, span: Span) -> Lowered<Type> {
        if let (None, Some(routine)) = (&self.instances[id].result, self.instances[id].routine) {
            let written = &self.routines[routine].declaration.result;
            if written.is_deduced() {
                self.lower_function(id)?;
            } else {
                self.instances[id].result =
                    Some(self.in_scope(self.instances[id].scope, |this| this.resolve(written))?);
            }
        }
        self.instances[id]
            .result
            .clone()
            .ok_or_else(|| Diagnostic::unsupported(span, "recursion in a function whose result is `auto`"))
    }

    pub fn function_type(&mut self, id: FunctionId, span: Span) -> Lowered<Type> {
        let receiver = self.instances[id]
            .routine
            .and_then(|routine| self.routines[routine].receiver)
            .filter(|&class| !self.classes[class].is_closure);
        let result = self.result_type(id, span)?;
        Ok(Type::Function(Arc::new(Signature { receiver, parameters: self.instances[id].parameters.clone(), result })))
    }

    pub fn lower_function(&mut self, id: FunctionId) -> Lowered<()> {
        let instance = self.instances[id].clone();
        let (Some(routine), false) = (instance.routine, instance.started) else { return Ok(()) };
        let routine = self.routines[routine];
        let function = routine.definition;
        self.instances[id].started = true;
        let declared =
            if routine.declaration.result.is_deduced() { None } else { Some(self.result_type(id, function.span)?) };
        let scope = self.new_scope(instance.scope);
        let ((), builder) = self.nested(instance.origin, |this| {
            this.with_builder(scope, instance.parameters.len(), |this| {
                this.builder.function = Some(id);
                this.builder.origin = instance.origin;
                this.builder.result = declared;
                this.builder.result_binding = match &*function.result.kind {
                    TypeKind::Reference(to) if to.constant => Some(Binding::Const),
                    TypeKind::Reference(_) => Some(Binding::Mutable),
                    TypeKind::RvalueReference(_) => Some(Binding::Rvalue),
                    _ => None,
                };
                this.builder.receiver_is_const = function.is_const;
                this.builder.is_generic = routine.is_generic() || this.is_in_template(routine.scope);
                this.builder.receiver = routine.receiver.map(|class| (Place::at(Input::Register(THIS)), class));
                this.rename_template_parameters(&routine);
                this.declare_parameters(function, &instance.parameters);
                this.function_body(&routine, instance.origin)
            })
        })?;
        self.instances[id].result = Some(builder.result.clone().unwrap_or(Type::Void));
        self.instructions += builder.code.len();
        self.note_function(id, &builder);
        let parameters = THIS + 1 + instance.parameters.len() as Register;
        self.program.functions[id] =
            passes::finish(builder, self.routine_name(&routine), function.span, parameters, &self.program.shapes);
        Ok(())
    }

    /// `template <class U> void Box<U>::put(U)` may rename the class's parameters.
    fn rename_template_parameters(&mut self, routine: &Routine<'a>) {
        let origin = routine.receiver.and_then(|class| self.classes[class].origin.clone());
        let written = routine.definition.name.qualifiers.last().and_then(|owner| owner.arguments.as_ref());
        for (argument, value) in written.into_iter().flatten().zip(origin.into_iter().flat_map(|(_, values)| values)) {
            if let TemplateArgument::Type(ty) = argument
                && let TypeKind::Named(path) = &*ty.kind
            {
                self.bind_template_value(self.builder.scope, &path.last.name, &value);
            }
        }
    }

    pub fn routine_name(&self, routine: &Routine<'_>) -> String {
        let name = &*routine.declaration.name.last.name;
        match routine.receiver.map(|class| (&self.program.types.classes[class].name, self.classes[class].is_closure)) {
            Some((_, true)) => "lambda".into(),
            Some((class, _)) if name == CONSTRUCTOR => class.clone(),
            Some((class, _)) if name == DESTRUCTOR => format!("~{class}"),
            Some((class, _)) => format!("{class}::{}", name.trim_end()),
            None => name.into(),
        }
    }

    fn declare_parameters(&mut self, function: &'a Function, types: &[Type]) {
        // A litmus thread's parameters are not passed: they name locations.
        let mut incoming = types.iter().zip(THIS + 1..);
        for parameter in function.parameters.iter() {
            let count = if parameter.pack { types.len() + 1 - function.parameters.len() } else { 1 };
            let mut variables: Vec<_> =
                incoming.by_ref().take(count).map(|(ty, register)| self.parameter(parameter, ty, register)).collect();
            let value =
                if parameter.pack { Some(Value::Pack(variables)) } else { variables.pop().map(Value::Variable) };
            if let Some((name, value)) = parameter.name.as_ref().zip(value) {
                self.define_value(name, value);
            }
        }
    }

    /// A value arrives in its register. A reference or an object arrives as an address, and the caller destroys it.
    fn parameter(&mut self, parameter: &Parameter, ty: &Type, register: Register) -> Variable {
        let (name, span) = (parameter.name.as_deref().unwrap_or(""), parameter.ty.span);
        let mut place = Place::at(Input::Register(register));
        if ty.is_value() {
            let slot = self.allocate(name, ty, span);
            self.builder.store(Place::at(Input::Register(slot)), place.base, false, span);
            self.builder.cleanups.push(Cleanup::Object(slot, ty.clone()));
            place = Place::at(Input::Register(slot));
        }
        self.builder.show_local(name, ty.without_reference(), place.base, true);
        let is_const = parameter.ty.constant && !matches!(*parameter.ty.kind, TypeKind::Array(..));
        let variable = Variable::new(place, self.qualify(ty.clone(), is_const), Some(self.builder.id));
        Variable { volatile: parameter.ty.volatile, ..variable }
    }

    fn function_body(&mut self, routine: &Routine<'a>, origin: Span) -> Lowered<()> {
        let (function, name) = (routine.definition, &*routine.declaration.name.last.name);
        let end = function.span.last_byte();
        let statements: &[Stmt] = match &function.body {
            Body::Block(statements) => statements,
            Body::Missing => {
                self.warn_of_missing_body(&self.routine_name(routine), origin, None);
                &[]
            }
            _ => &[],
        };
        if let (Some(class), CONSTRUCTOR) = (routine.receiver, name) {
            self.initialize_members(class, function)?;
        }
        self.builder.named_result =
            named_result(statements).filter(|_| self.builder.result.as_ref().is_some_and(|ty| ty.class().is_some()));
        self.declare_registers(function)?;
        self.block(statements, end)?;
        self.unwind(0, end)?;
        // C programs leave out the `return` of a thread's function, whose value nobody reads.
        let must_return =
            self.builder.result.as_ref().is_some_and(|ty| *ty != Type::Void && *ty != Type::Void.pointer());
        if must_return && name != "main" && matches!(function.body, Body::Block(_)) {
            self.fail(code::Failure::Undefined, &format!("`{name}` reaches its end without returning a value"), end)?;
        }
        self.builder.emit(Op::Return, &[Input::ZERO], end);
        Ok(())
    }

    pub fn warn_of_missing_body(&mut self, name: &str, span: Span, help: Option<String>) {
        self.warn(
            Diagnostic::new(span, format!("`{name}` has no body: a call evaluates its arguments and returns 0"))
                .with_help(help),
        );
    }
}

/// The local that every `return` names, if it is declared at the top of the body.
fn named_result(body: &[Stmt]) -> Option<Name> {
    let (mut returned, mut declared) = (Vec::new(), Vec::new());
    tree::walk(body, &mut |statement| match &statement.kind {
        StmtKind::Return(Some(Expr { kind: ExprKind::Name(path), .. })) => returned.push(path.as_simple()),
        StmtKind::Return(_) => returned.push(None),
        StmtKind::Declare(items) => declared.extend(tree::variables(items).map(|variable| &variable.name.last.name)),
        _ => {}
    });
    let name = (*returned.first()?)?;
    let is_at_top = body.iter().any(|top| matches!(&top.kind, StmtKind::Declare(items) if tree::variables(items).any(|v| v.name.last.name == *name)));
    (is_at_top
        && returned.iter().all(|other| *other == Some(name))
        && declared.iter().filter(|other| **other == name).count() == 1)
        .then(|| name.clone())
}
