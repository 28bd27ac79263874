//! Rewrites an operation's memory order in the program's text, for asking "what if?".

use super::{Order, OrderRole, Program};
use crate::syntax::Span;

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

    /// The text with these orders changed. Every line keeps its number.
    pub fn with_orders(&self, changes: &[(&OrderSite, Order)]) -> String {
        let mut changes = changes.to_vec();
        changes.sort_by_key(|(site, _)| std::cmp::Reverse(site.argument));
        let mut text = self.source.text().to_owned();
        for (site, order) in changes {
            let written = self.source.slice(site.argument);
            let spelling = match written.strip_suffix(site.order.name()) {
                Some(prefix) if !prefix.is_empty() => prefix,
                _ if !written.is_empty() => "memory_order_",
                _ if text[..site.argument.start as usize].trim_end().ends_with('(') => "std::memory_order_",
                _ => ", std::memory_order_",
            };
            text.replace_range(site.argument.range(), &format!("{spelling}{}", order.name()));
        }
        text
    }
}
