//! What one round holds fixed.
//!
//! Workers only read the plan, so what they do cannot depend on one another's timing. What they learn is taken in
//! between rounds.

use super::bounds::Bounds;
use super::loops::{Exposure, Hazards};
use crate::explore::guessable::Guessable;
use crate::explore::request::Search;
use crate::model::LoadBuffering;

pub struct Plan {
    bounds: Bounds,
    guessing: LoadBuffering,
    guessable: Guessable,
    learns: bool,
    exposure: Exposure,
}

/// What a round has shown about the plan that it followed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    WideEnough,
    /// There is more to guess, or an idle iteration to keep.
    TooNarrow,
    /// The round did not watch the loops, and was given up when it found that it must.
    Abandoned,
}

impl Plan {
    /// The first plan stays in program order, unless the search is lawless.
    pub fn first(search: &Search<'_>) -> Self {
        let is_lawless = search.lawless.is_some();
        Self {
            bounds: Bounds::SHORTEST_FIRST[0],
            guessing: if is_lawless { search.guessing() } else { LoadBuffering::Off },
            guessable: search.guessable.clone(),
            learns: !is_lawless && search.guessing() != LoadBuffering::Off,
            exposure: Exposure::default(),
        }
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    pub fn guessing(&self) -> LoadBuffering {
        self.guessing
    }

    pub fn guessable(&self) -> &Guessable {
        &self.guessable
    }

    /// Whether the round notes cycles and stored values, for later rounds to guess from.
    pub fn learns(&self) -> bool {
        self.learns
    }

    pub fn exposure(&self) -> &Exposure {
        &self.exposure
    }

    pub fn set_bounds(&mut self, bounds: Bounds) {
        self.bounds = bounds;
    }

    pub fn set_guessing(&mut self, guessing: LoadBuffering) {
        self.guessing = guessing;
    }

    /// Takes in what a round has learnt.
    pub fn widen(&mut self, learnt: Guessable, hazards: &Hazards) -> Fit {
        let size_before = self.guessable.size();
        self.guessable.merge(learnt);
        let has_more_guesses = self.guessing != LoadBuffering::Off && self.guessable.size() > size_before;

        let was_abandoned = self.exposure.overlooks(hazards);
        let has_more_iterations = self.exposure.widen(hazards);

        if was_abandoned {
            Fit::Abandoned
        } else if has_more_guesses || has_more_iterations {
            Fit::TooNarrow
        } else {
            Fit::WideEnough
        }
    }

    pub fn into_guessable(self) -> Guessable {
        self.guessable
    }
}
