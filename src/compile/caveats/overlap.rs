//! Which code may run while another thread does.
//!
//! A thread may run any function whose address is taken. `main` is taken to be alone again after its last join.

use rustc_hash::FxHashSet;

use super::notes::{Caveats, Site};
use crate::program::code::{self, FunctionId};

pub struct Overlap {
    /// What threads other than the main one may run.
    in_threads: FxHashSet<FunctionId>,
    /// What `main` calls before its last join.
    early: FxHashSet<FunctionId>,
    main: Option<FunctionId>,
    /// The place of that join in the source.
    last_join: u32,
}

impl Overlap {
    pub fn new(noted: &Caveats, functions: &[code::Function]) -> Self {
        let main = functions.iter().position(|function| function.name == "main");
        let joins_in_main = noted.joins.iter().filter(|join| Some(join.function) == main);
        let last_join = joins_in_main.map(|join| join.span.start).max().unwrap_or(u32::MAX);

        let is_destructor = |id: FunctionId| functions.get(id).is_none_or(|function| function.name == "destructor");
        let escaping = noted.functions.values().flat_map(|effects| &effects.escapes).copied();
        let started =
            if noted.has_threads() { escaping.filter(|&id| !is_destructor(id)).collect() } else { Vec::new() };

        let calls_in_main = main.and_then(|main| noted.functions.get(&main)).map_or(&[][..], |effects| &effects.calls);
        let early_calls = calls_in_main.iter().filter(|call| call.at < last_join).map(|call| call.callee).collect();
        Self { in_threads: reachable(noted, started), early: reachable(noted, early_calls), main, last_join }
    }

    pub fn covers(&self, site: Site) -> bool {
        let is_early_in_main = self.main == Some(site.function) && site.span.start < self.last_join;
        let is_early = is_early_in_main || self.early.contains(&site.function);
        self.in_threads.contains(&site.function) || is_early && !self.in_threads.is_empty()
    }

    pub fn in_threads(&self) -> impl Iterator<Item = &FunctionId> {
        self.in_threads.iter()
    }

    /// Every function that some part of may run beside another thread.
    pub fn functions(&self) -> impl Iterator<Item = &FunctionId> {
        self.in_threads.iter().chain(&self.early).chain(&self.main)
    }
}

/// These functions, and all that they call.
fn reachable(noted: &Caveats, mut pending: Vec<FunctionId>) -> FxHashSet<FunctionId> {
    let mut reached = FxHashSet::default();
    while let Some(function) = pending.pop() {
        let is_new = reached.insert(function);
        if is_new && let Some(effects) = noted.functions.get(&function) {
            pending.extend(effects.calls.iter().map(|call| call.callee));
        }
    }
    reached
}
