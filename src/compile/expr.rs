//! Expressions other than operators and calls: literals, names, members and subscripts.

use super::classes::Constness;
use super::init::Style;
use super::operand::{Category, Form, Operand, Place};
use super::scope::{Value, Variable};
use super::{Lowered, Lowerer};
use crate::program::address;
use crate::program::code::Input;
use crate::program::types::{ClassId, Type};
use crate::syntax::tree::*;
use crate::text::suggestion;
use crate::text::{Diagnostic, Span};

impl<'a> Lowerer<'a> {
    pub fn expr(&mut self, expr: &'a Expr) -> Lowered<Operand> {
        self.nested(expr.span, |this| {
            this.expr_kind(&expr.kind, expr.span).map(|operand| Operand { span: expr.span, ..operand })
        })
    }

    fn expr_kind(&mut self, kind: &'a ExprKind, span: Span) -> Lowered<Operand> {
        let size = |bytes| Operand::constant(bytes, Type::SIZE, span);
        match kind {
            ExprKind::Literal(literal) => self.literal(literal, span),
            ExprKind::Name(path) => self.name(path),
            ExprKind::This => self.this(span),
            ExprKind::Unary(op, operand) => self.unary(*op, operand, span),
            ExprKind::Step { op, postfix, target } => self.step(*op, *postfix, target, span),
            ExprKind::Binary(op, left, right) => self.binary(*op, left, right, span),
            ExprKind::Assign(op, target, value) => self.assignment(*op, target, value, span),
            ExprKind::Conditional(test, yes, no) => self.conditional(test, yes, no, span),
            ExprKind::Call(callee, arguments) => self.call(callee, arguments, span),
            ExprKind::Index(array, index) => self.subscript(array, index, false, span),
            ExprKind::Member { object, arrow, member } => {
                let object = self.member_object(object, *arrow, member)?;
                self.member(object, member, span)
            }
            ExprKind::Cast(ty, value) => {
                let (to, value) = (self.resolve_qualified(ty)?, self.expr(value)?);
                let cast = self.cast(value, to.unqualified(), span)?;
                let constant = cast.constant || matches!(to, Type::Const(_)) && cast.ty.class().is_some();
                Ok(Operand { volatile: ty.volatile, constant, ..cast })
            }
            ExprKind::Construct(ty, initializer) => self.construct_expression(ty, initializer, span),
            ExprKind::Braces(elements) => Ok(Operand::new(Form::List(self.list_elements(elements)?), Type::Void, span)),
            ExprKind::Designated(name, value) => {
                Ok(Operand::new(Form::Designated(name.clone(), Box::new(self.expr(value)?)), Type::Void, span))
            }
            ExprKind::SizeOf(subject) => {
                let ty = match subject {
                    TemplateArgument::Type(ty) => self.resolve(ty)?,
                    TemplateArgument::Value(value) if let ExprKind::Literal(Literal::String(text)) = &value.kind => {
                        return Ok(size(text.len() as u64 + 1));
                    }
                    TemplateArgument::Value(value)
                        if let ExprKind::Name(path) = &value.kind
                            && self.find_value(path)?.is_none() =>
                    {
                        self.find_type(path)?.ok_or_else(|| self.undeclared(path))?
                    }
                    TemplateArgument::Value(value) => self.unevaluated(value)?.ty,
                };
                Ok(size(self.size_of(ty.without_reference(), span)?.bytes))
            }
            ExprKind::AlignOf(ty) => {
                let ty = self.resolve(ty)?.without_reference().clone();
                self.size_of(&ty, span).map(|_| size(self.alignment(&ty)))
            }
            ExprKind::PackSize(name) => match (
                self.visible_value(name),
                self.type_pack(&TypeExpr::new(TypeKind::Named(Path::simple(name.clone(), span)), span)),
            ) {
                (Some(Value::Pack(pack)), _) => Ok(size(pack.len() as u64)),
                (_, Some(pack)) => Ok(size(pack.len() as u64)),
                _ => Err(Diagnostic::new(span, format!("`{name}` is not a parameter pack"))),
            },
            ExprKind::Expansion(..) => Err(Diagnostic::unsupported(span, "expanding a pack here")),
            ExprKind::Fold { op, from_right, expansion } => self.fold(*op, *from_right, expansion, span),
            ExprKind::New { ty, count, place, initializer } => {
                self.new_expression(ty, count.as_deref(), place.as_deref(), initializer, span)
            }
            ExprKind::Delete { array, pointer } => self.delete_expression(*array, pointer, span),
            ExprKind::Lambda(lambda) => self.lambda(lambda, span),
        }
    }

