//! Steps in words: one that a thread is about to make, one that it has made, and what came of it.

use super::library;
use super::locations::quoted;
use crate::machine::execution::Machine;
use crate::machine::thread::{Action, Request};
use crate::model::graph::{EventId, Kind, LocationId, ThreadId};
use crate::program::Order;
use crate::program::code::Atomic;
use crate::program::sync::{Queue, SyncOp};
use crate::text::{Span, list, truncate};

/// Of the user's own code, when it is quoted.
const LONGEST_QUOTE: usize = 40;

impl Machine {
    /// The code that calls into the library here, unless the call is an implicit one, such as a destructor's.
    fn quote(&self, span: Span) -> Option<String> {
        let words: Vec<&str> = self.program.source.slice(span).split_whitespace().collect();
        let code = words.join(" ");
        library::shows_call(&code).then(|| truncate(&code, LONGEST_QUOTE).into_owned())
    }

    /// For a plain access inside the library: the user's call.
    pub(super) fn call_text(&self, id: EventId) -> Option<String> {
        self.quote(self.span_of(id)).filter(|_| self.grouping_of(id).is_inner)
    }

    fn sync_text(&self, op: SyncOp, request: &Request, name: &str) -> String {
        let name = quoted(name);
        let owned = || quoted(&self.pointee_name(request.operand));
        match op {
            SyncOp::Lock(_) => format!("locks {name}"),
            SyncOp::TryLock { .. } => format!("tries to lock {name}"),
            SyncOp::Unlock | SyncOp::UnlockToWait => format!("unlocks {name}"),
            SyncOp::Enqueue(Queue::Condition) => {
                format!("waits on {name} and releases {}", quoted(&self.cell_name(request.operand)))
            }
            SyncOp::Enqueue(Queue::Atomic) => format!("waits on {name}"),
            SyncOp::Wake(_) => format!("wakes from its wait on {name}"),
            SyncOp::NotifyOne(_) => format!("notifies one waiter on {name}"),
            SyncOp::NotifyAll(_) => format!("notifies all waiters on {name}"),
            SyncOp::Acquire => format!("acquires {name}"),
            SyncOp::TryAcquire { .. } => format!("tries to acquire {name}"),
            SyncOp::Release => format!("releases {name}"),
            SyncOp::CountDown => format!("counts {name} down"),
            SyncOp::AwaitZero | SyncOp::AwaitPhase => format!("passes {name}"),
            SyncOp::TestZero => format!("tries to pass {name}"),
            SyncOp::Arrive { .. } => format!("arrives at {name}"),
            SyncOp::EndPhase => format!("completes the phase of {name}"),
            SyncOp::BeginOnce => format!("comes to {name}"),
            SyncOp::EndOnce => format!("completes {name}"),
            SyncOp::AddOwner => format!("adds an owner of {}", owned()),
            SyncOp::DropOwner => format!("drops an owner of {}", owned()),
            SyncOp::CountOwners => format!("counts the owners of {}", owned()),
            SyncOp::Retire(_) => format!("destroys {name}"),
        }
    }

    fn request_text(&self, request: &Request, location: Option<LocationId>) -> String {
        let name = location.map(|location| self.location_name(location)).unwrap_or_default();
        let value = |bits| location.map(|location| self.value_at(location, bits)).unwrap_or_default();
        let operand = || value(request.operand);
        let order = request.order.name();
        match request.action {
            Action::Access(Atomic::Load) if request.order == Order::Plain => format!("read {name}"),
            Action::Access(Atomic::Store) if request.order == Order::Plain => format!("{name} = {}", operand()),
            Action::Access(Atomic::Load) => format!("{name}.load({order})"),
            Action::Access(Atomic::Wait) => format!("{name}.wait({order})"),
            Action::Access(Atomic::Store) => format!("{name}.store({}, {order})", operand()),
            Action::Access(Atomic::Exchange) => format!("{name}.exchange({}, {order})", operand()),
            Action::Access(Atomic::Fetch(fetch, _)) => format!("{name}.fetch_{}({}, {order})", fetch.name(), operand()),
            Action::Access(Atomic::CompareExchange { weak }) => {
                let strength = if weak { "weak" } else { "strong" };
                format!("{name}.compare_exchange_{strength}({}, {}, {order})", value(request.expected), operand())
            }
            Action::Sync(op) => self.sync_text(op, request, &name),
            Action::Print => format!("print {}", operand()),
            Action::Fence => format!("fence({order})"),
            Action::Spawn => "start a thread".into(),
            Action::Join => match self.threads().with_id(request.operand) {
                Some(thread) => format!("join {}", self.thread_name(thread)),
                None => "join".into(),
            },
            Action::Destroy(_) => {
                let object = location.map(|location| self.object_name(location)).unwrap_or_default();
                format!("destroy {object}")
            }
            Action::Measure => format!("count the elements of {name}"),
            Action::Stopped(_) => "nothing".into(),
        }
    }

    /// A step of plain accesses inside the library, of which this is the first.
    fn inner_text(&self, span: Span, request: &Request, location: Option<LocationId>) -> String {
        if let Some(call) = self.quote(span) {
            return call;
        }
        if let Action::Destroy(_) = request.action {
            return self.request_text(request, location);
        }
        let container = location.map(|location| self.container_name(location)).unwrap_or_default();
        format!("use {container}")
    }

    /// The thread's next step.
    pub fn describe_request(&self, thread: ThreadId) -> String {
        let request = self.request(thread);
        let location = self.location(thread);
        if self.grouping(thread).is_inner {
            self.inner_text(self.span(thread), request, location)
        } else {
            self.request_text(request, location)
        }
    }

