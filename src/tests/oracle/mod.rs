//! A brute-force checker that shares nothing with `model`.
//!
//! `runs` lists the ways that each thread can go alone. This file tries every reads-from and every modification order
//! on each combination of them, and `rules` judges the result, with each rule written as `relation`s on the whole
//! graph.

mod relation;
mod rules;
mod runs;

use std::collections::BTreeSet;

use self::relation::{Relation, permutations};
use self::rules::Graph;
use self::runs::{Event, Run};
use super::generator::{LOCATIONS, Sketch};
use crate::model::Model;

/// What a set of executions comes to.
#[derive(Debug, Default, PartialEq)]
pub struct Summary {
    pub executions: u64,
    /// Every register in order, then `x` and `y`.
    pub outcomes: BTreeSet<Vec<u64>>,
    pub races: bool,
}

impl Summary {
    pub fn add(&mut self, outcome: Vec<u64>, races: bool) {
        self.executions += 1;
        self.outcomes.insert(outcome);
        self.races |= races;
    }
}

#[derive(Default)]
pub struct Verdicts {
    /// No cycle in sequenced-before and reads-from.
    pub in_order: Summary,
    /// No cycle in dependencies and reads-from.
    pub at_least: Summary,
    /// All that the rules allow.
    pub axioms: Summary,
}

impl Verdicts {
    fn add(&mut self, graph: &Graph<'_>, outcome: Vec<u64>, races: bool) {
        if graph.is_in_program_order() {
            self.in_order.add(outcome.clone(), races);
        }
        if graph.respects_dependencies() {
            self.at_least.add(outcome.clone(), races);
        }
        self.axioms.add(outcome, races);
    }
}

pub fn brute_force(sketch: &Sketch, model: Model) -> Verdicts {
    let mut verdicts = Verdicts::default();
    let ways = sketch.0.iter().enumerate().map(|(thread, statements)| Run::all(thread, statements));
    for runs in product(ways) {
        try_every_graph(&runs, model, &mut verdicts);
    }
    verdicts
}

/// The first events are the initial values, each numbered as its location is.
fn try_every_graph(runs: &[Run], model: Model, verdicts: &mut Verdicts) {
    let initial = (0..LOCATIONS.len()).map(Event::initial);
    let events: Vec<Event> = initial.chain(runs.iter().flat_map(|run| run.events.iter().copied())).collect();
    let registers: Vec<u64> = runs.iter().flat_map(|run| run.registers.iter().copied()).collect();

    for sources in product((0..events.len()).map(|load| possible_sources(&events, load))) {
        let rf = Relation::of(events.len(), |store, load| sources[load] == Some(store));
        for orders in product((0..LOCATIONS.len()).map(|location| modification_orders(&events, location))) {
            let graph = Graph::new(&events, rf, Relation::in_order(events.len(), &orders));
            let Some(races) = graph.judge(model) else { continue };
            let finals = orders.iter().filter_map(|order| events[*order.last()?].written);
            let outcome = registers.iter().copied().chain(finals).collect();
            verdicts.add(&graph, outcome, races);
        }
    }
}

/// Only `None` for an event that does not read.
fn possible_sources(events: &[Event], load: usize) -> Vec<Option<usize>> {
    let Event { location, read, .. } = events[load];
    if read.is_none() {
        return vec![None];
    }
    let suits = |&store: &usize| store != load && events[store].location == location && events[store].written == read;
    (0..events.len()).filter(suits).map(Some).collect()
}

/// Each begins with the initial value.
fn modification_orders(events: &[Event], location: usize) -> Vec<Vec<usize>> {
    let is_store = |&id: &usize| events[id].location == Some(location) && events[id].written.is_some();
    let stores: Vec<usize> = (LOCATIONS.len()..events.len()).filter(is_store).collect();
    permutations(&stores).into_iter().map(|order| [vec![location], order].concat()).collect()
}

/// Every way to take one from each list.
fn product<T: Clone>(lists: impl Iterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    let mut ways = vec![Vec::new()];
    for options in lists {
        let mut longer = Vec::new();
        for start in &ways {
            longer.extend(options.iter().map(|option| [&start[..], std::slice::from_ref(option)].concat()));
        }
        ways = longer;
    }
    ways
}
