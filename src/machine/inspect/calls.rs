//! A thread's stack as the user wrote it: the user's functions, with the values of their locals.

use crate::machine::execution::Machine;
use crate::machine::thread::Frame;
use crate::machine::words::library;
use crate::model::graph::{EventId, ThreadId};
use crate::program::address::{Address, INDETERMINATE};
use crate::program::code::{Function, Local};
use crate::program::types::Type;
use crate::text::Span;

const CALLS_SHOWN: usize = 8;
const CELLS_SHOWN: u64 = 4;

/// One of the user's functions on a thread's stack.
pub struct Call<'m> {
    pub function: &'m str,
    pub span: Span,
    /// Names, with their values in words.
    pub locals: Vec<(&'m str, String)>,
}

impl Machine {
    /// Innermost first. A thread that has ended shows where its last event left it.
    pub fn calls(&self, thread: ThreadId) -> Vec<Call<'_>> {
        let frames = self.state(thread).frame.stack().filter(|frame| !self.function_of(frame).span.in_library());
        frames.take(CALLS_SHOWN).map(|frame| self.call(thread, frame)).collect()
    }

    fn function_of(&self, frame: &Frame) -> &Function {
        &self.program.functions[frame.function]
    }

    fn call(&self, thread: ThreadId, frame: &Frame) -> Call<'_> {
        let function = self.function_of(frame);
        let live = function.locals.iter().filter(|local| local.live.contains(&frame.next) && !local.name.is_empty());
        let locals = live.filter_map(|local| Some((local.name.as_str(), self.local_text(thread, frame, local)?)));
        Call { function: &function.name, span: function.span, locals: locals.collect() }
    }

    /// `None` until it has a value.
    fn local_text(&self, thread: ThreadId, frame: &Frame, local: &Local) -> Option<String> {
        let bits = frame.registers[local.register as usize].bits;
        let text =
            if local.in_memory { self.object_text(thread, bits, &local.ty)? } else { self.value_text(bits, &local.ty) };
        (text != self.value_text(INDETERMINATE, &local.ty)).then_some(text)
    }

    /// `None` for shared objects, which the memory pane shows, and for the library's own.
    fn object_text(&self, thread: ThreadId, pointer: u64, ty: &Type) -> Option<String> {
        let types = &self.program.types;
        let address = Address::from_bits(pointer)?;
        if library::is_opaque(types, ty) {
            return None;
        }

        let cells = types.size(ty).cells;
        let mut shown = Vec::new();
        for offset in 0..cells.min(CELLS_SHOWN) {
            let bits = self.state(thread).memory.peek(&self.program, address.plus(offset))?;
            shown.push(self.value_text(bits, self.cell_type(ty, offset).without_atomic()));
        }
        if cells > CELLS_SHOWN {
            shown.push("…".into());
        }
        let shown = shown.join(",");
        Some(if cells == 1 { shown } else { format!("{{{shown}}}") })
    }

    /// The library's functions that an event was made in, innermost first, up to the user's call.
    pub fn library_calls(&self, id: EventId) -> Vec<&str> {
        let functions = self.detail_before(id).state.frame.stack().map(|frame| self.function_of(frame));
        let in_library = functions.take_while(|function| function.span.in_library());
        in_library.map(|function| library::unqualified(&function.name)).collect()
    }

    /// The registers that an ended thread leaves behind.
    pub fn final_registers(&self, thread: ThreadId) -> Vec<(&str, String)> {
        let mut registers = Vec::new();
        for observation in &self.state(thread).extras.observed {
            let register = &self.program.observed[observation.slot as usize];
            let name_in_thread = register.name.rsplit(':').next().unwrap_or_default();
            registers.push((name_in_thread, self.value_text(observation.bits, &register.ty)));
        }
        registers
    }
}
