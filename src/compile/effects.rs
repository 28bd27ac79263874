//! A summary of what a stretch of code touches, for telling whether the order of two stretches can matter.
//!
//! It follows addresses through members, subscripts, references and `this`, and through a pointer that the same
//! stretch has stored, but not through other pointers.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use crate::program::code::{Atomic, FunctionId, Input, Instruction, Op, Register, Service};
use crate::program::{Order, address};

/// More cells than this in one set are left out.
const MOST_CELLS: usize = 128;
/// Stands for the offset that a variable index adds.
const SOME_ELEMENT: u64 = 1 << 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cell {
    Global(u64),
    /// An offset in the object that a register points to. A function's first registers are its parameters.
    Behind(Register, u64),
    /// Every member or capture with this name, by its number, in whatever object.
    Member(usize),
}

impl Cell {
    fn plus(self, cells: u64) -> Self {
        match self {
            Self::Global(bits) => Self::Global(bits.wrapping_add(cells.wrapping_mul(address::CELL_WIDTH))),
            Self::Behind(register, offset) => Self::Behind(register, offset.wrapping_add(cells)),
            Self::Member(_) => self,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Call {
    pub callee: FunctionId,
    /// What each of the callee's first registers points to.
    arguments: Vec<Cell>,
    /// Its place in the source.
    pub at: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Effects {
    pub reads: BTreeSet<Cell>,
    pub writes: BTreeSet<Cell>,
    /// It has an atomic or synchronising operation.
    pub is_atomic: bool,
    /// One of those is more than a relaxed load.
    pub orders: bool,
    pub prints: bool,
    pub calls: Vec<Call>,
    /// The functions whose addresses it takes, any of which a thread may run.
    pub escapes: Vec<FunctionId>,
}

impl Effects {
    /// `last` is an address that the code computes, which is looked up as well.
    pub fn of(code: &[Instruction], last: Input) -> (Self, Cell) {
        let mut effects = Self::default();
        let mut derived = FxHashMap::<Register, Cell>::default();
        let mut held = BTreeMap::<Cell, Cell>::new();
        let cell = |derived: &FxHashMap<Register, Cell>, input: Input| match input {
            Input::Constant(bits) => Cell::Global(bits),
            Input::Register(register) => derived.get(&register).copied().unwrap_or(Cell::Behind(register, 0)),
        };
        for Instruction { op, output, inputs, span } in code {
            let subject = cell(&derived, inputs.first().copied().unwrap_or(Input::ZERO));
            let function = |input: &Input| input.constant().and_then(address::as_function);
            effects.escapes.extend(inputs.iter().skip(usize::from(*op == Op::Call)).filter_map(function));
            match op {
                Op::Index { stride, .. } => {
                    let offset = inputs[1].constant().map_or(SOME_ELEMENT, |index| index.wrapping_mul(*stride));
                    derived.extend(output.map(|output| (output, subject.plus(offset))));
                }
                Op::Load { .. } => {
                    derived.extend(output.zip(held.get(&subject).copied()));
                    insert(&mut effects.reads, subject);
                }
                Op::Store { .. } => {
                    held.insert(subject, cell(&derived, inputs[1]));
                    insert(&mut effects.writes, subject);
                }
                Op::Atomic(Atomic::Load) => {
                    effects.load_atomic(subject, inputs.get(1) != Some(&Input::Constant(Order::Relaxed as u64)));
                }
                Op::Atomic(_) => {
                    effects.load_atomic(subject, true);
                    insert(&mut effects.writes, subject);
                }
                Op::Service(Service::Print) => effects.prints = true,
                Op::Call if let Some(callee) = function(&inputs[0]) => {
                    let arguments = inputs[1..].iter().map(|input| cell(&derived, *input)).collect();
                    effects.calls.push(Call { callee, arguments, at: span.start });
                }
                Op::Nothing | Op::Copy | Op::Use | Op::KillDependency | Op::Binary(..) | Op::Convert(..) => {}
                Op::Fetched(..) | Op::Distance { .. } | Op::ExchangeSucceeded | Op::ElementCount => {}
                Op::Jump(_) | Op::JumpUnless(_) | Op::LoopHead(_) | Op::Call | Op::Return | Op::Spawn(_) => {}
                Op::Allocate(_)
                | Op::Release
                | Op::Delete(_)
                | Op::Observe(_)
                | Op::ThreadLocal(_)
                | Op::Service(_) => {}
                // Whatever is left synchronises.
                _ => {
                    effects.is_atomic = true;
                    effects.orders = true;
                }
            }
        }
        (effects, cell(&derived, last))
    }

    pub fn load_atomic(&mut self, cell: Cell, orders: bool) {
        self.is_atomic = true;
        self.orders |= orders;
        insert(&mut self.reads, cell);
    }

    /// Whether it does more than read plain memory.
    pub fn is_active(&self) -> bool {
        self.is_atomic || self.prints || !self.writes.is_empty() || !self.calls.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        !self.is_active() && self.reads.is_empty()
    }

    /// Adds what a call does, given what its callee does.
    pub fn absorb(&mut self, call: &Call, callee: &Self) {
        let translated = |cell: &Cell| match *cell {
            Cell::Behind(register, offset) => call.arguments.get(register as usize).map(|cell| cell.plus(offset)),
            other => Some(other),
        };
        callee.reads.iter().filter_map(translated).for_each(|cell| insert(&mut self.reads, cell));
        callee.writes.iter().filter_map(translated).for_each(|cell| insert(&mut self.writes, cell));
        self.is_atomic |= callee.is_atomic;
        self.orders |= callee.orders;
        self.prints |= callee.prints;
    }

    pub fn touches(&self, cell: &Cell) -> bool {
        self.reads.contains(cell) || self.writes.contains(cell)
    }
}

fn insert(cells: &mut BTreeSet<Cell>, cell: Cell) {
    if cells.len() < MOST_CELLS {
        cells.insert(cell);
    }
}
