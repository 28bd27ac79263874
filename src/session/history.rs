//! The tree of all the steps that have been taken, each by its first move. Undoing and choosing differently keeps the old branch.

use std::sync::Arc;

use smallvec::SmallVec;

use super::notation::StepText;
use super::{Command, Trace};
use crate::machine::{Machine, Move};
use crate::model::Rules;
use crate::program::Program;

#[derive(Clone, Default)]
struct Node {
    /// `None` at the root.
    edge: Option<(usize, Move)>,
    children: SmallVec<[usize; 1]>,
    /// The child that was last left.
    redo: Option<usize>,
    annotations: Vec<Command>,
}

#[derive(Clone)]
pub struct History {
    nodes: Vec<Node>,
    current: usize,
}

impl Default for History {
    fn default() -> Self {
        Self { nodes: vec![Node::default()], current: 0 }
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
        let (parent, fresh) = (self.current, self.nodes.len());
        let known =
            self.nodes[parent].children.iter().copied().find(|&child| self.nodes[child].edge == Some((parent, taken)));
        if known.is_none() {
            self.nodes.push(Node { edge: Some((parent, taken)), ..Node::default() });
            self.nodes[parent].children.push(fresh);
        }
        self.current = known.unwrap_or(fresh);
        self.nodes[parent].redo = Some(self.current);
    }

    pub fn retreat(&mut self) -> bool {
        self.nodes[self.current].edge.map(|(parent, _)| self.current = parent).is_some()
    }

    pub fn redo_move(&self) -> Option<Move> {
        Some(self.nodes[self.nodes[self.current].redo?].edge?.1)
    }

    pub fn was_taken(&self, next: Move) -> bool {
        self.nodes[self.current].children.iter().any(|&child| self.nodes[child].edge == Some((self.current, next)))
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

    /// From the root's child to `node`.
    fn path(&self, node: usize) -> Vec<usize> {
        let mut path: Vec<usize> = std::iter::successors(Some(node), |&node| Some(self.nodes[node].edge?.0))
            .filter(|&node| node != 0)
            .collect();
        path.reverse();
        path
    }

    /// The newest `most`, oldest first.
    pub fn branches(&self, most: usize) -> Vec<Branch> {
        let here = self.path(self.current);
        let mut leaves: Vec<usize> =
            (1..self.nodes.len()).rev().filter(|&node| self.nodes[node].children.is_empty()).take(most).collect();
        leaves.reverse();
        let branch = |path: Vec<usize>| Branch {
            shared: path.iter().zip(&here).take_while(|(own, other)| own == other).count(),
            moves: path.iter().filter_map(|&node| Some(self.nodes[node].edge?.1)).collect(),
        };
        leaves.into_iter().map(|leaf| branch(self.path(leaf))).collect()
    }

    /// Whether the walk up to here leaves out a move or a note.
    pub fn has_more_than_current_line(&self) -> bool {
        self.path(self.current).len() + 1 < self.nodes.len()
    }

    fn write_move(&self, node: usize, machine: &mut Machine, trace: &mut Trace) -> bool {
        let Some((_, taken)) = self.nodes[node].edge else { return false };
        let Some(step) = StepText::record(machine, taken) else { return false };
        trace.push(Command::Step(step));
        self.nodes[node].annotations.iter().for_each(|annotation| trace.push(annotation.clone()));
        true
    }

    fn start(&self, name: &str, program: &Arc<Program>, rules: Rules) -> (Trace, Machine) {
        let mut trace = Trace::new(name, program, rules);
        self.nodes[0].annotations.iter().for_each(|annotation| trace.push(annotation.clone()));
        (trace, Machine::new(program.clone(), rules))
    }

    pub fn line_trace(&self, name: &str, program: &Arc<Program>, rules: Rules) -> Trace {
        let (mut trace, mut machine) = self.start(name, program, rules);
        self.path(self.current)
            .into_iter()
            .take_while(|&node| self.write_move(node, &mut machine, &mut trace))
            .for_each(drop);
        trace
    }

    /// Every branch that is legal under these rules, joined by `undo`, ending where the walk is now.
    pub fn tree_trace(&self, name: &str, program: &Arc<Program>, rules: Rules, between_moves: fn()) -> Trace {
        let (mut trace, mut machine) = self.start(name, program, rules);
        let here = self.path(self.current);
        let rewind = |depth: usize, machine: &mut Machine, trace: &mut Trace| {
            if machine.step_count() > depth {
                trace.push(Command::Undo(machine.step_count() - depth));
                machine.undo_to(machine.depth_after(depth));
            }
        };
        let mut pending = vec![(0, 0)];
        while let Some((node, depth)) = pending.pop() {
            between_moves();
            rewind(usize::saturating_sub(depth, 1), &mut machine, &mut trace);
            if node == 0 || self.write_move(node, &mut machine, &mut trace) {
                // The current line goes last.
                let mut children = self.nodes[node].children.clone();
                children.sort_by_key(|child| here.get(depth) != Some(child));
                pending.extend(children.into_iter().map(|child| (child, depth + 1)));
            }
        }
        rewind(here.len(), &mut machine, &mut trace);
        trace
    }
}
