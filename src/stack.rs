//! Parsing and lowering recurse up to [`limits::NESTING`], which takes more stack than a thread has by default.

use std::cell::Cell;
use std::io;

use crate::limits;

thread_local! {
    static IS_DEEP: Cell<bool> = const { Cell::new(false) };
}

/// Does the work on a deep stack: this thread's, if it is one already.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    if IS_DEEP.get() {
        return Ok(work());
    }
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(limits::DEEP_STACK_BYTES);
        let thread = builder.spawn_scoped(scope, || {
            IS_DEEP.set(true);
            work()
        })?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
