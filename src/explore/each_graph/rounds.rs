//! The rounds that make up one search. Each is a pass over the whole tree.
//!
//! The search in program order comes first, and is all that most programs need. One with guesses follows if some load
//! is on a cycle. Either is repeated while a round shows that the plan which it followed was too narrow.

use super::bounds::Bounds;
use super::plan::{Fit, Plan};
use super::pool::{self, Finished};
use crate::explore::incomplete::Incomplete;
use crate::explore::request::Search;
use crate::explore::results::Results;
use crate::machine::Machine;
use crate::model::LoadBuffering;

pub fn run(search: &Search<'_>, machine: Machine) -> (Results, Machine) {
    let mut rounds = Rounds { search, plan: Plan::first(search), steps_left: search.steps };
    let (in_order, machine) = rounds.until_settled(machine, &Bounds::SHORTEST_FIRST);

    let goes_on = rounds.has_guesses_to_try() && !in_order.was_stopped();
    let (mut results, machine) = if goes_on { rounds.with_guesses(machine, in_order) } else { (in_order, machine) };

    results.guessable = rounds.plan.into_guessable();
    (results, machine)
}

struct Rounds<'s> {
    search: &'s Search<'s>,
    plan: Plan,
    steps_left: u64,
}

/// What follows a round.
enum Next {
    /// The same bounds, with the plan as it has been widened.
    Wider,
    /// Longer bounds.
    Deeper,
    Nothing,
}

impl Rounds<'_> {
    fn has_guesses_to_try(&self) -> bool {
        let wanted = self.search.guessing();
        self.plan.guessing() != wanted && (wanted == LoadBuffering::ThinAir || self.plan.guessable().is_needed())
    }

    /// What was found in program order stands, however far this gets.
    fn with_guesses(&mut self, machine: Machine, in_order: Results) -> (Results, Machine) {
        let is_complete_in_order = in_order.incomplete.is_none();
        // If longer bounds have not been enough in program order, they will not be now.
        let bounds = if is_complete_in_order { &Bounds::SHORTEST_FIRST } else { &Bounds::SHORTEST_FIRST[..1] };

        self.plan.set_guessing(self.search.guessing());
        let (mut results, machine) = self.until_settled(machine, bounds);
        if results.incomplete.is_some() {
            results.is_complete_in_order = is_complete_in_order;
            results.absorb(in_order);
        }
        (results, machine)
    }

    fn until_settled(&mut self, mut machine: Machine, mut bounds: &[Bounds]) -> (Results, Machine) {
        let mut earlier = Results::default();
        loop {
            self.plan.set_bounds(bounds[0]);
            let (mut round, used) = pool::run(self.search, &self.plan, self.steps_left, machine);
            machine = used;
            self.steps_left = self.steps_left.saturating_sub(round.steps);

            let learnt = std::mem::take(&mut round.results.guessable);
            let fit = self.plan.widen(learnt, &round.hazards);
            let longer = &bounds[1..];
            match after(&round, fit, longer) {
                Next::Wider => {}
                Next::Deeper => bounds = longer,
                Next::Nothing => return (conclude(round, earlier), machine),
            }

            round.results.absorb(earlier);
            earlier = round.results;
        }
    }
}

fn after(round: &Finished, fit: Fit, longer_bounds: &[Bounds]) -> Next {
    let was_cut = round.cut.is_some();
    match fit {
        _ if round.results.was_stopped() => Next::Nothing,
        Fit::Abandoned => Next::Wider,
        _ if was_cut && !longer_bounds.is_empty() => Next::Deeper,
        Fit::TooNarrow if !was_cut => Next::Wider,
        Fit::TooNarrow | Fit::WideEnough => Next::Nothing,
    }
}

/// A complete last round has found all that the earlier ones did.
fn conclude(last: Finished, earlier: Results) -> Results {
    let mut results = last.results;
    if !results.was_stopped() {
        let exposed_loop = last.hazards.may_need_more_iterations().then_some(Incomplete::ExposedLoop);
        results.incomplete = last.cut.or(results.incomplete).or(exposed_loop);
    }
    if results.incomplete.is_some() {
        results.absorb(earlier);
    }
    results
}
