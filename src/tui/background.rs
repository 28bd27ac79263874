//! Work that must give way to keys.

use std::thread::{Builder, JoinHandle};

use thread_priority::{ThreadPriority, set_current_thread_priority};

/// `None` if the system has no thread to spare.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> Option<JoinHandle<()>> {
    let yielding = || {
        // Where the priority cannot be lowered, the work is only less polite.
        set_current_thread_priority(ThreadPriority::Min).ok();
        work();
    };
    Builder::new().spawn(yielding).ok()
}
