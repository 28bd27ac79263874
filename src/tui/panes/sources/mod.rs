//! Each thread's code, side by side. `main` is a single line above them while it only starts and joins the others.
//!
//! This file shares the width out, `column` lays out one thread, and `code` shortens, colours and wraps one line.

mod code;
mod column;

use ratatui::layout::Rect;

use self::code::Brevity;
use self::column::{Column, Style};
use super::emphasis::has_keys;
use super::rows::Need;
use crate::scene::sources::Thread;
use crate::scene::{Scene, SourcesExtent};
use crate::tui::pane::Pane;
use crate::tui::sheet::{Hit, Sheet};
use crate::tui::view::{Scroll, View};

const NARROWEST: usize = 20;
const COMFORTABLE: usize = 30;
const MOST_SQUEEZED: usize = 4;
/// Each column must have so much for `main` to get one when it has work of its own, and when it has none.
const WITH_BUSY_MAIN: usize = 26;
const WITH_ROUTINE_MAIN: usize = 50;
const WITH_LINE_NUMBERS: usize = 34;
/// Functions are shown with their headings, braces and empty lines if that takes no more than one row in so many.
const ROWS_FOR_WHOLE_FUNCTIONS: usize = 3;
/// The names of steps may have one column of a thread's for so many.
const COLUMNS_PER_LETTER: usize = 6;
const FEWEST_LINES: usize = 3;

/// Four are squeezed in if they can be. More have to be comfortable.
fn fitting(width: usize) -> usize {
    (width / NARROWEST).clamp(1, MOST_SQUEEZED).max(width / COMFORTABLE)
}

pub fn extent(view: &View, screen: Rect) -> SourcesExtent {
    let threads = fitting(screen.width.into());
    SourcesExtent { threads, lines: view.window(Pane::Sources, screen.height.into()) }
}

/// `room` is all that the panes have.
pub fn need(scene: &Scene, view: &View, room: Rect) -> Need {
    let spread = Spread::new(scene, view, room.width.into());
    let is_ample = |rows: usize| rows * ROWS_FOR_WHOLE_FUNCTIONS <= room.height.into();
    let wanted = spread.rows(&spread.best_columns(is_ample));
    Need { least: wanted.min(spread.rows_above_code() + FEWEST_LINES), wanted }
}

pub fn layout(scene: &Scene, view: &View, area: Rect) -> Sheet {
    let spread = Spread::new(scene, view, area.width.into());
    let columns = spread.best_columns(|rows| rows <= area.height.into());
    let mut sheet = Sheet::new(area);
    let mut rest = area;
    if let Some(main) = spread.strip {
        let strip = Rect { height: 1, ..area };
        sheet.hit(strip, Hit::Thread(main.id));
        sheet.add(column::strip(main, strip));
        rest = Rect { y: strip.bottom(), height: area.height - 1, ..area };
    }

    let mut sheets = Vec::new();
    for (index, column) in columns.iter().enumerate() {
        let own = Rect { width: column.width as u16, ..rest };
        rest.x = own.right();
        sheet.hit(own, Hit::Thread(column.thread.id));
        sheets.push(column.layout(own, spread.hidden_beside(index, columns.len())));
    }
    let with_pointer = sheets.iter_mut().zip(&columns).filter(|(_, column)| column.shows_next_step());
    with_pointer.rev().any(|(own, _)| own.remark("▶ = next step"));
    sheets.into_iter().for_each(|own| sheet.add(own));

    let threads = scene.sources.main.iter().chain(scene.sources.threads.items());
    for cursor in threads.filter_map(|thread| thread.cursor) {
        sheet.report(Scroll::Rows(Pane::Sources, cursor));
    }
    sheet
}

/// Which threads get a column.
struct Spread<'s> {
    strip: Option<&'s Thread>,
    threads: Vec<&'s Thread>,
    /// How many are out of sight on the left, and on the right.
    hidden: (usize, usize),
    width: usize,
    is_browsed: bool,
}

impl<'s> Spread<'s> {
    fn new(scene: &'s Scene, view: &View, width: usize) -> Self {
        let sources = &scene.sources;
        let is_browsed = has_keys(scene, view, Pane::Sources);
        let share = width / (sources.threads.items().len() + 1);
        let are_others_done = sources.threads.items().iter().all(Thread::is_done);
        let has_column = |main: &&Thread| match main.is_routine {
            _ if is_browsed && main.cursor.is_some() => true,
            true => share >= WITH_ROUTINE_MAIN,
            false => share >= WITH_BUSY_MAIN || (share >= NARROWEST && are_others_done),
        };
        let main = sources.main.as_ref().filter(has_column);

        let others = sources.threads.narrowed(fitting(width) - usize::from(main.is_some()));
        Self {
            strip: sources.main.as_ref().filter(|_| main.is_none()),
            threads: main.into_iter().chain(others.items().iter().copied()).collect(),
            hidden: (others.before(), others.after()),
            width,
            is_browsed,
        }
    }

    fn rows_above_code(&self) -> usize {
        1 + usize::from(self.strip.is_some())
    }

    fn rows(&self, columns: &[Column<'_>]) -> usize {
        self.rows_above_code() + columns.iter().map(Column::rows).max().unwrap_or(0)
    }

    /// Whole functions if no line of them wraps and there is room for their rows, or if they are being browsed.
    fn best_columns(&self, has_room: impl Fn(usize) -> bool) -> Vec<Column<'s>> {
        let whole = self.columns(false);
        let is_fine = self.is_browsed || (!whole.iter().any(Column::wraps) && has_room(self.rows(&whole)));
        if is_fine { whole } else { self.columns(true) }
    }

    /// All are shortened alike, and no more than they must be to fit.
    fn columns(&self, is_compact: bool) -> Vec<Column<'s>> {
        let has_numbers = self.is_browsed || self.width >= self.threads.len() * WITH_LINE_NUMBERS;
        let longest_name = self.width / self.threads.len().max(1) / COLUMNS_PER_LETTER;
        let mut columns = Vec::new();
        for brevity in Brevity::ALL {
            let style = Style { brevity, is_compact, has_numbers, longest_name, is_browsed: self.is_browsed };
            columns = self.threads.iter().map(|thread| Column::new(thread, style)).collect();
            if columns.iter().map(|column| column.width).sum::<usize>() <= self.width {
                break;
            }
        }
        share_out(&mut columns, self.width);
        columns
    }

    fn hidden_beside(&self, index: usize, columns: usize) -> Option<String> {
        match self.hidden {
            (_, after @ 1..) if index + 1 == columns => Some(format!("+{after} →")),
            (before @ 1.., _) if index == 0 => Some(format!("← +{before}")),
            _ => None,
        }
    }
}

/// Equal shares, but for what a column that needs less can give to one that needs more.
fn share_out(columns: &mut [Column<'_>], mut width: usize) {
    let mut by_need: Vec<&mut Column<'_>> = columns.iter_mut().collect();
    let all_fit = by_need.iter().map(|column| column.width).sum::<usize>() <= width;
    by_need.sort_by_key(|column| column.width);
    if all_fit {
        by_need.reverse();
    }
    for (sharers, column) in (1..=by_need.len()).rev().zip(by_need) {
        let equal = width / sharers;
        column.width = if all_fit { column.width.max(equal) } else { column.width.max(NARROWEST).min(equal) };
        width -= column.width;
    }
}
