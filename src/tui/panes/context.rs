//! What a layout may read besides the scene.

use crate::tui::keys::Keymap;
use crate::tui::view::View;

#[derive(Clone, Copy)]
pub struct Context<'c> {
    pub view: &'c View,
    /// For the names of keys.
    pub keys: &'c Keymap,
}
