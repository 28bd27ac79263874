//! Tells which earlier loads should also be tried asleep: those that a later store could have served.
//!
//! That is every load of the store's location, by another thread, that does not lead to the store.

use super::causes::{Causes, Past};
use super::path::Path;
use crate::explore::budget::Meter;
use crate::machine::{Effect, Machine};
use crate::model::graph::{Event, EventId, LocationId, ThreadId};

/// Looking at this many accesses takes about as long as a step.
const ACCESSES_PER_STEP: usize = 64;

/// A store that has been made, or is about to be.
struct LateStore<'c> {
    thread: ThreadId,
    location: LocationId,
    past: Past<'c>,
}

/// The thread is about to store, or to try to.
pub fn for_attempt(machine: &Machine, thread: ThreadId, causes: &Causes, path: &mut Path<'_>, meter: &mut Meter) {
    let Some(location) = machine.location(thread) else { return };
    let index = machine.graph.threads()[thread].events.len();
    let store = LateStore { thread, location, past: causes.before(&machine.graph, thread, index) };

    let request = machine.request(thread);
    let could_serve = |load: &Event| match request.sync() {
        // It could have come first only if the object would have let it.
        Some(op) => !load.writes() || machine.effect_on(thread, op, load.read) != Effect::Blocks,
        // A compare-exchange that fails here might have succeeded before an update that took its value.
        None => !request.compares() || (load.writes() && load.read == request.expected),
    };
    postpone_loads(machine, &store, could_serve, causes, path, meter);
}

/// A compare-exchange has succeeded, so now it is a store like any other.
pub fn for_exchange(machine: &Machine, id: EventId, causes: &Causes, path: &mut Path<'_>, meter: &mut Meter) {
    let event = &machine.graph[id];
    let past = causes.before(&machine.graph, event.thread(), event.index as usize);
    let store = LateStore { thread: event.thread(), location: event.location(), past };
    postpone_loads(machine, &store, |_| true, causes, path, meter);
}

fn postpone_loads(
    machine: &Machine,
    store: &LateStore<'_>,
    could_serve: impl Fn(&Event) -> bool,
    causes: &Causes,
    path: &mut Path<'_>,
    meter: &mut Meter,
) {
    let lanes = &machine.graph.locations[store.location].lanes;
    for lane in lanes.iter().filter(|lane| lane.thread != store.thread) {
        for (number, access) in lane.accesses.iter().enumerate().rev() {
            let Some(level) = causes.level_of(access.event) else { break };
            if access.index < store.past.count(lane.thread) {
                break;
            }

            if (number + 1).is_multiple_of(ACCESSES_PER_STEP) {
                meter.charge(1);
            }
            if path.awaits_reason_to_sleep(level) && could_serve(&machine.graph[access.event]) {
                path.want_sleep(level);
            }
        }
    }
}
