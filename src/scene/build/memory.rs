//! Stretches of each location's modification order.

use super::spotlight::Spotlight;
use crate::machine::Machine;
use crate::model::clock::Clock;
use crate::model::graph::{self, Event, LocationId};
use crate::model::release_sequence::{Precision, heads_within, releaser};
use crate::scene::memory::{Location, Memory, Store, Stretch};
use crate::scene::subject::Subject;
use crate::scene::{Cursor, Listing, MemoryExtent, Standing, Stored};

/// How far back the head of a release sequence is looked for.
const SEQUENCE_DEPTH: usize = 16;

/// The machine has taken the previewed step, if there is one.
pub fn build(subject: &Subject<'_>, spotlight: &Spotlight, locations: &[LocationId], extent: MemoryExtent) -> Memory {
    let machine = &*subject.machine;
    let touched = spotlight.newest().map(|id| &machine.graph[id]).filter(|event| event.is_access());
    let natural = touched.and_then(|event| locations.iter().position(|&location| location == event.location()));
    let cursor = Cursor::new(extent.locations, natural.unwrap_or(0), locations.len());

    let stores = Stores { machine, spotlight, touched, most: extent.stores };
    let location_at = |index: usize| {
        let scrolled_back = extent.scrolled_back.filter(|_| index == cursor.row());
        let mut location = stores.location(locations[index], scrolled_back);
        location.has_breakpoint = subject.breakpoints.is_on_location(&location.name);
        location
    };
    Memory { locations: Listing::around(cursor.row(), extent.locations.rows, locations.len(), location_at), cursor }
}

pub fn stored(machine: &Machine, location: LocationId, store: graph::Store) -> Stored {
    let bits = machine.graph.value(location, store);
    Stored { event: store.event().map(|id| machine.event_name(id)), value: machine.value_at(location, bits) }
}

struct Stores<'s> {
    machine: &'s Machine,
    spotlight: &'s Spotlight,
    /// The access that the previewed step makes, or else the last step.
    touched: Option<&'s Event>,
    /// In one stretch.
    most: usize,
}

impl Stores<'_> {
    fn location(&self, id: LocationId, scrolled_back: Option<usize>) -> Location {
        let graph = &self.machine.graph;
        let newest = graph.locations[id].last_position();
        let left_out = scrolled_back.unwrap_or(0).min(newest as usize) as u32;

        let touched = self.touched.filter(|event| event.location() == id && scrolled_back.is_none());
        let touched_position = touched.and_then(|event| graph.observed_position(event));
        let older_position = touched_position.filter(|&position| position < newest);
        Location {
            name: self.machine.location_name(id),
            has_breakpoint: false,
            newest,
            stores: self.stretch(id, newest - left_out),
            up_to_touched: older_position.map(|position| self.stretch(id, position)),
        }
    }

    fn stretch(&self, location: LocationId, end: u32) -> Stretch {
        let order = &self.machine.graph.locations[location];
        let store_at = |position| {
            let store = order.store_at(position);
            Store {
                position,
                stored: stored(self.machine, location, store),
                standing: self.standing(store),
                continues_sequence: continues_sequence(self.machine, store),
            }
        };
        Stretch { end, stores: (0..=end).rev().take(self.most).map(store_at).collect() }
    }

    fn standing(&self, store: graph::Store) -> Standing {
        store.event().map(|id| self.spotlight.standing(self.machine.principal(id))).unwrap_or_default()
    }
}

fn continues_sequence(machine: &Machine, store: graph::Store) -> bool {
    let graph = &machine.graph;
    let Some(id) = store.event().filter(|&id| !graph[id].is_on_object()) else { return false };

    let is_released = |head| releaser(graph, head).is_some();
    let reads_release = graph[id].source_event().is_some_and(|source| machine.hb.released_by(source) != Clock::EMPTY);
    let follows_head = || {
        let heads = heads_within(graph, id, Precision::Exact, SEQUENCE_DEPTH);
        heads.into_iter().any(|head| head != id && is_released(head))
    };
    reads_release || follows_head()
}
