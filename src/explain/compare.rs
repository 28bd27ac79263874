//! The outcomes and findings of one program under each model, and the rule behind each difference.

use super::outcome::forced;
use super::violation::violation;
use super::{Explanation, relate};
use crate::explore::{Results, Search};
use crate::machine::{Finding, Move};
use crate::model::{LoadBuffering, Model, Rules};

const MOST_REASONS: usize = 12;

pub struct Row {
    pub label: String,
    /// For each model, whether it is there; `None` if the search was too short to tell.
    pub present: Vec<Option<bool>>,
    pub reasons: Vec<Explanation>,
}

impl Row {
    pub fn differs(&self) -> bool {
        self.present.contains(&Some(true)) && self.present.contains(&Some(false))
    }
}

pub struct Comparison {
    pub results: Vec<Results>,
    pub rows: Vec<Row>,
}

impl Comparison {
    /// The heading of each of [`Model::DISTINCT`].
    pub const COLUMNS: [&str; 5] = ["C++11/14/17", "C++20/23", "C++26", "RC11", "SC"];
}

pub fn compare<'s>(search_for: impl Fn(Model) -> Search<'s>) -> Comparison {
    let searches = Model::DISTINCT.map(search_for);
    let results: Vec<Results> = searches.iter().map(Search::run).collect();
    let mut rows = Vec::<Row>::new();
    let mut add = |label: String, has: &dyn Fn(&Results) -> bool, witness: &[Move], finding: Option<&Finding>| {
        let present: Vec<_> = results
            .iter()
            .map(|results| Some(has(results)).filter(|&has| has || results.incomplete.is_none()))
            .collect();
        let mut reasons: Vec<(Vec<&str>, Explanation)> = Vec::new();
        let has_room = rows.iter().filter(|row| row.differs()).take(MOST_REASONS).count() < MOST_REASONS;
        for (column, search) in
            searches.iter().enumerate().filter(|(column, _)| present[*column] == Some(false) && has_room)
        {
            let reason = absence(search, witness, finding);
            match reasons.iter_mut().find(|(_, known)| *known == reason) {
                Some((models, _)) => models.push(Comparison::COLUMNS[column]),
                None => reasons.push((vec![Comparison::COLUMNS[column]], reason)),
            }
        }
        let titled = |(models, reason): (Vec<&str>, Explanation)| Explanation {
            title: format!("Not under {}. {}", crate::text::list(models), reason.title),
            ..reason
        };
        rows.push(Row { label, present, reasons: reasons.into_iter().map(titled).collect() });
    };
    for (column, own) in results.iter().enumerate() {
        for (key, found) in own
            .findings
            .iter()
            .filter(|(key, _)| results[..column].iter().all(|earlier| !earlier.findings.contains_key(*key)))
        {
            let label = format!(
                "{}, {} {}",
                key.0.title(),
                if key.1.len() == 1 { "line" } else { "lines" },
                crate::text::list(&key.1)
            );
            add(label, &|results| results.findings.contains_key(key), &found.witness, Some(&found.what));
        }
    }
    for (column, own) in results.iter().enumerate() {
        for (outcome, found) in own
            .outcomes
            .iter()
            .filter(|(outcome, _)| results[..column].iter().all(|earlier| !earlier.outcomes.contains_key(*outcome)))
        {
            add(outcome.summary(), &|results| results.outcomes.contains_key(outcome), &found.witness, None);
        }
    }
    Comparison { results, rows }
}

/// Why another model's witness does not carry over.
fn absence(search: &Search<'_>, witness: &[Move], finding: Option<&Finding>) -> Explanation {
    let rules = Rules {
        load_buffering: if search.rules.guessing() == LoadBuffering::Off {
            LoadBuffering::Off
        } else {
            LoadBuffering::ThinAir
        },
        ..search.rules
    };
    let mut machine = forced(search.program, rules, witness);
    match (machine.first_violation(), finding.and_then(|finding| finding.race)) {
        (Some(broken), _) => violation(&machine, &broken),
        (None, Some(race)) => {
            let first = race.first.event(&machine.graph);
            first.map_or_else(
                || Explanation::titled("The accesses are ordered there"),
                |first| relate(&machine, first, race.second),
            )
        }
        (None, None) => Explanation::titled("The same steps end differently there"),
    }
}
