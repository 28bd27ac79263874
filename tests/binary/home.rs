//! Runs the real binary in a folder of its own.

use std::path::PathBuf;

use serde_json::Value;
use tempfile::TempDir;

pub struct Home(pub TempDir);

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    pub fn says(&self, status: i32, text: &str) {
        assert!(
            self.status == status && (self.out.contains(text) || self.err.contains(text)),
            "expected {status} and `{text}`, got {}:\n{}{}",
            self.status,
            self.out,
            self.err
        );
    }
}

impl Home {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_memorder"));
        let homes = ["HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"].map(|name| (name, self.0.path()));
        let output = command
            .args(arguments)
            .current_dir(self.0.path())
            .envs(homes)
            .env_remove("CLICOLOR_FORCE")
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Ran {
            status: output.status.code().expect("it was killed"),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }

    pub fn check(&self, program: &str) -> Ran {
        self.write("p.cpp", program).run(&["check", "p.cpp"])
    }
}
