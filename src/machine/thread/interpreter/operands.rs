//! Reads bits as a memory order or a pointer, and finds what is undefined in doing so.

use super::pause::{Flow, Pause, undefined};
use crate::program::address::{self, Address};
use crate::program::{Order, OrderRole};

pub fn order(value: u64, role: OrderRole) -> Flow<Order> {
    let Some(order) = Order::from_value(value) else {
        return Err(undefined("a value that is not a memory order is used as one"));
    };
    if order.restricted_to(role) != order {
        return Err(undefined(role.refusal(order)));
    }
    Ok(order)
}

/// The address that a pointer is dereferenced to.
pub fn target(pointer: u64) -> Flow<Address> {
    Address::from_bits(pointer).ok_or_else(|| bad_pointer(pointer))
}

fn bad_pointer(pointer: u64) -> Box<Pause> {
    let message = match pointer {
        0 => "a null pointer is dereferenced",
        _ if address::as_text(pointer).is_some() => "a string's characters are read-only here",
        _ => "a pointer that points to no object is dereferenced",
    };
    undefined(message)
}

/// The pointer `index` elements further on, each of `stride` cells.
pub fn index(pointer: u64, index: i64, stride: u64, bound: Option<u64>) -> Flow<u64> {
    if let Some(bound) = bound
        && index as u64 >= bound
    {
        return Err(undefined(format!("the index {index} is out of the range of an array of {bound}")));
    }
    match index.checked_mul(stride as i64).and_then(|cells| address::advance(pointer, cells)) {
        Some(moved) => Ok(moved),
        None if pointer == 0 => Err(bad_pointer(pointer)),
        None => Err(undefined("an index or a pointer goes outside its object")),
    }
}

/// How many elements of `stride` cells `pointer` lies after `base`.
pub fn distance(pointer: u64, base: u64, stride: u64) -> u64 {
    let cells = pointer.wrapping_sub(base) as i64 / address::cell_width(pointer);
    (cells / stride.max(1) as i64) as u64
}
