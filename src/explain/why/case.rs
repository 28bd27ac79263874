//! One execution that gets to a goal by breaking a rule: the argument against it, and what that argument supposes.

use crate::explain::explanation::Explanation;
use crate::explain::link::{Link, Relation};
use crate::explain::violation::{rule_name, violation};
use crate::machine::Machine;
use crate::model::Violation;
use crate::model::graph::{EventId, Graph, OUTPUT};

/// How many reads one supposition names.
const MOST_READS: usize = 12;

pub struct Case {
    pub rule: &'static str,
    pub argument: Explanation,
    /// What the loads in the argument read.
    pub reads: Vec<String>,
    pub all_reads: Vec<String>,
    /// It has stores in an order that needs no argument against it.
    pub has_absurd_order: bool,
    orders: Vec<StorePair>,
    /// The thread whose access breaks coherence.
    objector: Option<String>,
}

/// Two stores of different threads, as the modification order has them.
struct StorePair {
    earlier: String,
    later: String,
    location: String,
}

impl Case {
    /// `None` if the execution breaks no rule.
    pub fn of(machine: &mut Machine) -> Option<Self> {
        let broken = machine.first_violation()?;
        let argument = violation(machine, &broken).about(machine, false);
        let graph = &machine.graph;
        let objector = match broken {
            Violation::Coherence { later, .. } => Some(machine.thread_name(graph[later].thread())),
            _ => None,
        };

        let mut every_event: Vec<EventId> = graph.ids().collect();
        every_event.sort_by_key(|&id| (graph[id].thread, id));
        let is_about_order = !matches!(broken, Violation::Atomicity { .. }) || is_absurd(graph, &broken);
        let orders = argument.links.iter().filter(|_| is_about_order).filter_map(|link| store_pair(machine, link));
        Some(Self {
            rule: rule_name(machine, &broken),
            reads: reads(machine, argument.events(machine)),
            all_reads: reads(machine, every_event),
            has_absurd_order: is_absurd(graph, &broken),
            orders: orders.collect(),
            objector,
            argument,
        })
    }

    pub fn orders_in_words(&self) -> impl Iterator<Item = String> {
        self.orders.iter().map(|StorePair { earlier, later, location }| {
            format!("{earlier} comes before {later} in {location}'s modification order")
        })
    }

    /// If the two cases are the two orders of one pair of stores, and a different thread objects to each.
    pub fn clash_with(&self, other: &Self) -> Option<String> {
        let ([pair], [reversed]) = (&self.orders[..], &other.orders[..]) else { return None };
        let StorePair { earlier, later, location } = pair;
        let against = self.objector.as_ref()?;
        let in_favour = other.objector.as_ref()?;
        let is_clash = *earlier == reversed.later && *later == reversed.earlier && against != in_favour;
        is_clash.then(|| {
            format!(
                "{in_favour} needs {earlier} before {later} in {location}'s modification order, and {against} needs \
                 the opposite. There is only one such order."
            )
        })
    }
}

/// Stores against their own thread's order, or one between a read-modify-write and what it reads.
fn is_absurd(graph: &Graph, broken: &Violation) -> bool {
    match *broken {
        Violation::Coherence { earlier, later } => {
            graph[earlier].writes() && graph[later].writes() && graph[earlier].thread == graph[later].thread
        }
        Violation::Atomicity { update, intruder } => graph[intruder].source != graph[update].source,
        _ => false,
    }
}

/// The order of two stores that the edge rests on, unless it goes without saying.
fn store_pair(machine: &Machine, link: &Link) -> Option<StorePair> {
    if link.relation != Relation::CoherenceOrderedBefore {
        return None;
    }
    let graph = &machine.graph;
    let store_of = |id: EventId| if graph[id].writes() { Some(id) } else { graph[id].source_event() };
    let earlier = store_of(link.from)?;
    let later = store_of(link.to)?;
    let is_open = graph[earlier].thread != graph[later].thread && graph[later].source_event() != Some(earlier);
    is_open.then(|| StorePair {
        earlier: machine.event_name(earlier),
        later: machine.event_name(later),
        location: machine.location_name(graph[earlier].location()),
    })
}

fn reads(machine: &Machine, events: Vec<EventId>) -> Vec<String> {
    let mut reads: Vec<String> = events.into_iter().filter_map(|id| read(machine, id)).collect();
    reads.dedup();
    if reads.len() > MOST_READS {
        let rest = reads.split_off(MOST_READS);
        reads.push(format!("{} more loads read as they must", rest.len()));
    }
    reads
}

/// What the event reads, if it is a load that the user wrote.
fn read(machine: &Machine, id: EventId) -> Option<String> {
    let event = &machine.graph[id];
    if !event.reads() || event.location() == OUTPUT || event.is_on_object() || machine.grouping_of(id).is_inner {
        return None;
    }
    let name = machine.event_name(id);
    let value = machine.value_at(event.location(), event.read);
    Some(match event.source?.event() {
        Some(store) => format!("{name} reads {value} from {}", machine.event_name(store)),
        None => format!("{name} reads the initial {value}"),
    })
}
