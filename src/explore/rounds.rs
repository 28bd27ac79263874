//! The passes over the search tree that make up one search.
//!
//! The search in program order comes first, and is all that most programs need. One with guesses follows if some load
//! is on a cycle. Either is repeated while a pass shows that the plan which it followed was too narrow.

use super::loops::Exposure;
use super::pool::{Finished, Round};
use super::{Guessable, Incomplete, Results, Search};
use crate::limits;
use crate::machine::Machine;
use crate::model::LoadBuffering;

/// How far one thread may go.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub events: usize,
    /// In a row at one place, where each leaves the thread in a new state.
    pub spurious_failures: u8,
}

/// A loop may be unbounded, so short executions are found first.
const BOUNDS: [Bounds; 3] = [
    Bounds { events: 256, spurious_failures: 3 },
    Bounds { events: 8192, spurious_failures: 24 },
    Bounds { events: limits::EVENTS, spurious_failures: 200 },
];

/// What one pass holds fixed.
pub struct Plan {
    pub bounds: Bounds,
    pub guessing: LoadBuffering,
    pub guessable: Guessable,
    /// It notes cycles and stored values, for later passes to guess from.
    pub learns: bool,
    /// It notes the accesses that threaten idle iterations.
    pub watches_loops: bool,
    pub exposure: Exposure,
}

struct Rounds<'s> {
    search: &'s Search<'s>,
    plan: Plan,
    steps_left: u64,
}

pub fn run(search: &Search<'_>, machine: Machine) -> (Results, Machine) {
    let guessing = search.guessing();
    let plan = Plan {
        bounds: BOUNDS[0],
        guessing: if search.lawless.is_some() { guessing } else { LoadBuffering::Off },
        guessable: search.guessable.clone(),
        learns: guessing != LoadBuffering::Off && search.lawless.is_none(),
        watches_loops: false,
        exposure: Exposure::default(),
    };
    let mut rounds = Rounds { search, plan, steps_left: search.steps };
    let (mut results, mut machine) = rounds.until_settled(machine, &BOUNDS);
    let may_guess = guessing == LoadBuffering::ThinAir || rounds.plan.guessable.is_needed();
    if rounds.plan.guessing != guessing
        && may_guess
        && !results.incomplete.as_ref().is_some_and(Incomplete::ends_search)
    {
        let in_order = results;
        rounds.plan.guessing = guessing;
        // Longer bounds have not been enough in program order, so they will not be now.
        (results, machine) =
            rounds.until_settled(machine, if in_order.incomplete.is_some() { &BOUNDS[..1] } else { &BOUNDS });
        if results.incomplete.is_some() {
            results.is_complete_in_order = in_order.incomplete.is_none();
            results.absorb(in_order);
        }
    }
    results.guessable = rounds.plan.guessable;
    results.sort();
    (results, machine)
}

impl Rounds<'_> {
    fn until_settled(&mut self, mut machine: Machine, mut bounds: &[Bounds]) -> (Results, Machine) {
        let mut earlier = Results::default();
        loop {
            self.plan.bounds = bounds[0];
            let Finished { mut results, steps, cut, hazards, machine: used } =
                Round::new(self.search, &self.plan, self.steps_left).run(machine);
            machine = used;
            self.steps_left = self.steps_left.saturating_sub(steps);

            let guesses = self.plan.guessable.size(self.plan.guessing);
            self.plan.guessable.merge(std::mem::take(&mut results.guessable));
            let has_more_guesses = self.plan.guessable.size(self.plan.guessing) > guesses;
            let was_restarted = hazards.has_vulnerable() && !std::mem::replace(&mut self.plan.watches_loops, true);
            let has_more_iterations = self.plan.exposure.widen(&hazards);

            let is_over = results.incomplete.as_ref().is_some_and(Incomplete::ends_search);
            let goes_deeper = cut.is_some() && bounds.len() > 1 && !was_restarted;
            let goes_wider = was_restarted || (cut.is_none() && (has_more_guesses || has_more_iterations));
            if is_over || !(goes_deeper || goes_wider) {
                let exposure = hazards.may_need_more_iterations().then_some(Incomplete::ExposedLoop);
                results.incomplete = if is_over { results.incomplete } else { cut.or(results.incomplete).or(exposure) };
                if results.incomplete.is_some() {
                    results.absorb(earlier);
                }
                return (results, machine);
            }
            bounds = &bounds[usize::from(goes_deeper)..];
            results.absorb(earlier);
            earlier = results;
        }
    }
}
