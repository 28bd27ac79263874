//! Lays the stepper's screen out: one file for each pane, and `bars` for what surrounds them.
//!
//! Everything here is a pure function of a scene, the view and a size. A [`Plan`] gives each pane its area from the
//! scene's overview, and asks each how much of the scene it has room for: that is the pane's `extent`. Once that much
//! is built, each pane's `layout` turns it into a [`Sheet`].

mod arrangement;
mod bars;
mod choices;
mod context;
mod emphasis;
mod graph;
mod history;
mod memory;
mod order;
mod outcomes;
mod output;
mod sources;
#[cfg(test)]
mod tests;
mod views;
mod why;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use self::arrangement::{Wishes, arrange};
use self::bars::{help, key_bar, narration, status, title};
pub use self::context::Context;
use super::pane::Pane;
use super::sheet::{Hit, Line, Sheet};
use super::view::Mode;
use crate::scene::overview::Overview;
use crate::scene::{Extent, Scene};

/// Where everything goes.
pub struct Plan {
    screen: Rect,
    title: Rect,
    narration: Passage,
    body: Rect,
    panes: Vec<(Pane, Rect)>,
    status: Passage,
    key_bar: Rect,
}

/// Text that gets as many rows as it has lines.
struct Passage {
    lines: Vec<Line>,
    area: Rect,
}

impl Plan {
    pub fn new(overview: &Overview, context: Context<'_>, screen: Rect) -> Self {
        let narration_lines = narration::lines(overview, context.keys, screen);
        let status_lines = status::lines(overview, context, screen);
        let narration_rows = narration::rows(&narration_lines, screen);
        let status_rows = status_lines.len() as u16;
        let heights = [Length(1), Length(narration_rows), Fill(1), Length(status_rows), Length(1)];
        let [title, narration, body, status, key_bar] = Layout::vertical(heights).areas(screen);

        let wishes = Wishes::new(overview, context.view, sources::rows_wanted(overview));
        Self {
            screen,
            title,
            narration: Passage { lines: narration_lines, area: narration },
            body,
            panes: arrange(body, &wishes),
            status: Passage { lines: status_lines, area: status },
            key_bar,
        }
    }

    /// As much of a scene as the panes have room for.
    pub fn extent(&self, overview: &Overview, context: Context<'_>) -> Extent {
        let view = context.view;
        let mut extent = Extent::default();
        for &(pane, area) in &self.panes {
            match pane {
                Pane::Sources => extent.sources = Some(sources::extent(view, area)),
                Pane::Choices => extent.choices = Some(choices::extent(area)),
                Pane::Memory => extent.memory = Some(memory::extent(view, area)),
                Pane::Views => extent.views = Some(views::extent(view, area)),
                Pane::Order => extent.order = Some(order::extent(view, area)),
                Pane::Graph => extent.diagram = Some(graph::extent(overview, view, area)),
                Pane::Outcomes => extent.outcomes = Some(outcomes::extent(view, area)),
                Pane::History => extent.history = Some(history::extent(view, area)),
                Pane::Output => extent.has_output = true,
                Pane::Why => {}
            }
        }
        extent
    }

    pub fn layout(self, scene: &Scene, context: Context<'_>) -> Sheet {
        let overview = &scene.overview;
        let mut sheet = Sheet::new(self.screen);
        sheet.add(title::layout(overview, context.keys, self.title));
        sheet.add(narration::layout(overview, self.narration.lines, self.narration.area));
        sheet.add(status::layout(self.status.lines, self.status.area));
        sheet.add(key_bar::layout(overview, context, self.key_bar));

        for (pane, area) in self.panes {
            sheet.hit(area, Hit::Pane(pane));
            sheet.add(layout_pane(pane, scene, context, area));
        }

        if let Mode::Help { first_line } = *context.view.mode() {
            let covered = self.body.union(self.narration.area).union(self.status.area);
            sheet.add(help::layout(context.keys, first_line, covered));
        }
        sheet
    }
}

fn layout_pane(pane: Pane, scene: &Scene, context: Context<'_>, area: Rect) -> Sheet {
    let view = context.view;
    match pane {
        Pane::Sources => sources::layout(scene, view, area),
        Pane::Choices => choices::layout(scene, context, area),
        Pane::Memory => memory::layout(scene, view, area),
        Pane::Views => views::layout(scene, view, area),
        Pane::Order => order::layout(scene, view, area),
        Pane::Graph => graph::layout(scene, view, area),
        Pane::Outcomes => outcomes::layout(scene, view, area),
        Pane::History => history::layout(scene, view, area),
        Pane::Output => output::layout(scene, view, area),
        Pane::Why => why::layout(scene, view, area),
    }
}
