//! The samples and lessons that are built into the binary.
//!
//! A lesson is any trace in `assets/lessons/`, and describes itself by its title. A sample is a program in `samples/`
//! that `samples/index.toml` lists.

use std::sync::LazyLock;

use include_dir::{Dir, File, include_dir};
use serde::Deserialize;

static SAMPLES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/samples");
static LESSONS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/lessons");

pub struct Entry {
    /// Its file's name, without the extension.
    pub name: String,
    pub file: String,
    /// What to look for, or a lesson's title.
    pub summary: String,
    pub text: &'static str,
    pub is_lesson: bool,
}

impl Entry {
    fn of_lesson(lesson: &'static File<'_>) -> Option<Self> {
        let file = lesson.path().to_str()?;
        let text = lesson.contents_utf8()?;
        let title = text.lines().find_map(|line| line.strip_prefix("title "))?;
        Some(Self { name: stem(file), file: file.into(), summary: title.into(), text, is_lesson: true })
    }

    fn of_sample(sample: Sample) -> Option<Self> {
        let text = SAMPLES.get_file(&sample.file)?.contents_utf8()?;
        Some(Self { name: stem(&sample.file), file: sample.file, summary: sample.summary, text, is_lesson: false })
    }
}

#[derive(Deserialize)]
pub struct Sample {
    pub file: String,
    pub summary: String,
    /// Trace commands that check what the summary says.
    #[cfg(test)]
    pub checks: Vec<String>,
}

#[derive(Default, Deserialize)]
struct Index {
    sample: Vec<Sample>,
}

pub fn samples() -> Vec<Sample> {
    let index: Index = toml::from_str(include_str!("../../samples/index.toml")).unwrap_or_default();
    index.sample
}

/// The lessons in their order, then the samples.
pub fn entries() -> &'static [Entry] {
    static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let mut entries: Vec<Entry> = LESSONS.files().filter_map(Entry::of_lesson).collect();
        entries.sort_by(|first, second| first.name.cmp(&second.name));
        entries.extend(samples().into_iter().filter_map(Entry::of_sample));
        entries
    });
    &ENTRIES
}

/// By name, with or without its extension. A lesson also goes by `lesson-3`.
pub fn find(name: &str) -> Option<&'static Entry> {
    let prefix = lesson_prefix(name);
    let has_prefix = |entry: &Entry| prefix.as_ref().is_some_and(|prefix| entry.name.starts_with(prefix));
    entries().iter().find(|entry| entry.name == name || entry.file == name || has_prefix(entry))
}

/// `03-` for `lesson-3`, which is how that lesson's file starts.
fn lesson_prefix(name: &str) -> Option<String> {
    let number: u32 = name.strip_prefix("lesson")?.trim_start_matches('-').parse().ok()?;
    Some(format!("{number:02}-"))
}

fn stem(file: &str) -> String {
    file.split('.').next().unwrap_or(file).into()
}
