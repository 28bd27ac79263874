//! Small random programs over two locations, in a form that both memorder and the oracle can run.

use std::fmt;

use proptest::prelude::*;
use proptest::sample::select;

use crate::program::Order::{self, *};

/// Every operation keeps values among these.
pub const VALUES: [u64; 4] = [0, 1, 2, 3];

#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Load,
    Store(u64),
    /// Stores what the thread read last.
    StoreRead,
    Xor(u64),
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
    (operation, 0..2_usize, select(orders), prop::option::weighted(0.12, 0..3_u64)).prop_map(
        |(operation, location, order, guard)| {
            let order = match (operation, order) {
                (Operation::Load, Release | AcqRel) => Acquire,
                (Operation::Store(_) | Operation::StoreRead, Consume | Acquire | AcqRel) => Release,
                (Operation::Xor(_) | Operation::CompareExchange(..), Plain) => Relaxed,
                (Operation::Fence, Plain | Relaxed) => SeqCst,
                _ => order,
            };
            Statement { operation, location, order, guard }
        },
    )
}

/// Each mix of orders makes other rules matter. Half of the programs start from load buffering's shape, in which every
/// thread loads one location and stores the other, because chance alone seldom makes a cycle.
pub fn sketches(most_statements: usize) -> impl Strategy<Value = Sketch> {
    let mixes = vec![
        vec![Relaxed],
        vec![SeqCst, SeqCst, Relaxed, Release],
        vec![Relaxed, Relaxed, Consume, Acquire, Release, AcqRel, SeqCst, Plain],
    ];
    let threads = select(mixes)
        .prop_flat_map(|orders| prop::collection::vec(prop::collection::vec(statement(orders), 1..=4), 2..=4));
    (threads, any::<bool>()).prop_map(move |(mut threads, is_ring)| {
        while threads.iter().map(Vec::len).sum::<usize>() > most_statements {
            threads.iter_mut().max_by_key(|thread| thread.len()).and_then(Vec::pop);
        }
        for (number, thread) in threads.iter_mut().enumerate().filter(|(_, thread)| is_ring && thread.len() > 1) {
            let last = thread.len() - 1;
            if !matches!(thread[0].operation, Operation::Load | Operation::Xor(_)) {
                thread[0] = Statement { operation: Operation::Load, order: Relaxed, ..thread[0] };
            }
            if matches!(thread[last].operation, Operation::Load | Operation::Fence) {
                thread[last] = Statement {
                    operation: Operation::Store(1),
                    order: Relaxed,
                    guard: (thread[last].location == 1).then_some(1),
                    location: 0,
                };
            }
            (thread[0].location, thread[last].location) = (number % 2, 1 - number % 2);
        }
        Sketch(threads)
    })
}

/// As a litmus test. Statement `n` reads into `rn`, and `last` follows the latest read.
impl fmt::Debug for Sketch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "C sketch\n{{ x = 0; y = 0; }}")?;
        let mut reported = String::new();
        for (number, thread) in self.0.iter().enumerate() {
            writeln!(f, "P{number}(int* x, int* y) {{")?;
            for (index, Statement { operation, location, order, guard }) in thread.iter().enumerate() {
                let (place, order_name) = (["x", "y"][*location], format!("memory_order_{}", order.name()));
                let store = |value: String| {
                    if *order == Plain {
                        format!("*{place} = {value};")
                    } else {
                        format!("atomic_store_explicit({place}, {value}, {order_name});")
                    }
                };
                let code = match operation {
                    Operation::Load if *order == Plain => format!("r{index} = *{place}; last = r{index};"),
                    Operation::Load => {
                        format!("r{index} = atomic_load_explicit({place}, {order_name}); last = r{index};")
                    }
                    Operation::Store(value) => store(value.to_string()),
                    Operation::StoreRead => store("last".into()),
                    Operation::Xor(bits) => {
                        format!("r{index} = atomic_fetch_xor_explicit({place}, {bits}, {order_name}); last = r{index};")
                    }
                    Operation::CompareExchange(expected, desired) => {
                        format!(
                            "r{index} = {expected}; atomic_compare_exchange_strong_explicit({place}, &r{index}, {desired}, {order_name}, memory_order_relaxed);"
                        )
                    }
                    Operation::Fence => format!("atomic_thread_fence({order_name});"),
                };
                writeln!(
                    f,
                    "  {}{{ {code} }}",
                    guard.map(|value| format!("if (last == {value}) ")).unwrap_or_default()
                )?;
                reported += &format!("{number}:r{index}; ");
            }
            writeln!(f, "  int last;\n}}")?;
        }
        writeln!(f, "locations [{reported}x; y]")
    }
}
