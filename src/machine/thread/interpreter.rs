//! Runs a thread's instructions up to its next shared action.

use std::rc::Rc;

use super::access::{index, order};
use super::dependencies::{Taint, Taints};
use super::memory::{Header, PrivateMemory, Published};
use super::state::{Frame, State, Word};
use super::{Action, Reply, Request, Stop};
use crate::limits;
use crate::model::graph::{Moment, ThreadId};
use crate::program::address::{self, Address, INDETERMINATE};
use crate::program::code::{Atomic, Failure, FunctionId, Instruction, Op};
use crate::program::sync::{MutexKind, SyncOp};
use crate::program::{OrderRole, Program, Storage, arithmetic};
use crate::text::Span;

/// Why a run ends.
pub struct Pause {
    pub request: Request,
    pub taint: Taint,
    pub message: Option<String>,
}

pub type Flow<T = ()> = Result<T, Box<Pause>>;

pub fn pause<T>(request: Request, taint: Taint) -> Flow<T> {
    Err(Box::new(Pause { request, taint, message: None }))
}

pub fn stop<T>(stop: Stop) -> Flow<T> {
    pause(Request::new(Action::Stopped(stop)), Taint::NONE)
}

pub fn failure(kind: Failure, message: impl Into<String>) -> Box<Pause> {
    Box::new(Pause {
        request: Request::new(Action::Stopped(Stop::Failed(kind))),
        taint: Taint::NONE,
        message: Some(message.into()),
    })
}

pub fn undefined(message: impl Into<String>) -> Box<Pause> {
    failure(Failure::Undefined, message)
}

pub fn past_limit(what: &str, limit: impl std::fmt::Display) -> Box<Pause> {
    failure(Failure::Unsupported, format!("{what}: the limit is {limit}"))
}

pub const UNINITIALISED: &str = "a value that was never initialised is read";

pub struct Interpreter<'r> {
    pub program: &'r Program,
    pub taints: &'r mut Taints,
    pub state: State,
    pub published: Vec<Rc<Published>>,
    /// The thread has come back to the state that it had after this many events.
    pub repeats: Option<u32>,
    pub has_passed_endless_loop: bool,
    pub instructions: u64,
    /// An atomic without an initializer starts as 0, as it has since C++20.
    pub zeroes_atomics: bool,
}

impl<'r> Interpreter<'r> {
    pub fn new(program: &'r Program, taints: &'r mut Taints, state: State) -> Self {
        Self {
            program,
            taints,
            state,
            published: Vec::new(),
            repeats: None,
            has_passed_endless_loop: false,
            instructions: 0,
            zeroes_atomics: true,
        }
    }

    pub fn first_state(program: &Program) -> State {
        let mut memory = PrivateMemory::default();
        for &(address, shape) in &program.globals {
            memory.insert(
                address,
                Header { shape, cells: program.shapes[shape as usize].cells, created: Moment::default(), owner: None },
            );
        }
        State { initializing: true, ..State::new(0, Frame::new(program, program.entry, Vec::new()), memory) }
    }

    pub fn run(&mut self) -> Box<Pause> {
        loop {
            let instruction = self.state.frame.instruction(self.program);
            self.instructions += 1;
            if let Err(pause) = self.execute(instruction) {
                return pause;
            }
        }
    }

    pub fn input(&self, instruction: &Instruction, index: usize) -> Word {
        instruction.inputs.get(index).map_or_else(Word::default, |input| self.state.frame.get(*input))
    }

    pub fn finish(&mut self, instruction: &Instruction, result: Word) {
        if let Some(output) = instruction.output {
            self.state.frame.registers[output as usize] = result;
        }
        self.state.frame.next += 1;
    }

    pub(super) fn now(&self, instruction: &Instruction) -> Moment {
        Moment { events: self.state.events, span: self.state.frame.user_span(instruction.span) }
    }

    fn execute(&mut self, instruction: &'r Instruction) -> Flow {
        let (first, second) = (self.input(instruction, 0), self.input(instruction, 1));
        let taint = self.taints.union(first.taint, second.taint);
        let bits = match instruction.op {
            Op::Nothing | Op::Copy => first.bits,
            Op::Use if first.bits == INDETERMINATE => return Err(undefined(UNINITIALISED)),
            Op::Use => first.bits,
            Op::Binary(op, ty) => arithmetic::binary(op, ty, first.bits, second.bits).map_err(undefined)?,
            Op::Convert(from, to) => arithmetic::convert(first.bits, from, to).map_err(undefined)?,
            Op::Fetched(fetch, ty) => fetch.apply(ty, first.bits, second.bits),
            Op::Index { stride, bound } => index(first.bits, second.bits as i64, stride, bound)?,
            Op::Distance { stride } => {
                (first.bits.wrapping_sub(second.bits) as i64 / address::cell_width(first.bits) / stride.max(1) as i64)
                    as u64
            }
            Op::ExchangeSucceeded => self.state.exchange_succeeded.into(),
            Op::JumpUnless(_) if first.bits != 0 => 0,
            Op::Jump(target) | Op::JumpUnless(target) => return self.jump(target),
            Op::Call => return self.call(instruction),
            Op::Return => return self.leave(first),
            _ => return self.effect(instruction, first, second).map(|result| self.finish(instruction, result)),
        };
        self.finish(instruction, Word { bits, taint });
        Ok(())
    }

