//! Phrases that many messages need.

/// A slip of the hand changes at most one letter in this many.
const LETTERS_PER_SLIP: usize = 3;
const MOST_SLIPS: usize = 3;

/// "1 step", "2 steps".
pub fn count(number: impl TryInto<u64>, noun: &str) -> String {
    let number = number.try_into().unwrap_or(0);
    let ending = if number == 1 { "" } else { "s" };
    format!("{number} {noun}{ending}")
}

/// "a", "a and b", "a, b and c".
pub fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// "did you mean `x`?", if a candidate is close enough to be a slip of the hand. Of the closest, the first by spelling.
pub fn suggestion(wrong: &str, candidates: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
    let tolerance = MOST_SLIPS.min(wrong.len() / LETTERS_PER_SLIP);
    let mut close = Vec::new();
    for candidate in candidates {
        let name = candidate.as_ref();
        if name == wrong || name.len().abs_diff(wrong.len()) > tolerance {
            continue;
        }
        let distance = strsim::osa_distance(wrong, name);
        if distance <= tolerance {
            close.push((distance, name.to_owned()));
        }
    }

    let (_, closest) = close.into_iter().min()?;
    Some(format!("did you mean `{closest}`?"))
}
