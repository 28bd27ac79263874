//! Finishes a function: keeps variables in registers, packs the registers, and finds what each loop depends on.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use rustc_hash::FxHashMap;

use super::builder::Builder;
use crate::program::Order;
use crate::program::Shape;
use crate::program::address::{Address, INDETERMINATE, as_function};
use crate::program::code::{Atomic, Function, Input, Instruction, Op, Register, RegisterSet, Service, StoreFilter};
use crate::text::Span;

pub fn finish(mut builder: Builder, name: String, span: Span, parameters: Register, shapes: &[Shape]) -> Function {
    builder.resolve_labels();
    let mut function = Function {
        name,
        span,
        code: builder.code,
        registers: builder.registers,
        locals: builder.locals,
        ..Function::default()
    };
    promote_variables(&mut function, shapes);
    pack_registers(&mut function, parameters);
    if function.code.iter().any(|instruction| matches!(instruction.op, Op::LoopHead(_))) {
        function.live = mark_loop_state(&mut function.code);
        function.endless_loops = endless_loops(&function.code);
    }
    function
}

/// A scalar whose address is only ever loaded from and stored to needs no address.
fn promote_variables(function: &mut Function, shapes: &[Shape]) {
    let mut promoted = vec![false; function.registers as usize];
    for instruction in &function.code {
        if let (Op::Allocate(shape), Some(output), true) =
            (&instruction.op, instruction.output, instruction.inputs.is_empty())
        {
            promoted[output as usize] = shapes[*shape as usize].ty.is_value();
        }
        let direct = usize::from(matches!(instruction.op, Op::Load { .. } | Op::Store { .. } | Op::Release));
        instruction.inputs[direct..]
            .iter()
            .filter_map(|input| input.register())
            .for_each(|register| promoted[register as usize] = false);
    }
    for instruction in &mut function.code {
        let subject = if matches!(instruction.op, Op::Allocate(_)) {
            instruction.output
        } else {
            instruction.inputs.first().and_then(|input| input.register())
        };
        if !subject.is_some_and(|register| promoted[register as usize]) {
            continue;
        }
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
    function.locals.iter_mut().for_each(|local| local.in_memory &= !promoted[local.register as usize]);
}

fn registers_of(instruction: &Instruction) -> impl Iterator<Item = Register> {
    instruction.inputs.iter().filter_map(|input| input.register()).chain(instruction.output)
}

fn jump_target(instruction: &Instruction) -> Option<u32> {
    if let Op::Jump(target) | Op::JumpUnless(target) = instruction.op { Some(target) } else { None }
}

/// Linear scan. The machine keeps a copy of the registers for every step, so they should be few.
fn pack_registers(function: &mut Function, parameters: Register) {
    let mut spans: Vec<Option<(u32, u32)>> =
        (0..function.registers).map(|register| (register < parameters).then_some((0, 0))).collect();
    let mut loops = Vec::new();
    for (at, instruction) in (0..).zip(&function.code) {
        registers_of(instruction).for_each(|register| spans[register as usize].get_or_insert((at, at)).1 = at);
        loops.extend(jump_target(instruction).filter(|&head| head <= at).map(|head| (head, at)));
    }
    loops.sort_unstable();
    let mut intervals = Vec::new();
    for (register, span) in spans.iter_mut().enumerate() {
        let Some((start, end)) = span else { continue };
        let first =
            if (register as Register) < parameters { 0 } else { loops.partition_point(|(head, _)| head <= start) };
        for (head, back) in &loops[first..] {
            if head > end {
                break;
            }
            *end = (*end).max(*back);
        }
        intervals.push((*start, register, *end));
    }
    intervals.sort_unstable();
    let (mut renamed, mut busy, mut count) = (vec![0; spans.len()], BinaryHeap::<Reverse<(u32, Register)>>::new(), 0);
    for (start, register, end) in intervals {
        let reused = if busy.peek().is_some_and(|Reverse((until, _))| *until < start) { busy.pop() } else { None };
        renamed[register] = reused.map_or(count, |Reverse((_, free))| free);
        count = count.max(renamed[register] + 1);
        busy.push(Reverse((end, renamed[register])));
    }
    for instruction in &mut function.code {
        instruction.output = instruction.output.map(|register| renamed[register as usize]);
        for input in &mut instruction.inputs {
            *input = input.register().map_or(*input, |register| Input::Register(renamed[register as usize]));
        }
    }
    for local in &mut function.locals {
        local.live.end = local.live.end.min(spans[local.register as usize].map_or(0, |(_, end)| end + 1));
        local.register = renamed[local.register as usize];
    }
    function.registers = count;
}

/// A register matters if it can still reach something other than a dead computation.
fn mark_loop_state(code: &mut [Instruction]) -> Vec<RegisterSet> {
    let mut at_targets: FxHashMap<u32, BTreeSet<Register>> =
        code.iter().filter_map(jump_target).map(|target| (target, BTreeSet::new())).collect();
    let mut before_each = vec![RegisterSet::default(); code.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        let mut live = BTreeSet::new();
        for (at, instruction) in code.iter_mut().enumerate().rev() {
            if matches!(instruction.op, Op::Jump(_) | Op::Return) {
                live.clear();
            }
            live.extend(jump_target(instruction).and_then(|target| at_targets.get(&target)).into_iter().flatten());
            let is_used = instruction.output.is_some_and(|output| live.remove(&output));
            if is_used || !matches!(instruction.op, Op::Nothing | Op::Copy | Op::Use | Op::Binary(..) | Op::Convert(..))
            {
                live.extend(instruction.inputs.iter().filter_map(|input| input.register()));
            }
            before_each[at] = live.iter().copied().collect();
            if let Op::LoopHead(state) = &mut instruction.op {
                *state = live.iter().copied().collect();
            }
            if let Some(known) = at_targets.get_mut(&(at as u32)).filter(|known| **known != live) {
                known.clone_from(&live);
                changed = true;
            }
        }
    }
    before_each
}

fn endless_loops(code: &[Instruction]) -> Vec<u32> {
    let mut last_jump_to = FxHashMap::default();
    for (at, instruction) in (0..).zip(code) {
        last_jump_to.extend(jump_target(instruction).filter(|&head| head <= at).map(|head| (head, at)));
    }
    let is_endless = |&(head, last): &(u32, u32)| {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![head]);
        while let Some(at) = pending.pop() {
            let Some(instruction) = code.get(at as usize).filter(|_| (head..=last).contains(&at)) else { return false };
            if instruction.op == Op::Return {
                return false;
            } else if reached.insert(at) {
                pending.extend((!matches!(instruction.op, Op::Jump(_))).then_some(at + 1));
                pending.extend(jump_target(instruction));
            }
        }
        true
    };
    last_jump_to.into_iter().filter(is_endless).map(|(head, _)| head).collect()
}

