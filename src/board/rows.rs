//! Puts each step in a row: below its thread's last one, and no higher than what it reads or synchronizes with.
//!
//! A step goes beside its cause when a straight arrow can join them. Steps are placed in the order in which they were
//! taken, so a new one moves none of the others.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Node;
use super::columns::Columns;
use crate::scene::diagram::{Edge, Place, Step};

pub struct Rows<'d> {
    /// In the order of the steps.
    pub slots: Vec<Slot<'d>>,
    /// Of each row's tallest node.
    pub heights: Vec<usize>,
}

#[derive(Clone, Copy)]
pub struct Slot<'d> {
    pub step: &'d Step,
    pub lane: usize,
    pub row: usize,
}

impl<'d> Rows<'d> {
    pub fn of(steps: &[&'d Step], edges: &[Edge], columns: &Columns<'d>) -> Self {
        let causes = causes(steps, edges);
        let mut rows = Self { slots: Vec::new(), heights: Vec::new() };
        let mut first_free = vec![0; columns.count()];
        // The stretches of a row, each from a lane to the next, that have an arrow already.
        let mut arrows: FxHashSet<(usize, usize)> = FxHashSet::default();
        let mut taken: FxHashSet<(usize, usize)> = FxHashSet::default();

        for &step in steps {
            let lane = columns.lane_of(step);
            let own_causes = causes.get(&step.place).into_iter().flatten();
            let lowest =
                own_causes.filter_map(|&place| rows.slot(place)).max_by_key(|cause| (cause.row, cause.step.place));

            let mut row = first_free[lane];
            if let Some(cause) = lowest.filter(|cause| cause.row >= row) {
                let stretch = lane.min(cause.lane)..lane.max(cause.lane);
                let is_clear = stretch.clone().all(|lane| !arrows.contains(&(cause.row, lane)))
                    && stretch.clone().skip(1).all(|lane| !taken.contains(&(cause.row, lane)));
                row = cause.row + usize::from(!is_clear);
                if is_clear {
                    arrows.extend(stretch.map(|lane| (row, lane)));
                }
            }
            // An arrow may pass through the lane here.
            while lane > 0 && arrows.contains(&(row, lane - 1)) && arrows.contains(&(row, lane)) {
                row += 1;
            }

            taken.insert((row, lane));
            first_free[lane] = row + 1;
            rows.add(Slot { step, lane, row }, &columns.node(step));
        }
        rows
    }

    fn add(&mut self, slot: Slot<'d>, node: &Node<'_>) {
        self.heights.resize(self.heights.len().max(slot.row + 1), 1);
        self.heights[slot.row] = self.heights[slot.row].max(node.area.height);
        self.slots.push(slot);
    }

    pub fn index_of(&self, place: Place) -> Option<usize> {
        self.slots.binary_search_by_key(&place, |slot| slot.step.place).ok()
    }

    fn slot(&self, place: Place) -> Option<Slot<'d>> {
        Some(self.slots[self.index_of(place)?])
    }

    /// Before any wire has asked for more.
    pub fn height(&self, spacing: usize) -> usize {
        self.heights.iter().sum::<usize>() + spacing * self.heights.len().saturating_sub(1)
    }
}

/// For each step, those that it should not stand above. Where a load reads a later store there is no such arrangement,
/// and the threads stand side by side.
fn causes(steps: &[&Step], edges: &[Edge]) -> FxHashMap<Place, Vec<Place>> {
    let drawn = edges.iter().filter(|edge| edge.kind.is_causal()).map(|edge| (edge.from, edge.to));
    let readings = steps.iter().filter_map(|step| Some((step.source?, step.place)));
    let mut causes: FxHashMap<Place, Vec<Place>> = FxHashMap::default();
    for (cause, effect) in drawn.chain(readings) {
        if cause > effect {
            return FxHashMap::default();
        }
        causes.entry(effect).or_default().push(cause);
    }
    causes
}