    /// `T(values)` or `T{values}`
    fn construct_expression(
        &mut self,
        written: &'a TypeExpr,
        initializer: &'a Initializer,
        span: Span,
    ) -> Lowered<Operand> {
        if matches!(initializer, Initializer::Value(_)) && !self.is_frozen() && !self.depends_on_initializer(written)? {
            let ty = self.resolve(written)?;
            if ty.class().is_some() {
                // Its storage comes first, so that members can be built in place. It is still destroyed first.
                let object = self.temporary(&ty, span)?;
                let cleanup = self.builder.cleanups.pop();
                self.initialize_from(self.place_of(&object)?, &ty, initializer, span)?;
                self.builder.cleanups.extend(cleanup);
                return Ok(object);
            }
        }
        let (mut values, style) = self.initializer_values(initializer)?.unwrap_or((Vec::new(), Style::List));
        let ty = self.type_for(written, &values, style)?.unqualified().clone();
        if values.len() == 1 && style == Style::Direct {
            self.cast(values.remove(0), &ty, span)
        } else {
            self.construct_temporary(&ty, values, style, span)
        }
    }

    /// Braces evaluate in order ([dcl.init.list]), so a variable is read before a later element can change it.
    fn list_elements(&mut self, elements: &'a [Expr]) -> Lowered<Vec<Operand>> {
        let last_effect = elements.iter().rposition(|element| element.may_write()).filter(|_| !self.is_frozen());
        let mut operands = Vec::new();
        for (index, element) in elements.iter().enumerate() {
            for mut operand in self.arguments(std::slice::from_ref(element))? {
                if let (Form::Place(place), true) =
                    (&mut operand.form, Some(index) < last_effect && operand.ty.is_value())
                {
                    place.held = Some(self.builder.load(*place, true, operand.volatile, operand.span));
                }
                operands.push(operand);
            }
        }
        Ok(operands)
    }

    /// The written type, completed from the values that initialise it: `auto`, `std::lock_guard`, `int[]`.
    pub fn type_for(&mut self, written: &'a TypeExpr, values: &[Operand], style: Style) -> Lowered<Type> {
        match (&*written.kind, values) {
            (TypeKind::Named(path), _) if self.is_placeholder(path)? => {
                let ty = self.deduce_class(path, values, style == Style::List, written.span)?;
                Ok(self.qualify(ty, written.constant))
            }
            (TypeKind::Array(element, None), _) => {
                let element = self.resolve(element)?;
                let text = values
                    .first()
                    .filter(|_| element == Type::CHAR)
                    .and_then(|first| self.program.interned.text(first.known()?));
                let count = text.map_or(values.len(), |text| text.len() + 1);
                Ok(self.qualify(Type::Array(element.into(), count as u64), written.constant))
            }
            (_, [only]) if written.is_deduced() => self.deduce_auto(written, only),
            (_, [_, _, ..]) if written.is_deduced() => {
                Err(Diagnostic::unsupported(written.span, "deducing `std::initializer_list` for `auto`"))
            }
            _ => self.resolve_qualified(written),
        }
    }

