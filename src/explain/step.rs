//! A step in words: what it reads, and what comes of that.

use super::{Explanation, Link, Relation};
use crate::machine::{Action, Choice, Machine, Move, ViewKind, paid_by};
use crate::model::graph::{EventId, Kind, LocationId, OUTPUT, Store};
use crate::model::race::{self, Rival};
use crate::model::release_sequence::{Precision, consumed_stores, releases_read_by, synchronizations};
use crate::program::Order;
use crate::text::list;

/// How far back in a release sequence a head is looked for. A sentence has no room for more.
const NEAR: usize = 24;
const MOST_NAMED: usize = 3;

fn store_text(machine: &Machine, store: Store) -> String {
    let Some(id) = store.event() else { return "the initial value".into() };
    let (event, order) = (&machine.graph[id], machine.request_of(id).order.name());
    format!(
        "{}, {} line {}, {order}{}",
        machine.event_name(id),
        machine.thread_name(event.thread()),
        machine.line_of(id),
        if event.reads() { " RMW" } else { "" }
    )
}

/// A move before it is made: the value that it reads, if any, and what it picks.
pub fn choice(machine: &Machine, next: Move) -> (String, String) {
    let location = machine.location(next.thread()).unwrap_or(OUTPUT);
    let place = |after: Store| match after == machine.graph.newest(location) {
        true => "last in the modification order".to_owned(),
        false => format!(
            "before {}",
            machine.store_name(machine.graph.locations[location].store_at(machine.graph.position(after) + 1))
        ),
    };
    let (value, mut text) = match next.choice {
        Choice::Proceed => (String::new(), machine.describe_request(next.thread())),
        _ if location == OUTPUT => (String::new(), machine.describe_request(next.thread())),
        Choice::Write { after } => (String::new(), place(after)),
        Choice::Read { from, .. } => {
            (machine.value_at(location, machine.graph.value(location, from)), store_text(machine, from))
        }
        Choice::Guess { value, after } => {
            let own_place = after.map(|after| format!("; writes {}", place(after))).unwrap_or_default();
            (machine.value_at(location, value), format!("a store that has not run yet{own_place}"))
        }
    };
    if next.pays != 0 {
        text += &format!("; pays {}", list(paid_by(next.pays, machine.debts()).map(|load| machine.event_name(load))));
    }
    (value, text)
}

fn synchronization_text(machine: &Machine, id: EventId) -> Option<String> {
    let (graph, event) = (&machine.graph, &machine.graph[id]);
    let mut found: Vec<_> = synchronizations(graph, id, NEAR).collect();
    // A thread's latest release says all that its earlier ones do.
    found.sort_by_key(|how| (graph[how.release].thread, std::cmp::Reverse(how.release)));
    found.dedup_by_key(|how| graph[how.release].thread);
    let more = (found.len() > MOST_NAMED).then(|| "others".to_owned());
    let names = list(found.iter().take(MOST_NAMED).map(|how| machine.event_name(how.release)).chain(more));
    let consumed = consumed_stores(graph, id, Precision::Exact);
    Some(match (&found[..], consumed.first()) {
        ([only], _) if graph[only.load].source_event() != Some(only.head) => {
            format!("in {}'s release sequence, so synchronizes with {names}", machine.event_name(only.head))
        }
        ([_, ..], _) => format!("synchronizes with {names}"),
        (_, Some(&store)) => {
            format!("dependency-ordered after {}: only what depends on the value is ordered", machine.event_name(store))
        }
        _ if !event.reads() || !event.is_atomic() || event.location() == OUTPUT => return None,
        _ if event.source_event().is_none_or(|store| graph[store].thread == event.thread) => return None,
        _ => match releases_read_by(graph, id, NEAR).next() {
            Some(how) if event.writes() => {
                format!("continues {}'s release sequence, but does not synchronize", machine.event_name(how.head))
            }
            Some(how) => format!(
                "does not synchronize; an acquire fence after it would, with {}",
                machine.event_name(how.release)
            ),
            None if event.order != Order::Relaxed
                && event
                    .source_event()
                    .is_some_and(|store| machine.hb.released_by(store) == crate::model::clock::Clock::EMPTY) =>
            {
                "does not synchronize: the store is in no release sequence".into()
            }
            None => return None,
        },
    })
}

/// What is worth saying about the event that has just been made.
fn remarks(machine: &Machine, id: EventId) -> Vec<String> {
    let (event, request) = (&machine.graph[id], machine.request_of(id));
    let mut remarks = Vec::new();
    match machine.move_of(id).choice {
        Choice::Read { spurious: true, .. } => remarks.push("fails spuriously".into()),
        _ if request.compares() && !event.writes() => remarks.push("fails".into()),
        _ if event.kind == Kind::Update && !machine.is_mutex(event.location()) && request.action != Action::Print => {
            remarks.push(format!("stores {}", machine.value_at(event.location(), event.written)));
        }
        _ => {}
    }
    if event.reads() && event.source.is_none() {
        remarks.push("a debt, until a store of that value pays it".into());
    }
    remarks.extend(synchronization_text(machine, id));
    remarks
}

