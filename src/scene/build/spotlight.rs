//! Which events stand out.

use crate::machine::Machine;
use crate::model::graph::EventId;
use crate::scene::{Standing, Tense};

#[derive(Clone, Copy, Default)]
pub struct Spotlight {
    /// The event that stands for the last step that was really taken.
    last: Option<EventId>,
    /// The one that stands for the previewed step.
    preview: Option<EventId>,
    marked: Option<EventId>,
}

impl Spotlight {
    /// The machine must not have taken the previewed step yet.
    pub fn new(machine: &Machine, marked: Option<EventId>) -> Self {
        Self { last: machine.last_step(), preview: None, marked }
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

    pub fn marked(&self) -> Option<EventId> {
        self.marked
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
        Standing { tense: self.tense(id), is_marked: Some(id) == self.marked }
    }
}
