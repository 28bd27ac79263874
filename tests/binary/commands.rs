//! The batch commands: their output, their files and their exit statuses.

use crate::home::Home;
use crate::in_repository;

#[test]
fn without_a_terminal_the_stepper_names_the_other_commands() {
    let ran = Home::new().run(&["relay"]);
    ["memorder run", "memorder check", "memorder replay"].iter().for_each(|command| ran.says(2, command));
}

#[test]
fn one_bad_file_does_not_stop_the_others() {
    let ran =
        Home::new().write("bad", "int main( {").run(&["check", "--format", "json", "early-store", "bad", "volatile"]);
    let reports = ran.json();
    assert_eq!((ran.status, reports.len()), (2, 3));
    assert_eq!((&reports[0]["executions"], &reports[0]["outcomes"][3]["needs"]), (&4.into(), &"load-buffering".into()));
    assert!(reports[1]["error"].as_str().unwrap().starts_with("line 1, column 11"));
    assert_eq!(reports[2]["findings"][0]["kind"], "data-race");
}

#[test]
fn a_search_that_is_cut_short_never_claims_that_nothing_is_wrong() {
    let home = Home::new();
    home.run(&["check", "long-counter", "--time-limit", "0.05"]).says(3, "INCOMPLETE: the time limit");
    home.check("std::atomic<unsigned> n; void f() { for (;;) n++; }").says(3, "seems to have no bound");
}

#[test]
fn the_results_are_the_same_for_any_number_of_jobs() {
    let program = "std::atomic<int> x, y; int d; int main() { std::jthread t[4]; for (int i = 0; i < 4; i++) t[i] = std::jthread([i] {
        int r = (i % 2 ? x : y).load(std::memory_order_relaxed); (i % 2 ? y : x).store(i + 1, std::memory_order_relaxed); if (r == 3) d++; }); }";
    let home = Home::new();
    let checked = |jobs| {
        (
            home.write("p.cpp", program)
                .run(&["check", "p.cpp", "--format", "json", "--witnesses", "w", "--jobs", jobs])
                .out,
            home.read("w/p-outcome-3.trace"),
        )
    };
    assert_eq!(checked("1"), checked("4"));
}

#[test]
fn the_herd_format_follows_the_quantifier_and_the_filter() {
    let home = Home::new();
    let test =
        home.run(&["samples", "herd-style"]).out.replace("exists", "locations [flag;]\nfilter (1:r0=1)\n~exists");
    let expected = "Test herd-style Forbidden\nStates 1\n1:r0=1; 1:r1=1; [flag]=1;\nOk\nWitnesses\nPositive: 1 Negative: 0\nCondition ~exists (1:r0=1 /\\ 1:r1=0)\nObservation herd-style Never 0 1\n\n";
    assert_eq!(home.write("t", test).run(&["check", "--format", "herd", "t"]).out, expected);
}

#[test]
fn a_seed_repeats_a_run_and_a_save_replaces_nothing_unasked() {
    let home = Home::new();
    for name in ["a.trace", "b.trace"] {
        assert_eq!(home.run(&["run", "long-counter", "--seed", "1", "--save", name]).out, "10000\n");
    }
    assert_eq!(home.read("a.trace"), home.read("b.trace"));
    home.run(&["run", "relay", "--save", "a.trace"]).says(2, "--force");
    assert_eq!(home.run(&["replay", "--format", "json", "a.trace"]).json()[0]["output"], "10000\n");
}

#[test]
fn a_trace_of_format_1_opens_whole() {
    let report = &Home::new()
        .run(&["replay", "--format", "json", &in_repository("tests/fixtures/format-1/first.trace")])
        .json()[0];
    assert_eq!(
        (&report["expectations"], &report["failed"], &report["finished"]),
        (&6.into(), &serde_json::json!([]), &true.into()),
        "{report}"
    );
}

#[test]
fn a_bad_trace_is_refused_with_its_line_and_the_reason() {
    let home = Home::new();
    let replay = |text: String| home.write("t", text).run(&["replay", "t"]);
    let trace = |commands: &str| {
        format!("memorder trace 1\n| // Thread 1\n| x.store(1); r1 = x.load();\nstep T1\n{commands}\nend\n")
    };
    replay(trace("step T1 reads init"))
        .says(2, "line 5: `step T1 reads init` is refused. Forbidden by write-read coherence");
    replay(trace("step T1\nexpect r1 == 0")).says(1, "FAILED line 6");
    replay(trace("ask Can it read 0? => yes: step T1 reads 0")).says(1, "FAILED line 5");
    replay(trace("save /tmp/x")).says(2, "line 5: `save /tmp/x` is not a command");
    replay(trace("").replace("end", "")).says(2, "cut short");
    replay(trace("").replace("trace 1", "trace 3")).says(2, "newer memorder");
}

