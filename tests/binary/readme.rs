//! The README's commands work, and its picture is the real screen.

use std::fmt::Write;

use crate::home::Home;
use crate::in_repository;
use crate::pty::Terminal;

const SIZE: (u16, u16) = (132, 36);
const CELL: (f64, f64) = (7.8, 16.0);

#[test]
fn the_commands_in_the_readme_run() {
    let (home, readme) = (Home::new(), std::fs::read_to_string(in_repository("README.md")).unwrap());
    let commands: Vec<_> = readme
        .lines()
        .filter_map(|line| line.strip_prefix("memorder ").or(line.strip_prefix("cargo run --release -- ")))
        .collect();
    assert!(commands.len() >= 5);
    for command in commands {
        let words = shell_words::split(command).unwrap();
        let words: Vec<&str> = words.iter().map(String::as_str).take_while(|word| *word != ">").collect();
        match home.run(&words) {
            ran if ran.err.contains("needs a terminal") => {
                assert_eq!(Terminal::start(home.0.path(), SIZE, &words, &[]).expect("↑↓").send("\x03").finish(), 0)
            }
            ran => assert!(ran.status <= 1 && ran.err.is_empty(), "{command}: {}", ran.err),
        }
    }
}

fn colour(colour: vt100::Color) -> &'static str {
    match colour {
        vt100::Color::Idx(2) => "#7fd38a",
        vt100::Color::Idx(3) => "#f0c674",
        vt100::Color::Idx(6) => "#6cc7e0",
        vt100::Color::Idx(9) => "#ff8080",
        vt100::Color::Idx(13) => "#e49bf0",
        vt100::Color::Idx(245) => "#8a919c",
        _ => "#e2e5ea",
    }
}

/// Each word is placed and sized by itself, so that the picture does not depend on the reader's font.
fn picture(screen: &vt100::Screen) -> String {
    let (width, height) = (f64::from(SIZE.0 + 2) * CELL.0, f64::from(SIZE.1 + 1) * CELL.1);
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0} {height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="13">"#
    );
    svg += "\n<rect width=\"100%\" height=\"100%\" rx=\"8\" fill=\"#1b1e24\"/>\n";
    for row in 0..SIZE.1 {
        let (cells, top): (Vec<_>, _) = (
            (1..).zip((0..SIZE.0).filter_map(|column| screen.cell(row, column))).collect(),
            (f64::from(row) + 0.5) * CELL.1,
        );
        for run in
            cells.chunk_by(|(_, one), (_, other)| (one.fgcolor(), one.inverse()) == (other.fgcolor(), other.inverse()))
        {
            let (left, first) = (f64::from(run[0].0) * CELL.0, run[0].1);
            if first.inverse() {
                writeln!(
                    svg,
                    r#"<rect x="{left:.1}" y="{top}" width="{:.1}" height="{}" fill="{}"/>"#,
                    run.len() as f64 * CELL.0,
                    CELL.1,
                    colour(first.fgcolor())
                )
                .unwrap();
            }
            let fill = if first.inverse() { "#1b1e24" } else { colour(first.fgcolor()) };
            let is_blank = |(_, cell): &(i32, &vt100::Cell)| cell.contents().trim().is_empty();
            for word in run.split(is_blank).filter(|word| !word.is_empty()) {
                let text = word
                    .iter()
                    .map(|(_, cell)| cell.contents())
                    .collect::<String>()
                    .replace('&', "&amp;")
                    .replace('<', "&lt;");
                writeln!(
                    svg,
                    r#"<text x="{:.1}" y="{}" textLength="{:.1}" fill="{fill}">{text}</text>"#,
                    f64::from(word[0].0) * CELL.0,
                    top + 12.0,
                    word.len() as f64 * CELL.0
                )
                .unwrap();
            }
        }
    }
    svg + "</svg>\n"
}

/// `UPDATE_PICTURE=1 cargo test picture` makes it anew.
#[test]
fn the_picture_in_the_readme_is_the_real_screen() {
    let (home, path) = (Home::new(), in_repository("docs/stepper.svg"));
    let mut terminal = Terminal::start(home.0.path(), SIZE, &["sequence-of-updates"], &[]);
    let picture =
        picture(terminal.expect("step 0").send("\r\r\r").expect("step 3").expect("● data=42").parser.screen());
    if std::env::var_os("UPDATE_PICTURE").is_some() {
        std::fs::write(&path, &picture).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == picture, "docs/stepper.svg is out of date");
}
