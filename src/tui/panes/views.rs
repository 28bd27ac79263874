//! For each thread, the oldest store of each location that it may still read.

use std::ops::Range;

use ratatui::layout::Rect;

use super::Scene;
use crate::machine::{Machine, ViewKind};
use crate::model::clock::Clock;
use crate::model::graph::{LocationId, Store};
use crate::text::{truncate, width};
use crate::tui::canvas::{Canvas, window};
use crate::tui::pane::Pane;
use crate::tui::stepper::Stepper;
use crate::tui::theme::Role;

const CARRIERS: usize = 3;
const MOST_THREADS: usize = 64;

/// The views that the frame's changes are measured against.
pub struct Before {
    /// Which of the scene's locations have a column.
    columns: Range<usize>,
    /// The current thread's, before the previewed step.
    now: Vec<Store>,
    /// Those of the thread that took the last step, before and after it.
    last_step: Option<(usize, Vec<Store>, Vec<Store>)>,
}

fn row_of(
    machine: &Machine,
    hb: &crate::model::happens_before::HappensBefore,
    kind: ViewKind,
    locations: &[LocationId],
) -> Vec<Store> {
    let viewpoint = machine.viewpoint(hb, kind);
    locations.iter().map(|&location| machine.oldest_readable(&viewpoint, location)).collect()
}

impl Before {
    pub fn take(stepper: &mut Stepper, scene: &Scene, area: Rect) -> Self {
        let (count, fitting) = (scene.viewed.len(), (usize::from(area.width).saturating_sub(8) / 7).max(1));
        let wanted = stepper
            .machine()
            .location(stepper.thread)
            .and_then(|own| scene.viewed.iter().position(|&location| location == own))
            .unwrap_or(0);
        if stepper.focus == Pane::Views {
            stepper.cursors.sideways = stepper.cursors.sideways.min(count.saturating_sub(1));
        }
        let first =
            if stepper.focus == Pane::Views { stepper.cursors.sideways } else { window(count, fitting, wanted) };
        let columns = first..count.min(first + fitting);
        let (machine, locations) = (&mut stepper.session.machine, &scene.viewed[columns.clone()]);
        let row = |machine: &Machine, thread| row_of(machine, &machine.exact_hb(), ViewKind::Thread(thread), locations);
        let last_step = machine.last_step().map(|id| {
            let (thread, start) = (machine.graph[id].thread(), machine.depth_after(machine.step_count() - 1));
            let (after, taken) = (row(machine, thread), machine.moves().skip(start).collect::<Vec<_>>());
            machine.undo_to(start);
            let before = row(machine, thread);
            machine.force_all(&taken);
            (thread, before, after)
        });
        Self { now: row(machine, stepper.thread), last_step, columns }
    }
}

fn rows(stepper: &Stepper, locations: &[LocationId]) -> Vec<(ViewKind, String, Vec<Store>)> {
    let (machine, mut rows) = (stepper.machine(), Vec::new());
    let (hb, threads) = (machine.exact_hb(), machine.visible_threads());
    for thread in
        threads.clone().skip(window(threads.len(), MOST_THREADS, stepper.thread - threads.start)).take(MOST_THREADS)
    {
        let own = row_of(machine, &hb, ViewKind::Thread(thread), locations);
        let extras = [(ViewKind::Dependent(thread), " +dep"), (ViewKind::AfterFence(thread), " +fence")]
            .map(|(kind, label)| (kind, label.to_owned(), row_of(machine, &hb, kind, locations)));
        rows.push((ViewKind::Thread(thread), machine.thread_name(thread), own.clone()));
        rows.extend(extras.into_iter().filter(|(.., row)| *row != own && !machine.has_finished(thread)));
    }
    let releases = machine.graph.ids().rev().take(200).filter(|&id| {
        machine.graph[id].writes() && hb.released_by(id) != Clock::EMPTY && !machine.graph[id].is_on_object()
    });
    let carriers = releases.take(CARRIERS).map(|id| {
        (
            ViewKind::Carried(id),
            format!("via {}", machine.event_name(id)),
            row_of(machine, &hb, ViewKind::Carried(id), locations),
        )
    });
    rows.extend(carriers);
    rows
}

pub fn draw(stepper: &mut Stepper, scene: &Scene, before: &Before, canvas: &mut Canvas<'_>, area: Rect) {
    let inner = canvas.frame(
        area,
        if area.width > 32 { "Views: oldest readable store" } else { "Views" },
        stepper.focus == Pane::Views,
    );
    if scene.viewed.is_empty() {
        return canvas.paragraph(inner, Role::Dim, "no variable is shared yet");
    }
    let locations = &scene.viewed[before.columns.clone()];
    let (rows, height) = (rows(stepper, locations), usize::from(inner.height).saturating_sub(1));
    let natural = rows.iter().position(|(kind, ..)| *kind == ViewKind::Thread(stepper.thread)).unwrap_or(0);
    let first = window(rows.len(), height, stepper.cursors.place(Pane::Views, natural, rows.len()));
    let (machine, visible) = (stepper.machine(), &rows[first..rows.len().min(first + height)]);
    let mut column = visible.iter().map(|(_, label, _)| width(label)).max().unwrap_or(0) + 1;
    for (row, (kind, label, _)) in visible.iter().enumerate() {
        canvas.put(
            inner,
            0,
            row + 1,
            if *kind == ViewKind::Thread(stepper.thread) {
                Role::Active
            } else if matches!(kind, ViewKind::Thread(_)) {
                Role::Strong
            } else {
                Role::Dim
            },
            label,
        );
    }
    let mut drawn = 0;
    for (index, &location) in locations.iter().enumerate() {
        let text = |store: Store| {
            let value = truncate(&machine.value_at(location, machine.graph.value(location, store)), 14).into_owned();
            store.event().map_or(value.clone(), |id| format!("{}:{value}", machine.event_name(id)))
        };
        let cell = |(kind, _, stores): &(ViewKind, String, Vec<Store>)| match (*kind, stores[index]) {
            (ViewKind::Thread(thread), store) if thread == stepper.thread && store != before.now[index] => {
                (Role::Preview, format!("→{}", text(store)))
            }
            (ViewKind::Thread(thread), store)
                if before
                    .last_step
                    .as_ref()
                    .is_some_and(|(own, old, new)| *own == thread && old[index] != new[index]) =>
            {
                (Role::Changed, text(store) + "*")
            }
            (ViewKind::Thread(_), store) => (Role::Plain, text(store)),
            (_, store) => (Role::Dim, text(store)),
        };
        let cells: Vec<_> =
            std::iter::once((Role::Strong, truncate(&machine.location_name(location), 18).into_owned()))
                .chain(visible.iter().map(cell))
                .collect();
        drawn += usize::from(column + 2 < usize::from(inner.width));
        column = cells
            .iter()
            .enumerate()
            .map(|(row, (role, text))| canvas.put(inner, column, row, *role, text))
            .max()
            .unwrap_or(column)
            + 1;
    }
    let (below, beside) = (rows.len() - first - visible.len(), scene.viewed.len() - drawn);
    let legend = if visible.iter().any(|(kind, ..)| matches!(kind, ViewKind::Carried(_))) {
        "via: what an acquire gets"
    } else {
        ""
    };
    match () {
        () if beside > 0 => canvas.footer(inner, &format!("{beside} more →")),
        () if first + below > 0 => canvas.overflow(inner, first, below),
        () => canvas.footer(inner, legend),
    }
}
