//! Rewrites memory orders in a program's text, keeping the spelling that it uses.

use std::cmp::Reverse;

use crate::program::{Order, OrderSite, Program};
use crate::text::Source;

/// The text with these orders changed. Every line keeps its number.
pub fn with_orders(program: &Program, changes: &[(&OrderSite, Order)]) -> String {
    // From the back, so that no change moves the place of another.
    let mut changes = changes.to_vec();
    changes.sort_by_key(|(site, _)| Reverse(site.argument));

    let mut text = program.source.text().to_owned();
    for (site, order) in changes {
        let argument = format!("{}{}", prefix(&program.source, site), order.name());
        text.replace_range(site.argument.range(), &argument);
    }
    text
}

/// What goes before the order's bare name.
fn prefix<'s>(source: &'s Source, site: &OrderSite) -> &'s str {
    let written = source.slice(site.argument);
    let before = &source.text()[..site.argument.start as usize];
    match written.strip_suffix(site.order.name()) {
        Some(prefix) if !prefix.is_empty() => prefix,
        _ if !written.is_empty() => "memory_order_",
        _ if before.trim_end().ends_with('(') => "std::memory_order_",
        _ => ", std::memory_order_",
    }
}
