//! A lambda is a class with a field for each capture.

use super::init::Style;
use super::operand::Operand;
use super::scope::Value;
use super::{Lowered, Lowerer};
use crate::program::types::{Binding, Type};
use crate::syntax::tree::*;
use crate::text::{Diagnostic, Span};

impl<'a> Lowerer<'a> {
    pub fn lambda(&mut self, lambda: &'a Lambda, span: Span) -> Lowered<Operand> {
        let mut captured = Vec::new();
        for capture in &lambda.captures {
            let value = match (&capture.value, self.visible_value(&capture.name)) {
                (Some(value), _) => self.expr(value)?,
                _ if &*capture.name == "this" => self.this(capture.span)?,
                (_, Some(value)) => self.value_operand(value, &capture.name, capture.span)?,
                _ => return Err(Diagnostic::new(capture.span, format!("`{}` is not declared", capture.name))),
            };
            captured.push((capture.name.clone(), capture.mode, value));
        }
        if let Some(mode) = lambda.default {
            self.capture_implicitly(lambda, mode, &mut captured, span)?;
        }
        let class = self.new_class("lambda", self.builder.scope, span);
        self.classes[class].is_closure = true;
        for (name, mode, value) in &captured {
            let by_reference = *mode == CaptureMode::Reference && value.place().is_some();
            let ty = if by_reference {
                value.qualified_type().reference(Binding::Mutable)
            } else {
                let has_initializer = lambda.captures.iter().any(|own| own.name == *name && own.value.is_some());
                self.function_pointer(value, None)?.ty.const_if(value.constant && !has_initializer)
            };
            self.add_field(class, name, ty, &Initializer::None, value.volatile, span)?;
        }
        self.in_scope(self.classes[class].scope, |this| this.declare_function(&lambda.call, Some(class)))?;
        self.finish_layout(class);

        let closure = self.temporary(&Type::Class(class), span)?;
        let place = self.place_of(&closure)?;
        for (field, (.., value)) in self.program.types.classes[class].fields.clone().iter().zip(captured) {
            match (&field.ty, value.place()) {
                (Type::Array(element, count), Some(array)) if element.class().is_some() && !self.is_frozen() => {
                    let stride = self.program.types.size(element).cells;
                    self.for_each_element(&[place.part(field.offset), array], stride, 0..*count, span, |this, at| {
                        this.initialize(
                            at[0],
                            element,
                            Operand::object(at[1], Type::clone(element), span),
                            Style::Direct,
                        )
                    })?
                }
                (Type::Array(..), Some(array)) => {
                    self.copy_cells(place.part(field.offset), array, self.program.types.size(&field.ty).cells, span)?
                }
                _ => self.initialize(place.part(field.offset), &field.ty, value, Style::Direct)?,
            }
        }
        // Lowered now, while the names around it mean what they do here.
        if let Some(&call) =
            self.own_routines(class, "operator()").first().filter(|&&call| !self.routines[call].is_generic())
        {
            let function = self.plain_instance(call, span)?;
            self.lower_function(function)?;
        }
        Ok(closure)
    }

    fn capture_implicitly(
        &mut self,
        lambda: &Lambda,
        mode: CaptureMode,
        captured: &mut Vec<(Name, CaptureMode, Operand)>,
        span: Span,
    ) -> Lowered<()> {
        let is_parameter =
            |name: &Name| lambda.call.parameters.iter().any(|parameter| parameter.name.as_ref() == Some(name));
        let is_frozen = self.is_frozen();
        for name in
            lambda.mentions.iter().filter(|name| !is_parameter(name) && (is_frozen || !lambda.shadowed.contains(name)))
        {
            let value = self.visible_value(name);
            let is_local = match &value {
                Some(Value::Variable(variable)) => {
                    variable.owner == Some(self.builder.id) && variable.place.known.is_none()
                }
                Some(Value::Field { class, .. }) => {
                    self.builder.receiver.is_some_and(|(_, own)| own == *class && self.classes[own].is_closure)
                }
                Some(Value::Pack(_)) => return Err(Diagnostic::unsupported(span, "capturing a parameter pack")),
                _ => false,
            };
            let is_member = match &value {
                Some(Value::Routines(routines)) => routines.iter().any(|&id| self.routines[id].receiver.is_some()),
                value => matches!(value, Some(Value::Field { .. })) || &**name == "this",
            };
            let key: Name = if is_member && (!is_local || &**name == "this") { "this".into() } else { name.clone() };
            if captured.iter().any(|(other, ..)| *other == key) {
                continue;
            } else if &*key == "this" {
                captured.extend(self.this(span).ok().map(|this| (key, CaptureMode::Copy, this)));
            } else if let (true, Some(value)) = (is_local, value) {
                captured.push((key, mode, self.value_operand(value, name, span)?));
            }
        }
        Ok(())
    }
}
