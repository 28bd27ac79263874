//! Packs registers by linear scan. The machine keeps a copy of the registers for every step, so they should be few.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::loops::{BackJump, back_jumps};
use crate::program::code::{Function, Input, Register};

/// The first and last instruction at which a register must keep its value.
#[derive(Clone, Copy)]
struct Lifetime {
    first: u32,
    last: u32,
}

/// A call fills the first `passed` registers, which therefore keep their numbers.
pub fn pack(function: &mut Function, passed: Register) {
    let lifetimes = lifetimes(function, passed);
    let renamed = new_numbers(&lifetimes);
    for instruction in &mut function.code {
        if let Some(output) = &mut instruction.output {
            *output = renamed[*output as usize];
        }
        for input in &mut instruction.inputs {
            if let Input::Register(register) = input {
                *register = renamed[*register as usize];
            }
        }
    }
    for local in &mut function.locals {
        let reusable_from = lifetimes[local.register as usize].map_or(0, |lifetime| lifetime.last + 1);
        local.live.end = local.live.end.min(reusable_from);
        local.register = renamed[local.register as usize];
    }
    function.registers = renamed.iter().max().map_or(0, |highest| highest + 1);
}

/// `None` for a register that nothing uses.
fn lifetimes(function: &Function, passed: Register) -> Vec<Option<Lifetime>> {
    let mut lifetimes = vec![None; function.registers as usize];
    lifetimes[..passed as usize].fill(Some(Lifetime { first: 0, last: 0 }));
    for (at, instruction) in (0..).zip(&function.code) {
        for register in instruction.input_registers().chain(instruction.output) {
            let lifetime = lifetimes[register as usize].get_or_insert(Lifetime { first: at, last: at });
            lifetime.last = at;
        }
    }

    let mut loops: Vec<BackJump> = back_jumps(&function.code).collect();
    loops.sort_unstable();
    for (register, lifetime) in (0..).zip(&mut lifetimes) {
        let Some(lifetime) = lifetime else { continue };
        let begun_before =
            if register < passed { 0 } else { loops.partition_point(|jump| jump.head <= lifetime.first) };
        // A value that comes into a loop is needed again in its next pass.
        for jump in &loops[begun_before..] {
            if jump.head > lifetime.last {
                break;
            }
            lifetime.last = lifetime.last.max(jump.from);
        }
    }
    lifetimes
}

/// Gives each register the number that has been free for longest, or else a new one.
fn new_numbers(lifetimes: &[Option<Lifetime>]) -> Vec<Register> {
    let used = lifetimes.iter().enumerate().filter_map(|(register, lifetime)| Some((register, (*lifetime)?)));
    let mut by_start: Vec<(usize, Lifetime)> = used.collect();
    by_start.sort_unstable_by_key(|(register, lifetime)| (lifetime.first, *register));

    let mut renamed = vec![0; lifetimes.len()];
    let mut busy_until = BinaryHeap::new();
    for (register, lifetime) in by_start {
        let number = match busy_until.peek() {
            Some(&Reverse((until, number))) if until < lifetime.first => {
                busy_until.pop();
                number
            }
            _ => busy_until.len() as Register,
        };
        renamed[register] = number;
        busy_until.push(Reverse((lifetime.last, number)));
    }
    renamed
}
