//! Keeps unsaved walks on disk, so that the next start can offer them back.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use directories::ProjectDirs;

use super::files::{self, Existing};

pub fn folder() -> Option<PathBuf> {
    let dirs = ProjectDirs::from("", "", "memorder")?;
    Some(dirs.state_dir().unwrap_or(dirs.data_local_dir()).join("unsaved"))
}

/// One stepper's file. A lock that dies with the process tells others that it is in use.
pub struct Journal {
    pub path: PathBuf,
    lock: Option<File>,
}

fn lock_path(trace: &Path) -> PathBuf {
    trace.with_extension("lock")
}

impl Journal {
    pub fn new(folder: &Path, name: &str) -> Self {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis();
        Self::resuming(folder.join(format!("{}.{now}-{}.trace", files::safe_stem(name), std::process::id())))
    }

    pub fn resuming(path: PathBuf) -> Self {
        Self { path, lock: None }
    }

    pub fn write(&mut self, text: &str) -> io::Result<()> {
        self.path.parent().map_or(Ok(()), fs::create_dir_all)?;
        if self.lock.is_none() {
            self.lock = File::create(lock_path(&self.path)).ok().filter(|file| file.try_lock().is_ok());
        }
        files::save(&self.path, text, Existing::Replace)
    }

    /// The walk has been saved for good, or given up.
    pub fn clear(&mut self) {
        // A file that cannot be removed is only offered once more.
        let _ = fs::remove_file(&self.path);
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        self.lock = None;
        let _ = fs::remove_file(lock_path(&self.path));
    }
}

pub struct Unsaved {
    pub path: PathBuf,
    /// The stem of its program's name.
    pub stem: String,
    pub modified: SystemTime,
}

/// The walks that no running stepper owns, newest first.
pub fn unsaved(folder: &Path) -> Vec<Unsaved> {
    let is_in_use = |path: &Path| {
        File::open(lock_path(path)).is_ok_and(|lock| matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)))
    };
    let describe = |entry: io::Result<fs::DirEntry>| {
        let path = entry.ok()?.path();
        let stem = path.file_name()?.to_str()?.strip_suffix(".trace")?.split('.').next()?.to_owned();
        (!is_in_use(&path)).then_some(Unsaved { stem, modified: fs::metadata(&path).ok()?.modified().ok()?, path })
    };
    let mut found: Vec<Unsaved> = fs::read_dir(folder).into_iter().flatten().filter_map(describe).collect();
    found.sort_by_key(|walk| std::cmp::Reverse(walk.modified));
    found
}
