//! What has changed between two models, as far as it bears on one argument.

use crate::explain::link::{Link, Relation};
use crate::machine::Machine;
use crate::model::graph::Kind;
use crate::model::{Model, Violation};
use crate::program::Order;

const CONSUME_IS_ACQUIRE: &str = "In C++26 consume became acquire, as it is in RC11. Until then it ordered only what \
                                  carries a dependency from the load.";
const CONSUME_NEEDS_HEAD: &str = "Until C++17 a consume load could read any store of a release sequence. Since C++20 it must read the release itself.";
const OWN_STORES: &str = "Until C++17, and in RC11, a thread's own later stores continue its release sequence. C++20 \
                          took that out, and kept only read-modify-writes.";
const UNBROKEN_SEQUENCE: &str = "Until C++17 another thread's store ends a release sequence. In RC11 the head's own later stores still continue it.";
const OLD_ORDER: &str = "Until C++17 the order S had to agree with all of happens-before. C++20 asks that only of \
                         \"strongly happens before\".";
const NEW_ORDER: &str =
    "C++20 reworded the order S, which now follows coherence order, and through seq_cst fences too.";
const REPAIRED_ORDER: &str = "RC11 has rules of its own for the order S, close to those that C++20 then adopted.";
const NO_BUFFERING: &str = "RC11 and interleaving forbid every load-buffering cycle. No revision of C++ does.";
const INTERLEAVING: &str = "Under interleaving every access acts as seq_cst, whatever its order.";

/// `machine` has, under the model that lacks a result, the execution that gets there under `other`. `links` and
/// `broken` are what stands in its way.
pub fn what_changed(
    machine: &Machine,
    other: Model,
    links: &[Link],
    broken: Option<&Violation>,
) -> Option<&'static str> {
    let own = machine.rules.model;
    let any = |is_so: fn(&Machine, &Link) -> bool| links.iter().any(|link| is_so(machine, link));
    let is_about_order = matches!(broken, Some(Violation::TotalOrder(_) | Violation::HiddenStore(_)));

    if matches!(broken, Some(Violation::LoadBuffering(_))) && !own.allows_load_buffering() {
        Some(NO_BUFFERING)
    } else if other.has_consume() && any(acquires_by_consume) {
        Some(CONSUME_IS_ACQUIRE)
    } else if own == Model::Sc {
        Some(INTERLEAVING)
    } else if any(reads_own_later_store) {
        Some(if other.is_before_cpp20() { UNBROKEN_SEQUENCE } else { OWN_STORES })
    } else if own.is_before_cpp20() && other.has_consume() && any(consumes_through_sequence) {
        Some(CONSUME_NEEDS_HEAD)
    } else if !is_about_order {
        None
    } else if own == Model::Rc11 || (other == Model::Rc11 && !own.is_before_cpp20()) {
        Some(REPAIRED_ORDER)
    } else {
        Some(if own.is_before_cpp20() { OLD_ORDER } else { NEW_ORDER })
    }
}

fn acquires_by_consume(machine: &Machine, link: &Link) -> bool {
    matches!(link.relation, Relation::SynchronizesWith(_))
        && machine.graph[link.to].reads()
        && machine.request_of(link.to).order == Order::Consume
}

/// Whether it synchronizes through a store that is in the release sequence only for being the head's thread's.
fn reads_own_later_store(machine: &Machine, link: &Link) -> bool {
    let graph = &machine.graph;
    let Relation::SynchronizesWith(how) = link.relation else { return false };
    let sources = std::iter::successors(graph[how.load].source_event(), |&store| graph[store].source_event());
    let mut after_head = sources.take(graph.events.len()).take_while(|&store| store != how.head);
    after_head.any(|store| graph[store].kind == Kind::Store)
}

fn consumes_through_sequence(machine: &Machine, link: &Link) -> bool {
    let Relation::DependencyOrderedBefore(load) = link.relation else { return false };
    machine.graph[load].source_event() != Some(link.from)
}
