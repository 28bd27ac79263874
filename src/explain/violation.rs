//! Why a move, or a whole execution, is forbidden.

use super::path::{self, Strength};
use super::{Explanation, Link, Relation};
use crate::explore::Objection;
use crate::machine::{Machine, Move};
use crate::model::graph::{EventId, Kind};
use crate::model::total_order::{Constraint, Reason};
use crate::model::{Model, Violation, load_buffering};
use crate::program::Order;
use crate::text::list;

/// Runs `body` on the graph that the move would make.
fn with_forced<T>(machine: &mut Machine, next: Move, body: impl FnOnce(&mut Machine) -> T) -> T {
    machine.force(next);
    let result = body(machine);
    machine.undo();
    result
}

pub fn objection(machine: &mut Machine, next: Move, objection: &Objection) -> Explanation {
    match objection {
        Objection::Misfit(reason) => Explanation::titled(format!("That move is not possible: {reason}.")),
        Objection::Rule(broken) => with_forced(machine, next, |machine| violation(machine, broken)),
        Objection::ThinAir => with_forced(machine, next, thin_air),
    }
}

/// The rule and its cause, in a few words.
pub fn objection_in_brief(machine: &mut Machine, next: Move, objection: &Objection) -> String {
    let broken = match objection {
        Objection::Misfit(reason) => return reason.clone(),
        Objection::ThinAir => return "out of thin air: the value would justify itself".into(),
        Objection::Rule(broken) => broken,
    };
    // Forcing an old store far back in a long modification order would move every later one.
    let (new, writes) = (machine.graph.next_id(), machine.would_write(next));
    match *broken {
        Violation::Coherence { earlier, later } if later == new && next.pays == 0 => {
            let (rule, name) = (coherence_rule(machine.graph[earlier].writes(), writes), machine.event_name(earlier));
            format!(
                "{rule}: {name} {} and happens before this",
                if machine.graph[earlier].writes() { "is newer" } else { "read a newer store" }
            )
        }
        Violation::Atomicity { update, .. } if update != new => {
            format!("atomicity: the read-modify-write {} comes right after it", machine.event_name(update))
        }
        _ => with_forced(machine, next, |machine| match broken {
            Violation::TotalOrder(cycle) => format!("no seq_cst order S: it needs {}", cycle_names(machine, cycle)),
            _ => rule_name(machine, broken).into(),
        }),
    }
}

fn cycle_names(machine: &Machine, cycle: &[Constraint]) -> String {
    cycle
        .iter()
        .map(|constraint| constraint.from)
        .chain(cycle.last().map(|last| last.to))
        .map(|id| machine.event_name(id))
        .collect::<Vec<_>>()
        .join(" < ")
}

fn coherence_rule(earlier_writes: bool, later_writes: bool) -> &'static str {
    match (earlier_writes, later_writes) {
        (true, true) => "write-write coherence",
        (true, false) => "write-read coherence",
        (false, true) => "read-write coherence",
        (false, false) => "read-read coherence",
    }
}

pub fn rule_name(machine: &Machine, broken: &Violation) -> &'static str {
    match *broken {
        Violation::Coherence { earlier, later } => {
            coherence_rule(machine.graph[earlier].writes(), machine.graph[later].writes())
        }
        Violation::Atomicity { .. } => "the atomicity of read-modify-writes",
        Violation::TotalOrder(_) if machine.rules.model == Model::Sc => "interleaving",
        Violation::TotalOrder(_) => "the single total order S",
        Violation::HiddenStore(_) => "the rule for seq_cst loads",
        Violation::HappensBeforeCycle(_) => "the rule that happens-before has no cycle",
        Violation::LoadBuffering(_) => "the ban on load buffering",
        Violation::RacingCause(_) => "the rule of visible side effects",
        Violation::PrintedEarly { .. } => "the order of output",
    }
}

