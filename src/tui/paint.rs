//! Puts a sheet into the terminal's buffer. Every decision but the styles has been made by now.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::sheet::{Border, Mark, Sheet};
use super::theme::{Role, Theme};

pub fn paint(sheet: &Sheet, theme: Theme, buffer: &mut Buffer) {
    // A frame starts in the terminal's own colours, which only the light theme replaces.
    let plain = theme.style(Role::Plain);
    if plain.bg.is_some() {
        buffer.set_style(buffer.area, plain);
    }

    for mark in sheet.marks() {
        match mark {
            Mark::Blank(area) => {
                Clear.render(*area, buffer);
                buffer.set_style(*area, plain);
            }
            Mark::Frame(area, border) => paint_frame(*area, *border, theme, buffer),
            Mark::Text { at, room, role, text } if buffer.area.contains(*at) => {
                let style = Style::reset().patch(theme.style(*role));
                buffer.set_stringn(at.x, at.y, text, *room, style);
            }
            // On a tiny screen, the footer of a frame that has no room.
            Mark::Text { .. } => {}
        }
    }

    if theme.ascii {
        for cell in buffer.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
            cell.set_symbol(in_ascii(cell.symbol()));
        }
    }
}

fn paint_frame(area: Rect, border: Border, theme: Theme, buffer: &mut Buffer) {
    let (role, line) = match border {
        Border::Active => (Role::Active, BorderType::Thick),
        Border::Quiet => (Role::Dim, BorderType::Plain),
    };
    Block::bordered().border_type(line).border_style(theme.style(role)).render(area, buffer);
}

fn in_ascii(symbol: &str) -> &'static str {
    match symbol {
        "─" | "−" => "-",
        "═" | "━" => "=",
        "│" | "┃" => "|",
        "║" => "H",
        "┌" | "┐" | "└" | "┘" | "┏" | "┓" | "┗" | "┛" | "├" | "╔" | "╗" | "╚" | "╝" => "+",
        "╰" | "╮" => "\\",
        "╯" | "╭" => "/",
        "→" | "▶" | "›" => ">",
        "←" | "◀" => "<",
        "↑" | "▲" => "^",
        "↓" | "▼" => "v",
        "●" | "╍" | "╏" => "*",
        "×" => "x",
        "…" => "~",
        "┄" => ".",
        "·" | "┆" => ":",
        _ => "?",
    }
}
