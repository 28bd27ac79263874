//! A brute-force checker that shares nothing with `model`: it tries every reads-from and every modification order,
//! and writes each rule as relations on the whole graph.

use std::collections::BTreeSet;
use std::ops::{BitAnd, BitOr, Sub};

use super::generator::{Operation, Sketch, Statement, VALUES};
use crate::model::Model;
use crate::program::Order::{self, *};

const SIZE: usize = 12;

#[derive(Clone, Copy, Default, PartialEq)]
struct Relation([u16; SIZE]);

impl Relation {
    fn of(count: usize, holds: impl Fn(usize, usize) -> bool) -> Self {
        Self(std::array::from_fn(|from| {
            (0..count).filter(|&to| from < count && holds(from, to)).map(|to| 1 << to).sum()
        }))
    }

    fn has(self, from: usize, to: usize) -> bool {
        self.0[from] >> to & 1 == 1
    }

    fn then(self, next: Self) -> Self {
        Self(
            self.0.map(|row| {
                (0..SIZE).filter(|middle| row >> middle & 1 == 1).fold(0, |sum, middle| sum | next.0[middle])
            }),
        )
    }

    fn inverse(self) -> Self {
        Self::of(SIZE, |from, to| self.has(to, from))
    }

    fn plus(self) -> Self {
        let longer = self | self.then(self);
        if longer == self { self } else { longer.plus() }
    }

    fn maybe(self) -> Self {
        Self(std::array::from_fn(|index| self.0[index] | 1 << index))
    }

    fn is_empty(self) -> bool {
        self == Self::default()
    }

    fn irreflexive(self) -> bool {
        (0..SIZE).all(|index| !self.has(index, index))
    }

    fn acyclic(self) -> bool {
        self.plus().irreflexive()
    }
}

macro_rules! pointwise {
    ($($name:ident $method:ident $combine:expr;)*) => {$(
        impl $name for Relation {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self(std::array::from_fn(|index| $combine(self.0[index], other.0[index])))
            }
        }
    )*};
}

pointwise! {
    BitOr bitor |left: u16, right: u16| left | right;
    BitAnd bitand |left: u16, right: u16| left & right;
    Sub sub |left: u16, right: u16| left & !right;
}

/// Relations one after another.
macro_rules! chain {
    ($first:expr $(, $rest:expr)*) => { $first$(.then($rest))* };
}

#[derive(Clone, Copy)]
struct Event {
    /// `None` for an initial value.
    thread: Option<usize>,
    statement: usize,
    location: Option<usize>,
    order: Order,
    read: Option<u64>,
    written: Option<u64>,
    /// The statement whose value it stores.
    data: Option<usize>,
    /// The statements that a branch before it has tested, as bits.
    control: u32,
}

#[derive(Clone, Default)]
struct Run {
    events: Vec<Event>,
    registers: Vec<u64>,
    last: (u64, Option<usize>),
    control: u32,
}

fn extend(run: &Run, thread: usize, statement: &Statement) -> Vec<Run> {
    let (index, mut run) = (run.registers.len(), run.clone());
    run.registers.push(0);
    run.control |= statement.guard.and(run.last.1).map_or(0, |tested| 1 << tested);
    if statement.guard.is_some_and(|wanted| wanted != run.last.0) {
        return vec![run];
    }
    let blank = Event {
        thread: Some(thread),
        statement: index,
        location: Some(statement.location),
        order: statement.order,
        read: None,
        written: None,
        data: None,
        control: run.control,
    };
    let reading =
        |event: &dyn Fn(u64) -> Event| VALUES.map(|value| Event { read: Some(value), ..event(value) }).to_vec();
    let events = match statement.operation {
        Operation::Fence => vec![Event { location: None, ..blank }],
        Operation::Store(value) => vec![Event { written: Some(value), ..blank }],
        Operation::StoreRead => vec![Event { written: Some(run.last.0), data: run.last.1, ..blank }],
        Operation::Load => reading(&|_| blank),
        Operation::Xor(bits) => reading(&|old| Event { written: Some(old ^ bits), ..blank }),
        Operation::CompareExchange(expected, desired) => reading(&|old| {
            if old == expected { Event { written: Some(desired), ..blank } } else { Event { order: Relaxed, ..blank } }
        }),
    };
    let with = |event: Event| {
        let mut run = run.clone();
        run.events.push(event);
        run.registers[index] = event.read.unwrap_or(0);
        if matches!(statement.operation, Operation::Load | Operation::Xor(_)) {
            run.last = (run.registers[index], Some(index));
        }
        run
    };
    events.into_iter().map(with).collect()
}

fn product<T: Clone>(choices: impl Iterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    choices.fold(vec![Vec::new()], |so_far, options| {
        so_far
            .iter()
            .flat_map(|start| options.iter().map(|option| [&start[..], std::slice::from_ref(option)].concat()))
            .collect()
    })
}