/// The graph must be the one in which the rule is broken.
pub fn violation(machine: &Machine, broken: &Violation) -> Explanation {
    let (graph, name) = (&machine.graph, |id| machine.event_name(id));
    let clause = match broken {
        Violation::LoadBuffering(_) | Violation::PrintedEarly { .. } => "",
        Violation::TotalOrder(_) if !machine.rules.model.allows_load_buffering() => "",
        Violation::Atomicity { .. } | Violation::TotalOrder(_) | Violation::HiddenStore(_) => " [atomics.order]",
        _ => " [intro.races]",
    };
    let mut story = Explanation::titled(format!("Forbidden by {}{clause}", rule_name(machine, broken)));
    match *broken {
        Violation::Coherence { earlier, later } => {
            story.cite(machine, 0, path::between(graph, earlier, later));
            let bound = graph[earlier]
                .source_event()
                .filter(|_| !graph[earlier].writes())
                .map_or_else(|| name(earlier), |store| format!("{}, which {} read", name(store), name(earlier)));
            let duty = if graph[later].writes() { "must come after" } else { "may read nothing older than" };
            story.say(
                0,
                format!("So {} happens before {}, which therefore {duty} {bound}. Yet:", name(earlier), name(later)),
            );
            story.cite(machine, 1, [Link::new(later, Relation::CoherenceOrderedBefore, earlier)]);
        }
        Violation::Atomicity { update, intruder } => {
            let read = graph[update].source.map(|store| machine.store_name(store)).unwrap_or_default();
            story.say(0, format!("{} is a read-modify-write that reads {read}, so it must come right after {read} in the modification order. Yet:", name(update)));
            story.cite(
                machine,
                1,
                graph[update].source_event().map(|store| Link::new(store, Relation::CoherenceOrderedBefore, intruder)),
            );
            story.cite(machine, 1, [Link::new(intruder, Relation::CoherenceOrderedBefore, update)]);
        }
        Violation::TotalOrder(ref cycle) => {
            constraints(machine, cycle, &mut story);
            story.say(0, format!("So S would need {}, and no order can have a cycle.", cycle_names(machine, cycle)));
        }
        Violation::HiddenStore(load) => hidden_store(machine, load, &mut story),
        Violation::HappensBeforeCycle(id) => {
            story.cite(
                machine,
                0,
                path::shortest(graph, id, id, Strength::HappensBefore).unwrap_or_else(|| cycle_links(machine, id)),
            );
            story.say(0, format!("So {} would happen before itself.", name(id)));
        }
        Violation::LoadBuffering(load) => {
            story.cite(machine, 0, cycle_links(machine, load));
            let ban = if machine.rules.model.allows_load_buffering() {
                "C++ allows that, but `--load-buffering off` does not".into()
            } else {
                format!("{} forbids that", machine.rules.model)
            };
            story.say(0, format!("So {} reads a store that comes after it. {ban}.", name(load)));
        }
        Violation::PrintedEarly { cause, effect } => {
            story.cite(
                machine,
                0,
                path::causal(graph, &load_buffering::causal_path(graph, cause, effect).unwrap_or_default()),
            );
            let (cause, effect) = (name(cause), name(effect));
            story.say(0, format!("So {cause} leads to {effect}, yet {effect} has printed first. memorder prints a cause before its effect."));
        }
        Violation::RacingCause(load) => {
            story.cite(machine, 0, cycle_links(machine, load));
            story.say(0, format!("{} and its store are not both atomic, so the store must happen before it to be visible. A race cannot be its own cause.", name(load)));
        }
    }
    story.add_key(machine);
    story
}

/// The cycle of sequenced-before and reads-from through a load.
pub fn cycle_links(machine: &Machine, load: EventId) -> Vec<Link> {
    let mut events = load_buffering::cycle_through(&machine.graph, load).unwrap_or_default();
    events.push(load);
    path::causal(&machine.graph, &events)
}

