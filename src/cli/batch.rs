//! Working through files one by one. A bad file, or a panic over one, does not stop the others.

use std::path::Path;

use serde_json::json;

use super::args::Format;
use super::exit::{Ended, Exit, Failure};
use super::output::{Output, complain};
use crate::crash;
use crate::session::files::OpenError;

/// Does the work on one file. A panic in it is an error for that file alone.
pub fn guarded<T>(path: &Path, work: impl FnOnce() -> T) -> Result<T, OpenError> {
    crash::guard(work).map_err(|crash| OpenError::new(&path.to_string_lossy(), crash))
}

/// Says that a file gave no answer: in JSON, as that file's line.
pub fn refuse(path: &Path, error: &OpenError, format: Format, output: &mut Output) -> Ended {
    output.flush()?;
    match format {
        Format::Json => output.json(&json!({"file": path.to_string_lossy(), "error": error.brief}))?,
        Format::Text => complain(&error.full),
    }
    Ok(Exit::Unusable)
}

/// `format` is that of the refusals.
pub fn each_file(
    paths: &[impl AsRef<Path>],
    format: Format,
    output: &mut Output,
    mut work: impl FnMut(&Path, &mut Output) -> Ended,
) -> Ended {
    let mut exit = Exit::Clean;
    for path in paths.iter().map(AsRef::as_ref) {
        let ended = match guarded(path, || work(path, output)) {
            Err(error) | Ok(Err(Failure::File(error))) => refuse(path, &error, format, output),
            Ok(ended) => ended,
        };
        exit = exit.max(ended?);
        output.flush()?;
    }
    Ok(exit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_an_error_for_its_file_and_spares_the_others() {
        let mut finished = Vec::new();
        let ended = each_file(&["first", "fatal", "last"], Format::Text, &mut Output::new(), |path, _| {
            assert_ne!(path, Path::new("fatal"));
            finished.push(path.to_owned());
            Ok(Exit::Found)
        });
        assert!(matches!(ended, Ok(Exit::Unusable)));
        assert_eq!(finished, ["first", "last"].map(Path::new));
        let error = guarded(Path::new("fatal"), || panic!("no clock")).err().unwrap();
        assert!(error.full.starts_with("error: fatal: internal error") && error.brief.ends_with("no clock"));
    }
}
