//! Where the program's text gives each atomic operation its order, for asking "what if?".

use super::{Order, OrderRole, Program};
use crate::text::Span;

/// An atomic operation whose order the text spells out, or could.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OrderSite {
    pub operation: Span,
    /// The order's argument, or the empty span where one would go.
    pub argument: Span,
    pub role: OrderRole,
    pub order: Order,
}

impl OrderSite {
    pub fn next_order(&self) -> Order {
        self.role.orders().skip_while(|order| *order != self.order).nth(1).unwrap_or(Order::Relaxed)
    }
}

impl Program {
    pub fn order_site(&self, operation: Span) -> Option<&OrderSite> {
        self.order_sites.iter().find(|site| site.operation == operation)
    }
}
