//! How a run ends. A pause travels as an error, so `?` carries it out of any instruction.

use std::fmt::Display;

use crate::machine::thread::dependencies::Taint;
use crate::machine::thread::request::{Action, Request, Stop};
use crate::program::code::Failure;

pub const UNINITIALISED: &str = "a value that was never initialised is read";

pub struct Pause {
    pub request: Request,
    /// The loads that the request depends on.
    pub taint: Taint,
    /// Why the thread has failed, if it has.
    pub message: Option<String>,
}

/// The thread goes on with a `T`, or pauses.
pub type Flow<T = ()> = Result<T, Box<Pause>>;

pub fn pause<T>(request: Request, taint: Taint) -> Flow<T> {
    Err(Box::new(Pause { request, taint, message: None }))
}

pub fn stop<T>(stop: Stop) -> Flow<T> {
    pause(Request::new(Action::Stopped(stop)), Taint::NONE)
}

pub fn failure(kind: Failure, message: impl Into<String>) -> Box<Pause> {
    let request = Request::new(Action::Stopped(Stop::Failed(kind)));
    Box::new(Pause { request, taint: Taint::NONE, message: Some(message.into()) })
}

pub fn undefined(message: impl Into<String>) -> Box<Pause> {
    failure(Failure::Undefined, message)
}

pub fn unsupported(what: &str) -> Box<Pause> {
    failure(Failure::Unsupported, format!("memorder does not support {what}"))
}

pub fn past_limit(what: &str, limit: impl Display) -> Box<Pause> {
    failure(Failure::Unsupported, format!("{what}: the limit is {limit}"))
}
