//! The menu in words.

use crate::machine::{self, Action, Activity, Machine, Move, Status};
use crate::model::graph::{LocationId, ThreadId};
use crate::scene::Listing;
use crate::scene::choices::{Choice, Choices, Hold, Standstill, Tone, Verdict};
use crate::scene::subject::Subject;

pub fn build(subject: &mut Subject<'_>, locations: &[LocationId], rows: usize) -> Choices {
    let total = subject.menu.moves().len();
    let highlighted = subject.menu.selected();
    let list = Listing::around(highlighted, rows, total, |index| choice(subject, locations, index));

    let machine = &*subject.machine;
    Choices {
        title: title(machine, subject.thread, subject.menu.moves()),
        list,
        highlighted,
        standstill: (total == 0).then(|| standstill(machine, subject.thread)),
        hold: hold(machine.activity(subject.thread)),
    }
}

fn title(machine: &Machine, thread: ThreadId, moves: &[Move]) -> String {
    let name = machine.thread_name(thread);
    let Some(first) = moves.first() else { return name };

    let request = machine.request(thread);
    let is_own_access = matches!(request.action, Action::Access(_)) && !machine.grouping(thread).is_inner;
    let question = match first.choice {
        machine::Choice::Wake { .. } if moves.len() > 1 => ". Which waiter wakes?",
        machine::Choice::Write { .. } if is_own_access && moves.len() > 1 => ". Where does it go?",
        machine::Choice::Read { .. } if is_own_access => ". Which store does it read?",
        _ => "",
    };
    let separator = if request.sync().is_some() { "" } else { ":" };
    format!("{name}{separator} {}{question}", machine.describe_request(thread))
}

fn choice(subject: &mut Subject<'_>, locations: &[LocationId], index: usize) -> Choice {
    let next = subject.menu.moves()[index];
    let is_hidden = subject.hides_answer();
    let is_guess = matches!(next.choice, machine::Choice::Guess { .. });
    let can_be_paid = if is_guess { subject.survey.can_be_paid(next) } else { None };

    let description = subject.menu.describe(subject.machine, index, locations);
    let verdict = match &description.remark {
        _ if is_hidden => Verdict::Hidden,
        Ok(remark) => Verdict::Allowed { consequence: remark.clone(), tone: tone(remark), can_be_paid },
        Err(rule) => Verdict::Forbidden { rule: rule.clone() },
    };
    Choice {
        value: description.value.clone(),
        source: description.source.clone(),
        verdict,
        was_taken: subject.history.was_taken(next),
    }
}

/// A consequence comes only as words, so its tone is read from them.
fn tone(consequence: &str) -> Tone {
    if consequence.contains("RACE") || consequence.contains("then ") {
        Tone::Harmful
    } else if consequence.contains("synchronizes with") {
        Tone::Synchronizes
    } else {
        Tone::Plain
    }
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
