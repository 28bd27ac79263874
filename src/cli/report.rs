//! What several commands print alike.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use serde_json::{Value, json};

use crate::machine::{Finding, Outcome};
use crate::model::Rules;
use crate::program::Program;

pub fn heading(name: &str, rules: Rules) -> String {
    format!("{name}: {}, load buffering {}", rules.model, rules.guessing().name())
}

/// As a compiler shows an error.
pub fn finding_on_source(finding: &Finding, name: &str, program: &Program) -> String {
    let marks = finding.lines.iter().map(|&line| AnnotationKind::Primary.span(program.source.code_span(line).range()));
    let snippet = Snippet::source(program.source.text()).path(name).annotations(marks);
    let title = Level::ERROR.with_name(finding.kind.title()).primary_title(&finding.message);
    Renderer::plain().render(&[title.element(snippet)])
}

pub fn values_json(outcome: &Outcome) -> Value {
    outcome.values.iter().map(|(name, value)| (name.to_string(), Value::from(value.as_str()))).collect()
}

pub fn finding_json(finding: &Finding) -> Value {
    json!({"kind": finding.kind.name(), "lines": finding.lines, "message": finding.message})
}
