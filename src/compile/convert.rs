//! Implicit conversions, casts and binding references.

use super::init::Style;
use super::operand::{Category, Form, Operand, Place};
use super::overload::Conversions;
use super::{Lowered, Lowerer};
use crate::program::address;
use crate::program::code::Input;
use crate::program::types::{Scalar, Type};
use crate::syntax::tree::BinaryOp;
use crate::text::{Diagnostic, Span};

pub fn promoted(scalar: Scalar) -> Scalar {
    match scalar.bits() {
        ..32 => Scalar::I32,
        32 => scalar.twin(),
        _ => scalar,
    }
}

/// The usual arithmetic conversions ([expr.arith.conv]).
pub fn common(left: Scalar, right: Scalar) -> Scalar {
    let widest = std::cmp::max_by_key(promoted(left), promoted(right), |scalar| {
        (scalar.is_float(), scalar.bits(), !scalar.is_signed())
    });
    let has_long_long = [left, right].iter().any(|scalar| matches!(scalar, Scalar::LongLong | Scalar::ULongLong));
    match widest {
        Scalar::I64 if has_long_long => Scalar::LongLong,
        Scalar::U64 if has_long_long => Scalar::ULongLong,
        _ => widest,
    }
}

impl Lowerer<'_> {
    /// Reads a scalar or an atomic, and decays an array or a function. An object of class type stays as it is.
    pub fn read(&mut self, operand: Operand) -> Lowered<Operand> {
        let span = operand.span;
        let (input, ty) = match (&operand.form, &operand.ty) {
            (Form::Routines(..), _) => return self.function_pointer(&operand, None),
            (_, Type::Atomic(_) | Type::AtomicRef(_)) => return self.implicit_load(operand),
            (Form::Place(place), Type::Array(..) | Type::Function(_)) => {
                (self.builder.address(*place, span), operand.decayed_type())
            }
            (Form::Place(place), ty) if ty.is_value() => {
                (self.builder.load(*place, false, operand.volatile, span), ty.clone())
            }
            _ => return Ok(operand),
        };
        Ok(Operand { form: Form::Value(input), ty, constant: false, ..operand })
    }

    /// The operand as a number, an enumerator or a pointer.
    pub fn scalar(&mut self, operand: Operand) -> Lowered<(Input, Type)> {
        let mut operand = self.read(operand)?;
        let conversions = self.methods(&operand.ty, crate::syntax::tree::CONVERSION, operand.span)?;
        let is_const = |&id: &usize| self.routines[id].declaration.is_const;
        let is_one_pair = matches!(&conversions[..], [first, second] if is_const(first) != is_const(second));
        if conversions.len() == 1 || is_one_pair {
            let converted = self.call_routines(&conversions, &[], Some(operand.clone()), Vec::new(), operand.span)?;
            operand = self.read(converted)?;
        }
        match operand.form {
            Form::Value(input) if operand.ty.is_value() => Ok((input, operand.ty)),
            Form::List(_) | Form::Designated(..) => {
                Err(Diagnostic::new(operand.span, "a braced list cannot stand here"))
            }
            _ => Err(Diagnostic::new(
                operand.span,
                format!("expected a number or a pointer, found `{}`", self.type_name(&operand.ty)),
            )),
        }
    }

    pub fn truth(&mut self, operand: Operand) -> Lowered<Input> {
        self.converted_value(operand, &Type::BOOL, Style::Direct)
    }

    pub fn converted_value(&mut self, operand: Operand, to: &Type, style: Style) -> Lowered<Input> {
        let span = operand.span;
        let operand = match (&operand.form, &operand.ty, to) {
            (Form::List(elements), ..) if elements.len() <= 1 => {
                return elements.first().map_or(Ok(Input::ZERO), |only| self.converted_value(only.clone(), to, style));
            }
            (_, _, Type::AtomicRef(value)) if operand.ty != *to && operand.ty == **value => {
                return self.address_of(&operand);
            }
            (Form::Place(place), Type::AtomicRef(_), Type::AtomicRef(_)) => {
                return Ok(self.builder.load(*place, false, false, span));
            }
            (Form::Value(input), Type::AtomicRef(_), Type::AtomicRef(_)) => return Ok(*input),
            (Form::Routines(..), _, _) => self.function_pointer(&operand, to.pointee())?,
            (_, Type::Class(class), Type::Pointer(function))
                if self.classes[*class].is_closure && matches!(**function, Type::Function(_)) =>
            {
                if self.program.types.classes[*class].fields.iter().any(|field| field.name != "this") {
                    return Err(Diagnostic::new(
                        span,
                        "a lambda that captures something cannot become a function pointer",
                    ));
                }
                let call =
                    Operand::new(Form::Routines(self.own_routines(*class, "operator()"), Vec::new()), Type::Void, span);
                self.function_pointer(&call, Some(function))?
            }
            (_, Type::Class(_), _) => match self.conversion_operator(&operand, to, style != Style::Copy)? {
                Some((function, _)) => self.call_instance(function, Some(operand), Vec::new(), span)?,
                None => return Err(self.inconvertible(&operand.ty, to, span)),
            },
            _ => operand,
        };
        let (input, from) = self.scalar(operand)?;
        if self.standard_cost(&from, input.constant(), to).is_none() {
            return Err(self.inconvertible(&from, to, span));
        }
        if from.points_to_const() && to.pointee().is_some() && !to.points_to_const() && input.constant().is_none() {
            self.keep_characters_const(from.pointee().unwrap_or(&from), span)?;
        }
        self.reinterpret(input, &from, to, span)
    }

    /// The cheap form of `std::string` hands out const characters. A program that may change one needs the whole library.
    pub fn keep_characters_const(&self, ty: &Type, span: Span) -> Lowered<()> {
        if *ty == Type::CHAR && self.unit.vocabulary.extent == crate::syntax::Extent::Needed {
            return Err(Diagnostic::unsupported(span, "changing a const character"));
        }
        Ok(())
    }

    /// Pointers convert as unsigned integers do.
    pub fn reinterpret(&mut self, input: Input, from: &Type, to: &Type, span: Span) -> Lowered<Input> {
        self.check_view(input, from, to, span);
        self.type_allocation(input, to, span)?;
        let [from, to] = [from, to].map(|ty| self.program.types.arithmetic(ty).unwrap_or(Scalar::U64));
        Ok(self.builder.convert(input, from, to, span))
    }

    pub fn inconvertible(&self, from: &Type, to: &Type, span: Span) -> Diagnostic {
        Diagnostic::new(span, format!("cannot convert `{}` to `{}`", self.type_name(from), self.type_name(to)))
    }

    pub fn address_of(&mut self, operand: &Operand) -> Lowered<Input> {
        let place = self.place_of(operand)?;
        Ok(self.builder.address(place, operand.span))
    }

    /// The object that a reference of type `to` binds to, which may be a new temporary.
    pub fn bind(&mut self, operand: Operand, to: &Type) -> Lowered<Operand> {
        let (target, span) = (to.without_reference(), operand.span);
        let is_array = matches!((&operand.ty, target), (Type::Array(..), Type::Array(..)));
        if operand.place().is_some() && (is_array || self.is_a(&operand.ty, target)) {
            if operand.constant && !to.is_const() {
                self.keep_characters_const(target, span)?;
            }
            return Ok(operand);
        } else if let Type::Function(_) = target {
            let pointer = self.converted_value(operand, &target.clone().pointer(), Style::Copy)?;
            return Ok(Operand::object(Place::at(pointer), target.clone(), span));
        } else if let Some((function, _)) = self.conversion_operator(&operand, to, false)? {
            return self.call_instance(function, Some(operand), Vec::new(), span);
        } else if operand.is_lvalue() && matches!(to, Type::Reference(_, crate::program::types::Binding::Mutable)) {
            return Err(self.inconvertible(&operand.ty, to, span));
        }
        self.materialize(operand, target)
    }

    /// A temporary of type `ty` that is initialised from the operand.
    pub fn materialize(&mut self, operand: Operand, ty: &Type) -> Lowered<Operand> {
        if operand.ty == *ty && matches!(operand.place(), Some(Place { category: Category::Temporary(_), .. })) {
            return Ok(operand);
        }
        let temporary = self.temporary(ty, operand.span)?;
        self.initialize(self.place_of(&temporary)?, ty, operand, Style::Copy)?;
        Ok(temporary)
    }

    pub fn cast(&mut self, operand: Operand, to: &Type, span: Span) -> Lowered<Operand> {
        let operand = Operand { span, ..operand };
        match to {
            Type::Void => Ok(Operand::void(span)),
            Type::Reference(target, binding) => {
                let converts = to.is_const() && target.is_value() && operand.ty != **target && !self.is_frozen();
                let object = if operand.place().is_some() && !converts { operand } else { self.bind(operand, to)? };
                if !self.is_frozen() {
                    self.refuse_type_punning(&object.ty.clone().pointer(), &Type::clone(target).pointer(), span)?;
                }
                let category = if *binding == crate::program::types::Binding::Rvalue {
                    Category::Expiring
                } else {
                    Category::Lvalue
                };
                let constant = to.is_const() && !self.is_frozen();
                Ok(Operand { ty: Type::clone(target), constant, ..object }.with_category(category))
            }
            _ if !to.is_value() => self.construct_temporary(to, vec![operand], Style::Direct, span),
            _ if operand.ty.class().is_some()
                || matches!(operand.form, Form::Routines(..) | Form::List(_))
                || matches!(to, Type::AtomicRef(_)) =>
            {
                Ok(Operand::value(self.converted_value(operand, to, Style::Direct)?, to.clone(), span))
            }
            _ => {
                let (input, from) = self.scalar(operand)?;
                self.refuse_type_punning(&from, to, span)?;
                let input = self.address_as_integer(input, &from, to, span);
                if from.points_to_const() && to.pointee().is_some() && !to.points_to_const() {
                    self.keep_characters_const(from.pointee().unwrap_or(&from), span)?;
                }
                Ok(Operand::value(self.reinterpret(input, &from, to, span)?, to.clone(), span))
            }
        }
    }

    /// `wanted` picks among overloads.
    pub fn function_pointer(&mut self, name: &Operand, wanted: Option<&Type>) -> Lowered<Operand> {
        let (Form::Routines(routines, explicit), span) = (&name.form, name.span) else { return Ok(name.clone()) };
        let ambiguous =
            || Diagnostic::new(span, "this names an overloaded function or a template: wrap the call in a lambda");
        let function = match (&routines[..], wanted) {
            ([only], _) if !self.routines[*only].is_generic() => self.plain_instance(*only, span)?,
            ([only], _)
                if !explicit.is_empty() && explicit.len() == self.routines[*only].declaration.template.len() =>
            {
                let routine = self.routines[*only];
                let (scope, values) =
                    self.bind_template(&routine.declaration.template, explicit.clone(), routine.scope, span)?;
                let parameters = self.in_scope(scope, |this| this.plain_parameters(routine.declaration))?;
                self.instance((*only, values, parameters), scope, span)
            }
            (_, Some(Type::Function(signature))) => {
                let stand_in = |ty: &Type| {
                    let ty = self.qualify(ty.without_reference().clone(), ty.is_const());
                    Operand::object(Place::at(Input::ZERO), ty, span)
                };
                let arguments: Vec<_> = signature.parameters.iter().map(stand_in).collect();
                let candidate =
                    self.best(routines, explicit, &arguments, Conversions::Standard, span)?.ok_or_else(ambiguous)?;
                self.instantiate_candidate(&candidate, span)?
            }
            _ => return Err(ambiguous()),
        };
        Ok(Operand::constant(address::function(function), self.function_type(function, span)?.pointer(), span))
    }

    pub fn is_zero(&mut self, value: Input, span: Span) -> Input {
        self.builder.binary(BinaryOp::Eq, Scalar::U64, value, Input::ZERO, span)
    }
}
