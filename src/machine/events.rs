//! The event that a move makes, and the answer that its thread gets.

use super::thread::Reply;
use super::{Action, Choice, Effect, Machine, Move, Request};
use crate::model::graph::{Event, Kind, Medium, Store};
use crate::program::Order;
use crate::program::code::Failure;
use crate::program::sync::SyncOp;

impl Machine {
    pub(super) fn event_for(&mut self, next: Move) -> (Event, Reply) {
        let (thread, step) = (next.thread(), *self.step(next.thread()));
        let (request, location, start) =
            (step.request, step.location.unwrap_or(0), self.graph.dependencies.len() as u32);
        if step.has_detail {
            self.graph.dependencies.extend(&self.tree.detail(self.threads[thread].node).dependencies);
        }
        let mut event = Event {
            thread: next.thread,
            kind: Kind::Store,
            medium: Medium::Memory,
            order: self.rules.model.access_order(request.order),
            index: self.graph.threads()[thread].events.len() as u32,
            location: location as u32,
            position: 0,
            source: None,
            read: 0,
            written: request.operand,
            dependencies: start..self.graph.dependencies.len() as u32,
        };
        if let Some((from, effect)) = request.sync().and_then(|_| self.effect_of(thread, next.choice)) {
            return self.event_on_object(event, next, from, effect);
        }
        let (value, after) = match next.choice {
            Choice::Proceed | Choice::Wake { .. } => return self.event_without_choice(event, &request),
            Choice::Write { after } => {
                event.position = self.graph.position(after) + 1;
                return (event, Reply::default());
            }
            Choice::Read { from, spurious } => {
                event.source = Some(from);
                (self.graph.value(location, from), (!spurious).then_some(from))
            }
            Choice::Guess { value, after } => (value, after),
        };
        let (stored, spurious) = (request.stores(value), after.is_none());
        (event.kind, event.read) = (Kind::Load, value);
        if let Some((written, after)) = stored.zip(after) {
            (event.kind, event.written, event.position) = (Kind::Update, written, self.graph.position(after) + 1);
        } else if request.compares() {
            event.order = self.rules.model.access_order(request.failure_order);
        }
        (
            event,
            Reply {
                value: if request.action == Action::Print { 0 } else { value },
                spurious: spurious && stored.is_some(),
            },
        )
    }

    fn event_on_object(&mut self, event: Event, next: Move, from: Store, effect: Effect) -> (Event, Reply) {
        let read = self.graph.value(event.location(), from);
        let (new, answer, order) = match effect {
            Effect::Proceeds { new, answer, order } => (new, answer, order),
            // It takes its place among the object's operations, because in another order it might be right.
            Effect::Misuse(message) => {
                self.threads[next.thread()].fault = Some((Failure::Undefined, message));
                (Some(read), 0, Order::Relaxed)
            }
            Effect::Blocks => (None, 0, Order::Relaxed),
        };
        let is_wakeup = matches!(self.request(next.thread()).action, Action::Sync(SyncOp::Wake(_)));
        let event = Event {
            kind: if new.is_some() { Kind::Update } else { Kind::Load },
            medium: if is_wakeup { Medium::Wakeup } else { Medium::Object },
            order,
            position: new.map_or(0, |_| self.graph.position(from) + 1),
            source: Some(from),
            read,
            written: new.unwrap_or(read),
            ..event
        };
        (event, Reply { value: answer, spurious: matches!(next.choice, Choice::Read { spurious: true, .. }) })
    }

    fn event_without_choice(&mut self, event: Event, request: &Request) -> (Event, Reply) {
        self.threads[event.thread()].fault = self.fault(event.thread());
        let (kind, value) = match request.action {
            _ if self.threads[event.thread()].fault.is_some() => (Kind::Fault, 0),
            Action::Fence => {
                return (
                    Event { kind: Kind::Fence, order: self.rules.model.fence_order(request.order), ..event },
                    Reply::default(),
                );
            }
            Action::Spawn => (Kind::Spawn(self.threads.len() as u16), self.threads.len() as u64),
            Action::Join if let Some(child) = self.thread_with_id(request.operand) => {
                (Kind::Join(child as u16), self.request(child).operand)
            }
            Action::Destroy(_) => (Kind::Destroy(self.graph.locations[event.location()].object as u32), 0),
            _ => (Kind::Silent, self.element_count(event.location())),
        };
        (Event { kind, order: Order::Plain, ..event }, Reply { value, spurious: false })
    }
}
