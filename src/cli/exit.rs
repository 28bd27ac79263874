//! How a command ends.

use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use crate::explore::Results;
use crate::session::files::OpenError;

/// In order of precedence, when several files are given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Clean,
    CutShort,
    Found,
    Unusable,
}

impl Exit {
    pub fn of_search(results: &Results) -> Self {
        if !results.findings.is_empty() {
            Self::Found
        } else if results.incomplete.is_some() {
            Self::CutShort
        } else {
            Self::Clean
        }
    }

    pub fn code(self) -> ExitCode {
        let status = match self {
            Self::Clean => 0,
            Self::Found => 1,
            Self::Unusable => 2,
            Self::CutShort => 3,
        };
        ExitCode::from(status)
    }
}

pub enum Failure {
    /// A message that is ready to be shown.
    Input(String),
    File(OpenError),
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<OpenError> for Failure {
    fn from(error: OpenError) -> Self {
        Self::File(error)
    }
}

pub fn unusable(message: impl Display) -> Failure {
    Failure::Input(format!("error: {message}"))
}

pub type Ended = Result<Exit, Failure>;
