//! Many small litmus tests in one process, beside herd7. `LITMUS_FOLDER` names tests to use in place of random ones.

use std::ops::Range;
use std::path::{Path, PathBuf};

use fastrand::Rng;

use crate::inputs::{files, in_repository};
use crate::measure::{RC11, best_seconds, peer};

const RANDOM_TESTS: usize = 328;
/// The numbers of each thread's statements.
const THREADS: [Range<usize>; 3] = [0..2, 2..4, 4..5];

pub fn measure(scratch: &Path) {
    let mut rng = Rng::with_seed(1);
    for number in 0..RANDOM_TESTS {
        std::fs::write(scratch.join(format!("{number}.litmus")), random_test(number, &mut rng)).unwrap();
    }
    let folder = std::env::var_os("LITMUS_FOLDER").map_or(scratch.into(), PathBuf::from);
    let tests = files(&folder, "litmus");

    let own = best_seconds(RC11, &tests);
    let herd = peer("herd7", &["-model", "rc11.cat"], &tests).seconds;
    println!("{} litmus tests: memorder {own:.3} s, herd7 {herd:.1} s, {:.0} times", tests.len(), herd / own);

    let large = best_seconds(RC11, &[in_repository("benches/programs/three-writers.litmus")]);
    println!("three-writers.litmus: {large:.3} s");
}

/// herd7 skips a test whose name it has seen, so each has a number.
fn random_test(number: usize, rng: &mut Rng) -> String {
    let mut text = format!("C random-{number}\n{{}}\n");
    for (thread, statements) in THREADS.into_iter().enumerate() {
        text += &format!("P{thread}(int* x, int* y) {{\n");
        for index in statements {
            text += &random_statement(index, rng);
        }
        text += "}\n";
    }
    text + "exists (x=1 /\\ y=2)\n"
}

fn random_statement(index: usize, rng: &mut Rng) -> String {
    let place = ["x", "y"][rng.usize(..2)];
    let strength = rng.usize(..3);
    let order = |middle| ["relaxed", middle, "seq_cst"][strength];
    match rng.usize(..5) {
        0 | 1 => format!("atomic_store_explicit({place}, {}, memory_order_{});\n", index + 1, order("release")),
        2 | 3 => format!("int r{index} = atomic_load_explicit({place}, memory_order_{});\n", order("acquire")),
        _ => format!("int r{index} = atomic_fetch_add_explicit({place}, 10, memory_order_{});\n", order("acq_rel")),
    }
}
