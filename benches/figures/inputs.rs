//! The files that are measured on.

use std::path::{Path, PathBuf};

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// In the order of their names.
pub fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let all = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = all.filter(|path| path.extension().is_some_and(|own| own == extension)).collect();
    files.sort();
    files
}

/// A copy of a program in which each first text is replaced by the second. It overwrites the last such copy.
pub fn variant(scratch: &Path, original: &str, changes: &[(&str, &str)]) -> PathBuf {
    let mut text = std::fs::read_to_string(in_repository(original)).unwrap();
    for (old, new) in changes {
        text = text.replace(old, new);
    }
    let path = scratch.join("variant.cpp");
    std::fs::write(&path, text).unwrap();
    path
}
