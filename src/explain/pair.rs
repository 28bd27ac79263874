//! How two events are ordered, if they are.

use super::Explanation;
use super::path::{self, Strength};
use super::violation::constraints;
use crate::machine::Machine;
use crate::model::graph::EventId;
use crate::model::total_order::Walk;
use crate::program::Order;

pub fn relate(machine: &Machine, first: EventId, second: EventId) -> Explanation {
    let (graph, name, hb) = (&machine.graph, |id| machine.event_name(id), machine.exact_hb());
    if first == second {
        return Explanation::titled(format!("{} is one event; name two.", name(first)));
    }
    let both_ways = [(first, second), (second, first)];
    let mut story =
        Explanation::titled(format!("Neither {} nor {} happens before the other", name(first), name(second)));
    if let Some((from, to)) = both_ways.into_iter().find(|&(from, to)| hb.holds(graph, from, to)) {
        let strong = path::shortest(graph, from, to, Strength::Strongly);
        story.title = format!(
            "{} {}happens before {} [intro.races]",
            name(from),
            if strong.is_some() { "strongly " } else { "" },
            name(to)
        );
        let is_strong = strong.is_some();
        story.cite(machine, 0, strong.unwrap_or_else(|| path::between(graph, from, to)));
        if !is_strong {
            story.say(0, "It does not strongly happen before it: that needs sequenced-before at both ends of a synchronization, or seq_cst on both sides.");
        }
    } else {
        story.say(0, "No chain of sequenced-before and synchronizes-with leads from one to the other.");
    }
    if [first, second].iter().all(|&id| graph[id].order == Order::SeqCst) {
        let mut walk = Walk::default();
        match both_ways.into_iter().find(|&(from, to)| walk.reaches(graph, &hb, from, to)) {
            Some((from, to)) => constraints(machine, &walk.chain(from, to), &mut story),
            None => story.say(0, "Both are in S, but no constraint orders them: S may have them either way round."),
        }
    }
    story.add_key(machine);
    story
}