fn permutations(items: &[usize]) -> Vec<Vec<usize>> {
    let starting_with = |first: &usize| {
        permutations(&items.iter().copied().filter(|other| other != first).collect::<Vec<_>>())
            .into_iter()
            .map(|rest| [vec![*first], rest].concat())
            .collect::<Vec<_>>()
    };
    if items.is_empty() { vec![Vec::new()] } else { items.iter().flat_map(starting_with).collect() }
}

fn in_order(count: usize, orders: &[Vec<usize>]) -> Relation {
    let place = |order: &[usize], event| order.iter().position(|&other| other == event);
    Relation::of(count, |from, to| {
        orders.iter().any(|order| place(order, from).zip(place(order, to)).is_some_and(|(from, to)| from < to))
    })
}

/// What a set of executions comes to.
#[derive(Debug, Default, PartialEq)]
pub struct Summary {
    pub executions: u64,
    /// Every register in order, then `x` and `y`.
    pub outcomes: BTreeSet<Vec<u64>>,
    pub races: bool,
}

impl Summary {
    pub fn add(&mut self, outcome: Vec<u64>, races: bool) {
        self.executions += 1;
        self.outcomes.insert(outcome);
        self.races |= races;
    }
}

#[derive(Default)]
pub struct Verdicts {
    /// No cycle in sequenced-before and reads-from.
    pub in_order: Summary,
    /// No cycle in dependencies and reads-from.
    pub at_least: Summary,
    pub axioms: Summary,
}

pub fn brute_force(sketch: &Sketch, model: Model) -> Verdicts {
    let mut verdicts = Verdicts::default();
    let runs = sketch.0.iter().enumerate().map(|(thread, statements)| {
        statements
            .iter()
            .fold(vec![Run::default()], |runs, next| runs.iter().flat_map(|run| extend(run, thread, next)).collect())
    });
    for runs in product(runs) {
        let initial = (0..2).map(|location| Event {
            thread: None,
            statement: 0,
            location: Some(location),
            order: Plain,
            read: None,
            written: Some(0),
            data: None,
            control: 0,
        });
        let events: Vec<Event> = initial.chain(runs.iter().flat_map(|run| run.events.iter().copied())).collect();
        let all = || 0..events.len();
        let sources = all().map(|load| match events[load].read {
            None => vec![None],
            value => all()
                .filter(|&store| {
                    store != load && events[store].location == events[load].location && events[store].written == value
                })
                .map(Some)
                .collect(),
        });
        let stores = |location| {
            all()
                .skip(2)
                .filter(|&id| events[id].location == Some(location) && events[id].written.is_some())
                .collect::<Vec<_>>()
        };
        for sources in product(sources) {
            for orders in product((0..2).map(|location| {
                permutations(&stores(location)).into_iter().map(|order| [vec![location], order].concat()).collect()
            })) {
                let graph = Graph::new(
                    &events,
                    Relation::of(events.len(), |store, load| sources[load] == Some(store)),
                    in_order(events.len(), &orders),
                );
                let Some(races) = graph.judge(model) else { continue };
                let finals = orders.iter().filter_map(|order| events[*order.last()?].written);
                let outcome: Vec<u64> =
                    runs.iter().flat_map(|run| run.registers.iter().copied()).chain(finals).collect();
                let summaries = [
                    (&mut verdicts.in_order, (graph.sb | graph.rf).acyclic()),
                    (&mut verdicts.at_least, (graph.data | graph.control | graph.rf).acyclic()),
                    (&mut verdicts.axioms, true),
                ];
                summaries
                    .into_iter()
                    .filter(|(_, counts)| *counts)
                    .for_each(|(summary, _)| summary.add(outcome.clone(), races));
            }
        }
    }
    verdicts
}

struct Graph<'e> {
    events: &'e [Event],
    sb: Relation,
    rf: Relation,
    mo: Relation,
    fr: Relation,
    eco: Relation,
    data: Relation,
    control: Relation,
}

impl<'e> Graph<'e> {
    fn new(events: &'e [Event], rf: Relation, mo: Relation) -> Self {
        let within = |holds: &dyn Fn(&Event, &Event) -> bool| {
            Relation::of(events.len(), |from, to| {
                events[from].thread.is_some()
                    && events[from].thread == events[to].thread
                    && holds(&events[from], &events[to])
            })
        };
        let fr = rf.inverse().then(mo) - Relation::default().maybe();
        Self {
            sb: within(&|from, to| from.statement < to.statement),
            data: within(&|from, to| to.data == Some(from.statement)),
            control: within(&|from, to| to.control >> from.statement & 1 == 1),
            eco: (rf | mo | fr).plus(),
            events,
            rf,
            mo,
            fr,
        }
    }

    fn only(&self, holds: impl Fn(&Event) -> bool) -> Relation {
        Relation::of(self.events.len(), |from, to| from == to && holds(&self.events[from]))
    }

