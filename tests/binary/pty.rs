//! The real binary in a pseudo-terminal.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Only a broken stepper takes this long.
const PATIENCE: Duration = Duration::from_secs(60);
/// Every frame ends by hiding the cursor, or by placing it.
const END_OF_FRAME: [&[u8]; 2] = [b"\x1b[?25l", b"H"];

pub struct Terminal {
    pub parser: vt100::Parser,
    pub child: Box<dyn Child + Send + Sync>,
    pub master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    is_between_frames: bool,
}

impl Terminal {
    /// `home` is the working folder, and holds the config and the unsaved walks too.
    pub fn start(home: &Path, (cols, rows): (u16, u16), arguments: &[&str], variables: &[(&str, &str)]) -> Self {
        let pair = native_pty_system().openpty(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_memorder"));
        command.args(arguments);
        command.cwd(home);
        ["NO_COLOR", "VISUAL"].iter().for_each(|name| command.env_remove(name));
        ["HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"].iter().for_each(|name| command.env(name, home));
        variables.iter().for_each(|(name, value)| command.env(name, value));
        let (child, mut reader, (sender, output)) =
            (pair.slave.spawn_command(command).unwrap(), pair.master.try_clone_reader().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            while let Ok(count @ 1..) = reader.read(&mut buffer)
                && sender.send(buffer[..count].to_vec()).is_ok()
            {}
        });
        Self {
            parser: vt100::Parser::new(rows.try_into().unwrap(), cols.try_into().unwrap(), 0),
            child,
            keyboard: pair.master.take_writer().unwrap(),
            master: pair.master,
            output,
            is_between_frames: false,
        }
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).and_then(|()| self.keyboard.flush()).unwrap();
        self
    }

    /// Waits for a whole frame that has the text.
    #[track_caller]
    pub fn expect(&mut self, text: &str) -> &mut Self {
        while !((self.is_between_frames || !self.parser.screen().alternate_screen())
            && self.parser.screen().contents().contains(text))
        {
            let Ok(bytes) = self.output.recv_timeout(PATIENCE) else {
                panic!("`{text}` never came:\n{}", self.parser.screen().contents())
            };
            self.parser.process(&bytes);
            self.is_between_frames = END_OF_FRAME.iter().any(|end| bytes.ends_with(end));
        }
        self
    }

    /// Waits for the process to end, and gives its exit status.
    pub fn finish(&mut self) -> u32 {
        while let Ok(bytes) = self.output.recv_timeout(PATIENCE) {
            self.parser.process(&bytes);
        }
        self.child.wait().unwrap().exit_code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}
