//! One thread's depth-first walk through a subtree of the search.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::foresight::Futures;
use super::guessable::Learner;
use super::guesses::PassedOver;
use super::leaf::Tally;
use super::loops::{self, Hazards, Spared};
use super::pool::{Round, Share, Turn};
use super::postponing::Causes;
use super::{Incomplete, Results};
use crate::machine::{Choice, Machine, Move};
use crate::model::graph::{EventId, ThreadId};

const STEPS_BETWEEN_POLLS: u64 = 2048;
/// A step takes about as long as this many of a thread's own instructions.
const INSTRUCTIONS_PER_STEP: u64 = 8;

#[derive(Clone, Copy)]
pub enum Decision {
    Move(Move),
    /// The thread's load will read a store that has not run yet.
    Sleep {
        thread: ThreadId,
        spins: bool,
    },
}

#[derive(Clone, Copy)]
pub struct Sleeper {
    /// It may read only this event or a later one.
    pub since: EventId,
    /// The newest store would only make it spin or block.
    pub spins: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sleep {
    Impossible,
    /// No store has been seen that would wake it.
    Pointless,
    Wanted,
    /// Explored already, or another job's.
    Done,
}

pub struct Frame {
    pub thread: ThreadId,
    /// Its moves in [`Worker::moves`] are `first..`, of which `next..end` are untried.
    first: u32,
    next: u32,
    end: u32,
    pub sleep: Sleep,
    pub spins: bool,
    taken: Option<Decision>,
    pub ordinal: u32,
    pub sleep_claimed: Option<Arc<AtomicBool>>,
    /// What the decision replaced.
    sleeper: Option<Sleeper>,
    newest_store: Option<EventId>,
    broke_rule: bool,
}

impl Frame {
    pub fn has_slept(&self) -> bool {
        self.sleeper.is_some()
    }
}

pub struct Worker<'r> {
    pub round: &'r Round<'r>,
    pub machine: Machine,
    pub frames: Vec<Frame>,
    pub moves: Vec<Move>,
    pub sleepers: Vec<Option<Sleeper>>,
    /// For each location, the store that ran last.
    pub newest_stores: Vec<Option<EventId>>,
    pub causes: Causes,
    pub learner: Learner,
    pub futures: Futures,
    pub passed_over: Vec<PassedOver>,
    pub spared: Spared,
    pub hazards: Hazards,
    pub tally: Tally,
    pub broken_rules: u32,
    /// Each thread's number of events at the start of the search.
    head_starts: Vec<usize>,
    pub steps: u64,
    polled_instructions: u64,
}

impl<'r> Worker<'r> {
    pub fn new(round: &'r Round<'r>, mut machine: Machine) -> Self {
        machine.go_to(round.search.from);
        Self {
            round,
            frames: Vec::new(),
            moves: Vec::new(),
            sleepers: vec![None; crate::limits::THREADS + 1],
            newest_stores: Vec::new(),
            causes: Causes::new(&machine.graph),
            learner: Learner::default(),
            futures: Futures::default(),
            passed_over: Vec::new(),
            spared: Spared::default(),
            hazards: Hazards::default(),
            tally: Tally::default(),
            broken_rules: 0,
            head_starts: machine.graph.threads().iter().map(|thread| thread.events.len()).collect(),
            steps: 0,
            polled_instructions: machine.instructions_run(),
            machine,
        }
    }

    pub fn finish(mut self) -> (Share, Machine) {
        self.poll();
        let results = Results { guessable: self.learner.learnt, ..self.tally.into_results() };
        (Share { results, hazards: self.hazards }, self.machine)
    }

    pub fn explore(&mut self, job: Vec<Turn>, on_poll: &mut dyn FnMut()) {
        self.tally.job += 1;
        let mut is_open = true;
        for Turn { decision, ordinal, sleep_claimed } in job {
            let (thread, spins) = match decision {
                Decision::Move(next) => (next.thread(), false),
                Decision::Sleep { thread, spins } => (thread, spins),
            };
            self.push_frame(
                thread,
                self.moves.len(),
                if sleep_claimed.is_some() { Sleep::Pointless } else { Sleep::Impossible },
            );
            let frame = self.top();
            (frame.ordinal, frame.sleep_claimed, frame.spins) = (ordinal, sleep_claimed, spins);
            // Only the last turn is untried, and so only it can fail.
            is_open = self.take(decision);
        }
        let (base, mut heavy_turn) = (self.frames.len(), None);
        while is_open && !self.round.stopped.load(Relaxed) {
            self.steps += 1;
            if self.steps + (self.machine.instructions_run() - self.polled_instructions) / INSTRUCTIONS_PER_STEP
                >= STEPS_BETWEEN_POLLS
            {
                self.poll();
                on_poll();
                let is_heavy = self.machine.is_heavy();
                heavy_turn = is_heavy.then(|| heavy_turn.take().unwrap_or_else(|| self.round.wait_for_heavy_turn()));
                if !is_heavy && self.round.is_hungry() {
                    self.share(base);
                }
            }
            match self.next_thread() {
                Some(thread) => self.open(thread),
                None => self.leaf(),
            }
            while self.frames.len() > base && !self.advance() {
                self.pop_frame();
            }
            is_open = self.frames.len() > base;
        }
        while !self.frames.is_empty() && !self.round.stopped.load(Relaxed) {
            self.retract();
            self.pop_frame();
        }
    }

