//! The stepper in a real terminal. Each line sends some keys and waits for the screen that answers them.

use std::path::Path;
use std::time::Duration;

use crate::home::Home;
use crate::pty::{Size, Terminal};
use crate::send_signal;

/// Where Linux and macOS keep unsaved walks.
const UNSAVED_FOLDERS: [&str; 2] = ["memorder/unsaved", "Library/Application Support/memorder/unsaved"];
const F5: &str = "\x1b[15~";
const CONTROL_C: &str = "\x03";
const CONTROL_BACKSLASH: &str = "\x1c";

fn start(home: &Home, arguments: &[&str]) -> Terminal {
    Terminal::start(home.folder(), Size { columns: 80, rows: 24 }, arguments, &[("EDITOR", "sh edit.sh")])
}

/// The stepper, once it shows a program's first state.
#[track_caller]
fn open(home: &Home, program: &str) -> Terminal {
    let mut terminal = start(home, &[program]);
    terminal.expect("step 0");
    terminal
}

#[track_caller]
fn assert_restored(terminal: &Terminal) {
    let screen = terminal.screen();
    assert!(!screen.alternate_screen());
    assert!(!screen.hide_cursor());
    assert!(!screen.bracketed_paste());
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
}

fn has_trace_with(folder: &Path, text: &str) -> bool {
    let Ok(entries) = std::fs::read_dir(folder) else { return false };
    let paths = entries.flatten().map(|entry| entry.path());
    let mut traces = paths.filter(|path| path.extension().is_some_and(|extension| extension == "trace"));
    traces.any(|path| std::fs::read_to_string(path).is_ok_and(|trace| trace.contains(text)))
}

#[test]
fn open_step_choose_undo_save_quit_replay() {
    let home = Home::new();
    home.write("taken.trace", "mine");
    let mut terminal = open(&home, "store-buffering");
    terminal.send("\r").expect("step 1");
    terminal.send("l\r").expect("step 2");
    terminal.send("1").expect("reads 1 from a1");
    terminal.send("u").expect("step 2");
    terminal.send("2").expect("reads 0, the initial value");
    terminal.send("2").expect("r1=0 r2=0");

    terminal.send(":save taken.trace\r").expect("That file exists");
    terminal.send("s\r").expect("Saved store-buffering.trace");
    terminal.resize(Size { columns: 160, rows: 48 });
    terminal.expect("Outcomes");
    assert_eq!(terminal.send("q").finish(), 0);

    assert_restored(&terminal);
    assert_eq!(home.read("taken.trace"), "mine");
    home.run(&["replay", "store-buffering.trace"]).says(0, "r1=0 r2=0");
}

#[test]
fn a_walk_that_was_killed_is_offered_back_with_its_branches() {
    let home = Home::new();
    let mut killed = open(&home, "message-passing");
    killed.send("\r\r\ru2:note kept\r").expect("Added to the trace");
    while !UNSAVED_FOLDERS.iter().any(|folder| has_trace_with(&home.path(folder), "kept")) {
        std::thread::sleep(Duration::from_millis(20));
    }
    send_signal("KILL", killed.process_id());
    killed.finish();

    let mut reopened = start(&home, &["message-passing"]);
    reopened.expect("unsaved walk");
    reopened.send("y").expect("kept");
    reopened.send("t").expect("T2 reads a2");
    reopened.send(":quit!\r").finish();

    let mut picker = start(&home, &[]);
    picker.expect("lesson");
    assert!(!picker.screen().contents().contains("unsaved"));
}

#[test]
fn a_signal_restores_the_terminal_and_keeps_the_walk() {
    let home = Home::new();
    let mut terminal = open(&home, "relay");
    terminal.send("\r").expect("step 1");
    send_signal("TERM", terminal.process_id());
    terminal.finish();
    assert_restored(&terminal);

    let mut picker = start(&home, &[]);
    picker.expect("unsaved relay");
    picker.send("\r").expect("step 1");
}

#[test]
fn a_save_that_fails_leaves_the_walk_open() {
    let home = Home::new();
    let mut terminal = open(&home, "relay");
    terminal.send("\r:save no/such/folder.trace\r").expect("Not saved");
    terminal.send("\r").expect("step 2");
}

#[test]
fn a_changed_file_reloads_and_a_what_if_leaves_it_alone() {
    let program = "// Thread 1\nx.store(1, std::memory_order_release);\nx.store(2);\n";
    let home = Home::new();
    home.write("p.cpp", program);
    home.write("edit.sh", "echo 'x.store(4);' >> \"$1\"");

    let mut terminal = open(&home, "p.cpp");
    terminal.send("c").expect("x.store(1, seq_cst)");
    terminal.send("\r").expect("step 1");
    assert_eq!(home.read("p.cpp"), program);

    home.write("p.cpp", program.replace("(2)", "(3)"));
    terminal.expect("x.store(3, seq_cst)").expect("step 1");
    terminal.send("e").expect("x.store(4);");
}

#[test]
fn a_lesson_plays_by_itself() {
    let home = Home::new();
    home.write("c.toml", "autoplay-seconds = 0.01\n[keys]\nplay = [\"f5\"]");
    let mut terminal = start(&home, &["lesson-3", "--config", "c.toml"]);
    terminal.expect("stop 1/");
    terminal.send(F5).expect("end of the trace");
}

#[test]
fn why_tells_what_the_program_allows_from_what_the_walk_has_lost() {
    let home = Home::new();
    let mut terminal = open(&home, "message-passing-relaxed");
    terminal.send("l\r").expect("step 1");
    terminal.send(":why data-race\r");
    terminal.expect("allowed under C++26, but this walk can no longer get there").expect("T2 b1, line");
}

#[test]
fn interrupting_the_editor_leaves_the_stepper_running() {
    for key in [CONTROL_C, CONTROL_BACKSLASH] {
        let home = Home::new();
        home.write("p.cpp", "// Thread 1\nx.store(1);\nx.store(2);\n");
        home.write("edit.sh", "ulimit -c 0; echo 'x.store(4);' >> \"$1\"; echo editing; read line");

        let mut terminal = open(&home, "p.cpp");
        terminal.send("e").expect("editing");
        terminal.send(key).expect("x.store(4);");
        terminal.send("\r").expect("step 1");
        terminal.send("\r").expect("step 2");
        assert_eq!(terminal.send(":quit!\r").finish(), 0);
    }
}
