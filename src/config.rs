//! The user's settings, laid over the defaults in `config.toml`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use directories::ProjectDirs;
use serde::Deserialize;
use toml::Spanned;

use crate::model::Rules;
use crate::text;

pub const DEFAULTS: &str = include_str!("../config.toml");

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
        let text = text::clean(&text::read(path, 1 << 20)?.text);
        Self::defaults()?.overlaid(&text.replace(['“', '”'], "\"").replace(['‘', '’'], "'"), true)
    }

    pub fn overlaid(mut self, text: &str, is_users: bool) -> Result<Self, String> {
        let line_of = |offset: usize| text[..text.floor_char_boundary(offset)].matches('\n').count() + 1;
        let at = |offset: usize, message: &str| {
            let key =
                text.lines().nth(line_of(offset) - 1).and_then(|line| line.split('=').next()).unwrap_or("").trim();
            format!("line {}, `{key}`: {message}", line_of(offset))
        };
        let file: File =
            toml::from_str(text).map_err(|error| at(error.span().map_or(0, |span| span.start), error.message()))?;
        if let Some(model) = file.model {
            self.rules.model = model.get_ref().parse().map_err(|message: String| at(model.span().start, &message))?;
        }
        if let Some(setting) = file.load_buffering {
            self.rules.load_buffering =
                setting.get_ref().parse().map_err(|message: String| at(setting.span().start, &message))?;
        }
        if let Some(seconds) = file.autoplay_seconds {
            let valid = Some(*seconds.get_ref()).filter(|seconds| (0.01..=3600.0).contains(seconds));
            self.autoplay_seconds =
                valid.ok_or_else(|| at(seconds.span().start, "expected from 0.01 to 3600 seconds"))?;
        }
        let binding = |(action, keys): (String, Spanned<Vec<String>>)| Binding {
            action,
            line: is_users.then(|| line_of(keys.span().start)),
            keys: keys.into_inner(),
        };
        self.bindings.extend(file.keys.into_iter().map(binding));
        Ok(Self {
            theme: file.theme.unwrap_or(self.theme),
            ascii: file.ascii.unwrap_or(self.ascii),
            mouse: file.mouse.unwrap_or(self.mouse),
            ..self
        })
    }
}
