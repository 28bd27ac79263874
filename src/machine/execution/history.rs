//! The moves that have been made, one for each event, with what was noticed on the way.
//!
//! A program without `main` begins with moves that only start its threads. They are no part of the *walk*, which is
//! what is counted, listed and undone.

use super::choice::Move;
use crate::machine::thread::{NodeId, Reply};
use crate::model::graph::EventId;
use crate::model::race::Race;

/// How an event came about.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub taken: Move,
    /// Where its thread had paused.
    pub node: NodeId,
    pub reply: Reply,
    races_before: u32,
}

#[derive(Default)]
pub struct History {
    records: Vec<Record>,
    /// How many of the records come before the walk.
    setup: usize,
    /// The first event of each step.
    step_starts: Vec<EventId>,
    races: Vec<Race>,
    spurious_moves: u32,
}

impl History {
    pub fn record(&self, id: EventId) -> &Record {
        &self.records[id.number()]
    }

    pub fn records(&self) -> &[Record] {
        &self.records
    }

    pub fn walk(&self) -> &[Record] {
        &self.records[self.setup..]
    }

    /// How many moves the walk has.
    pub fn depth(&self) -> usize {
        self.records.len() - self.setup
    }

    /// How many moves of the walk come before one of its events.
    pub fn depth_before(&self, id: EventId) -> usize {
        id.number() - self.setup
    }

    /// The first event of each step of the walk.
    pub fn step_starts(&self) -> &[EventId] {
        let first = self.step_starts.partition_point(|id| id.number() < self.setup);
        &self.step_starts[first..]
    }

    /// The races met step by step, before any whole-graph rule has its say.
    pub fn races(&self) -> &[Race] {
        &self.races
    }

    /// How many moves were spurious failures or wake-ups.
    pub fn spurious_moves(&self) -> u32 {
        self.spurious_moves
    }

    /// The walk begins here.
    pub fn end_setup(&mut self) {
        self.setup = self.records.len();
    }

    pub fn push(&mut self, taken: Move, node: NodeId, reply: Reply) {
        self.records.push(Record { taken, node, reply, races_before: self.races.len() as u32 });
        self.spurious_moves += u32::from(reply.spurious);
    }

    /// The newest event begins a step.
    pub fn start_step(&mut self, id: EventId) {
        self.step_starts.push(id);
    }

    /// The newest event is in this race.
    pub fn add_race(&mut self, race: Race) {
        self.races.push(race);
    }

    /// Forgets the walk's last move, if it has any.
    pub fn pop(&mut self) -> Option<Record> {
        if self.depth() == 0 {
            return None;
        }
        let record = self.records.pop()?;
        self.races.truncate(record.races_before as usize);
        self.step_starts.pop_if(|start| start.number() == self.records.len());
        self.spurious_moves -= u32::from(record.reply.spurious);
        Some(record)
    }
}