    fn literal(&mut self, literal: &Literal, span: Span) -> Lowered<Operand> {
        let (bits, ty) = match literal {
            Literal::Integer(value, scalar) => {
                self.program.constants.extend((!span.in_library()).then_some(*value));
                (*value, self.scalar_type(*scalar, span)?)
            }
            Literal::Float(value, scalar) => (value.to_bits(), self.scalar_type(*scalar, span)?),
            Literal::Bool(value) => (u64::from(*value), Type::BOOL),
            Literal::Null => (0, Type::Null),
            Literal::String(text) => (self.text(text, span)?, self.text_type()),
        };
        Ok(Operand::constant(bits, ty, span))
    }

    /// `const char*`
    pub fn text_type(&self) -> Type {
        self.qualify(Type::CHAR, true).pointer()
    }

    pub fn text(&self, text: &str, span: Span) -> Lowered<u64> {
        self.program
            .interned
            .intern_text(text.as_bytes())
            .ok_or_else(|| Diagnostic::new(span, "the program's strings pass the limit on their size"))
    }

    fn name(&mut self, path: &'a Path) -> Lowered<Operand> {
        match self.find_value(path)? {
            Some(value) => self.use_value(value, path),
            None if self.find_type(path).is_ok_and(|ty| ty.is_some()) => {
                Err(Diagnostic::new(path.span, format!("`{}` is a type, not a value", path.last.name)))
            }
            None => Err(self.undeclared(path)),
        }
    }

    fn use_value(&mut self, value: Value, path: &'a Path) -> Lowered<Operand> {
        if let Value::Routines(routines) = value {
            self.referenced.insert(path.last.name.clone());
            let explicit = self.template_values(path.last.arguments.as_deref().unwrap_or_default())?;
            return Ok(Operand::new(Form::Routines(routines, explicit), Type::Void, path.span));
        }
        self.value_operand(value, &path.last.name, path.span)
    }

    pub fn value_operand(&mut self, value: Value, name: &str, span: Span) -> Lowered<Operand> {
        match value {
            Value::Constant(value, ty) => Ok(Operand::constant(value, ty, span)),
            Value::Routines(routines) => Ok(Operand::new(Form::Routines(routines, Vec::new()), Type::Void, span)),
            Value::Variable(Variable { place, ty, owner, volatile, constant, .. }) => {
                match (owner.is_none_or(|owner| owner == self.builder.id), place.known) {
                    (true, _) => {
                        let ty = self.qualify(ty, constant);
                        Ok(Operand { volatile, ..Operand::object(place, ty, span) })
                    }
                    (false, Some(value)) => Ok(Operand::constant(value, ty, span)),
                    (false, None) => Err(Diagnostic::new(
                        span,
                        format!("`{name}` is a local of another function: a lambda must capture it"),
                    )),
                }
            }
            Value::Pack(pack) => match self.builder.pack_index.and_then(|index| pack.get(index)) {
                Some(variable) => self.value_operand(Value::Variable(variable.clone()), name, span),
                None => Err(Diagnostic::new(span, format!("`{name}` is a pack: expand it with `...`"))),
            },
            Value::Field { class, index, volatile } => {
                let object = self.implicit_receiver(class, span)?;
                self.field(&Operand { volatile, ..object }, class, index, span)
            }
            Value::ThreadLocal(accessor, ty) => {
                let reference = ty.reference(crate::program::types::Binding::Mutable);
                self.emit_call(Input::Constant(address::function(accessor)), Input::ZERO, &[], &reference, span)
            }
        }
    }

    pub fn this(&mut self, span: Span) -> Lowered<Operand> {
        let missing = || Diagnostic::new(span, "there is no `this` here; a lambda must capture it");
        let (place, class) = self.builder.receiver.ok_or_else(missing)?;
        if !self.classes[class].is_closure {
            let pointer = self.qualify(Type::Class(class), self.builder.receiver_is_const).pointer();
            return Ok(Operand::value(self.builder.address(place, span), pointer, span));
        }
        let index = self.program.types.classes[class]
            .fields
            .iter()
            .position(|field| field.name == "this")
            .ok_or_else(missing)?;
        let captured = self.field(&Operand::object(place, Type::Class(class), span), class, index, span)?;
        self.read(captured)
    }

