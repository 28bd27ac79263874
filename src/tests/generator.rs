//! Small random programs over two locations, in a form that both memorder and the oracle can run.

use std::fmt;

use proptest::prelude::*;
use proptest::sample::select;

use crate::program::Order::{self, AcqRel, Acquire, Consume, Plain, Relaxed, Release, SeqCst};

/// Every operation keeps values among these.
pub const VALUES: [u64; 4] = [0, 1, 2, 3];
pub const LOCATIONS: [&str; 2] = ["x", "y"];

#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Load,
    Store(u64),
    /// Stores what the thread read last.
    StoreRead,
    Xor(u64),
    /// The expected value, then the desired one.
    CompareExchange(u64, u64),
    Fence,
}

#[derive(Clone, Copy, Debug)]
pub struct Statement {
    pub operation: Operation,
    pub location: usize,
    pub order: Order,
    /// Runs only if the thread read this last.
    pub guard: Option<u64>,
}

/// The statements of each thread.
#[derive(Clone)]
pub struct Sketch(pub Vec<Vec<Statement>>);

fn statement(orders: Vec<Order>) -> impl Strategy<Value = Statement> {
    let operation = prop_oneof![
        5 => Just(Operation::Load),
        5 => (1..3_u64).prop_map(Operation::Store),
        2 => Just(Operation::StoreRead),
        1 => (1..3_u64).prop_map(Operation::Xor),
        1 => (0..2_u64, 1..4_u64).prop_map(|(expected, desired)| Operation::CompareExchange(expected, desired)),
        2 => Just(Operation::Fence),
    ];
    let location = 0..LOCATIONS.len();
    let guard = prop::option::weighted(0.12, 0..3_u64);
    (operation, location, select(orders), guard).prop_map(|(operation, location, order, guard)| Statement {
        operation,
        location,
        order: allowed_order(operation, order),
        guard,
    })
}

/// The wanted order, or one in its place if the operation cannot have that.
fn allowed_order(operation: Operation, wanted: Order) -> Order {
    match (operation, wanted) {
        (Operation::Load, Release | AcqRel) => Acquire,
        (Operation::Store(_) | Operation::StoreRead, Consume | Acquire | AcqRel) => Release,
        (Operation::Xor(_) | Operation::CompareExchange(..), Plain) => Relaxed,
        (Operation::Fence, Plain | Relaxed) => SeqCst,
        _ => wanted,
    }
}

/// Each mix of orders makes other rules matter. Half of the programs start from load buffering's shape, in which every
/// thread loads one location and stores the other, because chance alone seldom makes a cycle.
pub fn sketches(most_statements: usize) -> impl Strategy<Value = Sketch> {
    let mixes = vec![
        vec![Relaxed],
        vec![SeqCst, SeqCst, Relaxed, Release],
        vec![Relaxed, Relaxed, Consume, Acquire, Release, AcqRel, SeqCst, Plain],
    ];
    let threads = select(mixes).prop_flat_map(|orders| {
        let thread = prop::collection::vec(statement(orders), 1..=4);
        prop::collection::vec(thread, 2..=4)
    });
    (threads, any::<bool>()).prop_map(move |(mut threads, is_ring)| {
        shorten(&mut threads, most_statements);
        if is_ring {
            for (number, thread) in threads.iter_mut().enumerate() {
                join_ring(thread, number);
            }
        }
        Sketch(threads)
    })
}

/// Takes statements off the longest thread until few enough are left.
fn shorten(threads: &mut [Vec<Statement>], most_statements: usize) {
    while threads.iter().map(Vec::len).sum::<usize>() > most_statements {
        let longest = threads.iter_mut().max_by_key(|thread| thread.len()).unwrap();
        longest.pop();
    }
}

/// Makes a thread begin by reading one location and end by writing the other, if it is long enough.
fn join_ring(thread: &mut [Statement], number: usize) {
    let [first, .., last] = thread else { return };
    if !matches!(first.operation, Operation::Load | Operation::Xor(_)) {
        first.operation = Operation::Load;
        first.order = Relaxed;
    }
    if matches!(last.operation, Operation::Load | Operation::Fence) {
        last.operation = Operation::Store(1);
        last.order = Relaxed;
        // The location is about to be replaced, so it serves as a coin.
        last.guard = (last.location == 1).then_some(1);
    }
    first.location = number % 2;
    last.location = 1 - number % 2;
}

impl Statement {
    /// It reads into `register`, and `last` follows the latest read.
    fn code(&self, register: &str) -> String {
        let place = LOCATIONS[self.location];
        let order = format!("memory_order_{}", self.order.name());
        let read = |expression: String| format!("{register} = {expression}; last = {register};");
        let store = |value: &str| match self.order {
            Plain => format!("*{place} = {value};"),
            _ => format!("atomic_store_explicit({place}, {value}, {order});"),
        };
        match self.operation {
            Operation::Load if self.order == Plain => read(format!("*{place}")),
            Operation::Load => read(format!("atomic_load_explicit({place}, {order})")),
            Operation::Store(value) => store(&value.to_string()),
            Operation::StoreRead => store("last"),
            Operation::Xor(bits) => read(format!("atomic_fetch_xor_explicit({place}, {bits}, {order})")),
            Operation::CompareExchange(expected, desired) => {
                let arguments = format!("{place}, &{register}, {desired}, {order}, memory_order_relaxed");
                format!("{register} = {expected}; atomic_compare_exchange_strong_explicit({arguments});")
            }
            Operation::Fence => format!("atomic_thread_fence({order});"),
        }
    }
}

impl Sketch {
    /// As a litmus test, in which statement `n` reads into `rn`.
    pub fn text(&self) -> String {
        let mut text = String::from("C sketch\n{ x = 0; y = 0; }\n");
        let mut reported = String::new();
        for (number, thread) in self.0.iter().enumerate() {
            text += &format!("P{number}(int* x, int* y) {{\n");
            for (index, statement) in thread.iter().enumerate() {
                let register = format!("r{index}");
                let guard = statement.guard.map(|value| format!("if (last == {value}) ")).unwrap_or_default();
                text += &format!("  {guard}{{ {} }}\n", statement.code(&register));
                reported += &format!("{number}:{register}; ");
            }
            text += "  int last;\n}\n";
        }
        text + &format!("locations [{reported}x; y]\n")
    }
}

/// A failing case is shown as a program that can be run.
impl fmt::Debug for Sketch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text())
    }
}
