//! Styles, asked for by role. Each role also has a mark or a word on the screen, so none rests on colour.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};

use crate::config::ThemeName;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    Dim,
    Strong,
    /// The focused pane and the current thread.
    Active,
    Selected,
    /// What the last step did.
    Changed,
    /// What the highlighted choice would do.
    Preview,
    Synchronized,
    Warning,
    Bad,
    /// What an explanation speaks of.
    Lit,
}

#[derive(Clone, Copy)]
pub struct Theme {
    pub name: ThemeName,
    pub ascii: bool,
}

impl Theme {
    pub fn style(self, role: Role) -> Style {
        let (dark, light, modifier) = match role {
            Role::Plain => (Color::Reset, 16, Modifier::empty()),
            Role::Dim if self.name == ThemeName::Mono => (Color::Reset, 16, Modifier::DIM),
            Role::Dim => (Color::Indexed(245), 242, Modifier::empty()),
            Role::Strong => (Color::Reset, 16, Modifier::BOLD),
            Role::Active => (Color::Cyan, 25, Modifier::BOLD),
            Role::Selected => (Color::Cyan, 25, Modifier::REVERSED),
            Role::Changed => (Color::Yellow, 130, Modifier::BOLD),
            Role::Preview => (Color::LightMagenta, 90, Modifier::ITALIC),
            Role::Synchronized => (Color::Green, 22, Modifier::empty()),
            Role::Warning => (Color::Yellow, 130, Modifier::empty()),
            Role::Bad => (Color::LightRed, 124, Modifier::BOLD),
            Role::Lit => (Color::Yellow, 130, Modifier::REVERSED),
        };
        let style = Style::new().add_modifier(modifier);
        match self.name {
            ThemeName::Dark => style.fg(dark),
            ThemeName::Light => style.fg(Color::Indexed(light)).bg(Color::Indexed(231)),
            ThemeName::Mono => style,
        }
    }

    pub fn next(self) -> Self {
        let name = match self.name {
            ThemeName::Dark => ThemeName::Light,
            ThemeName::Light => ThemeName::Mono,
            ThemeName::Mono => ThemeName::Dark,
        };
        Self { name, ..self }
    }

    /// The last touch to a frame.
    pub fn finish(self, buffer: &mut Buffer) {
        for cell in buffer.content.iter_mut().filter(|cell| self.ascii && !cell.symbol().is_ascii()) {
            let plain = match cell.symbol() {
                "─" | "−" => "-",
                "═" | "━" => "=",
                "│" | "┃" => "|",
                "┌" | "┐" | "└" | "┘" | "┏" | "┓" | "┗" | "┛" | "├" | "┤" | "╞" | "╡" => "+",
                "╰" => "\\",
                "╯" => "/",
                "→" | "▶" | "›" => ">",
                "←" | "◀" => "<",
                "↑" => "^",
                "↓" | "✓" => "v",
                "●" => "*",
                "○" => "o",
                "✗" => "x",
                "…" | "┄" => "~",
                "·" | "┆" => ":",
                _ => "?",
            };
            cell.set_symbol(plain);
        }
    }
}
