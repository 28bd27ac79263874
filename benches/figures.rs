//! Measures every figure in `docs/performance.md` on the real binary: `cargo bench [-- PART…]`, where a part is
//! `search`, `litmus`, `memory`, `scaling` or `stepper`. `genmc` and `herd7` are measured too if they are on `PATH`.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/binary/pty.rs"]
mod pty;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use pty::Terminal;

const MEMORDER: &str = env!("CARGO_BIN_EXE_memorder");
const RC11: [&str; 5] = ["check", "--model", "rc11", "--jobs", "1"];
const REPEATS: usize = 7;
const PEER_REPEATS: usize = 2;
const KEYS: usize = 500;

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut files: Vec<_> = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|own| own == extension))
        .collect();
    files.sort();
    files
}

/// The best time of the whole process in seconds, and what it printed. `None` if there is no such program.
fn timed(program: &str, arguments: &[&str], inputs: &[PathBuf], repeats: usize) -> Option<(f64, String)> {
    let once = |_| {
        let start = Instant::now();
        let output = Command::new(program).args(arguments).args(inputs).output().ok()?;
        let (time, text) =
            (start.elapsed(), String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned());
        assert!(matches!(output.status.code(), Some(0 | 1)), "{program} failed: {text}");
        Some((time.as_secs_f64(), text))
    };
    best((0..repeats).map_while(once))
}

fn best(runs: impl Iterator<Item = (f64, String)>) -> Option<(f64, String)> {
    runs.min_by(|first, second| first.0.total_cmp(&second.0))
}

/// A number from a process's entry in `/proc`, which only Linux has.
fn process_figure(process: u32, file: &str, pick: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    pick(&std::fs::read_to_string(format!("/proc/{process}/{file}")).ok()?)
}

fn peak_megabytes(arguments: &[&str], input: &Path) -> f64 {
    let mut child = Command::new(MEMORDER).args(arguments).arg(input).stdout(Stdio::null()).spawn().unwrap();
    let mut peak = f64::NAN;
    while child.try_wait().unwrap().is_none() {
        peak = process_figure(child.id(), "status", |status| {
            status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse().ok()
        })
        .unwrap_or(peak);
        std::thread::sleep(Duration::from_micros(200));
    }
    peak / 1024.0
}

fn first_number(text: &str) -> &str {
    text.split(|c: char| !c.is_ascii_digit()).find(|word| !word.is_empty()).unwrap_or("?")
}

fn search() {
    println!(
        "| program | executions | GenMC's | GenMC, s | memorder, s | speed-up | default model | 2 jobs | peak MB |"
    );
    let mut ratios = Vec::new();
    for path in files(&in_repository("benches/programs"), "c") {
        let input = std::slice::from_ref(&path);
        // Taking turns spreads a slow spell of the machine over all three.
        let turns: Vec<_> = (0..REPEATS)
            .map(|_| {
                [&RC11[..], &["check", "--jobs", "1"], &["check", "--model", "rc11", "--jobs", "2"]]
                    .map(|arguments| timed(MEMORDER, arguments, input, 1).unwrap())
            })
            .collect();
        let [(alone, report), (default, _), (shared, shared_report)] =
            [0, 1, 2].map(|which| best(turns.iter().map(|turn| turn[which].clone())).unwrap());
        assert_eq!(report, shared_report);
        let (peer, log) = timed("genmc", &["--rc11", "--disable-estimation"], input, PEER_REPEATS)
            .unwrap_or((f64::NAN, String::new()));
        let (executions, theirs) = (
            report.lines().find(|line| line.contains("search is complete")).unwrap_or(""),
            log.split("explored:").nth(1).unwrap_or(""),
        );
        let (name, peak) = (path.file_name().unwrap().display(), peak_megabytes(&RC11, &path));
        println!(
            "| `{name}` | {} | {} | {peer:.2} | {alone:.3} | {:.1} | {:.2} | {:.2} | {peak:.0} |",
            first_number(executions),
            first_number(theirs),
            peer / alone,
            default / alone,
            alone / shared
        );
        ratios.push(peer / alone);
    }
    println!("geometric mean of the speed-ups: {:.1}", ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64));
}

/// herd7 skips a test whose name it has seen, so each has a number.
fn random_litmus_test(number: usize, rng: &mut fastrand::Rng) -> String {
    let mut statement = |index: usize| {
        let (place, order) = (["x", "y"][rng.usize(..2)], rng.usize(..3));
        match rng.usize(..5) {
            0 | 1 => format!(
                "atomic_store_explicit({place}, {}, memory_order_{});",
                index + 1,
                ["relaxed", "release", "seq_cst"][order]
            ),
            2 | 3 => format!(
                "int r{index} = atomic_load_explicit({place}, memory_order_{});",
                ["relaxed", "acquire", "seq_cst"][order]
            ),
            _ => format!(
                "int r{index} = atomic_fetch_add_explicit({place}, 10, memory_order_{});",
                ["relaxed", "acq_rel", "seq_cst"][order]
            ),
        }
    };
    let threads: String = [0..2, 2..4, 4..5]
        .into_iter()
        .enumerate()
        .map(|(number, indices)| {
            format!(
                "P{number}(int* x, int* y) {{\n{}\n}}\n",
                indices.map(&mut statement).collect::<Vec<_>>().join("\n")
            )
        })
        .collect();
    format!("C random-{number}\n{{}}\n{threads}exists (x=1 /\\ y=2)\n")
}

