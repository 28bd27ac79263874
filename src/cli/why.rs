//! `memorder why`: how an outcome happens, or why it cannot.

use std::path::Path;

use serde_json::json;

use super::args::{Effort, Format};
use super::exit::{Ended, Exit, unusable};
use super::output::Output;
use super::settings::{Loaded, Settings};
use crate::explain::{self, Goal, Verdict};
use crate::session::Trace;
use crate::session::files::short_name;

pub fn why(
    path: &Path,
    condition: &str,
    format: Format,
    effort: &Effort,
    settings: Settings<'_>,
    output: &mut Output,
) -> Ended {
    let loaded = settings.load(path)?;
    let goal = Goal::parse(condition).map_err(unusable)?;
    goal.check_names(&loaded.program).map_err(unusable)?;
    loaded.print_warnings();

    let answer = effort.search(&loaded, |search| explain::why(&search, &goal, condition));
    match format {
        Format::Text => output.line(&answer.explanation.text())?,
        Format::Json => {
            let Loaded { name, program, rules } = &loaded;
            let witness = answer.witness.filter(|_| answer.verdict == Verdict::Allowed);
            let trace = witness.map(|moves| Trace::witness(short_name(name), program, *rules, &moves).to_string());
            output.json(&json!({
                "file": name,
                "model": rules.model.name(),
                "condition": condition,
                "verdict": answer.verdict.name(),
                "explanation": answer.explanation.text(),
                "trace": trace,
            }))?;
        }
    }
    match answer.verdict {
        Verdict::Unknown => Ok(Exit::CutShort),
        _ => Ok(Exit::Clean),
    }
}
