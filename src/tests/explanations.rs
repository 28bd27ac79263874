//! Every forbidden choice gets an argument whose edges exist and really close.

use proptest::prelude::*;
use proptest::sample::select;

use super::generator::sketches;
use super::walk::{Visitor, everywhere};
use super::{compiled, config};
use crate::explain::{self, Link, Relation};
use crate::explore::Objection;
use crate::machine::{Machine, Move};
use crate::model::graph::{EventId, Graph, Kind};
use crate::model::total_order::Walk;
use crate::model::{LoadBuffering, Model, Rules, Violation};
use crate::program::Order;

fn is_or_is_fence_before(graph: &Graph, fence: EventId, access: EventId, order: std::cmp::Ordering) -> bool {
    fence == access
        || (graph[fence].is_fence()
            && graph[fence].thread == graph[access].thread
            && graph[fence].index.cmp(&graph[access].index) == order)
}

fn exists(machine: &Machine, Link { from, to, relation }: Link) -> bool {
    let (graph, first, second) = (&machine.graph, &machine.graph[from], &machine.graph[to]);
    let happens_before = machine.exact_hb().holds(graph, from, to) || first.thread == second.thread;
    match relation {
        Relation::SequencedBefore => first.thread == second.thread && first.index < second.index,
        Relation::IsReadBy => second.source_event() == Some(from),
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
            let ends_fit = is_or_is_fence_before(graph, from, how.head, std::cmp::Ordering::Less)
                && is_or_is_fence_before(graph, to, how.load, std::cmp::Ordering::Greater);
            let is_read = graph[how.load].source_event().is_some_and(|store| {
                graph[store].shares_location(&graph[how.head]) && graph[store].position >= graph[how.head].position
            });
            happens_before && first.order.releases() && second.order.acquires() && ends_fit && is_read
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
        let (links, text) = (&story.links, story.text());
        machine.force(next);
        assert!(!links.is_empty() && links.iter().all(|link| exists(machine, *link)), "{text}");
        let (first, last) = (links[0], links[links.len() - 1]);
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

    /// Each pair is explained exactly when it is ordered, and the S that is shown meets every constraint.
    fn reached(&mut self, machine: &mut Machine) {
        let (Some(last), true) = (machine.graph.ids().next_back(), machine.judge().is_ok()) else { return };
        let order = machine.total_order();
        let hb = machine.exact_hb();
        for other in
            machine.graph.ids().skip(machine.graph.events.len() - machine.depth()).filter(|&other| other != last)
        {
            let story = explain::relate(machine, other, last);
            assert!(story.links.iter().all(|link| exists(machine, *link)), "{}", story.text());
            if hb.holds(&machine.graph, other, last) {
                let length = story.links.iter().position(|link| link.to == last).map_or(0, |end| end + 1);
                assert!(
                    length > 0 && story.links[0].from == other && is_chain(&story.links[..length]),
                    "{}",
                    story.text()
                );
            }
        }
        for (index, &later) in order.iter().enumerate() {
            assert!(
                order[..index].iter().all(|&earlier| !Walk::default().reaches(&machine.graph, &hb, later, earlier)),
                "S is out of order"
            );
        }
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn forbidden_choices_in_order_are_explained(sketch in sketches(7), model in select(&Model::DISTINCT[..])) {
        everywhere(&mut Machine::new(compiled(&format!("{sketch:?}")), Rules { model, load_buffering: LoadBuffering::Off }), &mut Checker);
    }

    #[test]
    fn forbidden_choices_after_guesses_are_explained(sketch in sketches(4), model in select(&Model::DISTINCT[..3])) {
        everywhere(&mut Machine::new(compiled(&format!("{sketch:?}")), Rules { model, load_buffering: LoadBuffering::On }), &mut Checker);
    }
}
