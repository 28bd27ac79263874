//! What a finished execution leaves behind.

use std::sync::Arc;

use super::{Machine, Status};
use crate::model::graph::OUTPUT;
use crate::model::load_buffering;
use crate::program::Condition;
use crate::program::address::INDETERMINATE;

/// The least freedom that an execution asks of the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Needs {
    Nothing,
    LoadBuffering,
    ThinAir,
}

impl Needs {
    pub fn name(self) -> &'static str {
        ["nothing", "load-buffering", "thin-air"][self as usize]
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Outcome {
    pub values: Vec<(Arc<str>, String)>,
    pub output: String,
    /// A thread failed on the way.
    pub aborted: bool,
}

impl Outcome {
    pub fn value(&self, name: &str) -> Option<&str> {
        self.values.iter().find(|(own, _)| **own == *name).map(|(_, value)| value.as_str())
    }

    pub fn satisfies(&self, condition: &Condition) -> bool {
        condition.holds(&|name| self.value(name)) == Some(true)
    }

    /// A condition that its numbers satisfy, if it has any.
    pub fn as_condition(&self) -> Option<String> {
        let is_plain = |value: &str| value.parse::<i128>().is_ok() || value.parse::<bool>().is_ok();
        let plain = self.values.iter().filter(|(name, value)| is_plain(value) && self.value(name) == Some(value));
        plain.map(|(name, value)| format!("{name} == {value}")).reduce(|all, next| all + " && " + &next)
    }

    pub fn summary(&self) -> String {
        let values = self.values.iter().map(|(name, value)| format!("{name}={value}"));
        let output = (!self.output.is_empty()).then(|| format!("prints {:?}", self.output));
        let parts: Vec<String> = values.chain(output).chain(self.aborted.then(|| "(aborts)".into())).collect();
        if parts.is_empty() { "runs to the end".into() } else { parts.join(" ") }
    }
}

impl Machine {
    /// Replaces `key` with numbers that tell this outcome from any other, at less cost than [`Self::outcome`].
    pub fn outcome_key(&self, status: Status, key: &mut Vec<u64>) {
        key.clear();
        let newest = |location| self.graph.value(location, self.graph.newest(location));
        key.extend(
            self.shared.observed.iter().map(|location| {
                location.filter(|&location| self.shared.exists[location]).map_or(INDETERMINATE, newest)
            }),
        );
        if self.shared.observed.contains(&None) {
            for (slot, value) in
                self.threads.iter().flat_map(|thread| &self.tree.detail(thread.node).state.extras.observed)
            {
                key[*slot as usize] = *value;
            }
        }
        key.push(u64::from(status == Status::Aborted));
        key.extend(self.graph.locations[OUTPUT].stores.iter().map(|&print| self.graph[print].written));
    }

    fn outcome_with(&self, hidden_too: bool) -> Outcome {
        let (status, mut key) = (self.status(), Vec::new());
        self.outcome_key(status, &mut key);
        let shown = self
            .program
            .observed
            .iter()
            .zip(key)
            .filter(|(observed, value)| (hidden_too || !observed.hidden) && *value != INDETERMINATE);
        let mut values: Vec<_> =
            shown.map(|(observed, value)| (observed.name.clone(), self.value_text(value, &observed.ty))).collect();
        if self.program.litmus.is_some() {
            values.sort_by_cached_key(|(name, _)| {
                (name.split_once(':').map_or(u32::MAX, |(thread, _)| thread.parse().unwrap_or(0)), name.clone())
            });
        }
        Outcome {
            values,
            output: String::from_utf8_lossy(&self.output()).into_owned(),
            aborted: status == Status::Aborted,
        }
    }

    pub fn outcome(&self) -> Outcome {
        self.outcome_with(false)
    }

    /// Whether a litmus test's `filter` lets this execution count.
    pub fn passes_filter(&self) -> bool {
        self.program
            .litmus
            .as_ref()
            .and_then(|test| test.filter.as_ref())
            .is_none_or(|filter| self.outcome_with(true).satisfies(filter))
    }

    pub fn output(&self) -> Vec<u8> {
        self.graph.locations[OUTPUT]
            .stores
            .iter()
            .filter_map(|&print| self.program.interned.text(self.graph[print].written))
            .flatten()
            .collect()
    }

    /// For a graph with no open debt. `None` if justifying its stores takes too long to tell.
    pub fn needs(&mut self) -> Option<Needs> {
        if self.guesses == 0 || load_buffering::buffered_load(&self.graph).is_none() {
            return Some(Needs::Nothing);
        }
        let ungrounded = self.ungrounded();
        if ungrounded.stores.is_empty() {
            Some(Needs::LoadBuffering)
        } else {
            ungrounded.is_certain.then_some(Needs::ThinAir)
        }
    }
}
