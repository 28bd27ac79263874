//! Makes a scene by asking the machine, the model and the explanations. Each file builds one part.
//!
//! The overview comes first, so that the caller can decide what it has room for. Then the parts that are about the
//! present are built. Then the previewed step is taken, once, for the parts that show it, and undone. Last, the views
//! that were seen with it are compared with those without.

mod choices;
mod diagram;
mod handout;
mod lists;
mod memory;
mod narration;
mod order;
mod output;
mod overview;
mod sight;
mod sources;
mod spotlight;
#[cfg(test)]
mod tests;
mod views;

use self::spotlight::Spotlight;
use super::overview::Overview;
use super::subject::{Breakpoints, Menu, Subject, Survey};
use super::{DiagramExtent, Extent, Scene, Window};
use crate::machine::{Finding, Machine, Refusal};
use crate::model::graph::{EventId, LocationId};
use crate::session::{History, Trace, Transcript};

/// A page is drawn once, so it can afford to look far along a release sequence.
const WHOLE_DIAGRAM: DiagramExtent =
    DiagramExtent { steps: Window::ALL, threads: usize::MAX, follows_cursor: false, sequence_depth: 64 };

pub struct Builder<'s> {
    subject: Subject<'s>,
    findings: Vec<Finding>,
    overview: Overview,
}

impl<'s> Builder<'s> {
    pub fn new(mut subject: Subject<'s>) -> Self {
        let findings = subject.machine.findings();
        let overview = overview::build(&mut subject, &findings);
        Self { subject, findings, overview }
    }

    pub fn overview(&self) -> &Overview {
        &self.overview
    }

    /// The machine is left as it was found.
    pub fn finish(self, extent: &Extent) -> Scene {
        let Self { mut subject, findings, overview } = self;
        let locations = subject.machine.active_locations();
        let mut scene = Scene { overview, ..Scene::default() };
        add_present(&mut scene, &mut subject, &locations, extent);
        add_previewed(&mut scene, &mut subject, &locations, &findings, extent);
        scene
    }
}

fn add_present(scene: &mut Scene, subject: &mut Subject<'_>, locations: &[LocationId], extent: &Extent) {
    if let Some(extent) = extent.sources {
        scene.sources = sources::build(subject, extent);
    }
    if let Some(rows) = extent.choices {
        scene.choices = choices::build(subject, locations, rows);
    }
    if let Some(window) = extent.outcomes {
        scene.outcomes = lists::outcomes(subject, window);
    }
    if let Some(window) = extent.history {
        scene.history = lists::history(subject, window);
    }
}

fn add_previewed(
    scene: &mut Scene,
    subject: &mut Subject<'_>,
    locations: &[LocationId],
    findings: &[Finding],
    extent: &Extent,
) {
    let columns = extent.views.map(|extent| views::Columns::choose(subject, locations, extent));
    let present = Spotlight::new(subject);
    let depth = subject.machine.depth();
    let spotlight = present.with_preview(take_previewed_step(subject));

    if let Some(extent) = extent.order {
        scene.order = order::build(subject.machine, &spotlight, extent);
    }
    if let Some(extent) = extent.diagram {
        scene.diagram = diagram::build(subject, &spotlight, findings, extent);
    }
    if extent.has_output {
        scene.output = output::build(subject.machine, &spotlight);
    }
    if extent.memory.is_none() && extent.views.is_none() {
        subject.machine.undo_to(depth);
        return;
    }
    let after = sight::Observer::new(subject.machine);
    let memory = extent.memory.map(|extent| memory::Draft::new(subject, &after, &spotlight, locations, extent));
    let views = columns.map(|columns| views::Draft::new(&after, subject.thread, columns));

    subject.machine.undo_to(depth);
    let before = sight::Observer::new(subject.machine);
    scene.memory = memory.map(|draft| draft.compared_with(&before)).unwrap_or_default();
    scene.views = views.map(|draft| draft.compared_with(&before)).unwrap_or_default();
}

/// Takes the highlighted step if it is legal, or the forbidden one that is being explained. Gives its principal event.
fn take_previewed_step(subject: &mut Subject<'_>) -> Option<EventId> {
    let hides_answer = subject.hides_answer();
    let machine = &mut *subject.machine;
    let first = machine.graph.next_id();
    match subject.inquiry {
        Some(inquiry) => {
            let next = inquiry.forced?;
            match machine.apply(next) {
                Ok(()) => {}
                Err(Refusal::Rule(_)) => {
                    machine.force(next);
                }
                Err(Refusal::Misfit(_)) => return None,
            }
        }
        None if hides_answer => return None,
        None => {
            let next = subject.menu.legal_highlight(machine)?;
            machine.apply(next).ok()?;
        }
    }
    machine.finish_step();
    Some(machine.principal(first))
}

impl Scene {
    /// For a picture: all of the machine's execution, with nothing picked and nothing previewed.
    pub fn of(machine: &mut Machine, name: &str) -> Self {
        let ending = handout::ending(machine);
        let subject = Subject {
            name,
            thread: machine.visible_threads().start,
            machine,
            history: &History::default(),
            menu: &mut Menu::default(),
            survey: &Survey::default(),
            breakpoints: &Breakpoints::default(),
            marked: None,
            inquiry: None,
            presentation: None,
        };
        let extent = Extent { diagram: Some(WHOLE_DIAGRAM), ..Extent::default() };
        Self { ending, ..Builder::new(subject).finish(&extent) }
    }

    /// For a handout: the trace in words, and where it ends.
    pub fn of_trace(trace: &Trace, transcript: &mut Transcript) -> Self {
        let handout = handout::build(trace, &transcript.told);
        let machine = &mut transcript.session.machine;
        let ending = handout::ending(machine);
        let findings = machine.findings().iter().map(overview::finding).collect();
        let overview = Overview { name: trace.name.clone(), findings, ..Overview::default() };
        Self { overview, ending, handout, ..Self::default() }
    }
}
