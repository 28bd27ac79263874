//! What the machine needs to tell that a thread is only waiting: which registers still matter at each instruction, so
//! that two passes of a loop can be compared, and which loops have no way out.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::program::code::{Instruction, Op, Register, RegisterSet};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct BackJump {
    pub head: u32,
    pub from: u32,
}

pub fn back_jumps(code: &[Instruction]) -> impl Iterator<Item = BackJump> {
    (0..).zip(code).filter_map(|(from, instruction)| {
        let head = instruction.jump_target()?;
        (head <= from).then_some(BackJump { head, from })
    })
}

/// The registers that matter before each instruction. Each loop's head is also given its own.
pub fn mark_live_registers(code: &mut [Instruction]) -> Vec<RegisterSet> {
    let targets = code.iter().filter_map(Instruction::jump_target);
    let mut at_targets: FxHashMap<u32, BTreeSet<Register>> = targets.map(|target| (target, BTreeSet::new())).collect();
    let mut before_each = vec![RegisterSet::default(); code.len()];
    let mut changed = true;
    while changed {
        changed = false;
        let mut live = BTreeSet::new();
        for (at, instruction) in code.iter_mut().enumerate().rev() {
            step_back(instruction, &mut live, &at_targets);
            before_each[at] = live.iter().copied().collect();
            if let Op::LoopHead(state) = &mut instruction.op {
                *state = live.iter().copied().collect();
            }
            if let Some(known) = at_targets.get_mut(&(at as u32))
                && *known != live
            {
                known.clone_from(&live);
                changed = true;
            }
        }
    }
    before_each
}

/// A register matters if it can still reach something other than a dead computation.
fn step_back(
    instruction: &Instruction,
    live: &mut BTreeSet<Register>,
    at_targets: &FxHashMap<u32, BTreeSet<Register>>,
) {
    if matches!(instruction.op, Op::Jump(_) | Op::Return) {
        live.clear();
    }
    if let Some(target) = instruction.jump_target() {
        live.extend(&at_targets[&target]);
    }
    let is_used = match instruction.output {
        Some(output) => live.remove(&output),
        None => false,
    };
    let only_computes = matches!(instruction.op, Op::Nothing | Op::Copy | Op::Use | Op::Binary(..) | Op::Convert(..));
    if is_used || !only_computes {
        live.extend(instruction.input_registers());
    }
}

/// The heads of the loops that have no way out.
pub fn endless(code: &[Instruction]) -> Vec<u32> {
    let mut last_jump_to = FxHashMap::default();
    for jump in back_jumps(code) {
        last_jump_to.insert(jump.head, jump);
    }
    last_jump_to.into_values().filter(|jump| !has_way_out(code, *jump)).map(|jump| jump.head).collect()
}

fn has_way_out(code: &[Instruction], last: BackJump) -> bool {
    let body = last.head..=last.from;
    let mut reached = BTreeSet::new();
    let mut pending = vec![last.head];
    while let Some(at) = pending.pop() {
        if !body.contains(&at) || code[at as usize].op == Op::Return {
            return true;
        }
        if !reached.insert(at) {
            continue;
        }
        match code[at as usize].op {
            Op::Jump(target) => pending.push(target),
            Op::JumpUnless(target) => pending.extend([at + 1, target]),
            _ => pending.push(at + 1),
        }
    }
    false
}
