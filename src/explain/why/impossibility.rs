//! Why no execution ends with certain values.
//!
//! A search may break one rule, then more, until it reaches them. Each way that it finds is then shown with the first
//! rule that it breaks.

use indexmap::IndexMap;

use crate::explain::explanation::Explanation;
use crate::explain::forced::forced;
use crate::explain::violation::violation;
use crate::explore::{Lawless, Search};
use crate::machine::{Machine, Move};
use crate::model::graph::{EventId, OUTPUT};
use crate::program::Condition;
use crate::text::list;

/// How many moves each search in turn may make against the rules.
const FORBIDDEN_MOVES: [u32; 4] = [1, 2, 3, u32::MAX];
const MOST_WAYS: usize = 8;
/// How many reads one supposition names.
const MOST_READS: usize = 12;

/// The executions that reach the goal by breaking rules, simplest first.
struct Ways {
    by_reads: IndexMap<u64, Vec<Move>>,
    /// The last search was complete.
    is_exhaustive: bool,
}

impl Ways {
    fn find(search: &Search<'_>, goal: &Condition) -> Self {
        let mut ways = Self { by_reads: IndexMap::new(), is_exhaustive: true };
        for forbidden_moves in FORBIDDEN_MOVES {
            let lawless = Some(Lawless { goal, forbidden_moves });
            let results = Search { lawless, jobs: 1, ..search.clone() }.run();
            for (reads, moves) in results.impossible {
                ways.by_reads.entry(reads).or_insert(moves);
            }

            ways.is_exhaustive = results.incomplete.is_none();
            if !ways.is_exhaustive || ways.by_reads.len() > MOST_WAYS {
                break;
            }
        }
        ways
    }

    fn summary(&self) -> &'static str {
        match (self.by_reads.len(), self.is_exhaustive) {
            (0, true) => {
                "Whatever stores the loads read, even forbidden ones, the program does not end with those values."
            }
            (0, false) => {
                "In the executions tried, even with forbidden reads, the program does not end with those values."
            }
            (1, true) => "The loads could get those values in one way, and it breaks a rule.",
            (2..=MOST_WAYS, true) => "Each way in which the loads could get those values breaks a rule.",
            _ => "Each way in which the loads could get those values breaks a rule. These are the simplest.",
        }
    }
}

pub fn tell_impossibility(search: &Search<'_>, goal: &Condition, story: &mut Explanation) {
    let ways = Ways::find(search, goal);
    story.say(0, ways.summary());

    for moves in ways.by_reads.values().take(MOST_WAYS) {
        let mut machine = forced(search.program, search.rules, moves);
        if let Some(broken) = machine.first_violation() {
            story.say(0, supposition(&machine));
            story.quote(1, violation(&machine, &broken));
        }
    }
}

/// What sets this way apart from the others.
fn supposition(machine: &Machine) -> String {
    let reads: Vec<String> = machine.graph.ids().filter_map(|id| users_read(machine, id)).take(MOST_READS).collect();
    if reads.is_empty() {
        return "Suppose that the stores end in that order.".into();
    }
    format!("Suppose that {}.", list(reads))
}

/// What the event reads, if it is a load that the user wrote.
fn users_read(machine: &Machine, id: EventId) -> Option<String> {
    let event = &machine.graph[id];
    if !event.reads() || event.location() == OUTPUT || event.is_on_object() || machine.grouping_of(id).is_inner {
        return None;
    }
    let value = machine.value_at(event.location(), event.read);
    let source = machine.store_name(event.source?);
    Some(format!("{} reads {value} from {source}", machine.event_name(id)))
}