    fn pairs(&self, holds: impl Fn(&Event, &Event) -> bool) -> Relation {
        Relation::of(self.events.len(), |from, to| holds(&self.events[from], &self.events[to]))
    }

    /// `None` if it is inconsistent; otherwise whether it has a data race.
    fn judge(&self, model: Model) -> Option<bool> {
        let Self { sb, rf, mo, fr, eco, .. } = *self;
        eco.irreflexive().then_some(())?;
        let (write, read, fence) =
            (self.only(|e| e.written.is_some()), self.only(|e| e.read.is_some()), self.only(|e| e.location.is_none()));
        let (atomic, seq_cst, consume) =
            (self.only(|e| e.order != Plain), self.only(|e| e.order == SeqCst), self.only(|e| e.order == Consume));
        let releasing = self.only(|e| matches!(e.order, Release | AcqRel | SeqCst));
        let acquiring = self
            .only(|e| matches!(e.order, Acquire | AcqRel | SeqCst) || (e.order == Consume && model >= Model::Cpp26));
        let (same_thread, same_location) = (
            self.pairs(|a, b| a.thread == b.thread),
            self.pairs(|a, b| a.location.is_some() && a.location == b.location),
        );
        let (initial, updates) =
            (self.pairs(|a, b| a.thread.is_none() && b.thread.is_some()), rf.then(read & write).plus().maybe());

        let member = (mo & same_thread) | mo.then(read & write);
        let sequence = match model {
            Model::Cpp17 => write | (member - (mo - member).then(mo)),
            Model::Rc11 => chain!(write, (sb & same_location).maybe(), write & atomic, updates),
            _ => write.then(updates),
        };
        let sw = chain!(
            (write & releasing) | chain!(fence & releasing, sb, write & atomic),
            sequence,
            rf,
            (read & acquiring) | chain!(read & atomic, sb, fence & (acquiring | consume))
        );
        let dob = (chain!(write & releasing, if model == Model::Cpp17 { sequence } else { write }, rf, read & consume)
            - same_thread)
            .then((self.data | (rf & sb)).plus().maybe());
        let hb = initial
            | match model {
                Model::Cpp17 | Model::Cpp20 => sb | sb.maybe().then(sw.then(sb.maybe()) | dob).plus(),
                Model::Sc => (sb | chain!(atomic, updates, rf, atomic)).plus(),
                _ => (sb | sw).plus(),
            };
        let racing_read = (rf - chain!(atomic, rf, atomic)) - hb;
        (hb.acyclic() && hb.then(eco).irreflexive() && racing_read.then((sb | rf).plus()).irreflexive())
            .then_some(())?;

        let (sc_fence, sc_access) = (seq_cst & fence, seq_cst - fence);
        let has_total_order = match model {
            Model::Sc => (sb | rf | mo | fr).acyclic(),
            Model::Rc11 => {
                let elsewhere = sb - same_location;
                let before = sb | chain!(elsewhere, hb, elsewhere) | (hb & same_location) | mo | fr;
                let among_all = chain!(seq_cst | sc_fence.then(hb), before, seq_cst | hb.then(sc_fence));
                (among_all | chain!(sc_fence, hb | chain!(hb, eco, hb), sc_fence)).acyclic() && (sb | rf).acyclic()
            }
            Model::Cpp17 => {
                let members: Vec<usize> = (0..self.events.len()).filter(|&id| seq_cst.has(id, id)).collect();
                let forced = chain!(seq_cst, hb | mo, seq_cst);
                let (before_fence, after_fence, stale) =
                    (chain!(atomic & write, sb, sc_fence), chain!(sc_fence, sb, atomic - fence), fr | mo);
                permutations(&members)
                    .into_iter()
                    .map(|order| in_order(self.events.len(), &[order]))
                    .filter(|&s| (forced - s).is_empty())
                    .any(|s| {
                        let earlier_store = (seq_cst & write).then(s & same_location);
                        let last_store = earlier_store - chain!(seq_cst & write, mo, earlier_store);
                        (chain!(seq_cst, rf, seq_cst) - last_store).is_empty()
                            && (chain!(write - seq_cst, rf, seq_cst) & hb.then(last_store)).is_empty()
                            && (chain!(seq_cst & write, s, after_fence)
                                | chain!(before_fence, s, sc_access | after_fence))
                            .then(stale)
                            .irreflexive()
                    })
            }
            _ => {
                let strongly = (sb | chain!(seq_cst, sw, seq_cst) | chain!(sb, (sb | sw).plus(), sb)).plus();
                (chain!(seq_cst, strongly, seq_cst)
                    | chain!(sc_access | sc_fence.then(hb), atomic, eco, atomic, sc_access | hb.then(sc_fence)))
                .acyclic()
            }
        };
        let conflict = self
            .pairs(|a, b| (a.written.is_some() || b.written.is_some()) && (a.order == Plain || b.order == Plain))
            & same_location;
        has_total_order.then(|| !(conflict - same_thread - hb - hb.inverse()).is_empty())
    }
}
