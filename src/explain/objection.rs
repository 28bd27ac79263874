//! Why a move is refused: in full, or in a few words for its row among the choices.

use super::explanation::Explanation;
use super::forced::with_forced;
use super::thin_air::thin_air;
use super::total_order;
use super::violation::{coherence_rule, rule_name, violation};
use crate::explore::Objection;
use crate::machine::{Machine, Move};
use crate::model::Violation;

pub fn objection(machine: &mut Machine, next: Move, objection: &Objection) -> Explanation {
    match objection {
        Objection::Misfit(reason) => Explanation::titled(format!("That move is not possible: {reason}.")),
        Objection::Rule(broken) => with_forced(machine, next, |machine| violation(machine, broken)),
        Objection::ThinAir => with_forced(machine, next, thin_air),
    }
}

/// The rule and its cause, in a few words.
pub fn objection_in_brief(machine: &mut Machine, next: Move, objection: &Objection) -> String {
    match objection {
        Objection::Misfit(reason) => reason.clone(),
        Objection::ThinAir => "out of thin air: the value would justify itself".into(),
        Objection::Rule(broken) => match brief_before_move(machine, next, broken) {
            Some(brief) => brief,
            None => with_forced(machine, next, |machine| brief_after_move(machine, broken)),
        },
    }
}

/// The common cases need no forcing, which far back in a long modification order would move every later store.
fn brief_before_move(machine: &Machine, next: Move, broken: &Violation) -> Option<String> {
    let new = machine.graph.next_id();
    match *broken {
        Violation::Coherence { earlier, later } if later == new && next.pays == 0 => {
            let earlier_writes = machine.graph[earlier].writes();
            let rule = coherence_rule(earlier_writes, machine.would_write(next));
            let fact = if earlier_writes { "is newer" } else { "read a newer store" };
            Some(format!("{rule}: {} {fact} and happens before this", machine.event_name(earlier)))
        }
        Violation::Atomicity { update, .. } if update != new => {
            Some(format!("atomicity: the read-modify-write {} comes right after it", machine.event_name(update)))
        }
        _ => None,
    }
}

fn brief_after_move(machine: &Machine, broken: &Violation) -> String {
    match broken {
        Violation::TotalOrder(cycle) => {
            format!("no seq_cst order S: it needs {}", total_order::demanded(machine, cycle))
        }
        _ => rule_name(machine, broken).into(),
    }
}
