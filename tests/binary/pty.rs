//! The real binary in a pseudo-terminal. Its output goes to an emulator, whose screen is what a person would see.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Only a broken stepper takes this long.
const PATIENCE: Duration = Duration::from_secs(60);
/// Every frame ends by hiding the cursor, or by placing it.
const END_OF_FRAME: [&[u8]; 2] = [b"\x1b[?25l", b"H"];
const READ_BYTES: usize = 1 << 16;

#[derive(Clone, Copy)]
pub struct Size {
    pub columns: u16,
    pub rows: u16,
}

impl From<Size> for PtySize {
    fn from(size: Size) -> Self {
        Self { rows: size.rows, cols: size.columns, ..Self::default() }
    }
}

pub struct Terminal {
    emulator: vt100::Parser,
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    is_between_frames: bool,
}

impl Terminal {
    /// `home` is the working folder, and holds the config and the unsaved walks too.
    pub fn start(home: &Path, size: Size, arguments: &[&str], variables: &[(&str, &str)]) -> Self {
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_memorder"));
        command.args(arguments);
        command.cwd(home);
        for name in ["NO_COLOR", "VISUAL"] {
            command.env_remove(name);
        }
        for name in ["HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"] {
            command.env(name, home);
        }
        for (name, value) in variables {
            command.env(name, value);
        }

        let pair = native_pty_system().openpty(size.into()).unwrap();
        Self {
            emulator: vt100::Parser::new(size.rows.try_into().unwrap(), size.columns.try_into().unwrap(), 0),
            child: pair.slave.spawn_command(command).unwrap(),
            output: read_in_background(pair.master.try_clone_reader().unwrap()),
            keyboard: pair.master.take_writer().unwrap(),
            master: pair.master,
            is_between_frames: false,
        }
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.emulator.screen()
    }

    pub fn process_id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self.keyboard.flush().unwrap();
        self
    }

    pub fn resize(&mut self, size: Size) {
        self.master.resize(size.into()).unwrap();
        self.emulator.screen_mut().set_size(size.rows.try_into().unwrap(), size.columns.try_into().unwrap());
    }

    /// Waits for a whole frame that has the text.
    #[track_caller]
    pub fn expect(&mut self, text: &str) -> &mut Self {
        while !self.shows(text) {
            let Ok(bytes) = self.output.recv_timeout(PATIENCE) else {
                panic!("`{text}` never came:\n{}", self.screen().contents())
            };
            self.emulator.process(&bytes);
            self.is_between_frames = END_OF_FRAME.iter().any(|end| bytes.ends_with(end));
        }
        self
    }

    fn shows(&self, text: &str) -> bool {
        let is_drawing = self.screen().alternate_screen() && !self.is_between_frames;
        !is_drawing && self.screen().contents().contains(text)
    }

    /// Waits for the process to end, and gives its exit status.
    pub fn finish(&mut self) -> u32 {
        while let Ok(bytes) = self.output.recv_timeout(PATIENCE) {
            self.emulator.process(&bytes);
        }
        self.child.wait().unwrap().exit_code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // This fails if the process has ended already.
        self.child.kill().ok();
    }
}

/// A channel can be waited on with a time limit, and a reader cannot.
fn read_in_background(mut reader: Box<dyn Read + Send>) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut buffer = vec![0; READ_BYTES];
        while let Ok(count @ 1..) = reader.read(&mut buffer) {
            if sender.send(buffer[..count].to_vec()).is_err() {
                break;
            }
        }
    });
    receiver
}
