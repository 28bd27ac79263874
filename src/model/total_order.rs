//! The single total order S of seq_cst operations ([atomics.order]).
//!
//! S is not the order of the steps. The rules are constraints on it, and some S exists exactly when they have no cycle.

use super::graph::{Event, EventId, Graph, OUTPUT, Store};
use super::happens_before::HappensBefore;
use super::{Model, Violation};
use crate::program::Order;

/// `from` must precede `to` in S.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Constraint {
    pub from: EventId,
    pub to: EventId,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    SequencedBefore,
    /// See [`follows_happens_before`].
    HappensBefore,
    /// `first` is coherence-ordered before `second`. Each is an end of the constraint, or is tied to the fence that is.
    Coherence {
        first: EventId,
        second: EventId,
    },
    /// Before C++20: the place chosen for a load among its location's seq_cst stores.
    Visibility,
}

/// Between two threads: whether the way that `from` happens before `to` binds S.
fn follows_happens_before(graph: &Graph, hb: &HappensBefore, from: EventId, to: EventId) -> bool {
    let (first, second) = (&graph[from], &graph[to]);
    match graph.model {
        // Pairs that synchronize directly are coherence-ordered too, and are found that way.
        Model::Cpp20 | Model::Cpp23 | Model::Cpp26 => hb.holds_strongly(first, to),
        Model::Rc11 if !(first.is_fence() || second.is_fence() || first.shares_location(second)) => {
            let leaves =
                graph.after(first).iter().take_while(|&&later| graph[later].shares_location(first)).count() as u32;
            let arrives = graph
                .before(second)
                .iter()
                .rev()
                .take_while(|&&earlier| graph[earlier].shares_location(second))
                .count();
            let known = hb.knowledge(graph, second.thread(), second.index as usize - arrives).inherited;
            hb.clocks.get(known, first.thread()) > first.index + leaves + 1
        }
        _ => hb.holds(graph, from, to),
    }
}

/// Whether `first`, coherence-ordered before `second`, binds S. A fence stands in for the one that it is tied to.
fn follows_coherence(graph: &Graph, first: &Event, second: &Event, after_fence: bool, before_fence: bool) -> bool {
    match graph.model {
        Model::Sc => true,
        _ if first.is_on_object() || second.is_on_object() => false,
        Model::Cpp20 | Model::Cpp23 | Model::Cpp26 => first.is_atomic() && second.is_atomic(),
        Model::Rc11 => first.location() != OUTPUT && (second.writes() || (after_fence && before_fence)),
        Model::Cpp11 | Model::Cpp14 | Model::Cpp17 => {
            first.is_atomic()
                && second.is_atomic()
                && second.writes()
                && (after_fence || before_fence || is_pinned(graph, first))
        }
    }
}

/// Before C++20 a load that reads a store that is not seq_cst has a choice of places in S: see `total_order_17`.
fn is_pinned(graph: &Graph, access: &Event) -> bool {
    let is_fixed = |source: Store| source.event().is_none_or(|id| graph[id].order == Order::SeqCst);
    access.writes() || access.source.is_some_and(is_fixed)
}

/// Whether [`follows_coherence`] holds of `first` wherever it would of any other access to the location.
fn binds_fully(graph: &Graph, first: &Event, after_fence: bool) -> bool {
    graph.model == Model::Sc
        || first.is_on_atomic() && (after_fence || !graph.model.is_before_cpp20() || is_pinned(graph, first))
}

/// Whether a fence and an access are tied: by sequenced-before until C++17, by happens-before since.
fn are_tied(graph: &Graph, hb: &HappensBefore, earlier: EventId, later: EventId) -> bool {
    hb.holds(graph, earlier, later) && (graph[earlier].thread == graph[later].thread || !graph.model.is_before_cpp20())
}

/// Follows the constraints from one event, breadth first. It keeps its buffers from one walk to the next.
#[derive(Clone, Debug, Default)]
pub struct Walk {
    /// Constraints to add to the graph's own.
    pub chosen: Vec<(EventId, EventId)>,
    /// Each event that has been reached, with the constraint that first reached it.
    reached: Vec<Constraint>,
    marks: Vec<Marks>,
    /// A mark counts if it equals this.
    walk: u64,
    open: Vec<Open>,
}