    /// The step that the event is in, as it would be written.
    pub fn describe_operation(&self, id: EventId) -> String {
        let id = self.principal(id);
        let request = self.request_of(id);
        let location = self.step_before(id).location;
        match self.graph[id].kind {
            Kind::Spawn(child) => format!("start {}", self.thread_name(child.into())),
            _ if self.grouping_of(id).is_inner => self.inner_text(self.span_of(id), request, location),
            _ => self.request_text(request, location),
        }
    }

    /// Whether it means something to the user which store the event read.
    pub fn shows_source(&self, id: EventId) -> bool {
        match self.sync_of(id) {
            Some(op) => matches!(op, SyncOp::Wake(_)) && !self.was_spurious(id),
            None => self.request_of(id).action != Action::Print && !self.grouping_of(id).is_inner,
        }
    }

    /// What came of an operation on an object, if it could have gone another way.
    pub fn describe_result(&self, id: EventId) -> Option<String> {
        let reply = self.reply_to(id);
        let source = || self.graph[id].source_event().map(|source| self.event_name(source)).unwrap_or_default();
        let result = match self.sync_of(id)? {
            SyncOp::Wake(_) if reply.spurious => "spuriously".into(),
            _ if reply.spurious => "fails spuriously".into(),
            SyncOp::Wake(_) => format!("notified by {}", source()),
            SyncOp::Enqueue(Queue::Atomic) if reply.value == 0 => "has been notified already, so loads again".into(),
            SyncOp::Enqueue(Queue::Atomic) => "blocks".into(),
            SyncOp::NotifyOne(_) | SyncOp::NotifyAll(_) => match &self.woken_by(id)[..] {
                [] => "wakes nobody".into(),
                woken => format!("wakes {}", list(woken.iter().map(|&thread| self.thread_name(thread)))),
            },
            SyncOp::TryLock { .. } | SyncOp::TryAcquire { .. } | SyncOp::TestZero if reply.value == 0 => "fails".into(),
            SyncOp::BeginOnce if reply.value == 0 => "it is done".into(),
            SyncOp::BeginOnce => "is the first".into(),
            SyncOp::DropOwner if reply.value == 1 => "was the last".into(),
            SyncOp::CountOwners => format!("finds {}", reply.value),
            _ => return None,
        };
        Some(result)
    }

    /// The event's step for a trace's comment: `store x=1 release`, `locks m`.
    pub fn event_label(&self, id: EventId) -> String {
        let mut label = self.operation_label(self.principal(id));
        for result in self.step_of(id).iter().filter_map(|&part| self.describe_result(part)) {
            label = format!("{label}, {result}");
        }
        label
    }

    /// The event's step as it is written on a board, `x = 1` or `y is 0`, and its order if it has one.
    pub fn sketch(&self, id: EventId) -> (String, &'static str) {
        let id = self.principal(id);
        let event = &self.graph[id];
        let name = || self.location_name(event.location());
        let value = |bits| self.value_at(event.location(), bits);
        let action = match event.kind {
            Kind::Load if self.shows_values(id) => format!("{} is {}", name(), value(event.read)),
            Kind::Store if self.shows_values(id) => format!("{} = {}", name(), value(event.written)),
            Kind::Update if self.shows_values(id) => {
                format!("{} {}→{}", name(), value(event.read), value(event.written))
            }
            Kind::Fence => "fence".into(),
            _ => return (self.brief_label(id), ""),
        };
        let order = self.order_in_effect(id);
        (action, if order.is_atomic() { order.name() } else { "" })
    }

    /// An arrow tells who wakes whom.
    fn brief_label(&self, id: EventId) -> String {
        let object = || self.location_name(self.graph[id].location());
        match self.sync_of(id) {
            Some(SyncOp::NotifyOne(_)) => format!("{}.notify_one()", object()),
            Some(SyncOp::NotifyAll(_)) => format!("{}.notify_all()", object()),
            Some(SyncOp::Wake(_)) if self.was_spurious(id) => "wakes spuriously".into(),
            Some(SyncOp::Wake(_)) => "wakes".into(),
            Some(SyncOp::Enqueue(_)) => format!("waits on {}", object()),
            _ => self.event_label(id).replace('`', ""),
        }
    }

    fn shows_values(&self, id: EventId) -> bool {
        !self.grouping_of(id).is_inner && !self.graph[id].is_on_object() && self.request_of(id).action != Action::Print
    }

    /// A compare-exchange that fails has another than one that succeeds.
    fn order_in_effect(&self, id: EventId) -> Order {
        let request = self.request_of(id);
        if request.compares() && !self.graph[id].writes() { request.failure_order } else { request.order }
    }

    fn operation_label(&self, id: EventId) -> String {
        let event = &self.graph[id];
        let name = || self.location_name(event.location());
        let value = |bits| self.value_at(event.location(), bits);
        let order = self.order_in_effect(id);
        let order = if order.is_atomic() { format!(" {}", order.name()) } else { String::new() };

        let shows_values = self.shows_values(id);
        match event.kind {
            Kind::Fault => format!("undefined: {}", self.describe_operation(id)),
            Kind::Load if shows_values => format!("load {}={}{order}", name(), value(event.read)),
            Kind::Store if shows_values => format!("store {}={}{order}", name(), value(event.written)),
            Kind::Update if shows_values => {
                format!("RMW {}={}→{}{order}", name(), value(event.read), value(event.written))
            }
            Kind::Fence => format!("fence{order}"),
            _ => self.describe_operation(id),
        }
    }
}
