//! Which thread steps next, which of its moves are tried, and whether it may sleep instead.

use super::worker::{Sleep, Sleeper, Worker};
use crate::machine::{Activity, Choice, Machine, Move, Scope};
use crate::model::graph::{EventId, LocationId, Medium, Store, ThreadId};
use crate::program::sync::{Queue, SyncOp};

impl Worker<'_> {
    pub fn next_thread(&mut self) -> Option<ThreadId> {
        if self.machine.is_full() || (!self.machine.debts().is_empty() && self.has_unpayable_debt()) {
            return None;
        }
        let machine = &self.machine;
        let has_news = |thread, sleeper: Sleeper| {
            machine.location(thread).and_then(|location| *self.newest_stores.get(location)?) >= Some(sleeper.since)
        };
        let is_free = |&thread: &ThreadId| {
            machine.can_step(thread)
                && self.sleepers[thread].is_none_or(|sleeper| has_news(thread, sleeper))
                && self.spared.parked(machine, thread).is_none()
                && !self.is_cut(thread)
        };
        // A step is made in one piece, and a wait is followed at once by the choice of waking spuriously.
        let goes_on = |&thread: &ThreadId| {
            machine.grouping(thread).continues || machine.request(thread).sync() == Some(SyncOp::Wake(Queue::Condition))
        };
        let last = machine.graph.events.last().map(|event| event.thread());
        last.filter(goes_on).filter(is_free).or_else(|| (0..machine.thread_count()).find(is_free))
    }

    /// Drops the moves from `first` on that `is_kept` does not pick.
    fn retain_moves(&mut self, first: usize, is_kept: impl Fn(&Machine, Choice) -> bool) {
        let mut kept = first;
        for index in first..self.moves.len() {
            if is_kept(&self.machine, self.moves[index].choice) {
                self.moves[kept] = self.moves[index];
                kept += 1;
            }
        }
        self.moves.truncate(kept);
    }

    /// Lists the thread's moves, less those that another branch stands for.
    fn list_moves(&mut self, thread: ThreadId) {
        let first = self.moves.len();
        let forbidden = self.round.search.lawless.is_some_and(|lawless| self.broken_rules < lawless.forbidden_moves);
        self.machine.choices(thread, Scope { forbidden, ..Scope::LEGAL }, &mut self.moves);
        let Some(location) = self.machine.location(thread) else { return };
        if let Some(SyncOp::Wake(queue)) = self.machine.request(thread).sync() {
            // To wake spuriously later is no different from waking at once and being slow. A wait on an atomic that
            // wakes spuriously has only loaded once more.
            let is_at_once =
                queue == Queue::Condition && self.sleepers[thread].is_none() && !self.was_queued_late(thread, location);
            self.retain_moves(first, |_, choice| is_at_once || !matches!(choice, Choice::Read { spurious: true, .. }));
        }
        if let Some(Sleeper { since, .. }) = self.sleepers[thread] {
            if self.has_only_spurious_news(location, since) {
                return self.moves.truncate(first);
            }
            let passed_over = self.values_passed_over(thread);
            self.retain_moves(first, |machine, choice| match choice {
                Choice::Read { from, .. } => {
                    from >= Store::Event(since) && !passed_over.contains(&machine.graph.value(location, from))
                }
                _ => matches!(choice, Choice::Wake { .. }),
            });
        }
    }

    /// A wait that wakes at once leaves its queue as it was, so it needs no other place there than its first.
    fn was_queued_late(&self, thread: ThreadId, queue: LocationId) -> bool {
        let enqueued = self.machine.graph.locations[queue].lane(thread).last();
        enqueued
            .and_then(|access| self.causes.frame_of(access.event))
            .is_some_and(|frame| self.frames[frame].has_slept())
    }

    /// Nor does any other operation need to sleep for such a wait.
    fn has_only_spurious_news(&self, location: LocationId, since: EventId) -> bool {
        let (graph, stores) = (&self.machine.graph, &self.machine.graph.locations[location].stores);
        let is_spurious_wait = |pair: &[EventId]| matches!(*pair, [enqueue, wake] if graph[wake].medium == Medium::Wakeup && graph[enqueue].thread == graph[wake].thread);
        let has_woken_last = stores.last().is_some_and(|&last| graph[last].medium == Medium::Wakeup);
        has_woken_last && stores[stores.partition_point(|&store| store < since)..].chunks(2).all(is_spurious_wait)
    }

    pub fn open(&mut self, thread: ThreadId) {
        let (first, request) = (self.moves.len(), *self.machine.request(thread));
        self.list_moves(thread);
        self.steps += (self.moves.len() - first) as u64 / 8;
        let has_choice = self.moves.get(first).is_none_or(|next| next.choice != Choice::Proceed);
        if has_choice && request.may_write() {
            self.note_attempt(thread, &request);
        }
        let is_blocked =
            request.sync().is_some() && matches!(self.machine.activity(thread), Activity::Blocked | Activity::Waiting);
        // Stores show themselves for certain only below the move that reads the newest, which a sleeper may not have.
        let sleeper = self.sleepers[thread]
            .filter(|_| !self.moves.get(first).is_some_and(|&next| self.reads_newest(next, thread)));
        let grouping = self.machine.grouping(thread);
        let sleep = match request.sync() {
            _ if !has_choice || !request.reads() => Sleep::Impossible,
            _ if is_blocked => Sleep::Wanted,
            Some(op) if op.is_exclusive() || op.awaits() => Sleep::Impossible,
            _ if sleeper.is_some() || self.may_be_served_by_guess(thread) => Sleep::Wanted,
            _ if grouping.is_inner && grouping.continues => Sleep::Impossible,
            _ => Sleep::Pointless,
        };
        self.push_frame(thread, first, sleep);
        self.top().spins = is_blocked || sleeper.is_some_and(|sleeper| sleeper.spins);
    }

    pub fn reads_newest(&self, next: Move, thread: ThreadId) -> bool {
        self.machine.location(thread).is_some_and(|location| {
            matches!(next.choice, Choice::Wake { .. })
                || next.choice == Choice::Read { from: self.machine.graph.newest(location), spurious: false }
        })
    }
}
