//! What the application gives the picker and the stepper, and what they may ask of it.

use std::path::PathBuf;
use std::sync::mpsc::Sender;

use super::event::Event;
use super::keys::Keymap;
use super::theme::Theme;
use crate::compile::Setup;
use crate::config::Config;
use crate::session::catalog;

#[derive(Clone)]
pub struct Environment {
    pub config: Config,
    pub keys: Keymap,
    pub theme: Theme,
    pub events: Sender<Event>,
    /// Where unsaved walks are kept.
    pub journals: Option<PathBuf>,
    /// For each program that is opened or loaded again.
    pub setup: Setup,
}

impl Environment {
    pub fn new(config: Config, events: Sender<Event>, journals: Option<PathBuf>) -> Result<Self, String> {
        let keys = Keymap::new(&config.bindings)?;
        let theme = Theme { name: config.theme, ascii: config.ascii };
        Ok(Self { config, keys, theme, events, journals, setup: Setup::default() })
    }
}

pub enum Request {
    Quit,
    Picker,
    Open(Origin),
}

/// Where a program or a trace comes from.
pub enum Origin {
    File(PathBuf),
    BuiltIn(&'static catalog::Entry),
    Paste(String),
    /// The journal of an unsaved walk.
    Journal(PathBuf),
}