    fn jump(&mut self, target: u32) -> Flow {
        self.check_progress()?;
        self.state.frame.next = target;
        Ok(())
    }

    fn check_progress(&self) -> Flow {
        if self.instructions > limits::LOCAL_STEPS {
            return Err(past_limit(
                "a thread runs too long without touching shared memory",
                format!("{} steps", limits::LOCAL_STEPS),
            ));
        }
        Ok(())
    }

    fn effect(&mut self, instruction: &'r Instruction, first: Word, second: Word) -> Flow<Word> {
        let request = |action| Request { address: first.bits, operand: second.bits, ..Request::new(action) };
        if matches!(instruction.op, Op::Load { .. } | Op::Store { .. }) {
            self.check_plain_access(first.bits)?;
        }
        let bits = match &instruction.op {
            Op::KillDependency => first.bits,
            Op::LoopHead(registers) => return self.visit_loop(registers).map(|()| Word::default()),
            Op::Allocate(shape) => self.allocate(instruction, *shape)?,
            Op::Release => self.free(first, Storage::Automatic)?,
            Op::Delete(storage) => self.free(first, *storage)?,
            Op::ElementCount => match self.private(first.bits)? {
                Some((_, header)) => header.cells / self.program.shapes[header.shape as usize].cells,
                None => return pause(request(Action::Measure), first.taint),
            },
            Op::Load { raw, .. } => return self.load(instruction, first, *raw),
            Op::Store { .. } => match self.private(first.bits)? {
                Some((address, header)) => self.store(instruction, address, &header, second)?,
                None => {
                    return pause(request(Action::Access(Atomic::Store)), self.taints.union(first.taint, second.taint));
                }
            },
            Op::Atomic(atomic) => self.atomic(instruction, *atomic)?,
            Op::Sync(op) => self.sync(instruction, *op)?,
            Op::Fence => {
                return pause(
                    Request { order: order(first.bits, OrderRole::Fence)?, ..Request::new(Action::Fence) },
                    Taint::NONE,
                );
            }
            Op::Spawn(_) => {
                self.begin();
                self.callee(first.bits)?;
                return pause(Request::new(Action::Spawn), Taint::NONE);
            }
            Op::Join if self.state.extras.detached.contains(&first.bits) => {
                return Err(undefined("a thread that has been detached is joined"));
            }
            Op::Join => return pause(Request { operand: first.bits, ..Request::new(Action::Join) }, Taint::NONE),
            Op::Observe(slot) => {
                let observed = &mut self.state.extras().observed;
                observed.retain(|(other, _)| other != slot);
                observed.push((*slot, first.bits));
                observed.sort_unstable();
                0
            }
            Op::ThreadLocal(slot) if instruction.inputs.is_empty() => {
                self.state.extras.thread_locals.get(*slot as usize).copied().unwrap_or(0)
            }
            Op::ThreadLocal(slot) => {
                let copies = &mut self.state.extras().thread_locals;
                copies.resize(copies.len().max(*slot as usize + 1), 0);
                copies[*slot as usize] = first.bits;
                0
            }
            Op::Service(service) => return self.served(instruction, service),
            _ => 0,
        };
        Ok(Word::plain(bits))
    }

    pub fn callee(&self, pointer: u64) -> Flow<FunctionId> {
        let is_lowered =
            |id: &FunctionId| self.program.functions.get(*id).is_some_and(|function| !function.code.is_empty());
        address::as_function(pointer)
            .filter(is_lowered)
            .ok_or_else(|| undefined("a call through a pointer that is null or is not to a function"))
    }

    fn call(&mut self, instruction: &Instruction) -> Flow {
        let function = self.callee(self.input(instruction, 0).bits)?;
        let caller = &self.state.frame;
        if caller.depth as usize >= limits::CALL_DEPTH {
            return Err(past_limit("calls nest too deeply", limits::CALL_DEPTH));
        }
        self.check_progress()?;
        let frame = Frame {
            depth: caller.depth + 1,
            called_from: Some(caller.user_span(instruction.span)).filter(|span| !span.in_library()),
            library_entered: if instruction.span.in_library() { caller.library_entered } else { self.state.events },
            callers_store: caller.may_store(self.program, caller.next + 1),
            ..Frame::new(
                self.program,
                function,
                instruction.inputs[1..].iter().map(|input| caller.get(*input)).collect(),
            )
        };
        let caller = self.enter(frame);
        self.state.frame.caller = Some(Rc::new(caller));
        Ok(())
    }

