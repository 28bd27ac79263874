//! What would come of a legal move. The step is made, looked at and undone.

use indexmap::IndexSet;

use super::remarks::{MOST_NAMED, remarks, synchronizes};
use crate::machine::{Machine, Move, ViewKind};
use crate::model::graph::{EventId, LocationId, Store, ThreadId};
use crate::model::race::{self, Rival};
use crate::text::list;

/// A walk of this many moves is no longer judged whole for each of its choices.
const LONG_WALK: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Consequence {
    pub text: String,
    pub tone: Tone,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Synchronizes,
    /// It leads to a data race or a failure.
    Harmful,
}

/// `locations` are those whose views are worth a mention.
pub fn consequence(machine: &mut Machine, next: Move, locations: &[LocationId]) -> Consequence {
    let thread = next.thread();
    let views_before = views(machine, thread, locations);
    let first = machine.force(next);
    machine.finish_step();

    let id = machine.principal(first);
    let mut remarks = remarks(machine, id);
    let mut tone = if synchronizes(machine, id) { Tone::Synchronizes } else { Tone::Plain };
    let gains = gains(machine, id, locations, &views_before);
    if !gains.is_empty() {
        remarks.push(format!("{} will see {}", machine.thread_name(thread), list(gains)));
    }
    let rivals = rivals(machine, id);
    if !rivals.is_empty() && machine.debts().is_empty() {
        remarks.push(format!("DATA RACE with {}", list(rivals)));
        tone = Tone::Harmful;
    }
    if let Some((_, message)) = machine.failure(thread) {
        remarks.push(format!("then {message}"));
        tone = Tone::Harmful;
    }
    if machine.idle_iteration(thread).is_some() && !machine.graph[id].is_on_object() {
        remarks.push("goes round the loop again".into());
    }
    if machine.depth() < LONG_WALK && machine.judge().is_err() {
        remarks.push("legal only if a later store changes what this breaks".into());
    }

    machine.undo_step();
    Consequence { text: remarks.join("; "), tone }
}

/// For each location, the oldest store that the thread may read.
fn views(machine: &Machine, thread: ThreadId, locations: &[LocationId]) -> Vec<Store> {
    let viewpoint = machine.viewpoint(&machine.exact_hb(), ViewKind::Thread(thread));
    locations.iter().map(|&location| machine.oldest_readable(&viewpoint, location)).collect()
}

/// What the step has brought into its thread's view, at locations that it has not touched itself.
fn gains(machine: &Machine, id: EventId, locations: &[LocationId], views_before: &[Store]) -> Vec<String> {
    let graph = &machine.graph;
    let is_touched = |location: LocationId| {
        machine.step_of(id).iter().any(|&part| graph[part].is_access() && graph[part].location() == location)
    };
    let views_now = views(machine, graph[id].thread(), locations);

    let mut gains = Vec::new();
    for (index, &location) in locations.iter().enumerate() {
        let store = views_now[index];
        if store == views_before[index] || machine.is_object(location) || is_touched(location) {
            continue;
        }
        let value = machine.value_at(location, graph.value(location, store));
        gains.push(format!("{} = {value}", machine.location_name(location)));
        if gains.len() == MOST_NAMED {
            break;
        }
    }
    gains
}

/// The names of the accesses that the step races with.
fn rivals(machine: &Machine, id: EventId) -> IndexSet<String> {
    let hb = machine.exact_hb();
    let mut rivals = IndexSet::new();
    for &part in machine.step_of(id) {
        race::races(&machine.graph, &hb, part, &mut |race| {
            let name = match race.first {
                Rival::Event(other) => machine.event_name(other),
                Rival::Private { .. } => machine.describe_rival(race.first),
            };
            rivals.insert(name);
        });
    }
    rivals
}