/// Why each of these constraints on S holds.
pub fn constraints(machine: &Machine, constraints: &[Constraint], story: &mut Explanation) {
    let (graph, name) = (&machine.graph, |id| machine.event_name(id));
    let since_20 = matches!(graph.model, Model::Cpp20 | Model::Cpp23 | Model::Cpp26);
    for &Constraint { from, to, reason } in constraints {
        let (because, links) = match reason {
            Reason::SequencedBefore => {
                ("S follows sequenced-before", vec![Link::new(from, Relation::SequencedBefore, to)])
            }
            Reason::HappensBefore if since_20 => (
                "it strongly happens before it",
                path::shortest(graph, from, to, Strength::Strongly).unwrap_or_default(),
            ),
            Reason::HappensBefore => ("it happens before it", path::between(graph, from, to)),
            Reason::Visibility => ("that is where the load's store is visible", Vec::new()),
            Reason::Coherence { first, second } => {
                let because = match (from == first && to == second, since_20) {
                    (true, true) => "it is coherence-ordered before it",
                    (true, false) => "S must agree with what is read and with the modification order",
                    (false, _) => "a seq_cst fence stands for the accesses on its far side",
                };
                (
                    because,
                    [
                        path::between(graph, from, first),
                        vec![Link::new(first, Relation::CoherenceOrderedBefore, second)],
                        path::between(graph, second, to),
                    ]
                    .concat(),
                )
            }
        };
        story.say(0, format!("{} must precede {} in S, because {because}:", name(from), name(to)));
        story.cite(machine, 1, links);
    }
}

fn hidden_store(machine: &Machine, load: EventId, story: &mut Explanation) {
    let (graph, name, hb) = (&machine.graph, |id| machine.event_name(id), machine.exact_hb());
    let Some(source) = graph[load].source_event() else { return };
    let stores = graph.locations[graph[load].location()].stores.iter().copied();
    let hiding: Vec<EventId> =
        stores.filter(|&store| graph[store].order == Order::SeqCst && hb.holds(graph, source, store)).collect();
    let mut walk = crate::model::total_order::Walk::default();
    let forced = hiding.iter().copied().rfind(|&store| walk.reaches(graph, &hb, store, load));
    if let Some(store) = forced.or(hiding.first().copied()) {
        story.cite(machine, 0, path::between(graph, source, store));
        if forced.is_some() {
            constraints(machine, &walk.chain(store, load), story);
        }
    }
    story.say(0, format!("Until C++17 a seq_cst load may not read a store that happens before the last seq_cst store ahead of it in S. {} happens before {}, and S has no other place for {}. Yet:", name(source), list(hiding.into_iter().map(name)), name(load)));
    story.cite(machine, 1, [Link::new(source, Relation::IsReadBy, load)]);
}

/// The graph must have a cycle that nothing grounds.
pub fn thin_air(machine: &mut Machine) -> Explanation {
    let mut story = Explanation::titled("Out of thin air [atomics.order]");
    let ungrounded = machine.ungrounded().stores;
    let reads_one = |&load: &EventId| {
        machine.graph[load].kind != Kind::Store
            && machine.graph[load].source_event().is_some_and(|store| ungrounded.contains(&store))
    };
    let load = machine
        .graph
        .ids()
        .filter(reads_one)
        .find(|&load| load_buffering::cycle_through(&machine.graph, load).is_some());
    story.cite(machine, 0, load.map(|load| cycle_links(machine, load)).unwrap_or_default());
    story.say(
        0,
        format!(
            "Nothing justifies {} but the cycle itself: each stores its value only because that value was read.",
            list(ungrounded.iter().map(|&id| machine.event_name(id)).collect::<indexmap::IndexSet<_>>())
        ),
    );
    story.say(0, thin_air_verdict(machine.rules.model));
    story.add_key(machine);
    story
}

pub fn thin_air_verdict(model: Model) -> &'static str {
    match model {
        Model::Cpp11 => "C++11's wording allows this, but does not recommend it.",
        _ => "No rule forbids this, but the standard says that it should not happen.",
    }
}