    fn enter(&mut self, frame: Frame) -> Frame {
        if self.state.title.is_none()
            && !self.state.initializing
            && !self.program.functions[frame.function].span.in_library()
        {
            self.state.title = Some(frame.function);
        }
        std::mem::replace(&mut self.state.frame, frame)
    }

    fn leave(&mut self, result: Word) -> Flow {
        let Some(caller) = self.state.frame.caller.take() else { return self.exit_thread(result.bits) };
        self.state.frame = Rc::unwrap_or_clone(caller);
        self.finish(self.state.frame.instruction(self.program), result);
        Ok(())
    }

    /// Runs the next destructor that is due, or finishes.
    pub fn exit_thread(&mut self, result: u64) -> Flow {
        if !self.state.extras.text.is_empty() && self.state.extras.at_exit.is_empty() {
            self.flush()?;
        }
        if let Some(&(function, object)) = self.state.extras.at_exit.last() {
            let extras = self.state.extras();
            extras.at_exit.pop();
            extras.result.get_or_insert(result);
            self.enter(Frame::new(self.program, function, vec![Word::default(), Word::plain(object)]));
            return Ok(());
        }
        let result = self.state.extras.result.unwrap_or(result);
        self.publish(result);
        pause(Request { operand: result, ..Request::new(Action::Stopped(Stop::Finished)) }, Taint::NONE)
    }

    /// Completes the instruction at which the thread paused. A spawn gives the new thread's first state.
    pub fn resume(&mut self, request: &Request, reply: Reply) -> Flow<Option<State>> {
        let instruction = self.state.frame.instruction(self.program);
        let (mut result, mut child) = (Word::plain(reply.value), None);
        match request.action {
            Action::Print => {
                // The instruction runs again, now with nothing left to print.
                self.state.extras().text.clear();
                self.state.events += 1;
                return Ok(None);
            }
            Action::Spawn => {
                let started = self.start_child(instruction, reply.value as ThreadId)?;
                result.bits = started.id;
                child = Some(started);
            }
            Action::Sync(op) => self.note_ownership(op, request.address, reply, self.now(instruction).span),
            Action::Access(_) => {
                let stored = request.stores(reply.value).filter(|_| !reply.spurious);
                self.state.exchange_succeeded = stored.is_some();
                stored.into_iter().for_each(|value| self.publish(value));
                result.taint = self.taints.of_load(self.state.events);
            }
            _ => {}
        }
        if request.is_weak() {
            self.count_spurious_failure(self.now(instruction).span, reply.spurious);
        }
        self.state.events += 1;
        if request.reads() && reply.value == INDETERMINATE && !matches!(instruction.op, Op::Load { raw: true, .. }) {
            return Err(undefined(UNINITIALISED));
        }
        self.finish(instruction, result);
        Ok(child)
    }

    fn count_spurious_failure(&mut self, site: Span, has_failed: bool) {
        let so_far = self.state.extras.failed_spuriously.filter(|(last, _)| *last == site).map(|(_, count)| count);
        if has_failed || so_far.is_some() {
            self.state.extras().failed_spuriously = has_failed.then(|| (site, so_far.unwrap_or(0).saturating_add(1)));
        }
    }

    fn note_ownership(&mut self, op: SyncOp, mutex: u64, reply: Reply, span: Span) {
        match op {
            SyncOp::Lock(kind) | SyncOp::TryLock { kind, .. } if kind != MutexKind::Posix && reply.value != 0 => {
                self.state.extras().owned.push((mutex, span));
            }
            SyncOp::Unlock | SyncOp::UnlockToWait => {
                if let Some(index) = self.state.extras.owned.iter().rposition(|(owned, _)| *owned == mutex) {
                    self.state.extras().owned.remove(index);
                }
            }
            _ => {}
        }
    }

    fn start_child(&mut self, instruction: &Instruction, child: ThreadId) -> Flow<State> {
        let (function, mut memory, mut registers) =
            (self.callee(self.input(instruction, 0).bits)?, PrivateMemory::default(), Vec::new());
        let moves: &[bool] = if let Op::Spawn(moves) = &instruction.op { moves } else { &[] };
        for index in 1..instruction.inputs.len() {
            let bits = self.input(instruction, index).bits;
            let object = Address::from_bits(bits).filter(|_| moves.get(index - 1) == Some(&true));
            let moved = object.and_then(|object| {
                self.state.memory.hand_over(
                    self.program,
                    object,
                    [self.state.thread, child],
                    &mut memory,
                    &mut self.published,
                )
            });
            self.publish(bits);
            registers.push(Word::plain(moved.map_or(bits, Address::bits)));
        }
        let called_from = Some(self.now(instruction).span).filter(|span| !span.in_library());
        let title = Some(function).filter(|&function| !self.program.functions[function].span.in_library());
        let id = if self.program.edition.is_frozen() { child as u64 + 1 } else { self.state.next_child_id() };
        self.state.children += 1;
        Ok(State {
            id,
            title,
            ..State::new(child, Frame { called_from, ..Frame::new(self.program, function, registers) }, memory)
        })
    }
}
