//! The layout that all the picture formats share: threads as columns, and each step below all that leads to it.

use crate::scene::Scene;
use crate::scene::diagram::{self, Lane, Step, Unwritten};
use crate::text::{printable, truncate, width};

const LONGEST_LABEL: usize = 60;
const NARROWEST_BOX: usize = 12;
/// Of the order S, in the footnote.
const MOST_NAMED: usize = 40;

pub struct Node {
    pub column: usize,
    pub row: usize,
    pub label: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeKind {
    Sequenced,
    ReadsFrom,
    Synchronizes,
    Modification,
    Race,
}

impl EdgeKind {
    /// In the order of the legend.
    pub const ALL: [Self; 5] = [Self::Sequenced, Self::ReadsFrom, Self::Synchronizes, Self::Modification, Self::Race];

    /// Its place in the legend. It names the kind's styles, and keeps edges of different kinds apart.
    pub fn number(self) -> usize {
        Self::ALL.iter().position(|&kind| kind == self).unwrap_or(0)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Sequenced => "sequenced before",
            Self::ReadsFrom => "is read by",
            Self::Synchronizes => "synchronizes with",
            Self::Modification => "modification order",
            Self::Race => "data race",
        }
    }

    /// Each kind also has its own line, so that none rests on colour.
    pub fn colour(self) -> &'static str {
        match self {
            Self::Sequenced => "555555",
            Self::ReadsFrom => "0B5FA5",
            Self::Synchronizes => "1B7F3B",
            Self::Modification => "B25E00",
            Self::Race => "C4162A",
        }
    }
}

/// Between two nodes, by their places.
#[derive(Debug, PartialEq)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub kind: EdgeKind,
}

pub struct Picture {
    pub title: String,
    pub headings: Vec<String>,
    /// One for each step.
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// The order S, in words.
    pub footnote: String,
}

impl Picture {
    /// The scene must have its whole diagram.
    pub fn of(scene: &Scene) -> Self {
        let diagram = &scene.diagram;
        let mut nodes: Vec<Node> = Vec::new();
        let mut edges = Vec::new();
        for (index, step) in diagram.steps.indexed() {
            let own_edges = edges_into(index, step);
            // A store that pays a debt comes later than its load, and has no node yet.
            let causes = own_edges.iter().filter(|edge| edge.kind != EdgeKind::Modification);
            let rows_above = causes.filter_map(|edge| nodes.get(edge.from)).map(|node| node.row + 1);
            let row = rows_above.max().unwrap_or(0);

            nodes.push(Node { column: step.thread.saturating_sub(diagram.first_thread), row, label: label(step) });
            edges.extend(own_edges);
        }
        for race in &diagram.races {
            edges.push(Edge { from: race.first, to: race.second, kind: EdgeKind::Race });
        }

        let title = format!("{} under {}", scene.overview.name, scene.overview.model);
        Self {
            title: printable(&title).trim().into(),
            headings: diagram.lanes.items().iter().map(heading).collect(),
            nodes,
            edges,
            footnote: footnote(&scene.ending.order),
        }
    }

    pub fn rows(&self) -> usize {
        self.nodes.iter().map(|node| node.row + 1).max().unwrap_or(0)
    }

    /// The characters that a box must hold.
    pub fn widest(&self) -> usize {
        let texts = self.nodes.iter().map(|node| &node.label).chain(&self.headings);
        texts.map(|text| width(text)).fold(NARROWEST_BOX, usize::max)
    }

    pub fn kinds_used(&self) -> impl Iterator<Item = EdgeKind> {
        EdgeKind::ALL.into_iter().filter(|kind| self.edges.iter().any(|edge| edge.kind == *kind))
    }
}

/// In the order in which they are drawn.
fn edges_into(index: usize, step: &Step) -> Vec<Edge> {
    let mut edges = Vec::new();
    for kind in [EdgeKind::Sequenced, EdgeKind::Synchronizes, EdgeKind::ReadsFrom, EdgeKind::Modification] {
        let of_kind = step.edges.iter().filter(|edge| drawn_as(edge, step) == Some(kind));
        edges.extend(of_kind.filter_map(|edge| edge.from.step).map(|from| Edge { from, to: index, kind }));
    }
    edges
}

fn drawn_as(edge: &diagram::Edge, step: &Step) -> Option<EdgeKind> {
    use diagram::EdgeKind::{
        CoherenceOrdered, DependencyOrdered, Joins, Overwrites, ReadsFrom, Sequenced, Starts, Synchronizes,
    };
    let says_more = |other: &diagram::Edge| other.kind == Synchronizes && other.from.event == edge.from.event;
    match edge.kind {
        Sequenced => Some(EdgeKind::Sequenced),
        Starts | Joins | Synchronizes => Some(EdgeKind::Synchronizes),
        ReadsFrom if step.edges.iter().any(says_more) => None,
        ReadsFrom => Some(EdgeKind::ReadsFrom),
        Overwrites => Some(EdgeKind::Modification),
        DependencyOrdered | CoherenceOrdered => None,
    }
}

fn label(step: &Step) -> String {
    let initial = if step.reads == Some(Unwritten::Initial) { " (initial)" } else { "" };
    let label = format!("{}: {}{initial}", step.name, step.label);
    truncate(&printable(&label), LONGEST_LABEL).into()
}

fn heading(lane: &Lane) -> String {
    let heading = format!("{} {}", lane.name, lane.function);
    printable(heading.trim()).into()
}

fn footnote(order: &[String]) -> String {
    if order.len() < 2 {
        return String::new();
    }
    let named = &order[..order.len().min(MOST_NAMED)];
    let rest = if order.len() > MOST_NAMED { ", ..." } else { "" };
    format!("One seq_cst order S: {}{rest}", named.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::fixture::{MESSAGE_PASSING, Walk};

    #[test]
    fn a_reader_stands_below_the_store_that_it_synchronizes_with() {
        let mut walk = Walk::through(MESSAGE_PASSING, &["T1", "T1", "T2 reads a2"]);
        let picture = Picture::of(&Scene::of(&mut walk.session.machine, "test"));

        let places: Vec<_> = picture.nodes.iter().map(|node| (node.column, node.row)).collect();
        assert_eq!(places, [(0, 0), (0, 1), (1, 2)]);
        let sequenced = Edge { from: 0, to: 1, kind: EdgeKind::Sequenced };
        assert_eq!(picture.edges, [sequenced, Edge { from: 1, to: 2, kind: EdgeKind::Synchronizes }]);
    }
}
