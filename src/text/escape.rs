//! Keeps users' text from acting on the terminal.
//!
//! A program's source and output, a trace and a file's name may all hold escape sequences, or marks that reverse the
//! direction of writing. Those are spelt out before they are shown.

use std::borrow::Cow;

/// One line, with control characters spelt out.
pub fn printable(text: &str) -> Cow<'_, str> {
    escaped(text, &[])
}

/// Like [`printable`], but line ends and tabs stay.
pub fn printable_lines(text: &str) -> Cow<'_, str> {
    escaped(text, &['\n', '\t'])
}

/// Compact JSON. serde escapes only the controls below the space.
pub fn json(value: &serde_json::Value) -> String {
    let compact = value.to_string();
    if !compact.contains(acts_on_terminal) {
        return compact;
    }

    let mut safe = String::new();
    for c in compact.chars() {
        if acts_on_terminal(c) {
            safe += &format!("\\u{:04x}", u32::from(c));
        } else {
            safe.push(c);
        }
    }
    safe
}

/// Most text is, and it is much quicker to tell.
pub fn is_printable_ascii(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b' '..=b'~'))
}

fn acts_on_terminal(c: char) -> bool {
    let changes_direction = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    c.is_control() || changes_direction
}

fn escaped<'t>(text: &'t str, kept: &[char]) -> Cow<'t, str> {
    let is_safe = |c: char| !acts_on_terminal(c) || kept.contains(&c);
    if is_printable_ascii(text) || text.chars().all(is_safe) {
        return text.into();
    }

    let mut safe = String::new();
    for c in text.chars() {
        if is_safe(c) {
            safe.push(c);
        } else {
            safe.extend(c.escape_default());
        }
    }
    safe.into()
}
