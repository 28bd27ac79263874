//! A step that has been taken: as one line, or with the reasons why it was allowed.

use super::remarks::{MOST_NAMED, NEAR, remarks};
use crate::explain::explanation::Explanation;
use crate::explain::finding::finding;
use crate::explain::{Link, Relation};
use crate::machine::{Choice, Finding, Machine};
use crate::model::graph::{EventId, Kind, OUTPUT, Store};
use crate::model::release_sequence::{Synchronization, synchronizations};
use crate::text::list;

/// The step that an event is in, as one line.
pub fn narrate(machine: &Machine, id: EventId) -> String {
    let mut text = narrate_bare(machine, id);
    for remark in remarks(machine, machine.principal(id)) {
        text += &format!("; {remark}");
    }
    text
}

/// The same without what comes of it.
pub fn narrate_bare(machine: &Machine, id: EventId) -> String {
    let id = machine.principal(id);
    let graph = &machine.graph;
    let thread = machine.thread_name(graph[id].thread());
    let name = machine.event_name(id);
    let mut text =
        format!("{thread} {name}, {}: {}", machine.place(machine.line_of(id)), machine.describe_operation(id));

    if let Some(chosen) = chosen(machine, id) {
        text += &format!(" {chosen}");
    }
    if machine.move_of(id).pays != 0 {
        let paid = graph.ids().filter(|&load| load < id && graph[load].source_event() == Some(id));
        text += &format!("; pays the debt of {}", list(paid.map(|load| machine.event_name(load))));
    }
    text
}

/// What the event has read, or where its store has gone, unless that is the library's business or goes without saying.
fn chosen(machine: &Machine, id: EventId) -> Option<String> {
    let event = &machine.graph[id];
    let is_internal = event.location() == OUTPUT || event.is_on_object() || machine.grouping_of(id).is_inner;
    if event.is_access() && is_internal {
        return None;
    }

    match machine.move_of(id).choice {
        Choice::Read { from, .. } => {
            let verb = if event.is_atomic() { "reads" } else { "gives" };
            let value = machine.value_at(event.location(), event.read);
            Some(match from {
                Store::Initial => format!("{verb} {value}, the initial value"),
                Store::Event(store) => format!("{verb} {value} from {}", machine.event_name(store)),
            })
        }
        Choice::Guess { value, .. } => {
            let value = machine.value_at(event.location(), value);
            let payer = match event.source_event() {
                Some(store) => format!("{}, a store", machine.event_name(store)),
                None => "a store".into(),
            };
            Some(format!("reads {value} from {payer} that has not run yet"))
        }
        Choice::Write { .. } => {
            let following = &machine.graph.locations[event.location()].stores[event.position as usize..];
            let overtaken = following.iter().find(|&&other| other < id)?;
            Some(format!("goes before {} in the modification order", machine.event_name(*overtaken)))
        }
        Choice::Proceed | Choice::Wake { .. } => None,
    }
}

/// The last step, which broke no rule: the race that it has brought to light, or else what it synchronizes with.
pub fn allowed(machine: &mut Machine) -> Explanation {
    let Some(id) = machine.last_step() else { return Explanation::default() };
    let findings = machine.findings();
    let is_own_race = |found: &&Finding| found.race.is_some_and(|race| machine.are_one_step(race.second, id));
    if let Some(race) = findings.iter().find(is_own_race) {
        return finding(machine, race);
    }

    let mut story = Explanation::titled("Allowed: no rule forbids it");
    story.cause = format!("{}.", narrate(machine, id));
    tell_synchronizations(machine, id, &mut story);
    if reads_old_store(machine, id) {
        story.say(
            0,
            "A newer store exists, but none happens before this load, and nothing that happens before it has read \
             one. Coherence asks no more.",
        );
    }
    story.add_key(machine);
    story
}

fn tell_synchronizations(machine: &Machine, id: EventId, story: &mut Explanation) {
    let found: Vec<Synchronization> = synchronizations(&machine.graph, id, NEAR).take(MOST_NAMED).collect();
    let Some(first) = found.first() else { return };

    let links = found.iter().map(|&how| Link::new(how.release, Relation::SynchronizesWith(how), id));
    story.cite(machine, links);

    let release = machine.event_name(first.release);
    let acquire = machine.event_name(id);
    story.say(
        0,
        format!(
            "So whatever happens before {release} happens before {acquire}, and before all that its thread does next."
        ),
    );
}

/// Whether it is one of the user's own loads, and has not read the newest store.
fn reads_old_store(machine: &Machine, id: EventId) -> bool {
    let event = &machine.graph[id];
    let is_users_load = event.kind == Kind::Load && !event.is_on_object() && !machine.grouping_of(id).is_inner;
    is_users_load && event.source.is_some_and(|source| source != machine.graph.newest(event.location()))
}
