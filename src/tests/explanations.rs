//! Every forbidden choice gets an argument whose edges exist and really close.

use proptest::prelude::*;
use proptest::sample::select;

use super::generator::{Sketch, sketches};
use super::walk::{Visitor, everywhere};
use super::{compiled, config};
use crate::explain::{self, Link, Relation};
use crate::explore::Objection;
use crate::machine::{Machine, Move};
use crate::model::graph::{Event, EventId, Graph, Kind};
use crate::model::release_sequence::Synchronization;
use crate::model::total_order::Walk;
use crate::model::{LoadBuffering, Model, Rules, Violation};
use crate::program::Order;

fn is_sequenced_before(first: &Event, second: &Event) -> bool {
    first.thread == second.thread && first.index < second.index
}

/// Whether the two are the head and the load themselves or fences beside them, and the load reads from the head on.
fn fits(graph: &Graph, release: EventId, acquire: EventId, how: Synchronization) -> bool {
    let head = &graph[how.head];
    let load = &graph[how.load];
    let release_fits = release == how.head || (graph[release].is_fence() && is_sequenced_before(&graph[release], head));
    let acquire_fits = acquire == how.load || (graph[acquire].is_fence() && is_sequenced_before(load, &graph[acquire]));
    let source = load.source_event().map(|store| &graph[store]);
    let is_read = source.is_some_and(|store| store.shares_location(head) && store.position >= head.position);
    release_fits && acquire_fits && is_read
}

fn exists(machine: &Machine, Link { from, to, relation }: Link) -> bool {
    let graph = &machine.graph;
    let first = &graph[from];
    let second = &graph[to];
    let happens_before = machine.exact_hb().holds(graph, from, to) || first.thread == second.thread;
    match relation {
        Relation::SequencedBefore => is_sequenced_before(first, second),
        Relation::IsReadBy | Relation::IsOnlyReadBy => second.source_event() == Some(from),
        Relation::CoherenceOrderedBefore => {
            first.shares_location(second)
                && graph.rank(first).zip(graph.rank(second)).is_some_and(|(first, second)| first < second)
        }
        Relation::Starts => first.kind == Kind::Spawn(second.thread),
        Relation::IsJoinedBy => second.kind == Kind::Join(first.thread),
        Relation::DependencyOrderedBefore(load) => {
            happens_before
                && first.order.releases()
                && graph[load].order == Order::Consume
                && graph[load].thread == second.thread
        }
        Relation::SynchronizesWith(how) => {
            happens_before && first.order.releases() && second.order.acquires() && fits(graph, from, to, how)
        }
    }
}

fn is_chain(links: &[Link]) -> bool {
    links.windows(2).all(|pair| pair[0].to == pair[1].from)
}

struct Checker;

impl Visitor for Checker {
    fn refused(&mut self, machine: &mut Machine, next: Move, objection: &Objection) {
        let story = explain::objection(machine, next, objection);
        assert!(!explain::objection_in_brief(machine, next, objection).is_empty());
        let links = &story.links;
        let text = story.text();

        machine.force(next);
        assert!(!links.is_empty() && links.iter().all(|link| exists(machine, *link)), "{text}");
        let first = links[0];
        let last = links[links.len() - 1];
        match objection {
            Objection::Misfit(reason) => panic!("an offered move does not fit: {reason}"),
            Objection::Rule(Violation::Atomicity { update, .. }) => {
                assert!(is_chain(links) && last.to == *update, "{text}")
            }
            Objection::Rule(Violation::HiddenStore(load)) => {
                assert!(is_chain(&links[..links.len() - 1]) && (last.from, last.to) == (first.from, *load), "{text}")
            }
            _ => assert!(is_chain(links) && last.to == first.from, "{text}"),
        }
        machine.undo();
    }

    fn reached(&mut self, machine: &mut Machine) {
        if machine.judge().is_ok()
            && let Some(last) = machine.graph.ids().next_back()
        {
            assert_pairs_are_explained(machine, last);
            assert_order_meets_constraints(machine);
        }
    }
}

/// Whatever is said of an earlier step and the last is so, and a chain leads to the last from each that happens before
/// it.
fn assert_pairs_are_explained(machine: &Machine, last: EventId) {
    let hb = machine.exact_hb();
    let setup = machine.graph.events.len() - machine.depth();
    for other in machine.graph.ids().skip(setup).filter(|&other| other != last) {
        let story = explain::relate(machine, other, last);
        let links = &story.links;
        assert!(links.iter().all(|link| exists(machine, *link)), "{}", story.text());
        if hb.holds(&machine.graph, other, last) {
            let length = links.iter().position(|link| link.to == last).map_or(0, |end| end + 1);
            assert!(length > 0 && links[0].from == other && is_chain(&links[..length]), "{}", story.text());
        }
    }
}

fn assert_order_meets_constraints(machine: &mut Machine) {
    let order = machine.total_order();
    let hb = machine.exact_hb();
    for (index, &later) in order.iter().enumerate() {
        for &earlier in &order[..index] {
            assert!(!Walk::default().reaches(&machine.graph, &hb, later, earlier), "S is out of order");
        }
    }
}

fn check_everywhere(sketch: &Sketch, rules: Rules) {
    let mut machine = Machine::new(compiled(&sketch.text()), rules);
    everywhere(&mut machine, &mut Checker);
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn forbidden_choices_in_order_are_explained(sketch in sketches(7), model in select(&Model::DISTINCT[..])) {
        check_everywhere(&sketch, Rules { model, load_buffering: LoadBuffering::Off });
    }

    #[test]
    fn forbidden_choices_after_guesses_are_explained(sketch in sketches(4), model in select(&Model::DISTINCT[..3])) {
        check_everywhere(&sketch, Rules { model, load_buffering: LoadBuffering::On });
    }
}
