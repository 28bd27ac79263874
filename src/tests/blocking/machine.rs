//! The moves of a state: an operational view machine, with no load buffering.

use super::code::{Ahead, Atomic, Call, Code, Local, Op, Order, Value, ahead};
use super::state::{Object, State, Status, Store, Thread, View};
use super::state::{latest_accesses, latest_read, latest_write};

pub struct Move {
    pub to: State,
    /// Nothing in it is spurious, and it reads the newest store or stores after it. Only such moves undo a deadlock.
    pub is_fair: bool,
}

pub struct Machine<'c> {
    code: &'c Code,
    ahead: Vec<Vec<Ahead>>,
    /// For each plain variable, its number among those that several threads use.
    shared: Vec<Option<usize>>,
    /// The most stores that an atomic keeps. Beyond that the oldest can no longer be read.
    cap: usize,
    pub met_cap: bool,
    pub met_race: bool,
}

impl<'c> Machine<'c> {
    pub fn new(code: &'c Code, cap: usize) -> Self {
        let mut shared = Vec::new();
        for plain in 0..code.plains.len() {
            let is_use = |op: &Op| matches!(op, Op::Local(Local::Read(own) | Local::Write(own)) if *own == plain);
            let users = code.threads.iter().filter(|ops| ops.iter().any(is_use)).count();
            let number = shared.iter().flatten().count();
            shared.push((users > 1).then_some(number));
        }
        let ahead = code.threads.iter().map(|ops| ahead(ops)).collect();
        Self { code, ahead, shared, cap, met_cap: false, met_race: false }
    }

    pub fn start(&mut self) -> State {
        let accesses = self.shared.iter().flatten().fold(0, |facts, &index| facts | latest_accesses(index));
        let first_view = View { unknown: !accesses, ..View::EMPTY };
        let initial = Store { value: 0, view: View::EMPTY, is_update: false, is_notified: false };
        let mut state = State {
            threads: vec![Thread::new(Status::Running, first_view); self.code.threads.len()],
            stores: vec![vec![initial]; self.code.atomics.len()],
            plains: vec![0; self.code.plains.len()],
            objects: self.code.objects.iter().map(|&(_, count)| Object { count, view: View::EMPTY }).collect(),
        };
        for who in 0..state.threads.len() {
            self.run_local_work(&mut state, who);
        }
        state
    }

    pub fn moves(&mut self, state: &State) -> Vec<Move> {
        let mut moves = Vec::new();
        for (who, thread) in state.threads.iter().enumerate().filter(|(_, thread)| !thread.has_ended()) {
            let first = moves.len();
            let mut turn = Turn { from: state, who, interleaves: self.code.interleaves, moves: &mut moves };
            match self.code.threads[who][thread.pc] {
                _ if thread.status != Status::Running => turn.wake_spuriously(),
                Op::Atomic(atomic, operation, order) => turn.atomic(atomic, operation, order),
                Op::Object(object, call) => turn.call(object, call),
                Op::Local(_) => unreachable!("local work runs with the move before it"),
            }
            for next in &mut moves[first..] {
                self.run_local_work(&mut next.to, who);
                self.forget(&mut next.to);
            }
        }
        moves
    }

    fn run_local_work(&mut self, state: &mut State, who: usize) {
        while state.threads[who].status == Status::Running {
            match self.code.threads[who].get(state.threads[who].pc) {
                Some(&Op::Local(local)) => self.run_local(state, who, local),
                Some(_) => return,
                None => state.threads[who] = Thread::new(Status::Finished, View::EMPTY),
            }
        }
    }

    fn run_local(&mut self, state: &mut State, who: usize, local: Local) {
        let thread = &mut state.threads[who];
        thread.pc += 1;
        match local {
            Local::Push(value) => thread.stack.push(value),
            Local::Clear => thread.stack.clear(),
            Local::Apply(operator) => {
                let second = thread.pop();
                let first = thread.pop();
                thread.stack.push(operator(first, second));
            }
            Local::Get(slot) => thread.stack.push(thread.locals[slot]),
            Local::Set(slot) => thread.locals[slot] = *thread.stack.last().unwrap(),
            Local::Read(plain) => {
                thread.stack.push(state.plains[plain]);
                if let Some(index) = self.shared[plain] {
                    self.access(state, who, latest_write(index), latest_read(index, who));
                }
            }
            Local::Write(plain) => {
                state.plains[plain] = *thread.stack.last().unwrap();
                if let Some(index) = self.shared[plain] {
                    self.access(state, who, latest_accesses(index), latest_accesses(index));
                }
            }
            Local::Jump(target) => thread.pc = target,
            Local::JumpUnless(target) => {
                if thread.pop() == 0 {
                    thread.pc = target;
                }
            }
            Local::Assert => {
                if thread.pop() == 0 {
                    *thread = Thread::new(Status::Failed, View::EMPTY);
                }
            }
            Local::Fence(order) => {
                if order.acquires {
                    thread.view.join(thread.acquirable);
                }
                if order.releases {
                    thread.fenced = thread.view;
                }
            }
        }
    }

