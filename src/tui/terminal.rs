//! Takes over the terminal, and gives it back on every exit.

use std::io::{self, BufWriter, Stdout};
use std::path::Path;

use crossterm::event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture};
use crossterm::terminal::{
    Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

/// A whole frame fits, so that it reaches the terminal in one write.
const FRAME_BYTES: usize = 1 << 16;

pub struct Screen {
    pub terminal: Terminal<CrosstermBackend<BufWriter<Stdout>>>,
    mouse: bool,
}

/// Each part is tried even if another fails: the terminal may be gone.
fn restore() {
    let _ = execute!(io::stdout(), DisableMouseCapture);
    let _ = execute!(io::stdout(), DisableBracketedPaste);
    let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
    let _ = disable_raw_mode();
}

fn enter(mouse: bool) -> io::Result<Terminal<CrosstermBackend<BufWriter<Stdout>>>> {
    enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All))?;
    // An old Windows console has no bracketed paste, and the stepper works without it.
    let _ = execute!(io::stdout(), EnableBracketedPaste);
    if mouse {
        execute!(io::stdout(), EnableMouseCapture)?;
    }
    Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(FRAME_BYTES, io::stdout())))
}

impl Screen {
    pub fn open(mouse: bool) -> io::Result<Self> {
        let report = std::panic::take_hook();
        let drawing_thread = std::thread::current().id();
        std::panic::set_hook(Box::new(move |panic| {
            if std::thread::current().id() == drawing_thread {
                restore();
                report(panic);
            } else {
                // The stepper goes on, and tells of the failure on its own screen.
                crate::crash::note(panic);
            }
        }));
        Ok(Self { terminal: enter(mouse).inspect_err(|_| restore())?, mouse })
    }

    /// Runs the user's editor, and says so if that goes wrong.
    pub fn edit(&mut self, path: &Path) -> io::Result<Result<(), String>> {
        let chosen = ["VISUAL", "EDITOR"]
            .iter()
            .find_map(|name| std::env::var(name).ok().filter(|editor| !editor.trim().is_empty()));
        let editor = chosen.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.into());
        let words = if Path::new(&editor).exists() {
            vec![editor.clone()]
        } else {
            shell_words::split(&editor).unwrap_or_default()
        };
        let Some((command, arguments)) = words.split_first() else {
            return Ok(Err(format!("$EDITOR is `{editor}`, which is not a command")));
        };
        restore();
        let status = std::path::absolute(path)
            .and_then(|path| std::process::Command::new(command).args(arguments).arg(path).status());
        self.terminal = enter(self.mouse)?;
        Ok(status.map(drop).map_err(|error| format!("Cannot run the editor `{editor}`: {error}. Set $EDITOR.")))
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // ratatui would try this as it is dropped, and complain on a terminal that has gone.
        if self.terminal.show_cursor().is_err() {
            restore();
            std::process::exit(1);
        }
        restore();
    }
}
