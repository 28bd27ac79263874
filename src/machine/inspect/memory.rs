//! The locations that are worth showing, and the views on them.
//!
//! A view is, for each location, the oldest store that coherence lets somebody read.

use std::cmp::Reverse;

use crate::machine::execution::Machine;
use crate::model::clock::Clock;
use crate::model::coherence;
use crate::model::graph::{EventId, LocationId, OUTPUT, Store, ThreadId};
use crate::model::happens_before::HappensBefore;

/// How many of the locations that outcomes report are shown before anything has touched them.
const OBSERVED_SHOWN: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ViewKind {
    Thread(ThreadId),
    /// What the thread would see after an acquire fence.
    AfterFence(ThreadId),
    /// What it sees through a value from its consume loads.
    Dependent(ThreadId),
    /// What a store hands to an acquire that reads it.
    Carried(EventId),
}

/// How many events of each thread a view takes in.
pub struct Viewpoint(Vec<u32>);

impl Machine {
    /// The locations that have been accessed or are about to be: globals first, and then in the order of their
    /// addresses.
    pub fn active_locations(&self) -> Vec<LocationId> {
        let mut is_active: Vec<bool> = self.graph.locations.iter().map(|location| location.is_accessed()).collect();
        for thread in self.thread_ids() {
            let request = self.request(thread);
            if (request.atomic().is_some() || request.sync().is_some())
                && let Some(location) = self.location(thread)
            {
                is_active[location] = true;
            }
        }
        for &location in self.shared().observed().iter().flatten().take(OBSERVED_SHOWN) {
            is_active[location] = true;
        }

        let mut active: Vec<LocationId> =
            (0..is_active.len()).filter(|&location| is_active[location] && self.is_users(location)).collect();
        active.sort_by_key(|&location| {
            self.shared().address(location).map(|address| (Reverse(address.creator()), address))
        });
        active
    }

    /// Whether the location exists, and is one that the user knows of.
    fn is_users(&self, location: LocationId) -> bool {
        self.shared().exists(location)
            && location != OUTPUT
            && !self.shared().is_queue(location)
            && !self.is_bookkeeping(location)
    }

    /// `hb` is this machine's [`Self::exact_hb`].
    pub fn viewpoint(&self, hb: &HappensBefore, kind: ViewKind) -> Viewpoint {
        let knowledge = |thread| hb.latest_knowledge(&self.graph, thread);
        let known = match kind {
            ViewKind::Thread(thread) | ViewKind::AfterFence(thread) => knowledge(thread).inherited,
            ViewKind::Dependent(thread) => knowledge(thread).with_consumed(),
            ViewKind::Carried(store) => hb.released_by(store),
        };
        let acquired = match kind {
            ViewKind::AfterFence(thread) => knowledge(thread).unacquired(),
            _ => Clock::EMPTY,
        };

        let covered = |thread| match kind {
            ViewKind::Thread(own) | ViewKind::AfterFence(own) | ViewKind::Dependent(own) if own == thread => u32::MAX,
            _ => hb.clocks.get(known, thread).max(hb.clocks.get(acquired, thread)),
        };
        Viewpoint(self.thread_ids().map(covered).collect())
    }

    /// The oldest store that may still be read from there.
    pub fn oldest_readable(&self, viewpoint: &Viewpoint, location: LocationId) -> Store {
        let view = coherence::view(&self.graph, location, |thread| viewpoint.0[thread]);
        self.graph.locations[location].store_at(view.position)
    }
}
