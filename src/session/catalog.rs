//! The samples and lessons that are built into the binary.

use std::sync::LazyLock;

use include_dir::{Dir, include_dir};
use serde::Deserialize;

static SAMPLES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/samples");
static LESSONS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/lessons");

pub struct Entry {
    pub name: String,
    pub file: String,
    /// What to look for, or a lesson's title.
    pub summary: String,
    pub text: &'static str,
    pub is_lesson: bool,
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
    toml::from_str::<Index>(include_str!("../../samples/index.toml")).unwrap_or_default().sample
}

/// The lessons in their order, then the samples.
pub fn entries() -> &'static [Entry] {
    static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let entry = |file: &str, summary: &str, text, is_lesson| Entry {
            name: file.split('.').next().unwrap_or(file).into(),
            file: file.into(),
            summary: summary.into(),
            text,
            is_lesson,
        };
        let lesson = |file: &'static include_dir::File<'_>| {
            let text = file.contents_utf8()?;
            Some(entry(file.path().to_str()?, text.lines().find_map(|line| line.strip_prefix("title "))?, text, true))
        };
        let mut entries: Vec<Entry> = LESSONS.files().filter_map(lesson).collect();
        entries.sort_by(|first, second| first.name.cmp(&second.name));
        entries.extend(samples().iter().filter_map(|sample| {
            Some(entry(&sample.file, &sample.summary, SAMPLES.get_file(&sample.file)?.contents_utf8()?, false))
        }));
        entries
    });
    &ENTRIES
}

/// By name, with or without its extension. A lesson also goes by `lesson-3`.
pub fn find(name: &str) -> Option<&'static Entry> {
    let numbered = name
        .strip_prefix("lesson")
        .and_then(|number| number.trim_start_matches('-').parse::<u32>().ok())
        .map(|number| format!("{number:02}-"));
    entries().iter().find(|entry| {
        entry.name == name
            || entry.file == name
            || numbered.as_ref().is_some_and(|prefix| entry.name.starts_with(prefix))
    })
}
