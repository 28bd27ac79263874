//! Which idle iterations the search leaves out, and the check that this loses nothing.
//!
//! A thread that has ended an idle iteration is *parked* for as long as the iteration stays idle. The other threads go
//! on, so whatever they can do to the iteration without this thread's help is seen. That leaves an access which the
//! thread's later steps lead to without happening before it: it could race with the iteration, or look back at it. The
//! search therefore notes what parked iterations are vulnerable to, and what such loose accesses threaten. Where the two
//! meet the loop is *exposed*, and the next round lets each thread go on after such an iteration.

use rustc_hash::FxHashSet;

use super::postponing::Causes;
use crate::machine::Machine;
use crate::model::graph::{EventId, Kind, Medium, ThreadId};
use crate::program::address::{self, Address};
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

/// A threat to one address, for iterations that start at one place in the source.
type Hazard = (Span, u64, Threat);

#[derive(Clone, Debug, Default)]
pub struct Hazards {
    vulnerable: FxHashSet<Hazard>,
    threatened: FxHashSet<Hazard>,
}

fn object_of(machine: &Machine, id: EventId) -> u64 {
    Address::from_bits(machine.request_of(id).address).map_or(0, |address| address.object().bits())
}

impl Hazards {
    pub fn merge(&mut self, other: Self) {
        self.vulnerable.extend(other.vulnerable);
        self.threatened.extend(other.threatened);
    }

    pub fn has_vulnerable(&self) -> bool {
        !self.vulnerable.is_empty()
    }

    fn met(&self) -> impl Iterator<Item = &Hazard> {
        self.vulnerable.intersection(&self.threatened)
    }

    /// A race needs one iteration, but each access that looks back may need one of its own.
    pub fn may_need_more_iterations(&self) -> bool {
        self.met().any(|(.., threat)| *threat == Threat::Notice)
    }

    pub fn note_left_out(&mut self, machine: &Machine, iteration: &[EventId]) {
        for_each_vulnerability(machine, iteration, |hazard| {
            self.vulnerable.insert(hazard);
        });
    }

    /// Notes the places in loops that lead to the newest event without happening before it.
    pub fn note_threats(&mut self, machine: &Machine, causes: &Causes, id: EventId) {
        let (graph, event) = (&machine.graph, &machine.graph[id]);
        let (address, threat) = match event.kind {
            Kind::Destroy(_) => (object_of(machine, id), Threat::Destruction),
            _ if !event.is_access() || event.medium == Medium::Wakeup => return,
            _ => {
                (machine.request_of(id).cell(), Threat::Access { is_plain: !event.is_atomic(), writes: event.writes() })
            }
        };
        let looks_back = event.is_atomic() && machine.sync_of(id).is_none_or(SyncOp::observes);
        for other in (0..graph.threads().len()).filter(|&other| other != event.thread()) {
            let loose = machine.hb.clocks.get(machine.hb.clock(id), other) as usize..causes.leading_to(id, other);
            let starts = graph.threads()[other].events.get(loose).unwrap_or_default();
            for &start in starts.iter().filter(|&&start| machine.is_in_loop(start)) {
                self.threatened.insert((machine.span_of(start), address, threat));
                if looks_back && !has_seen_past(machine, id, start) {
                    self.threatened.insert((machine.span_of(start), address, Threat::Notice));
                }
            }
        }
    }
}

fn for_each_vulnerability(machine: &Machine, iteration: &[EventId], mut report: impl FnMut(Hazard)) {
    for (index, &id) in iteration.iter().enumerate() {
        let (start, event, cell) = (machine.span_of(iteration[0]), &machine.graph[id], machine.request_of(id).cell());
        if event.is_atomic() && machine.can_be_noticed(id) {
            report((start, cell, Threat::Notice));
        }
        // The thread's next event is the first one over again, and has the same races.
        if index == 0 || !event.is_access() || event.medium == Medium::Wakeup {
            continue;
        }
        report((start, object_of(machine, id), Threat::Destruction));
        for (is_plain, writes) in [(true, true), (true, false), (false, true), (false, false)] {
            if (is_plain || !event.is_atomic()) && (writes || event.writes()) {
                report((start, cell, Threat::Access { is_plain, writes }));
            }
        }
    }
}

