//! Why a graph is forbidden: for each rule of the model, its name, its clause and the argument that it is broken.

use super::explanation::Explanation;
use super::link::{Link, Relation};
use super::path::{self, Strength};
use super::total_order::{self, tell_constraints};
use crate::machine::Machine;
use crate::model::graph::EventId;
use crate::model::total_order::{Constraint, Walk};
use crate::model::{Model, Violation, load_buffering};
use crate::program::Order;
use crate::text::list;

/// The graph must be the one in which the rule is broken.
pub fn violation(machine: &Machine, broken: &Violation) -> Explanation {
    let mut story = Explanation::titled(format!("Forbidden by {}", rule_name(machine, broken)));
    if let Some(clause) = clause(machine.rules.model, broken) {
        story.title += &format!(" [{clause}]");
    }

    match *broken {
        Violation::Coherence { earlier, later } => coherence(machine, earlier, later, &mut story),
        Violation::Atomicity { update, intruder } => atomicity(machine, update, intruder, &mut story),
        Violation::TotalOrder(ref cycle) => total_order_cycle(machine, cycle, &mut story),
        Violation::HiddenStore(load) => hidden_store(machine, load, &mut story),
        Violation::HappensBeforeCycle(id) => happens_before_cycle(machine, id, &mut story),
        Violation::LoadBuffering(load) => banned_load_buffering(machine, load, &mut story),
        Violation::PrintedEarly { cause, effect } => printed_early(machine, cause, effect, &mut story),
        Violation::RacingCause(load) => racing_cause(machine, load, &mut story),
    }
    story.add_key(machine);
    story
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

pub fn coherence_rule(earlier_writes: bool, later_writes: bool) -> &'static str {
    match (earlier_writes, later_writes) {
        (true, true) => "write-write coherence",
        (true, false) => "write-read coherence",
        (false, true) => "read-write coherence",
        (false, false) => "read-read coherence",
    }
}

/// `None` for a rule that is not the standard's.
fn clause(model: Model, broken: &Violation) -> Option<&'static str> {
    match broken {
        Violation::LoadBuffering(_) | Violation::PrintedEarly { .. } => None,
        Violation::TotalOrder(_) if !model.allows_load_buffering() => None,
        Violation::Atomicity { .. } | Violation::TotalOrder(_) | Violation::HiddenStore(_) => Some("atomics.order"),
        Violation::Coherence { .. } | Violation::HappensBeforeCycle(_) | Violation::RacingCause(_) => {
            Some("intro.races")
        }
    }
}

fn coherence(machine: &Machine, earlier: EventId, later: EventId, story: &mut Explanation) {
    let graph = &machine.graph;
    let first = machine.event_name(earlier);
    let second = machine.event_name(later);
    let bound = match graph[earlier].source_event() {
        Some(store) if !graph[earlier].writes() => format!("{}, which {first} read", machine.event_name(store)),
        _ => first.clone(),
    };
    let duty = if graph[later].writes() { "must come after" } else { "may read nothing older than" };

    story.cite(machine, 0, path::between(graph, earlier, later));
    story.say(0, format!("So {first} happens before {second}, which therefore {duty} {bound}. Yet:"));
    story.cite(machine, 1, [Link::new(later, Relation::CoherenceOrderedBefore, earlier)]);
}

fn atomicity(machine: &Machine, update: EventId, intruder: EventId, story: &mut Explanation) {
    let name = machine.event_name(update);
    let read = machine.graph[update].source.map(|store| machine.store_name(store)).unwrap_or_default();
    story.say(
        0,
        format!(
            "{name} is a read-modify-write that reads {read}, so it must come right after {read} in the modification \
             order. Yet:"
        ),
    );

    if let Some(store) = machine.graph[update].source_event() {
        story.cite(machine, 1, [Link::new(store, Relation::CoherenceOrderedBefore, intruder)]);
    }
    story.cite(machine, 1, [Link::new(intruder, Relation::CoherenceOrderedBefore, update)]);
}

fn total_order_cycle(machine: &Machine, cycle: &[Constraint], story: &mut Explanation) {
    tell_constraints(machine, cycle, story);
    let demanded = total_order::demanded(machine, cycle);
    story.say(0, format!("So S would need {demanded}, and no order can have a cycle."));
}

fn hidden_store(machine: &Machine, load: EventId, story: &mut Explanation) {
    let graph = &machine.graph;
    let Some(source) = graph[load].source_event() else { return };
    let hb = machine.exact_hb();
    let hides = |store: EventId| graph[store].order == Order::SeqCst && hb.holds(graph, source, store);
    let stores = &graph.locations[graph[load].location()].stores;
    let hiding: Vec<EventId> = stores.iter().copied().filter(|&store| hides(store)).collect();

    let mut walk = Walk::default();
    let last_before_load = hiding.iter().rfind(|&&store| walk.reaches(graph, &hb, store, load));
    if let Some(&store) = last_before_load {
        story.cite(machine, 0, path::between(graph, source, store));
        tell_constraints(machine, &walk.chain(store, load), story);
    } else if let Some(&store) = hiding.first() {
        story.cite(machine, 0, path::between(graph, source, store));
    }

    let name = |id| machine.event_name(id);
    story.say(
        0,
        format!(
            "Until C++17 a seq_cst load may not read a store that happens before the last seq_cst store ahead of it \
             in S. {} happens before {}, and S has no other place for {}. Yet:",
            name(source),
            list(hiding.into_iter().map(name)),
            name(load)
        ),
    );
    story.cite(machine, 1, [Link::new(source, Relation::IsReadBy, load)]);
}

fn happens_before_cycle(machine: &Machine, id: EventId, story: &mut Explanation) {
    let cycle = path::shortest(&machine.graph, id, id, Strength::HappensBefore);
    let cycle = cycle.unwrap_or_else(|| path::causal_cycle(&machine.graph, id));
    story.cite(machine, 0, cycle);
    story.say(0, format!("So {} would happen before itself.", machine.event_name(id)));
}

fn banned_load_buffering(machine: &Machine, load: EventId, story: &mut Explanation) {
    let model = machine.rules.model;
    let ban = if model.allows_load_buffering() {
        "C++ allows that, but `--load-buffering off` does not".into()
    } else {
        format!("{model} forbids that")
    };
    story.cite(machine, 0, path::causal_cycle(&machine.graph, load));
    story.say(0, format!("So {} reads a store that comes after it. {ban}.", machine.event_name(load)));
}

fn printed_early(machine: &Machine, cause: EventId, effect: EventId, story: &mut Explanation) {
    let events = load_buffering::causal_path(&machine.graph, cause, effect).unwrap_or_default();
    story.cite(machine, 0, path::causal(&machine.graph, &events));

    let cause = machine.event_name(cause);
    let effect = machine.event_name(effect);
    story.say(
        0,
        format!(
            "So {cause} leads to {effect}, yet {effect} has printed first. memorder prints a cause before its effect."
        ),
    );
}

fn racing_cause(machine: &Machine, load: EventId, story: &mut Explanation) {
    story.cite(machine, 0, path::causal_cycle(&machine.graph, load));
    story.say(
        0,
        format!(
            "{} and its store are not both atomic, so the store must happen before it to be visible. A race cannot be \
             its own cause.",
            machine.event_name(load)
        ),
    );
}
