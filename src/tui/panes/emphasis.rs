//! How things are written and made to stand out, alike in every pane.

use crate::scene::overview::Finding;
use crate::scene::{Cast, Scene, Standing, Stored, Tense};
use crate::text::{truncate, width};
use crate::tui::pane::Pane;
use crate::tui::sheet::{Border, Line, Sheet, Span, span};
use crate::tui::theme::Role;
use crate::tui::view::View;

/// Where a sentence can be broken off and still say something.
const CLAUSE_ENDS: [&str; 4] = ["; ", ", ", ": ", ". "];

/// The brackets around a step that say, without colour, how it stands out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Brackets {
    None,
    Preview,
    Selected,
    Marked,
}

impl Brackets {
    pub fn of(standing: Standing, is_selected: bool) -> Self {
        match standing.tense {
            Tense::Previewed => Self::Preview,
            _ if standing.is_marked => Self::Marked,
            _ if is_selected => Self::Selected,
            _ => Self::None,
        }
    }

    pub fn pair(self) -> [Span; 2] {
        let (role, open, close) = match self {
            Self::None => (Role::Plain, "", ""),
            Self::Preview => (Role::Preview, "(", ")"),
            Self::Selected => (Role::Selected, "[", "]"),
            Self::Marked => (Role::Lit, "{", "}"),
        };
        [span(role, open), span(role, close)]
    }

    pub fn around(self, line: Line) -> Line {
        let [open, close] = self.pair();
        let restyled =
            line.into_iter().map(|own| if self == Self::Preview { span(Role::Preview, own.text) } else { own });
        [open].into_iter().chain(restyled).chain([close]).collect()
    }

    pub fn legend(self, meaning: &str) -> Line {
        let mut line = self.around(vec![span(Role::Plain, " ")]);
        line.push(span(Role::Dim, format!(" {meaning}")));
        line
    }
}

pub fn preview_legend(scene: &Scene) -> Line {
    Brackets::Preview.legend(&format!("preview of choice {}", scene.choices.highlighted + 1))
}

/// An open explanation takes the keys.
pub fn has_keys(scene: &Scene, view: &View, pane: Pane) -> bool {
    view.focus() == pane && scene.overview.explanation.is_none()
}

pub fn border(scene: &Scene, view: &View, pane: Pane) -> Border {
    Border::active_if(has_keys(scene, view, pane))
}

pub fn title(text: &str) -> Line {
    vec![span(Role::Strong, text)]
}

pub fn name(name: &str, cast: &Cast) -> Span {
    span(cast.thread_of(name).map_or(Role::Plain, Role::Thread), name)
}

/// Words in one role, with the names of threads and steps in their colours. A lone letter may be a word, so it stays.
pub fn prose(role: Role, text: &str, cast: &Cast) -> Line {
    let mut line = Line::new();
    let mut plain_from = 0;
    let mut start = 0;
    for piece in text.split_inclusive(|character: char| !is_in_name(character)) {
        let word = piece.trim_end_matches(|character| !is_in_name(character));
        if let Some(thread) = cast.thread_of(word).filter(|_| word.len() > 1) {
            line.extend([span(role, &text[plain_from..start]), span(Role::Thread(thread), word)]);
            plain_from = start + word.len();
        }
        start += piece.len();
    }
    line.push(span(role, &text[plain_from..]));
    line
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '#' | '_')
}

/// As many whole clauses as fit, or else as many whole words.
pub fn shortened(text: &str, room: usize) -> String {
    if width(text) <= room {
        return text.into();
    }
    let is_outside_brackets = |head: &str| head.matches('(').count() == head.matches(')').count();
    let longest_before = |separator: &str| {
        let heads = text.match_indices(separator).map(|(end, _)| &text[..end]);
        heads.take_while(|head| width(head) < room).filter(|head| is_outside_brackets(head)).last()
    };
    let clauses = CLAUSE_ENDS.into_iter().filter_map(longest_before).max_by_key(|head| head.len());
    match clauses.filter(|head| width(head) >= room / 3).or_else(|| longest_before(" ")) {
        Some(head) => format!("{head}…"),
        None => truncate(text, room).into(),
    }
}

/// `a1:42`, or the bare value if it is the initial one.
pub fn store(stored: &Stored, longest_value: usize, role: Role, cast: &Cast) -> Line {
    let value = span(role, truncate(&stored.value, longest_value));
    match &stored.event {
        Some(event) => vec![name(event, cast), span(Role::Dim, ":"), value],
        None => vec![value],
    }
}

/// Explains the mark for a value that nothing has set, if it is among these.
pub fn remark_on_unset<'s>(sheet: &mut Sheet, mut shown: impl Iterator<Item = &'s Stored>) {
    if shown.any(|stored| stored.value == "?") {
        sheet.remark("? uninitialised");
    }
}

pub fn finding_text(finding: &Finding) -> String {
    format!("{}: {}", finding.title.to_uppercase(), finding.message)
}
