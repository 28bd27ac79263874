//! Damages valid input at random. Whatever comes of it must be an error with a place, or something that runs.

use std::sync::Arc;

use fastrand::Rng;

use super::config;
use crate::compile;
use crate::config::{Config, DEFAULTS};
use crate::explore::Search;
use crate::machine::Machine;
use crate::model::{LoadBuffering, Model, Rules};
use crate::session::{Trace, Transcript, catalog};
use crate::syntax;

const SPLINTERS: [&str; 36] = [
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    "<",
    ">",
    ";",
    ",",
    "*",
    "&",
    "::",
    "...",
    "\"",
    "'",
    "\\",
    "#",
    "\n",
    "/*",
    "(*",
    "0",
    "-1",
    "18446744073709551615",
    "é",
    "\u{1b}",
    "auto ",
    "void ",
    "new ",
    "this",
    "struct ",
    "static ",
    "nullptr",
    "{}",
    "{{{",
    "|||",
];

fn damaged(text: &str, rng: &mut Rng) -> String {
    let mut pieces: Vec<&str> = text
        .split_inclusive(|c: char| !c.is_alphanumeric() && c != '_')
        .flat_map(|piece| <[&str; 2]>::from(piece.split_at(piece.floor_char_boundary(piece.len() - 1))))
        .filter(|piece| !piece.is_empty())
        .collect();
    for _ in 0..rng.usize(1..=2) {
        let (at, other) = (rng.usize(..pieces.len()), pieces[rng.usize(..pieces.len())]);
        let is_word = |piece: &str| piece.starts_with(char::is_alphanumeric);
        match rng.usize(..6) {
            0 => pieces[at] = "",
            1 => pieces.insert(at, SPLINTERS[rng.usize(..SPLINTERS.len())]),
            2 => pieces[at] = other,
            // One word for another often still parses, and so gets further.
            _ => {
                let words: Vec<usize> = (0..pieces.len()).filter(|&index| is_word(pieces[index])).collect();
                rng.choice(&words)
                    .zip(rng.choice(&words))
                    .into_iter()
                    .for_each(|(&to, &from)| pieces[to] = pieces[from]);
            }
        }
    }
    pieces.concat()
}

fn programs() -> Vec<String> {
    let folder = |name| {
        std::fs::read_dir(format!("{}/tests/programs/{name}", env!("CARGO_MANIFEST_DIR")))
            .unwrap()
            .map(|entry| entry.unwrap().path())
    };
    let mut files: Vec<_> = folder("language")
        .chain(folder("posted"))
        .filter(|path| path.extension().is_some_and(|extension| extension != "out"))
        .collect();
    files.sort();
    let samples = catalog::entries().iter().filter(|entry| !entry.is_lesson).map(|entry| entry.text.to_owned());
    let cppmem =
        "int main() { atomic_int x = 0; {{{ x.store(1, mo_release); ||| r1 = x.load(mo_acquire).readsvalue(1); }}} }";
    files.iter().map(|path| std::fs::read_to_string(path).unwrap()).chain(samples).chain([cppmem.into()]).collect()
}

/// Says which input it was, if `body` panics.
fn surviving(input: &str, body: impl FnOnce()) {
    assert!(
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(body)).is_ok(),
        "this input causes a panic:\n{input}"
    );
}

#[test]
fn damaged_programs_are_refused_or_run() {
    let (programs, mut rng) = (programs(), Rng::with_seed(1));
    for round in 0..config(600).cases as usize {
        let text = damaged(&programs[round % programs.len()], &mut rng);
        surviving(&text, || match compile::compile(&text).map(Arc::new) {
            Err(error) => assert!(error.one_line().starts_with("line ") && error.render("f").starts_with("error")),
            Ok(program) => {
                let rules = Rules { model: Model::DISTINCT[round % 5], load_buffering: LoadBuffering::ALL[round % 3] };
                let results = Search { steps: 3_000, ..Search::new(&program, rules) }.run();
                for moves in results
                    .outcomes
                    .values()
                    .map(|found| &found.witness)
                    .take(1)
                    .chain(results.findings.values().map(|found| &found.witness))
                {
                    let mut machine = Machine::new(program.clone(), rules);
                    moves.iter().for_each(|&next| assert_eq!(machine.apply(next), Ok(())));
                    assert!(machine.graph.ids().all(|id| !crate::explain::narrate(&machine, id).is_empty()));
                }
            }
        });
    }
}

#[test]
fn damaged_traces_are_refused_or_replay() {
    let (lessons, mut rng): (Vec<_>, _) =
        (catalog::entries().iter().filter(|entry| entry.is_lesson).collect(), Rng::with_seed(2));
    for round in 0..config(300).cases as usize {
        let text = damaged(lessons[round % lessons.len()].text, &mut rng);
        surviving(&text, || match Trace::parse(&text).and_then(|trace| Transcript::of(&trace, true).map(|_| trace)) {
            Err(error) => assert!((1..=text.lines().count()).contains(&error.line)),
            Ok(trace) => assert_eq!(
                Trace::parse(&trace.to_string()).map(|again| again.commands.len()).ok(),
                Some(trace.commands.len())
            ),
        });
    }
}

#[test]
fn no_truncation_of_a_trace_passes_as_a_shorter_one() {
    let whole = catalog::find("lesson-4").unwrap().text.trim_end();
    assert!((0..whole.len()).all(|length| Trace::parse(&whole[..length]).is_err()) && Trace::parse(whole).is_ok());
}

#[test]
fn damaged_conditions_and_configs_are_refused_or_read() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..config(500).cases {
        let text = damaged("~(0:r1=1 /\\ [x]=2) \\/ not (cells[1] != -3 && ready) => p == &node#1", &mut rng);
        match syntax::parse_condition(&text) {
            Ok(condition) => assert!(condition.holds(&|_| Some("1")).is_some(), "{text}"),
            Err(reason) => assert!(reason.contains("column")),
        }
        let config = Config::defaults().unwrap().overlaid(&damaged(DEFAULTS, &mut rng), true);
        assert!(
            config
                .and_then(|config| crate::tui::Keymap::new(&config.bindings))
                .err()
                .is_none_or(|reason| reason.starts_with("line "))
        );
    }
}
