//! Wording and measuring, and keeping users' text from acting on the terminal.

use std::borrow::Cow;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

fn acts_on_terminal(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Most text is, and it is much quicker to tell.
fn is_printable_ascii(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b' '..=b'~'))
}

fn escaped(text: &str, keep: impl Fn(char) -> bool) -> Cow<'_, str> {
    let is_safe = |c| !acts_on_terminal(c) || keep(c);
    if is_printable_ascii(text) || text.chars().all(is_safe) {
        return text.into();
    }
    let mut safe = String::new();
    for c in text.chars() {
        if is_safe(c) { safe.push(c) } else { safe.extend(c.escape_default()) }
    }
    safe.into()
}

/// One line, with control characters spelt out.
pub fn printable(text: &str) -> Cow<'_, str> {
    escaped(text, |_| false)
}

/// Like [`printable`], but line ends and tabs stay.
pub fn printable_lines(text: &str) -> Cow<'_, str> {
    escaped(text, |c| matches!(c, '\n' | '\t'))
}

/// Compact JSON. serde escapes only the controls below the space.
pub fn json(value: &serde_json::Value) -> String {
    let compact = value.to_string();
    if !compact.contains(acts_on_terminal) {
        return compact;
    }
    compact
        .chars()
        .map(|c| if acts_on_terminal(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() })
        .collect()
}

pub fn width(text: &str) -> usize {
    if is_printable_ascii(text) { text.len() } else { text.width() }
}

/// At most `columns` wide, ending in an ellipsis if anything was cut.
pub fn truncate(text: &str, columns: usize) -> Cow<'_, str> {
    if width(text) <= columns {
        return text.into();
    }
    let mut used = 1;
    let fits = |c: &char| {
        used += c.width().unwrap_or(0);
        used <= columns
    };
    text.chars().take_while(fits).chain((columns > 0).then_some('…')).collect()
}

/// "1 step", "2 steps".
pub fn count(number: impl TryInto<u64>, noun: &str) -> String {
    let number = number.try_into().unwrap_or(0);
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "a", "a and b", "a, b and c".
pub fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// "did you mean `x`?", if a candidate is close enough to be a slip of the hand.
pub fn suggestion(wrong: &str, candidates: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
    let tolerance = (wrong.len() / 3).min(3);
    candidates
        .into_iter()
        .filter(|name| name.as_ref().len().abs_diff(wrong.len()) <= tolerance && name.as_ref() != wrong)
        .map(|name| (strsim::osa_distance(wrong, name.as_ref()), name.as_ref().to_owned()))
        .filter(|(distance, _)| *distance <= tolerance)
        .min()
        .map(|(_, name)| format!("did you mean `{name}`?"))
}
