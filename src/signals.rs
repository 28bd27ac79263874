//! Requests to stop that come from outside the process.
//!
//! A signal that was ignored when memorder started stays ignored: that is how `nohup` and a script's `&` work.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// What Ctrl-C or Ctrl-\ sends to every process on the terminal.
    Interrupt,
    /// A hang-up, or `kill`.
    #[cfg_attr(not(unix), allow(dead_code))]
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listener {
    Batch,
    /// It has a terminal to restore after Ctrl-\, and nothing left to do after a hang-up, ignored or not.
    Stepper,
}

/// Calls the handler, on a thread of its own, for each request. If that cannot be arranged, signals act as before.
#[cfg(unix)]
pub fn listen(listener: Listener, handler: impl Fn(Stop) + Send + 'static) {
    use signal_hook::consts::{SIGINT, SIGQUIT};

    let wanted = wanted_signals(listener);
    // The thread comes first: a signal that is caught with nobody to hear it would be lost.
    let none_yet: [i32; 0] = [];
    let Ok(mut signals) = signal_hook::iterator::Signals::new(none_yet) else { return };
    let handle = signals.handle();
    let listening = std::thread::Builder::new().spawn(move || {
        for signal in signals.forever() {
            match signal {
                SIGINT | SIGQUIT => handler(Stop::Interrupt),
                _ => handler(Stop::End),
            }
        }
    });
    if listening.is_ok() {
        for signal in wanted {
            handle.add_signal(signal).ok();
        }
    }
}

#[cfg(not(unix))]
pub fn listen(_: Listener, handler: impl Fn(Stop) + Send + 'static) {
    ctrlc::set_handler(move || handler(Stop::Interrupt)).ok();
}

#[cfg(unix)]
fn wanted_signals(listener: Listener) -> Vec<i32> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let is_ignored = |signal| is_listed_as_ignored(&status, signal).unwrap_or_else(|| spares_a_child(signal));
    let mut wanted = match listener {
        Listener::Batch => vec![SIGINT, SIGTERM, SIGHUP],
        Listener::Stepper => vec![SIGINT, SIGTERM, SIGQUIT],
    };
    wanted.retain(|&signal| !is_ignored(signal));
    if listener == Listener::Stepper {
        wanted.push(SIGHUP);
    }
    wanted
}

/// Linux gives the ignored signals as a mask in a process's status.
#[cfg(unix)]
fn is_listed_as_ignored(status: &str, signal: i32) -> Option<bool> {
    let digits = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    let mask = u128::from_str_radix(digits.trim(), 16).ok()?;
    Some((mask >> (signal - 1)) & 1 == 1)
}

/// Elsewhere only unsafe code can ask. But a child inherits what is ignored, so see whether one survives the signal.
#[cfg(unix)]
fn spares_a_child(signal: i32) -> bool {
    let script = format!("ulimit -c 0; kill -{signal} $$");
    let ended = std::process::Command::new("/bin/sh").args(["-c", &script]).output();
    ended.is_ok_and(|ended| ended.status.success())
}

#[cfg(all(test, unix))]
mod tests {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGKILL, SIGWINCH};

    use super::{is_listed_as_ignored, spares_a_child};

    #[test]
    fn both_ways_of_asking_tell_an_ignored_signal_from_a_fatal_one() {
        let status = "SigBlk:\t0000000000000002\nSigIgn:\t0000000000001001\n";
        assert_eq!([SIGHUP, SIGINT].map(|signal| is_listed_as_ignored(status, signal)), [Some(true), Some(false)]);
        assert_eq!(is_listed_as_ignored("", SIGHUP), None);
        assert_eq!([SIGWINCH, SIGKILL].map(spares_a_child), [true, false]);
    }
}
