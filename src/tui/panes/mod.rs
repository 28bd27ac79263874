//! Draws the stepper: one file for each pane.

mod bars;
mod choices;
mod graph;
mod help;
mod history;
mod memory;
mod narration;
mod order;
mod outcomes;
mod output;
mod sources;
mod views;
mod why;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::Layout;

use super::canvas::{Canvas, Hit};
use super::pane::{Pane, Wishes, arrange};
use super::stepper::{Mode, Stepper};
use super::theme::Role;
use crate::machine::Finding;
use crate::model::graph::{EventId, LocationId};

/// What the panes share for one frame.
pub struct Scene {
    pub locations: Vec<LocationId>,
    /// Those of them that views are about: all but mutexes and the like.
    pub viewed: Vec<LocationId>,
    pub findings: Vec<Finding>,
    /// The event that stands for the last step.
    pub last: Option<EventId>,
    /// The event that the highlighted choice would make. While the state panes are drawn, it is in the graph.
    pub preview: Option<EventId>,
    /// The events that an explanation speaks of.
    pub lit: Vec<EventId>,
}

impl Scene {
    /// How an event stands out, with the mark that says the same without colour.
    pub fn emphasis(&self, id: EventId) -> (Role, char) {
        match Some(id) {
            _ if self.lit.contains(&id) => (Role::Lit, '!'),
            own if own == self.preview => (Role::Preview, '?'),
            own if own == self.last => (Role::Changed, '*'),
            _ => (Role::Plain, ' '),
        }
    }
}

pub fn draw(stepper: &mut Stepper, canvas: &mut Canvas<'_>) {
    let machine = &mut stepper.session.machine;
    let ends = stepper.why.iter().flat_map(|why| &why.explanation.links).flat_map(|link| [link.from, link.to]);
    // An explanation may speak of the step that is not taken yet.
    let lit = ends.map(|id| if id < machine.graph.next_id() { machine.principal(id) } else { id }).collect();
    let (locations, last) = (machine.active_locations(), machine.last_step());
    let viewed = locations.iter().copied().filter(|&location| !machine.is_object(location)).collect();
    let mut scene = Scene { locations, viewed, findings: machine.findings(), last, preview: None, lit };

    let area = canvas.area();
    let (narration, status) = (narration::lines(stepper, area), bars::status(stepper, &scene, area));
    let narration_rows = if narration.is_empty() { 0 } else { (narration.len() as u16 + 2).min(area.height * 2 / 5) };
    let [title, story, body, message, keys] =
        Layout::vertical([Length(1), Length(narration_rows), Fill(1), Length(status.len() as u16), Length(1)])
            .areas(area);
    let zoomed = stepper.is_zoomed.then_some(if stepper.why.is_some() { Pane::Why } else { stepper.focus });
    let has_order = stepper.machine().graph.ordered_events > 0
        || stepper.machine().request(stepper.thread).order == crate::program::Order::SeqCst;
    let panes = arrange(
        body,
        &Wishes {
            front: stepper.front,
            zoomed,
            explains: stepper.why.is_some(),
            source_rows: sources::rows_wanted(stepper),
            has_order,
        },
    );
    let panes: Vec<_> = panes.into_iter().filter(|(_, area)| area.width > 2 && area.height > 1).collect();
    canvas.hits.extend(panes.iter().map(|&(pane, area)| (area, Hit::Pane(pane))));

    bars::title(stepper, &scene, canvas, title);
    narration::draw(stepper, &narration, canvas, story);
    canvas.scrolled(message, &status, 0);
    bars::keys(stepper, canvas, keys);
    for &(pane, area) in &panes {
        match pane {
            Pane::Sources => sources::draw(stepper, canvas, area),
            Pane::Choices => choices::draw(stepper, &scene, canvas, area),
            Pane::Outcomes => outcomes::draw(stepper, canvas, area),
            Pane::History => history::draw(stepper, canvas, area),
            Pane::Why => why::draw(stepper, canvas, area),
            _ => {}
        }
    }
    let views = panes
        .iter()
        .find(|(pane, _)| *pane == Pane::Views)
        .map(|&(_, area)| views::Before::take(stepper, &scene, area));
    let depth = stepper.machine().depth();
    scene.preview = preview(stepper).map(|first| {
        stepper.session.machine.finish_step();
        stepper.machine().principal(first)
    });
    for &(pane, area) in &panes {
        match pane {
            Pane::Memory => memory::draw(stepper, &scene, canvas, area),
            Pane::Views => views.iter().for_each(|before| views::draw(stepper, &scene, before, canvas, area)),
            Pane::Order => order::draw(stepper, &scene, canvas, area),
            Pane::Graph => graph::draw(stepper, &scene, canvas, area),
            Pane::Output => output::draw(stepper, &scene, canvas, area),
            _ => {}
        }
    }
    stepper.session.machine.undo_to(depth);
    if let Mode::Help(_) = stepper.mode {
        help::draw(stepper, canvas, body.union(story).union(message));
    }
}

/// Makes the highlighted move if it is legal, or the forbidden one that is being explained.
fn preview(stepper: &mut Stepper) -> Option<EventId> {
    let (id, is_hidden) = (stepper.machine().graph.next_id(), stepper.hides_answer());
    let machine = &mut stepper.session.machine;
    match &stepper.why {
        Some(why) => why.forced.and_then(|next| match machine.apply(next) {
            Ok(()) => Some(id),
            Err(crate::machine::Refusal::Rule(_)) => Some(machine.force(next)),
            Err(crate::machine::Refusal::Misfit(_)) => None,
        }),
        None if is_hidden => None,
        None => stepper.menu.legal_highlight(machine).filter(|&next| machine.apply(next).is_ok()).map(|_| id),
    }
}
