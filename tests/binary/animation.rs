//! The animation in the README is the real screen. `UPDATE_PICTURE=1 cargo test animation` makes it anew.

use crate::home::Home;
use crate::in_repository;
use crate::pty::{Size, Terminal};

const SIZE: Size = Size { columns: 80, rows: 24 };
const CELL_WIDTH: f64 = 7.8;
const CELL_HEIGHT: f64 = 16.0;
/// From the top of a cell to the line that its letter stands on.
const BASELINE: f64 = 12.0;
const BACKGROUND: &str = "#1b1e24";
const FONT: &str = r#"font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="13""#;

/// A key, the words that tell that its screen has come, and for how many seconds that stays.
type Shot = (&'static str, &'static str, u32);

const SAMPLE: &str = "sequence-of-updates";
const SHOTS: [Shot; 7] = [
    ("", "step 0", 2),
    ("\r", "step 1", 2),
    ("\r", "step 2", 3),
    ("\r", "step 3", 4),
    ("\r", "step 4", 2),
    ("j", "Not allowed", 3),
    ("w", "Why", 7),
];

#[test]
fn the_animation_in_the_readme_is_the_real_screen() {
    let home = Home::new();
    let mut terminal = Terminal::start(home.folder(), SIZE, &[SAMPLE], &[]);
    let width = f64::from(SIZE.columns + 2) * CELL_WIDTH;
    let height = f64::from(SIZE.rows + 1) * CELL_HEIGHT;
    let mut lines = vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0} {height}" {FONT}>"#),
        format!(r#"<rect width="100%" height="100%" rx="8" fill="{BACKGROUND}"/>"#),
    ];
    for (index, (key, words, _)) in SHOTS.into_iter().enumerate() {
        terminal.send(key).expect(words);
        lines.push(opening(index));
        lines.extend(frame(terminal.screen()));
        lines.push("</g>".into());
    }
    let picture = lines.join("\n") + "\n</svg>\n";

    let path = in_repository("docs/stepper.svg");
    if std::env::var_os("UPDATE_PICTURE").is_some() {
        std::fs::write(&path, &picture).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == picture, "docs/stepper.svg is out of date");
}

/// A group that is visible in its turn. A viewer that does not animate shows the last.
fn opening(index: usize) -> String {
    let seconds = |shots: &[Shot]| f64::from(shots.iter().map(|(_, _, seconds)| seconds).sum::<u32>());
    let total = seconds(&SHOTS);
    let times = format!("0;{:.3};{:.3}", seconds(&SHOTS[..index]) / total, seconds(&SHOTS[..=index]) / total);
    let at_rest = if index + 1 == SHOTS.len() { "visible" } else { "hidden" };
    let turn = format!(r#"values="hidden;visible;hidden" keyTimes="{times}" dur="{total}s" repeatCount="indefinite""#);
    format!(r#"<g visibility="{at_rest}"><animate attributeName="visibility" calcMode="discrete" {turn}/>"#)
}

/// A cell of the screen, and where it starts in the picture.
struct Placed<'s> {
    left: f64,
    cell: &'s vt100::Cell,
}

/// With a margin of one cell at the sides and half a cell above and below.
fn frame(screen: &vt100::Screen) -> Vec<String> {
    let mut lines = Vec::new();
    let style = |placed: &Placed<'_>| (placed.cell.fgcolor(), placed.cell.inverse());
    for row in 0..SIZE.rows {
        let top = (f64::from(row) + 0.5) * CELL_HEIGHT;
        let place = |column| Some(Placed { left: f64::from(column + 1) * CELL_WIDTH, cell: screen.cell(row, column)? });
        let cells: Vec<_> = (0..SIZE.columns).filter_map(place).collect();
        for run in cells.chunk_by(|one, other| style(one) == style(other)) {
            lines.extend(shapes(run, top));
        }
    }
    lines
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
        fill = BACKGROUND.into();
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

fn colour(colour: vt100::Color) -> String {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    match colour {
        vt100::Color::Idx(2) => "#7fd38a".into(),
        vt100::Color::Idx(3) => "#f0c674".into(),
        vt100::Color::Idx(6) => "#6cc7e0".into(),
        vt100::Color::Idx(9) => "#ff8080".into(),
        vt100::Color::Idx(13) => "#e49bf0".into(),
        // The cube of 6 by 6 by 6 colours, and then the greys.
        vt100::Color::Idx(index @ 16..232) => {
            let [red, green, blue] = [36, 6, 1].map(|stride| level((index - 16) / stride % 6));
            format!("#{red:02x}{green:02x}{blue:02x}")
        }
        vt100::Color::Idx(index @ 232..) => format!("#{0:02x}{0:02x}{0:02x}", 8 + 10 * (index - 232)),
        _ => "#e2e5ea".into(),
    }
}
