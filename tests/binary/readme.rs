//! The README's commands work.

use crate::home::Home;
use crate::in_repository;
use crate::pty::{Size, Terminal};

const SIZE: Size = Size { columns: 80, rows: 24 };

#[test]
fn the_commands_in_the_readme_run() {
    let readme = std::fs::read_to_string(in_repository("README.md")).unwrap();
    let commands: Vec<_> = readme
        .lines()
        .filter_map(|line| line.strip_prefix("memorder ").or(line.strip_prefix("cargo run --release -- ")))
        .collect();
    assert!(commands.len() >= 5);

    let home = Home::new();
    for command in commands {
        let words = shell_words::split(command).unwrap();
        let arguments: Vec<&str> = words.iter().map(String::as_str).take_while(|word| *word != ">").collect();
        let ran = home.run(&arguments);
        if ran.err.contains("needs a terminal") {
            let mut terminal = Terminal::start(home.folder(), SIZE, &arguments, &[]);
            terminal.expect("↑↓").send("\x03");
            assert_eq!(terminal.finish(), 0);
        } else {
            assert!(ran.status <= 1 && ran.err.is_empty(), "{command}: {}", ran.err);
        }
    }
}
