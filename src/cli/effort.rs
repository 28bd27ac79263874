//! How long a search may take, and showing that it is alive.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Once, OnceLock};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::args::Effort;
use crate::explore::Search;
use crate::model::Rules;
use crate::program::Program;
use crate::signals::{self, Listener};
use crate::text::{count, printable};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
const QUIET_FOR: Duration = Duration::from_millis(500);

/// The first Ctrl-C ends the searches with what they have; a second ends the process.
fn catch_interrupts() {
    static INSTALLED: Once = Once::new();
    // Without a handler Ctrl-C still ends the process, so a failure here loses only the partial results.
    INSTALLED.call_once(|| {
        signals::listen(Listener::Batch, |_| {
            if INTERRUPTED.swap(true, Relaxed) {
                std::process::exit(130)
            }
        })
    });
}

impl Effort {
    pub fn deadline(&self) -> Option<Instant> {
        (self.time_limit > 0.0).then(|| Instant::now() + Duration::from_secs_f64(self.time_limit))
    }

    pub fn search<T>(&self, name: &str, program: &Arc<Program>, rules: Rules, body: impl FnOnce(Search<'_>) -> T) -> T {
        static CORES: OnceLock<usize> = OnceLock::new();
        catch_interrupts();
        let (started, bar) = (Instant::now(), OnceLock::<ProgressBar>::new());
        let progress = |executions, findings| {
            if started.elapsed() > QUIET_FOR {
                let message = format!(
                    "{}: {}, {} after {} s (Ctrl-C stops here)",
                    printable(name),
                    count(executions, "execution"),
                    count(findings, "finding"),
                    started.elapsed().as_secs()
                );
                bar.get_or_init(ProgressBar::new_spinner).set_message(message);
            }
        };
        let result = body(Search {
            jobs: self.jobs.map_or_else(
                || *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from)),
                usize::from,
            ),
            deadline: self.deadline(),
            cancel: Some(&INTERRUPTED),
            progress: Some(&progress),
            ..Search::new(program, rules)
        });
        bar.get().into_iter().for_each(ProgressBar::finish_and_clear);
        result
    }
}
