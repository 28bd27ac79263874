//! How two events are ordered, if they are: by happens-before, and in S.

use super::explanation::Explanation;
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

    if graph[first].order == Order::SeqCst && graph[second].order == Order::SeqCst {
        tell_order_in_s(machine, &hb, first, second, &mut story);
    }
    story.add_key(machine);
    story
}

fn ordered(machine: &Machine, from: EventId, to: EventId) -> Explanation {
    let earlier = machine.event_name(from);
    let later = machine.event_name(to);
    if let Some(links) = path::shortest(&machine.graph, from, to, Strength::Strongly) {
        let mut story = Explanation::titled(format!("{earlier} strongly happens before {later} [intro.races]"));
        story.cite(machine, 0, links);
        return story;
    }

    let mut story = Explanation::titled(format!("{earlier} happens before {later} [intro.races]"));
    story.cite(machine, 0, path::between(&machine.graph, from, to));
    story.say(
        0,
        "It does not strongly happen before it: that needs sequenced-before at both ends of a synchronization, or \
         seq_cst on both sides.",
    );
    story
}

fn unordered(machine: &Machine, first: EventId, second: EventId) -> Explanation {
    let first = machine.event_name(first);
    let second = machine.event_name(second);
    let mut story = Explanation::titled(format!("Neither {first} nor {second} happens before the other"));
    story.say(0, "No chain of sequenced-before and synchronizes-with leads from one to the other.");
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
