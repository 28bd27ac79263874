//! The picker's screen: the search on top, the list on the left and the preview on the right.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use crate::scene::Listing;
use crate::tui::pane::Pane;
use crate::tui::sheet::{Border, Hit, Line, Sheet, span, wrapped};
use crate::tui::theme::Role;

const WIDEST_LIST: u16 = 36;

pub struct Page<'p> {
    pub search: &'p str,
    pub entries: Vec<Entry<'p>>,
    pub selected: usize,
    pub preview: Preview<'p>,
}

pub struct Entry<'p> {
    pub kind: &'static str,
    pub name: &'p str,
}

pub enum Preview<'p> {
    Program {
        summary: &'p str,
        code: String,
    },
    /// Why the last thing that was picked did not open. It covers the list too.
    Error(&'p str),
    Nothing,
}

pub fn layout(page: &Page<'_>, screen: Rect) -> Sheet {
    let [title, search, body, keys] = Layout::vertical([Length(1), Length(1), Fill(1), Length(1)]).areas(screen);
    let list_width = WIDEST_LIST.min(body.width / 2);
    let [list, beside_list] = Layout::horizontal([Length(list_width), Fill(1)]).areas(body);

    let mut sheet = Sheet::new(title);
    sheet.spans(0, 0, [span(Role::Active, " memorder"), span(Role::Plain, " · step through the C++ memory model")]);
    sheet.add(search_sheet(page.search, search));
    sheet.add(keys_sheet(keys));
    sheet.add(list_sheet(page, list));

    let (preview_title, preview_area) = match page.preview {
        Preview::Error(_) => ("That cannot be opened", body),
        _ => ("Preview", beside_list),
    };
    let mut preview = Sheet::framed(preview_area, preview_title, Border::Quiet);
    preview.blank();
    preview.lines(preview_lines(&page.preview, preview.width()));
    sheet.add(preview);
    sheet
}

fn search_sheet(search: &str, area: Rect) -> Sheet {
    let mut sheet = Sheet::new(area);
    let end = sheet.spans(0, 0, [span(Role::Dim, " Search, or name a file: "), span(Role::Strong, search)]);
    sheet.place_caret(end);
    sheet
}

fn keys_sheet(area: Rect) -> Sheet {
    let mut sheet = Sheet::new(area);
    sheet.put(0, 0, Role::Dim, " ↑↓ choose  Enter open  Esc quit  ·  or paste a program now");
    sheet
}

fn list_sheet(page: &Page<'_>, area: Rect) -> Sheet {
    let mut sheet = Sheet::framed(area, "Lessons and samples", Border::Active);
    let listed = Listing::around(page.selected, sheet.height(), page.entries.len(), |index| &page.entries[index]);
    for (row, (index, entry)) in listed.indexed().enumerate() {
        let (mark, role) = if index == page.selected { ('▶', Role::Selected) } else { (' ', Role::Plain) };
        sheet.spans(0, row, [span(Role::Dim, format!("{mark}{:8}", entry.kind)), span(role, entry.name)]);
        sheet.hit_row(row, Hit::Row(Pane::Choices, index));
    }
    sheet.overflow_of(&listed);
    sheet
}

fn preview_lines(preview: &Preview<'_>, columns: usize) -> Vec<Line> {
    match preview {
        Preview::Program { summary, code } => {
            let mut lines: Vec<Line> = wrapped(Role::Strong, summary, columns).collect();
            lines.push(Line::new());
            lines.extend(code.lines().map(|line| vec![span(Role::Plain, line.replace('\t', "    "))]));
            lines
        }
        Preview::Error(error) => error.lines().flat_map(|line| wrapped(Role::Bad, line, columns)).collect(),
        Preview::Nothing => vec![vec![span(Role::Dim, "Nothing matches. Enter opens a file of that name.")]],
    }
}
