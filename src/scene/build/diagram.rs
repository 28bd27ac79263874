//! The steps of the execution, and the edges into each.

use super::spotlight::Spotlight;
use crate::explain::{Link, Relation};
use crate::machine::{Finding, Machine};
use crate::model::graph::{EventId, Kind, Store, ThreadId};
use crate::model::race::{self, Rival};
use crate::model::release_sequence::{Precision, consumed_stores, synchronizations};
use crate::scene::diagram::{Diagram, Edge, EdgeKind, End, Lane, Race, Step, Unwritten};
use crate::scene::subject::Subject;
use crate::scene::{Cursor, DiagramExtent, Listing, Tense, Window};

pub fn build(subject: &Subject<'_>, spotlight: &Spotlight, findings: &[Finding], extent: DiagramExtent) -> Diagram {
    let machine = &*subject.machine;
    let execution = Execution {
        machine,
        spotlight,
        links: subject.inquiry.map_or(&[], |inquiry| &inquiry.explanation.links),
        races: findings.iter().filter_map(|finding| finding.race).collect(),
        sequence_depth: extent.sequence_depth,
    };

    let cursor = execution.cursor(extent.steps);
    let is_at_end = cursor.row() + 1 >= cursor.count && spotlight.lit().is_empty();
    let centre = if is_at_end { machine.step_count() } else { cursor.row() };
    let steps = Listing::around(centre, extent.steps.rows, machine.step_count(), |index| execution.step(index));

    let threads = machine.visible_threads();
    let followed = match machine.step_starts().get(cursor.row()) {
        Some(&start) if extent.follows_cursor => machine.graph[start].thread(),
        _ => subject.thread,
    };
    let lane_at = |index| execution.lane(threads.start + index);
    let lanes = Listing::around(followed.saturating_sub(threads.start), extent.threads, threads.len(), lane_at);

    let races = execution.races.iter().filter_map(|race| execution.racing_steps(race)).collect();
    Diagram { lanes, first_thread: threads.start, steps, cursor, races }
}

struct Execution<'e> {
    machine: &'e Machine,
    spotlight: &'e Spotlight,
    /// Of the open explanation.
    links: &'e [Link],
    races: Vec<race::Race>,
    sequence_depth: usize,
}

