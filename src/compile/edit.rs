//! Rewrites memory orders in a program's text, keeping the spelling that it uses.

use crate::program::{Order, OrderSite, Program};

/// The text with these orders changed. Every line keeps its number.
pub fn with_orders(program: &Program, changes: &[(&OrderSite, Order)]) -> String {
    let mut changes = changes.to_vec();
    changes.sort_by_key(|(site, _)| std::cmp::Reverse(site.argument));
    let mut text = program.source.text().to_owned();
    for (site, order) in changes {
        let written = program.source.slice(site.argument);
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
