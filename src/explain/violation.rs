//! Why a graph is forbidden: for each rule of the model, its name, its clause and the argument that it is broken.

use super::explanation::Explanation;
use super::link::{Link, Relation, source_name};
use super::mention::{as_sentence, mention};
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
    let first = mention(machine, earlier);
    let second = mention(machine, later);
    story.cause = as_sentence(&match (graph[earlier].writes(), graph[later].writes()) {
        (true, false) => format!("{second} cannot miss {first}, which happens before it"),
        (false, false) => format!("{second} cannot read an older store than {first}, which happens before it"),
        (true, true) => format!("{second} must follow {first} in the modification order, as that happens before it"),
        (false, true) => format!("{second} must come after what {first} reads, as that happens before it"),
    });

    story.cite(machine, path::between(graph, earlier, later));
    if story.links.len() > 1 {
        story.conclude(&format!("{} happens before {}", machine.event_name(earlier), machine.event_name(later)));
    }
    let against = Link::new(later, Relation::CoherenceOrderedBefore, earlier);
    story.cite_as(machine, against, format!("Yet {}", against.sentence(machine)));
}

fn atomicity(machine: &Machine, update: EventId, intruder: EventId, story: &mut Explanation) {
    let graph = &machine.graph;
    let read = source_name(machine, update);
    let own = mention(machine, update);
    let other = mention(machine, intruder);
    story.cause = as_sentence(&if graph[intruder].source == graph[update].source {
        format!("{own} and {other} cannot both read {read}: each must come right after what it reads")
    } else {
        format!("{own} must come right after {read}, which it reads, so {other} cannot come between")
    });

    if let Some(store) = graph[update].source_event() {
        story.cite(machine, [Link::new(store, Relation::CoherenceOrderedBefore, intruder)]);
    }
    story.cite(machine, [Link::new(intruder, Relation::CoherenceOrderedBefore, update)]);
    story.conclude(&format!("{} is not right after {read}", machine.event_name(update)));
}

fn total_order_cycle(machine: &Machine, cycle: &[Constraint], story: &mut Explanation) {
    story.cause = format!("S would need {}, which is a cycle.", total_order::demanded(machine, cycle));
    tell_constraints(machine, &total_order::from_the_top(&machine.graph, cycle), story);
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
        story.cite(machine, path::between(graph, source, store));
        tell_constraints(machine, &walk.chain(store, load), story);
    } else if let Some(&store) = hiding.first() {
        story.cite(machine, path::between(graph, source, store));
    }

    let name = |id| machine.event_name(id);
    story.cause = format!(
        "Until C++17 a seq_cst load may not read a store that happens before the last seq_cst store ahead of it in S. \
         {} happens before {}, and S has no other place for {}.",
        name(source),
        list(hiding.into_iter().map(name)),
        name(load)
    );
    let reading = Link::new(source, Relation::IsReadBy, load);
    story.cite_as(machine, reading, format!("Yet {}", reading.sentence(machine)));
}

fn happens_before_cycle(machine: &Machine, id: EventId, story: &mut Explanation) {
    let cycle = path::shortest(&machine.graph, id, id, Strength::HappensBefore);
    let cycle = cycle.unwrap_or_else(|| path::causal_cycle(&machine.graph, id));
    story.cite(machine, cycle);
    story.cause = as_sentence(&format!("{} would happen before itself", mention(machine, id)));
}

fn banned_load_buffering(machine: &Machine, load: EventId, story: &mut Explanation) {
    let model = machine.rules.model;
    let ban = if model.allows_load_buffering() {
        "C++ allows that, but `--load-buffering off` does not".into()
    } else {
        format!("{model} forbids that")
    };
    story.cite(machine, path::causal_cycle(&machine.graph, load));
    story.cause = as_sentence(&format!("{} would read a store that comes after it. {ban}", mention(machine, load)));
}

fn printed_early(machine: &Machine, cause: EventId, effect: EventId, story: &mut Explanation) {
    let events = load_buffering::causal_path(&machine.graph, cause, effect).unwrap_or_default();
    story.cite(machine, path::causal(&machine.graph, &events));

    let cause = mention(machine, cause);
    let effect = mention(machine, effect);
    story.cause = as_sentence(&format!("{cause} leads to {effect}, and memorder prints a cause before its effect"));
}

fn racing_cause(machine: &Machine, load: EventId, story: &mut Explanation) {
    story.cite(machine, path::causal_cycle(&machine.graph, load));
    story.cause = as_sentence(&format!(
        "{} and its store are not both atomic, so the store must happen before it to be visible. A race cannot be its \
         own cause",
        mention(machine, load)
    ));
}
