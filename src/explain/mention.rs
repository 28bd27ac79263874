//! An event as a diagnosis names it. That is read before any key, so it says what the event is and where.

use crate::machine::Machine;
use crate::model::graph::{EventId, Kind, OUTPUT};

/// "the store to x (a1, line 2)".
pub fn mention(machine: &Machine, id: EventId) -> String {
    let id = machine.principal(id);
    format!("the {} ({}, {})", noun(machine, id), machine.event_name(id), machine.place(machine.line_of(id)))
}

fn noun(machine: &Machine, id: EventId) -> String {
    let event = &machine.graph[id];
    if event.is_fence() {
        return format!("{} fence", machine.request_of(id).order.name());
    }
    if !event.is_access() || event.is_on_object() || event.location() == OUTPUT || machine.grouping_of(id).is_inner {
        return format!("step `{}`", machine.describe_operation(id));
    }

    let access = match (event.kind, event.is_atomic()) {
        (Kind::Update, _) => "read-modify-write of",
        (Kind::Store, true) => "store to",
        (Kind::Store, false) => "write to",
        (_, true) => "load of",
        (_, false) => "read of",
    };
    format!("{access} {}", machine.location_name(event.location()))
}

/// A clause as a sentence. It must not begin with a name, whose case matters.
pub fn as_sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    let first = letters.next().map(|letter| letter.to_uppercase().to_string()).unwrap_or_default();
    format!("{first}{}.", letters.as_str())
}
