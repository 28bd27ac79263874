//! The tree of thread states. A node is a thread paused at an action; an edge is the answer that it gets.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::dependencies::Taints;
use super::grouping::Grouping;
use super::interpreter::{Interpreter, Pause};
use super::memory::{CELL_BYTES, Published};
use super::state::State;
use super::{Action, Request};
use crate::model::graph::LocationId;
use crate::program::Program;
use crate::program::address::Address;
use crate::program::code::StoreFilter;
use crate::text::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NodeId(u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Reply {
    /// The value read, the new thread's number or the joined thread's result.
    pub value: u64,
    pub spurious: bool,
}

/// What the machine needs of a node at every step.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub request: Request,
    /// Filled in by the machine, which numbers the locations.
    pub location: Option<LocationId>,
    /// The thread has come back to the state that it had after this many events.
    pub repeats: Option<u32>,
    pub may_store: StoreFilter,
    /// How often in a row this very operation has just failed spuriously.
    pub spurious_failures: u8,
    pub grouping: Grouping,
    /// The thread owns a standard mutex.
    pub owns_mutex: bool,
    /// The thread has been in a loop that it could still be in.
    pub is_in_loop: bool,
    /// Its [`Detail`] has objects or dependencies.
    pub has_detail: bool,
    /// Roughly what the thread's memory here takes beyond that of the node before.
    pub bytes: u32,
    /// The edge that was followed last, which is usually the next one too.
    recent: Option<(Reply, NodeId)>,
}

/// The rest of a node.
pub struct Detail {
    pub state: State,
    /// Where the user's code is.
    pub span: Span,
    /// The objects that were published on the way here.
    pub published: Vec<Rc<Published>>,
    /// The indices of the loads that the action depends on.
    pub dependencies: Vec<u32>,
    pub message: Option<String>,
    /// After a spawn, where the new thread starts.
    pub child: Option<NodeId>,
    /// On the way here the thread went round a loop that has no way out.
    pub has_passed_endless_loop: bool,
}

/// What finding an earlier node in the same state needs.
#[derive(Clone, Copy)]
struct Trail {
    parent: Option<NodeId>,
    fingerprint: Option<u64>,
}

pub struct Tree {
    program: Arc<Program>,
    taints: Taints,
    zeroes_atomics: bool,
    steps: Vec<Step>,
    details: Vec<Detail>,
    trails: Vec<Trail>,
    edges: FxHashMap<(NodeId, Reply), NodeId>,
    free: Vec<NodeId>,
    prune_at: usize,
    /// Of the nodes grown since the last pruning.
    recent_bytes: usize,
    /// How many instructions have run, as a measure of work.
    pub instructions: u64,
}

/// How many nodes are kept before unused ones are dropped.
const CACHED_NODES: usize = 16_000;
const CACHED_BYTES: usize = 24 << 20;
/// A longer iteration is noticed only at the head of its loop.
const LONGEST_ITERATION: u32 = 48;

impl Tree {
    pub fn new(program: Arc<Program>, tracks_dependencies: bool, zeroes_atomics: bool) -> (Self, NodeId) {
        let state = Interpreter::first_state(&program);
        let mut tree = Self::empty(program, tracks_dependencies, zeroes_atomics);
        let root = tree.plant(state);
        (tree, root)
    }

    pub fn empty(program: Arc<Program>, tracks_dependencies: bool, zeroes_atomics: bool) -> Self {
        Self {
            program,
            taints: Taints::new(tracks_dependencies),
            zeroes_atomics,
            steps: Vec::new(),
            details: Vec::new(),
            trails: Vec::new(),
            edges: FxHashMap::default(),
            free: Vec::new(),
            prune_at: CACHED_NODES,
            recent_bytes: 0,
            instructions: 0,
        }
    }

    /// A new root. A state that is paused pauses at the same action again.
    pub fn plant(&mut self, state: State) -> NodeId {
        self.grow(state, None)
    }

    pub fn step(&self, node: NodeId) -> &Step {
        &self.steps[node.0 as usize]
    }

    pub fn detail(&self, node: NodeId) -> &Detail {
        &self.details[node.0 as usize]
    }

    pub fn set_location(&mut self, node: NodeId, location: LocationId) {
        self.steps[node.0 as usize].location = Some(location);
    }

    pub fn advance(&mut self, node: NodeId, reply: Reply) -> NodeId {
        if let Some((_, next)) = self.step(node).recent.filter(|(recent, _)| *recent == reply) {
            return next;
        }
        let next = self.edges.get(&(node, reply)).copied().unwrap_or_else(|| {
            let next = self.grow(self.detail(node).state.clone(), Some((node, reply)));
            self.edges.insert((node, reply), next);
            next
        });
        self.steps[node.0 as usize].recent = Some((reply, next));
        next
    }

