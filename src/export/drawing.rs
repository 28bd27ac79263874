//! The layout that all the picture formats share: threads as columns, and steps running down.

use crate::machine::Machine;
use crate::model::graph::{EventId, Kind, Store};
use crate::model::release_sequence::synchronizations;
use crate::text::{printable, truncate, width};

const LONGEST_LABEL: usize = 60;

pub struct Node {
    pub column: usize,
    pub row: usize,
    pub label: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EdgeKind {
    Sequenced,
    ReadsFrom,
    Synchronizes,
    Modification,
    Race,
}

impl EdgeKind {
    pub const ALL: [Self; 5] = [Self::Sequenced, Self::ReadsFrom, Self::Synchronizes, Self::Modification, Self::Race];

    pub fn name(self) -> &'static str {
        ["sequenced before", "is read by", "synchronizes with", "modification order", "data race"][self as usize]
    }

    /// Each kind also has its own line, so that none rests on colour.
    pub fn colour(self) -> &'static str {
        ["555555", "0B5FA5", "1B7F3B", "B25E00", "C4162A"][self as usize]
    }
}

pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub kind: EdgeKind,
}

pub struct Drawing {
    pub title: String,
    pub headings: Vec<String>,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// The order S, in words.
    pub footnote: String,
}

impl Drawing {
    pub fn of(machine: &mut Machine, name: &str) -> Self {
        let (order, findings) = (machine.total_order(), machine.findings());
        let (graph, threads) = (&machine.graph, machine.visible_threads());
        let (mut nodes, mut edges) = (Vec::<Node>::new(), Vec::new());
        let node_of = |id: EventId| machine.step_starts().binary_search(&machine.step_of(id)[0]).ok();
        let mut connect = |from: EventId, to: EventId, kind| {
            edges.extend(node_of(from).zip(node_of(to)).map(|(from, to)| Edge { from, to, kind }));
        };
        for &start in machine.step_starts() {
            let id = machine.principal(start);
            let event = &graph[id];
            let previous = graph.before(&graph[start]).last().copied();
            let started = graph.threads()[event.thread()].spawned_by.filter(|_| previous.is_none());
            let joined = if let Kind::Join(child) = event.kind {
                graph.threads()[usize::from(child)].events.last().copied()
            } else {
                None
            };
            let release = synchronizations(graph, id, 64).next().map(|how| how.release);
            let source = event.source_event().filter(|_| machine.shows_source(id));
            previous.into_iter().for_each(|from| connect(from, id, EdgeKind::Sequenced));
            [started, joined, release].into_iter().flatten().for_each(|from| connect(from, id, EdgeKind::Synchronizes));
            source
                .into_iter()
                .filter(|&store| Some(store) != release)
                .for_each(|from| connect(from, id, EdgeKind::ReadsFrom));
            if event.kind == Kind::Store && !machine.grouping_of(id).is_inner {
                let overwritten = graph.locations[event.location()].store_at(event.position - 1).event();
                overwritten
                    .into_iter()
                    .filter(|&store| graph[store].thread != event.thread)
                    .for_each(|from| connect(from, id, EdgeKind::Modification));
            }
            let above = [previous, started, joined, source, release]
                .into_iter()
                .flatten()
                .filter_map(|cause| nodes.get(node_of(cause)?));
            let row = above.map(|node| node.row + 1).max().unwrap_or(0);
            let initial =
                if event.source == Some(Store::Initial) && machine.shows_source(id) { " (initial)" } else { "" };
            let label = format!("{}: {}{initial}", machine.event_name(id), machine.event_label(id));
            nodes.push(Node {
                column: event.thread().saturating_sub(threads.start),
                row,
                label: truncate(&printable(&label), LONGEST_LABEL).into(),
            });
        }
        for race in findings.iter().filter_map(|finding| finding.race) {
            race.first.event(graph).into_iter().for_each(|from| connect(from, race.second, EdgeKind::Race));
        }
        let names: Vec<String> = order.iter().take(40).map(|&id| machine.event_name(id)).collect();
        Self {
            title: printable(&format!("{name} under {}", machine.rules.model)).trim().into(),
            headings: threads
                .map(|thread| {
                    printable(format!("{} {}", machine.thread_name(thread), machine.thread_title(thread)).trim()).into()
                })
                .collect(),
            nodes,
            edges,
            footnote: if names.len() < 2 {
                String::new()
            } else {
                format!(
                    "One seq_cst order S: {}{}",
                    names.join(", "),
                    if order.len() > names.len() { ", ..." } else { "" }
                )
            },
        }
    }

    pub fn rows(&self) -> usize {
        self.nodes.iter().map(|node| node.row + 1).max().unwrap_or(0)
    }

    /// In characters.
    pub fn widest(&self) -> usize {
        self.nodes
            .iter()
            .map(|node| &node.label)
            .chain(&self.headings)
            .map(|text| width(text))
            .max()
            .unwrap_or(0)
            .max(12)
    }

    pub fn kinds_used(&self) -> impl Iterator<Item = EdgeKind> {
        EdgeKind::ALL.into_iter().filter(|kind| self.edges.iter().any(|edge| edge.kind == *kind))
    }
}
