//! File names made from what a user or a trace has called a program, which may be anything.

const LONGEST_STEM: usize = 60;

/// The last part of a name, which is all that a trace keeps of where its program was.
pub fn short_name(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}

/// A file name's stem that is safe whatever `name` holds.
pub fn safe_stem(name: &str) -> String {
    let name = short_name(name);
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let safe: String = stem.chars().take(LONGEST_STEM).map(safe_character).collect();
    if safe.chars().any(char::is_alphanumeric) { safe } else { "program".into() }
}

fn safe_character(c: char) -> char {
    if c.is_alphanumeric() || matches!(c, '-' | '+') { c } else { '_' }
}
