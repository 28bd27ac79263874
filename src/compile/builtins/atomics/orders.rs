//! The memory orders of a call: what is written, whether the operation can take it, and where it stands in the text.

use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::conversions;
use crate::compile::operand::Operand;
use crate::program::code::Input;
use crate::program::types::Type;
use crate::program::{Order, OrderRole, OrderSite};
use crate::text::{Diagnostic, Span, list};

pub const SEQ_CST: Input = Input::order(Order::SeqCst);

/// How an atomic operation is called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// It takes an order as one more argument.
    Member,
    /// Its name says whether it takes an order.
    Function,
}

pub struct Orders {
    pub given: Vec<Operand>,
    pub spelling: Spelling,
    pub call: Span,
}

impl Orders {
    /// The order of the operation, or of a compare-exchange that succeeds. It is seq_cst if none is given.
    pub fn main(&self, cx: &mut Compiler, role: OrderRole) -> Lowered<Input> {
        let given = self.given.first();
        let closing_parenthesis = self.call.last_byte().start;
        let (value, argument) = match given {
            Some(given) => (conversions::implicit(cx, given.clone(), &Type::ORDER)?, given.span),
            None => (SEQ_CST, Span { start: closing_parenthesis, end: closing_parenthesis }),
        };
        let allowed = checked(cx, value, role, argument)?;
        if let Some(order) = value.as_order()
            && self.is_editable(cx, argument)
        {
            cx.program.add_order_site(OrderSite { operation: self.call, argument, role, order });
        }
        Ok(allowed)
    }

    /// The order of a compare-exchange that fails, if it has one of its own.
    pub fn failure(&self, cx: &mut Compiler) -> Lowered<Option<Input>> {
        let Some(given) = self.given.get(1) else { return Ok(None) };
        let value = conversions::implicit(cx, given.clone(), &Type::ORDER)?;
        checked(cx, value, OrderRole::FailedExchange, given.span).map(Some)
    }

    /// Whether another order could be written at `argument`.
    fn is_editable(&self, cx: &Compiler, argument: Span) -> bool {
        // What a macro expands to all has the span of the macro's use.
        let is_spelt_out = !self.call.in_library() && self.call.start < argument.start && argument.end < self.call.end;
        let is_insertable = self.spelling == Spelling::Member && cx.program.source().slice(self.call).contains('.');
        is_spelt_out && (!self.given.is_empty() || is_insertable)
    }
}

/// The order that the operation runs with. One that is no constant is left to the machine.
fn checked(cx: &mut Compiler, value: Input, role: OrderRole, argument: Span) -> Lowered<Input> {
    let Input::Constant(bits) = value else { return Ok(value) };
    let order = Order::from_value(bits).ok_or_else(|| Diagnostic::new(argument, "expected a memory order"))?;
    if order == Order::Consume {
        cx.program.note_consume();
    }
    let allowed = order.restricted_to(role);
    if allowed != order {
        let refusal = Diagnostic::new(argument, role.refusal(order));
        if !cx.is_litmus() {
            return Err(refusal.with_help(format!("it takes {}", list(role.orders().map(Order::name)))));
        }
        cx.program.warn(refusal.with_help(format!("as in herd7, it acts as {}", allowed.name())));
    }
    Ok(Input::order(allowed))
}
