//! A trace for each outcome and finding. It replaces an earlier check's witness, but never a file of the user's.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use super::checked::Checked;
use crate::machine::Move;
use crate::session::Trace;
use crate::session::files::{self, Existing};

/// Marks the traces that a later check may replace.
const TITLE: &str = "Witness from memorder check";

pub struct WitnessFolder {
    path: PathBuf,
    /// By this command. Two of its files may have the same stem.
    written: HashSet<String>,
}

impl WitnessFolder {
    pub fn create(path: &Path) -> io::Result<Self> {
        std::fs::create_dir_all(path)?;
        Ok(Self { path: path.to_owned(), written: HashSet::new() })
    }

    /// Notes their paths in `checked`.
    pub fn write_all(&mut self, checked: &mut Checked) -> io::Result<()> {
        let mut paths = Vec::new();
        for (number, found) in (1..).zip(checked.results.outcomes.values()) {
            paths.push(self.write(checked, &format!("outcome-{number}"), &found.witness)?);
        }
        checked.outcome_witnesses = paths;

        let mut paths = Vec::new();
        for (number, found) in (1..).zip(checked.results.findings.values()) {
            paths.push(self.write(checked, &format!("{}-{number}", found.what.kind.name()), &found.witness)?);
        }
        checked.finding_witnesses = paths;
        Ok(())
    }

    /// Gives the path.
    fn write(&mut self, checked: &Checked, what: &str, moves: &[Move]) -> io::Result<String> {
        let mut trace = Trace::witness(files::short_name(&checked.name), &checked.program, checked.rules, moves);
        trace.title = TITLE.into();

        let name = self.free_name(&files::safe_stem(&checked.name), what);
        let path = self.path.join(&name);
        self.written.insert(name);
        files::save(&path, &trace.to_string(), Existing::Replace)?;
        Ok(path.to_string_lossy().into_owned())
    }

    fn free_name(&self, stem: &str, what: &str) -> String {
        let mut name = format!("{stem}-{what}.trace");
        let mut copy = 1;
        while self.written.contains(&name) || is_users(&self.path.join(&name)) {
            copy += 1;
            name = format!("{stem}.{copy}-{what}.trace");
        }
        name
    }
}

/// A witness that someone has added notes to is theirs.
fn is_users(path: &Path) -> bool {
    if !path.exists() {
        return false;
    }
    let Ok(text) = std::fs::read_to_string(path) else { return true };
    let Ok(trace) = Trace::parse(&text) else { return true };
    trace.title != TITLE || trace.commands.iter().any(|(_, command)| command.is_narration())
}
