//! Why a program has no data race. Only the search can vouch for every execution, so one of them serves as an example.

use crate::explain::explanation::Explanation;
use crate::explain::forced::forced;
use crate::explain::link::{Link, Relation};
use crate::explain::mention::mention;
use crate::explain::path;
use crate::explore::{Results, Search};
use crate::machine::Machine;
use crate::model::graph::{EventId, Graph};

const EXECUTIONS_TRIED: usize = 16;
const PAIRS_TRIED: usize = 64;

pub fn tell_race_freedom(search: &Search<'_>, results: &Results, story: &mut Explanation) {
    story.cause = "Wherever two accesses conflict and one is plain, one of them happens before the other.".into();
    let witnesses = results.outcomes.values().take(EXECUTIONS_TRIED);
    let examples = witnesses.filter_map(|found| example(&forced(search.program, search.rules, &found.witness)));
    if let Some(best) = examples.max_by_key(|example| synchronizes(&example.links)) {
        story.say(0, best.title.clone());
        story.go_on_with(0, best);
    }
}

/// A pair that needs synchronization tells more than one that starting or joining a thread orders.
fn example(machine: &Machine) -> Option<Explanation> {
    let graph = &machine.graph;
    let pairs = graph.ids().filter_map(|later| Some((last_conflict(graph, later)?, later))).take(PAIRS_TRIED);
    let ways = pairs.map(|(earlier, later)| path::between(graph, earlier, later)).filter(|links| !links.is_empty());
    let links = ways.min_by_key(|links| !synchronizes(links))?;

    let earlier = mention(machine, links.first()?.from);
    let later = mention(machine, links.last()?.to);
    let mut story = Explanation::titled(format!("For example, {earlier} happens before {later}:"));
    story.cite(machine, links);
    story.add_key(machine);
    Some(story.about(machine, true))
}

fn synchronizes(links: &[Link]) -> bool {
    links
        .iter()
        .any(|link| matches!(link.relation, Relation::SynchronizesWith(_) | Relation::DependencyOrderedBefore(_)))
}

/// The store of another thread that a plain access reads or overwrites.
fn last_conflict(graph: &Graph, id: EventId) -> Option<EventId> {
    let event = &graph[id];
    if !event.is_access() || event.is_atomic() || event.is_on_object() {
        return None;
    }
    let overwritten = || graph.locations[event.location()].store_at(event.position - 1).event();
    let store = if event.reads() { event.source_event() } else { overwritten() }?;
    (graph[store].thread != event.thread).then_some(store)
}
