//! One random execution in program order.

use fastrand::Rng;

use crate::machine::{Activity, Choice, Machine, Move, Scope, Status};

/// A load picks among this many of the newest stores, so that a long run stays linear.
const RECENT_STORES: u32 = 8;

/// Makes one random legal step, if some thread can make progress, and gives its first move.
pub fn random_move(machine: &mut Machine, rng: &mut Rng) -> Option<Move> {
    let count = machine.thread_count();
    // A thread that spins may give a lock up, or flip a value, for one that would otherwise count its turns for ever.
    let is_ready = |&thread: &usize| {
        machine.activity(thread) == Activity::Ready || (machine.stirs(thread) && !machine.movable_threads().is_empty())
    };
    // Drawing until a thread is ready is fair, and quick while many are.
    let drawn = (0..4).map(|_| rng.usize(..count)).find(is_ready);
    let thread = drawn.or_else(|| rng.choice(machine.movable_threads())).filter(|_| !machine.is_full())?;
    let mut moves = Vec::new();
    machine.choices(thread, Scope { newest: RECENT_STORES, forbidden: false }, &mut moves);
    if machine.spurious_failures(thread) > 0 {
        moves.retain(|next| !matches!(next.choice, Choice::Read { spurious: true, .. }));
    }
    rng.shuffle(&mut moves);
    let taken = moves.into_iter().find(|&next| machine.attempt(next).is_ok());
    machine.finish_step();
    taken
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
    while let Some(next) = machine.movable_threads().last().and_then(|&thread| machine.default_move(thread)) {
        machine.force(next);
        machine.finish_step();
    }
    machine.status()
}