    /// The object whose member is named without one.
    pub fn implicit_receiver(&mut self, class: ClassId, span: Span) -> Lowered<Operand> {
        let wanted = Type::Class(class);
        if let Some((place, _)) = self.builder.receiver.filter(|(_, own)| self.is_a(&Type::Class(*own), &wanted)) {
            return Ok(Operand::object(place, self.qualify(wanted, self.builder.receiver_is_const), span));
        }
        let object = self
            .this(span)
            .and_then(|this| self.dereference(this))
            .ok()
            .filter(|object| self.is_a(&object.ty, &wanted));
        object.ok_or_else(|| {
            Diagnostic::new(
                span,
                format!("this member of `{}` needs an object, or must be captured", self.type_name(&wanted)),
            )
        })
    }

    pub fn field(&mut self, object: &Operand, class: ClassId, index: usize, span: Span) -> Lowered<Operand> {
        let field = self.program.types.classes[class].fields[index].clone();
        self.note_member(&field, span);
        let mut place = self.place_of(object)?.part(field.offset);
        let mut is_const = match self.classes[class].constness[index] {
            Constness::AsObject => object.constant,
            constness => constness == Constness::Always,
        };
        if let Type::Reference(..) = field.ty {
            place = Place::at(self.builder.load(place, false, false, span));
            is_const = field.ty.is_const();
        }
        let ty = self.qualify(field.ty.without_reference().clone(), is_const);
        Ok(Operand { volatile: object.volatile, ..Operand::object(place, ty, span) })
    }

    pub fn member_object(&mut self, object: &'a Expr, arrow: bool, member: &Path) -> Lowered<Operand> {
        if let ExprKind::Index(pointer, index) = &object.kind
            && self.lacks_dereference(pointer, member)?
        {
            let message =
                "no compiler accepts this subscript on a pointer to `std::array`; memorder reads `p[i]` as `(*p)[i]`";
            self.warn(Diagnostic::new(object.span, message));
            let (array, index) = (self.expr(pointer).and_then(|pointer| self.dereference(pointer))?, self.expr(index)?);
            return self.index_object(array, index, object.span);
        }
        let operand = self.expr(object)?;
        if arrow { self.follow_arrow(operand) } else { Ok(operand) }
    }

    /// Slides print `p[i].x` where `p` points to a `std::array` and only its elements have an `x`.
    fn lacks_dereference(&mut self, pointer: &'a Expr, member: &Path) -> Lowered<bool> {
        let ExprKind::Name(path) = &pointer.kind else { return Ok(false) };
        let Some(Value::Variable(variable)) = self.find_value(path)? else { return Ok(false) };
        let Some(class) = variable.ty.pointee().and_then(Type::class) else { return Ok(false) };
        let (scope, layout) = (self.class_scope(class, pointer.span)?, &self.program.types.classes[class]);
        let element = match layout.fields.first().map(|field| &field.ty) {
            Some(Type::Array(element, _)) if layout.in_library => element.class(),
            _ => None,
        };
        let has_member = |scope| self.value_in(scope, &member.last.name).is_some();
        Ok(element.is_some_and(|element| has_member(self.classes[element].scope) && !has_member(scope)))
    }

    pub fn follow_arrow(&mut self, mut pointer: Operand) -> Lowered<Operand> {
        let span = pointer.span;
        for _ in 0..crate::limits::NESTING {
            let operators = self.methods(&pointer.ty, "operator->", span)?;
            if operators.is_empty() {
                break;
            }
            pointer = self.call_routines(&operators, &[], Some(pointer), Vec::new(), span)?;
        }
        self.dereference(pointer)
    }

