//! Each location's stores in modification order, oldest on the left.
//!
//! A location gets up to three rows, if all have room for that: its stores, the threads whose view is at each, and a
//! bracket under each release sequence. Old stores that do not fit are folded into a count.

use ratatui::layout::Rect;

use super::emphasis::{Emphasis, store_text};
use crate::scene::memory::{Location, Membership, Store, Stretch};
use crate::scene::{MemoryExtent, Scene};
use crate::text::{truncate, width};
use crate::tui::pane::Pane;
use crate::tui::sheet::{Border, Hit, Sheet, Span, inside, span};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

const LONGEST_VALUE: usize = 20;
/// A name, a colon, a digit and the line to the next store.
const NARROWEST_SLOT: usize = 6;
/// For the count of newer stores, when the newest are not in sight.
const ROOM_FOR_NEWER: usize = 8;
/// For the mark before a location's name, and the space after it.
const AROUND_NAME: usize = 2;
const ROOM_FOR_FULL_TITLE: u16 = 35;
const MOST_NAMED_VIEWERS: usize = 3;
const VIEWERS_ROW: usize = 1;
const BRACKET_ROW: usize = 2;

pub fn extent(view: &View, area: Rect) -> MemoryExtent {
    let inner = inside(area);
    MemoryExtent {
        locations: view.window(Pane::Memory, inner.height.into()),
        // The newest store has no line after it, and the initial value no name.
        stores: usize::from(inner.width) / NARROWEST_SLOT + 2,
        scrolled_back: (view.focus() == Pane::Memory).then_some(view.sideways()),
    }
}

pub fn layout(scene: &Scene, view: &View, area: Rect) -> Sheet {
    let is_focused = view.focus() == Pane::Memory;
    let title = if area.width >= ROOM_FOR_FULL_TITLE { "Memory, in modification order" } else { "Memory" };
    let mut sheet = Sheet::framed(area, title, Border::active_if(is_focused));
    let memory = &scene.memory;
    sheet.report(Scroll::Rows(Pane::Memory, memory.cursor));
    if memory.locations.total() == 0 {
        sheet.paragraph(Role::Dim, "nothing is shared yet");
        return sheet;
    }

    let rows_each = (sheet.height() / memory.locations.total()).clamp(1, BRACKET_ROW + 1);
    let longest_name = memory.locations.items().iter().map(|location| width(&location.name)).max().unwrap_or(0);
    let name_width = longest_name.min(sheet.width() / 2) + AROUND_NAME;
    let mut has_sequence = false;
    for (row, (index, location)) in (0..).step_by(rows_each).zip(memory.locations.indexed()) {
        let is_selected = is_focused && index == memory.cursor.row();
        sheet.spans(0, row, [heading(location, is_selected, name_width)]);
        sheet.hit_row(row, Hit::Row(Pane::Memory, index));
        if is_selected {
            sheet.report(Scroll::Sideways((location.newest - location.stores.end) as usize));
        }

        let chain = Chain::of(location, sheet.width().saturating_sub(name_width));
        has_sequence |= chain.slots.iter().any(|slot| slot.membership != Membership::Outside);
        chain.put(&mut sheet, name_width, row, rows_each);
    }

    if !memory.locations.is_whole() {
        sheet.overflow_of(&memory.locations);
    } else if has_sequence {
        sheet.footer("[ ═ ] release sequence");
    }
    sheet
}

fn heading(location: &Location, is_selected: bool, name_width: usize) -> Span {
    let (pointer, role) = if is_selected { ('▶', Role::Selected) } else { (' ', Role::Strong) };
    let mark = if location.has_breakpoint { '●' } else { pointer };
    span(role, truncate(&format!("{mark}{}", location.name), name_width - 1))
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
    fn of(location: &Location, room: usize) -> Self {
        let newest = Self::ending(location, &location.stores, room);
        match &location.up_to_touched {
            Some(touched) if touched.end < newest.older => Self::ending(location, touched, room),
            _ => newest,
        }
    }

    /// At least one store, even if it does not fit.
    fn ending(location: &Location, stretch: &Stretch, room: usize) -> Self {
        let newer = location.newest - stretch.end;
        let room = if newer > 0 { room.saturating_sub(ROOM_FOR_NEWER) } else { room };

        let mut slots = Vec::new();
        let mut used = 0;
        for store in &stretch.stores {
            let slot = Slot::new(location, store);
            used += slot.width();
            if !slots.is_empty() && used + width(&older_count(store.position)) > room {
                break;
            }
            slots.push(slot);
        }
        slots.reverse();
        Self { older: stretch.end + 1 - slots.len() as u32, newer, slots }
    }

    fn put(self, sheet: &mut Sheet, first_column: usize, row: usize, rows: usize) {
        let mut column = sheet.put(first_column, row, Role::Dim, older_count(self.older));
        let mut sequence_start = column;
        for slot in self.slots {
            let start = column;
            column = sheet.spans(start, row, slot.spans);
            if rows > VIEWERS_ROW {
                sheet.put(start, row + VIEWERS_ROW, Role::Dim, slot.viewers);
            }
            if slot.membership != Membership::Continues {
                sequence_start = start;
            } else if rows > BRACKET_ROW {
                sheet.put(sequence_start, row + BRACKET_ROW, Role::Synchronized, bracket(column - sequence_start));
            }
        }
        if self.newer > 0 {
            sheet.put(column, row, Role::Dim, format!(" …{}", self.newer));
        }
    }
}

fn older_count(older: u32) -> String {
    if older == 0 { String::new() } else { format!("{older}… ") }
}

fn bracket(columns: usize) -> String {
    let between_ends = columns.saturating_sub(2);
    format!("╰{:─^between_ends$}╯", " release sequence ")
}

/// One store as it is drawn, with what joins it to the next.
struct Slot {
    spans: [Span; 4],
    viewers: String,
    membership: Membership,
}

impl Slot {
    fn new(location: &Location, store: &Store) -> Self {
        let Emphasis { role, mark } = Emphasis::of_store(store.standing);
        let role = if store.is_read_by_preview && role == Role::Plain { Role::Preview } else { role };
        let text = store_text(&store.stored, LONGEST_VALUE) + mark.trim();
        let open = if store.membership == Membership::Heads { "[" } else { "" };
        let close = if store.membership != Membership::Outside && !store.is_continued { "]" } else { "" };

        // The line to the next store is long enough for the names under this one.
        let viewers = viewers(location, store);
        let own_width = open.len() + width(&text) + close.len();
        let length = width(&viewers).saturating_sub(own_width + 1).max(1);
        let join = if store.position == location.newest {
            span(Role::Dim, "")
        } else if store.is_continued {
            span(Role::Synchronized, format!(" {} ", "═".repeat(length)))
        } else {
            span(Role::Dim, format!(" {} ", "─".repeat(length)))
        };

        let spans = [span(Role::Synchronized, open), span(role, text), span(Role::Synchronized, close), join];
        Self { spans, viewers, membership: store.membership }
    }

    fn width(&self) -> usize {
        self.spans.iter().map(|span| width(&span.text)).sum()
    }
}

/// The threads whose view is at this store.
fn viewers(location: &Location, store: &Store) -> String {
    let here = location.viewers.iter().filter(|viewer| viewer.position == store.position);
    let names: Vec<&str> = here.map(|viewer| viewer.thread.as_str()).collect();
    if names.len() == location.viewers.len() && names.len() > 2 {
        "all".into()
    } else if names.len() > MOST_NAMED_VIEWERS {
        format!("{} +{}", names[0], names.len() - 1)
    } else {
        names.join(" ")
    }
}
