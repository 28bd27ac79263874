//! The user's settings, laid over the defaults in `config.toml`.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use directories::ProjectDirs;
use serde::Deserialize;
use toml::Spanned;

use crate::model::Rules;
use crate::text;

pub const DEFAULTS: &str = include_str!("../config.toml");
pub const MOST_BYTES: usize = 1 << 20;
const AUTOPLAY_SECONDS: RangeInclusive<f64> = 0.01..=3600.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum ThemeName {
    #[default]
    Dark,
    /// For a projector
    Light,
    /// No colours at all
    Mono,
}

/// What a file says. The places are kept of values that are checked later.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct File {
    model: Option<Spanned<String>>,
    load_buffering: Option<Spanned<String>>,
    theme: Option<ThemeName>,
    ascii: Option<bool>,
    mouse: Option<bool>,
    autoplay_seconds: Option<Spanned<f64>>,
    keys: BTreeMap<String, Spanned<Vec<String>>>,
}

/// The keys that a file gives to one action.
#[derive(Clone, Debug)]
pub struct Binding {
    pub action: String,
    pub keys: Vec<String>,
    /// Where the user wrote it; `None` for a default.
    pub line: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Config {
    pub rules: Rules,
    pub theme: ThemeName,
    pub ascii: bool,
    pub mouse: bool,
    pub autoplay_seconds: f64,
    /// The defaults first.
    pub bindings: Vec<Binding>,
}

pub fn user_path() -> Option<PathBuf> {
    ProjectDirs::from("", "", "memorder").map(|dirs| dirs.config_dir().join("config.toml"))
}

impl Config {
    pub fn defaults() -> Result<Self, String> {
        Self::default().overlaid(DEFAULTS, false)
    }

    pub fn load(path: &Path) -> Result<Self, String> {
        let text = text::clean(&text::read(path, MOST_BYTES)?.text);
        let with_plain_quotes = text.replace(['“', '”'], "\"").replace(['‘', '’'], "'");
        Self::defaults()?.overlaid(&with_plain_quotes, true)
    }

    /// With the settings that `text` has. Only the user's own key bindings keep their lines, for messages.
    pub fn overlaid(mut self, text: &str, is_users: bool) -> Result<Self, String> {
        let file: File = toml::from_str(text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            complaint(text, offset, error.message())
        })?;

        if let Some(model) = file.model {
            self.rules.model = parsed(text, &model)?;
        }
        if let Some(setting) = file.load_buffering {
            self.rules.load_buffering = parsed(text, &setting)?;
        }
        if let Some(seconds) = file.autoplay_seconds {
            if !AUTOPLAY_SECONDS.contains(seconds.get_ref()) {
                return Err(complaint(text, seconds.span().start, "expected from 0.01 to 3600 seconds"));
            }
            self.autoplay_seconds = seconds.into_inner();
        }
        self.theme = file.theme.unwrap_or(self.theme);
        self.ascii = file.ascii.unwrap_or(self.ascii);
        self.mouse = file.mouse.unwrap_or(self.mouse);

        for (action, keys) in file.keys {
            let line = is_users.then(|| line_at(text, keys.span().start));
            self.bindings.push(Binding { action, keys: keys.into_inner(), line });
        }
        Ok(self)
    }
}

fn parsed<T: FromStr<Err = String>>(text: &str, value: &Spanned<String>) -> Result<T, String> {
    value.get_ref().parse().map_err(|message: String| complaint(text, value.span().start, &message))
}

/// Lines count from 1.
fn line_at(text: &str, offset: usize) -> usize {
    let before = &text[..text.floor_char_boundary(offset)];
    before.matches('\n').count() + 1
}

/// The message, with the line and the key that it is about.
fn complaint(text: &str, offset: usize, message: &str) -> String {
    let number = line_at(text, offset);
    let line = text.lines().nth(number - 1).unwrap_or("");
    let key = line.split('=').next().unwrap_or("").trim();
    format!("line {number}, `{key}`: {message}")
}
