//! The thread that searches while the person walks. A new order cancels the one before.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender};

use crate::crash;
use crate::explore::{self, Guessable, Incomplete, Results, Search};
use crate::machine::{Machine, Move};
use crate::model::Rules;
use crate::program::Program;
use crate::tui::background;
use crate::tui::event::Event;

/// The budgets end, so that an idle stepper uses no processor.
const FIRST_LOOK: u64 = 100_000;
const FROM_HERE: u64 = 1_000_000;
const LONG_LOOK: u64 = 15_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    Beginning,
    Here,
    After(Move),
}

pub struct Order {
    /// Changes with the program or the rules.
    pub edition: u64,
    pub position: usize,
    pub program: Arc<Program>,
    pub rules: Rules,
    pub walk: Vec<Move>,
    /// What is not known yet for this position.
    pub wanted: Vec<Start>,
}

pub struct Report {
    pub edition: u64,
    pub position: usize,
    pub start: Start,
    pub results: Results,
    /// No longer search from this start will follow.
    pub is_final: bool,
}

pub struct Searcher {
    orders: Sender<(Order, Arc<AtomicBool>)>,
    cancel: Arc<AtomicBool>,
}

impl Searcher {
    pub fn new(events: Sender<Event>) -> Self {
        let (orders, inbox) = mpsc::channel();
        // If no thread can be had, the outcomes pane says that it is still searching.
        background::spawn(move || serve(&inbox, &events));
        Self { orders, cancel: Arc::default() }
    }

    pub fn order(&mut self, order: Order) {
        std::mem::take(&mut self.cancel).store(true, Relaxed);
        drop(self.orders.send((order, self.cancel.clone())));
    }
}

impl Drop for Searcher {
    fn drop(&mut self) {
        self.cancel.store(true, Relaxed);
    }
}

fn serve(inbox: &Receiver<(Order, Arc<AtomicBool>)>, events: &Sender<Event>) {
    let mut subject: Option<Subject> = None;
    while let Ok(oldest) = inbox.recv() {
        let (order, cancel) = inbox.try_iter().last().unwrap_or(oldest);
        subject.take_if(|subject| subject.edition != order.edition);
        let subject = subject.get_or_insert_with(|| Subject { edition: order.edition, ..Subject::default() });
        Errand { subject, order: &order, cancel: &cancel, events }.run();
    }
}

/// What is kept for as long as the program and the rules stay the same.
#[derive(Default)]
struct Subject {
    edition: u64,
    look: Look,
    guessable: Guessable,
    /// It stays near the person's position, so that a search from there need not replay a long walk.
    machine: Option<Machine>,
}

/// How far the search from the beginning has got.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Look {
    #[default]
    None,
    First,
    Final,
}

struct Errand<'e> {
    subject: &'e mut Subject,
    order: &'e Order,
    cancel: &'e AtomicBool,
    events: &'e Sender<Event>,
}

impl<'e> Errand<'e> {
    /// `None` if it is cancelled.
    fn run(mut self) -> Option<()> {
        if self.subject.look == Look::None {
            self.look(FIRST_LOOK)?;
        }
        for &start in &self.order.wanted {
            let results = self.guarded(|errand| errand.search_from(start))?;
            self.report(start, results, true);
        }
        if self.subject.look == Look::First {
            self.look(LONG_LOOK)?;
        }
        Some(())
    }

    /// A search that panics counts as an incomplete one that found nothing, so that nothing is concluded from it.
    fn guarded(&mut self, search: impl FnOnce(&mut Self) -> Option<Results>) -> Option<Results> {
        crash::guard(|| search(self)).unwrap_or_else(|crash| {
            self.subject.machine = None;
            drop(self.events.send(Event::SearchFailed(crash)));
            Some(Results { incomplete: Some(Incomplete::Limit("the search failed".into())), ..Results::default() })
        })
    }

    fn look(&mut self, steps: u64) -> Option<()> {
        let results = self.guarded(|errand| Some(errand.search(&[], steps)?.run())).filter(was_not_cancelled)?;
        let is_final = steps == LONG_LOOK || results.incomplete != Some(Incomplete::StepLimit);
        self.subject.look = if is_final { Look::Final } else { Look::First };
        self.subject.guessable = results.guessable.clone();
        self.report(Start::Beginning, results, is_final);
        Some(())
    }

    fn search_from(&mut self, start: Start) -> Option<Results> {
        let Order { program, rules, walk, .. } = self.order;
        let machine = self.subject.machine.get_or_insert_with(|| Machine::for_search(program.clone(), *rules));
        machine.go_to(walk);
        if let Start::After(next) = start
            && explore::take(machine, next).is_err()
        {
            // A forbidden choice leads nowhere.
            return Some(Results::default());
        }
        let from: Vec<Move> = machine.moves().collect();
        let search = self.search(&from, FROM_HERE)?;
        let (results, mut machine) = search.run_on(self.subject.machine.take()?);
        machine.go_to(walk);
        machine.trim_cache();
        self.subject.machine = Some(machine);
        Some(results).filter(was_not_cancelled)
    }

    fn search<'s>(&self, from: &'s [Move], steps: u64) -> Option<Search<'s>>
    where
        'e: 's,
    {
        (!self.cancel.load(Relaxed)).then(|| Search {
            from,
            steps,
            cancel: Some(self.cancel),
            guessable: self.subject.guessable.clone(),
            progress: Some(&|_, _| background::give_way()),
            ..Search::new(&self.order.program, self.order.rules)
        })
    }

    fn report(&self, start: Start, results: Results, is_final: bool) {
        let Order { edition, position, .. } = *self.order;
        drop(self.events.send(Event::Searched(Box::new(Report { edition, position, start, results, is_final }))));
    }
}

fn was_not_cancelled(results: &Results) -> bool {
    results.incomplete != Some(Incomplete::Interrupted)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::compiled;

    #[test]
    fn a_search_that_panics_is_reported_and_counts_as_incomplete() {
        let (program, rules) = (compiled("// Thread 1\nx.store(1);\n"), Rules::default());
        let order = Order { edition: 0, position: 0, program, rules, walk: Vec::new(), wanted: Vec::new() };
        let (events, inbox) = mpsc::channel();
        let (mut subject, cancel) = (Subject::default(), AtomicBool::new(false));
        let mut errand = Errand { subject: &mut subject, order: &order, cancel: &cancel, events: &events };
        let results = errand.guarded(|_| panic!("no clock")).unwrap();
        assert_eq!(results.incomplete.unwrap().to_string(), "the search failed");
        assert!(matches!(inbox.try_recv(), Ok(Event::SearchFailed(crash)) if crash.to_string().contains("no clock")));
    }
}
