//! A location with its accesses, and the object that it is a cell of.

use super::event::{Event, EventId, LocationId, ObjectId, Store, ThreadId};
use crate::text::Span;

/// One access, with the latest accesses of each sort up to it, which is what a race check needs.
#[derive(Clone, Copy, Debug)]
pub struct Access {
    pub event: EventId,
    /// The place of the event in its thread.
    pub index: u32,
    pub last_write: Option<EventId>,
    pub last_plain: Option<EventId>,
    pub last_plain_write: Option<EventId>,
}

/// One thread's accesses to one location.
#[derive(Clone, Debug)]
pub struct Lane {
    pub thread: ThreadId,
    pub accesses: Vec<Access>,
}

/// An access that a thread made while only it could reach the object.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Moment {
    /// How many events the thread had made by then.
    pub events: u32,
    pub span: Span,
}

/// The creator's last write, and its last access of any kind, before it shared the object.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub thread: ThreadId,
    pub written: Moment,
    pub accessed: Moment,
}

#[derive(Clone, Debug, Default)]
pub struct Location {
    pub object: ObjectId,
    pub initial: u64,
    /// `None` for a global, whose initial value happens before everything.
    pub origin: Option<Origin>,
    /// Modification order, after the initial value.
    pub stores: Vec<EventId>,
    /// In the order of their threads, so that what a rule finds first does not depend on earlier executions.
    pub lanes: Vec<Lane>,
    pub plain_accesses: u32,
}

impl Location {
    pub fn store_at(&self, position: u32) -> Store {
        position.checked_sub(1).map_or(Store::Initial, |index| Store::Event(self.stores[index as usize]))
    }

    pub fn last_position(&self) -> u32 {
        self.stores.len() as u32
    }

    pub fn is_accessed(&self) -> bool {
        self.lanes.iter().any(|lane| !lane.accesses.is_empty())
    }

    pub fn lane(&self, thread: ThreadId) -> &[Access] {
        self.lanes.iter().find(|lane| lane.thread == thread).map_or(&[], |lane| &lane.accesses)
    }

    /// Where the thread's lane is. One is made if there is none.
    fn open_lane(&mut self, thread: ThreadId) -> usize {
        if let Some(index) = self.lanes.iter().position(|lane| lane.thread == thread) {
            return index;
        }
        let index = self.lanes.partition_point(|lane| lane.thread < thread);
        self.lanes.insert(index, Lane { thread, accesses: Vec::new() });
        index
    }

    pub(super) fn push_access(&mut self, id: EventId, event: &Event) {
        let lane = self.open_lane(event.thread());
        let accesses = &mut self.lanes[lane].accesses;
        let previous = accesses.last();
        let is_plain = !event.is_atomic();
        let latest = |is_one: bool, earlier: fn(&Access) -> Option<EventId>| {
            if is_one { Some(id) } else { previous.and_then(earlier) }
        };
        accesses.push(Access {
            event: id,
            index: event.index,
            last_write: latest(event.writes(), |access| access.last_write),
            last_plain: latest(is_plain, |access| access.last_plain),
            last_plain_write: latest(is_plain && event.writes(), |access| access.last_plain_write),
        });
        self.plain_accesses += u32::from(is_plain);
    }

    pub(super) fn pop_access(&mut self, event: &Event) {
        if let Some(lane) = self.lanes.iter_mut().find(|lane| lane.thread == event.thread()) {
            lane.accesses.pop();
        }
        self.plain_accesses -= u32::from(!event.is_atomic());
    }
}

#[derive(Clone, Debug, Default)]
pub struct Object {
    pub locations: Vec<LocationId>,
    pub origin: Option<Origin>,
    pub destroyed: Option<EventId>,
}