    pub fn dereference(&mut self, pointer: Operand) -> Lowered<Operand> {
        let (span, volatile) = (pointer.span, pointer.volatile);
        let not_a_pointer =
            Diagnostic::new(span, format!("expected a pointer, found `{}`", self.type_name(&pointer.ty)));
        let (address, ty) = self.scalar(pointer).map_err(|_| not_a_pointer.clone())?;
        let pointee = ty.pointee().filter(|to| **to != Type::Void).ok_or(not_a_pointer)?;
        let pointee = if self.program.litmus.is_some() { pointee.without_atomic() } else { pointee };
        Ok(Operand { volatile, ..Operand::object(Place::at(address), pointee.clone(), span) }
            .with_const(ty.points_to_const()))
    }

    pub fn member(&mut self, object: Operand, member: &'a Path, span: Span) -> Lowered<Operand> {
        let (name, type_name) = (&*member.last.name, self.type_name(&object.ty));
        let Some(class) = object.ty.class() else {
            if matches!(object.ty, Type::Atomic(_)) && name == "is_always_lock_free" {
                return Ok(Operand::constant(self.is_lock_free(&object.ty), Type::BOOL, span));
            }
            let help = object.ty.pointee().map(|_| "use `->` on a pointer".to_owned());
            return Err(Diagnostic::new(member.span, format!("`{type_name}` has no member `{name}`")).with_help(help));
        };
        let scope = self.class_scope(class, span)?;
        match if member.qualifiers.is_empty() { self.value_in(scope, name) } else { self.find_value(member)? } {
            Some(Value::Field { class, index, volatile }) => {
                self.field(&Operand { volatile: volatile || object.volatile, ..object }, class, index, span)
            }
            Some(value) => self.use_value(value, member),
            None => Err(match suggestion(name, self.names_in(self.with_includes(scope).into_vec())) {
                help if self.program.types.classes[class].in_library => {
                    Diagnostic::unsupported(member.span, format!("`std::{type_name}::{name}`")).with_help(help)
                }
                help => Diagnostic::new(member.span, format!("`{type_name}` has no member `{name}`")).with_help(help),
            }),
        }
    }

    /// `past_end` allows `&array[N]`.
    pub fn subscript(&mut self, array: &'a Expr, index: &'a Expr, past_end: bool, span: Span) -> Lowered<Operand> {
        let array = self.expr(array)?;
        if array.ty.class().is_some() {
            let index = self.expr(index)?;
            return self.index_object(array, index, span);
        }
        if matches!(array.ty, Type::Scalar(_)) && self.unevaluated(index)?.decayed_type().pointee().is_some() {
            return Err(Diagnostic::unsupported(span, "a subscript with the index first"));
        }
        let bound = if let Type::Array(_, count @ 1..) = array.ty { Some(count + u64::from(past_end)) } else { None };
        let category = if bound.is_some() && !array.is_lvalue() { Category::Expiring } else { Category::Lvalue };
        let first = self.dereference(array)?;
        let index = self.expr(index).and_then(|index| self.converted_value(index, &Type::LONG, Style::Copy))?;
        let (start, stride) = (self.address_of(&first)?, self.size_of(&first.ty, span)?.cells);
        let element = Place::at(self.builder.index(start, index, stride, bound, span));
        Ok(Operand { form: Form::Place(element), span, ..first }.with_category(category))
    }

    fn index_object(&mut self, object: Operand, index: Operand, span: Span) -> Lowered<Operand> {
        let operators = self.methods(&object.ty, "operator[]", span)?;
        if operators.is_empty() {
            return Err(Diagnostic::new(span, format!("`{}` has no `operator[]`", self.type_name(&object.ty))));
        }
        self.call_routines(&operators, &[], Some(object), vec![index], span)
    }
}
