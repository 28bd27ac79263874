//! Decides what the diagram is of: the walk, with its highlighted choice; a forbidden choice, as its cycle; or the
//! execution that an explanation speaks of. `draft` then picks the steps, and `edges` finds the edges between them.

mod draft;
mod edges;

use self::draft::{Brief, Draft};
use super::spotlight::Spotlight;
use super::take_anyway;
use crate::explain;
use crate::explore::{self, Objection};
use crate::machine::{Finding, Machine, Move};
use crate::model::graph::EventId;
use crate::scene::DiagramExtent;
use crate::scene::diagram::{Diagram, Layer, Portrayed};
use crate::scene::subject::{Inquiry, Subject};

/// In a longer walk an argument takes too long to be made unasked.
const LONGEST_ARGUED_WALK: usize = 500;

/// `named` are the steps that a note speaks of.
pub fn build(subject: &mut Subject<'_>, findings: &[Finding], named: &[EventId], extent: DiagramExtent) -> Diagram {
    let veil = subject.veil();
    let inquiry = subject.inquiry;
    let is_short = subject.machine.step_count() <= LONGEST_ARGUED_WALK;
    let last_race = findings.iter().rfind(|finding| finding.race.is_some()).filter(|_| is_short);
    let race = last_race.map(|finding| explain::finding(subject.machine, finding));
    let mut brief = Brief {
        argument: inquiry.map(|inquiry| inquiry.explanation),
        is_numbered: inquiry.is_some(),
        findings,
        race: race.as_ref(),
        named,
        hides_synchronization: veil.synchronization,
    };
    if let Some(Inquiry { example: Some(example), explanation, .. }) = inquiry {
        let is_allowed = explanation.example.as_ref().is_some_and(|example| example.is_allowed);
        let brief = Brief { findings: &[], race: None, named: &[], ..brief };
        let draft = Draft::new(example, &[], brief, extent);
        return draft.finish(example, &Spotlight::default(), Portrayed::Example { is_allowed });
    }

    let shows_highlight = !veil.preview && !extent.is_browsed;
    let next = inquiry.map_or(subject.menu.highlighted().filter(|_| shows_highlight), |inquiry| inquiry.forced);
    let machine = &mut *subject.machine;
    let objection = next.and_then(|next| Some((next, objection_to(machine, next)?)));
    let unasked = objection.as_ref().filter(|_| inquiry.is_none() && is_short);
    let reasons = unasked.map(|(next, objection)| explain::objection(machine, *next, objection));
    brief.argument = brief.argument.or(reasons.as_ref());
    let next = next.filter(|_| objection.is_none() || brief.argument.is_some());

    let order = if extent.layers.has(Layer::TotalOrder) { machine.total_order() } else { Vec::new() };
    let draft = Draft::new(machine, &order, brief, extent);
    let present = Spotlight::new(machine, subject.marked);
    let depth = machine.depth();
    let preview = next.and_then(|next| take_anyway(machine, next));
    let portrays = if preview.is_some() && objection.is_some() { Portrayed::Refusal } else { Portrayed::Walk };
    let diagram = draft.finish(machine, &present.with_preview(preview), portrays);
    machine.undo_to(depth);
    diagram
}

fn objection_to(machine: &mut Machine, next: Move) -> Option<Objection> {
    explore::take(machine, next).map(|()| machine.undo()).err()
}
