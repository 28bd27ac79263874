//! The ways that one thread can go if each of its loads may read any value.

use crate::program::Order;
use crate::tests::generator::{Operation, Statement, VALUES};

#[derive(Clone, Copy)]
pub struct Event {
    /// `None` for an initial value.
    pub thread: Option<usize>,
    pub statement: usize,
    /// `None` for a fence.
    pub location: Option<usize>,
    pub order: Order,
    pub read: Option<u64>,
    pub written: Option<u64>,
    /// The statement whose value it stores.
    pub data: Option<usize>,
    /// The statements that a branch before it has tested, as bits.
    pub control: u32,
}

impl Event {
    pub fn initial(location: usize) -> Self {
        Self {
            thread: None,
            statement: 0,
            location: Some(location),
            order: Order::Plain,
            read: None,
            written: Some(0),
            data: None,
            control: 0,
        }
    }
}

#[derive(Clone, Default)]
pub struct Run {
    pub events: Vec<Event>,
    /// What each statement has read, or 0.
    pub registers: Vec<u64>,
    /// The value that the thread read last, and the statement that did.
    last: u64,
    last_from: Option<usize>,
    control: u32,
}

impl Run {
    pub fn all(thread: usize, statements: &[Statement]) -> Vec<Self> {
        let mut runs = vec![Self::default()];
        for statement in statements {
            runs = runs.into_iter().flat_map(|run| run.extended(thread, statement)).collect();
        }
        runs
    }

    /// The ways to go on through one more statement.
    fn extended(mut self, thread: usize, statement: &Statement) -> Vec<Self> {
        if let Some(wanted) = statement.guard {
            self.control |= self.last_from.map_or(0, |tested| 1 << tested);
            if wanted != self.last {
                self.registers.push(0);
                return vec![self];
            }
        }
        let events = self.possible_events(thread, statement);
        events.into_iter().map(|event| self.clone().with(event, statement.operation)).collect()
    }

    fn possible_events(&self, thread: usize, statement: &Statement) -> Vec<Event> {
        let blank = Event {
            thread: Some(thread),
            statement: self.registers.len(),
            location: Some(statement.location),
            order: statement.order,
            read: None,
            written: None,
            data: None,
            control: self.control,
        };
        let load = |old| Event { read: Some(old), ..blank };
        let update = |old, new| Event { written: Some(new), ..load(old) };
        match statement.operation {
            Operation::Fence => vec![Event { location: None, ..blank }],
            Operation::Store(value) => vec![Event { written: Some(value), ..blank }],
            Operation::StoreRead => vec![Event { written: Some(self.last), data: self.last_from, ..blank }],
            Operation::Load => VALUES.map(load).to_vec(),
            Operation::Xor(bits) => VALUES.map(|old| update(old, old ^ bits)).to_vec(),
            Operation::CompareExchange(expected, desired) => {
                let failure = |old| Event { order: Order::Relaxed, ..load(old) };
                let attempt = |old| if old == expected { update(old, desired) } else { failure(old) };
                VALUES.map(attempt).to_vec()
            }
        }
    }

    fn with(mut self, event: Event, operation: Operation) -> Self {
        let read = event.read.unwrap_or(0);
        self.events.push(event);
        self.registers.push(read);
        if matches!(operation, Operation::Load | Operation::Xor(_)) {
            self.last = read;
            self.last_from = Some(event.statement);
        }
        self
    }
}
