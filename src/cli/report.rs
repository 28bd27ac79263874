//! What several commands print alike.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use serde_json::{Value, json};

use crate::machine::{Finding, Outcome};
use crate::model::Rules;
use crate::program::Program;
use crate::text::{Source, Span};

pub fn heading(name: &str, rules: Rules) -> String {
    format!("{name}: {}, load buffering {}", rules.model, rules.guessing().name())
}

/// As a compiler shows an error.
pub fn finding_on_source(finding: &Finding, name: &str, program: &Program) -> String {
    let source = &program.source;
    let spans: Vec<Span> = finding.lines.iter().map(|&line| source.code_span(line)).collect();
    let snippet = |spans: &[Span]| {
        let (header, bytes) = source.file_at(spans[0].start);
        let within = |span: &Span| span.range().start - bytes.start..span.range().end - bytes.start;
        let marks = spans.iter().map(|span| AnnotationKind::Primary.span(within(span)));
        Snippet::source(&source.text()[bytes.clone()]).path(header.unwrap_or(name)).annotations(marks)
    };
    let by_file = spans.chunk_by(|one, other| source.file_at(one.start) == source.file_at(other.start));
    let title = Level::ERROR.with_name(finding.kind.title()).primary_title(&finding.message);
    Renderer::plain().render(&[title.elements(by_file.map(snippet))])
}

pub fn values_json(outcome: &Outcome) -> Value {
    outcome.values.iter().map(|(name, value)| (name.to_string(), Value::from(value.as_str()))).collect()
}

/// If a line is in a header, `files` names each line's, and is `null` for the program's own.
pub fn finding_json(finding: &Finding, source: &Source) -> Value {
    let places = finding.lines.iter().map(|&line| source.place(line));
    let (lines, files): (Vec<u32>, Vec<Option<&str>>) = places.map(|place| (place.line, place.file)).unzip();
    let mut json = json!({"kind": finding.kind.name(), "lines": lines, "message": finding.message});
    if files.iter().any(Option::is_some) {
        json["files"] = json!(files);
    }
    json
}
