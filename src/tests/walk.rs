//! The naive search: every move that the stepper offers, in every order.

use std::collections::HashSet;

use super::generator::VALUES;
use crate::explore::{self, Objection};
use crate::machine::{Activity, Machine, Move, Scope};
use crate::model::LoadBuffering;

pub trait Visitor {
    fn refused(&mut self, _machine: &mut Machine, _next: Move, _objection: &Objection) {}
    /// Called once for each graph, finished or not.
    fn reached(&mut self, machine: &mut Machine);
}

/// The same for the same graph, whatever the order of its steps.
fn canonical(machine: &Machine) -> Vec<[u64; 6]> {
    let graph = &machine.graph;
    let describe = |event: &crate::model::graph::Event| {
        let source = event.source.map_or(0, |store| 1 + u64::from(graph.position(store)));
        [event.thread.into(), event.index.into(), source, event.read, event.position.into(), event.writes().into()]
    };
    let mut events: Vec<_> = graph.events.iter().map(describe).collect();
    events.sort_unstable();
    events
}

pub fn offered(machine: &mut Machine) -> Vec<Move> {
    let mut moves = Vec::new();
    for thread in 0..machine.thread_count() {
        if machine.can_step(thread)
            && machine.activity(thread) != Activity::Blocked
            && machine.idle_iteration(thread).is_none()
        {
            machine.choices(thread, Scope { forbidden: true, ..Scope::LEGAL }, &mut moves);
            if machine.rules.guessing() != LoadBuffering::Off && machine.can_guess(thread) {
                VALUES.into_iter().for_each(|value| machine.guesses(thread, value, &mut moves));
            }
        }
    }
    moves
}

pub fn everywhere(machine: &mut Machine, visitor: &mut impl Visitor) {
    walk(machine, visitor, &mut HashSet::new());
}

fn walk(machine: &mut Machine, visitor: &mut impl Visitor, seen: &mut HashSet<Vec<[u64; 6]>>) {
    if !seen.insert(canonical(machine)) || machine.unpayable_debt().is_some() {
        return;
    }
    visitor.reached(machine);
    for next in offered(machine) {
        match explore::take(machine, next) {
            Err(objection) => visitor.refused(machine, next, &objection),
            Ok(()) => {
                walk(machine, visitor, seen);
                machine.undo();
            }
        }
    }
}
