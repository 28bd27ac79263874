//! Takes over the terminal, and gives it back on every exit.

use std::io::{self, BufWriter, Stdout};
use std::path::Path;
use std::process::Command;

use crossterm::event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture};
use crossterm::terminal::{
    Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};

/// A whole frame fits, so that it reaches the terminal in one write.
const FRAME_BYTES: usize = 1 << 16;

type Display = Terminal<CrosstermBackend<BufWriter<Stdout>>>;

pub struct Screen {
    terminal: Display,
    mouse: bool,
}

/// Each part is tried even if another fails: the terminal may be gone.
fn restore() {
    execute!(io::stdout(), DisableMouseCapture).ok();
    execute!(io::stdout(), DisableBracketedPaste).ok();
    execute!(io::stdout(), LeaveAlternateScreen, cursor::Show).ok();
    disable_raw_mode().ok();
}

fn enter(mouse: bool) -> io::Result<Display> {
    enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All))?;
    // An old Windows console has no bracketed paste, and the stepper works without it.
    execute!(io::stdout(), EnableBracketedPaste).ok();
    if mouse {
        execute!(io::stdout(), EnableMouseCapture)?;
    }
    Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(FRAME_BYTES, io::stdout())))
}

/// A panic in the thread that draws must give the terminal back before it is reported.
fn restore_on_panic() {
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
}

/// As the user has written it: a file's name, or a command with its arguments.
fn editor() -> String {
    let setting = |name| std::env::var(name).ok().filter(|editor| !editor.trim().is_empty());
    let usual = if cfg!(windows) { "notepad" } else { "vi" };
    setting("VISUAL").or_else(|| setting("EDITOR")).unwrap_or_else(|| usual.into())
}

impl Screen {
    pub fn open(mouse: bool) -> io::Result<Self> {
        restore_on_panic();
        let terminal = enter(mouse).inspect_err(|_| restore())?;
        Ok(Self { terminal, mouse })
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame<'_>)) -> io::Result<()> {
        self.terminal.draw(draw)?;
        Ok(())
    }

    /// Runs the user's editor. The outer error is the terminal's, and the inner one the editor's.
    pub fn edit(&mut self, path: &Path) -> io::Result<Result<(), String>> {
        let editor = editor();
        let is_file = Path::new(&editor).exists();
        let words = if is_file { vec![editor.clone()] } else { shell_words::split(&editor).unwrap_or_default() };
        let Some((command, arguments)) = words.split_first() else {
            return Ok(Err(format!("$EDITOR is `{editor}`, which is not a command")));
        };

        restore();
        let status =
            std::path::absolute(path).and_then(|path| Command::new(command).args(arguments).arg(path).status());
        self.terminal = enter(self.mouse)?;
        match status {
            Ok(_) => Ok(Ok(())),
            Err(error) => Ok(Err(format!("Cannot run the editor `{editor}`: {error}. Set $EDITOR."))),
        }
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
