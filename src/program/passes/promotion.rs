//! Keeps variables in registers.
//!
//! A scalar whose address is only ever loaded from and stored to needs no address: the register that held the address
//! can hold the value instead.

use crate::program::Shape;
use crate::program::address::INDETERMINATE;
use crate::program::code::{Function, Input, Instruction, Op, Register};

pub fn promote_variables(function: &mut Function, shapes: &[Shape]) {
    let is_promoted = promotable_registers(function, shapes);
    for instruction in &mut function.code {
        if subject(instruction).is_some_and(|register| is_promoted[register as usize]) {
            work_on_register(instruction);
        }
    }
    for local in &mut function.locals {
        local.in_memory &= !is_promoted[local.register as usize];
    }
}

/// For each register, whether it holds the address of a scalar variable and is used for nothing else.
fn promotable_registers(function: &Function, shapes: &[Shape]) -> Vec<bool> {
    let mut is_promotable = vec![false; function.registers as usize];
    for instruction in &function.code {
        if let Op::Allocate(shape) = instruction.op
            && let Some(address) = instruction.output
            && instruction.inputs.is_empty()
        {
            is_promotable[address as usize] = shapes[shape as usize].ty.is_value();
        }
        let used_as_values = match instruction.op {
            Op::Load { .. } | Op::Store { .. } | Op::Release => &instruction.inputs[1..],
            _ => &instruction.inputs[..],
        };
        for register in used_as_values.iter().filter_map(|input| input.register()) {
            is_promotable[register as usize] = false;
        }
    }
    is_promotable
}

/// The register with the address that the instruction makes or may use.
fn subject(instruction: &Instruction) -> Option<Register> {
    match instruction.op {
        Op::Allocate(_) => instruction.output,
        _ => instruction.inputs.first()?.register(),
    }
}

fn work_on_register(instruction: &mut Instruction) {
    instruction.op = match instruction.op {
        Op::Allocate(_) => {
            instruction.inputs.push(Input::Constant(INDETERMINATE));
            Op::Copy
        }
        Op::Store { .. } => {
            instruction.output = instruction.inputs.remove(0).register();
            Op::Copy
        }
        Op::Load { raw: true, .. } => Op::Copy,
        Op::Load { .. } => Op::Use,
        _ => Op::Nothing,
    };
}
