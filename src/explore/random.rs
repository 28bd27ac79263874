//! One random execution in program order.

use fastrand::Rng;

use crate::machine::{Activity, Machine, Move, Scope, Status};

/// A load picks among this many of the newest stores, so that a long run stays linear.
const RECENT_STORES: u32 = 8;

/// Makes one random legal move, if some thread can make progress.
pub fn random_move(machine: &mut Machine, rng: &mut Rng) -> Option<Move> {
    let count = machine.thread_count();
    let is_ready = |thread: &usize| machine.activity(*thread) == Activity::Ready;
    // Drawing until a thread is ready is fair, and quick while many are.
    let drawn = (0..4).map(|_| rng.usize(..count)).find(is_ready);
    let thread =
        drawn.or_else(|| rng.choice((0..count).filter(is_ready).collect::<Vec<_>>())).filter(|_| !machine.is_full())?;
    let mut moves = Vec::new();
    machine.choices(thread, Scope { newest: RECENT_STORES, forbidden: false }, &mut moves);
    rng.shuffle(&mut moves);
    moves.into_iter().find(|&next| machine.attempt(next).is_ok())
}

/// Runs to the end. Before C++20 a finished run can turn out to break a rule; then another is tried.
pub fn run(machine: &mut Machine, rng: &mut Rng) -> Status {
    const TRIES: usize = 200;
    let start = machine.depth();
    for _ in 0..TRIES {
        while random_move(machine, rng).is_some() {
            machine.trim_cache();
        }
        if machine.judge().is_ok() && machine.status() != Status::DeadEnd {
            return machine.status();
        }
        machine.undo_to(start);
    }
    // Always taking the newest store is an interleaving, which every model allows.
    while let Some(next) = (0..machine.thread_count())
        .find(|&thread| machine.activity(thread) == Activity::Ready && !machine.is_full())
        .and_then(|thread| machine.default_move(thread))
    {
        machine.force(next);
    }
    machine.status()
}
