//! One edge of the graph, in the standard's words.

use crate::machine::Machine;
use crate::model::graph::{EventId, Graph, Kind};
use crate::model::release_sequence::Synchronization;
use crate::program::sync::{Family, SyncOp};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    SequencedBefore,
    SynchronizesWith(Synchronization),
    /// Through this consume load.
    DependencyOrderedBefore(EventId),
    /// From the start of a thread to one of its events.
    Starts,
    /// From one of a thread's events to its join.
    IsJoinedBy,
    IsReadBy,
    /// As `IsReadBy`, where synchronization was needed.
    IsOnlyReadBy,
    CoherenceOrderedBefore,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub from: EventId,
    pub to: EventId,
    pub relation: Relation,
}

impl Link {
    pub fn new(from: EventId, relation: Relation, to: EventId) -> Self {
        Self { from, to, relation }
    }

    /// Every event that its sentence names.
    pub fn events(&self, graph: &Graph) -> Vec<EventId> {
        let mut events = Vec::new();
        match self.relation {
            Relation::SynchronizesWith(how) => {
                events.extend([how.head, how.load]);
                if let Some(source) = graph[how.load].source_event() {
                    events.push(source);
                }
            }
            Relation::DependencyOrderedBefore(load) => events.push(load),
            Relation::CoherenceOrderedBefore => {
                let loads = [self.from, self.to].into_iter().filter(|&id| !graph[id].writes());
                events.extend(loads.filter_map(|load| graph[load].source_event()));
            }
            Relation::SequencedBefore | Relation::Starts | Relation::IsJoinedBy => {}
            Relation::IsReadBy | Relation::IsOnlyReadBy => {}
        }
        events.extend([self.from, self.to]);
        events
    }

    /// Whether its end reads what its start has stored.
    pub fn is_reading(&self, graph: &Graph) -> bool {
        graph[self.to].source_event() == Some(self.from)
    }

    /// Whether its start is a load that reads something older than what its end stores.
    pub fn is_miss(&self, graph: &Graph) -> bool {
        self.relation == Relation::CoherenceOrderedBefore && !graph[self.from].writes() && graph[self.to].writes()
    }

    fn reading_in_words(&self, machine: &Machine) -> String {
        let from = machine.event_name(self.from);
        let to = machine.event_name(self.to);
        let event = &machine.graph[self.to];
        if event.is_on_object() {
            return format!("{to} uses {} after {from}", machine.location_name(event.location()));
        }
        format!("{to} reads from {from}")
    }

    pub fn sentence(&self, machine: &Machine) -> String {
        let from = machine.event_name(self.from);
        let to = machine.event_name(self.to);
        let thread_of = |id: EventId| machine.thread_name(machine.graph[id].thread());

        match self.relation {
            Relation::SequencedBefore => format!("{from} is sequenced before {to}."),
            Relation::SynchronizesWith(_) if machine.shows_source(self.to) && self.is_reading(&machine.graph) => {
                format!("{from} synchronizes with {to}, which reads from it.")
            }
            Relation::SynchronizesWith(how) => {
                format!("{from} synchronizes with {to}, because {}.", synchronization(machine, how, self.to))
            }
            Relation::DependencyOrderedBefore(load) if load == self.to => {
                format!("{from} is dependency-ordered before {to}, a consume load that reads it.")
            }
            Relation::DependencyOrderedBefore(load) => format!(
                "{from} is dependency-ordered before {to}, because the consume load {} reads it and carries a \
                 dependency to {to}.",
                machine.event_name(load)
            ),
            Relation::Starts => format!("{from} starts {}, so it happens before {to}.", thread_of(self.to)),
            Relation::IsJoinedBy => format!("{to} joins {}, so {from} happens before it.", thread_of(self.from)),
            Relation::IsReadBy => format!("{}.", self.reading_in_words(machine)),
            Relation::IsOnlyReadBy => {
                format!("{}, but does not synchronize with it: the missing link.", self.reading_in_words(machine))
            }
            Relation::CoherenceOrderedBefore if self.is_miss(&machine.graph) => {
                format!("{from} misses {to}: it reads {}, which is older.", source_name(machine, self.from))
            }
            Relation::CoherenceOrderedBefore => coherence(machine, self.from, self.to),
        }
    }
}

/// Why the release synchronizes with `acquire`. Either may be a fence.
fn synchronization(machine: &Machine, how: Synchronization, acquire: EventId) -> String {
    let name = |id| machine.event_name(id);
    let mut reason = String::new();
    if how.release != how.head {
        reason += &format!("the release fence {} comes before {}, ", name(how.release), name(how.head));
    }
    reason += &reading(machine, how);
    if acquire != how.load {
        reason += &format!(", and the acquire fence {} follows {}", name(acquire), name(how.load));
    }
    reason
}

/// How the load of a synchronization gets what its head has left.
fn reading(machine: &Machine, how: Synchronization) -> String {
    let load = machine.event_name(how.load);
    let head = machine.event_name(how.head);
    let source = machine.graph[how.load].source_event().unwrap_or(how.head);

    match machine.sync_of(how.load).map(SyncOp::family) {
        Some(Family::Mutex) => format!("{load} takes the mutex after {head} gave it up"),
        Some(_) => {
            let earlier = machine.describe_operation(how.head);
            let later = machine.describe_operation(how.load);
            format!("{load} {later} after {head} {earlier}")
        }
        None if source == how.head => format!("{load} reads from {head}"),
        None => {
            let heads = if how.release == how.head { "heads" } else { "would head" };
            format!("{load} reads {} from the release sequence that {head} {heads}", machine.event_name(source))
        }
    }
}

fn coherence(machine: &Machine, first: EventId, second: EventId) -> String {
    let graph = &machine.graph;
    let from = machine.event_name(first);
    let to = machine.event_name(second);
    if graph[second].source_event() == Some(first) {
        return format!("{to} reads from {from}.");
    }

    let read_by = |load| source_name(machine, load);
    let earlier = match graph[first].kind {
        Kind::Load => format!("{from} reads {}, which", read_by(first)),
        _ => from,
    };
    let later = match graph[second].kind {
        Kind::Load => format!("{}, which {to} reads,", read_by(second)),
        _ => to,
    };
    let location = machine.location_name(graph[first].location());
    format!("{earlier} comes before {later} in {location}'s modification order.")
}

pub fn source_name(machine: &Machine, load: EventId) -> String {
    match machine.graph[load].source_event() {
        Some(store) => machine.event_name(store),
        None => "the initial value".into(),
    }
}