/// Everything that comes of a legal move, which this makes and undoes.
pub fn consequence(machine: &mut Machine, next: Move, locations: &[LocationId]) -> String {
    let views = |machine: &Machine| {
        let viewpoint = machine.viewpoint(&machine.exact_hb(), ViewKind::Thread(next.thread()));
        locations.iter().map(|&location| machine.oldest_readable(&viewpoint, location)).collect::<Vec<_>>()
    };
    let (before, id) = (views(machine), machine.force(next));
    let (event, mut remarks) = (&machine.graph[id], remarks(machine, id));
    let gained =
        locations.iter().zip(views(machine)).zip(before).filter(|((location, now), before)| {
            now != before && !(event.is_access() && event.location() == **location)
        });
    let gained: Vec<_> = gained
        .map(|((&location, store), _)| {
            format!(
                "{} = {}",
                machine.location_name(location),
                machine.value_at(location, machine.graph.value(location, store))
            )
        })
        .take(MOST_NAMED)
        .collect();
    if !gained.is_empty() {
        remarks.push(format!("{} will see {}", machine.thread_name(next.thread()), list(gained)));
    }
    let mut rivals = Vec::new();
    race::races(&machine.graph, &machine.exact_hb(), id, &mut |race| {
        rivals.push(if let Rival::Event(other) = race.first {
            machine.event_name(other)
        } else {
            machine.describe_rival(race.first)
        })
    });
    if !rivals.is_empty() && machine.debts().is_empty() {
        remarks.push(format!("DATA RACE with {}", list(rivals)));
    }
    remarks.extend(machine.failure(next.thread()).map(|(_, message)| format!("then {message}")));
    if machine.idle_iteration(next.thread()).is_some() {
        remarks.push("goes round the loop again".into());
    }
    if machine.depth() < 200 && machine.judge().is_err() {
        remarks.push("legal only if a later store changes what this breaks".into());
    }
    machine.undo();
    remarks.join("; ")
}

/// An event that has been made, as one line.
pub fn narrate(machine: &Machine, id: EventId) -> String {
    let event = &machine.graph[id];
    let mut text = format!(
        "{} {}, line {}: {}",
        machine.thread_name(event.thread()),
        machine.event_name(id),
        machine.line_of(id),
        machine.describe_operation(id)
    );
    let is_internal = event.is_access() && (event.location() == OUTPUT || machine.is_mutex(event.location()));
    match machine.move_of(id).choice {
        _ if is_internal => {}
        Choice::Read { from, .. } => {
            let source = from
                .event()
                .map_or_else(|| ", the initial value".into(), |store| format!(" from {}", machine.event_name(store)));
            text += &format!(
                " {} {}{source}",
                if event.is_atomic() { "reads" } else { "gives" },
                machine.value_at(event.location(), event.read)
            );
        }
        Choice::Guess { value, .. } => {
            let payer = event
                .source_event()
                .map_or_else(|| "a store".into(), |store| format!("{}, a store", machine.event_name(store)));
            text += &format!(" reads {} from {payer} that has not run yet", machine.value_at(event.location(), value));
        }
        Choice::Write { .. } => {
            let later = machine.graph.locations[event.location()].stores[event.position as usize..]
                .iter()
                .find(|&&later| later < id);
            text.extend(
                later.map(|&later| format!(" goes before {} in the modification order", machine.event_name(later))),
            );
        }
        Choice::Proceed => {}
    }
    if machine.move_of(id).pays != 0 {
        let paid = machine.graph.ids().filter(|&load| load < id && machine.graph[load].source_event() == Some(id));
        text += &format!("; pays the debt of {}", list(paid.map(|load| machine.event_name(load))));
    }
    remarks(machine, id).iter().fold(text, |text, remark| format!("{text}; {remark}"))
}

/// The last step, which broke no rule: what it synchronizes with, and what it has brought to light.
pub fn allowed(machine: &mut Machine) -> Explanation {
    let Some(id) = machine.graph.ids().next_back() else { return Explanation::default() };
    let mut story = Explanation::titled("Allowed: no rule forbids it");
    story.say(0, format!("{}.", narrate(machine, id)));
    let synchronized: Vec<_> = synchronizations(&machine.graph, id, NEAR).take(MOST_NAMED).collect();
    story.cite(machine, 0, synchronized.iter().map(|&how| Link::new(how.release, Relation::SynchronizesWith(how), id)));
    if let Some(how) = synchronized.first() {
        story.say(
            0,
            format!(
                "So whatever happens before {} happens before {}, and before all that its thread does next.",
                machine.event_name(how.release),
                machine.event_name(id)
            ),
        );
    }
    let event = &machine.graph[id];
    if event.kind == Kind::Load && event.source.is_some_and(|source| source != machine.graph.newest(event.location())) {
        story.say(0, "A newer store exists, but none happens before this load, and nothing that happens before it has read one. Coherence asks no more.");
    }
    story.add_key(machine);
    let own = machine.findings().into_iter().find(|finding| finding.race.is_some_and(|race| race.second == id));
    own.map_or(story, |race| super::finding(machine, &race))
}

/// A move that could be made at some point of the current walk.
pub fn move_in_brief(machine: &Machine, next: Move) -> String {
    let name = |store: Store| {
        if store.event().is_none_or(|id| id < machine.graph.next_id()) {
            machine.store_name(store)
        } else {
            "a store".into()
        }
    };
    let how = match next.choice {
        Choice::Proceed => "goes next".into(),
        Choice::Read { from, .. } => format!("reads {}", name(from)),
        Choice::Write { after } => format!("stores after {}", name(after)),
        Choice::Guess { .. } => "reads a store that has not run".into(),
    };
    format!("{} {how}", machine.thread_name(next.thread()))
}
