//! Before C++20 ([atomics.order]): a seq_cst load may read a store that is not seq_cst only if that store does not
//! happen before the last seq_cst store that precedes the load in S.
//!
//! That leaves the load a choice of places in S, and a later store can open a new one, so the rule is tried only on
//! whole graphs.

use super::Violation;
use super::graph::{EventId, Graph, Kind};
use super::happens_before::HappensBefore;
use super::total_order::Walk;
use crate::program::Order;

/// A place in S, between two seq_cst stores to one location.
#[derive(Clone, Copy)]
struct Gap {
    after: Option<EventId>,
    before: Option<EventId>,
}

/// A load that has some gap closed to it, and the search for its place among the others.
struct Restricted {
    load: EventId,
    open: Vec<Gap>,
    /// How many of the open gaps have been tried since an earlier load last moved.
    tried: usize,
    /// How many constraints the earlier loads have chosen.
    chosen_before: usize,
}

/// `None` unless the seq_cst event is a load that has some gap closed to it.
fn restricted(graph: &Graph, hb: &HappensBefore, load: EventId) -> Option<Restricted> {
    let is_seq_cst = |id: &EventId| graph[*id].order == Order::SeqCst;
    let source = graph[load].source_event()?;
    if graph[load].kind != Kind::Load || is_seq_cst(&source) {
        return None;
    }

    let stores: Vec<EventId> =
        graph.locations[graph[load].location()].stores.iter().copied().filter(is_seq_cst).collect();
    let gap = |index: usize| Gap { after: stores[..index].last().copied(), before: stores.get(index).copied() };
    let is_open = |gap: &Gap| gap.after.is_none_or(|store| !hb.holds(graph, source, store));
    let open: Vec<Gap> = (0..=stores.len()).map(gap).filter(is_open).collect();
    (open.len() <= stores.len()).then_some(Restricted { load, open, tried: 0, chosen_before: 0 })
}

/// Places the loads one after another, and goes back when one has no place left. On success `walk.chosen` holds
/// constraints that give every load a place.
pub fn reads_unhidden_stores(graph: &Graph, hb: &HappensBefore, walk: &mut Walk) -> Result<(), Violation> {
    let ordered = graph.threads().iter().flat_map(|thread| &thread.ordered);
    let mut loads: Vec<Restricted> = ordered.filter_map(|&id| restricted(graph, hb, id)).collect();
    let mut placed = 0;
    let mut furthest = 0;
    while let Some(next) = loads.get_mut(placed) {
        furthest = furthest.max(placed);
        if next.tried == 0 {
            next.chosen_before = walk.chosen.len();
        }
        walk.chosen.truncate(next.chosen_before);

        let Some(&gap) = next.open.get(next.tried) else {
            next.tried = 0;
            placed = placed.checked_sub(1).ok_or(Violation::HiddenStore(loads[furthest].load))?;
            continue;
        };
        next.tried += 1;
        if try_gap(graph, hb, walk, next.load, gap) {
            placed += 1;
        }
    }
    Ok(())
}

/// Adds the constraints that put the load in the gap. False if they close a cycle.
fn try_gap(graph: &Graph, hb: &HappensBefore, walk: &mut Walk, load: EventId, gap: Gap) -> bool {
    if let Some(store) = gap.after {
        walk.chosen.push((store, load));
    }
    if let Some(store) = gap.before {
        walk.chosen.push((load, store));
    }
    !walk.reaches(graph, hb, load, load)
}
