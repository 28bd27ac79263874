//! The table of views: which columns and rows it has, and what the last step and the previewed one move.

use super::sight::{Glimpse, Observer};
use crate::machine::{Machine, ViewKind};
use crate::model::graph::{LocationId, Store, ThreadId};
use crate::scene::subject::Subject;
use crate::scene::views::{Cell, Row, Viewpoint, Views};
use crate::scene::{Cursor, Listing, ViewsExtent, Window};

const MOST_THREADS: usize = 64;
/// How many release stores get a row, and among how many of the latest events they are looked for.
const MOST_CARRIERS: usize = 3;
const RECENT_EVENTS: usize = 200;

/// What is settled before the previewed step is taken.
pub struct Columns {
    locations: Listing<LocationId>,
    last_step: Option<LastStep>,
    rows: Window,
}

impl Columns {
    pub fn choose(subject: &mut Subject<'_>, active: &[LocationId], extent: ViewsExtent) -> Self {
        let machine = &mut *subject.machine;
        let viewed: Vec<LocationId> = active.iter().copied().filter(|&location| !machine.is_object(location)).collect();
        let location_at = |index: usize| viewed[index];
        let locations = match extent.first_location {
            Some(first) => {
                let first = first.min(viewed.len().saturating_sub(1));
                Listing::starting_at(first, extent.locations, viewed.len(), location_at)
            }
            None => {
                let next = machine.location(subject.thread);
                let centre = viewed.iter().position(|&location| Some(location) == next).unwrap_or(0);
                Listing::around(centre, extent.locations, viewed.len(), location_at)
            }
        };
        let last_step = LastStep::of(machine, locations.items());
        Self { locations, last_step, rows: extent.rows }
    }
}

/// Which views of its thread the last step moved.
struct LastStep {
    thread: ThreadId,
    has_moved: Vec<bool>,
}

impl LastStep {
    /// The machine keeps no earlier views, so the step is undone and taken again.
    fn of(machine: &mut Machine, locations: &[LocationId]) -> Option<Self> {
        let thread = machine.graph[machine.last_step()?].thread();
        let view = |machine: &Machine| Observer::new(machine).view(ViewKind::Thread(thread), locations);
        let after = view(machine);

        let depth = machine.depth_after(machine.step_count() - 1);
        let taken: Vec<_> = machine.moves().skip(depth).collect();
        machine.undo_to(depth);
        let before = view(machine);
        machine.force_all(&taken);

        let has_moved = before.iter().zip(&after).map(|(before, after)| before != after).collect();
        Some(Self { thread, has_moved })
    }

    fn moved(&self, kind: ViewKind, column: usize) -> bool {
        kind == ViewKind::Thread(self.thread) && self.has_moved[column]
    }
}

/// The table with the previewed step taken, before it is compared with the present.
pub struct Draft {
    columns: Columns,
    names: Listing<String>,
    rows: Listing<DraftRow>,
    cursor: Cursor,
}

struct DraftRow {
    kind: ViewKind,
    viewpoint: Viewpoint,
    glimpses: Vec<Glimpse>,
}

impl Draft {
    pub fn new(observer: &Observer<'_>, current: ThreadId, columns: Columns) -> Self {
        let machine = observer.machine;
        let locations = columns.locations.items();
        let views = all_views(observer, current, locations);
        let natural = views.iter().position(|(kind, _)| *kind == ViewKind::Thread(current));
        let cursor = Cursor::new(columns.rows, natural.unwrap_or(0), views.len());

        let row_at = |index: usize| {
            let (kind, stores) = &views[index];
            let glimpses = locations.iter().zip(stores).map(|(&location, &store)| observer.glimpse(location, store));
            DraftRow { kind: *kind, viewpoint: viewpoint(machine, *kind), glimpses: glimpses.collect() }
        };
        let rows = Listing::around(cursor.row(), columns.rows.rows, views.len(), row_at);
        let names = columns.locations.clone().map(|location| machine.location_name(location));
        Self { columns, names, rows, cursor }
    }

    pub fn compared_with(self, present: &Observer<'_>) -> Views {
        let Columns { locations, last_step, .. } = self.columns;
        let rows = self.rows.map(|row| {
            let viewpoint = present.existing_viewpoint(row.kind);
            let cell = |(column, glimpse)| Cell {
                sight: present.compare(viewpoint.as_ref(), locations.items()[column], glimpse),
                has_just_moved: last_step.as_ref().is_some_and(|step| step.moved(row.kind, column)),
            };
            Row { viewpoint: row.viewpoint, cells: row.glimpses.into_iter().enumerate().map(cell).collect() }
        });
        Views { locations: self.names, rows, cursor: self.cursor }
    }
}

/// Each thread's view, then those of its other views that differ from it. Last, what the latest release stores carry.
fn all_views(observer: &Observer<'_>, current: ThreadId, locations: &[LocationId]) -> Vec<(ViewKind, Vec<Store>)> {
    let machine = observer.machine;
    let visible = machine.visible_threads();
    let threads = Listing::around(current - visible.start, MOST_THREADS, visible.len(), |index| visible.start + index);

    let mut views = Vec::new();
    for &thread in threads.items() {
        let own = observer.view(ViewKind::Thread(thread), locations);
        views.push((ViewKind::Thread(thread), own.clone()));
        if machine.has_finished(thread) {
            continue;
        }
        for kind in [ViewKind::Dependent(thread), ViewKind::AfterFence(thread)] {
            let other = observer.view(kind, locations);
            if other != own {
                views.push((kind, other));
            }
        }
    }

    let recent = machine.graph.ids().rev().take(RECENT_EVENTS);
    for store in recent.filter(|&id| observer.carries_view(id)).take(MOST_CARRIERS) {
        views.push((ViewKind::Carried(store), observer.view(ViewKind::Carried(store), locations)));
    }
    views
}

fn viewpoint(machine: &Machine, kind: ViewKind) -> Viewpoint {
    match kind {
        ViewKind::Thread(id) => Viewpoint::Thread { id, name: machine.thread_name(id) },
        ViewKind::Dependent(_) => Viewpoint::Dependent,
        ViewKind::AfterFence(_) => Viewpoint::AfterFence,
        ViewKind::Carried(store) => Viewpoint::Carried(machine.event_name(store)),
    }
}
