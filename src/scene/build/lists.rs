//! The two lists of other places that the walk can go to: the outcomes, and the branches of its history.

use crate::explain;
use crate::machine::{Move, Needs};
use crate::scene::history::{Branch, History};
use crate::scene::outcomes::{Change, Freedom, Outcomes, Row};
use crate::scene::subject::{Key, MOST_BRANCHES, Subject, Survey};
use crate::scene::{Cursor, Listing, Window};
use crate::text::Source;

/// How far down the outcomes the cursor goes by itself to one that has appeared or gone.
const ROWS_SCANNED: usize = 200;

pub fn outcomes(subject: &mut Subject<'_>, window: Window) -> Outcomes {
    let survey = subject.survey;
    let keys = survey.rows();
    let first_changed = keys.iter().take(ROWS_SCANNED).position(|key| survey.change(key) != Change::Same);
    let cursor = Cursor::new(window, first_changed.unwrap_or(0), keys.len());

    let veil = subject.veil();
    let is_hidden = veil.outcomes;
    let rows = if is_hidden { 0 } else { window.rows };
    let choice = subject.menu.legal_highlight(subject.machine).filter(|_| !veil.preview);
    Outcomes {
        rows: Listing::around(cursor.row(), rows, keys.len(), |index| {
            outcome(survey, &keys[index], &subject.machine.program.source, choice)
        }),
        cursor,
        is_searching: survey.is_searching(),
        incomplete: survey.incomplete().map(ToString::to_string),
        is_hidden,
    }
}

fn outcome(survey: &Survey, key: &Key, source: &Source, choice: Option<Move>) -> Row {
    let needs = match survey.least_needs(key) {
        Some(Needs::LoadBuffering) => Some(Freedom::LoadBuffering),
        Some(Needs::ThinAir) => Some(Freedom::ThinAir),
        Some(Needs::Nothing) | None => None,
    };
    Row {
        label: key.label(source),
        is_finding: matches!(key, Key::Finding(..)),
        reach: survey.reach(key, choice),
        change: survey.change(key),
        needs,
    }
}

pub fn history(subject: &Subject<'_>, window: Window) -> History {
    let machine = &*subject.machine;
    let branches = subject.history.branches(MOST_BRANCHES);
    let through_here = branches.iter().rposition(|branch| branch.shared == machine.step_count());
    let cursor = Cursor::new(window, through_here.unwrap_or(0), branches.len());

    let branch_at = |index: usize| {
        let branch = &branches[index];
        let departure = branch.moves.get(branch.shared).map(|&next| explain::move_in_brief(machine, next));
        Branch { steps: branch.moves.len(), shared: branch.shared, departure }
    };
    History { branches: Listing::around(cursor.row(), window.rows, branches.len(), branch_at), cursor }
}
