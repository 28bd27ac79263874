//! How things are written and made to stand out, alike in every pane.

use crate::scene::overview::Finding;
use crate::scene::{Standing, Stored, Tense};
use crate::text::truncate;
use crate::tui::theme::Role;

/// A role, with the mark that says the same without colour.
#[derive(Clone, Copy)]
pub struct Emphasis {
    pub role: Role,
    pub mark: &'static str,
}

impl Emphasis {
    /// In a pane where events can be marked.
    pub fn of_event(standing: Standing) -> Self {
        if standing.is_marked { Self { role: Role::Lit, mark: "●" } } else { Self::of_store(standing) }
    }

    pub fn of_store(standing: Standing) -> Self {
        match standing.tense {
            _ if standing.is_lit => Self { role: Role::Lit, mark: "!" },
            Tense::Previewed => Self { role: Role::Preview, mark: "?" },
            Tense::Latest => Self { role: Role::Changed, mark: "*" },
            Tense::Earlier => Self { role: Role::Plain, mark: " " },
        }
    }
}

/// `a1:42`, or the bare value if it is the initial one.
pub fn store_text(stored: &Stored, longest_value: usize) -> String {
    let value = truncate(&stored.value, longest_value);
    match &stored.event {
        Some(event) => format!("{event}:{value}"),
        None => value.into_owned(),
    }
}

pub fn finding_text(finding: &Finding) -> String {
    format!("{}: {}", finding.title.to_uppercase(), finding.message)
}