    /// A plain access races unless its rivals happen before it. It then stands for the accesses that it replaces.
    fn access(&mut self, state: &mut State, who: usize, rivals: u64, replaced: u64) {
        self.met_race |= state.threads[who].view.unknown & rivals != 0;
        state.renew(replaced);
        state.threads[who].view.unknown &= !replaced;
    }

    /// Drops what can make no difference any more, so that states with the same future are equal.
    fn forget(&mut self, state: &mut State) {
        for atomic in 0..state.stores.len() {
            let threads = state.threads.iter().zip(&self.ahead);
            let users = threads.filter(|(thread, ahead)| {
                // Under interleaving only a blocked wait remembers an older store.
                let remembers = !self.code.interleaves || thread.status == Status::OnAtomic(atomic as u8);
                remembers && !thread.has_ended() && ahead[thread.pc].accesses[atomic]
            });
            let oldest = users.map(|(thread, _)| usize::from(thread.view.oldest[atomic])).min();
            let newest = state.newest(atomic);
            let readable = oldest.unwrap_or(newest);
            let within_cap = (newest + 1).saturating_sub(self.cap);
            self.met_cap |= within_cap > readable;
            for thread in state.threads.iter_mut().filter(|thread| thread.status == Status::OnAtomic(atomic as u8)) {
                thread.waits_on_forgotten |= usize::from(thread.view.oldest[atomic]) < within_cap;
            }
            state.forget_before(atomic, readable.max(within_cap));
            let is_wait = |op: &Op| matches!(op, Op::Atomic(own, Atomic::Wait, _) if *own == atomic);
            if !self.code.threads.iter().flatten().any(is_wait) {
                state.forget_stored(atomic);
            }
        }
        for (thread, ahead) in state.threads.iter_mut().zip(&self.ahead) {
            if ahead[thread.pc].fences {
                thread.acquirable.join(thread.view);
            } else {
                thread.acquirable = View::EMPTY;
            }
        }
    }
}

/// Lists the moves of one thread.
struct Turn<'t> {
    from: &'t State,
    who: usize,
    interleaves: bool,
    moves: &'t mut Vec<Move>,
}

