//! Each location's stores in modification order, oldest on the left.
//!
//! A release sequence has a bracket under it if there is a row for that. Old stores that do not fit become a count.

use std::ops::Range;

use ratatui::layout::Rect;

use super::emphasis::{self, Brackets, border, has_keys, title};
use super::rows::Need;
use crate::scene::memory::{Location, Store, Stretch};
use crate::scene::{Cast, MemoryExtent, Scene, Tense};
use crate::text::{truncate, width};
use crate::tui::pane::Pane;
use crate::tui::sheet::{Hit, Line, Sheet, Span, line_width, span};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

const LONGEST_VALUE: usize = 20;
const LONGEST_NAME: usize = 24;
/// A name, a colon, a digit and the line to the next store.
const NARROWEST_SLOT: usize = 7;
const MOST_STORES: usize = 14;
/// For the count of newer stores, when the newest are not in sight.
const ROOM_FOR_NEWER: usize = 12;
/// For the mark before a location's name, and the space after it.
const AROUND_NAME: usize = 3;
const TITLE: &str = "Memory, oldest first";
/// For the title and a legend.
const NARROWEST: usize = 38;
const FEWEST_LOCATIONS: usize = 2;
const BRACKET_WORDS: &str = "release sequence";

pub fn extent(view: &View, screen: Rect) -> MemoryExtent {
    MemoryExtent {
        locations: view.window(Pane::Memory, usize::from(screen.height) / if view.is_zoomed() { 1 } else { 3 } + 1),
        stores: (usize::from(screen.width) / NARROWEST_SLOT).clamp(1, MOST_STORES),
        scrolled_back: (view.focus() == Pane::Memory).then_some(view.sideways()),
    }
}

pub fn columns_wanted(scene: &Scene) -> usize {
    let widths = chains(scene, usize::MAX).into_iter().map(|chain| chain.width() + name_width(scene));
    widths.fold(NARROWEST, usize::max)
}

pub fn need(scene: &Scene, columns: usize) -> Need {
    let brackets = chains(scene, columns).iter().filter(|chain| chain.has_sequence()).count();
    let need = Need::of_lines(scene.memory.locations.total(), FEWEST_LOCATIONS);
    Need { wanted: need.wanted + brackets, ..need }
}

pub fn layout(scene: &Scene, view: &View, area: Rect) -> Sheet {
    let mut sheet = Sheet::ruled(area, title(TITLE), border(scene, view, Pane::Memory));
    let memory = &scene.memory;
    sheet.report(Scroll::Rows(Pane::Memory, memory.cursor));
    if memory.locations.total() == 0 {
        sheet.put(1, 0, Role::Dim, "nothing is shared yet");
        return sheet;
    }

    let has_brackets = need(scene, sheet.width()).wanted <= area.height.into();
    let shown = memory.locations.narrowed(sheet.height());
    let name_width = name_width(scene);
    let mut has_bare_sequence = false;
    let mut row = 0;
    for (index, location) in shown.indexed() {
        let is_selected = has_keys(scene, view, Pane::Memory) && index == memory.cursor.row();
        sheet.spans(0, row, [heading(location, is_selected)]);
        sheet.hit_row(row, Hit::Row(Pane::Memory, index));
        if is_selected {
            sheet.report(Scroll::Sideways((location.newest - location.stores.end) as usize));
        }

        let chain = Chain::of(location, &scene.overview.cast, sheet.width().saturating_sub(name_width));
        chain.put(&mut sheet, name_width, row);
        row += 1;
        if chain.has_sequence() && has_brackets {
            for (column, bracket) in chain.brackets() {
                sheet.put(name_width + column, row, Role::Synchronized, bracket);
            }
            row += 1;
        }
        has_bare_sequence |= chain.has_sequence() && !has_brackets;
    }

    sheet.overflow_of(&shown);
    if has_bare_sequence && !sheet.remark(&format!("═ {BRACKET_WORDS}")) {
        sheet.remark("═ sequence");
    }
    let stores = shown.items().iter().flat_map(|location| &location.stores.stores);
    emphasis::remark_on_unset(&mut sheet, stores.map(|store| &store.stored));
    sheet.remark("step:value");
    sheet
}

fn name_width(scene: &Scene) -> usize {
    let longest = scene.memory.locations.items().iter().map(|location| width(&location.name)).max();
    longest.unwrap_or(0).min(LONGEST_NAME) + AROUND_NAME
}

fn chains(scene: &Scene, columns: usize) -> Vec<Chain> {
    let room = columns.saturating_sub(name_width(scene));
    scene.memory.locations.items().iter().map(|location| Chain::of(location, &scene.overview.cast, room)).collect()
}

