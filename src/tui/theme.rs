//! Styles, asked for by role. Each role also has a mark or a word on the screen, so none rests on colour.

use ratatui::style::{Color, Modifier, Style};

use crate::config::ThemeName;

// Of the 256 indexed colours, which a terminal's own palette does not change.
const BLACK: Color = Color::Indexed(16);
const WHITE: Color = Color::Indexed(231);
const LIGHT_GREY: Color = Color::Indexed(245);
const DARK_GREY: Color = Color::Indexed(242);
const DARK_BLUE: Color = Color::Indexed(25);
const DARK_GREEN: Color = Color::Indexed(22);
const DARK_RED: Color = Color::Indexed(124);
const BROWN: Color = Color::Indexed(130);
const PURPLE: Color = Color::Indexed(90);
const DEEP_GREY: Color = Color::Indexed(240);
const PALE_GREY: Color = Color::Indexed(249);
const PALE_BLUE: Color = Color::Indexed(110);
const SLATE: Color = Color::Indexed(60);
const SAND: Color = Color::Indexed(180);
const OLIVE: Color = Color::Indexed(94);
/// On dark and on light, from `main` on. None is the red of a finding or the green of synchronization.
const THREADS: [(u8, u8); 7] = [(250, 238), (75, 26), (215, 166), (43, 30), (185, 100), (141, 55), (211, 161)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    /// The line above a pane.
    Rule,
    /// The name of this thread, or of one of its steps.
    Thread(usize),
    Keyword,
    Literal,
    MemoryOrder,
}

#[derive(Clone, Copy)]
pub struct Theme {
    pub name: ThemeName,
    pub ascii: bool,
}

impl Theme {
    pub fn style(self, role: Role) -> Style {
        let (on_dark, on_light, modifier) = match role {
            Role::Plain => (Color::Reset, BLACK, Modifier::empty()),
            Role::Dim | Role::Rule if self.name == ThemeName::Mono => (Color::Reset, BLACK, Modifier::DIM),
            Role::Dim => (LIGHT_GREY, DARK_GREY, Modifier::empty()),
            Role::Strong => (Color::Reset, BLACK, Modifier::BOLD),
            Role::Active => (Color::Cyan, DARK_BLUE, Modifier::BOLD),
            Role::Selected => (Color::Cyan, DARK_BLUE, Modifier::REVERSED),
            Role::Changed => (Color::Yellow, BROWN, Modifier::BOLD),
            Role::Preview => (Color::LightMagenta, PURPLE, Modifier::ITALIC),
            Role::Synchronized => (Color::Green, DARK_GREEN, Modifier::empty()),
            Role::Warning => (Color::Yellow, BROWN, Modifier::empty()),
            Role::Bad => (Color::LightRed, DARK_RED, Modifier::BOLD),
            Role::Lit => (Color::Yellow, BROWN, Modifier::REVERSED),
            Role::Rule => (DEEP_GREY, PALE_GREY, Modifier::empty()),
            Role::Thread(thread) => {
                let (on_dark, on_light) = THREADS[thread.checked_sub(1).map_or(0, |own| 1 + own % (THREADS.len() - 1))];
                (Color::Indexed(on_dark), Color::Indexed(on_light), Modifier::BOLD)
            }
            Role::Keyword => (PALE_BLUE, SLATE, Modifier::empty()),
            Role::Literal => (SAND, OLIVE, Modifier::empty()),
            Role::MemoryOrder => (Color::Reset, BLACK, Modifier::BOLD),
        };
        let style = Style::new().add_modifier(modifier);
        match self.name {
            ThemeName::Dark => style.fg(on_dark),
            ThemeName::Light => style.fg(on_light).bg(WHITE),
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
}
