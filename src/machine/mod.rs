//! The one machine that the stepper, the search and the replay all use.
//!
//! Its state is a partial execution graph and each thread's place. It lists the moves of a state, applies one and
//! undoes one.

mod deadlock;
mod events;
mod findings;
mod futures;
mod grounded;
mod idle;
mod inspect;
mod moves;
mod names;
mod objects;
mod outcome;
mod progress;
mod prospects;
mod releases;
mod seq_cst;
mod shared;
mod steps;
mod thread;
mod waiting;
mod words;

use std::sync::Arc;

pub use self::findings::{Finding, FindingKind};
pub use self::futures::{Future, Place};
pub use self::inspect::{ViewKind, Viewpoint};
pub use self::moves::{Choice, Move, Refusal, Scope, paid_by};
pub use self::objects::Effect;
pub use self::outcome::{Needs, Outcome};
pub use self::progress::{Activity, Status};
pub use self::prospects::Prospect;
use self::seq_cst::ShownOrder;
use self::shared::SharedMemory;
pub use self::thread::{Action, Request, Stop};
use self::thread::{NodeId, Reply, State, Step, Tree};
use crate::model::graph::{EventId, Graph, Kind, LocationId, Store, ThreadId};
use crate::model::happens_before::HappensBefore;
use crate::model::race::{self, Race};
use crate::model::release_sequence::Precision;
use crate::model::total_order::{self, Walk};
use crate::model::{Rules, Violation, coherence, whole};
use crate::program::Program;
use crate::program::code::Failure;
use crate::program::sync::{Family, SyncOp};
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct ThreadSlot {
    node: NodeId,
    /// What the program knows it by.
    id: u64,
    joined: bool,
    fault: Option<Fault>,
}