/// Whether coherence puts the access after any iteration that could have run just before `start`.
fn has_seen_past(machine: &Machine, access: EventId, start: EventId) -> bool {
    let (graph, event) = (&machine.graph, &machine.graph[access]);
    let lane = graph.locations[event.location()].lane(graph[start].thread());
    let mut later = lane[lane.partition_point(|other| other.event < start)..].iter().map(|other| &graph[other.event]);
    later.find(|other| other.writes()).is_some_and(|store| Some(store.position) <= graph.observed_position(event))
}

/// The hazards that earlier rounds have met, and how many iterations with one of them a thread may go on after.
#[derive(Default)]
pub struct Exposure {
    hazards: FxHashSet<Hazard>,
    iterations: usize,
}

impl Exposure {
    const MOST_ITERATIONS: usize = 3;

    /// Takes in what a round has seen. True if the next one would try more.
    pub fn widen(&mut self, seen: &Hazards) -> bool {
        let before = (self.hazards.len(), self.iterations);
        self.hazards.extend(seen.met());
        let wanted = if seen.may_need_more_iterations() { self.iterations + 1 } else { self.hazards.len().min(1) };
        self.iterations = wanted.clamp(self.iterations, Self::MOST_ITERATIONS);
        before != (self.hazards.len(), self.iterations)
    }

    fn includes(&self, machine: &Machine, iteration: &[EventId]) -> bool {
        let mut is_exposed = false;
        for_each_vulnerability(machine, iteration, |hazard| is_exposed |= self.hazards.contains(&hazard));
        is_exposed
    }
}

/// The idle iterations that the current execution goes on after.
#[derive(Default)]
pub struct Spared {
    /// Each with its thread and its last event.
    ends: Vec<(ThreadId, EventId)>,
}

impl Spared {
    /// The iteration that keeps the thread from going on.
    #[inline]
    pub fn parked<'m>(&self, machine: &'m Machine, thread: ThreadId) -> Option<&'m [EventId]> {
        let is_spared =
            |iteration: &[EventId]| self.ends.iter().any(|&(own, end)| own == thread && iteration[0] <= end);
        machine.idle_iteration(thread).filter(|iteration| !is_spared(iteration))
    }

    /// To be called when an event has been made.
    #[inline]
    pub fn consider(&mut self, machine: &Machine, id: EventId, exposure: &Exposure) {
        let thread = machine.graph[id].thread();
        if self.ends.iter().filter(|(own, _)| *own == thread).count() < exposure.iterations
            && self.parked(machine, thread).is_some_and(|iteration| exposure.includes(machine, iteration))
        {
            self.ends.push((thread, id));
        }
    }

    pub fn undo(&mut self, id: EventId) {
        self.ends.pop_if(|(_, end)| *end == id);
    }
}

/// Whether the read that ends this parked iteration might as well not have run, so that its thread can sleep instead.
/// That needs an iteration that must stay idle, and a read that cannot be the only witness of a race.
pub fn is_futile(machine: &Machine, iteration: &[EventId]) -> bool {
    let Some(&last) = iteration.last() else { return false };
    let event = &machine.graph[last];
    let is_poll = match machine.sync_of(last) {
        Some(SyncOp::Wake(_)) => event.writes(),
        Some(op) => op.may_be_stale() || matches!(op, SyncOp::Lock(_) | SyncOp::Acquire),
        None => event.reads() && event.is_atomic(),
    };
    let is_lasting =
        || Address::from_bits(object_of(machine, last)).is_some_and(|object| object.creator() == address::STATIC);
    let is_race_free = || match event.medium {
        Medium::Wakeup => true,
        _ if event.writes() && !event.is_on_object() && !machine.is_atomic_object(event.location()) => false,
        _ => iteration.len() == 1 || is_lasting(),
    };
    is_poll && is_race_free() && !iteration.iter().any(|&id| machine.can_be_noticed(id))
}
