//! Which events stand out.

use crate::model::graph::EventId;
use crate::scene::subject::Subject;
use crate::scene::{Standing, Tense};

pub struct Spotlight {
    /// The event that stands for the last step that was really taken.
    last: Option<EventId>,
    /// The one that stands for the previewed step.
    preview: Option<EventId>,
    /// Those that the explanation speaks of.
    lit: Vec<EventId>,
    marked: Option<EventId>,
}

impl Spotlight {
    /// The machine must not have taken the previewed step yet.
    pub fn new(subject: &Subject<'_>) -> Self {
        let machine = &*subject.machine;
        let links = subject.inquiry.iter().flat_map(|inquiry| &inquiry.explanation.links);
        let ends = links.flat_map(|link| [link.from, link.to]);
        // An explanation may speak of the step that is not taken yet.
        let lit = ends.map(|id| if id < machine.graph.next_id() { machine.principal(id) } else { id }).collect();
        Self { last: machine.last_step(), preview: None, lit, marked: subject.marked }
    }

    pub fn with_preview(self, preview: Option<EventId>) -> Self {
        Self { preview, ..self }
    }

    pub fn preview(&self) -> Option<EventId> {
        self.preview
    }

    /// The event that a list follows when the person has not moved its cursor.
    pub fn newest(&self) -> Option<EventId> {
        self.preview.or(self.last)
    }

    pub fn lit(&self) -> &[EventId] {
        &self.lit
    }

    pub fn tense(&self, id: EventId) -> Tense {
        if Some(id) == self.preview {
            Tense::Previewed
        } else if Some(id) == self.last {
            Tense::Latest
        } else {
            Tense::Earlier
        }
    }

    pub fn standing(&self, id: EventId) -> Standing {
        Standing { tense: self.tense(id), is_lit: self.lit.contains(&id), is_marked: Some(id) == self.marked }
    }
}