/// What a walk has yet to look at in one thread.
#[derive(Clone, Copy, Debug)]
struct Open {
    /// How many of its ordered events, and of its ordered fences, may not have been reached.
    ordered: usize,
    fences: usize,
    /// How many of its events may not have been followed from a fence.
    events: usize,
    /// The index of the earliest fence that has been followed.
    followed_fence: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Marks {
    reached: u64,
    after_fence: u64,
    before_fence: u64,
    /// On a lane's first access: the walk, and how many of the lane's accesses coherence may still lead to, without
    /// and with a fence in front. Skipping the rest keeps a walk linear.
    open: (u64, [u32; 2]),
}

impl Walk {
    pub fn has_reached(&self, id: EventId) -> bool {
        self.marks[id.number()].reached == self.walk
    }

    pub fn reached_count(&self) -> usize {
        self.reached.len()
    }

    /// Finds what must come after `start`, stopping if `goal` does.
    pub fn reaches(&mut self, graph: &Graph, hb: &HappensBefore, start: EventId, goal: EventId) -> bool {
        self.begin(graph);
        self.follow(graph, hb, start);
        let mut next = 0;
        while let (false, Some(constraint)) = (self.has_reached(goal), self.reached.get(next)) {
            self.follow(graph, hb, constraint.to);
            next += 1;
        }
        self.has_reached(goal)
    }

    /// Whether one constraint puts `to` after `from`.
    pub fn is_direct(&mut self, graph: &Graph, hb: &HappensBefore, from: EventId, to: EventId) -> bool {
        if graph[from].thread == graph[to].thread {
            return graph[from].index < graph[to].index;
        }
        self.begin(graph);
        self.follow(graph, hb, from);
        self.has_reached(to)
    }

    /// After [`Self::reaches`] has succeeded: the shortest chain.
    pub fn chain(&self, start: EventId, goal: EventId) -> Vec<Constraint> {
        let into = |to: EventId| self.reached.iter().find(|constraint| constraint.to == to).copied();
        let mut chain: Vec<_> =
            std::iter::successors(into(goal), |later| into(later.from).filter(|_| later.from != start)).collect();
        chain.reverse();
        chain
    }

    /// The constraints have no cycle through `id`.
    pub fn single_total_order(&mut self, graph: &Graph, hb: &HappensBefore, id: EventId) -> Result<(), Violation> {
        if self.reaches(graph, hb, id, id) { Err(Violation::TotalOrder(self.chain(id, id))) } else { Ok(()) }
    }

    fn begin(&mut self, graph: &Graph) {
        self.walk += 1;
        self.reached.clear();
        if self.marks.len() < graph.events.len() {
            self.marks.resize(graph.events.len(), Marks::default());
        }
        self.open.clear();
        self.open.extend(graph.threads().iter().map(|thread| Open {
            ordered: thread.ordered.len(),
            fences: thread.ordered_fences.len(),
            events: thread.events.len(),
            followed_fence: u32::MAX,
        }));
    }

    fn reach(&mut self, from: EventId, to: EventId, reason: Reason) {
        if std::mem::replace(&mut self.marks[to.number()].reached, self.walk) != self.walk {
            self.reached.push(Constraint { from, to, reason });
        }
    }

    fn follow(&mut self, graph: &Graph, hb: &HappensBefore, from: EventId) {
        let event = &graph[from];
        for (number, thread) in graph.threads().iter().enumerate() {
            let open = trimmed(&thread.ordered, self.open[number].ordered, |id| !self.has_reached(id));
            self.open[number].ordered = open.len();
            let candidates = open.iter().rev().copied();
            if number == event.thread() {
                candidates.take_while(|&to| to > from).for_each(|to| self.reach(from, to, Reason::SequencedBefore));
                continue;
            }
            for to in candidates.take_while(|&to| hb.may_hold(event, to)) {
                if !self.has_reached(to) && follows_happens_before(graph, hb, from, to) {
                    self.reach(from, to, Reason::HappensBefore);
                }
            }
        }
        if event.is_access() {
            self.follow_coherence(graph, hb, from, from);
        } else if event.index < self.open[event.thread()].followed_fence {
            // A later fence of the same thread is tied to nothing more.
            self.open[event.thread()].followed_fence = event.index;
            self.follow_fence(graph, hb, from);
        }
        for index in 0..self.chosen.len() {
            if self.chosen[index].0 == from {
                self.reach(from, self.chosen[index].1, Reason::Visibility);
            }
        }
    }

