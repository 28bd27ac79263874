//! A walk as a handout, with the answers to its questions at the end.

use crate::session::{Told, Trace, Transcript};
use crate::text::{printable, printable_lines};

fn escaped(text: &str) -> String {
    let text = printable(text);
    let digits = text.chars().take_while(char::is_ascii_digit).count();
    let escape = |(index, c): (usize, char)| {
        let opens_block = (index == 0 && "+-=".contains(c)) || (index == digits && digits > 0 && ".)".contains(c));
        if opens_block || "\\`*_[]<>&|~#$".contains(c) { format!("\\{c}") } else { c.into() }
    };
    text.chars().enumerate().map(escape).collect()
}

/// The fence is longer than any run of backticks inside it.
fn fenced(language: &str, text: &str) -> String {
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}", printable_lines(text.trim_end()))
}

pub fn markdown(trace: &Trace, transcript: &mut Transcript) -> String {
    let title =
        [&trace.title, &trace.name].into_iter().find(|title| !title.is_empty()).map_or("A walk", String::as_str);
    let numbered: String =
        (1..).zip(trace.source.lines()).map(|(number, line)| format!("{number:3}  {line}\n")).collect();
    let rules = format!("Model: {}. Load buffering: {}.", trace.rules.model, trace.rules.guessing().name());
    let (mut blocks, mut answers) =
        (vec![format!("# {}", escaped(title)), rules, fenced("cpp", &numbered), "## The walk".into()], Vec::new());
    for told in &transcript.told {
        blocks.push(match told {
            Told::Step(number, text) => format!("**Step {number}.** {}", escaped(text)),
            Told::Change(text) => format!("*{}*", escaped(text.trim())),
            Told::Note(text) => escaped(text),
            Told::Reasons(explanation) => fenced("text", &explanation.text()),
            Told::Question(text, yes) => {
                answers.push(format!("{}. {}.", answers.len() + 1, if *yes { "Yes" } else { "No" }));
                format!("> **Question {}.** {}", answers.len(), escaped(text))
            }
        });
    }
    let machine = &mut transcript.session.machine;
    let (outcome, order) = (machine.outcome(), machine.total_order());
    blocks.push("## Where it ends".into());
    if !outcome.values.is_empty() {
        blocks.push(outcome.values.iter().fold("| name | value |\n|---|---|".into(), |table, (name, value)| {
            format!("{table}\n| {} | {} |", escaped(name), escaped(value))
        }));
    }
    blocks.extend((!outcome.output.is_empty()).then(|| format!("It prints:\n\n{}", fenced("text", &outcome.output))));
    blocks.extend((order.len() > 1).then(|| {
        escaped(&format!(
            "One seq_cst order S: {}.",
            order.iter().map(|&id| machine.event_name(id)).collect::<Vec<_>>().join(", ")
        ))
    }));
    let findings = machine.findings();
    blocks.extend(
        findings.iter().map(|finding| format!("**Finding: {}.** {}.", finding.kind.title(), escaped(&finding.message))),
    );
    blocks.extend(findings.is_empty().then(|| "This walk has no findings.".into()));
    blocks.extend((!answers.is_empty()).then(|| format!("## Answers\n\n{}", answers.join("\n"))));
    blocks.join("\n\n") + "\n"
}
