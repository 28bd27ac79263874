//! Tests that drive the real binary.

mod commands;
mod fidelity;
mod home;
mod input;
mod programs;
mod pty;
mod readme;
#[cfg(unix)]
mod stepper;

fn in_repository(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}