/// `LITMUS_FOLDER` names tests to use in place of random ones.
fn litmus(scratch: &Path) {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..328).for_each(|number| {
        std::fs::write(scratch.join(format!("{number}.litmus")), random_litmus_test(number, &mut rng)).unwrap()
    });
    let tests = files(&std::env::var_os("LITMUS_FOLDER").map_or(scratch.into(), PathBuf::from), "litmus");
    let (own, peer) = (
        timed(MEMORDER, &RC11, &tests, REPEATS).unwrap().0,
        timed("herd7", &["-model", "rc11.cat"], &tests, PEER_REPEATS).map_or(f64::NAN, |run| run.0),
    );
    println!("{} litmus tests: memorder {own:.3} s, herd7 {peer:.1} s, {:.0} times", tests.len(), peer / own);
    println!(
        "three-writers.litmus: {:.3} s",
        timed(MEMORDER, &RC11, &[in_repository("benches/programs/three-writers.litmus")], REPEATS).unwrap().0
    );
}

fn variant(scratch: &Path, original: &str, changes: &[(&str, &str)]) -> PathBuf {
    let (path, text) = (scratch.join("variant.cpp"), std::fs::read_to_string(in_repository(original)).unwrap());
    std::fs::write(&path, changes.iter().fold(text, |text, (old, new)| text.replace(old, new))).unwrap();
    path
}

fn memory(scratch: &Path) {
    for (name, small, large) in [("updates.c", "N 8", "N 9"), ("ping-pong.c", "ROUNDS 6", "ROUNDS 7")] {
        let peaks = [small, large].map(|size| {
            peak_megabytes(&RC11, &variant(scratch, &format!("benches/programs/{name}"), &[(small, size)]))
        });
        println!("{name}: {:.0} MB with {small}, {:.0} MB with {large}", peaks[0], peaks[1]);
    }
}

fn scaling(scratch: &Path) {
    let trace = scratch.join("counter.trace");
    for order in ["relaxed", "seq_cst"] {
        let [small, large] = ["= 1000", "= 10000"].map(|rounds| {
            let program = variant(scratch, "samples/long-counter.cpp", &[("relaxed", order), ("= 1000", rounds)]);
            timed(
                MEMORDER,
                &["run", "--seed", "1", "--force", "--save", trace.to_str().unwrap()],
                std::slice::from_ref(&program),
                1,
            );
            let measure = |arguments: &[&str], input: &PathBuf| {
                (
                    timed(MEMORDER, arguments, std::slice::from_ref(input), REPEATS).unwrap().0,
                    peak_megabytes(arguments, input),
                )
            };
            [measure(&["run", "--seed", "1"], &program), measure(&["replay"], &trace)]
        });
        for ((name, small), large) in ["run", "replay"].iter().zip(small).zip(large) {
            println!(
                "| `{name}`, {order} | {:.3} s, {:.0} MB | {:.3} s, {:.0} MB | {:.1} | {:.1} |",
                small.0,
                small.1,
                large.0,
                large.1,
                large.0 / small.0,
                large.1 / small.1
            );
        }
    }
}

/// The pause between keys is long enough for the background search to be running when the next one comes.
fn key_latencies(terminal: &mut Terminal, step: usize) -> Vec<f64> {
    let mut press = |(key, shown): (&str, usize)| {
        std::thread::sleep(Duration::from_millis(60));
        let start = Instant::now();
        terminal.send(key).expect(&format!("step {shown} "));
        start.elapsed().as_secs_f64() * 1e3
    };
    let mut latencies: Vec<f64> =
        [("u", step - 1), ("\r", step)].into_iter().cycle().take(KEYS).map(&mut press).collect();
    latencies.sort_by(f64::total_cmp);
    latencies
}

fn stepper(scratch: &Path) {
    for order in ["relaxed", "seq_cst"] {
        let (program, start) = (variant(scratch, "samples/long-counter.cpp", &[("relaxed", order)]), Instant::now());
        let mut terminal = Terminal::start(scratch, (160, 48), &[program.to_str().unwrap()], &[]);
        terminal.expect("step 0 ");
        print!("| {order} | {:.1} |", start.elapsed().as_secs_f64() * 1e3);
        for (more, step) in [(100, 100), (4900, 5000), (5000, 10_000)] {
            let latencies =
                key_latencies(terminal.send(&format!(":run {more}\r")).expect(&format!("step {step} ")), step);
            print!(" {:.1}, {:.1} |", latencies[KEYS / 2], latencies[KEYS * 99 / 100]);
        }
        let start = Instant::now();
        terminal.send("M").expect("RC11");
        print!(" {:.0} |", start.elapsed().as_secs_f64() * 1e3);
        let process = terminal.expect("(partial: ").child.process_id().unwrap();
        let ticks = |pause| {
            std::thread::sleep(Duration::from_secs(pause));
            process_figure(process, "stat", |stat| {
                stat.split_whitespace().skip(13).take(2).map(|ticks| ticks.parse::<f64>().ok()).sum()
            })
            .unwrap_or(f64::NAN)
        };
        println!(" {} ticks in 3 idle seconds |", -ticks(2) + ticks(3));
    }
}

/// It is given a scratch folder.
type Part = fn(&Path);

fn main() {
    let (scratch, chosen): (_, Vec<String>) =
        (tempfile::tempdir().unwrap(), std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect());
    let parts: [(&str, Part); 5] =
        [("search", |_| search()), ("litmus", litmus), ("memory", memory), ("scaling", scaling), ("stepper", stepper)];
    for (name, part) in
        parts.into_iter().filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|word| word == name))
    {
        println!("\n{name}");
        part(scratch.path());
    }
}
