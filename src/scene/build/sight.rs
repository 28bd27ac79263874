//! Looking at views, once with the previewed step and once without.

use std::borrow::Cow;

use crate::machine::{Machine, ViewKind, Viewpoint};
use crate::model::clock::Clock;
use crate::model::graph::{EventId, LocationId, Store};
use crate::model::happens_before::HappensBefore;
use crate::scene::{Sight, Stored};

/// A machine with its exact happens-before, which can take a pass over the whole graph and so is made only once.
pub struct Observer<'m> {
    pub machine: &'m Machine,
    hb: Cow<'m, HappensBefore>,
}

/// A store that was seen with the previewed step. Once that is undone, it may have no name to ask for.
pub struct Glimpse {
    store: Store,
    stored: Stored,
}

impl<'m> Observer<'m> {
    pub fn new(machine: &'m Machine) -> Self {
        Self { machine, hb: machine.exact_hb() }
    }

    pub fn viewpoint(&self, kind: ViewKind) -> Viewpoint {
        self.machine.viewpoint(&self.hb, kind)
    }

    /// `None` for the viewpoint of a thread or a store that is not there yet.
    pub fn existing_viewpoint(&self, kind: ViewKind) -> Option<Viewpoint> {
        let exists = match kind {
            ViewKind::Thread(thread) | ViewKind::AfterFence(thread) | ViewKind::Dependent(thread) => {
                thread < self.machine.thread_count()
            }
            ViewKind::Carried(store) => store < self.machine.graph.next_id(),
        };
        exists.then(|| self.viewpoint(kind))
    }

    /// The oldest readable store of each location.
    pub fn view(&self, kind: ViewKind, locations: &[LocationId]) -> Vec<Store> {
        let viewpoint = self.viewpoint(kind);
        locations.iter().map(|&location| self.machine.oldest_readable(&viewpoint, location)).collect()
    }

    /// Whether the event hands a view to an acquire that reads it.
    pub fn carries_view(&self, id: EventId) -> bool {
        let event = &self.machine.graph[id];
        event.writes() && self.hb.released_by(id) != Clock::EMPTY && !event.is_on_object()
    }

    pub fn glimpse(&self, location: LocationId, store: Store) -> Glimpse {
        Glimpse { store, stored: stored(self.machine, location, store) }
    }

    /// How what was glimpsed differs from what the same viewpoint sees in this machine.
    pub fn compare(&self, viewpoint: Option<&Viewpoint>, location: LocationId, glimpse: Glimpse) -> Sight {
        let Some(viewpoint) = viewpoint else { return Sight::Coming(glimpse.stored) };
        let present = self.machine.oldest_readable(viewpoint, location);
        if present == glimpse.store {
            return Sight::Steady(glimpse.stored);
        }
        Sight::Moving { before: stored(self.machine, location, present), after: glimpse.stored }
    }
}

pub fn stored(machine: &Machine, location: LocationId, store: Store) -> Stored {
    let bits = machine.graph.value(location, store);
    Stored { event: store.event().map(|id| machine.event_name(id)), value: machine.value_at(location, bits) }
}
