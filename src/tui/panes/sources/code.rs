//! One line of C or C++ in a narrow column: shortened, coloured and wrapped. A memory order always stays whole.

use crate::text::{printable, width};
use crate::tui::sheet::{Line, Span, blank, line_width, span};
use crate::tui::theme::Role;

const ORDERS: [&str; 6] = ["relaxed", "consume", "acquire", "release", "acq_rel", "seq_cst"];
#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "auto", "bool", "break", "case", "catch", "char", "class", "const", "constexpr", "continue", "default",
    "delete", "do", "double", "else", "enum", "float", "for", "goto", "if", "int", "long", "new", "return", "short",
    "signed", "sizeof", "static", "struct", "switch", "throw", "try", "unsigned", "void", "volatile", "while",
];
const LITERALS: [&str; 4] = ["true", "false", "nullptr", "NULL"];
/// A comment of up to so many characters is a label, which names a step.
const LONGEST_LABEL: usize = 3;
/// Of the rows after a line's first.
const HANGING_INDENT: usize = 2;
/// No column is so narrow on a usable screen, and every order fits in it.
const LEAST_ROOM: usize = 10;
/// It would have to be broken in the middle, so it gets its usual short name.
const TOO_LONG: (&str, &str) = ("compare_exchange_", "cas_");

/// How much a line loses. Each loses all that those before it do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Brevity {
    AsWritten,
    NoNamespace,
    BareOrders,
    /// Comments too, and what C adds to the names of atomic operations.
    Most,
}

impl Brevity {
    pub const ALL: [Self; 4] = [Self::AsWritten, Self::NoNamespace, Self::BareOrders, Self::Most];

    pub fn shorten(self, code: &str) -> String {
        let code = printable(code);
        let mut short = String::new();
        let mut tokens = tokens(&code).peekable();
        while let Some(token) = tokens.next() {
            let is_dropped_scope =
                (token == "std" && self >= Self::NoNamespace) || (token == "memory_order" && self >= Self::BareOrders);
            if is_dropped_scope && tokens.next_if_eq(&"::").is_some() {
                continue;
            }
            let is_called = tokens.peek() == Some(&"(");
            let token = self.shorten_token(token, is_called);
            if !(token == " " && short.ends_with(' ') && self > Self::AsWritten) {
                short += token;
            }
        }
        short.trim_end().into()
    }

    fn shorten_token(self, token: &str, is_called: bool) -> &str {
        match self {
            _ if self >= Self::BareOrders && order_in(token).is_some() => order_in(token).unwrap_or(token),
            Self::Most if is_comment(token) && token.trim_matches(['/', '*', ' ']).len() > LONGEST_LABEL => "",
            Self::Most if is_called => {
                let name = token.strip_prefix("atomic_").unwrap_or(token);
                name.strip_suffix("_explicit").unwrap_or(name)
            }
            _ => token,
        }
    }
}

fn order_in(word: &str) -> Option<&str> {
    let bare = word.strip_prefix("memory_order_").or(word.strip_prefix("mo_")).unwrap_or(word);
    ORDERS.contains(&bare).then_some(bare)
}

fn is_comment(token: &str) -> bool {
    token.starts_with("//") || token.starts_with("/*")
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Words, comments, quoted texts, `::`, `->` and single characters. Together they are the whole line.
fn tokens(mut code: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = code.chars().next()?;
        let length = match first {
            _ if code.starts_with("//") => code.len(),
            _ if code.starts_with("/*") => code.find("*/").map_or(code.len(), |end| end + 2),
            _ if code.starts_with("::") || code.starts_with("->") => 2,
            '"' | '\'' => quoted_length(code, first),
            _ if is_in_word(first) => code.find(|character| !is_in_word(character)).unwrap_or(code.len()),
            _ => first.len_utf8(),
        };
        let (token, rest) = code.split_at(length);
        code = rest;
        Some(token)
    })
}

