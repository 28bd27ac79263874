//! One edge of the graph, in the standard's words.

use crate::machine::Machine;
use crate::model::graph::{EventId, Graph, Kind, Store};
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
        let between = match self.relation {
            Relation::SynchronizesWith(how) => vec![Some(how.head), Some(how.load), graph[how.load].source_event()],
            Relation::DependencyOrderedBefore(load) => vec![Some(load)],
            Relation::CoherenceOrderedBefore => {
                [self.from, self.to].map(|id| graph[id].source_event().filter(|_| !graph[id].writes())).into()
            }
            _ => Vec::new(),
        };
        between.into_iter().flatten().chain([self.from, self.to]).collect()
    }

    pub fn sentence(&self, machine: &Machine) -> String {
        let name = |id| machine.event_name(id);
        let (from, to, thread) =
            (name(self.from), name(self.to), |id: EventId| machine.thread_name(machine.graph[id].thread()));
        match self.relation {
            Relation::SequencedBefore => format!("{from} is sequenced before {to}."),
            Relation::SynchronizesWith(how) => {
                format!("{from} synchronizes with {to}, because {}.", synchronization(machine, how, self.to))
            }
            Relation::DependencyOrderedBefore(load) if load == self.to => {
                format!("{from} is dependency-ordered before {to}, a consume load that reads it.")
            }
            Relation::DependencyOrderedBefore(load) => {
                format!(
                    "{from} is dependency-ordered before {to}, because the consume load {} reads it and carries a dependency to {to}.",
                    name(load)
                )
            }
            Relation::Starts => format!("{from} starts {}, so it happens before {to}.", thread(self.to)),
            Relation::IsJoinedBy => format!("{to} joins {}, so {from} happens before it.", thread(self.from)),
            Relation::IsReadBy if machine.graph[self.to].is_on_object() => {
                format!("{to} uses {} after {from}.", machine.location_name(machine.graph[self.to].location()))
            }
            Relation::IsReadBy => format!("{to} reads from {from}."),
            Relation::CoherenceOrderedBefore => coherence(machine, self.from, self.to),
        }
    }
}

fn synchronization(
    machine: &Machine,
    Synchronization { release, head, load }: Synchronization,
    acquire: EventId,
) -> String {
    let name = |id| machine.event_name(id);
    let source = machine.graph[load].source_event().unwrap_or(head);
    let fenced = if release == head {
        String::new()
    } else {
        format!("the release fence {} comes before {}, ", name(release), name(head))
    };
    let would = if release == head { "heads" } else { "would head" };
    let reads = match (source == head, machine.sync_of(load).map(SyncOp::family)) {
        (_, Some(Family::Mutex)) => format!("{} takes the mutex after {} gave it up", name(load), name(head)),
        (_, Some(_)) => {
            let (first, second) = (machine.describe_operation(head), machine.describe_operation(load));
            format!("{} {second} after {} {first}", name(load), name(head))
        }
        (true, _) => format!("{} reads from {}", name(load), name(head)),
        _ => format!("{} reads {} from the release sequence that {} {would}", name(load), name(source), name(head)),
    };
    let acquired = if acquire == load {
        String::new()
    } else {
        format!(", and the acquire fence {} follows {}", name(acquire), name(load))
    };
    format!("{fenced}{reads}{acquired}")
}

fn coherence(machine: &Machine, first: EventId, second: EventId) -> String {
    let graph = &machine.graph;
    let (from, to, place) =
        (machine.event_name(first), machine.event_name(second), machine.location_name(graph[first].location()));
    let read = |id: EventId| match graph[id].source {
        Some(Store::Event(store)) => machine.event_name(store),
        _ => "the initial value".into(),
    };
    match (graph[first].kind, graph[second].kind) {
        _ if graph[second].source_event() == Some(first) => format!("{to} reads from {from}."),
        (Kind::Load, Kind::Load) => format!(
            "{from} reads {}, which comes before {}, which {to} reads, in {place}'s modification order.",
            read(first),
            read(second)
        ),
        (Kind::Load, _) => {
            format!("{from} reads {}, which comes before {to} in {place}'s modification order.", read(first))
        }
        (_, Kind::Load) => {
            format!("{from} comes before {}, which {to} reads, in {place}'s modification order.", read(second))
        }
        _ => format!("{from} comes before {to} in {place}'s modification order."),
    }
}
