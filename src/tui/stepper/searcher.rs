//! The thread that searches while the person walks. A new order cancels the one before.
//!
//! It takes a quick look from the beginning, then searches from the person's position and after each move that is
//! wanted, and only then takes a long look from the beginning.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender};

use crate::crash;
use crate::explore::{self, Guessable, Incomplete, Results, Search};
use crate::machine::{Machine, Move};
use crate::scene::subject::{Order, Report, Start};
use crate::tui::background;
use crate::tui::event::{Event, News};

// Budgets, in steps. They end, so that an idle stepper uses no processor.
const FIRST_LOOK: u64 = 100_000;
const FROM_HERE: u64 = 1_000_000;
const LONG_LOOK: u64 = 15_000_000;

/// An order, with the flag that the next one raises.
struct Job {
    order: Order,
    cancel: Arc<AtomicBool>,
}

pub struct Searcher {
    jobs: Sender<Job>,
    /// Of the latest job.
    cancel: Arc<AtomicBool>,
}

impl Searcher {
    pub fn new(events: Sender<Event>) -> Self {
        let (jobs, inbox) = mpsc::channel();
        // If no thread can be had, the outcomes pane says that it is still searching.
        background::spawn(move || serve(&inbox, &events));
        Self { jobs, cancel: Arc::default() }
    }

    pub fn order(&mut self, order: Order) {
        self.cancel.store(true, Relaxed);
        self.cancel = Arc::default();
        self.jobs.send(Job { order, cancel: self.cancel.clone() }).ok();
    }
}

impl Drop for Searcher {
    fn drop(&mut self) {
        self.cancel.store(true, Relaxed);
    }
}

fn serve(inbox: &Receiver<Job>, events: &Sender<Event>) {
    let mut subject = Subject::default();
    while let Ok(oldest) = inbox.recv() {
        let Job { order, cancel } = inbox.try_iter().last().unwrap_or(oldest);
        if subject.edition != order.edition {
            subject = Subject { edition: order.edition, ..Subject::default() };
        }
        Errand { subject: &mut subject, order: &order, cancel: &cancel, events }.run();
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
        match crash::guard(|| search(self)) {
            Ok(results) => results,
            Err(crash) => {
                self.subject.machine = None;
                News::SearchFailed(crash).post(self.events);
                let reason = Incomplete::Limit("the search failed".into());
                Some(Results { incomplete: Some(reason), ..Results::default() })
            }
        }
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
        if self.cancel.load(Relaxed) {
            return None;
        }
        Some(Search {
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
        let report = Report { edition, position, start, results, is_final };
        News::Searched(Box::new(report)).post(self.events);
    }
}

fn was_not_cancelled(results: &Results) -> bool {
    results.incomplete != Some(Incomplete::Interrupted)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Rules;
    use crate::tests::compiled;

    #[test]
    fn a_search_that_panics_is_reported_and_counts_as_incomplete() {
        let program = compiled("// Thread 1\nx.store(1);\n");
        let rules = Rules::default();
        let order = Order { edition: 0, position: 0, program, rules, walk: Vec::new(), wanted: Vec::new() };
        let (events, inbox) = mpsc::channel();
        let mut subject = Subject::default();
        let cancel = AtomicBool::new(false);
        let mut errand = Errand { subject: &mut subject, order: &order, cancel: &cancel, events: &events };
        let results = errand.guarded(|_| panic!("no clock")).unwrap();
        assert_eq!(results.incomplete.unwrap().to_string(), "the search failed");
        let Ok(Event::News(News::SearchFailed(crash))) = inbox.try_recv() else { panic!("no failure is reported") };
        assert!(crash.to_string().contains("no clock"));
    }
}
