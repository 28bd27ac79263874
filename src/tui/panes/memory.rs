//! Each location's stores in modification order, with release sequences and where each thread's view is.

use ratatui::layout::Rect;

use super::Scene;
use crate::machine::{Machine, ViewKind, Viewpoint};
use crate::model::clock::Clock;
use crate::model::graph::{LocationId, Store};
use crate::model::release_sequence::{Precision, heads_within, releaser};
use crate::text::{truncate, width};
use crate::tui::canvas::{Canvas, Hit, Spans, window};
use crate::tui::pane::Pane;
use crate::tui::stepper::Stepper;
use crate::tui::theme::Role;

const MOST_VIEWERS: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Membership {
    Outside,
    Heads,
    Continues,
}

fn membership(machine: &Machine, store: Store) -> Membership {
    let (graph, Some(id)) = (&machine.graph, store.event()) else { return Membership::Outside };
    let is_released = |head| releaser(graph, head).is_some();
    let follows_head =
        heads_within(graph, id, Precision::Exact, 16).into_iter().any(|head| head != id && is_released(head));
    match () {
        () if graph[id].is_on_object() => Membership::Outside,
        () if follows_head
            || graph[id].source_event().is_some_and(|source| machine.hb.released_by(source) != Clock::EMPTY) =>
        {
            Membership::Continues
        }
        () if graph[id].is_atomic() && is_released(id) => Membership::Heads,
        () => Membership::Outside,
    }
}

/// One store as it is drawn, with what joins it to the next.
struct Slot {
    spans: Spans,
    viewers: String,
    membership: Membership,
}

impl Slot {
    fn width(&self) -> usize {
        self.spans.iter().map(|(_, text)| width(text)).sum()
    }
}

fn slot(machine: &Machine, scene: &Scene, location: LocationId, position: u32, views: &[(String, Store)]) -> Slot {
    let place = &machine.graph.locations[location];
    let store = place.store_at(position);
    let (own, next) = (
        membership(machine, store),
        if position < place.last_position() {
            membership(machine, place.store_at(position + 1))
        } else {
            Membership::Outside
        },
    );
    let is_read = scene.preview.is_some_and(|id| {
        machine.graph[id].is_access()
            && machine.graph[id].location() == location
            && machine.graph[id].source == Some(store)
    });
    let (role, mark) = store.event().map_or((Role::Plain, ' '), |id| scene.emphasis(machine.principal(id)));
    let value = truncate(&machine.value_at(location, machine.graph.value(location, store)), 20).into_owned();
    let text = store
        .event()
        .map_or(value.clone(), |id| format!("{}:{value}{}", machine.event_name(id), mark.to_string().trim()));
    let open = if own == Membership::Heads { "[" } else { "" };
    let close = if own != Membership::Outside && next != Membership::Continues { "]" } else { "" };
    let viewers: Vec<&str> = views.iter().filter(|(_, view)| *view == store).map(|(name, _)| name.as_str()).collect();
    let viewers = match viewers.len() {
        count if count == views.len() && count > 2 => "all".into(),
        4.. => format!("{} +{}", viewers[0], viewers.len() - 1),
        _ => viewers.join(" "),
    };
    // The line to the next store is long enough for the names under this one.
    let length = width(&viewers).saturating_sub(width(&text) + open.len() + close.len() + 1).max(1);
    let join = match next {
        _ if position == place.last_position() => (Role::Dim, String::new()),
        Membership::Continues => (Role::Synchronized, format!(" {} ", "═".repeat(length))),
        _ => (Role::Dim, format!(" {} ", "─".repeat(length))),
    };
    let spans = vec![
        (Role::Synchronized, open.into()),
        (if is_read && role == Role::Plain { Role::Preview } else { role }, text),
        (Role::Synchronized, close.into()),
        join,
    ];
    Slot { spans, viewers, membership: own }
}

/// The stores that fit, ending at `last`, and how many older ones do not.
fn slots(
    machine: &Machine,
    scene: &Scene,
    location: LocationId,
    last: u32,
    views: &[(String, Store)],
    room: usize,
) -> (Vec<Slot>, u32) {
    let (mut slots, mut used) = (Vec::new(), 0);
    for position in (0..=last).rev() {
        let slot = slot(machine, scene, location, position, views);
        used += slot.width();
        if !slots.is_empty() && used + if position > 0 { position.to_string().len() + 2 } else { 0 } > room {
            return (slots, position + 1);
        }
        slots.insert(0, slot);
    }
    (slots, 0)
}

