//! Turns a panic, which is always a bug in memorder, into an error for the one piece of work that met it.

use std::any::Any;
use std::fmt;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The latest panic, as its hook saw it. It may be caught on another thread, which gets only the message.
static LATEST: Mutex<Option<Crash>> = Mutex::new(None);

#[derive(Debug)]
pub struct Crash {
    message: String,
    place: Option<String>,
}

impl fmt::Display for Crash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "internal error, so there is no answer. This is a bug in memorder: {}", self.message)?;
        match &self.place {
            Some(place) => write!(f, " ({place})"),
            None => Ok(()),
        }
    }
}

fn latest() -> MutexGuard<'static, Option<Crash>> {
    LATEST.lock().unwrap_or_else(PoisonError::into_inner)
}

/// On one line.
fn message(payload: &(dyn Any + Send)) -> String {
    let formatted = || payload.downcast_ref::<String>().map(String::as_str);
    let text = payload.downcast_ref::<&str>().copied().or_else(formatted).unwrap_or("no message");
    let words: Vec<&str> = text.split_whitespace().collect();
    words.join(" ")
}

/// For a panic hook: keeps the place for [`guard`].
pub fn note(panic: &PanicHookInfo<'_>) {
    let place = panic.location().map(|place| format!("{}:{}", place.file(), place.line()));
    *latest() = Some(Crash { message: message(panic.payload()), place });
}

/// Leaves the reporting of panics to the callers of [`guard`], unless `RUST_BACKTRACE` asks for Rust's report too.
pub fn report_through_guards() {
    let wants_backtrace = std::env::var_os("RUST_BACKTRACE").is_some_and(|value| value != "0");
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        note(panic);
        if wants_backtrace {
            report(panic);
        }
    }));
}

/// After an error, the caller must not trust anything that the work was changing.
pub fn guard<T>(work: impl FnOnce() -> T) -> Result<T, Crash> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let message = message(&*payload);
        let noted = latest().take_if(|crash| crash.message == message);
        noted.unwrap_or(Crash { message, place: None })
    })
}

#[cfg(test)]
mod tests {
    use super::guard;

    #[test]
    fn a_panic_on_another_thread_becomes_an_error_of_one_line() {
        let index = 7;
        let worker = std::thread::spawn(move || panic!("no clock\n  at {index}"));
        let crash = guard(|| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))).unwrap_err();
        assert!(crash.to_string().ends_with("This is a bug in memorder: no clock at 7"), "{crash}");
        assert_eq!(guard(|| index).unwrap(), 7);
    }
}
