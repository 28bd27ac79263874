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

/// A place in S: after one seq_cst store and before the next.
type Gap = (Option<EventId>, Option<EventId>);

/// The gaps open to each load that has some gap closed to it.
fn restricted_loads(graph: &Graph, hb: &HappensBefore) -> Vec<(EventId, Vec<Gap>)> {
    let is_seq_cst = |id: &EventId| graph[*id].order == Order::SeqCst;
    let gaps = |load: EventId| {
        let source =
            graph[load].source_event().filter(|source| graph[load].kind == Kind::Load && !is_seq_cst(source))?;
        let stores: Vec<EventId> =
            graph.locations[graph[load].location()].stores.iter().copied().filter(is_seq_cst).collect();
        let all = (0..=stores.len()).map(|gap| (gap.checked_sub(1).map(|last| stores[last]), stores.get(gap).copied()));
        let open: Vec<Gap> = all.filter(|(last, _)| last.is_none_or(|last| !hb.holds(graph, source, last))).collect();
        (open.len() <= stores.len()).then_some((load, open))
    };
    graph.threads().iter().flat_map(|thread| &thread.ordered).copied().filter_map(gaps).collect()
}

/// On success `walk.chosen` holds constraints that give every load a place.
pub fn reads_unhidden_stores(graph: &Graph, hb: &HappensBefore, walk: &mut Walk) -> Result<(), Violation> {
    let loads = restricted_loads(graph, hb);
    let (mut tried, mut placed, mut furthest) = (vec![(0, 0); loads.len()], 0, 0);
    while let Some((load, gaps)) = loads.get(placed) {
        furthest = furthest.max(placed);
        let (attempts, kept) = &mut tried[placed];
        if *attempts == 0 {
            *kept = walk.chosen.len();
        }
        walk.chosen.truncate(*kept);
        let Some((last, next)) = gaps.get(*attempts) else {
            *attempts = 0;
            placed = placed.checked_sub(1).ok_or(Violation::HiddenStore(loads[furthest].0))?;
            continue;
        };
        *attempts += 1;
        walk.chosen.extend(last.map(|last| (last, *load)).into_iter().chain(next.map(|next| (*load, next))));
        placed += usize::from(!walk.reaches(graph, hb, *load, *load));
    }
    Ok(())
}
