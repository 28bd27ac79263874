//! The README's commands work, and its picture is the real screen.

use crate::home::Home;
use crate::in_repository;
use crate::pty::{Size, Terminal};

const SIZE: Size = Size { columns: 132, rows: 36 };
const CELL_WIDTH: f64 = 7.8;
const CELL_HEIGHT: f64 = 16.0;
/// From the top of a cell to the line that its letter stands on.
const BASELINE: f64 = 12.0;
const BACKGROUND: &str = "#1b1e24";
const FONT: &str = r#"font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="13""#;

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

/// `UPDATE_PICTURE=1 cargo test picture` makes it anew.
#[test]
fn the_picture_in_the_readme_is_the_real_screen() {
    let home = Home::new();
    let mut terminal = Terminal::start(home.folder(), SIZE, &["sequence-of-updates"], &[]);
    terminal.expect("step 0");
    terminal.send("\r\r\r").expect("step 3").expect("● data=42");
    let picture = picture(terminal.screen());

    let path = in_repository("docs/stepper.svg");
    if std::env::var_os("UPDATE_PICTURE").is_some() {
        std::fs::write(&path, &picture).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == picture, "docs/stepper.svg is out of date");
}

/// A cell of the screen, and where it starts in the picture.
struct Placed<'s> {
    left: f64,
    cell: &'s vt100::Cell,
}

/// The screen as SVG, with a margin of one cell at the sides and half a cell above and below.
fn picture(screen: &vt100::Screen) -> String {
    let width = f64::from(SIZE.columns + 2) * CELL_WIDTH;
    let height = f64::from(SIZE.rows + 1) * CELL_HEIGHT;
    let mut lines = vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0} {height}" {FONT}>"#),
        format!(r#"<rect width="100%" height="100%" rx="8" fill="{BACKGROUND}"/>"#),
    ];

    let style = |placed: &Placed<'_>| (placed.cell.fgcolor(), placed.cell.inverse());
    for row in 0..SIZE.rows {
        let top = (f64::from(row) + 0.5) * CELL_HEIGHT;
        let place = |column| Some(Placed { left: f64::from(column + 1) * CELL_WIDTH, cell: screen.cell(row, column)? });
        let cells: Vec<_> = (0..SIZE.columns).filter_map(place).collect();
        for run in cells.chunk_by(|one, other| style(one) == style(other)) {
            lines.extend(shapes(run, top));
        }
    }
    lines.join("\n") + "\n</svg>\n"
}

/// Cells of one style. Each word is placed and sized by itself, so that the picture does not depend on the font.
fn shapes(run: &[Placed<'_>], top: f64) -> Vec<String> {
    let width = |cells: &[Placed<'_>]| cells.len() as f64 * CELL_WIDTH;
    let Placed { left, cell } = run[0];
    let mut fill = colour(cell.fgcolor());
    let mut shapes = Vec::new();
    if cell.inverse() {
        let width = width(run);
        shapes.push(format!(
            r#"<rect x="{left:.1}" y="{top}" width="{width:.1}" height="{CELL_HEIGHT}" fill="{fill}"/>"#
        ));
        fill = BACKGROUND;
    }

    let baseline = top + BASELINE;
    let words = run.split(|placed| placed.cell.contents().trim().is_empty());
    for word in words.filter(|word| !word.is_empty()) {
        let text: String = word.iter().map(|placed| placed.cell.contents()).collect();
        let text = text.replace('&', "&amp;").replace('<', "&lt;");
        let left = word[0].left;
        let width = width(word);
        shapes
            .push(format!(r#"<text x="{left:.1}" y="{baseline}" textLength="{width:.1}" fill="{fill}">{text}</text>"#));
    }
    shapes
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
