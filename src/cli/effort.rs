//! How long a search may take, and showing that it is alive.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{LazyLock, Once, OnceLock};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::args::Effort;
use super::settings::Loaded;
use crate::explore::Search;
use crate::signals::{self, Listener};
use crate::text::{count, printable};

/// A search that ends sooner shows no progress.
const QUIET_FOR: Duration = Duration::from_millis(500);
/// What a shell gives a process that Ctrl-C has ended.
const INTERRUPTED_STATUS: i32 = 130;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
/// Asking reads files, which would show in a run over thousands of litmus tests.
static CORES: LazyLock<usize> = LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));

/// The first Ctrl-C ends the searches with what they have; a second ends the process.
fn catch_interrupts() {
    static INSTALLED: Once = Once::new();
    // Without a handler Ctrl-C still ends the process, so a failure here loses only the partial results.
    INSTALLED.call_once(|| {
        signals::listen(Listener::Batch, |_| {
            let is_second = INTERRUPTED.swap(true, Relaxed);
            if is_second {
                std::process::exit(INTERRUPTED_STATUS);
            }
        });
    });
}

impl Effort {
    fn deadline(&self) -> Option<Instant> {
        (self.time_limit > 0.0).then(|| Instant::now() + Duration::from_secs_f64(self.time_limit))
    }

    /// Gives `body` a search of the program within these bounds, to run or to make others from.
    pub fn search<T>(&self, loaded: &Loaded, body: impl FnOnce(Search<'_>) -> T) -> T {
        catch_interrupts();
        let started = Instant::now();
        let bar = OnceLock::<ProgressBar>::new();
        let progress = |executions, findings| {
            if started.elapsed() > QUIET_FOR {
                let name = printable(&loaded.name);
                let totals = format!("{}, {}", count(executions, "execution"), count(findings, "finding"));
                let message = format!("{name}: {totals} after {} s (Ctrl-C stops here)", started.elapsed().as_secs());
                bar.get_or_init(ProgressBar::new_spinner).set_message(message);
            }
        };

        let result = body(Search {
            jobs: self.jobs.map_or_else(|| *CORES, usize::from),
            deadline: self.deadline(),
            cancel: Some(&INTERRUPTED),
            progress: Some(&progress),
            ..Search::new(&loaded.program, loaded.rules)
        });
        if let Some(bar) = bar.get() {
            bar.finish_and_clear();
        }
        result
    }
}