    /// The node, then those before it in its thread.
    pub fn ancestry(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |node| self.trails[node.0 as usize].parent)
    }

    /// How many events ago the thread was last in the state with this fingerprint.
    fn events_since(&self, trail: Trail) -> Option<u32> {
        let fingerprint = trail.fingerprint?;
        let earlier = self.ancestry(trail.parent?).map_while(|node| self.trails[node.0 as usize].fingerprint);
        (1..=LONGEST_ITERATION).zip(earlier).find(|(_, other)| *other == fingerprint).map(|(distance, _)| distance)
    }

    #[inline(never)]
    fn grow(&mut self, state: State, edge: Option<(NodeId, Reply)>) -> NodeId {
        let cells_before = state.memory.len();
        let answer = edge.map(|(parent, reply)| (self.step(parent).request, reply));
        let mut interpreter = Interpreter::new(&self.program, &mut self.taints, state);
        interpreter.zeroes_atomics = self.zeroes_atomics;
        let (pause, child) = match answer.map_or(Ok(None), |(request, reply)| interpreter.resume(&request, reply)) {
            Ok(child) => (interpreter.run(), child),
            Err(pause) => (pause, None),
        };
        let Interpreter { mut state, published, repeats, has_passed_endless_loop, instructions, .. } = interpreter;
        let Pause { request, taint, message } = *pause;
        let is_stopped = matches!(request.action, Action::Stopped(_));
        let parent = edge.map(|(parent, _)| parent);
        let trail = Trail { parent, fingerprint: state.fingerprint(&self.program).filter(|_| !is_stopped) };
        let repeats = repeats.max(self.events_since(trail).map(|distance| state.events - distance));
        self.instructions += instructions;
        let cells = state.memory.len() + published.iter().map(|object| 1 + object.written_cells()).sum::<usize>();
        let bytes = cells.saturating_sub(cells_before) * CELL_BYTES + state.memory.take_copied_bytes();
        self.recent_bytes += bytes;
        let (frame, dependencies) = (&state.frame, self.taints.loads(taint));
        let span = frame.user_span(frame.instruction(&self.program).span);
        let previous = parent.map(|parent| (self.step(parent).grouping, self.detail(parent).span));
        let step = Step {
            request,
            location: None,
            repeats: repeats.filter(|_| !is_stopped),
            may_store: if is_stopped {
                StoreFilter::default()
            } else {
                let unprinted = (!state.extras.text.is_empty()).then(|| StoreFilter::of(Address::OUTPUT.bits()));
                let own = frame.may_store(&self.program, frame.next) | unprinted.unwrap_or_default();
                let destructors = state.extras.at_exit.iter().map(|(function, _)| &self.program.functions[*function]);
                destructors.fold(own, |all, destructor| all | destructor.later_stores[0])
            },
            spurious_failures: state
                .extras
                .failed_spuriously
                .filter(|(site, _)| *site == span)
                .map_or(0, |(_, count)| count),
            grouping: Grouping::of(&self.program, &state, &request, span, previous),
            owns_mutex: !state.extras.owned.is_empty(),
            is_in_loop: trail.fingerprint.is_some(),
            has_detail: !published.is_empty() || !dependencies.is_empty(),
            bytes: bytes.try_into().unwrap_or(u32::MAX),
            recent: None,
        };
        let child = child.map(|child| self.plant(child));
        let detail = Detail { span, published, dependencies, message, child, has_passed_endless_loop, state };
        if let Some(node) = self.free.pop() {
            (self.steps[node.0 as usize], self.details[node.0 as usize]) = (step, detail);
            self.trails[node.0 as usize] = trail;
            return node;
        }
        self.steps.push(step);
        self.details.push(detail);
        self.trails.push(trail);
        NodeId(self.steps.len() as u32 - 1)
    }

    pub fn is_crowded(&self) -> bool {
        self.steps.len() - self.free.len() > self.prune_at || self.recent_bytes > CACHED_BYTES
    }

    /// Forgets every node but these, which keeps a long search's memory flat.
    pub fn prune(&mut self, in_use: impl Iterator<Item = NodeId>) {
        let mut kept = vec![false; self.steps.len()];
        in_use.for_each(|node| kept[node.0 as usize] = true);
        self.edges.retain(|(from, _), to| kept[from.0 as usize] && kept[to.0 as usize]);
        self.steps.iter_mut().for_each(|step| step.recent = None);
        self.free = (0..self.steps.len() as u32).map(NodeId).filter(|node| !kept[node.0 as usize]).collect();
        for node in &self.free {
            let unused = &mut self.details[node.0 as usize];
            (unused.state.memory, unused.published) = Default::default();
        }
        self.recent_bytes = 0;
        self.prune_at = CACHED_NODES + 2 * (self.steps.len() - self.free.len());
    }
}
