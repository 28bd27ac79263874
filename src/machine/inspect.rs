//! What the stepper shows of the machine: calls, locals and views.

use super::Machine;
use crate::model::clock::Clock;
use crate::model::coherence;
use crate::model::graph::{EventId, LocationId, OUTPUT, Store, ThreadId};
use crate::model::happens_before::HappensBefore;
use crate::program::address::Address;
use crate::program::code::Local;
use crate::program::types::Type;
use crate::text::Span;

/// One of the user's functions on a thread's stack.
pub struct Call<'m> {
    pub function: &'m str,
    pub span: Span,
    pub locals: Vec<(&'m str, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ViewKind {
    Thread(ThreadId),
    /// What the thread would see after an acquire fence.
    AfterFence(ThreadId),
    /// What it sees through a value from its consume loads.
    Dependent(ThreadId),
    /// What a store hands to an acquire that reads it.
    Carried(EventId),
}

/// How many events of each thread a view takes in.
pub struct Viewpoint(Vec<u32>);

const CELLS_SHOWN: u64 = 4;

impl Machine {
    /// Innermost first. A thread that has ended shows where its last event left it.
    pub fn calls(&self, thread: ThreadId) -> Vec<Call<'_>> {
        let state = &self.tree.detail(self.threads[thread].node).state;
        let frames = state
            .frame
            .stack()
            .map(|frame| (frame, &self.program.functions[frame.function]))
            .filter(|(_, function)| !function.span.in_library());
        let call = |(frame, function): (&super::thread::Frame, &'_ crate::program::code::Function)| {
            let is_live = |local: &&Local| local.live.contains(&frame.next) && !local.name.is_empty();
            let text = |local: &Local| {
                let bits = frame.registers[local.register as usize].bits;
                if local.in_memory {
                    self.object_text(thread, bits, &local.ty)
                } else {
                    Some(self.value_text(bits, &local.ty))
                }
            };
            let own = &self.program.functions[frame.function];
            Call {
                function: &own.name,
                span: function.span,
                locals: own
                    .locals
                    .iter()
                    .filter(is_live)
                    .filter_map(|local| Some((local.name.as_str(), text(local)?)))
                    .collect(),
            }
        };
        frames.take(8).map(call).collect()
    }

    /// The library's functions that an event was made in, innermost first, up to the user's call.
    pub fn library_calls(&self, id: EventId) -> Vec<&str> {
        let stack = self.tree.detail(self.records[id.number()].node).state.frame.stack();
        let functions = stack.map(|frame| &self.program.functions[frame.function]);
        let own = functions.take_while(|function| function.span.in_library());
        own.map(|function| function.name.rsplit("::").next().unwrap_or_default()).collect()
    }

    /// The registers that an ended thread leaves behind.
    pub fn final_registers(&self, thread: ThreadId) -> Vec<(&str, String)> {
        let mut observed = self.tree.detail(self.threads[thread].node).state.extras.observed.clone();
        observed.sort_unstable();
        let named = observed.into_iter().map(|(slot, bits)| (&self.program.observed[slot as usize], bits));
        named
            .map(|(register, bits)| {
                (register.name.rsplit(':').next().unwrap_or_default(), self.value_text(bits, &register.ty))
            })
            .collect()
    }

    /// `None` for shared objects, which the memory pane shows, and for the library's own.
    fn object_text(&self, thread: ThreadId, pointer: u64, ty: &Type) -> Option<String> {
        let (types, address) = (&self.program.types, Address::from_bits(pointer)?);
        let (memory, cells) = (&self.tree.detail(self.threads[thread].node).state.memory, types.size(ty).cells);
        if ty.class().is_some_and(|class| {
            types.classes[class].in_library && !matches!(&*types.classes[class].name, "string" | "array" | "pair")
                || types.classes[class].name == "lambda"
        }) {
            return None;
        }
        let cell = |offset| {
            Some(self.value_text(
                memory.peek(&self.program, address.plus(offset))?,
                types.path(ty, offset, None).1.without_atomic(),
            ))
        };
        let shown = (0..cells.min(CELLS_SHOWN)).map(cell).collect::<Option<Vec<_>>>()?.join(",");
        Some(if cells == 1 { shown } else { format!("{{{shown}{}}}", if cells > CELLS_SHOWN { ",…" } else { "" }) })
    }

    /// The locations that have been accessed or are about to be, in the order of their addresses.
    pub fn active_locations(&self) -> Vec<LocationId> {
        let mut is_active: Vec<bool> = self
            .graph
            .locations
            .iter()
            .map(|location| location.lanes.iter().any(|lane| !lane.accesses.is_empty()))
            .collect();
        let pending = (0..self.threads.len())
            .filter(|&thread| self.request(thread).atomic().is_some() || self.request(thread).sync().is_some())
            .filter_map(|thread| self.location(thread));
        pending
            .chain(self.shared.observed.iter().flatten().copied().take(12))
            .for_each(|location| is_active[location] = true);
        let mut active: Vec<_> = (0..is_active.len())
            .filter(|&location| is_active[location] && self.shared.exists[location] && location != OUTPUT)
            .filter(|&location| !self.shared.is_queue[location])
            .filter(|&location| !self.is_bookkeeping(location))
            .collect();
        active.sort_by_key(|&location| {
            self.shared.addresses[location].map(|address| (std::cmp::Reverse(address.creator()), address))
        });
        active
    }

    /// `hb` is this machine's [`Self::exact_hb`].
    pub fn viewpoint(&self, hb: &HappensBefore, kind: ViewKind) -> Viewpoint {
        let knowledge = |thread: ThreadId| hb.knowledge(&self.graph, thread, self.graph.threads()[thread].events.len());
        let (own, first, second) = match kind {
            ViewKind::Carried(store) => (None, hb.released_by(store), Clock::EMPTY),
            ViewKind::Thread(thread) => (Some(thread), knowledge(thread).inherited, Clock::EMPTY),
            ViewKind::Dependent(thread) => (Some(thread), knowledge(thread).with_consumed(), Clock::EMPTY),
            ViewKind::AfterFence(thread) => (Some(thread), knowledge(thread).inherited, knowledge(thread).unacquired()),
        };
        let covered = |thread| {
            if own == Some(thread) { u32::MAX } else { hb.clocks.get(first, thread).max(hb.clocks.get(second, thread)) }
        };
        Viewpoint((0..self.threads.len()).map(covered).collect())
    }

    /// The oldest store that may still be read from there.
    pub fn oldest_readable(&self, viewpoint: &Viewpoint, location: LocationId) -> Store {
        self.graph.locations[location]
            .store_at(coherence::view(&self.graph, location, |thread| viewpoint.0[thread]).position)
    }
}