type Fault = (Failure, &'static str);

/// What undoing one event needs.
#[derive(Clone, Copy, Debug)]
struct Record {
    taken: Move,
    node: NodeId,
    reply: Reply,
    races: u32,
}

pub struct Machine {
    pub program: Arc<Program>,
    pub rules: Rules,
    pub graph: Graph,
    pub hb: HappensBefore,
    walk: Walk,
    tree: Tree,
    shared: SharedMemory,
    threads: Vec<ThreadSlot>,
    records: Vec<Record>,
    races: Vec<Race>,
    step_starts: Vec<EventId>,
    /// How many moves were spurious failures or wake-ups.
    spurious_moves: u32,
    /// The kinds of object that the program has a way to look at without changing them.
    observed_families: Vec<Family>,
    /// Loads that have guessed a value and wait for its store.
    debts: Vec<EventId>,
    guesses: u32,
    /// See [`limits::HISTORY_BYTES`](crate::limits::HISTORY_BYTES).
    history_bytes: usize,
    /// What each payment replaced.
    before_payments: Vec<(HappensBefore, Vec<EventId>)>,
    /// How many events only start the threads of a program that has no `main`.
    setup: usize,
    /// What only a person needs, and a search does without.
    shown: Option<(ShownOrder, names::Labels)>,
}

impl Machine {
    pub fn new(program: Arc<Program>, rules: Rules) -> Self {
        let mut machine = Self::for_search(program, rules);
        machine.shown = Some((ShownOrder::of(&machine.graph), names::Labels::default()));
        machine
    }

    pub fn for_search(program: Arc<Program>, rules: Rules) -> Self {
        let tracks_consume = program.uses_consume && rules.model.has_consume();
        let (mut graph, (tree, node)) =
            (Graph::new(rules.model), Tree::new(program.clone(), tracks_consume, !rules.model.is_before_cpp20()));
        let mut machine = Self {
            shared: SharedMemory::new(&mut graph, &program),
            observed_families: program.sync_ops().filter(|op| op.observes()).map(SyncOp::family).collect(),
            program,
            rules,
            graph,
            hb: HappensBefore::new(tracks_consume),
            walk: Walk::default(),
            tree,
            threads: vec![ThreadSlot { node, id: 1, joined: false, fault: None }],
            records: Vec::new(),
            races: Vec::new(),
            step_starts: Vec::new(),
            spurious_moves: 0,
            debts: Vec::new(),
            guesses: 0,
            history_bytes: 0,
            before_payments: Vec::new(),
            setup: 0,
            shown: None,
        };
        machine.arrive(node);
        while let Some(next) =
            (!machine.program.has_main() && !machine.is_full()).then(|| machine.default_move(0)).flatten()
        {
            machine.force(next);
        }
        machine.setup = machine.records.len();
        machine
    }

    pub fn thread_count(&self) -> usize {
        self.threads.len()
    }

    /// The threads of the user's program.
    pub fn visible_threads(&self) -> std::ops::Range<ThreadId> {
        usize::from(!self.program.has_main() && self.threads.len() > 1)..self.threads.len()
    }

    pub fn moves(&self) -> impl DoubleEndedIterator<Item = Move> + ExactSizeIterator {
        self.records[self.setup..].iter().map(|record| record.taken)
    }

    pub fn depth(&self) -> usize {
        self.records.len() - self.setup
    }

    pub fn debts(&self) -> &[EventId] {
        &self.debts
    }

    pub fn has_guessed(&self) -> bool {
        self.guesses > 0
    }

    pub fn spurious_moves(&self) -> u32 {
        self.spurious_moves
    }

    /// What the event told its thread.
    pub fn answer_of(&self, id: EventId) -> u64 {
        self.records[id.number()].reply.value
    }

    pub fn was_spurious(&self, id: EventId) -> bool {
        self.records[id.number()].reply.spurious
    }

    /// How often in a row the thread's next operation has just failed spuriously.
    pub fn spurious_failures(&self, thread: ThreadId) -> u8 {
        self.step(thread).spurious_failures
    }

    /// Whether the thread could have gone round a loop just before it made this event.
    pub fn is_in_loop(&self, id: EventId) -> bool {
        self.tree.step(self.records[id.number()].node).is_in_loop
    }

    pub fn instructions_run(&self) -> u64 {
        self.tree.instructions
    }

    fn step(&self, thread: ThreadId) -> &Step {
        self.tree.step(self.threads[thread].node)
    }

    fn state(&self, thread: ThreadId) -> &State {
        &self.tree.detail(self.threads[thread].node).state
    }

    /// What the thread does next.
    pub fn request(&self, thread: ThreadId) -> &Request {
        &self.step(thread).request
    }

    pub fn location(&self, thread: ThreadId) -> Option<LocationId> {
        self.step(thread).location
    }

    pub fn span(&self, thread: ThreadId) -> Span {
        self.tree.detail(self.threads[thread].node).span
    }

    /// The request that made an event.
    pub fn request_of(&self, id: EventId) -> &Request {
        &self.tree.step(self.records[id.number()].node).request
    }

    pub fn span_of(&self, id: EventId) -> Span {
        self.tree.detail(self.records[id.number()].node).span
    }

    pub fn move_of(&self, id: EventId) -> Move {
        self.records[id.number()].taken
    }

    /// Applies a move that [`Self::choices`] or [`Self::guesses`] gave, unless it breaks a rule that they leave open.
    pub fn attempt(&mut self, next: Move) -> Result<(), Violation> {
        let id = self.force(next);
        let checked = if next.pays != 0 {
            whole::check(&self.graph, &self.hb, &mut self.walk)
        } else if self.program.uses_consume && self.graph[id].reads() && self.graph[id].is_atomic() {
            // Through a consume load, a store can pass on what does not happen before the store itself.
            coherence::coherence(&self.graph, &self.hb, id).and_then(|()| self.check_total_order(id))
        } else {
            self.check_total_order(id)
        };
        checked.inspect_err(|_| self.undo())
    }

    fn check_total_order(&mut self, id: EventId) -> Result<(), Violation> {
        if self.graph.ordered_events == 0 {
            return Ok(());
        }
        for source in total_order::new_sources(&self.graph, &self.hb, id) {
            self.walk.single_total_order(&self.graph, &self.hb, source)?;
            if let Some((order, _)) = &mut self.shown {
                order.move_reached_to_end(id, &self.walk);
            }
        }
        Ok(())
    }

    /// Applies a move that fits the thread's request, whatever rules it breaks.
    pub fn force(&mut self, next: Move) -> EventId {
        let (thread, node) = (next.thread(), self.threads[next.thread()].node);
        let (event, reply) = self.event_for(next);
        let kind = event.kind;
        self.records.push(Record { taken: next, node, reply, races: self.races.len() as u32 });
        let id = self.graph.push(event);
        if next.pays == 0 {
            self.hb.push(&self.graph, id);
        } else {
            self.pay(id, next.pays);
        }
        if let Choice::Guess { .. } = next.choice {
            self.debts.push(id);
            self.guesses += 1;
        }
        race::races(&self.graph, &self.hb, id, &mut |race| self.races.push(race));
        self.spurious_moves += u32::from(reply.spurious);
        let starts_step = !self.tree.step(node).grouping.continues;
        if starts_step {
            self.step_starts.push(id);
        }
        if let Some((order, labels)) = &mut self.shown {
            order.push(&self.graph, id);
            if starts_step {
                labels.push(&self.program, id, self.tree.detail(node).span);
            }
        }
        if self.threads[thread].fault.is_some() {
            return id;
        } else if let Kind::Join(child) = kind {
            self.threads[usize::from(child)].joined = true;
        }
        let after = self.tree.advance(node, reply);
        self.threads[thread].node = after;
        self.arrive(after);
        if let Some(child) = matches!(kind, Kind::Spawn(_)).then(|| self.tree.detail(after).child).flatten() {
            self.threads.push(ThreadSlot {
                node: child,
                id: self.tree.detail(child).state.id,
                joined: false,
                fault: None,
            });
            self.arrive(child);
        }
        id
    }

    /// Makes moves that are known to fit.
    pub fn force_all(&mut self, moves: &[Move]) {
        for &next in moves {
            let id = self.force(next);
            if self.shown.is_some() {
                // Only to keep the shown S in order. Whoever forces a forbidden move asks for the violation later.
                self.check_total_order(id).ok();
            }
        }
    }

    /// Each paid load now reads `store`, which can change what happens before what anywhere.
    fn pay(&mut self, store: EventId, paid: u64) {
        let owed = self.debts.clone();
        for load in moves::paid_by(paid, &owed) {
            self.graph.events[load.number()].source = Some(Store::Event(store));
        }
        self.debts.retain(|load| self.graph[*load].source.is_none());
        let fresh = self.hb.recomputed(&self.graph, Precision::Monotonic);
        self.before_payments.push((std::mem::replace(&mut self.hb, fresh), owed));
    }

    fn arrive(&mut self, node: NodeId) {
        let step = self.tree.step(node);
        self.history_bytes += step.bytes as usize;
        if step.has_detail {
            self.tree
                .detail(node)
                .published
                .iter()
                .for_each(|object| self.shared.publish(&mut self.graph, &self.program, object));
        }
        if step.location.is_none() && step.request.address != 0 {
            let location = self.shared.location(&mut self.graph, step.request.cell());
            self.tree.set_location(node, location);
        }
    }

    fn depart(&mut self, node: NodeId) {
        self.history_bytes -= self.tree.step(node).bytes as usize;
        if self.tree.step(node).has_detail {
            self.tree
                .detail(node)
                .published
                .iter()
                .rev()
                .for_each(|object| self.shared.withdraw(&self.graph, &self.program, object));
        }
    }

    pub fn undo(&mut self) {
        let Some(Record { taken, node, reply, races }) = (self.depth() > 0).then(|| self.records.pop()).flatten()
        else {
            return;
        };
        let id = EventId(self.records.len() as u32);
        match self.graph[id].kind {
            Kind::Join(child) => self.threads[usize::from(child)].joined = false,
            Kind::Spawn(_) => self.threads.pop().into_iter().for_each(|child| self.depart(child.node)),
            _ => {}
        }
        let slot = &mut self.threads[taken.thread()];
        let after = std::mem::replace(&mut slot.node, node);
        if slot.fault.take().is_none() {
            self.depart(after);
        }
        if let Some((order, labels)) = &mut self.shown {
            order.pop(id);
            labels.pop(id);
        }
        self.races.truncate(races as usize);
        self.step_starts.pop_if(|start| *start == id);
        self.spurious_moves -= u32::from(reply.spurious);
        if let Choice::Guess { .. } = taken.choice {
            self.debts.pop();
            self.guesses -= 1;
        }
        match (taken.pays != 0).then(|| self.before_payments.pop()).flatten() {
            Some(before) => {
                (self.hb, self.debts) = before;
                self.debts.iter().for_each(|load| self.graph.events[load.number()].source = None);
            }
            None => self.hb.pop(),
        }
        self.graph.pop();
    }

    pub fn undo_to(&mut self, depth: usize) {
        while self.depth() > depth {
            self.undo();
        }
    }

    /// How many of these moves the machine's own begin with.
    pub fn shared_depth(&self, moves: &[Move]) -> usize {
        self.moves().zip(moves).take_while(|(own, other)| own == *other).count()
    }

    /// Goes to the end of a walk that is known to fit, keeping what the two have in common.
    pub fn go_to(&mut self, moves: &[Move]) {
        self.undo_to(self.shared_depth(moves));
        self.force_all(&moves[self.depth()..]);
    }

    /// Drops the thread states that this execution does not use, if there are many. True if it does.
    pub fn trim_cache(&mut self) -> bool {
        let is_crowded = self.tree.is_crowded();
        if is_crowded {
            self.tree
                .prune(self.records.iter().map(|record| record.node).chain(self.threads.iter().map(|slot| slot.node)));
        }
        is_crowded
    }
}
