//! The table of views: which columns and rows it has, and what the last step and the previewed one move.

use std::borrow::Cow;

use super::memory::stored;
use crate::machine::{Machine, ViewKind};
use crate::model::clock::Clock;
use crate::model::graph::{EventId, LocationId, Store, ThreadId};
use crate::model::happens_before::HappensBefore;
use crate::scene::views::{Cell, Row, Viewpoint, Views};
use crate::scene::{Cursor, Listing, ViewsExtent};

const MOST_THREADS: usize = 64;
/// How many release stores get a row, and among how many of the latest events they are looked for.
const MOST_CARRIERS: usize = 2;
const RECENT_EVENTS: usize = 200;

/// The present views, to which the previewed step may still be added.
pub struct Draft {
    pub views: Views,
    locations: Vec<LocationId>,
    thread: ThreadId,
    /// That thread's view.
    present: Vec<Store>,
}

impl Draft {
    pub fn new(machine: &mut Machine, thread: ThreadId, active: &[LocationId], extent: ViewsExtent) -> Self {
        let columns = columns(machine, thread, active, extent);
        let locations = columns.items().to_vec();
        let before_last_step = view_before_last_step(machine, &locations);

        let observer = Observer::new(machine, &locations);
        let all = observer.all_views(thread);
        let natural = all.iter().position(|(kind, _)| *kind == ViewKind::Thread(thread));
        let cursor = Cursor::new(extent.rows, natural.unwrap_or(0), all.len());
        let row_at = |index: usize| {
            let (kind, stores) = &all[index];
            let earlier = before_last_step.as_ref().filter(|(own, _)| own == kind).map_or(stores, |(_, view)| view);
            let cell = |column: usize| Cell {
                stored: stored(machine, locations[column], stores[column]),
                coming: None,
                has_just_moved: earlier[column] != stores[column],
            };
            Row { viewpoint: viewpoint(machine, *kind), cells: (0..locations.len()).map(cell).collect() }
        };

        let rows = Listing::around(cursor.row(), extent.rows.rows, all.len(), row_at);
        let views = Views { locations: columns.map(|location| machine.location_name(location)), rows, cursor };
        let present = observer.view(ViewKind::Thread(thread));
        Self { views, locations, thread, present }
    }

    /// The machine has taken the previewed step.
    pub fn add_preview(&mut self, machine: &Machine) {
        let coming = Observer::new(machine, &self.locations).view(ViewKind::Thread(self.thread));
        let is_own = |row: &&mut Row| matches!(row.viewpoint, Viewpoint::Thread { id, .. } if id == self.thread);
        let Some(row) = self.views.rows.items_mut().iter_mut().find(is_own) else { return };
        for (column, cell) in row.cells.iter_mut().enumerate() {
            let moves = coming[column] != self.present[column];
            cell.coming = moves.then(|| stored(machine, self.locations[column], coming[column]));
        }
    }
}

fn columns(machine: &Machine, thread: ThreadId, active: &[LocationId], extent: ViewsExtent) -> Listing<LocationId> {
    let viewed: Vec<LocationId> = active.iter().copied().filter(|&location| !machine.is_object(location)).collect();
    let location_at = |index: usize| viewed[index];
    if let Some(first) = extent.first_location {
        let first = first.min(viewed.len().saturating_sub(1));
        return Listing::starting_at(first, extent.locations, viewed.len(), location_at);
    }
    let next = machine.location(thread);
    let centre = viewed.iter().position(|&location| Some(location) == next).unwrap_or(0);
    Listing::around(centre, extent.locations, viewed.len(), location_at)
}

/// Of the thread that took it. The machine keeps no earlier views, so the step is undone and taken again.
fn view_before_last_step(machine: &mut Machine, locations: &[LocationId]) -> Option<(ViewKind, Vec<Store>)> {
    let kind = ViewKind::Thread(machine.graph[machine.last_step()?].thread());
    let depth = machine.depth_after(machine.step_count() - 1);
    let taken: Vec<_> = machine.moves().skip(depth).collect();
    machine.undo_to(depth);
    let before = Observer::new(machine, locations).view(kind);
    machine.force_all(&taken);
    Some((kind, before))
}

/// A machine with its exact happens-before, which can take a pass over the whole graph and so is made only once.
struct Observer<'m> {
    machine: &'m Machine,
    hb: Cow<'m, HappensBefore>,
    locations: &'m [LocationId],
}

impl<'m> Observer<'m> {
    fn new(machine: &'m Machine, locations: &'m [LocationId]) -> Self {
        Self { machine, hb: machine.exact_hb(), locations }
    }

    /// The oldest readable store of each location.
    fn view(&self, kind: ViewKind) -> Vec<Store> {
        let viewpoint = self.machine.viewpoint(&self.hb, kind);
        self.locations.iter().map(|&location| self.machine.oldest_readable(&viewpoint, location)).collect()
    }

    /// Each thread's view, then those of its other views that differ from it. Last, what the latest releases carry.
    fn all_views(&self, current: ThreadId) -> Vec<(ViewKind, Vec<Store>)> {
        let machine = self.machine;
        let visible = machine.visible_threads();
        let threads =
            Listing::around(current - visible.start, MOST_THREADS, visible.len(), |index| visible.start + index);

        let mut views = Vec::new();
        for &thread in
            threads.items().iter().filter(|&&thread| thread == current || !super::is_routine(machine, thread))
        {
            let own = self.view(ViewKind::Thread(thread));
            views.push((ViewKind::Thread(thread), own.clone()));
            if !machine.has_finished(thread) {
                let others = [ViewKind::Dependent(thread), ViewKind::AfterFence(thread)];
                views.extend(others.map(|kind| (kind, self.view(kind))).into_iter().filter(|(_, view)| *view != own));
            }
        }

        let recent = machine.graph.ids().rev().take(RECENT_EVENTS);
        let carriers = recent.filter(|&id| self.carries_view(id)).take(MOST_CARRIERS).map(ViewKind::Carried);
        views.extend(carriers.map(|kind| (kind, self.view(kind))));
        views
    }

    /// Whether the event hands a view to an acquire that reads it.
    fn carries_view(&self, id: EventId) -> bool {
        let event = &self.machine.graph[id];
        event.writes() && self.hb.released_by(id) != Clock::EMPTY && !event.is_on_object()
    }
}

fn viewpoint(machine: &Machine, kind: ViewKind) -> Viewpoint {
    match kind {
        ViewKind::Thread(id) => Viewpoint::Thread { id, name: machine.thread_name(id) },
        ViewKind::Dependent(_) => Viewpoint::Dependent,
        ViewKind::AfterFence(_) => Viewpoint::AfterFence,
        ViewKind::Carried(store) => Viewpoint::Carried(machine.event_name(store)),
    }
}
