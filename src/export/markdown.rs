//! A walk as a handout, with the answers to its questions at the end.

use crate::scene::Scene;
use crate::scene::handout::Passage;
use crate::text::{printable, printable_lines};

const SHORTEST_FENCE: usize = 3;

pub fn markdown(scene: &Scene) -> String {
    let mut blocks = opening(scene);

    blocks.push("## The walk".into());
    let mut answers = Vec::new();
    for passage in &scene.handout.passages {
        let block = match passage {
            Passage::Step { number, text } => format!("**Step {number}.** {}", escaped(text)),
            Passage::Change(text) => format!("*{}*", escaped(text.trim())),
            Passage::Note(text) => escaped(text),
            Passage::Reasons(text) => fenced("text", text),
            Passage::Question { text, answer } => {
                let number = answers.len() + 1;
                let word = if *answer { "Yes" } else { "No" };
                answers.push(format!("{number}. {word}."));
                format!("> **Question {number}.** {}", escaped(text))
            }
        };
        blocks.push(block);
    }

    blocks.extend(ending(scene));
    if !answers.is_empty() {
        blocks.push(format!("## Answers\n\n{}", answers.join("\n")));
    }
    blocks.join("\n\n") + "\n"
}

/// The title, the rules and the program.
fn opening(scene: &Scene) -> Vec<String> {
    let handout = &scene.handout;
    let titles = [handout.title.as_str(), scene.overview.name.as_str()];
    let title = titles.into_iter().find(|title| !title.is_empty()).unwrap_or("A walk");
    let numbered: String =
        (1..).zip(handout.source.lines()).map(|(number, line)| format!("{number:3}  {line}\n")).collect();
    vec![
        format!("# {}", escaped(title)),
        format!("Model: {}. Load buffering: {}.", handout.model, handout.load_buffering),
        fenced("cpp", &numbered),
    ]
}

fn ending(scene: &Scene) -> Vec<String> {
    let ending = &scene.ending;
    let mut blocks = vec!["## Where it ends".to_owned()];
    if !ending.values.is_empty() {
        blocks.push(table(&ending.values));
    }
    if !ending.output.is_empty() {
        blocks.push(format!("It prints:\n\n{}", fenced("text", &ending.output)));
    }
    if ending.order.len() > 1 {
        blocks.push(escaped(&format!("One seq_cst order S: {}.", ending.order.join(", "))));
    }

    for finding in &scene.overview.findings {
        blocks.push(format!("**Finding: {}.** {}.", finding.title, escaped(&finding.message)));
    }
    if scene.overview.findings.is_empty() {
        blocks.push("This walk has no findings.".into());
    }
    blocks
}

fn table(values: &[(String, String)]) -> String {
    let mut table = String::from("| name | value |\n|---|---|");
    for (name, value) in values {
        table += &format!("\n| {} | {} |", escaped(name), escaped(value));
    }
    table
}

fn escaped(text: &str) -> String {
    let text = printable(text);
    let digits = text.chars().take_while(char::is_ascii_digit).count();
    let mut escaped = String::new();
    for (index, character) in text.chars().enumerate() {
        let opens_block = index == 0 && "+-=".contains(character);
        let opens_numbered_list = digits > 0 && index == digits && ".)".contains(character);
        if opens_block || opens_numbered_list || "\\`*_[]<>&|~#$".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

/// The fence is longer than any run of backticks inside it.
fn fenced(language: &str, text: &str) -> String {
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(SHORTEST_FENCE.max(longest_run + 1));
    format!("{fence}{language}\n{}\n{fence}", printable_lines(text.trim_end()))
}
