//! Names for guessed values that are no numbers, so that a trace does not depend on how addresses are numbered.
//!
//! A guessed pointer may be to an object that does not exist yet. Its name is then the one that it has in an execution
//! which stores it, and a short search finds that.

use crate::explore::{Guessable, Search};
use crate::machine::{Choice, Machine, Move};
use crate::model::graph::{LocationId, ThreadId};
use crate::model::{LoadBuffering, Rules};

const STEPS: u64 = 2_000_000;

fn stored_values(machine: &Machine) -> Guessable {
    let rules = Rules { load_buffering: LoadBuffering::On, ..machine.rules };
    Search { steps: STEPS, witnesses: false, ..Search::new(&machine.program, rules) }.run().guessable
}

/// `None` for a number, which is its own name.
pub fn name(machine: &Machine, location: LocationId, value: u64) -> Option<String> {
    if machine.is_number(location, value) {
        return None;
    }
    machine.lasting_name(location, value).or_else(|| stored_values(machine).name_of(value).map(str::to_owned))
}

/// The value that the thread's next load means by this name.
pub fn value(machine: &Machine, thread: ThreadId, name: &str) -> Option<u64> {
    let guessable = stored_values(machine);
    let values = guessable.values_named(name);
    if let [] | [_] = values[..] {
        return values.first().copied();
    }
    // An object has other bits if its thread made other temporaries before it.
    let can_be_paid = |&value: &u64| {
        let writes = machine.request(thread).stores(value).is_some();
        let after = machine.location(thread).filter(|_| writes).map(|location| machine.graph.newest(location));
        let from: Vec<Move> = machine.moves().chain([Move::new(thread, Choice::Guess { value, after })]).collect();
        let search = Search {
            from: &from,
            steps: STEPS,
            guessable: guessable.clone(),
            ..Search::new(&machine.program, machine.rules)
        };
        let results = search.run();
        results.executions > 0 || !results.findings.is_empty()
    };
    values.iter().copied().filter(|_| machine.can_guess(thread)).find(can_be_paid).or(values.first().copied())
}
