//! The execution graph: a column for each thread, a row for each step, and arrows into the events that read.

use ratatui::layout::Rect;

use super::Scene;
use crate::explain::Relation;
use crate::model::graph::{EventId, Kind, Store, ThreadId};
use crate::model::race::Rival;
use crate::model::release_sequence::{Precision, consumed_stores, synchronizations};
use crate::text::{truncate, width};
use crate::tui::canvas::{Canvas, Hit, window};
use crate::tui::pane::Pane;
use crate::tui::stepper::Stepper;
use crate::tui::theme::Role;

/// The room that the last column keeps for its labels.
const LABEL_ROOM: usize = 28;
const TIGHTEST: usize = 4;

struct Arrow {
    from: EventId,
    role: Role,
    /// The line, and its ends on a column to the left and to the right.
    strokes: [&'static str; 3],
}

const READS: [&str; 3] = ["─", "├", "┤"];
const SYNCHRONIZES: [&str; 3] = ["═", "╞", "╡"];
const ORDERS: [&str; 3] = ["┄", "├", "┤"];

/// The edges into an event from other threads. Those that matter more come later, and are drawn on top.
fn arrows(stepper: &Stepper, id: EventId) -> Vec<Arrow> {
    let (graph, event) = (&stepper.machine().graph, &stepper.machine().graph[id]);
    let started = graph.threads()[event.thread()].spawned_by.filter(|&spawn| {
        stepper.machine().grouping_of(id).number == 1
            && stepper.machine().visible_threads().contains(&graph[spawn].thread())
    });
    let joined = if let Kind::Join(child) = event.kind {
        graph.threads()[usize::from(child)].events.last().copied()
    } else {
        None
    };
    let read = event.source_event().filter(|_| stepper.machine().shows_source(id)).map(|from| Arrow {
        from,
        role: Role::Plain,
        strokes: READS,
    });
    let consumed = consumed_stores(graph, id, Precision::Monotonic).first().map(|&from| Arrow {
        from,
        role: Role::Synchronized,
        strokes: ORDERS,
    });
    let synchronized =
        [started, joined, synchronizations(graph, id, 16).next().map(|how| how.release)].into_iter().flatten();
    let explained = stepper
        .why
        .iter()
        .flat_map(|why| &why.explanation.links)
        .filter(|link| link.from.max(link.to) < graph.next_id() && stepper.machine().are_one_step(link.to, id))
        .map(|link| Arrow {
            from: link.from,
            role: Role::Changed,
            strokes: match link.relation {
                Relation::IsReadBy => READS,
                Relation::CoherenceOrderedBefore | Relation::DependencyOrderedBefore(_) => ORDERS,
                _ => SYNCHRONIZES,
            },
        });
    let mut arrows: Vec<Arrow> = read
        .into_iter()
        .chain(consumed)
        .chain(synchronized.map(|from| Arrow { from, role: Role::Synchronized, strokes: SYNCHRONIZES }))
        .chain(explained)
        .collect();
    arrows.retain(|arrow| graph[arrow.from].thread != event.thread);
    arrows.reverse();
    let mut seen = rustc_hash::FxHashSet::default();
    arrows.retain(|arrow| seen.insert(arrow.from));
    // The longer one first, so that both ends show.
    arrows.sort_by_key(|arrow| std::cmp::Reverse(graph[arrow.from].thread.abs_diff(event.thread)));
    arrows
}

pub fn draw(stepper: &mut Stepper, scene: &Scene, canvas: &mut Canvas<'_>, area: Rect) {
    let is_focused = stepper.focus == Pane::Graph && stepper.why.is_none();
    let inner = canvas.frame(area, "Execution graph", is_focused);
    let (count, height) = (stepper.machine().step_count(), usize::from(inner.height).saturating_sub(1));
    let row_of = |id: &EventId| stepper.machine().step_starts().partition_point(|start| start <= id).saturating_sub(1);
    let real = count - usize::from(scene.preview.is_some());
    let natural = scene.lit.iter().map(row_of).min().map_or(real.saturating_sub(1), |earliest| earliest + height / 2);
    let cursor = stepper.cursors.place(Pane::Graph, natural, real);
    let first = window(count, height, if cursor + 1 >= real && scene.lit.is_empty() { count } else { cursor });

    let (machine, threads) = (stepper.machine(), stepper.machine().visible_threads());
    let span = usize::from(inner.width).saturating_sub(LABEL_ROOM + 1);
    let shown = threads.len().min(span / TIGHTEST + 1);
    let wanted = machine
        .step_starts()
        .get(cursor)
        .filter(|_| is_focused)
        .map_or(stepper.thread, |&id| machine.graph[id].thread());
    let (leftmost, pitch) = (
        threads.start + window(threads.len(), shown, wanted - threads.start),
        (span / shown.saturating_sub(1).max(1)).min(34),
    );
    let column = |thread: ThreadId| 1 + (thread.clamp(leftmost, leftmost + shown - 1) - leftmost) * pitch;
    for thread in leftmost..leftmost + shown {
        let heading = truncate(&machine.thread_name(thread), pitch.max(TIGHTEST)).to_string();
        canvas.put(
            inner,
            // A heading that fills its column would run into the next one.
            column(thread) - usize::from(width(&heading) >= pitch),
            0,
            if thread == stepper.thread { Role::Active } else { Role::Strong },
            &heading,
        );
    }
    for (row, index) in (1..).zip((first..count).take(height)) {
        let id = machine.principal(machine.step_starts()[index]);
        let (event, is_selected) = (&machine.graph[id], is_focused && index == cursor && Some(id) != scene.preview);
        (leftmost..leftmost + shown)
            .filter(|&thread| machine.graph.threads()[thread].spawned_by < Some(id))
            .for_each(|thread| _ = canvas.put(inner, column(thread), row, Role::Dim, "│"));
        let (role, mark) = if stepper.cursors.marked == Some(id) { (Role::Lit, '●') } else { scene.emphasis(id) };
        let note = match event.source {
            None if event.reads() => " (debt)",
            Some(Store::Initial) if machine.shows_source(id) => " (init)",
            _ => "",
        };
        let races = scene.findings.iter().any(|finding| {
            finding.race.is_some_and(|race| {
                let is_first = matches!(race.first, Rival::Event(first) if machine.are_one_step(first, id));
                is_first || machine.are_one_step(race.second, id)
            })
        });
        let owner = if (leftmost..leftmost + shown).contains(&event.thread()) {
            String::new()
        } else {
            machine.thread_name(event.thread()) + " "
        };
        let label = format!(
            "{owner}{} {}{note}{}",
            machine.event_name(id),
            machine.event_label(id),
            if races { " RACE" } else { "" }
        );
        let (at, mut end) = (column(event.thread()), column(event.thread()) + width(&label));
        for Arrow { from, role, strokes: [line, left_end, right_end] } in arrows(stepper, id) {
            let (source, name) = (column(machine.graph[from].thread()), machine.event_name(from));
            match (at.checked_sub(source + width(&name) + 2), source.checked_sub(end + width(&name) + 2)) {
                (Some(length), _) => {
                    _ = canvas.put(inner, source, row, role, &format!("{left_end}{name}{}▶", line.repeat(length)))
                }
                (_, Some(length)) => {
                    _ = canvas.put(inner, end + 1, row, role, &format!("◀{}{name}{right_end}", line.repeat(length)))
                }
                _ => end = canvas.put(inner, end, row, role, &format!(" ◀{line}{name}")),
            }
        }
        canvas.put(inner, 0, row, role, &if is_selected { '▶' } else { mark }.to_string());
        canvas.put(
            inner,
            at,
            row,
            if is_selected {
                Role::Selected
            } else if races && role == Role::Plain {
                Role::Bad
            } else {
                role
            },
            &label,
        );
        canvas.hit_row(inner, row, Hit::Row(Pane::Graph, index));
    }
    let hidden =
        if count > height { format!("steps {}-{} of {count} · ", first + 1, first + height) } else { String::new() };
    canvas.footer(inner, &format!("{hidden}─▶ read by  ═▶ synchronizes with"));
}
