//! One call on a thread's stack.

use std::rc::Rc;

use super::dependencies::Word;
use super::repetition::{Loops, stir};
use crate::program::Program;
use crate::program::code::{FunctionId, Input, Instruction, RegisterSet, StoreFilter};
use crate::text::Span;

#[derive(Clone, Debug)]
pub struct Frame {
    pub function: FunctionId,
    /// The index of the instruction that runs next.
    pub next: u32,
    pub registers: Vec<Word>,
    pub loops: Loops,
    /// States share their callers, so a deep stack is not copied at each step.
    pub caller: Option<Rc<Frame>>,
    /// How many callers it has.
    pub depth: u32,
    /// The innermost of the callers' calls that the user wrote.
    pub called_from: Option<Span>,
    /// In the library: how many events the thread had made when the user called into it.
    pub library_entered: u32,
    /// What the callers may still store to.
    pub callers_store: StoreFilter,
}

impl Frame {
    pub fn new(program: &Program, function: FunctionId, mut registers: Vec<Word>) -> Self {
        registers.resize(program.functions[function].registers as usize, Word::default());
        Self {
            function,
            next: 0,
            registers,
            loops: Loops::default(),
            caller: None,
            depth: 0,
            called_from: None,
            library_entered: 0,
            callers_store: StoreFilter::default(),
        }
    }

    pub fn instruction<'p>(&self, program: &'p Program) -> &'p Instruction {
        &program.functions[self.function].code[self.next as usize]
    }

    pub fn get(&self, input: Input) -> Word {
        match input {
            Input::Register(register) => self.registers[register as usize],
            Input::Constant(bits) => Word::plain(bits),
        }
    }

    /// The bits of all the inputs of one of its instructions.
    pub fn input_bits(&self, instruction: &Instruction) -> Vec<u64> {
        instruction.inputs.iter().map(|input| self.get(*input).bits).collect()
    }

    /// Where the user's code is: here, or at the call into the library.
    pub fn user_span(&self, here: Span) -> Span {
        if here.in_library() { self.called_from.unwrap_or(here) } else { here }
    }

    /// What the code from instruction `from` on, and then the callers, may store to.
    pub fn may_store(&self, program: &Program, from: u32) -> StoreFilter {
        program.functions[self.function].later_stores[from as usize] | self.callers_store
    }

    /// This frame, then its callers.
    pub fn stack(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |frame| frame.caller.as_deref())
    }

    /// Adds its place and its live registers to a hash.
    pub fn fingerprint(&self, program: &Program, sum: u64) -> u64 {
        let live = program.functions[self.function].live.get(self.next as usize).copied().unwrap_or(RegisterSet::ALL);
        let place = stir(stir(sum, self.function as u64), self.next.into());
        let registers = self.registers.iter().enumerate().filter(|(register, _)| live.contains(*register));
        registers.fold(place, |sum, (_, word)| stir(sum, word.bits))
    }
}