    fn poll(&mut self) {
        let instructions = self.machine.instructions_run()
            - std::mem::replace(&mut self.polled_instructions, self.machine.instructions_run());
        self.round.report(
            std::mem::take(&mut self.steps) + instructions / INSTRUCTIONS_PER_STEP,
            self.tally.take_unreported(),
            self.tally.finding_count(),
        );
        if self.machine.trim_cache() {
            self.futures.clear();
        }
    }

    pub fn top(&mut self) -> &mut Frame {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    /// The moves from `first` on are the new frame's.
    pub fn push_frame(&mut self, thread: ThreadId, first: usize, sleep: Sleep) {
        let (first, end) = (first as u32, self.moves.len() as u32);
        self.frames.push(Frame {
            thread,
            first,
            next: first,
            end,
            sleep,
            spins: false,
            taken: None,
            ordinal: 0,
            sleep_claimed: None,
            sleeper: None,
            newest_store: None,
            broke_rule: false,
        });
    }

    fn pop_frame(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.moves.truncate(frame.first as usize);
        }
    }

    pub fn is_cut(&self, thread: ThreadId) -> bool {
        let events = self.machine.graph.threads()[thread].events.len();
        events >= self.round.plan.bounds.events
            && events - self.head_starts.get(thread).unwrap_or(&0) >= self.round.plan.bounds.events
    }

    /// Takes the top frame's next decision. False if it has none left.
    fn advance(&mut self) -> bool {
        self.retract();
        while let Frame { first, next, end, .. } = *self.top()
            && next < end
        {
            let frame = self.top();
            (frame.ordinal, frame.next) = (next - first, next + 1);
            if self.take(Decision::Move(self.moves[next as usize])) {
                return true;
            }
        }
        let frame = self.top();
        let (thread, spins, sleeps) = (frame.thread, frame.spins, frame.sleep == Sleep::Wanted);
        (frame.sleep, frame.ordinal) = (Sleep::Done, u32::MAX);
        sleeps && self.take(Decision::Sleep { thread, spins })
    }

    fn take(&mut self, decision: Decision) -> bool {
        let (thread, sleeper) = match decision {
            Decision::Sleep { thread, spins } => (thread, Some(Sleeper { since: self.machine.graph.next_id(), spins })),
            Decision::Move(next) if self.step(next) => (next.thread(), None),
            Decision::Move(_) => return false,
        };
        let replaced = std::mem::replace(&mut self.sleepers[thread], sleeper);
        let frame = self.top();
        (frame.taken, frame.sleeper) = (Some(decision), replaced);
        true
    }

    fn step(&mut self, next: Move) -> bool {
        let (thread, id) = (next.thread(), self.machine.graph.next_id());
        let (races, failures) = (self.machine.race_count(), self.machine.spurious_failures(thread));
        if let Choice::Guess { .. } = next.choice {
            self.pass_over(0..thread, id);
        }
        let Some(broke_rule) = self.apply(next) else {
            self.forget(id);
            return false;
        };
        self.spared.consider(&self.machine, id, &self.round.plan.exposure);
        let parked = self.spared.parked(&self.machine, thread);
        if let Some(iteration) =
            parked.filter(|events| self.machine.race_count() == races && loops::is_futile(&self.machine, events))
        {
            self.hazards.note_left_out(&self.machine, iteration);
            self.machine.undo();
            self.forget(id);
            if self.reads_newest(next, thread) {
                self.top().spins = true;
                self.want_sleep(self.frames.len() - 1);
            }
            return false;
        } else if failures >= self.round.plan.bounds.spurious_failures
            && parked.is_none()
            && self.machine.was_spurious(id)
        {
            self.round.cut_short(Incomplete::SpuriousFailures);
            self.machine.undo();
            self.forget(id);
            return false;
        }
        self.broken_rules += u32::from(broke_rule);
        self.top().broke_rule = broke_rule;
        let event = &self.machine.graph[id];
        if event.writes() {
            let location = event.location();
            self.newest_stores.resize(self.newest_stores.len().max(location + 1), None);
            self.top().newest_store = self.newest_stores[location].replace(id);
            if self.round.plan.learns && !self.machine.has_guessed() {
                self.learner.record(&self.machine, id);
            }
            if self.machine.request_of(id).compares() {
                self.note_exchange(id);
            }
        }
        self.causes.push(&self.machine.graph, id, self.frames.len() - 1);
        if self.round.plan.watches_loops {
            self.hazards.note_threats(&self.machine, &self.causes, id);
        }
        true
    }

