//! The stepper in a real terminal.

use portable_pty::PtySize;

use crate::home::Home;
use crate::pty::Terminal;

fn start(home: &Home, arguments: &[&str]) -> Terminal {
    Terminal::start(home.0.path(), (80, 24), arguments, &[("EDITOR", "sh edit.sh")])
}

fn assert_restored(terminal: &Terminal) {
    let screen = terminal.parser.screen();
    assert!(
        !screen.alternate_screen()
            && !screen.hide_cursor()
            && !screen.bracketed_paste()
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
    );
}

#[test]
fn open_step_choose_undo_save_quit_replay() {
    let home = Home::new();
    let mut terminal = start(home.write("taken.trace", "mine"), &["store-buffering"]);
    terminal
        .expect("step 0")
        .send("\r")
        .expect("step 1")
        .send("l\r")
        .expect("step 2")
        .send("1")
        .expect("reads 1 from a1");
    terminal.send("u").expect("step 2").send("2").expect("reads 0, the initial value").send("2").expect("r1=0 r2=0");
    terminal.send(":save taken.trace\r").expect("That file exists").send("s\r").expect("Saved store-buffering.trace");
    terminal.master.resize(PtySize { rows: 48, cols: 160, ..PtySize::default() }).unwrap();
    terminal.parser.screen_mut().set_size(48.try_into().unwrap(), 160.try_into().unwrap());
    assert_eq!(terminal.expect("Execution graph").send("q").finish(), 0);
    assert_restored(&terminal);
    assert_eq!(home.read("taken.trace"), "mine");
    home.run(&["replay", "store-buffering.trace"]).says(0, "r1=0 r2=0");
}

#[test]
fn a_walk_that_was_killed_is_offered_back_with_its_branches() {
    let home = Home::new();
    let mut terminal = start(&home, &["message-passing"]);
    terminal.expect("step 0").send("\r\r\ru2:note kept\r").expect("Added to the trace");
    let holds_note = |folder: &str| {
        std::fs::read_dir(home.path(folder)).into_iter().flatten().flatten().any(|file| {
            file.path().extension().is_some_and(|end| end == "trace")
                && std::fs::read_to_string(file.path()).is_ok_and(|text| text.contains("kept"))
        })
    };
    while !holds_note("memorder/unsaved") && !holds_note("Library/Application Support/memorder/unsaved") {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    std::process::Command::new("kill")
        .args(["-KILL", &terminal.child.process_id().unwrap().to_string()])
        .status()
        .unwrap();
    terminal.finish();
    start(&home, &["message-passing"])
        .expect("unsaved walk")
        .send("y")
        .expect("kept")
        .send("t")
        .expect("T2 reads a2")
        .send(":quit!\r")
        .finish();
    assert!(!start(&home, &[]).expect("lesson").parser.screen().contents().contains("unsaved"));
}

#[test]
fn a_signal_restores_the_terminal_and_keeps_the_walk() {
    let home = Home::new();
    let mut terminal = start(&home, &["relay"]);
    terminal.expect("step 0").send("\r").expect("step 1");
    std::process::Command::new("kill").arg(terminal.child.process_id().unwrap().to_string()).status().unwrap();
    terminal.finish();
    assert_restored(&terminal);
    start(&home, &[]).expect("unsaved relay").send("\r").expect("step 1");
}

#[test]
fn a_save_that_fails_leaves_the_walk_open() {
    start(&Home::new(), &["relay"])
        .expect("step 0")
        .send("\r:save no/such/folder.trace\r")
        .expect("Not saved")
        .send("\r")
        .expect("step 2");
}

#[test]
fn a_changed_file_reloads_and_a_what_if_leaves_it_alone() {
    let (home, program) = (Home::new(), "// Thread 1\nx.store(1, std::memory_order_release);\nx.store(2);\n");
    let mut terminal = start(home.write("p.cpp", program).write("edit.sh", "echo 'x.store(4);' >> \"$1\""), &["p.cpp"]);
    terminal.expect("step 0").send("c").expect("x.store(1, seq_cst)").send("\r").expect("step 1");
    assert_eq!(home.read("p.cpp"), program);
    home.write("p.cpp", program.replace("(2)", "(3)"));
    terminal.expect("x.store(3, seq_cst)").expect("step 1").send("e").expect("x.store(4);");
}

#[test]
fn a_lesson_plays_by_itself() {
    let home = Home::new();
    start(
        home.write("c.toml", "autoplay-seconds = 0.01\n[keys]\nplay = [\"f5\"]"),
        &["lesson-3", "--config", "c.toml"],
    )
    .expect("stop 1/")
    .send("\x1b[15~")
    .expect("end of the trace");
}

#[test]
fn why_tells_what_the_program_allows_from_what_the_walk_has_lost() {
    let home = Home::new();
    let mut terminal = start(&home, &["message-passing-relaxed"]);
    terminal.expect("step 0").send("l\r").expect("step 1").send(":why data-race\r");
    terminal.expect("allowed under C++26, but this walk can no longer get there").expect("T2 b1, line");
}

#[test]
fn interrupting_the_editor_leaves_the_stepper_running() {
    for key in ["\x03", "\x1c"] {
        let home = Home::new();
        home.write("p.cpp", "// Thread 1\nx.store(1);\nx.store(2);\n");
        home.write("edit.sh", "ulimit -c 0; echo 'x.store(4);' >> \"$1\"; echo editing; read line");
        let mut terminal = start(&home, &["p.cpp"]);
        terminal.expect("step 0").send("e").expect("editing").send(key).expect("x.store(4);");
        assert_eq!(terminal.send("\r").expect("step 1").send("\r").expect("step 2").send(":quit!\r").finish(), 0);
    }
}