fn heading(location: &Location, is_selected: bool) -> Span {
    let (pointer, role) = if is_selected { ('▶', Role::Selected) } else { (' ', Role::Strong) };
    let mark = if location.has_breakpoint { '●' } else { pointer };
    span(role, format!("{mark}{}", truncate(&location.name, LONGEST_NAME)))
}

/// The stores of one location that fit on a row.
struct Chain {
    /// Oldest first.
    slots: Vec<Slot>,
    /// How many do not fit on either side.
    older: u32,
    newer: u32,
}

impl Chain {
    /// The newest stores, unless that leaves out the one that matters now.
    fn of(location: &Location, cast: &Cast, room: usize) -> Self {
        let newest = Self::ending(location, &location.stores, cast, room);
        match &location.up_to_touched {
            Some(touched) if touched.end < newest.older => Self::ending(location, touched, cast, room),
            _ => newest,
        }
    }

    /// At least one store, even if it does not fit.
    fn ending(location: &Location, stretch: &Stretch, cast: &Cast, room: usize) -> Self {
        let newer = location.newest - stretch.end;
        let room = if newer > 0 { room.saturating_sub(ROOM_FOR_NEWER) } else { room };

        let mut slots = Vec::new();
        let mut used = 0;
        for store in &stretch.stores {
            let slot = Slot::new(store, cast);
            used += slot.width();
            if !slots.is_empty() && used + width(&older_count(store.position)) > room {
                break;
            }
            slots.push(slot);
        }
        slots.reverse();
        Self { older: stretch.end + 1 - slots.len() as u32, newer, slots }
    }

    fn width(&self) -> usize {
        let stores = width(&older_count(self.older)) + self.slots.iter().map(Slot::width).sum::<usize>();
        self.brackets().iter().map(|(column, bracket)| column + width(bracket)).fold(stores, usize::max)
    }

    fn has_sequence(&self) -> bool {
        self.slots.iter().any(|slot| slot.continues)
    }

    fn put(&self, sheet: &mut Sheet, first_column: usize, row: usize) {
        let mut column = sheet.put(first_column, row, Role::Dim, older_count(self.older));
        for slot in &self.slots {
            column = sheet.spans(column, row, [slot.joint.clone()].into_iter().chain(slot.store.clone()));
        }
        if self.newer > 0 {
            sheet.put(column, row, Role::Dim, format!(", {} newer", self.newer));
        }
    }

    /// Each with its column, counted from the chain's first. The words go into the last, or after it.
    fn brackets(&self) -> Vec<(usize, String)> {
        let mut stretches: Vec<Range<usize>> = Vec::new();
        let mut head = 0;
        let mut column = width(&older_count(self.older));
        for slot in &self.slots {
            if slot.continues {
                stretches.retain(|stretch| stretch.start != head);
                stretches.push(head..column + slot.width());
            } else {
                head = column + width(&slot.joint.text);
            }
            column += slot.width();
        }

        let bracket = |(index, stretch): (usize, &Range<usize>)| {
            let inner = stretch.len() - 2;
            let text = match index + 1 == stretches.len() {
                true if inner >= BRACKET_WORDS.len() + 2 => format!("╰{:─^inner$}╯", format!(" {BRACKET_WORDS} ")),
                true => format!("╰{}╯ {BRACKET_WORDS}", "─".repeat(inner)),
                false => format!("╰{}╯", "─".repeat(inner)),
            };
            (stretch.start, text)
        };
        stretches.iter().enumerate().map(bracket).collect()
    }
}

fn older_count(older: u32) -> String {
    if older == 0 { String::new() } else { format!("{older} older") }
}

/// One store as it is drawn, with what joins it to the one before.
struct Slot {
    joint: Span,
    store: Line,
    /// It is in a release sequence that an earlier store heads.
    continues: bool,
}

impl Slot {
    fn new(store: &Store, cast: &Cast) -> Self {
        let is_previewed = store.standing.tense == Tense::Previewed;
        let continues = store.continues_sequence;
        let joint = match store.position {
            0 => span(Role::Plain, ""),
            _ if continues => span(if is_previewed { Role::Preview } else { Role::Synchronized }, " ═ "),
            _ => span(Role::Dim, " ─ "),
        };
        let role = if store.standing.tense == Tense::Latest { Role::Changed } else { Role::Plain };
        let brackets = if is_previewed { Brackets::Preview } else { Brackets::None };
        Self { joint, store: brackets.around(emphasis::store(&store.stored, LONGEST_VALUE, role, cast)), continues }
    }

    fn width(&self) -> usize {
        width(&self.joint.text) + line_width(&self.store)
    }
}