/// Fills in what each function may still store to from each instruction on. This tells whether a guessed value can
/// still be paid for, so plain stores through pointers, which would race with the guess, are left out.
pub fn mark_later_stores(functions: &mut [Function]) {
    functions
        .iter_mut()
        .for_each(|function| function.later_stores = vec![StoreFilter::default(); function.code.len() + 1]);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (id, at) in (0..functions.len())
            .rev()
            .flat_map(|id| (0..functions[id].code.len()).rev().map(move |at| (id, at)))
            .collect::<Vec<_>>()
        {
            let (instruction, filters) = (&functions[id].code[at], &functions[id].later_stores);
            let target = instruction.inputs.first().and_then(|input| input.constant());
            let stored = match instruction.op {
                Op::Atomic(Atomic::Load | Atomic::Wait) => StoreFilter::default(),
                Op::Sync(op) => StoreFilter::of_objects(op.family()),
                Op::Store { .. } => target.map_or(StoreFilter::PLAIN_THROUGH_POINTER, StoreFilter::of),
                Op::Service(Service::Print) => StoreFilter::of(Address::OUTPUT.bits()),
                Op::Atomic(_) => target.map_or(StoreFilter::ANY_ATOMIC, StoreFilter::of),
                Op::Call | Op::Spawn(_) | Op::Service(Service::AtThreadExit) => target
                    .and_then(|target| functions.get(as_function(target)?))
                    .map_or(StoreFilter::ALL, |callee| callee.later_stores[0]),
                _ => StoreFilter::default(),
            };
            let after_jump = jump_target(instruction).map(|target| filters[target as usize]).unwrap_or_default();
            let filter = stored | filters[at + 1] | after_jump;
            changed |= std::mem::replace(&mut functions[id].later_stores[at], filter) != filter;
        }
    }
}

pub fn unreleased_stores(functions: &[Function]) -> StoreFilter {
    let is_unreleased = |instruction: &&Instruction| {
        let order = instruction.inputs.get(1).and_then(|input| Order::from_value(input.constant()?));
        matches!(instruction.op, Op::Atomic(atomic) if !matches!(atomic, Atomic::Load | Atomic::Wait))
            && !order.is_some_and(Order::releases)
    };
    let stores = functions.iter().flat_map(|function| &function.code).filter(is_unreleased);
    let targets = stores.map(|store| store.inputs[0].constant().map_or(StoreFilter::ANY_ATOMIC, StoreFilter::of));
    targets.fold(StoreFilter::default(), |all, target| all | target)
}

pub fn has_unacquired_loads(functions: &[Function]) -> bool {
    let acquires = |order: &Input| order.constant().and_then(Order::from_value).is_some_and(Order::acquires);
    let is_unacquired = |instruction: &Instruction| {
        let mut orders = [1, 4].into_iter().filter_map(|input| instruction.inputs.get(input));
        matches!(instruction.op, Op::Atomic(atomic) if atomic != Atomic::Store) && !orders.all(acquires)
    };
    functions.iter().flat_map(|function| &function.code).any(is_unacquired)
}
