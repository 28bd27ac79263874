//! The rules that can be judged only on a whole graph.
//!
//! A move is checked only against the rules that no later step can mend. That is all of them, unless a load has guessed
//! or the model is older than C++20, where a later store can break a release sequence or unhide a store.

use std::borrow::Cow;

use crate::machine::execution::Machine;
use crate::model::happens_before::HappensBefore;
use crate::model::race::{self, Race};
use crate::model::release_sequence::{self, Precision};
use crate::model::total_order::Walk;
use crate::model::{LoadBuffering, Violation, load_buffering, total_order_17, whole};

/// The least freedom that an execution asks of the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Needs {
    Nothing,
    LoadBuffering,
    ThinAir,
}

impl Needs {
    pub fn name(self) -> &'static str {
        match self {
            Self::Nothing => "nothing",
            Self::LoadBuffering => "load-buffering",
            Self::ThinAir => "thin-air",
        }
    }
}

impl Machine {
    /// Happens-before with the release sequences that a later store could still break.
    pub fn exact_hb(&self) -> Cow<'_, HappensBefore> {
        if release_sequence::may_be_extended(&self.graph) {
            Cow::Owned(self.hb.recomputed(&self.graph, Precision::Exact))
        } else {
            Cow::Borrowed(&self.hb)
        }
    }

    /// Tries the rules that later steps can still change, as if there were none, and gives the data races.
    pub fn judge(&mut self) -> Result<Vec<Race>, Violation> {
        if !self.has_guessed() && !self.rules.model.is_before_cpp20() {
            return Ok(self.history().races().to_vec());
        }
        self.with_walk(Self::judge_whole)
    }

    fn judge_whole(&self, walk: &mut Walk) -> Result<Vec<Race>, Violation> {
        let hb = self.exact_hb();
        let is_recomputed = matches!(hb, Cow::Owned(_));
        if is_recomputed {
            whole::check(&self.graph, &hb, walk)?;
        }
        if self.has_guessed() && self.debts().is_empty() {
            self.check_guesses(&hb)?;
        }
        if self.rules.model.is_before_cpp20() {
            let placed = total_order_17::reads_unhidden_stores(&self.graph, &hb, walk);
            walk.chosen.clear();
            placed?;
        }

        if !is_recomputed && !self.has_guessed() {
            return Ok(self.history().races().to_vec());
        }
        let mut races = Vec::new();
        if self.debts().is_empty() {
            for id in self.graph.ids() {
                race::races(&self.graph, &hb, id, &mut |race| races.push(race));
            }
        }
        Ok(races)
    }

    /// The rules on cycles of causes, for a graph whose guesses have all been paid.
    fn check_guesses(&self, hb: &HappensBefore) -> Result<(), Violation> {
        if self.rules.guessing() == LoadBuffering::Off
            && let Some(load) = load_buffering::buffered_load(&self.graph)
        {
            return Err(Violation::LoadBuffering(load));
        }
        load_buffering::visible_side_effect(&self.graph, hb)?;
        load_buffering::prints_follow_causes(&self.graph)
    }

    /// The first rule that the graph breaks, however it was made.
    pub fn first_violation(&mut self) -> Option<Violation> {
        if let Err(violation) = self.with_walk(|machine, walk| whole::check(&machine.graph, &machine.hb, walk)) {
            return Some(violation);
        }
        self.judge().err()
    }

    /// For a graph with no open debt. `None` if justifying its stores takes too long to tell.
    pub fn needs(&mut self) -> Option<Needs> {
        if !self.has_guessed() || load_buffering::buffered_load(&self.graph).is_none() {
            return Some(Needs::Nothing);
        }
        let ungrounded = self.ungrounded();
        if ungrounded.stores.is_empty() {
            return Some(Needs::LoadBuffering);
        }
        ungrounded.is_certain.then_some(Needs::ThinAir)
    }
}
