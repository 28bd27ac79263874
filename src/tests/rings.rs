//! Load-buffering cycles with plain data, a mutex or printing on the way. These cannot guess, so the search must let
//! them wait for another thread's guess, wherever their thread comes in the program.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{compiled, config, needs_of};
use crate::explore::{Results, Search};
use crate::machine::{Needs, Outcome};
use crate::model::{LoadBuffering, Model, Rules};

/// `R` is a new register, and `N` the thread's number.
const DETOURS: [&[&str]; 3] = [
    &["R = data;", "data = 1;", "*pointer = 1;"],
    &["m.lock(); R = guarded; m.unlock();", "m.lock(); guarded = 1; m.unlock();"],
    &["printf(\"N\");"],
];

/// Ways to make the store `S` that depend on the register `R`. `F` is the same store as a release.
const RELEASES: [&str; 5] = [
    "if (!R) atomic_thread_fence(memory_order_acq_rel); S",
    "if (R) { S } else { F }",
    "if (R) { S } atomic_thread_fence(memory_order_release); if (!R) { S }",
    "if (!R) n.lock(); S if (!R) n.unlock();",
    "n.lock(); S n.unlock();",
];

const LOCATIONS: [&str; 3] = ["x", "y", "z"];

fn one_in(rng: &mut Rng, chances: usize) -> bool {
    rng.usize(..chances) == 0
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// Each thread loads one location and stores the next.
fn ring(rng: &mut Rng) -> Vec<String> {
    let count = rng.usize(2..=3);
    let detours = pick(rng, &DETOURS);
    (0..count).map(|number| ring_thread(rng, number, count, detours)).collect()
}

fn ring_thread(rng: &mut Rng, number: usize, count: usize, detours: &[&str]) -> String {
    let own = LOCATIONS[number];
    let next = LOCATIONS[(number + 1) % count];
    let read = format!("r{number}");
    let into = if one_in(rng, 4) { "acquire" } else { "relaxed" };
    let out = if one_in(rng, 4) { "release" } else { "relaxed" };

    let mut detour = pick(rng, detours).replace('R', &format!("r1{number}")).replace('N', &number.to_string());
    let value = if one_in(rng, 3) { &read } else { "1" };
    let bare_store = format!("{next}.store({value}, memory_order_{out});");
    let release_store = bare_store.replace("relaxed", "release");
    let way = if rng.bool() { "S" } else { pick(rng, &RELEASES) };
    let mut store = way.replace('R', &read).replace('S', &bare_store).replace('F', &release_store);
    for code in [&mut detour, &mut store] {
        if one_in(rng, 3) {
            *code = format!("if ({read}) {{ {code} }}");
        }
    }

    let mut load = format!("{read} = {own}.load(memory_order_{into});");
    if one_in(rng, 8) {
        load = format!("n.lock(); {load} n.unlock();");
    }
    let statements = if one_in(rng, 5) { [detour, load, store] } else { [load, detour, store] };
    statements.join("\n")
}

fn program(threads: &[impl AsRef<str>]) -> String {
    let mut text = String::from("std::atomic<int> x, y, z; int data, guarded, *pointer = &data; std::mutex m, n;\n");
    for (number, code) in (1..).zip(threads) {
        text += &format!("// Thread {number}\n{}\n", code.as_ref());
    }
    text
}

fn search(text: &str, load_buffering: LoadBuffering) -> Results {
    let results = Search::new(&compiled(text), Rules { model: Model::Cpp26, load_buffering }).run();
    assert_eq!(results.incomplete, None, "{text}");
    results
}

/// In words that do not depend on the order of the threads.
fn grounded_outcomes(results: &Results) -> BTreeSet<String> {
    let describe = |outcome: &Outcome| format!("{:?} {}", BTreeSet::from_iter(&outcome.values), outcome.output);
    let grounded = results.outcomes.iter().filter(|(_, found)| found.needs != Needs::ThinAir);
    grounded.map(|(outcome, _)| describe(outcome)).collect()
}

#[test]
fn the_order_of_the_threads_changes_nothing() {
    let mut rng = Rng::with_seed(11);
    for _ in 0..config(60).cases {
        let mut threads = ring(&mut rng);
        let expected = grounded_outcomes(&search(&program(&threads), LoadBuffering::ThinAir));
        let mut executions = BTreeSet::new();
        for _ in 0..threads.len() {
            threads.rotate_left(1);
            let text = program(&threads);
            let results = search(&text, LoadBuffering::On);
            executions.insert(results.executions);
            assert_eq!(grounded_outcomes(&results), expected, "{text}");
            assert_eq!(executions.len(), 1, "{text}");
        }
    }
}

#[test]
fn plain_data_can_be_handed_round_a_cycle() {
    let text = program(&[
        "r1 = x.load(memory_order_acquire); if (r1) r2 = data; y.store(1, memory_order_relaxed);",
        "r3 = y.load(memory_order_relaxed); z.store(1, memory_order_relaxed);",
        "r4 = z.load(memory_order_relaxed); data = 1; x.store(1, memory_order_release);",
    ]);
    let results = search(&text, LoadBuffering::On);
    assert_eq!(needs_of(&results, "r1=1 r2=1 r3=1 r4=1"), Some(Needs::LoadBuffering));
    assert_eq!(results.findings.len(), 0);
}

#[test]
fn a_load_can_be_on_a_cycle_although_it_happens_before_the_store_whenever_it_reads_something_else() {
    let text = program(&[
        "r1 = x.load(memory_order_acquire); y.store(r1, memory_order_relaxed);",
        "r2 = y.load(memory_order_relaxed); if (!r2) atomic_thread_fence(memory_order_release);
         x.store(1, memory_order_relaxed);",
    ]);
    let results = search(&text, LoadBuffering::On);
    assert_eq!(needs_of(&results, "r1=1 r2=1"), Some(Needs::LoadBuffering));
}

#[test]
fn a_store_that_depends_on_nothing_is_grounded_whatever_the_loads_before_it_read() {
    let text = program(&[
        "r1 = y.load(); x.store(1); if (r1) x.store(2, memory_order_relaxed);",
        "r2 = x.load(memory_order_relaxed); r3 = x.load(); y.store(1, memory_order_relaxed);",
    ]);
    let results = search(&text, LoadBuffering::On);
    assert_eq!(needs_of(&results, "r1=1 r2=1 r3=2"), Some(Needs::LoadBuffering));
}

#[test]
fn what_a_consume_load_passes_on_bounds_what_its_reader_may_read() {
    let text = program(&[
        "x.store(2, memory_order_relaxed); y.store(1, memory_order_release);",
        "r1 = y.load(memory_order_consume); x.store(1, memory_order_release);",
        "r2 = x.load(memory_order_acquire);",
    ]);
    let results =
        Search::new(&compiled(&text), Rules { model: Model::Cpp20, load_buffering: LoadBuffering::Off }).run();
    let has = |values: [&str; 3]| {
        results.outcomes.keys().any(|outcome| values.iter().all(|value| outcome.summary().contains(value)))
    };
    assert!(has(["r1=1", "r2=0", "x=2"]) && has(["r1=0", "r2=1", "x=2"]));
    assert!(!has(["r1=1", "r2=1", "x=2"]));
}

#[test]
fn a_print_follows_its_cause_unless_both_are_on_a_cycle() {
    let text = program(&[
        "r1 = x.load(memory_order_relaxed); printf(\"a\"); y.store(1, memory_order_relaxed);",
        "r2 = y.load(memory_order_relaxed); printf(\"b\"); x.store(1, memory_order_relaxed);",
    ]);
    let results = search(&text, LoadBuffering::On);
    let outputs = |values: &str| -> Vec<&str> {
        let matching = results.outcomes.keys().filter(|outcome| outcome.summary().contains(values));
        matching.map(|outcome| &*outcome.output).collect()
    };
    assert_eq!(outputs("r1=0 r2=1"), ["ab"]);
    assert_eq!(outputs("r1=1 r2=0"), ["ba"]);
    assert_eq!(outputs("r1=1 r2=1"), ["ab", "ba"]);
}
