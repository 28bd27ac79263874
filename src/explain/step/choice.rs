//! A move before it is made: what sets it apart from the others that its thread has.

use crate::machine::{Choice, Machine, Move, paid_by};
use crate::model::graph::{LocationId, OUTPUT, Store};
use crate::text::list;

/// What the move does: "reads 2 from b1", "stores 1, before a1".
pub fn choice(machine: &Machine, next: Move) -> String {
    let location = machine.location(next.thread()).unwrap_or(OUTPUT);
    let mut text = pick(machine, next, location);
    if next.pays != 0 {
        let paid = paid_by(next.pays, machine.debts()).map(|load| machine.event_name(load));
        text += &format!("; pays {}", list(paid));
    }
    text
}

/// Whether the access is the library's business and not the user's.
fn is_internal(machine: &Machine, next: Move, location: LocationId) -> bool {
    location == OUTPUT || machine.grouping(next.thread()).is_inner
}

fn pick(machine: &Machine, next: Move, location: LocationId) -> String {
    let thread = next.thread();
    match next.choice {
        Choice::Proceed => machine.describe_request(thread),
        Choice::Wake { waiter } => {
            let waiter = usize::from(waiter);
            format!("picks {}, waiting on {}", machine.thread_name(waiter), machine.place(machine.line(waiter)))
        }
        _ if is_internal(machine, next, location) => machine.describe_request(thread),
        Choice::Write { .. } if machine.request(thread).atomic().is_none() => machine.describe_request(thread),
        Choice::Read { from, spurious } if let Some(op) = machine.request(thread).sync() => {
            let mut operation = machine.describe_request(thread);
            if op.may_be_stale() && !spurious && from != machine.graph.newest(location) {
                let moment = from.event().map_or("the start".into(), |id| machine.event_name(id));
                operation += &format!(", as it was after {moment}");
            }
            operation
        }
        Choice::Read { from, spurious } => {
            let value = machine.value_at(location, machine.graph.value(location, from));
            let reading = match from {
                Store::Initial => format!("reads {value}, the initial value"),
                Store::Event(store) => format!("reads {value} from {}", machine.event_name(store)),
            };
            // Two choices of a weak compare-exchange read the same store.
            if spurious { format!("{reading} and fails anyway") } else { reading }
        }
        Choice::Write { after } => {
            let value = machine.value_at(location, machine.request(thread).operand);
            format!("stores {value}{}", place(machine, location, after))
        }
        Choice::Guess { value, after } => {
            let writes = after.map(|after| format!(" and writes{}", place(machine, location, after)));
            format!("reads {} from a later store{}", machine.value_at(location, value), writes.unwrap_or_default())
        }
    }
}

/// Where a store goes in the modification order, unless there is no other store.
fn place(machine: &Machine, location: LocationId, after: Store) -> String {
    let graph = &machine.graph;
    if after != graph.newest(location) {
        let following = graph.locations[location].store_at(graph.position(after) + 1);
        return format!(", before {}", machine.store_name(following));
    }
    after.event().map(|newest| format!(", after {}", machine.event_name(newest))).unwrap_or_default()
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