    fn follow_fence(&mut self, graph: &Graph, hb: &HappensBefore, fence: EventId) {
        let is_open =
            |walk: &Self, id: EventId| graph[id].is_access() && walk.marks[id.number()].after_fence != walk.walk;
        for (number, thread) in graph.threads().iter().enumerate() {
            let open = trimmed(&thread.events, self.open[number].events, |id| is_open(self, id));
            self.open[number].events = open.len();
            for access in later_than(graph, hb, fence, open) {
                if is_open(self, access) && are_tied(graph, hb, fence, access) {
                    self.marks[access.number()].after_fence = self.walk;
                    self.follow_coherence(graph, hb, fence, access);
                }
            }
        }
    }

    fn follow_coherence(&mut self, graph: &Graph, hb: &HappensBefore, from: EventId, first: EventId) {
        let (earlier, after_fence) = (&graph[first], from != first);
        let location = &graph.locations[earlier.location()];
        let Some(rank) = graph.rank(earlier).filter(|rank| *rank <= 2 * location.last_position()) else { return };
        let closes = binds_fully(graph, earlier, after_fence);
        for lane in &location.lanes {
            let Some(head) = lane.accesses.first().map(|access| access.event.number()) else { continue };
            if self.marks[head].open.0 != self.walk {
                self.marks[head].open = (self.walk, [lane.accesses.len() as u32; 2]);
            }
            let open = &lane.accesses[..self.marks[head].open.1[usize::from(after_fence)] as usize];
            for second in open.iter().rev().map(|access| access.event) {
                let (later, reason) = (&graph[second], Reason::Coherence { first, second });
                let later_rank = graph.rank(later);
                if later_rank.is_some_and(|later_rank| later_rank <= rank) {
                    break;
                }
                self.marks[head].open.1[usize::from(after_fence)] -= u32::from(closes);
                if later_rank.is_none() {
                    continue;
                }

                if graph.is_ordered(later) && follows_coherence(graph, earlier, later, after_fence, false) {
                    self.reach(from, second, reason);
                }
                if graph.ordered_fences > 0
                    && self.marks[second.number()].before_fence != self.walk
                    && follows_coherence(graph, earlier, later, after_fence, true)
                {
                    self.marks[second.number()].before_fence = self.walk;
                    self.reach_fences_after(graph, hb, from, second, reason);
                }
            }
        }
    }

    fn reach_fences_after(
        &mut self,
        graph: &Graph,
        hb: &HappensBefore,
        from: EventId,
        access: EventId,
        reason: Reason,
    ) {
        for (number, thread) in graph.threads().iter().enumerate() {
            let open = trimmed(&thread.ordered_fences, self.open[number].fences, |id| !self.has_reached(id));
            self.open[number].fences = open.len();
            later_than(graph, hb, access, open)
                .filter(|&fence| are_tied(graph, hb, access, fence))
                .for_each(|fence| self.reach(from, fence, reason));
        }
    }
}

/// The first `count` events, up to the last that is open.
fn trimmed(events: &[EventId], count: usize, is_open: impl Fn(EventId) -> bool) -> &[EventId] {
    &events[..events[..count].iter().rposition(|&id| is_open(id)).map_or(0, |last| last + 1)]
}

/// The tail of one thread's `events` that `earlier` may happen before, last first.
fn later_than(
    graph: &Graph,
    hb: &HappensBefore,
    earlier: EventId,
    events: &[EventId],
) -> impl Iterator<Item = EventId> {
    let first = &graph[earlier];
    events.iter().rev().copied().take_while(move |&later| {
        if graph[later].thread == first.thread { later > earlier } else { hb.may_hold(first, later) }
    })
}

/// The events from which the newest event `id` adds a constraint that points back to an earlier step.
/// Any new cycle passes through one of them.
pub fn new_sources(graph: &Graph, hb: &HappensBefore, id: EventId) -> smallvec::SmallVec<[EventId; 4]> {
    let (event, mut sources) = (&graph[id], smallvec::SmallVec::<[EventId; 4]>::new());
    let is_stale = |position| position < graph.locations[event.location()].last_position();
    if graph.ordered_events == 0 || !event.is_access() || !graph.observed_position(event).is_some_and(is_stale) {
        return sources;
    }
    if graph.ordered_fences > 0 {
        let last_tied = graph
            .threads()
            .iter()
            .filter_map(|thread| thread.ordered_fences.iter().copied().rfind(|&fence| are_tied(graph, hb, fence, id)));
        sources.extend(last_tied);
        // A fence that must precede another of them adds nothing.
        let all = sources.clone();
        sources.retain(|fence| graph.model.has_consume() || !all.iter().any(|&other| hb.holds(graph, *fence, other)));
    }
    sources.extend(graph.is_ordered(event).then_some(id));
    sources
}
