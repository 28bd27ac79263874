//! The instructions that touch memory: carried out on a private object, or else turned into a request.

use super::interpreter::{Flow, Interpreter, Pause, UNINITIALISED, failure, past_limit, pause, stop, undefined};
use super::memory::Header;
use super::state::Word;
use super::{Action, Request, Stop};
use crate::limits;
use crate::machine::objects::{Effect, Operation};
use crate::program::address::{self, Address, INDETERMINATE};
use crate::program::code::{Atomic, Failure, Instruction};
use crate::program::sync::SyncOp;
use crate::program::{Order, OrderRole, Storage};

impl Interpreter<'_> {
    pub(super) fn allocate(&mut self, instruction: &Instruction, shape: u32) -> Flow<u64> {
        let count = if instruction.inputs.is_empty() { 1 } else { self.input(instruction, 0).bits };
        let cells = self.program.shapes[shape as usize].cells.saturating_mul(count);
        if cells > limits::OBJECT_CELLS {
            return Err(past_limit("an object is too large", format!("{} scalars", limits::OBJECT_CELLS)));
        }
        let owner = Address::from_bits(self.input(instruction, 1).bits)
            .map(|owner| (owner, self.state.memory.header(owner).map(|header| header.shape)));
        let header = Header { shape, cells, created: self.now(instruction), owner };
        self.check_memory()?;
        let address = self.state.memory.allocate(self.state.thread, header);
        address
            .map(Address::bits)
            .ok_or_else(|| failure(Failure::Unsupported, "a thread creates more objects than memorder can number"))
    }

    fn check_memory(&self) -> Flow {
        if self.state.memory.len() > limits::PRIVATE_CELLS {
            Err(past_limit("a thread uses too much memory", format!("{} scalars", limits::PRIVATE_CELLS)))
        } else {
            Ok(())
        }
    }

    pub(super) fn free(&mut self, pointer: Word, storage: Storage) -> Flow<u64> {
        let address = Address::from_bits(pointer.bits);
        let Some((address, header)) = address.and_then(|address| Some((address, self.state.memory.header(address)?)))
        else {
            return pause(Request { address: pointer.bits, ..Request::new(Action::Destroy(storage)) }, pointer.taint);
        };
        if let Some(misuse) = self.program.shapes[header.shape as usize].storage.misuse(storage, address.offset()) {
            return Err(undefined(misuse));
        }
        self.state.memory.remove(self.program, address, None);
        Ok(0)
    }

    /// `None` if the object is not this thread's alone.
    pub(super) fn private(&self, pointer: u64) -> Flow<Option<(Address, Header)>> {
        let address = Address::from_bits(pointer).ok_or_else(|| bad_pointer(pointer))?;
        match self.state.memory.header(address) {
            Some(header) if address.offset() >= header.cells => {
                Err(undefined("an access is past the end of its object"))
            }
            header => Ok(header.map(|header| (address, *header))),
        }
    }

    pub(super) fn load(&mut self, instruction: &Instruction, pointer: Word, raw: bool) -> Flow<Word> {
        if address::as_text(pointer.bits).is_some() {
            let character = self
                .program
                .interned
                .character(pointer.bits)
                .ok_or_else(|| undefined("an index is past the end of its string"))?;
            return Ok(Word { bits: character as i8 as u64, ..pointer });
        }
        let Some((address, header)) = self.private(pointer.bits)? else {
            return pause(
                Request { address: pointer.bits, ..Request::new(Action::Access(Atomic::Load)) },
                pointer.taint,
            );
        };
        let now = self.now(instruction);
        let word = self.state.memory.load(self.program, address, &header, now);
        if word.bits == INDETERMINATE && !raw {
            return Err(undefined(UNINITIALISED));
        }
        Ok(Word { taint: self.taints.union(word.taint, pointer.taint), ..word })
    }

    pub(super) fn store(
        &mut self,
        instruction: &Instruction,
        address: Address,
        header: &Header,
        word: Word,
    ) -> Flow<u64> {
        let now = self.now(instruction);
        self.state.memory.store(self.program, address, header, word, now);
        self.check_memory().map(|()| 0)
    }

    pub(super) fn atomic(&mut self, instruction: &Instruction, atomic: Atomic) -> Flow<u64> {
        let [pointer, given, operand, expected, on_failure] =
            std::array::from_fn(|index| self.input(instruction, index));
        let role = match atomic {
            Atomic::Load | Atomic::Wait => OrderRole::Load,
            Atomic::Store => OrderRole::Store,
            _ => OrderRole::Update,
        };
        let success = order(given.bits, role)?;
        let failure_order = if instruction.inputs.len() > 4 {
            order(on_failure.bits, OrderRole::FailedExchange)?
        } else {
            success.restricted_to(OrderRole::FailedExchange)
        };
        let request = Request {
            action: Action::Access(atomic),
            order: success,
            failure_order,
            address: pointer.bits,
            operand: operand.bits,
            expected: expected.bits,
        };
        match self.private(pointer.bits)? {
            // With no other thread yet, this is part of computing the initial values.
            Some((address, header)) if self.state.initializing => {
                let old = self.state.memory.peek(self.program, address).unwrap_or(0);
                self.state.exchange_succeeded = request.stores(old).is_some();
                match request.stores(old) {
                    Some(new) => self.store(instruction, address, &header, Word::plain(new)).map(|_| old),
                    None => Ok(old),
                }
            }
            _ => {
                self.publish(pointer.bits);
                pause(
                    request,
                    [operand, expected].iter().fold(pointer.taint, |taint, word| self.taints.union(taint, word.taint)),
                )
            }
        }
    }

    pub(super) fn sync(&mut self, instruction: &Instruction, op: SyncOp) -> Flow<u64> {
        let (pointer, operand) = (self.input(instruction, 0), self.input(instruction, 1).bits);
        let request = Request { address: pointer.bits, operand, ..Request::new(Action::Sync(op)) };
        let Some((address, header)) = self.private(pointer.bits)?.filter(|_| self.state.initializing) else {
            self.publish(pointer.bits);
            return pause(request, pointer.taint);
        };
        // With no other thread yet, this is part of computing the initial values.
        let is_in_cell = request.cell() == request.address;
        let old = self.state.memory.peek(self.program, address).filter(|_| is_in_cell).unwrap_or(0);
        let operation = Operation::new(op, operand, self.state.thread, &self.program.interned);
        match operation.effect(old) {
            Effect::Blocks => stop(Stop::Hung),
            Effect::Misuse(message) => Err(undefined(message)),
            Effect::Proceeds { new, answer, .. } => {
                if let Some(new) = new.filter(|_| is_in_cell) {
                    self.store(instruction, address, &header, Word::plain(new))?;
                } else if new.is_some_and(|waiters| waiters != 0) {
                    return stop(Stop::Hung);
                }
                Ok(answer)
            }
        }
    }

    pub(super) fn publish(&mut self, value: u64) {
        self.state.memory.publish(self.program, value, Some(self.state.thread), &mut self.published);
    }

    /// The globals' contents become their initial values.
    pub fn begin(&mut self) {
        if std::mem::take(&mut self.state.initializing) {
            self.program.globals.iter().for_each(|(address, _)| {
                self.state.memory.publish(self.program, address.bits(), None, &mut self.published)
            });
        }
    }
}

pub(super) fn order(value: u64, role: OrderRole) -> Flow<Order> {
    let order =
        Order::from_value(value).ok_or_else(|| undefined("a value that is not a memory order is used as one"))?;
    if order.restricted_to(role) == order { Ok(order) } else { Err(undefined(role.refusal(order))) }
}

fn bad_pointer(pointer: u64) -> Box<Pause> {
    undefined(match pointer {
        0 => "a null pointer is dereferenced",
        _ if address::as_text(pointer).is_some() => "a string's characters are read-only here",
        _ => "a pointer that points to no object is dereferenced",
    })
}

pub(super) fn index(pointer: u64, index: i64, stride: u64, bound: Option<u64>) -> Flow<u64> {
    if let Some(bound) = bound.filter(|&bound| index as u64 >= bound) {
        return Err(undefined(format!("the index {index} is out of the range of an array of {bound}")));
    }
    let moved = index.checked_mul(stride as i64).and_then(|cells| address::advance(pointer, cells));
    moved.ok_or_else(|| {
        if pointer == 0 { bad_pointer(0) } else { undefined("an index or a pointer goes outside its object") }
    })
}
