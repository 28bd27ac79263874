//! A move before it is made: what sets it apart from the others that its thread has.

use crate::machine::{Choice, Machine, Move, paid_by};
use crate::model::graph::{LocationId, OUTPUT, Store};
use crate::text::list;

/// The value that the move reads, or an empty string, and what it picks.
pub fn choice(machine: &Machine, next: Move) -> (String, String) {
    let location = machine.location(next.thread()).unwrap_or(OUTPUT);
    let value = value_read(machine, next, location).map(|value| machine.value_at(location, value));

    let mut pick = pick(machine, next, location);
    if next.pays != 0 {
        let paid = paid_by(next.pays, machine.debts()).map(|load| machine.event_name(load));
        pick += &format!("; pays {}", list(paid));
    }
    (value.unwrap_or_default(), pick)
}

/// Whether the access is the library's business and not the user's.
fn is_internal(machine: &Machine, next: Move, location: LocationId) -> bool {
    location == OUTPUT || machine.grouping(next.thread()).is_inner
}

fn value_read(machine: &Machine, next: Move, location: LocationId) -> Option<u64> {
    let is_on_object = machine.request(next.thread()).sync().is_some();
    match next.choice {
        _ if is_internal(machine, next, location) => None,
        Choice::Read { from, .. } if !is_on_object => Some(machine.graph.value(location, from)),
        Choice::Guess { value, .. } => Some(value),
        _ => None,
    }
}

fn pick(machine: &Machine, next: Move, location: LocationId) -> String {
    let thread = next.thread();
    match next.choice {
        Choice::Proceed => machine.describe_request(thread),
        Choice::Wake { waiter } => {
            let waiter = usize::from(waiter);
            format!("{}, waiting on line {}", machine.thread_name(waiter), machine.line(waiter))
        }
        _ if is_internal(machine, next, location) => machine.describe_request(thread),
        Choice::Read { from, spurious } if let Some(op) = machine.request(thread).sync() => {
            let mut operation = machine.describe_request(thread);
            if op.may_be_stale() && !spurious && from != machine.graph.newest(location) {
                let moment = from.event().map_or("the start".into(), |id| machine.event_name(id));
                operation += &format!(", as it was after {moment}");
            }
            operation
        }
        Choice::Read { from, .. } => source(machine, from),
        Choice::Write { after } => place(machine, location, after),
        Choice::Guess { after: None, .. } => "a store that has not run yet".into(),
        Choice::Guess { after: Some(after), .. } => {
            format!("a store that has not run yet; writes {}", place(machine, location, after))
        }
    }
}

fn source(machine: &Machine, store: Store) -> String {
    let Some(id) = store.event() else { return "the initial value".into() };
    let event = &machine.graph[id];
    let thread = machine.thread_name(event.thread());
    let order = machine.request_of(id).order.name();
    let sort = if event.reads() { " RMW" } else { "" };
    format!("{}, {thread} line {}, {order}{sort}", machine.event_name(id), machine.line_of(id))
}

/// Where a store goes in the modification order.
fn place(machine: &Machine, location: LocationId, after: Store) -> String {
    let graph = &machine.graph;
    if after == graph.newest(location) {
        return "last in the modification order".into();
    }
    let following = graph.locations[location].store_at(graph.position(after) + 1);
    format!("before {}", machine.store_name(following))
}

/// A move that could be made at some point of the current walk. The events that it names need not exist now.
pub fn move_in_brief(machine: &Machine, next: Move) -> String {
    let name = |store: Store| match store {
        Store::Event(id) if id >= machine.graph.next_id() => "a store".into(),
        _ => machine.store_name(store),
    };
    let is_on_object = |store: Store| {
        let event = store.event().and_then(|id| machine.graph.events.get(id.number()));
        event.is_some_and(|event| event.is_on_object())
    };

    let how = match next.choice {
        Choice::Proceed => "goes next".into(),
        Choice::Wake { waiter } => format!("wakes {}", machine.thread_name(waiter.into())),
        Choice::Read { spurious: true, .. } => "takes a spurious turn".into(),
        Choice::Read { from, .. } if is_on_object(from) => "goes next".into(),
        Choice::Read { from, .. } => format!("reads {}", name(from)),
        Choice::Write { after } => format!("stores after {}", name(after)),
        Choice::Guess { .. } => "reads a store that has not run".into(),
    };
    format!("{} {how}", machine.thread_name(next.thread()))
}
