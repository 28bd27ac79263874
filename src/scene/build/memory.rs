//! Stretches of each location's modification order, and the threads' views of it.

use super::sight::{Glimpse, Observer, stored};
use super::spotlight::Spotlight;
use crate::machine::{Machine, ViewKind, Viewpoint};
use crate::model::clock::Clock;
use crate::model::graph::{self, Event, LocationId, ThreadId};
use crate::model::release_sequence::{Precision, heads_within, releaser};
use crate::scene::memory::{Location, Membership, Memory, Store, Stretch, Viewer};
use crate::scene::subject::Subject;
use crate::scene::{Cursor, Listing, MemoryExtent, Standing};

const MOST_VIEWERS: usize = 24;
/// How far back the head of a release sequence is looked for.
const SEQUENCE_DEPTH: usize = 16;

/// The memory with the previewed step taken, before its views are compared with the present.
pub struct Draft {
    threads: Vec<ThreadId>,
    locations: Listing<DraftLocation>,
    cursor: Cursor,
}

struct DraftLocation {
    id: LocationId,
    location: Location,
    /// One for each of the draft's threads, or none.
    viewers: Vec<DraftViewer>,
}

struct DraftViewer {
    thread: String,
    position: u32,
    glimpse: Glimpse,
}

impl Draft {
    pub fn new(
        subject: &Subject<'_>,
        observer: &Observer<'_>,
        spotlight: &Spotlight,
        locations: &[LocationId],
        extent: MemoryExtent,
    ) -> Self {
        let machine = observer.machine;
        let threads: Vec<ThreadId> = machine.visible_threads().take(MOST_VIEWERS).collect();
        let viewpoints: Vec<_> =
            threads.iter().map(|&thread| (thread, observer.viewpoint(ViewKind::Thread(thread)))).collect();

        let touched = spotlight.newest().map(|id| &machine.graph[id]).filter(|event| event.is_access());
        let natural = touched.and_then(|event| locations.iter().position(|&location| location == event.location()));
        let cursor = Cursor::new(extent.locations, natural.unwrap_or(0), locations.len());

        let stores = Stores { machine, spotlight, touched, most: extent.stores };
        let location_at = |index: usize| {
            let id = locations[index];
            let scrolled_back = extent.scrolled_back.filter(|_| index == cursor.row());
            let mut location = stores.location(id, scrolled_back);
            location.has_breakpoint = subject.breakpoints.is_on_location(&location.name);
            DraftLocation { id, location, viewers: viewers(observer, &viewpoints, id) }
        };
        let locations = Listing::around(cursor.row(), extent.locations.rows, locations.len(), location_at);
        Self { threads, locations, cursor }
    }

    pub fn compared_with(self, present: &Observer<'_>) -> Memory {
        let viewpoints: Vec<Option<Viewpoint>> =
            self.threads.iter().map(|&thread| present.existing_viewpoint(ViewKind::Thread(thread))).collect();
        let locations = self.locations.map(|DraftLocation { id, mut location, viewers }| {
            for (DraftViewer { thread, position, glimpse }, viewpoint) in viewers.into_iter().zip(&viewpoints) {
                let sight = present.compare(viewpoint.as_ref(), id, glimpse);
                location.viewers.push(Viewer { thread, sight, position });
            }
            location
        });
        Memory { locations, cursor: self.cursor }
    }
}

fn viewers(observer: &Observer<'_>, viewpoints: &[(ThreadId, Viewpoint)], location: LocationId) -> Vec<DraftViewer> {
    let machine = observer.machine;
    if machine.is_object(location) {
        return Vec::new();
    }
    let viewer = |(thread, viewpoint): &(ThreadId, Viewpoint)| {
        let store = machine.oldest_readable(viewpoint, location);
        DraftViewer {
            thread: machine.thread_name(*thread),
            position: machine.graph.position(store),
            glimpse: observer.glimpse(location, store),
        }
    };
    viewpoints.iter().map(viewer).collect()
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
            viewers: Vec::new(),
        }
    }

    fn stretch(&self, location: LocationId, end: u32) -> Stretch {
        let order = &self.machine.graph.locations[location];
        let continues = |position| membership(self.machine, order.store_at(position)) == Membership::Continues;
        let mut is_continued = end < order.last_position() && continues(end + 1);

        let mut stores = Vec::new();
        for position in (0..=end).rev().take(self.most) {
            let store = order.store_at(position);
            let membership = membership(self.machine, store);
            stores.push(Store {
                position,
                stored: stored(self.machine, location, store),
                standing: self.standing(store),
                is_read_by_preview: self.is_read_by_preview(location, store),
                membership,
                is_continued,
            });
            is_continued = membership == Membership::Continues;
        }
        Stretch { end, stores }
    }

    fn standing(&self, store: graph::Store) -> Standing {
        store.event().map(|id| self.spotlight.standing(self.machine.principal(id))).unwrap_or_default()
    }

    fn is_read_by_preview(&self, location: LocationId, store: graph::Store) -> bool {
        let Some(preview) = self.spotlight.preview() else { return false };
        let event = &self.machine.graph[preview];
        event.is_access() && event.location() == location && event.source == Some(store)
    }
}

fn membership(machine: &Machine, store: graph::Store) -> Membership {
    let graph = &machine.graph;
    let Some(id) = store.event().filter(|&id| !graph[id].is_on_object()) else { return Membership::Outside };

    let is_released = |head| releaser(graph, head).is_some();
    let reads_release = graph[id].source_event().is_some_and(|source| machine.hb.released_by(source) != Clock::EMPTY);
    let follows_head = || {
        let heads = heads_within(graph, id, Precision::Exact, SEQUENCE_DEPTH);
        heads.into_iter().any(|head| head != id && is_released(head))
    };
    if reads_release || follows_head() {
        Membership::Continues
    } else if graph[id].is_atomic() && is_released(id) {
        Membership::Heads
    } else {
        Membership::Outside
    }
}
