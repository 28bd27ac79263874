//! The thread that searches while the person walks. A new order cancels the one before.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use crate::explore::{self, Guessable, Incomplete, Results, Search};
use crate::machine::{Machine, Move};
use crate::model::Rules;
use crate::program::Program;
use crate::tui::event::Event;

/// The budgets end, so that an idle stepper uses no processor.
const FIRST_LOOK: u64 = 100_000;
const FROM_HERE: u64 = 1_000_000;
const LONG_LOOK: u64 = 15_000_000;
/// Setting up a long walk takes a moment, which is wasted while keys keep coming.
const LONG_WALK: usize = 500;
const PAUSE: Duration = Duration::from_millis(40);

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
        crate::tui::background::spawn(move || serve(&inbox, &events));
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
    // The edition that has had its first look, what that learnt, and whether it needs no more.
    let mut looked: Option<(u64, Guessable, bool)> = None;
    while let Ok(mut next) = inbox.recv() {
        while let Ok(newer) = inbox.recv_timeout(if next.0.walk.len() > LONG_WALK { PAUSE } else { Duration::ZERO }) {
            next = newer;
        }
        let (order, cancel) = next;
        let search = |from: &[Move], steps: u64, guessable: &Guessable| {
            if cancel.load(Relaxed) {
                return None;
            }
            let results = Search {
                from,
                steps,
                cancel: Some(&cancel),
                guessable: guessable.clone(),
                ..Search::new(&order.program, order.rules)
            }
            .run();
            (results.incomplete != Some(Incomplete::Interrupted)).then_some(results)
        };
        let report = |start, results, is_final| {
            drop(events.send(Event::Searched(Box::new(Report {
                edition: order.edition,
                position: order.position,
                start,
                results,
                is_final,
            }))))
        };
        if looked.as_ref().is_none_or(|(edition, ..)| *edition != order.edition) {
            let Some(results) = search(&[], FIRST_LOOK, &Guessable::default()) else { continue };
            let is_final = results.incomplete != Some(Incomplete::StepLimit);
            looked = Some((order.edition, results.guessable.clone(), is_final));
            report(Start::Beginning, results, is_final);
        }
        let Some((_, guessable, is_final)) = &mut looked else { continue };
        for &start in &order.wanted {
            let results = match starting_moves(&order, start) {
                Some(from) => search(&from, FROM_HERE, guessable),
                // A forbidden choice leads nowhere.
                None => Some(Results::default()),
            };
            results.into_iter().for_each(|results| report(start, results, true));
        }
        if let Some(results) = (!*is_final).then(|| search(&[], LONG_LOOK, guessable)).flatten() {
            (*guessable, *is_final) = (results.guessable.clone(), true);
            report(Start::Beginning, results, true);
        }
    }
}

/// `None` after a forbidden move.
fn starting_moves(order: &Order, start: Start) -> Option<Vec<Move>> {
    match start {
        Start::Beginning => Some(Vec::new()),
        Start::Here => Some(order.walk.clone()),
        Start::After(next) => {
            let mut machine = Machine::for_search(order.program.clone(), order.rules);
            machine.force_all(&order.walk);
            explore::take(&mut machine, next).ok().map(|()| machine.moves().collect())
        }
    }
}
