//! What a thread does for the library: strings, printing, packing structs and stopping.

use super::dependencies::Taint;
use super::interpreter::{Flow, Interpreter, Pause, failure, past_limit, pause, stop, undefined};
use super::state::Word;
use super::{Action, Request, Stop};
use crate::limits;
use crate::program::address::{self, Address, INDETERMINATE};
use crate::program::code::{Failure, FormatStyle, Instruction, Service};
use crate::program::format::{Argument, UNSUPPORTED, format};
use crate::program::types::Type;
use crate::program::{Storage, arithmetic, bytes};

fn unsupported(what: &str) -> Box<Pause> {
    failure(Failure::Unsupported, format!("memorder does not support {what}"))
}

impl Interpreter<'_> {
    fn service(&mut self, instruction: &Instruction, service: &Service) -> Flow<u64> {
        let [first, second, third] = std::array::from_fn(|index| self.input(instruction, index).bits);
        let inputs = || instruction.inputs.iter().map(|input| self.state.frame.get(*input).bits);
        match service {
            Service::ThreadId => return Ok(self.state.id),
            Service::NextThreadId => return Ok(self.state.next_child_id()),
            Service::Detach if first == 0 || self.state.extras.detached.contains(&first) => {
                return Err(undefined("a thread that is not joinable is detached"));
            }
            Service::Detach => self.state.extras().detached.push(first),
            Service::IsText => return Ok(address::as_text(first).is_some().into()),
            Service::TextLength => return Ok(self.text(first)?.len() as u64),
            Service::Concatenate => return self.intern(&[self.text(first)?, self.text(second)?].concat()),
            Service::Substring => {
                let text = self.text(first)?;
                let tail = text
                    .get(second as usize..)
                    .ok_or_else(|| undefined("a substring starts past the end of its string"))?;
                return self.intern(&tail[..tail.len().min(third as usize)]);
            }
            Service::Format(style, types) => return self.format(*style, types, &inputs().collect::<Vec<_>>()),
            Service::Pack => return Ok(self.program.interned.intern_tuple(&inputs().collect::<Vec<_>>())),
            Service::Unpack => {
                return Ok(self
                    .program
                    .interned
                    .tuple(first)
                    .map_or(first, |cells| cells.get(second as usize).copied().unwrap_or(INDETERMINATE)));
            }
            Service::Begin => self.begin(),
            Service::AtThreadExit if third != 0 && self.state.thread != 0 => {}
            Service::AtThreadExit => {
                self.callee(first).map(|function| self.state.extras().at_exit.push((function, second)))?
            }
            Service::NextAtThreadExit => {
                let next = self.state.extras().at_exit.pop();
                let packed =
                    |(function, object)| self.program.interned.intern_tuple(&[address::function(function), object]);
                return Ok(next.map_or(0, packed));
            }
            Service::ZeroesAtomics => return Ok(self.zeroes_atomics.into()),
            Service::Borrow => self.state.extras().borrowed.push(first),
            Service::EndBorrow => {
                let borrowed = &mut self.state.extras().borrowed;
                if let Some(at) = borrowed.iter().rposition(|&object| object == first) {
                    borrowed.remove(at);
                }
            }
            Service::AddressArithmetic(op, ty) => {
                let result = arithmetic::binary(*op, *ty, first, second).map_err(undefined)?;
                return bytes::check_arithmetic(first, second, result).map_err(unsupported);
            }
            Service::CheckView(view) => {
                let stored = self.cell_type(first).and_then(|ty| self.program.types.arithmetic(ty.without_atomic()));
                if stored.is_some_and(|stored| bytes::is_punned(stored, *view)) {
                    return Err(unsupported(bytes::PUNNING));
                }
            }
            Service::CellsIn(ty) => return bytes::cells_in(&self.program.types, ty, first).map_err(unsupported),
            Service::Repeated(ty) => {
                return bytes::repeated(self.program, ty, first, second as u8).map_err(unsupported);
            }
            Service::ExitThread => {
                self.state.extras().has_left = true;
                self.exit_thread(first)?;
                // A destructor has taken over, and must not skip its first instruction.
                return Err(self.run());
            }
            Service::ExitProgram => self.flush().and_then(|()| stop(Stop::Exited))?,
            Service::Print => {
                let text = self.text(first)?;
                self.state.extras().text.extend(text);
                if self.state.extras.text.len() > address::LONGEST_TEXT / 2 {
                    return Err(past_limit("one statement prints too much", "1 MiB"));
                }
            }
            Service::Flush => self.flush()?,
            Service::Fail(kind) => {
                self.flush()?;
                return Err(failure(*kind, String::from_utf8_lossy(&self.text(first)?)));
            }
            Service::Discard => stop(Stop::Discarded)?,
        }
        Ok(0)
    }

    /// A service's result. One that only rearranges its inputs carries their dependencies ([intro.races]).
    pub fn served(&mut self, instruction: &Instruction, service: &Service) -> Flow<Word> {
        let mut result = Word::plain(self.service(instruction, service)?);
        if matches!(service, Service::Pack | Service::Unpack | Service::AddressArithmetic(..)) {
            for index in 0..instruction.inputs.len() {
                result.taint = self.taints.union(result.taint, self.input(instruction, index).taint);
            }
        }
        Ok(result)
    }

    /// [atomics.ref.generic.general]
    pub fn check_plain_access(&self, pointer: u64) -> Flow {
        if self.state.extras.borrowed.contains(&pointer) {
            return Err(undefined("an object is accessed directly while an `atomic_ref` to it exists"));
        }
        Ok(())
    }

    /// What a statement prints comes out in one piece, as one step.
    pub fn flush(&mut self) -> Flow {
        if self.state.extras.text.is_empty() {
            return Ok(());
        }
        let operand = self.intern(&self.state.extras.text)?;
        pause(Request { address: Address::OUTPUT.bits(), operand, ..Request::new(Action::Print) }, Taint::NONE)
    }

    fn text(&self, pointer: u64) -> Flow<Vec<u8>> {
        self.program.interned.text(pointer).ok_or_else(|| undefined("something that is not a string is used as one"))
    }

    fn intern(&self, text: &[u8]) -> Flow<u64> {
        let limit = || {
            past_limit(
                "the program builds too much text",
                format!("2 MiB a string and {} MiB in all", limits::STRING_BYTES >> 20),
            )
        };
        self.program.interned.intern_text(text).ok_or_else(limit)
    }

    fn format(&self, style: FormatStyle, types: &[Type], values: &[u64]) -> Flow<u64> {
        let argument = |(&bits, ty): (&u64, &Type)| match self.program.types.arithmetic(ty) {
            Some(scalar) => Argument::Number(bits, scalar),
            None => self.program.interned.text(bits).map_or(Argument::Pointer(bits), Argument::Text),
        };
        let arguments: Vec<Argument> = values.iter().zip(types).skip(1).map(argument).collect();
        let failed =
            |message| if message == UNSUPPORTED { failure(Failure::Unsupported, message) } else { undefined(message) };
        self.intern(&format(style, &self.text(values[0])?, &arguments, self.program.edition).map_err(failed)?)
    }

    /// The type of the cell at `pointer`, if it is in a global or in an object of this thread's own.
    fn cell_type(&self, pointer: u64) -> Option<&Type> {
        let address = Address::from_bits(pointer)?;
        let global = || self.program.globals.iter().find(|(own, _)| *own == address.object()).map(|(_, shape)| *shape);
        let shape =
            &self.program.shapes[self.state.memory.header(address).map(|own| own.shape).or_else(global)? as usize];
        let is_typed = shape.storage != Storage::Raw || shape.name != bytes::UNTYPED;
        is_typed.then(|| self.program.types.path(&shape.ty, address.offset() % shape.cells.max(1), None).1)
    }
}
