//! Keeps unsaved walks on disk, so that the next start can offer them back.
//!
//! Each running stepper writes one file, and holds a lock beside it. The lock dies with the process, however that ends,
//! so a file without one has been left behind.

use std::cmp::Reverse;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use directories::ProjectDirs;

use super::files::{self, Existing};

pub fn folder() -> Option<PathBuf> {
    let dirs = ProjectDirs::from("", "", "memorder")?;
    let state = dirs.state_dir().unwrap_or(dirs.data_local_dir());
    Some(state.join("unsaved"))
}

/// One stepper's file.
pub struct Journal {
    pub path: PathBuf,
    /// Taken at the first write.
    lock: Option<File>,
}

impl Journal {
    pub fn new(folder: &Path, name: &str) -> Self {
        let stem = files::safe_stem(name);
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis();
        let process = std::process::id();
        Self::resuming(folder.join(format!("{stem}.{now}-{process}.trace")))
    }

    pub fn resuming(path: PathBuf) -> Self {
        Self { path, lock: None }
    }

    pub fn write(&mut self, text: &str) -> io::Result<()> {
        if let Some(folder) = self.path.parent() {
            fs::create_dir_all(folder)?;
        }
        if self.lock.is_none() {
            self.lock = take_lock(&self.path);
        }
        files::save(&self.path, text, Existing::Replace)
    }

    /// The walk has been saved for good, or given up.
    pub fn clear(&mut self) {
        // A file that cannot be removed is only offered once more.
        fs::remove_file(&self.path).ok();
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        self.lock = None;
        // A lock file that nobody holds does no harm.
        fs::remove_file(lock_path(&self.path)).ok();
    }
}

pub struct Unsaved {
    pub path: PathBuf,
    /// The stem of its program's name.
    pub stem: String,
    pub modified: SystemTime,
}

impl Unsaved {
    /// `None` unless it is a journal that has been left behind.
    fn at(path: PathBuf) -> Option<Self> {
        let name = path.file_name()?.to_str()?.strip_suffix(".trace")?;
        let stem = name.split('.').next()?.to_owned();
        if is_in_use(&path) {
            return None;
        }
        let modified = fs::metadata(&path).ok()?.modified().ok()?;
        Some(Self { path, stem, modified })
    }
}

/// The walks that no running stepper owns, newest first.
pub fn unsaved(folder: &Path) -> Vec<Unsaved> {
    let Ok(entries) = fs::read_dir(folder) else { return Vec::new() };
    let mut found: Vec<Unsaved> = entries.flatten().filter_map(|entry| Unsaved::at(entry.path())).collect();
    found.sort_by_key(|walk| Reverse(walk.modified));
    found
}

fn lock_path(journal: &Path) -> PathBuf {
    journal.with_extension("lock")
}

fn take_lock(journal: &Path) -> Option<File> {
    let lock = File::create(lock_path(journal)).ok()?;
    lock.try_lock().ok()?;
    Some(lock)
}

fn is_in_use(journal: &Path) -> bool {
    let Ok(lock) = File::open(lock_path(journal)) else { return false };
    matches!(lock.try_lock(), Err(TryLockError::WouldBlock))
}