    /// Drops what was noted for an event that has been undone.
    fn forget(&mut self, id: EventId) {
        self.spared.undo(id);
        while self.passed_over.pop_if(|load| load.by == id).is_some() {}
    }

    /// Whether the move broke a rule, or `None` if it was not made.
    fn apply(&mut self, next: Move) -> Option<bool> {
        let Some(lawless) = self.round.search.lawless else { return self.machine.attempt(next).ok().map(|()| false) };
        let mut breaks = self.machine.quick_violation(next).is_some();
        if !breaks && self.broken_rules == 0 {
            breaks = self.machine.attempt(next).is_err();
            if !breaks {
                return Some(false);
            }
        }
        (!breaks || self.broken_rules < lawless.forbidden_moves).then(|| self.machine.force(next)).map(|_| breaks)
    }

    fn retract(&mut self) {
        let frame = self.top();
        let (sleeper, newest_store, broke_rule) = (frame.sleeper, frame.newest_store, frame.broke_rule);
        match frame.taken.take() {
            None => {}
            Some(Decision::Sleep { thread, .. }) => self.sleepers[thread] = sleeper,
            Some(Decision::Move(taken)) => {
                self.sleepers[taken.thread()] = sleeper;
                if let Some(event) = self.machine.graph.events.last().filter(|event| event.writes()) {
                    self.newest_stores[event.location()] = newest_store;
                }
                self.broken_rules -= u32::from(broke_rule);
                self.causes.pop();
                self.machine.undo();
                self.forget(self.machine.graph.next_id());
            }
        }
    }

    pub fn want_sleep(&mut self, index: usize) {
        let frame = &mut self.frames[index];
        match (frame.sleep, &frame.sleep_claimed) {
            (Sleep::Pointless, None) => frame.sleep = Sleep::Wanted,
            (Sleep::Pointless | Sleep::Wanted, Some(claimed)) => {
                frame.sleep = Sleep::Done;
                if !claimed.swap(true, Relaxed) {
                    let decision = Decision::Sleep { thread: frame.thread, spins: frame.spins };
                    self.round.give(self.path(index, Turn { decision, ordinal: u32::MAX, sleep_claimed: None }));
                }
            }
            _ => {}
        }
    }

    fn path(&self, length: usize, last: Turn) -> Vec<Turn> {
        let turn = |frame: &Frame| {
            Some(Turn { decision: frame.taken?, ordinal: frame.ordinal, sleep_claimed: frame.sleep_claimed.clone() })
        };
        self.frames[..length].iter().filter_map(turn).chain([last]).collect()
    }

    /// Hands out the untried decisions of the shallowest frame that has any.
    fn share(&mut self, base: usize) {
        let Some(index) = (base..self.frames.len()).find(|&index| {
            self.frames[index].next < self.frames[index].end || self.frames[index].sleep == Sleep::Wanted
        }) else {
            return;
        };
        for frame in
            self.frames[base..=index].iter_mut().filter(|frame| matches!(frame.sleep, Sleep::Pointless | Sleep::Wanted))
        {
            frame.sleep_claimed.get_or_insert_default();
        }
        if self.frames[index].sleep == Sleep::Wanted {
            self.want_sleep(index);
        }
        let Frame { first, next, end, .. } = self.frames[index];
        self.frames[index].end = next;
        for at in (next..end).rev() {
            let sleep_claimed = self.frames[index].sleep_claimed.clone();
            self.round.give(self.path(
                index,
                Turn { decision: Decision::Move(self.moves[at as usize]), ordinal: at - first, sleep_claimed },
            ));
        }
    }
}