impl Turn<'_> {
    /// Adds a move past the current instruction, and gives its state to be changed further.
    fn add(&mut self, is_fair: bool) -> &mut State {
        let mut to = self.from.clone();
        to.threads[self.who].pc += 1;
        self.moves.push(Move { to, is_fair });
        &mut self.moves.last_mut().unwrap().to
    }

    fn wake_spuriously(&mut self) {
        let mut to = self.from.clone();
        wake(&mut to, self.who);
        self.moves.push(Move { to, is_fair: false });
    }

    fn blocked(&self, status: Status) -> Vec<usize> {
        (0..self.from.threads.len()).filter(|&other| self.from.threads[other].status == status).collect()
    }

    fn notify(&mut self, waiters: Vec<usize>, wakes_all: bool) {
        if wakes_all || waiters.is_empty() {
            let to = self.add(true);
            waiters.into_iter().for_each(|waiter| wake(to, waiter));
        } else {
            waiters.into_iter().for_each(|waiter| wake(self.add(true), waiter));
        }
    }

    fn call(&mut self, object: usize, call: Call) {
        let who = self.who;
        let Object { count, view } = self.from.objects[object];
        match call {
            Call::Take | Call::TryTake => {
                let tries = matches!(call, Call::TryTake);
                if count > 0 {
                    let to = self.add(true);
                    to.objects[object].count -= 1;
                    to.threads[who].view.join(view);
                    to.threads[who].stack.extend(tries.then_some(1));
                }
                if tries {
                    self.add(count == 0).threads[who].stack.push(0);
                }
            }
            Call::Give => release_into(self.add(true), who, object, 1),
            Call::CountDown => release_into(self.add(true), who, object, -1),
            Call::AwaitZero if count == 0 => self.add(true).threads[who].view.join(view),
            Call::AwaitZero => {}
            Call::Wait { mutex } => {
                let to = self.add(true);
                release_into(to, who, mutex, 1);
                to.threads[who].status = Status::OnCondition(object as u8);
            }
            Call::NotifyOne | Call::NotifyAll => {
                self.notify(self.blocked(Status::OnCondition(object as u8)), matches!(call, Call::NotifyAll));
            }
        }
    }

    fn atomic(&mut self, atomic: usize, operation: Atomic, order: Order) {
        let view = self.from.threads[self.who].view;
        if let Atomic::NotifyOne | Atomic::NotifyAll = operation {
            // [atomics.wait]: a wait is eligible if a later store than the one that it saw happens before the call.
            let mut waiters = self.blocked(Status::OnAtomic(atomic as u8));
            let is_eligible =
                |waiter: &Thread| waiter.waits_on_forgotten || view.stored[atomic] > waiter.view.oldest[atomic];
            waiters.retain(|&waiter| is_eligible(&self.from.threads[waiter]));
            let first = self.moves.len();
            self.notify(waiters, matches!(operation, Atomic::NotifyAll));
            for next in &mut self.moves[first..] {
                let earlier = &mut next.to.stores[atomic][..view.stored[atomic].into()];
                earlier.iter_mut().for_each(|store| store.is_notified = true);
            }
            return;
        }
        let newest = self.from.newest(atomic);
        let oldest = if self.interleaves { newest } else { view.oldest[atomic].into() };
        for place in oldest..=newest {
            self.access(Access { who: self.who, atomic, place, order }, operation);
        }
    }

    fn access(&mut self, access: Access, operation: Atomic) {
        let Access { who, atomic, place, .. } = access;
        let thread = &self.from.threads[who];
        let operand = thread.stack.last().copied().unwrap_or_default();
        let found = self.from.stores[atomic][place].value;
        let is_newest = place == self.from.newest(atomic);
        let has_room = self.from.has_room_after(atomic, place);
        let give = |to: &mut State, result| *to.threads[who].stack.last_mut().unwrap() = result;
        match operation {
            Atomic::Load => {
                let to = self.add(is_newest);
                access.read(to);
                to.threads[who].stack.push(found);
            }
            Atomic::Store if has_room => access.write(self.add(is_newest), operand, false),
            Atomic::Update(operator) if has_room => {
                let to = self.add(is_newest);
                access.read(to);
                access.write(to, operator(found, operand), true);
                give(to, found);
            }
            Atomic::CompareExchange { expected, is_weak } => {
                let matches = found == thread.locals[expected];
                if matches && has_room {
                    let to = self.add(is_newest);
                    access.read(to);
                    access.write(to, operand, true);
                    give(to, 1);
                }
                if !matches || is_weak {
                    let to = self.add(is_newest && !matches);
                    access.read(to);
                    to.threads[who].locals[expected] = found;
                    give(to, 0);
                }
            }
            Atomic::Wait => {
                let is_notified = self.from.stores[atomic][place].is_notified;
                let to = self.add(is_newest);
                access.read(to);
                if found == operand {
                    // It reads again when it is woken.
                    to.threads[who].pc -= 1;
                    if !is_notified {
                        to.threads[who].status = Status::OnAtomic(atomic as u8);
                    }
                }
            }
            Atomic::Store | Atomic::Update(_) | Atomic::NotifyOne | Atomic::NotifyAll => {}
        }
    }
}

fn wake(state: &mut State, waiter: usize) {
    state.threads[waiter].status = Status::Running;
    state.threads[waiter].waits_on_forgotten = false;
}

fn release_into(state: &mut State, who: usize, object: usize, change: Value) {
    state.objects[object].count += change;
    state.objects[object].view.join(state.threads[who].view);
}

/// Reads the store at `place`, or stores right after it.
#[derive(Clone, Copy)]
struct Access {
    who: usize,
    atomic: usize,
    place: usize,
    order: Order,
}

impl Access {
    fn read(self, state: &mut State) {
        let carried = state.stores[self.atomic][self.place].view;
        let thread = &mut state.threads[self.who];
        thread.view.oldest[self.atomic] = self.place as u8;
        if self.order.acquires {
            thread.view.join(carried);
        } else {
            thread.acquirable.join(carried);
        }
    }

    fn write(self, state: &mut State, value: Value, is_update: bool) {
        let Self { who, atomic, place, order } = self;
        let later = state.stores[atomic].get(place + 1);
        let is_notified = later.is_some_and(|later| later.is_notified);
        state.insert_after(atomic, place, Store { value, view: View::EMPTY, is_update, is_notified });
        state.threads[who].view.oldest[atomic] = place as u8 + 1;
        state.threads[who].view.stored[atomic] = place as u8 + 1;
        let thread = &state.threads[who];
        let mut view = if order.releases { thread.view } else { thread.fenced };
        if is_update {
            // It continues the release sequences of the store that it read.
            view.join(state.stores[atomic][place].view);
        }
        // Whoever reads the store gets at least that far anyway.
        view.oldest[atomic] = 0;
        state.stores[atomic][place + 1].view = view;
    }
}
