//! A finding explained: for a race, the link that is missing and a change of orders that supplies it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::{Explanation, Relation, path};
use crate::compile;
use crate::explore::Search;
use crate::machine::{Finding, FindingKind, Machine};
use crate::model::graph::EventId;
use crate::model::{Rules, load_buffering, release_sequence};
use crate::program::sync::SyncOp;
use crate::program::{Order, OrderSite, Program};
use crate::text::list;

const STEPS_PER_TRIAL: u64 = 400_000;
const MOST_SITES: usize = 40;

pub fn finding(machine: &Machine, finding: &Finding) -> Explanation {
    let mut story = Explanation::titled(format!(
        "{}{}",
        finding.kind.title().to_uppercase(),
        if finding.race.is_some() { " [intro.races]" } else { "" }
    ));
    story.say(0, format!("{}.", finding.message));
    story.lines.clone_from(&finding.lines);
    let Some(race) = finding.race else { return story };
    let graph = &machine.graph;
    let first = race.first.event(&machine.graph);
    // The racing read itself is no way for the two to be ordered.
    let before_second = graph.before(&graph[race.second]).last().copied();
    let events = first.zip(before_second).and_then(|(first, last)| load_buffering::causal_path(graph, first, last));
    match events.map(|events| path::causal(graph, &[&events[..], &[race.second]].concat())) {
        None => story.say(0, "Nothing that the second thread has read comes from after the first access, so there is no link to strengthen in this execution. The accesses need a lock, a flag, or to be atomic."),
        Some(links) => {
            story.say(0, "One leads to the other, but not by happens-before:");
            for link in links {
                story.cite(machine, 1, [link]);
                if let (Relation::IsReadBy, Some(lack)) = (link.relation, lack(machine, link.from, link.to, race.second)) {
                    story.say(2, format!("This is the missing link: {lack}."));
                }
            }
        }
    }
    story.add_key(machine);
    story
}

/// Why reading `store` orders nothing before `access`.
fn lack(machine: &Machine, store: EventId, load: EventId, access: EventId) -> Option<String> {
    let (graph, name) = (&machine.graph, |id| machine.event_name(id));
    if graph[load].is_on_object() {
        let synchronizes = graph[load].order.acquires() || machine.sync_of(load).is_some_and(SyncOp::is_exclusive);
        let lack = || format!("a thread that {} synchronizes with nothing by that", machine.describe_operation(load));
        return (!synchronizes).then(lack);
    } else if !graph[store].is_atomic() || !graph[load].is_atomic() {
        return Some("plain accesses never synchronize".into());
    }
    let is_fence_between = |&id: &EventId| {
        graph[id].is_fence() && graph[id].order.acquires() && (graph[access].thread != graph[id].thread || id < access)
    };
    let passes_on = graph[load].writes() && graph[access].thread != graph[load].thread;
    let acquires = graph[load].order.acquires() || graph.after(&graph[load]).iter().any(is_fence_between) || passes_on;
    let releases = release_sequence::releaser(graph, store).is_some()
        || graph[store].reads() && release_sequence::releases_read_by(graph, load, usize::MAX).next().is_some();
    let load_lacks = match graph[load].order {
        Order::Consume => {
            format!("{} is a consume load, which orders only what carries a dependency from it", name(load))
        }
        _ => format!("{} is not an acquire, and no acquire fence follows it in time", name(load)),
    };
    let store_lacks = format!("{} is not a release, and no release fence precedes it", name(store));
    let lacks: Vec<String> =
        (!releases).then_some(store_lacks).into_iter().chain((!acquires).then_some(load_lacks)).collect();
    (!lacks.is_empty()).then(|| lacks.join("; "))
}

fn is_at_least(order: Order, floor: Order) -> bool {
    order == floor
        || order == Order::SeqCst
        || (floor != Order::SeqCst
            && order != Order::Relaxed
            && (order.acquires() || !floor.acquires() && floor != Order::Consume)
            && (order.releases() || !floor.releases()))
}

/// The weakest changes of order after which a complete search no longer finds the race.
pub fn repair(program: &Program, rules: Rules, race: &Finding, cancel: Option<&AtomicBool>) -> String {
    let is_cured = |changes: &[(&OrderSite, Order)]| {
        let Ok(changed) = compile::compile_in(&compile::with_orders(program, changes), program.edition).map(Arc::new)
        else {
            return false;
        };
        let results = Search { steps: STEPS_PER_TRIAL, witnesses: false, cancel, ..Search::new(&changed, rules) }.run();
        results.incomplete.is_none() && !results.findings.contains_key(&(FindingKind::DataRace, race.lines.clone()))
    };
    let mut changes: Vec<_> = program
        .order_sites
        .iter()
        .filter(|site| site.order != Order::SeqCst)
        .take(MOST_SITES)
        .map(|site| (site, Order::SeqCst))
        .collect();
    if changes.is_empty() || !is_cured(&changes) {
        return "No change of memory orders alone could be confirmed to remove this race.".into();
    }
    for index in 0..changes.len() {
        let site = changes[index].0;
        for order in site
            .role
            .orders()
            .filter(|&order| is_at_least(order, site.order) && (order != Order::Consume || order == site.order))
        {
            changes[index].1 = order;
            if order == Order::SeqCst || is_cured(&changes) {
                break;
            }
        }
    }
    changes.retain(|(site, order)| site.order != *order);
    changes.sort_by_key(|(site, _)| site.operation);
    let described = changes.iter().map(|(site, order)| {
        format!("line {} from {} to {}", program.line_of(site.argument), site.order.name(), order.name())
    });
    format!("Changing {} removes this race: a complete search confirms it.", list(described))
}
