//! The menu in words.

use crate::explain::Consequence;
use crate::machine::{self, Action, Activity, Machine, Move, Status};
use crate::model::graph::{LocationId, ThreadId};
use crate::scene::Listing;
use crate::scene::choices::{Choice, Choices, Hold, Standstill, Verdict};
use crate::scene::subject::Subject;

pub fn build(subject: &mut Subject<'_>, locations: &[LocationId], rows: usize) -> Choices {
    let is_hidden = subject.veil().verdicts;
    // That a guess is on offer says that it may be paid.
    let total = subject.menu.moves().len() - if is_hidden { subject.menu.guesses().len() } else { 0 };
    let highlighted = subject.menu.selected();
    let list = Listing::around(highlighted, rows, total, |index| choice(subject, locations, index, is_hidden));

    let machine = &*subject.machine;
    let moves = &subject.menu.moves()[..total];
    Choices {
        title: title(machine, subject.thread, moves),
        question: question(machine, moves),
        list,
        highlighted,
        standstill: (total == 0).then(|| standstill(machine, subject.thread)),
        hold: hold(machine.activity(subject.thread)),
    }
}

fn title(machine: &Machine, thread: ThreadId, moves: &[Move]) -> String {
    let name = machine.thread_name(thread);
    if moves.is_empty() {
        return if machine.status() == Status::Running { name } else { "The end".into() };
    }
    let separator = if machine.request(thread).sync().is_some() { "" } else { ":" };
    format!("{name}{separator} {}", machine.describe_request(thread))
}

fn question(machine: &Machine, moves: &[Move]) -> &'static str {
    let [first, _, ..] = moves else { return "" };
    let thread = first.thread();
    let is_own_access =
        matches!(machine.request(thread).action, Action::Access(_)) && !machine.grouping(thread).is_inner;
    match first.choice {
        _ if moves.iter().any(|next| next.pays != 0) => "Does it pay a debt?",
        machine::Choice::Wake { .. } => "Which waiter wakes?",
        machine::Choice::Write { .. } if is_own_access => "Where in the modification order?",
        machine::Choice::Read { .. } if is_own_access => "Which store does it read?",
        _ => "",
    }
}

fn choice(subject: &mut Subject<'_>, locations: &[LocationId], index: usize, is_hidden: bool) -> Choice {
    let next = subject.menu.moves()[index];
    let is_guess = matches!(next.choice, machine::Choice::Guess { .. });
    let can_be_paid = if is_guess { subject.survey.can_be_paid(next) } else { None };

    let description = subject.menu.describe(subject.machine, index, locations);
    let verdict = match &description.remark {
        _ if is_hidden => Verdict::Hidden,
        Ok(Consequence { text, tone }) => Verdict::Allowed { consequence: text.clone(), tone: *tone, can_be_paid },
        Err(rule) => Verdict::Forbidden { rule: rule.clone() },
    };
    let was_taken = !is_hidden && subject.history.was_taken(next);
    Choice { action: description.action.clone(), verdict, was_taken }
}

fn standstill(machine: &Machine, thread: ThreadId) -> Standstill {
    match machine.status() {
        Status::Running => Standstill::OthersCanStep { activity: machine.describe_activity(thread) },
        Status::Endless => Standstill::Endless,
        Status::Finished => Standstill::Over { outcome: machine.outcome().summary() },
        _ => Standstill::NoneCanStep { activity: machine.describe_activity(thread) },
    }
}

fn hold(activity: Activity) -> Option<Hold> {
    match activity {
        Activity::Waiting => Some(Hold::Waiting),
        Activity::Spinning => Some(Hold::Spinning),
        _ => None,
    }
}
