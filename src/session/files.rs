//! Opening programs and traces, and saving without loss.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::migration::migrate;
use super::{Trace, catalog};
use crate::compile;
use crate::limits;
use crate::program::Edition;
use crate::program::Program;
use crate::text::{self, Decoded};
use crate::text::{Diagnostic, Span};

pub enum Content {
    Program(Arc<Program>),
    Trace(Trace),
}

pub struct Document {
    pub name: String,
    /// `None` for standard input and for what is built in.
    pub path: Option<PathBuf>,
    pub content: Content,
}

pub struct OpenError {
    /// One line, without the file's name.
    pub brief: String,
    /// With the source line, where there is one.
    pub full: String,
}

impl OpenError {
    pub fn new(name: &str, brief: impl ToString) -> Self {
        let brief = brief.to_string();
        Self { full: format!("error: {name}: {brief}"), brief }
    }
}

impl Document {
    /// A file, `-`, or else the name of a sample or a lesson.
    pub fn open(path: &Path) -> Result<Self, OpenError> {
        let name = path.to_string_lossy();
        if !path.exists() && name != "-" {
            let help = || {
                text::suggestion(&name, catalog::entries().iter().map(|entry| &entry.name))
                    .unwrap_or("`memorder samples` lists those".into())
            };
            let entry = catalog::find(&name)
                .ok_or_else(|| OpenError::new(&name, format!("there is no such file, sample or lesson; {}", help())))?;
            return Self::from_text(&entry.file, entry.text, false);
        }
        let Decoded { text, code_page_guessed } =
            text::read(path, limits::TRACE_BYTES).map_err(|reason| OpenError::new(&name, reason))?;
        Ok(Self { path: (name != "-").then(|| path.to_owned()), ..Self::from_text(&name, &text, code_page_guessed)? })
    }

    pub fn from_text(name: &str, text: &str, code_page_guessed: bool) -> Result<Self, OpenError> {
        let content = if Trace::is_trace(text) {
            Content::Trace(migrate(Trace::parse(text).map_err(|error| OpenError::new(name, error))?))
        } else {
            let mut program = compile::compile(text)
                .map_err(|error| OpenError { brief: error.one_line(), full: error.render(name) })?;
            if code_page_guessed && !program.interned.is_ascii() {
                let message = "the file is not Unicode, so the letters in its strings are read as Windows-1252: save it as UTF-8 if they are wrong";
                program.warnings.push(Diagnostic::new(Span::default(), message));
            }
            Content::Program(Arc::new(program))
        };
        Ok(Self { name: name.into(), path: None, content })
    }

    /// The program, which a trace holds too.
    pub fn program(&self) -> Result<Arc<Program>, OpenError> {
        match &self.content {
            Content::Program(program) => Ok(program.clone()),
            Content::Trace(trace) => {
                // Only the walk needs the library that it was made with.
                let today = Trace { edition: Edition::Current, ..trace.clone() };
                today.open().map(|session| session.machine.program).map_err(|error| OpenError::new(&self.name, error))
            }
        }
    }
}

/// The last part of a name, which is all that a trace keeps of where its program was.
pub fn short_name(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}

/// A file name's stem that is safe whatever `name` holds.
pub fn safe_stem(name: &str) -> String {
    let name = short_name(name);
    let stem: String = name
        .rsplit_once('.')
        .map_or(name, |(stem, _)| stem)
        .chars()
        .take(60)
        .map(|c| if c.is_alphanumeric() || "-+".contains(c) { c } else { '_' })
        .collect();
    if stem.chars().any(char::is_alphanumeric) { stem } else { "program".into() }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Existing {
    Keep,
    Replace,
}

/// Writes the whole file or leaves the old one as it was.
pub fn save(path: &Path, text: &str, existing: Existing) -> io::Result<()> {
    // Replacing a link would cut it from its target.
    let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = std::fs::metadata(path).ok();
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not a regular file")),
        Some(_) if existing == Existing::Keep => return Err(io::ErrorKind::AlreadyExists.into()),
        Some(old) if old.permissions().readonly() => return Err(io::Error::other("the file is read-only")),
        _ => {}
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made like any other file, so that the user's umask decides who may read it.
    let create = |path: &Path| std::fs::File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".memorder").make_in(folder, create)?;
    file.as_file_mut().write_all(text.as_bytes())?;
    old.map_or(Ok(()), |old| file.as_file().set_permissions(old.permissions()))?;
    file.as_file().sync_all()?;
    if existing == Existing::Replace { file.persist(path) } else { file.persist_noclobber(path) }
        .map(drop)
        .map_err(|error| error.error)
}
