//! How two events are ordered, if they are: by happens-before, and in S.

use super::explanation::Explanation;
use super::missing_link::tell_missing_link;
use super::path::{self, Strength};
use super::total_order::tell_constraints;
use crate::machine::Machine;
use crate::model::graph::EventId;
use crate::model::happens_before::HappensBefore;
use crate::model::total_order::Walk;
use crate::program::Order;

pub fn relate(machine: &Machine, first: EventId, second: EventId) -> Explanation {
    if first == second {
        return Explanation::titled(format!("{} is one event; name two.", machine.event_name(first)));
    }

    let graph = &machine.graph;
    let hb = machine.exact_hb();
    let mut story = if hb.holds(graph, first, second) {
        ordered(machine, first, second)
    } else if hb.holds(graph, second, first) {
        ordered(machine, second, first)
    } else {
        unordered(machine, first, second)
    };

    if are_in_s(machine, first, second) {
        tell_order_in_s(machine, &hb, first, second, &mut story);
    }
    story.add_key(machine);
    story
}

/// Only then does it matter whether one happens before the other strongly.
fn are_in_s(machine: &Machine, first: EventId, second: EventId) -> bool {
    machine.graph[first].order == Order::SeqCst && machine.graph[second].order == Order::SeqCst
}

fn ordered(machine: &Machine, from: EventId, to: EventId) -> Explanation {
    let earlier = machine.event_name(from);
    let later = machine.event_name(to);
    if let Some(links) = path::shortest(&machine.graph, from, to, Strength::Strongly) {
        let adverb = if are_in_s(machine, from, to) { "strongly " } else { "" };
        let mut story = Explanation::titled(format!("{earlier} {adverb}happens before {later} [intro.races]"));
        story.cite(machine, links);
        return story;
    }

    let mut story = Explanation::titled(format!("{earlier} happens before {later} [intro.races]"));
    story.cite(machine, path::between(&machine.graph, from, to));
    if are_in_s(machine, from, to) {
        story.say(
            0,
            "It does not strongly happen before it: that needs sequenced-before at both ends of a synchronization, or \
             seq_cst on both sides.",
        );
    }
    story
}

fn unordered(machine: &Machine, first: EventId, second: EventId) -> Explanation {
    let names = [first, second].map(|id| machine.event_name(id));
    let mut story = Explanation::titled(format!("Neither {} nor {} happens before the other", names[0], names[1]));
    let fault = tell_missing_link(machine, first.min(second), first.max(second), &mut story);
    story.cause = match fault {
        Some(fault) if !fault.is_empty() => fault,
        _ => "No chain of sequenced-before and synchronizes-with leads from one to the other.".into(),
    };
    story
}

fn tell_order_in_s(machine: &Machine, hb: &HappensBefore, first: EventId, second: EventId, story: &mut Explanation) {
    let mut walk = Walk::default();
    for (from, to) in [(first, second), (second, first)] {
        if walk.reaches(&machine.graph, hb, from, to) {
            tell_constraints(machine, &walk.chain(from, to), story);
            return;
        }
    }
    story.say(0, "Both are in S, but no constraint orders them: S may have them either way round.");
}
