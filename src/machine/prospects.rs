//! Where threads that only spin and wait can still get to.
//!
//! A spinning thread may give a mutex up on every turn, or raise a flag for a moment, and so let another go on. To tell,
//! this visits every state that the threads reach from here if loads read the newest stores and nothing is spurious.
//! Each thread is a finite automaton for that, because an iteration that repeats leads back to where it began.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;

use super::objects::{Effect, Operation, Waiters};
use super::thread::{NodeId, Reply, Tree};
use super::{Action, Activity, Machine, Request};
use crate::model::graph::{Kind, ThreadId};
use crate::program::sync::{Family, Queue, SyncOp};

const MOST_STATES: usize = 20_000;

#[derive(Debug, PartialEq, Eq)]
pub enum Prospect {
    /// Some thread can get somewhere new for good.
    Open,
    /// The threads can only ever come back to this state. Some do work on the way.
    Closed { working: Vec<ThreadId> },
    /// There are too many states to tell.
    Unknown,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Situation {
    /// Of each thread that spins or waits on an object.
    nodes: Vec<NodeId>,
    /// The cells that differ from the newest stores.
    changed: BTreeMap<u64, u64>,
}

/// What one thread has been seen to do.
#[derive(Default)]
struct Conduct {
    changed_by_stores: BTreeSet<u64>,
    changed_by_updates: BTreeSet<u64>,
    is_in_endless_loop: bool,
}

impl Conduct {
    /// To take a lock or a count and give it back is still only waiting, unless the loop has no way out.
    fn is_work(&self) -> bool {
        !self.changed_by_stores.is_subset(&self.changed_by_updates)
            || (self.is_in_endless_loop && !self.changed_by_updates.is_empty())
    }
}

/// A way for an action to go: what it stores, and what the thread learns.
type Turn = (Option<u64>, u64);

struct Explorer<'m> {
    machine: &'m Machine,
    tree: Tree,
    threads: Vec<ThreadId>,
    conduct: Vec<Conduct>,
    seen: IndexSet<Situation>,
    /// For each situation, those that lead to it.
    sources: Vec<Vec<usize>>,
}

impl Machine {
    /// Whether the thread's spinning could make a difference to another.
    pub fn stirs(&self, thread: ThreadId) -> bool {
        let has_effect = |&id: &_| {
            let event = &self.graph[id];
            event.kind == Kind::Store || (event.writes() && (event.is_on_object() || event.written != event.read))
        };
        self.activity(thread) == Activity::Spinning
            && self.idle_iteration(thread).is_some_and(|events| events.iter().any(has_effect))
    }

    /// For a state in which no thread is ready.
    pub fn prospect(&self) -> Prospect {
        if !(0..self.threads.len()).any(|thread| self.stirs(thread)) {
            return Prospect::Closed { working: Vec::new() };
        }
        let may_move = |&thread: &ThreadId| {
            matches!(self.activity(thread), Activity::Spinning | Activity::Blocked | Activity::Waiting)
        };
        let threads: Vec<ThreadId> = (0..self.threads.len()).filter(may_move).collect();
        let mut tree = Tree::empty(self.program.clone(), false, !self.rules.model.is_before_cpp20());
        let nodes = threads.iter().map(|&thread| tree.plant(self.state(thread).clone())).collect();
        Explorer {
            machine: self,
            tree,
            conduct: threads.iter().map(|_| Conduct::default()).collect(),
            threads,
            seen: IndexSet::from([Situation { nodes, changed: BTreeMap::new() }]),
            sources: vec![Vec::new()],
        }
        .explore()
    }
}

impl Explorer<'_> {
    fn explore(mut self) -> Prospect {
        let mut next = 0;
        while next < self.seen.len() {
            if next == MOST_STATES {
                return Prospect::Unknown;
            } else if (0..self.threads.len()).any(|mover| self.follow(next, mover).is_none()) {
                return Prospect::Open;
            }
            next += 1;
        }
        let (mut leads_back, mut pending) = (vec![false; self.seen.len()], vec![0]);
        while let Some(situation) = pending.pop() {
            if !std::mem::replace(&mut leads_back[situation], true) {
                pending.extend(&self.sources[situation]);
            }
        }
        if leads_back.contains(&false) {
            return Prospect::Open;
        }
        let working = self.threads.iter().zip(&self.conduct).filter(|(_, conduct)| conduct.is_work());
        Prospect::Closed { working: working.map(|(thread, _)| *thread).collect() }
    }

    /// Adds the situations that one thread's next action leads to. `None` if it does something that no loop can undo.
    fn follow(&mut self, from: usize, mover: usize) -> Option<()> {
        let situation = self.seen[from].clone();
        let request = self.tree.step(situation.nodes[mover]).request;
        let newest = if request.address == 0 { 0 } else { self.machine.newest_value(request.cell())? };
        let old = situation.changed.get(&request.cell()).copied().unwrap_or(newest);
        for (stored, value) in self.turns(&situation, mover, &request, old)? {
            let mut after = situation.clone();
            if let Some(new) = stored.filter(|&new| new != old) {
                let conduct = &mut self.conduct[mover];
                let changed =
                    if request.reads() { &mut conduct.changed_by_updates } else { &mut conduct.changed_by_stores };
                changed.insert(request.cell());
                after.changed.insert(request.cell(), new);
                after.changed.retain(|cell, value| *cell != request.cell() || *value != newest);
            }
            after.nodes[mover] = self.advance(situation.nodes[mover], mover, value)?;
            let (index, _) = self.seen.insert_full(after);
            self.sources.resize(self.seen.len(), Vec::new());
            self.sources[index].push(from);
        }
        Some(())
    }

    fn advance(&mut self, node: NodeId, mover: usize, value: u64) -> Option<NodeId> {
        let next = self.tree.advance(node, Reply { value, spurious: false });
        let (step, detail) = (self.tree.step(next), self.tree.detail(next));
        if matches!(step.request.action, Action::Stopped(_)) || !detail.published.is_empty() {
            return None;
        }
        self.conduct[mover].is_in_endless_loop |= detail.has_passed_endless_loop;
        let is_same = |earlier: &NodeId| Some(self.tree.detail(*earlier).state.events) == step.repeats;
        Some(step.repeats.and_then(|_| self.tree.ancestry(next).find(is_same)).unwrap_or(next))
    }

    fn turns(&self, situation: &Situation, mover: usize, request: &Request, old: u64) -> Option<Vec<Turn>> {
        let op = match request.action {
            Action::Access(_) => return Some(vec![(request.stores(old), if request.reads() { old } else { 0 })]),
            Action::Fence => return Some(vec![(None, 0)]),
            Action::Sync(op) => op,
            _ => return None,
        };
        let (thread, interned) = (self.threads[mover], &self.machine.program.interned);
        let mut waiters = if op.notifies() { Waiters::of(old, interned).0 } else { Default::default() };
        if op.family() == Family::Queue(Queue::Atomic) && !situation.changed.contains_key(&request.address) {
            waiters.retain(|waiter| self.machine.is_eligible(*waiter, thread));
        }
        let groups: Vec<&[ThreadId]> = match op {
            SyncOp::NotifyOne(_) if !waiters.is_empty() => waiters.chunks(1).collect(),
            _ => vec![&waiters],
        };
        let mut turns = Vec::new();
        for wakes in groups {
            match Operation::new(op, request.operand, thread, interned).waking(wakes).effect(old) {
                Effect::Blocks => {}
                Effect::Misuse(_) => return None,
                Effect::Proceeds { new, answer, .. } => turns.push((new, answer)),
            }
        }
        Some(turns)
    }
}
