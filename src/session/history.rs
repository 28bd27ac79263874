//! The tree of all the steps that have been taken, each by its first move.
//!
//! Undoing and choosing differently keeps the old branch, so nothing that a person has tried is lost. Nodes are never
//! removed, and a node's number therefore names one position for good.

use std::sync::Arc;

use smallvec::SmallVec;

use super::trace::{Command, StepText, Trace};
use crate::machine::{Machine, Move};
use crate::model::Rules;
use crate::program::Program;

type NodeId = usize;

const ROOT: NodeId = 0;

/// The step that leads to a node.
#[derive(Clone, Copy)]
struct Edge {
    parent: NodeId,
    taken: Move,
}

#[derive(Clone, Default)]
struct Node {
    /// `None` at the root.
    edge: Option<Edge>,
    children: SmallVec<[NodeId; 1]>,
    /// The child that was last left.
    redo: Option<NodeId>,
    annotations: Vec<Command>,
}

#[derive(Clone)]
pub struct History {
    nodes: Vec<Node>,
    current: NodeId,
}

impl Default for History {
    fn default() -> Self {
        Self { nodes: vec![Node::default()], current: ROOT }
    }
}

/// One line of play through the tree.
pub struct Branch {
    /// The first move of each step.
    pub moves: Vec<Move>,
    /// How many of its steps the current walk shares.
    pub shared: usize,
}

impl History {
    pub fn advance(&mut self, taken: Move) {
        let child = match self.child_by(taken) {
            Some(known) => known,
            None => self.add_child(taken),
        };
        self.nodes[self.current].redo = Some(child);
        self.current = child;
    }

    /// False at the root.
    pub fn retreat(&mut self) -> bool {
        let Some(edge) = self.nodes[self.current].edge else { return false };
        self.current = edge.parent;
        true
    }

    pub fn redo_move(&self) -> Option<Move> {
        self.move_to(self.nodes[self.current].redo?)
    }

    /// Whether this move has been made from here before.
    pub fn was_taken(&self, next: Move) -> bool {
        self.child_by(next).is_some()
    }

    pub fn annotate(&mut self, command: Command) {
        let annotations = &mut self.nodes[self.current].annotations;
        if !annotations.contains(&command) {
            annotations.push(command);
        }
    }

    pub fn annotations(&self) -> &[Command] {
        &self.nodes[self.current].annotations
    }

    /// Changes whenever the position does.
    pub fn position(&self) -> usize {
        self.current
    }

    /// The newest `most`, oldest first.
    pub fn branches(&self, most: usize) -> Vec<Branch> {
        let newest_first = (ROOT + 1..self.nodes.len()).rev();
        let leaves: Vec<NodeId> =
            newest_first.filter(|&node| self.nodes[node].children.is_empty()).take(most).collect();

        let here = self.path(self.current);
        let branch_to = |leaf: NodeId| {
            let path = self.path(leaf);
            let shared = path.iter().zip(&here).take_while(|(own, other)| own == other).count();
            Branch { moves: path.iter().filter_map(|&node| self.move_to(node)).collect(), shared }
        };
        leaves.into_iter().rev().map(branch_to).collect()
    }

    /// Whether the walk up to here leaves out a move or a note.
    pub fn has_more_than_current_line(&self) -> bool {
        self.path(self.current).len() + 1 < self.nodes.len()
    }

    /// The walk up to here, as far as it is legal under these rules.
    pub fn line_trace(&self, name: &str, program: &Arc<Program>, rules: Rules) -> Trace {
        let mut writer = Writer::new(name, program, rules);
        for node in std::iter::once(ROOT).chain(self.path(self.current)) {
            if !writer.enter(&self.nodes[node]) {
                break;
            }
        }
        writer.trace
    }

    /// Every branch that is legal under these rules, joined by `undo`, ending where the walk is now.
    pub fn tree_trace(&self, name: &str, program: &Arc<Program>, rules: Rules, between_moves: fn()) -> Trace {
        let mut writer = Writer::new(name, program, rules);
        let here = self.path(self.current);
        let mut pending = vec![Visit { node: ROOT, depth: 0 }];

        while let Some(Visit { node, depth }) = pending.pop() {
            between_moves();
            writer.rewind(depth.saturating_sub(1));
            if writer.enter(&self.nodes[node]) {
                // The current line is pushed first, so that it is written last.
                let mut children = self.nodes[node].children.clone();
                children.sort_by_key(|child| here.get(depth) != Some(child));
                pending.extend(children.into_iter().map(|node| Visit { node, depth: depth + 1 }));
            }
        }

        writer.rewind(here.len());
        writer.trace
    }

    fn move_to(&self, node: NodeId) -> Option<Move> {
        self.nodes[node].edge.map(|edge| edge.taken)
    }

    fn child_by(&self, taken: Move) -> Option<NodeId> {
        self.nodes[self.current].children.iter().copied().find(|&child| self.move_to(child) == Some(taken))
    }

    fn add_child(&mut self, taken: Move) -> NodeId {
        let child = self.nodes.len();
        self.nodes.push(Node { edge: Some(Edge { parent: self.current, taken }), ..Node::default() });
        self.nodes[self.current].children.push(child);
        child
    }

    /// From the root's child to `node`.
    fn path(&self, mut node: NodeId) -> Vec<NodeId> {
        let mut path = Vec::new();
        while let Some(edge) = self.nodes[node].edge {
            path.push(node);
            node = edge.parent;
        }
        path.reverse();
        path
    }
}

/// A node that is still to be written.
struct Visit {
    node: NodeId,
    depth: usize,
}

/// Writes nodes into a trace. Moves get their names from a machine that makes them again.
struct Writer {
    trace: Trace,
    machine: Machine,
}

impl Writer {
    fn new(name: &str, program: &Arc<Program>, rules: Rules) -> Self {
        Self { trace: Trace::new(name, program, rules), machine: Machine::new(program.clone(), rules) }
    }

    /// Writes the step to the node, and its notes. False if that step is illegal.
    fn enter(&mut self, node: &Node) -> bool {
        if let Some(edge) = node.edge {
            let Some(step) = StepText::record(&mut self.machine, edge.taken) else { return false };
            self.trace.push(Command::Step(step));
        }
        for annotation in &node.annotations {
            self.trace.push(annotation.clone());
        }
        true
    }

    fn rewind(&mut self, steps: usize) {
        let extra = self.machine.step_count().saturating_sub(steps);
        if extra > 0 {
            self.trace.push(Command::Undo(extra));
            self.machine.undo_to(self.machine.depth_after(steps));
        }
    }
}