impl Execution<'_> {
    /// By itself it is on the last real step, or far enough down to have an explanation's earliest step at the top.
    fn cursor(&self, window: Window) -> Cursor {
        let starts = self.machine.step_starts();
        let real_steps = starts.len() - usize::from(self.spotlight.preview().is_some());
        let step_of = |id: &EventId| starts.partition_point(|start| start <= id).saturating_sub(1);
        let natural = match self.spotlight.lit().iter().map(step_of).min() {
            Some(earliest) => earliest + window.rows / 2,
            None => real_steps.saturating_sub(1),
        };
        Cursor::new(window, natural, real_steps)
    }

    fn lane(&self, thread: ThreadId) -> Lane {
        let spawn = self.machine.graph.threads()[thread].spawned_by;
        Lane {
            thread,
            name: self.machine.thread_name(thread),
            function: self.machine.thread_title(thread).to_owned(),
            started_by: spawn.map(EventId::number),
            tense: spawn.map_or(Tense::Earlier, |spawn| self.spotlight.tense(spawn)),
        }
    }

    fn step(&self, index: usize) -> Step {
        let machine = self.machine;
        let start = machine.step_starts()[index];
        let id = machine.principal(start);
        let event = &machine.graph[id];
        let reads = match event.source {
            None if event.reads() => Some(Unwritten::Debt),
            Some(Store::Initial) if machine.shows_source(id) => Some(Unwritten::Initial),
            _ => None,
        };
        Step {
            event: id.number(),
            thread: event.thread(),
            thread_name: machine.thread_name(event.thread()),
            name: machine.event_name(id),
            label: machine.event_label(id),
            reads,
            is_in_race: self.races.iter().any(|race| self.is_party_to(race, id)),
            standing: self.spotlight.standing(id),
            edges: self.edges(start, id),
        }
    }

    fn is_party_to(&self, race: &race::Race, id: EventId) -> bool {
        let is_first = matches!(race.first, Rival::Event(first) if self.machine.are_one_step(first, id));
        is_first || self.machine.are_one_step(race.second, id)
    }

    fn racing_steps(&self, race: &race::Race) -> Option<Race> {
        let first = self.step_index(race.first.event(&self.machine.graph)?)?;
        Some(Race { first, second: self.step_index(race.second)? })
    }

    fn step_index(&self, id: EventId) -> Option<usize> {
        self.machine.step_starts().binary_search(&self.machine.step_of(id)[0]).ok()
    }

    /// Into the step that `start` begins and `id` stands for.
    fn edges(&self, start: EventId, id: EventId) -> Vec<Edge> {
        let graph = &self.machine.graph;
        let event = &graph[id];
        let previous = graph.before(&graph[start]).last().copied();
        let release = synchronizations(graph, id, self.sequence_depth).next().map(|how| how.release);
        let causes = [
            (EdgeKind::Sequenced, previous),
            (EdgeKind::ReadsFrom, event.source_event().filter(|_| self.machine.shows_source(id))),
            (EdgeKind::DependencyOrdered, consumed_stores(graph, id, Precision::Monotonic).first().copied()),
            (EdgeKind::Starts, graph.threads()[event.thread()].spawned_by.filter(|_| previous.is_none())),
            (EdgeKind::Joins, self.joined(id)),
            (EdgeKind::Synchronizes, release),
            (EdgeKind::Overwrites, self.overwritten(id)),
        ];
        let mut edges: Vec<Edge> = causes.iter().filter_map(|&(kind, from)| Some(self.edge(from?, kind, id))).collect();

        for link in self.links {
            let exists = link.from.max(link.to) < graph.next_id();
            if exists && self.machine.are_one_step(link.to, id) {
                edges.push(Edge { is_explained: true, ..self.edge(link.from, kind_of(link.relation), id) });
            }
        }
        edges
    }

    /// The last event of the thread that this one joins.
    fn joined(&self, id: EventId) -> Option<EventId> {
        let graph = &self.machine.graph;
        let Kind::Join(child) = graph[id].kind else { return None };
        graph.threads()[usize::from(child)].events.last().copied()
    }

    /// The store of another thread that the user's own store follows in the modification order.
    fn overwritten(&self, id: EventId) -> Option<EventId> {
        let graph = &self.machine.graph;
        let event = &graph[id];
        if event.kind != Kind::Store || self.machine.grouping_of(id).is_inner {
            return None;
        }
        let earlier = graph.locations[event.location()].store_at(event.position - 1).event()?;
        (graph[earlier].thread != event.thread).then_some(earlier)
    }

    fn edge(&self, from: EventId, kind: EdgeKind, to: EventId) -> Edge {
        let machine = self.machine;
        let is_previewed = |id| self.spotlight.preview().is_some_and(|preview| machine.are_one_step(preview, id));
        let end = End {
            event: from.number(),
            thread: machine.graph[from].thread(),
            name: machine.event_name(from),
            step: self.step_index(from),
        };
        Edge { from: end, kind, is_previewed: is_previewed(from) || is_previewed(to), is_explained: false }
    }
}

fn kind_of(relation: Relation) -> EdgeKind {
    match relation {
        Relation::SequencedBefore => EdgeKind::Sequenced,
        Relation::SynchronizesWith(_) => EdgeKind::Synchronizes,
        Relation::DependencyOrderedBefore(_) => EdgeKind::DependencyOrdered,
        Relation::Starts => EdgeKind::Starts,
        Relation::IsJoinedBy => EdgeKind::Joins,
        Relation::IsReadBy => EdgeKind::ReadsFrom,
        Relation::CoherenceOrderedBefore => EdgeKind::CoherenceOrdered,
    }
}
