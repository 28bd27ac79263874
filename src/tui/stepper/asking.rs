//! `w`: explaining whatever is selected. What needs a search is worked out in the background.

use std::fmt::Display;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::Stepper;
use super::outcomes::Key;
use crate::crash;
use crate::explain::{self, Explanation, Goal};
use crate::machine::{Finding, Move, Needs, Status};
use crate::model::graph::EventId;
use crate::session::{Claim, Session};
use crate::tui::background;
use crate::tui::event::Event;
use crate::tui::pane::Pane;
use crate::tui::theme::Role;

pub struct Why {
    pub explanation: Explanation,
    /// The move whose graph it is about.
    pub forced: Option<Move>,
    /// The background work that will add to it.
    pub awaited: Option<(u64, Arc<AtomicBool>)>,
}

impl Drop for Why {
    fn drop(&mut self) {
        self.awaited.iter().for_each(|(_, cancel)| cancel.store(true, Relaxed));
    }
}

impl Stepper {
    pub(super) fn explain(&mut self, explanation: Explanation, forced: Option<Move>) {
        self.cursors.set(Pane::Why, None);
        self.is_zoomed = false;
        self.why = Some(Why { explanation, forced, awaited: None });
    }

    /// Adds to the open explanation what `work` finds on a copy of the session.
    fn explain_later(&mut self, work: impl FnOnce(&mut Session, &AtomicBool) -> Explanation + Send + 'static) {
        self.tickets += 1;
        let (ticket, cancel, events) = (self.tickets, Arc::<AtomicBool>::default(), self.environment.events.clone());
        let (program, rules, moves): (_, _, Vec<Move>) =
            (self.machine().program.clone(), self.machine().rules, self.machine().moves().collect());
        self.why.iter_mut().for_each(|why| why.awaited = Some((ticket, cancel.clone())));
        let answer = move || {
            let mut session = Session::new("", program, rules);
            session.walk_to(&moves).map_or_else(|refused| refused.explanation, |()| work(&mut session, &cancel))
        };
        let failure = |reason: &dyn Display| Explanation::titled(format!("The search failed: {reason}"));
        let started = background::spawn(move || {
            let explanation = crash::guard(answer).unwrap_or_else(|crash| failure(&crash));
            drop(events.send(Event::Explained(ticket, explanation)));
        });
        if started.is_none() {
            self.receive_explanation(ticket, failure(&"the system has no thread to spare"));
        }
    }

    pub(super) fn receive_explanation(&mut self, ticket: u64, more: Explanation) {
        let Some(why) = self.why.as_mut().filter(|why| why.awaited.as_ref().is_some_and(|(own, _)| *own == ticket))
        else {
            return;
        };
        why.awaited = None;
        if why.explanation.sentences.is_empty() {
            why.explanation = Explanation { links: Vec::new(), ..more };
        } else {
            why.explanation.sentences.insert(1, explain::Sentence { text: more.title, depth: 0 });
        }
    }

    pub(super) fn explain_claim(&mut self, claim: &Claim) {
        if let Some(Err(reason)) = claim.goal().map(|goal| goal.check_names(&self.machine().program)) {
            return self.say(Role::Bad, reason);
        } else if let Some(finding) = self.session.finding_for(claim) {
            return self.explain_finding(finding);
        } else if let Some(goal) = claim.goal() {
            return self.explain_goal(goal.clone(), claim.subject().into());
        }
        match self.session.explain(claim) {
            Ok((explanation, forced)) => {
                forced.into_iter().for_each(|next| self.select_move(next));
                self.explain(explanation, forced);
            }
            Err(reason) => self.say(Role::Bad, reason),
        }
    }

    fn explain_goal(&mut self, goal: Goal, asked: String) {
        self.explain(Explanation::titled(&asked), None);
        self.explain_later(move |session, cancel| session.explain_goal(&goal, &asked, Some(cancel)));
    }

    fn explain_finding(&mut self, finding: Finding) {
        self.explain(explain::finding(self.machine(), &finding), None);
        if finding.race.is_some() {
            self.explain_later(move |session, cancel| {
                Explanation::titled(explain::repair(
                    &session.machine.program,
                    session.machine.rules,
                    &finding,
                    Some(cancel),
                ))
            });
        }
    }

    pub fn event_under_cursor(&self) -> Option<EventId> {
        let machine = self.machine();
        let row = self.cursors.row(Pane::Graph).min(machine.step_count().checked_sub(1)?);
        Some(machine.principal(machine.step_starts()[row]))
    }

    fn pair_under_cursor(&mut self) -> Option<(EventId, EventId)> {
        if self.focus == Pane::Graph {
            let event = self.event_under_cursor()?;
            return Some((self.cursors.marked.or(self.machine().graph[event].source_event())?, event));
        }
        let order = self.session.machine.total_order();
        let row = self.cursors.row(Pane::Order).min(order.len().checked_sub(1)?).max(1);
        Some((self.cursors.marked.unwrap_or(order[row - 1]), *order.get(row)?))
    }

    pub(super) fn ask_why(&mut self) {
        let (findings, last) = (self.session.machine.findings(), self.machine().last_step());
        let is_fresh = |finding: &&Finding| {
            finding.race.is_some_and(|race| Some(self.machine().principal(race.second)) == last)
                && self.menu.selected == 0
        };
        let finding = match self.focus {
            Pane::Output => findings.get(self.cursors.row(Pane::Output)).or(findings.first()),
            _ => findings.iter().find(is_fresh).or(findings.first().filter(|_| self.menu.moves.is_empty())),
        };
        match (self.focus, finding.cloned(), self.menu.highlighted()) {
            (Pane::Graph | Pane::Order, ..) => match self.pair_under_cursor() {
                Some((first, second)) => self.explain(explain::relate(self.machine(), first, second), None),
                None => self.say(
                    Role::Warning,
                    "Mark one event with Enter, move to another, and ask again. Or type :why a1 b2",
                ),
            },
            (Pane::Outcomes, ..) => self.explain_outcome(),
            (_, Some(finding), _) => self.explain_finding(finding),
            (.., Some(next)) => {
                let explanation = self.session.explain_move(next);
                self.explain(explanation, Some(next));
            }
            _ if self.machine().status() == Status::Finished
                && self.session.machine.needs() == Some(Needs::ThinAir) =>
            {
                let explanation = explain::thin_air(&mut self.session.machine);
                self.explain(explanation, None);
            }
            _ => {
                self.say(Role::Warning, "Highlight a choice, an event or an outcome to ask about, or type :why r1 == 0")
            }
        }
    }

    fn explain_outcome(&mut self) {
        let Some(key) = self.outcomes.rows.get_index(self.cursors.row(Pane::Outcomes)) else { return };
        let goal = match key.clone() {
            Key::Finding(kind, lines) => Goal::FindingOn(kind, lines),
            Key::Outcome(outcome) => Goal::Outcome(outcome),
        };
        self.explain_goal(goal, key.label());
    }
}
