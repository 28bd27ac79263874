//! Comments that give their line a name, such as `// A` and `// #1`, as papers and slides do.

use rustc_hash::FxHashSet;

use crate::syntax::tokens::Comment;
use crate::text::Source;

const MOST_DIGITS: usize = 2;

/// Each label after the number of its line. Only the first use of a label counts.
pub fn find(comments: &[Comment<'_>], source: &Source) -> Vec<(u32, String)> {
    let mut used = FxHashSet::default();
    let mut labels = Vec::new();
    for comment in comments.iter().filter(|comment| !comment.own_line) {
        if let Some(label) = label(comment.text)
            && used.insert(label.clone())
        {
            labels.push((source.line_of(comment.span.start), label));
        }
    }
    labels
}

/// A capital, a number or both. If more words follow, it must be marked, as in `(A)` or `1:`.
fn label(comment: &str) -> Option<String> {
    let mut words = comment.split_whitespace();
    let first = words.next()?;
    let is_alone = words.next().is_none();
    let core = first.trim_matches(['#', '(', ')', '[', ']', ':']);
    let is_marked = core.len() < first.len();
    if core.is_empty() || !(is_alone || is_marked) {
        return None;
    }

    let is_number = |digits: &str| digits.len() <= MOST_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
    match core.strip_prefix(|c: char| c.is_ascii_uppercase()) {
        Some(digits) if is_number(digits) => Some(core.to_owned()),
        None if is_number(core) => Some(format!("#{core}")),
        _ => None,
    }
}
