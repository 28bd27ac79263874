//! Steps as a person sees them. Each is one or more events of one thread: see `thread/grouping.rs`.

use super::thread::Grouping;
use super::{Choice, Machine, Move};
use crate::model::graph::{EventId, Store, ThreadId};

impl Machine {
    pub fn grouping_of(&self, id: EventId) -> Grouping {
        self.tree.step(self.records[id.number()].node).grouping
    }

    /// Where the thread's next action stands.
    pub fn grouping(&self, thread: ThreadId) -> Grouping {
        self.step(thread).grouping
    }

    /// The first event of each step of the walk.
    pub fn step_starts(&self) -> &[EventId] {
        &self.step_starts[self.step_starts.partition_point(|id| id.number() < self.setup)..]
    }

    pub fn step_count(&self) -> usize {
        self.step_starts().len()
    }

    /// How many steps the walk's first `moves` begin.
    pub fn steps_within(&self, moves: usize) -> usize {
        self.step_starts().partition_point(|id| id.number() < self.setup + moves)
    }

    /// How many moves the walk's first `steps` take.
    pub fn depth_after(&self, steps: usize) -> usize {
        self.step_starts().get(steps).map_or(self.depth(), |next| next.number() - self.setup)
    }

    /// The events of the step that this one is in.
    pub fn step_of(&self, id: EventId) -> &[EventId] {
        let grouping = self.grouping_of(id);
        let rest = &self.graph.threads()[self.graph[id].thread()].events[grouping.first as usize..];
        &rest[..rest.partition_point(|&other| self.grouping_of(other).number == grouping.number)]
    }

    /// The event that stands for the step that this one is in: the one that synchronises, or else the first.
    pub fn principal(&self, id: EventId) -> EventId {
        let step = self.step_of(id);
        step.iter().copied().find(|&event| !self.grouping_of(event).is_inner).unwrap_or(step[0])
    }

    pub fn are_one_step(&self, first: EventId, second: EventId) -> bool {
        self.graph[first].thread == self.graph[second].thread
            && self.grouping_of(first).number == self.grouping_of(second).number
    }

    /// The event that stands for the walk's last step.
    pub fn last_step(&self) -> Option<EventId> {
        self.step_starts().last().map(|&start| self.principal(start))
    }

    /// The move that goes on with the last step, unless that is whole.
    #[inline]
    pub fn continuation(&self) -> Option<Move> {
        let thread = self.records.last()?.taken.thread();
        let goes_on = self.step(thread).grouping.continues && self.can_step(thread) && !self.is_full();
        goes_on.then(|| Move::new(thread, self.plain_default(thread)))
    }

    /// No rule forbids the rest of a step, which only ever uses the newest stores.
    pub fn finish_step(&mut self) {
        while let Some(next) = self.continuation() {
            self.force(next);
        }
    }

    /// Makes the step that a move begins, looks at the event that stands for it, and undoes it. `None` if it is illegal.
    pub fn trying<T>(&mut self, next: Move, look: impl FnOnce(&Self, EventId) -> T) -> Option<T> {
        let (depth, id) = (self.depth(), self.graph.next_id());
        self.apply(next).ok()?;
        self.finish_step();
        let seen = look(self, self.principal(id));
        self.undo_to(depth);
        Some(seen)
    }

    /// The move that begins each step of the walk.
    pub fn step_moves(&self) -> Vec<Move> {
        self.step_starts().iter().map(|&start| self.move_of(start)).collect()
    }

    pub fn undo_step(&mut self) {
        self.undo_to(self.depth_after(self.step_count().saturating_sub(1)));
    }

    /// The walk's moves, with each step in one piece. A search may let other threads in before the part of a step that
    /// synchronises. What came before that part can wait for it, unless it races.
    pub fn moves_in_whole_steps(&self) -> Vec<Move> {
        let is_split = |id: EventId| {
            self.grouping_of(id).continues && self.graph.before(&self.graph[id]).last() != Some(&EventId(id.0 - 1))
        };
        if !self.graph.ids().any(is_split) && self.continuation().is_none() {
            return self.moves().collect();
        }
        let turn = |&start: &EventId| {
            self.step_of(start).iter().copied().rfind(|&id| !self.grouping_of(id).is_inner).unwrap_or(start)
        };
        let mut starts = self.step_starts().to_vec();
        starts.sort_by_cached_key(turn);
        let mut whole = Self::for_search(self.program.clone(), self.rules);
        for start in starts {
            if self.move_on(&whole, start).is_none_or(|next| whole.apply(next).is_err()) {
                break;
            }
            whole.finish_step();
        }
        whole.moves().collect()
    }

    /// The move that made an event, for a machine in which the same threads have made the same events in another order.
    fn move_on(&self, other: &Self, id: EventId) -> Option<Move> {
        let (taken, event) = (self.move_of(id), &self.graph[id]);
        let translate = |store: Store| {
            let Some(store) = store.event().map(|store| &self.graph[store]) else { return Some(Store::Initial) };
            other.graph.threads().get(store.thread())?.events.get(store.index as usize).copied().map(Store::Event)
        };
        let choice = match taken.choice {
            _ if event.thread() >= other.thread_count() => return None,
            _ if self.grouping_of(id).is_inner => other.plain_default(event.thread()),
            Choice::Read { from, spurious } => Choice::Read { from: translate(from)?, spurious },
            Choice::Write { after } => Choice::Write { after: translate(after)? },
            Choice::Guess { value, after: Some(after) } => Choice::Guess { value, after: Some(translate(after)?) },
            choice => choice,
        };
        let is_paid = |debt: &EventId| {
            let debt = &other.graph[*debt];
            self.graph[self.graph.threads()[debt.thread()].events[debt.index as usize]].source_event() == Some(id)
        };
        let pays = other.debts.iter().enumerate().filter(|(_, debt)| is_paid(debt)).map(|(index, _)| 1 << index).sum();
        Some(Move { choice, pays, ..taken })
    }
}