pub fn draw(stepper: &mut Stepper, scene: &Scene, canvas: &mut Canvas<'_>, area: Rect) {
    let is_focused = stepper.focus == Pane::Memory;
    let inner =
        canvas.frame(area, if area.width > 34 { "Memory, in modification order" } else { "Memory" }, is_focused);
    let (machine, count) = (&stepper.session.machine, scene.locations.len());
    let hb = machine.exact_hb();
    let viewpoints: Vec<(String, Viewpoint)> = machine
        .visible_threads()
        .take(MOST_VIEWERS)
        .map(|thread| (machine.thread_name(thread), machine.viewpoint(&hb, ViewKind::Thread(thread))))
        .collect();
    let touched = scene.preview.or(scene.last).map(|id| &machine.graph[id]).filter(|event| event.is_access());
    let natural = touched
        .and_then(|event| scene.locations.iter().position(|&location| location == event.location()))
        .unwrap_or(0);
    let (cursor, height) = (stepper.cursors.place(Pane::Memory, natural, count), usize::from(inner.height));
    let rows_each = (height / count.max(1)).clamp(1, 3);
    let first = window(count, height / rows_each, cursor);
    let shown: Vec<_> = scene
        .locations
        .iter()
        .copied()
        .enumerate()
        .skip(first)
        .take(height / rows_each)
        .map(|(index, location)| (index, location, machine.location_name(location)))
        .collect();
    let name_width =
        shown.iter().map(|(.., name)| width(name)).max().unwrap_or(0).min(usize::from(inner.width) / 2) + 2;
    let mut has_sequence = false;

    for (row, (index, location, name)) in (0..).step_by(rows_each).zip(&shown) {
        let is_selected = is_focused && *index == cursor;
        let mark = if stepper.breakpoints.locations.contains(name) {
            "●"
        } else if is_selected {
            "▶"
        } else {
            " "
        };
        canvas.put(
            inner,
            0,
            row,
            if is_selected { Role::Selected } else { Role::Strong },
            &truncate(&format!("{mark}{name}"), name_width - 1),
        );
        canvas.hit_row(inner, row, Hit::Row(Pane::Memory, *index));
        let views: Vec<_> = viewpoints
            .iter()
            .filter(|_| !machine.is_object(*location))
            .map(|(thread, viewpoint)| (thread.clone(), machine.oldest_readable(viewpoint, *location)))
            .collect();
        let (newest, room) =
            (machine.graph.locations[*location].last_position(), usize::from(inner.width).saturating_sub(name_width));
        let mut last = newest;
        if is_selected {
            stepper.cursors.sideways = stepper.cursors.sideways.min(newest as usize);
            last -= stepper.cursors.sideways as u32;
        }
        let (mut slots, mut folded) = self::slots(
            machine,
            scene,
            *location,
            last,
            &views,
            room.saturating_sub(if last < newest { 8 } else { 0 }),
        );
        if let Some(wanted) = touched
            .filter(|event| event.location() == *location && !is_selected)
            .and_then(|event| machine.graph.observed_position(event))
            .filter(|&position| position < folded)
        {
            last = wanted;
            (slots, folded) = self::slots(machine, scene, *location, last, &views, room.saturating_sub(8));
        }
        let mut column = canvas.put(
            inner,
            name_width,
            row,
            Role::Dim,
            &if folded > 0 { format!("{folded}… ") } else { String::new() },
        );
        let mut sequence_start = None;
        for slot in &slots {
            let start = column;
            column = slot.spans.iter().fold(column, |column, (role, text)| canvas.put(inner, column, row, *role, text));
            if rows_each > 1 {
                canvas.put(inner, start, row + 1, Role::Dim, &slot.viewers);
            }
            has_sequence |= slot.membership != Membership::Outside;
            sequence_start =
                if slot.membership == Membership::Continues { sequence_start.or(Some(start)) } else { Some(start) };
            if let (Some(from), true) = (sequence_start, rows_each > 2 && slot.membership == Membership::Continues) {
                canvas.put(
                    inner,
                    from,
                    row + 2,
                    Role::Synchronized,
                    &format!("╰{:─^1$}╯", " release sequence ", (column - from).saturating_sub(2)),
                );
            }
        }
        canvas.put(
            inner,
            column,
            row,
            Role::Dim,
            &if last < newest { format!(" …{}", newest - last) } else { String::new() },
        );
    }
    match () {
        () if count == 0 => canvas.paragraph(inner, Role::Dim, "nothing is shared yet"),
        () if shown.len() < count => canvas.overflow(inner, first, count - first - shown.len()),
        () => canvas.footer(inner, if has_sequence { "[ ═ ] release sequence" } else { "" }),
    }
}
