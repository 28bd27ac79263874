//! A finding explained.
//!
//! For a race, that is the way by which one access leads to the other, if there is one, and the edges of reads-from on
//! it that fail to synchronize.

use super::explanation::Explanation;
use super::link::{Link, Relation};
use super::path;
use crate::machine::{Finding, Machine};
use crate::model::graph::{EventId, Graph};
use crate::model::race::Race;
use crate::model::{load_buffering, release_sequence};
use crate::program::Order;
use crate::program::sync::SyncOp;

pub fn finding(machine: &Machine, finding: &Finding) -> Explanation {
    let mut story = Explanation::titled(finding.kind.title().to_uppercase());
    story.say(0, format!("{}.", finding.message));
    story.lines.clone_from(&finding.lines);

    if let Some(race) = finding.race {
        story.title += " [intro.races]";
        tell_race(machine, race, &mut story);
        story.add_key(machine);
    }
    story
}

fn tell_race(machine: &Machine, race: Race, story: &mut Explanation) {
    let Some(links) = way_between(&machine.graph, race) else {
        story.say(
            0,
            "Nothing that the second thread has read comes from after the first access, so there is no link to \
             strengthen in this execution. The accesses need a lock, a flag, or to be atomic.",
        );
        return;
    };

    story.say(0, "One leads to the other, but not by happens-before:");
    for link in links {
        story.cite(machine, 1, [link]);
        if link.relation == Relation::IsReadBy
            && let Some(lack) = lack(machine, link.from, link.to, race.second)
        {
            story.say(2, format!("This is the missing link: {lack}."));
        }
    }
}

fn way_between(graph: &Graph, race: Race) -> Option<Vec<Link>> {
    let first = race.first.event(graph)?;
    // The racing read itself is no way for the two to be ordered.
    let before_second = *graph.before(&graph[race.second]).last()?;

    let mut events = load_buffering::causal_path(graph, first, before_second)?;
    events.push(race.second);
    Some(path::causal(graph, &events))
}

/// Why it orders nothing before `access` that `load` reads `store`. `None` if it does.
fn lack(machine: &Machine, store: EventId, load: EventId, access: EventId) -> Option<String> {
    let graph = &machine.graph;
    if graph[load].is_on_object() {
        return lack_on_object(machine, load);
    }
    if !graph[store].is_atomic() || !graph[load].is_atomic() {
        return Some("plain accesses never synchronize".into());
    }

    let mut lacks = Vec::new();
    if !releases(graph, store, load) {
        lacks.push(format!("{} is not a release, and no release fence precedes it", machine.event_name(store)));
    }
    if !acquires(graph, load, access) {
        let fault = match graph[load].order {
            Order::Consume => "is a consume load, which orders only what carries a dependency from it",
            _ => "is not an acquire, and no acquire fence follows it in time",
        };
        lacks.push(format!("{} {fault}", machine.event_name(load)));
    }
    if lacks.is_empty() { None } else { Some(lacks.join("; ")) }
}

fn lack_on_object(machine: &Machine, operation: EventId) -> Option<String> {
    if machine.graph[operation].order.acquires() || machine.sync_of(operation).is_some_and(SyncOp::is_exclusive) {
        return None;
    }
    Some(format!("a thread that {} synchronizes with nothing by that", machine.describe_operation(operation)))
}

/// Whether the store releases, or passes a release on to the load.
fn releases(graph: &Graph, store: EventId, load: EventId) -> bool {
    let continues_sequence = || release_sequence::releases_read_by(graph, load, usize::MAX).next().is_some();
    release_sequence::releaser(graph, store).is_some() || (graph[store].reads() && continues_sequence())
}

/// Whether the load acquires in time for the access, or passes what it reads on to another thread.
fn acquires(graph: &Graph, load: EventId, access: EventId) -> bool {
    let is_elsewhere = graph[access].thread != graph[load].thread;
    let is_timely_fence =
        |id: EventId| graph[id].is_fence() && graph[id].order.acquires() && (is_elsewhere || id < access);

    graph[load].order.acquires()
        || graph.after(&graph[load]).iter().any(|&id| is_timely_fence(id))
        || (graph[load].writes() && is_elsewhere)
}
