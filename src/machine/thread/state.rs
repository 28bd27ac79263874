//! Everything about a thread that is not in the execution graph.

use std::rc::Rc;

use smallvec::SmallVec;

use super::dependencies::Taint;
use super::memory::PrivateMemory;
use super::repetition::Loop;
use crate::model::graph::ThreadId;
use crate::program::Program;
use crate::program::code::{FunctionId, Input, Instruction, StoreFilter};
use crate::text::Span;

#[derive(Clone, Copy, Debug, Default)]
pub struct Word {
    pub bits: u64,
    pub taint: Taint,
}

impl Word {
    pub fn plain(bits: u64) -> Self {
        Self { bits, taint: Taint::NONE }
    }
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub function: FunctionId,
    pub next: u32,
    pub registers: Vec<Word>,
    pub loops: SmallVec<[Loop; 1]>,
    /// States share their callers, so a deep stack is not copied at each step.
    pub caller: Option<Rc<Frame>>,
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
            loops: SmallVec::new(),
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

    /// Where the user's code is: here, or at the call into the library.
    pub fn user_span(&self, here: Span) -> Span {
        if here.in_library() { self.called_from.unwrap_or(here) } else { here }
    }

    pub fn may_store(&self, program: &Program, from: u32) -> StoreFilter {
        program.functions[self.function].later_stores[from as usize] | self.callers_store
    }

    /// This frame, then its callers.
    pub fn stack(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |frame| frame.caller.as_deref())
    }
}

/// What few threads have, kept apart so that copying a state stays cheap.
#[derive(Clone, Debug, Default)]
pub struct Extras {
    /// Printed by the current statement.
    pub text: Vec<u8>,
    pub thread_locals: Vec<u64>,
    /// Destructors to run at the end, each with its object.
    pub at_exit: Vec<(FunctionId, u64)>,
    /// The objects that the thread has an `atomic_ref` to.
    pub borrowed: Vec<u64>,
    pub observed: Vec<(u32, u64)>,
    pub result: Option<u64>,
    /// The compare-exchange or `try_lock` whose last attempts failed spuriously, and how many did.
    pub failed_spuriously: Option<(Span, u8)>,
    /// The standard mutexes that it owns, each with the place that locked it.
    pub owned: Vec<(u64, Span)>,
    /// The ids of the threads that it has detached.
    pub detached: Vec<u64>,
    /// It has called `pthread_exit`. In `main` that leaves the process running.
    pub has_left: bool,
}

#[derive(Clone, Debug)]
pub struct State {
    pub thread: ThreadId,
    /// What the program knows it by.
    pub id: u64,
    /// How many threads it has started.
    pub children: u16,
    pub frame: Frame,
    pub memory: PrivateMemory,
    /// How many events it has made.
    pub events: u32,
    pub exchange_succeeded: bool,
    /// The globals are still being initialised, and no other thread exists.
    pub initializing: bool,
    /// The first function of the user's that it ran.
    pub title: Option<FunctionId>,
    pub extras: Rc<Extras>,
}

impl State {
    /// Its parent can tell a thread's id before the thread has a number. Those of `main`'s children run from 2.
    pub fn next_child_id(&self) -> u64 {
        (self.thread as u64) << 16 | (u64::from(self.children) + 2)
    }

    pub fn new(thread: ThreadId, frame: Frame, memory: PrivateMemory) -> Self {
        Self {
            thread,
            id: thread as u64 + 1,
            children: 0,
            frame,
            memory,
            events: 0,
            exchange_succeeded: false,
            initializing: false,
            title: None,
            extras: Rc::default(),
        }
    }

    pub fn extras(&mut self) -> &mut Extras {
        Rc::make_mut(&mut self.extras)
    }
}