#[test]
fn why_gives_each_verdict_with_its_argument() {
    let why = |sample, condition, model| {
        Home::new().run(&["why", sample, condition, "--model", model, "--format", "json"]).json().remove(0)
    };
    let cases = [
        ("store-buffering", "r1 == 0 && r2 == 0", "c++26", "allowed", "reads 0, the initial value"),
        ("store-buffering-seq-cst", "r1 == 0 && r2 == 0", "c++26", "forbidden", "single total order S"),
        ("order-against-time", "r1 == 1 && r2 == 0 && flag == 2", "c++26", "allowed", "C < D < E < A"),
        ("exchange-loop", "product == 2", "c++26", "forbidden", "atomicity"),
        ("early-store", "r1 == 1 && r2 == 1", "rc11", "forbidden", "ban on load buffering"),
        ("out-of-thin-air", "r1 == 42", "c++11", "thin-air", "does not recommend"),
        (
            "message-passing-relaxed",
            "data-race",
            "c++26",
            "allowed",
            "line 6 from relaxed to release and line 10 from relaxed to acquire",
        ),
    ];
    for (sample, condition, model, verdict, reason) in cases {
        let answer = why(sample, condition, model);
        assert!(answer["verdict"] == verdict && answer["explanation"].as_str().unwrap().contains(reason), "{answer}");
    }
    Home::new().run(&["why", "store-buffering", "r9 == 0"]).says(2, "`r9` is not one of the final values");
}

#[test]
fn compare_gives_the_rule_behind_each_difference() {
    Home::new()
        .run(&["compare", "order-against-time"])
        .says(0, "Not under C++11/14/17. Forbidden by the single total order S");
    Home::new().run(&["compare", "sequence-own-store"]).says(1, "release sequence that a2 heads");
}

#[test]
fn users_text_stays_text_in_every_export() {
    let home = Home::new();
    home.write("t", "memorder trace 1\nname <b>&\"\\\n| int main() { puts(\"<&\\\"\\\\\x1b\"); } // ```\nstep main\nnote <script>*x*\x1b[2J\nend\n");
    for (format, escaped) in [
        ("dot", r#"<b>&amp;\"\\"#),
        ("svg", "&lt;b&gt;&amp;&quot;\\"),
        ("tikz", r"\symbol{38}\symbol{34}\symbol{92}"),
        ("markdown", r"\<script\>\*x\*"),
    ] {
        let ran = home.run(&["export", "t", "--format", format]);
        ran.says(0, escaped);
        assert!(!ran.out.contains('\x1b'));
    }
    assert!(!home.run(&["replay", "t"]).out.contains('\x1b'));
}

#[test]
fn the_config_is_created_once_and_then_used() {
    let home = Home::new();
    home.run(&["config", "--init", "--config", "c.toml"]).says(0, "Created");
    home.run(&["config", "--init", "--config", "c.toml"]).says(2, "exists already");
    home.write("c.toml", home.read("c.toml").replace("model = \"c++26\"", "model = \"sc\""));
    home.run(&["check", "relay", "--config", "c.toml"]).says(0, "relay: SC");
    home.run(&["check", "relay", "--config", "c.toml", "--model", "rc11"]).says(0, "relay: RC11");
    home.run(&["completions", "bash"]).says(0, "--load-buffering");
    home.run(&["man"]).says(0, "MEMORDER CHECK");
}

#[test]
fn compare_does_not_count_on_a_search_that_was_cut_short() {
    Home::new()
        .run(&["compare", "long-counter", "--time-limit", "0.05"])
        .says(3, "whether they differ on more is unknown");
}

/// Sends the signal once `check` has begun a search that cannot end, and gives the report of that search.
#[cfg(unix)]
fn report_after_signal(setup: &str, signal: &str, seconds: &str) -> serde_json::Value {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let home = Home::new();
    let mut child = Command::new("sh")
        .args([
            "-c",
            &format!("{setup} exec \"$0\" check --format json relay long-counter --time-limit {seconds}"),
            env!("CARGO_BIN_EXE_memorder"),
        ])
        .envs(["HOME", "XDG_CONFIG_HOME"].map(|name| (name, home.0.path())))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut reports = BufReader::new(child.stdout.take().unwrap()).lines();
    reports.next().unwrap().unwrap();
    Command::new("kill").args(["-s", signal, &child.id().to_string()]).status().unwrap();
    let report = serde_json::from_str(&reports.next().unwrap().unwrap()).unwrap();
    child.wait().unwrap();
    report
}

#[cfg(unix)]
#[test]
fn a_signal_stops_the_search_unless_it_was_ignored_at_the_start() {
    assert_eq!(report_after_signal("trap '' HUP;", "HUP", "0.5")["incomplete_because"], "the time limit was reached");
    assert_eq!(report_after_signal("trap '' INT;", "INT", "0.5")["incomplete_because"], "the time limit was reached");
    assert_eq!(report_after_signal("trap '' HUP;", "TERM", "60")["incomplete_because"], "it was interrupted");
}
