pub struct Keymap;
impl Keymap {
    pub fn new(_: &[crate::config::Binding]) -> Result<Self, String> {
        Ok(Self)
    }
}
pub fn run(_: Option<crate::session::files::Document>, _: crate::config::Config) -> Result<Option<String>, String> {
    Ok(None)
}
