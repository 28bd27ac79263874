//! A step in words: what it reads, and what comes of that.

use super::{Explanation, Link, Relation};
use crate::machine::{Action, Choice, Machine, Move, ViewKind, paid_by};
use crate::model::graph::{EventId, Kind, LocationId, OUTPUT, Store};
use crate::model::race::{self, Rival};
use crate::model::release_sequence::{Precision, consumed_stores, releases_read_by, synchronizations};
use crate::program::Order;
use crate::program::sync::Family;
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
        Choice::Wake { waiter } => (
            String::new(),
            format!("{}, waiting on line {}", machine.thread_name(waiter.into()), machine.line(waiter.into())),
        ),
        _ if location == OUTPUT || machine.grouping(next.thread()).is_inner => {
            (String::new(), machine.describe_request(next.thread()))
        }
        Choice::Read { from, spurious } if let Some(op) = machine.request(next.thread()).sync() => {
            let is_stale = op.may_be_stale() && !spurious && from != machine.graph.newest(location);
            let state = || {
                format!(", as it was after {}", from.event().map_or("the start".into(), |id| machine.event_name(id)))
            };
            (String::new(), machine.describe_request(next.thread()) + &is_stale.then(state).unwrap_or_default())
        }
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
    if machine.sync_of(id).is_some_and(|op| matches!(op.family(), Family::Mutex | Family::Barrier | Family::Once)) {
        // The last to hold it knows all that those before did.
        found.retain(|how| event.order.releases() || event.source_event() == Some(how.head));
    }
    // A thread's latest release says all that its earlier ones do.
    found.sort_by_key(|how| (graph[how.release].thread, std::cmp::Reverse(how.release)));
    found.dedup_by_key(|how| graph[how.release].thread);
    let more = (found.len() > MOST_NAMED).then(|| "others".to_owned());
    let names = list(found.iter().take(MOST_NAMED).map(|how| machine.event_name(how.release)).chain(more));
    let consumed = consumed_stores(graph, id, Precision::Exact);
    Some(match (&found[..], consumed.first()) {
        ([], _) if event.is_on_object() => return None,
        ([only], _) if !event.is_on_object() && graph[only.load].source_event() != Some(only.head) => {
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

/// What is worth saying about the step that this event stands for.
fn remarks(machine: &Machine, id: EventId) -> Vec<String> {
    let (event, request) = (&machine.graph[id], machine.request_of(id));
    let mut remarks: Vec<String> =
        machine.step_of(id).iter().filter_map(|&part| machine.describe_result(part)).collect();
    match machine.move_of(id).choice {
        _ if event.is_on_object() => {}
        Choice::Read { spurious: true, .. } => remarks.push("fails spuriously".into()),
        _ if request.compares() && !event.writes() => remarks.push("fails".into()),
        _ if event.kind == Kind::Update && request.action != Action::Print => {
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
    let (before, first) = (views(machine), machine.force(next));
    machine.finish_step();
    let id = machine.principal(first);
    let mut remarks = remarks(machine, id);
    let gained = locations.iter().zip(views(machine)).zip(before).filter(|((location, now), before)| {
        let is_own = |part: &EventId| machine.graph[*part].is_access() && machine.graph[*part].location() == **location;
        now != before && !machine.is_object(**location) && !machine.step_of(id).iter().any(is_own)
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
    let (mut rivals, hb) = (indexmap::IndexSet::new(), machine.exact_hb());
    for &part in machine.step_of(id) {
        race::races(&machine.graph, &hb, part, &mut |race| {
            rivals.insert(match race.first {
                Rival::Event(other) => machine.event_name(other),
                private => machine.describe_rival(private),
            });
        });
    }
    if !rivals.is_empty() && machine.debts().is_empty() {
        remarks.push(format!("DATA RACE with {}", list(rivals)));
    }
    remarks.extend(machine.failure(next.thread()).map(|(_, message)| format!("then {message}")));
    if machine.idle_iteration(next.thread()).is_some() && !machine.graph[id].is_on_object() {
        remarks.push("goes round the loop again".into());
    }
    if machine.depth() < 200 && machine.judge().is_err() {
        remarks.push("legal only if a later store changes what this breaks".into());
    }
    machine.undo_step();
    remarks.join("; ")
}

/// The step that an event is in, as one line.
pub fn narrate(machine: &Machine, id: EventId) -> String {
    let id = machine.principal(id);
    let event = &machine.graph[id];
    let mut text = format!(
        "{} {}, line {}: {}",
        machine.thread_name(event.thread()),
        machine.event_name(id),
        machine.line_of(id),
        machine.describe_operation(id)
    );
    let is_internal =
        event.is_access() && (event.location() == OUTPUT || event.is_on_object() || machine.grouping_of(id).is_inner);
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
        Choice::Proceed | Choice::Wake { .. } => {}
    }
    if machine.move_of(id).pays != 0 {
        let paid = machine.graph.ids().filter(|&load| load < id && machine.graph[load].source_event() == Some(id));
        text += &format!("; pays the debt of {}", list(paid.map(|load| machine.event_name(load))));
    }
    remarks(machine, id).iter().fold(text, |text, remark| format!("{text}; {remark}"))
}

/// The last step, which broke no rule: what it synchronizes with, and what it has brought to light.
pub fn allowed(machine: &mut Machine) -> Explanation {
    let Some(id) = machine.last_step() else { return Explanation::default() };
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
    if event.kind == Kind::Load
        && !event.is_on_object()
        && !machine.grouping_of(id).is_inner
        && event.source.is_some_and(|source| source != machine.graph.newest(event.location()))
    {
        story.say(0, "A newer store exists, but none happens before this load, and nothing that happens before it has read one. Coherence asks no more.");
    }
    story.add_key(machine);
    let own = machine
        .findings()
        .into_iter()
        .find(|finding| finding.race.is_some_and(|race| machine.are_one_step(race.second, id)));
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
        Choice::Wake { waiter } => format!("wakes {}", machine.thread_name(waiter.into())),
        Choice::Read { spurious: true, .. } => "takes a spurious turn".into(),
        Choice::Read { from: Store::Event(id), .. }
            if machine.graph.events.get(id.number()).is_some_and(|store| store.is_on_object()) =>
        {
            "goes next".into()
        }
        Choice::Read { from, .. } => format!("reads {}", name(from)),
        Choice::Write { after } => format!("stores after {}", name(after)),
        Choice::Guess { .. } => "reads a store that has not run".into(),
    };
    format!("{} {how}", machine.thread_name(next.thread()))
}
