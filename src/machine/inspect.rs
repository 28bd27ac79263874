//! What the stepper shows of the machine: calls, locals, views, and actions in words.

use super::{Action, Machine, Request};
use crate::model::clock::Clock;
use crate::model::coherence;
use crate::model::graph::{EventId, Kind, LocationId, OUTPUT, Store, ThreadId};
use crate::model::happens_before::HappensBefore;
use crate::program::Order;
use crate::program::address::Address;
use crate::program::code::{Atomic, Local};
use crate::program::types::Type;
use crate::syntax::Span;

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
/// Among more locations than this, a few dull ones are not worth a frame's time to find.
const MOST_SORTED_OUT: usize = 2_000;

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

    /// Whether the thread's next action is a plain one inside the library call that its last one was in.
    pub fn continues_library_call(&self, thread: ThreadId) -> bool {
        let detail = self.tree.detail(self.threads[thread].node);
        let is_inside = |state: &super::thread::State| state.frame.instruction(&self.program).span.in_library();
        let is_plain = |request: &Request| {
            matches!(request.action, Action::Access(_) | Action::Destroy(_) | Action::Measure)
                && request.order == Order::Plain
        };
        self.graph.threads()[thread].events.last().is_some_and(|&last| {
            let previous = self.tree.detail(self.records[last.number()].node);
            is_plain(self.request(thread))
                && is_plain(self.request_of(last))
                && is_inside(&detail.state)
                && is_inside(&previous.state)
                && previous.span == detail.span
        })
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
            .filter(|&thread| self.request(thread).atomic().is_some())
            .filter_map(|thread| self.location(thread));
        pending
            .chain(self.shared.observed.iter().flatten().copied().take(12))
            .for_each(|location| is_active[location] = true);
        let mut active: Vec<_> = (0..is_active.len())
            .filter(|&location| is_active[location] && self.shared.exists[location] && location != OUTPUT)
            .filter(|&location| self.graph.locations.len() > MOST_SORTED_OUT || !self.is_bookkeeping(location))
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

    fn request_text(&self, request: &Request, location: Option<LocationId>) -> String {
        let name = location.map(|location| self.location_name(location)).unwrap_or_default();
        let value = |bits| location.map(|location| self.value_at(location, bits)).unwrap_or_default();
        let (operand, order) = (value(request.operand), request.order.name());
        match request.action {
            Action::Access(Atomic::Load) if request.order == Order::Plain => format!("read {name}"),
            Action::Access(Atomic::Store) if request.order == Order::Plain => format!("{name} = {operand}"),
            Action::Access(Atomic::Load) => format!("{name}.load({order})"),
            Action::Access(Atomic::Wait) => format!("{name}.wait({order})"),
            Action::Access(Atomic::Store) => format!("{name}.store({operand}, {order})"),
            Action::Access(Atomic::Exchange) => format!("{name}.exchange({operand}, {order})"),
            Action::Access(Atomic::Fetch(fetch, _)) => format!("{name}.fetch_{}({operand}, {order})", fetch.name()),
            Action::Access(Atomic::CompareExchange { weak }) => {
                format!(
                    "{name}.compare_exchange_{}({}, {operand}, {order})",
                    if weak { "weak" } else { "strong" },
                    value(request.expected)
                )
            }
            Action::Access(Atomic::Lock) => format!("{name}.lock()"),
            Action::Access(Atomic::TryLock { .. }) => format!("{name}.try_lock()"),
            Action::Access(Atomic::Unlock) => format!("{name}.unlock()"),
            Action::Access(Atomic::Notify) => format!("{name}.notify()"),
            Action::Print => format!("print {operand}"),
            Action::Fence => format!("fence({order})"),
            Action::Spawn => "start a thread".into(),
            Action::Join if (request.operand as usize) < self.threads.len() => {
                format!("join {}", self.thread_name(request.operand as usize))
            }
            Action::Join => "join".into(),
            Action::Destroy(_) => {
                format!("destroy {}", location.map(|location| self.object_name(location)).unwrap_or_default())
            }
            Action::Measure => format!("count the elements of {name}"),
            Action::Stopped(_) => "nothing".into(),
        }
    }

    pub fn describe_request(&self, thread: ThreadId) -> String {
        self.request_text(self.request(thread), self.location(thread))
    }

    /// The operation as it would be written.
    pub fn describe_operation(&self, id: EventId) -> String {
        match self.graph[id].kind {
            Kind::Spawn(child) => format!("start {}", self.thread_name(child.into())),
            _ => self.request_text(self.request_of(id), self.tree.step(self.records[id.number()].node).location),
        }
    }

    /// The event in a few characters, for a graph: `x=1 release`, `x→0 acquire`.
    pub fn event_label(&self, id: EventId) -> String {
        let (event, request) = (&self.graph[id], self.request_of(id));
        let (name, value) = (|| self.location_name(event.location()), |bits| self.value_at(event.location(), bits));
        let order = if request.compares() && !event.writes() { request.failure_order } else { request.order };
        let order = if order.is_atomic() { format!(" {}", order.name()) } else { String::new() };
        match (event.kind, request.action) {
            (Kind::Update, Action::Print | Action::Access(Atomic::Lock | Atomic::Unlock | Atomic::TryLock { .. })) => {
                self.describe_operation(id)
            }
            (Kind::Load, _) => format!("load {}={}{order}", name(), value(event.read)),
            (Kind::Store, _) => format!("store {}={}{order}", name(), value(event.written)),
            (Kind::Update, _) => format!("RMW {}={}→{}{order}", name(), value(event.read), value(event.written)),
            (Kind::Fence, _) => format!("fence{order}"),
            (Kind::Fault, _) => format!("undefined: {}", self.describe_operation(id)),
            _ => self.describe_operation(id),
        }
    }
}
