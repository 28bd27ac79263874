//! What the iterations that were left out are vulnerable to, and what loose accesses threaten.
//!
//! Both are noted by place in the source and by address, so they can meet although no one execution has both.

use rustc_hash::FxHashSet;

use crate::explore::each_graph::causes::Causes;
use crate::machine::Machine;
use crate::model::graph::{EventId, Kind, Medium};
use crate::program::address::Address;
use crate::program::sync::SyncOp;
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Threat {
    Access {
        is_plain: bool,
        writes: bool,
    },
    Destruction,
    /// Reading the iteration's stores, or storing among them.
    Notice,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Hazard {
    /// The place in the source at which the iteration starts.
    start: Span,
    address: u64,
    threat: Threat,
}

#[derive(Clone, Debug, Default)]
pub struct Hazards {
    vulnerable: FxHashSet<Hazard>,
    threatened: FxHashSet<Hazard>,
}

impl Hazards {
    pub fn merge(&mut self, other: Self) {
        self.vulnerable.extend(other.vulnerable);
        self.threatened.extend(other.threatened);
    }

    /// A race needs one iteration, but each access that looks back may need one of its own.
    pub fn may_need_more_iterations(&self) -> bool {
        self.met().any(|hazard| hazard.threat == Threat::Notice)
    }

    pub(super) fn has_vulnerable(&self) -> bool {
        !self.vulnerable.is_empty()
    }

    /// Those that an iteration is vulnerable to and an access threatens.
    pub(super) fn met(&self) -> impl Iterator<Item = &Hazard> {
        self.vulnerable.intersection(&self.threatened)
    }

    pub(super) fn note_left_out(&mut self, machine: &Machine, iteration: &[EventId]) {
        for_each_vulnerability(machine, iteration, |hazard| {
            self.vulnerable.insert(hazard);
        });
    }

    /// Notes the places in loops that lead to the newest event without happening before it.
    pub(super) fn note_threats(&mut self, machine: &Machine, causes: &Causes, id: EventId) {
        let graph = &machine.graph;
        let event = &graph[id];
        let (address, threat) = match event.kind {
            Kind::Destroy(_) => (object_address(machine, id), Threat::Destruction),
            _ if !event.is_access() || event.medium == Medium::Wakeup => return,
            _ => {
                let access = Threat::Access { is_plain: !event.is_atomic(), writes: event.writes() };
                (machine.request_of(id).cell(), access)
            }
        };
        let looks_back = event.is_atomic() && machine.sync_of(id).is_none_or(SyncOp::observes);

        for other in (0..graph.threads().len()).filter(|&other| other != event.thread()) {
            let ordered = machine.hb.clocks.get(machine.hb.clock(id), other) as usize;
            let leading = causes.of(id).count(other) as usize;
            let loose = graph.threads()[other].events.get(ordered..leading).unwrap_or_default();

            for &first in loose.iter().filter(|&&first| machine.is_in_loop(first)) {
                let start = machine.span_of(first);
                self.threatened.insert(Hazard { start, address, threat });
                if looks_back && !has_seen_past(machine, id, first) {
                    self.threatened.insert(Hazard { start, address, threat: Threat::Notice });
                }
            }
        }
    }
}

/// The address of the whole object that the event acts on, or 0.
pub fn object_address(machine: &Machine, id: EventId) -> u64 {
    let address = Address::from_bits(machine.request_of(id).address);
    address.map_or(0, |address| address.object().bits())
}

pub fn for_each_vulnerability(machine: &Machine, iteration: &[EventId], mut report: impl FnMut(Hazard)) {
    let Some(&first) = iteration.first() else { return };
    let start = machine.span_of(first);

    for &id in iteration {
        let event = &machine.graph[id];
        let address = machine.request_of(id).cell();
        if event.is_atomic() && machine.can_be_noticed(id) {
            report(Hazard { start, address, threat: Threat::Notice });
        }
        // The thread's next event is the first one over again, and has the same races.
        if id == first || !event.is_access() || event.medium == Medium::Wakeup {
            continue;
        }

        report(Hazard { start, address: object_address(machine, id), threat: Threat::Destruction });
        for is_plain in [true, false] {
            for writes in [true, false] {
                let would_race = (is_plain || !event.is_atomic()) && (writes || event.writes());
                if would_race {
                    report(Hazard { start, address, threat: Threat::Access { is_plain, writes } });
                }
            }
        }
    }
}

/// Whether coherence puts the access after any iteration that could have run just before `start`.
fn has_seen_past(machine: &Machine, access: EventId, start: EventId) -> bool {
    let graph = &machine.graph;
    let event = &graph[access];
    let lane = graph.locations[event.location()].lane(graph[start].thread());
    let from_start = &lane[lane.partition_point(|other| other.event < start)..];

    let next_store = from_start.iter().map(|other| &graph[other.event]).find(|other| other.writes());
    next_store.is_some_and(|store| Some(store.position) <= graph.observed_position(event))
}
