//! Runs code at compile time, to get a constant or to tell constant from dynamic initialisation ([expr.const]).
//!
//! The code may use the objects that it creates, the object that it initialises, and const globals.

use rustc_hash::FxHashMap;

use super::{Lowered, Lowerer};
use crate::program::address::{self, Address, Allocator, INDETERMINATE};
use crate::program::code::{Function, FunctionId, Instruction, Op, Service};
use crate::program::{Storage, arithmetic};

const STEPS: u32 = 1_000_000;
/// The creator of the objects that exist only at compile time.
const COMPILER: u16 = address::STATIC - 1;

#[derive(Clone, Copy)]
struct Object {
    cells: u64,
    /// What a cell holds before it is written.
    blank: u64,
    is_writable: bool,
}

#[derive(Default)]
struct Evaluation {
    steps: u32,
    allocator: Allocator,
    objects: FxHashMap<Address, Object>,
    cells: FxHashMap<Address, u64>,
}

impl Evaluation {
    fn open_static(&mut self, address: Address, is_writable: bool) {
        self.objects.insert(address.object(), Object { cells: u64::MAX, blank: 0, is_writable });
    }

    fn allocate(&mut self, cells: u64, blank: u64) -> Option<u64> {
        let address = self.allocator.allocate(COMPILER, cells)?;
        self.objects.insert(address, Object { cells, blank, is_writable: true });
        Some(address.bits())
    }

    fn find(&self, pointer: u64) -> Option<(Address, Object)> {
        let address = Address::from_bits(pointer)?;
        let object = self.objects.get(&address.object()).filter(|object| address.offset() < object.cells)?;
        Some((address, *object))
    }

    fn load(&self, pointer: u64) -> Option<u64> {
        self.find(pointer).map(|(address, object)| self.cells.get(&address).copied().unwrap_or(object.blank))
    }

    fn store(&mut self, pointer: u64, value: u64) -> Option<u64> {
        let (address, _) = self.find(pointer).filter(|(_, object)| object.is_writable)?;
        self.cells.insert(address, value);
        Some(value)
    }
}

impl Lowerer<'_> {
    /// What a function without parameters returns, if that is a constant.
    pub fn constant_result(&mut self, function: &Function) -> Lowered<Option<u64>> {
        let result = self.run(function, &[], &mut Evaluation::default())?;
        Ok(result.filter(|&bits| Address::from_bits(bits).is_none_or(|address| address.creator() != COMPILER)))
    }

    /// Whether `initializer` is a constant initialisation of `object`, or else of the object that is its `this`.
    pub fn is_constant_initializer(&mut self, initializer: FunctionId, object: Option<Address>) -> Lowered<bool> {
        let mut evaluation = Evaluation::default();
        object.into_iter().for_each(|object| evaluation.open_static(object, true));
        let this = evaluation.allocate(crate::limits::OBJECT_CELLS, 0).unwrap_or(0);
        Ok(self.run(&self.program.functions[initializer].clone(), &[0, this], &mut evaluation)?.is_some())
    }

    /// `None` as soon as the code does something that a constant expression may not.
    fn run(&mut self, function: &Function, arguments: &[u64], evaluation: &mut Evaluation) -> Lowered<Option<u64>> {
        let (mut registers, mut next) = (arguments.to_vec(), 0);
        registers.resize(arguments.len().max(function.registers as usize), 0);
        while let (Some(instruction), ..STEPS) = (function.code.get(next), evaluation.steps) {
            next += 1;
            evaluation.steps += 1;
            let inputs: Vec<u64> = (instruction.inputs.iter())
                .map(|input| input.constant().or(input.register().map(|at| registers[at as usize])).unwrap_or(0))
                .collect();
            let result = match instruction.op {
                Op::Return => return Ok(Some(inputs[0])),
                Op::Copy | Op::Use => Some(inputs[0]),
                Op::Binary(op, ty) => arithmetic::binary(op, ty, inputs[0], inputs[1]).ok(),
                Op::Convert(from, to) => arithmetic::convert(inputs[0], from, to).ok(),
                Op::JumpUnless(_) if inputs[0] != 0 => continue,
                Op::Jump(target) | Op::JumpUnless(target) => {
                    next = target as usize;
                    continue;
                }
                Op::Nothing | Op::LoopHead(_) | Op::Service(Service::Flush | Service::CheckView(_)) => continue,
                // Recursion that is too deep for the compiler is left to the running program.
                Op::Call if self.depth > crate::limits::NESTING && !self.is_frozen() => None,
                Op::Call if let Some(callee) = address::as_function(inputs[0]).filter(|&id| self.is_constexpr(id)) => {
                    self.nested(instruction.span, |this| {
                        this.lower_function(callee)?;
                        this.run(&this.program.functions[callee].clone(), &inputs[1..], evaluation)
                    })?
                }
                _ if self.is_frozen() => None,
                Op::Load { raw, volatile: false } => {
                    self.load_constant(instruction, inputs[0], evaluation)?.filter(|&bits| raw || bits != INDETERMINATE)
                }
                _ => self.run_on_memory(instruction, &inputs, evaluation),
            };
            let Some(result) = result else { break };
            instruction.output.into_iter().for_each(|output| registers[output as usize] = result);
        }
        Ok(None)
    }

    /// A const global is initialised here when it is first read.
    fn load_constant(&mut self, load: &Instruction, pointer: u64, evaluation: &mut Evaluation) -> Lowered<Option<u64>> {
        if let Some(character) = self.program.interned.character(pointer) {
            return Ok(Some(character as i8 as u64));
        }
        let unknown = Address::from_bits(pointer).map(Address::object).filter(|_| evaluation.find(pointer).is_none());
        if let Some((object, &initializer)) =
            unknown.and_then(|object| Some((object, self.constant_objects.get(&object)?)))
        {
            evaluation.open_static(object, true);
            let initializer = self.program.functions[initializer].clone();
            if self.nested(load.span, |this| this.run(&initializer, &[], evaluation))?.is_none() {
                return Ok(None);
            }
            evaluation.open_static(object, false);
        }
        Ok(evaluation.load(pointer))
    }

    fn run_on_memory(&self, instruction: &Instruction, inputs: &[u64], evaluation: &mut Evaluation) -> Option<u64> {
        let interned = &self.program.interned;
        match instruction.op {
            Op::Allocate(shape) => {
                let shape =
                    Some(&self.program.shapes[shape as usize]).filter(|own| own.storage == Storage::Automatic)?;
                evaluation.allocate(shape.cells, INDETERMINATE)
            }
            Op::Release => evaluation.objects.remove(&Address::from_bits(inputs[0])?).map(|_| 0),
            Op::Store { .. } => evaluation.store(inputs[0], inputs[1]),
            Op::Index { stride, bound } if bound.is_none_or(|bound| inputs[1] < bound) => {
                address::advance(inputs[0], (inputs[1] as i64).checked_mul(stride as i64)?)
            }
            Op::Distance { stride } => {
                let cells = inputs[0].wrapping_sub(inputs[1]) as i64 / address::cell_width(inputs[0]);
                Some((cells / stride.max(1) as i64) as u64)
            }
            Op::Service(Service::Pack) => Some(interned.intern_tuple(inputs)),
            Op::Service(Service::IsText) => Some(address::as_text(inputs[0]).is_some().into()),
            Op::Service(Service::TextLength) => interned.text(inputs[0]).map(|text| text.len() as u64),
            Op::Service(Service::ZeroesAtomics) => Some(1),
            _ => None,
        }
    }
}