fn quoted_length(code: &str, quote: char) -> usize {
    let mut is_escaped = false;
    for (offset, character) in code.char_indices().skip(1) {
        if character == quote && !is_escaped {
            return offset + 1;
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    1
}

fn role(token: &str) -> Role {
    match token {
        _ if is_comment(token) => Role::Dim,
        _ if order_in(token).is_some() || token.starts_with("__ATOMIC_") => Role::MemoryOrder,
        _ if token.starts_with(|first: char| first.is_ascii_digit() || matches!(first, '"' | '\'')) => Role::Literal,
        _ if LITERALS.contains(&token) => Role::Literal,
        _ if KEYWORDS.contains(&token) => Role::Keyword,
        _ => Role::Plain,
    }
}

/// The stretches between the places where a line may break: after a blank or an opening bracket, and before a member.
fn chunks(code: &str) -> Vec<Line> {
    let mut chunks = vec![Line::new()];
    let mut may_break = false;
    for token in tokens(code) {
        for word in token.split_inclusive(' ') {
            let is_attached = matches!(word, " " | ")" | ";" | ",");
            if (may_break && !is_attached) || matches!(word, "." | "->") {
                chunks.push(Line::new());
            }
            may_break = (word.ends_with(' ') && word != "// ") || matches!(word, "(" | ",");
            chunks.last_mut().into_iter().for_each(|chunk| chunk.push(span(role(token), word)));
        }
    }
    chunks
}

/// At least one. None is wider than `room`.
pub fn rows(code: &str, indent: usize, room: usize) -> Vec<Line> {
    let room = room.max(LEAST_ROOM);
    let indent = indent.min((room - LEAST_ROOM) / 2);
    let mut page = Page { rows: Vec::new(), row: vec![blank(indent)], hanging: indent + HANGING_INDENT, room };
    for mut chunk in chunks(code) {
        if page.hanging + visible_width(&chunk) > room {
            chunk.iter_mut().for_each(|own| own.text = own.text.replace(TOO_LONG.0, TOO_LONG.1));
        }
        page.make_room(visible_width(&chunk));
        chunk.into_iter().for_each(|own| page.add(own));
    }
    page.rows.push(page.row);
    page.rows
}

/// Without a blank at its end.
fn visible_width(chunk: &[Span]) -> usize {
    line_width(chunk) - usize::from(chunk.last().is_some_and(|last| last.text.ends_with(' ')))
}

struct Page {
    rows: Vec<Line>,
    row: Line,
    hanging: usize,
    room: usize,
}

impl Page {
    /// Starts a new row unless so many columns are left, or this one has only its indentation.
    fn make_room(&mut self, columns: usize) {
        if self.row.len() > 1 && line_width(&self.row) + columns > self.room {
            self.rows.push(std::mem::replace(&mut self.row, vec![blank(self.hanging)]));
        }
    }

    /// A word that no row can hold goes on in the next.
    fn add(&mut self, mut own: Span) {
        let length = width(own.text.trim_end());
        if self.hanging + length > self.room
            && line_width(&self.row) + length > self.room
            && own.text.chars().nth(1).is_some()
        {
            own.text.chars().for_each(|character| self.add(span(own.role, character)));
            return;
        }
        if length > 0 {
            self.make_room(length);
        }
        if line_width(&self.row) + width(&own.text) > self.room {
            own.text.truncate(own.text.trim_end().len());
        }
        self.row.push(own);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LINE: &str = "while (!stage.compare_exchange_strong(old, 2, std::memory_order_acq_rel)) {} // try again";

    fn texts(rows: Vec<Line>) -> Vec<String> {
        rows.into_iter().map(|row| row.into_iter().map(|own| own.text).collect()).collect()
    }

    #[test]
    fn at_any_width_nothing_is_lost_and_the_order_is_whole() {
        let code = Brevity::Most.shorten(LINE);
        for room in LEAST_ROOM..70 {
            let rows = texts(rows(&code, 2, room));
            assert!(rows.iter().all(|row| width(row) <= room), "{rows:?}");
            assert!(rows.iter().any(|row| row.contains("acq_rel")), "{rows:?}");
            let joined = rows.concat().replace(' ', "").replace(TOO_LONG.1, TOO_LONG.0);
            assert_eq!(joined, code.replace(' ', ""));
        }
    }

    #[test]
    fn shortening_keeps_labels_and_quoted_text() {
        let code =
            r#"puts("std::memory_order_relaxed // \" x"); atomic_load_explicit(&x, std::memory_order::acquire); // A"#;
        assert_eq!(
            Brevity::Most.shorten(code),
            r#"puts("std::memory_order_relaxed // \" x"); load(&x, acquire); // A"#
        );
    }
}
